// What `package` lets a module see depends on its name.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { isPackageFile } from '../../modules/lookup/names';
import { likeliest } from '../../semantic';
import { firstComponentOf, isNameWithin, packageOf, packagesOf } from '../../syntax/dotted-names';
import { treeOf } from '../../syntax/tree-cache';
import type { Attribute, Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { readOnlyReason } from '../../workspace/ownership';
import { changeOf, merged, shownLine, shownPath, type Change } from '../edits/edit';
import { attributesAlong } from '../references/attributes';
import { Importers } from '../references/importers';
import { wordPattern, type Program } from '../references/program';
import { mayBeInString } from '../rename/hidden-words';
import type { ModuleRenaming } from './renaming';

/**
 * Has each `package(name)` follow its package, and widens a `package` just enough for its own module and for those that
 * may use what it covers. `renamed` is by path, and `packages` leads from old names to new.
 */
export function* packageAccessChange(
  program: Program,
  renamed: ReadonlyMap<string, ModuleRenaming>,
  packages: ReadonlyMap<string, string>,
): Work<Change> {
  const placed = (source: SourceFile): Placed => {
    const name = program.workspace.tableFor(source.path).nameOf(source);
    const { newName = name, newPath = source.path } = renamed.get(source.path) ?? {};
    return { source, newPath, before: packageOfModule(name, source.path), after: packageOfModule(newName, newPath) };
  };
  const moved = [...renamed.keys()]
    .flatMap((path) => program.source(path) ?? [])
    .map(placed)
    .filter(({ before, after }) => before !== after);
  if (moved.length === 0) return changeOf([]);
  const roots = new Set(moved.map(({ before }) => firstComponentOf(before)));
  const isRelated = ({ before }: Placed): boolean => roots.has(firstComponentOf(before));
  const users = (yield* program.holding(/^/, ['project'])).map(placed).filter(isRelated);
  const changes: Change[] = [];
  for (const source of yield* program.holding(/\bpackage\b/, ['project', 'dependency'])) {
    const declarer = placed(source);
    for (const covered of isRelated(declarer) ? packageAttributesIn(source) : [])
      changes.push(yield* visibilityChange(program, declarer, covered, users, packages));
    yield;
  }
  return merged(changes);
}

function* visibilityChange(
  program: Program,
  declarer: Placed,
  { attribute, written, paths }: Covered,
  users: readonly Placed[],
  packages: ReadonlyMap<string, string>,
): Work<Change> {
  const { workspace } = program;
  const wanted = written === undefined ? declarer.after : renamedWithin(packages, written);
  let allowed = commonPackage(wanted, declarer.after);
  let neediest: Placed | undefined;
  for (const user of users) {
    const isPublic = allowed === '' && (wanted !== '' || neediest);
    const isLost = !isPublic && sees(written ?? declarer.before, user.before) && !sees(allowed, user.after);
    if (!isLost || user.source === declarer.source || !(yield* mayUse(program, user.source, declarer.source, paths)))
      continue;
    [allowed, neediest] = [commonPackage(allowed, user.after), user];
  }
  if (allowed === (written ?? wanted) && !neediest) return changeOf([]);

  const place = { path: declarer.source.path, start: attribute.start, end: attribute.end };
  const [old, text] = [written ? `package(${written})` : 'package', allowed ? `package(${allowed})` : 'public'];
  const purpose = neediest ? `, for ${shownPath(workspace, neediest.newPath)}` : '';
  if (readOnlyReason(workspace, place.path)) {
    const reason = `The \`${old}\` at ${shownLine(workspace, place)} would have to become \`${text}\`${purpose}.`;
    return changeOf([], { doubts: neediest ? [{ ...place, text: undefined, reason }] : [] });
  }
  const caveat = `In ${shownPath(workspace, declarer.newPath)}, \`${old}\` becomes \`${text}\`${purpose}.`;
  return changeOf([{ ...place, text }], { caveats: allowed === wanted && !neediest ? [] : [caveat] });
}

/** The name after the renaming of the packages, which lead from old names to new. */
export function renamedWithin(packages: ReadonlyMap<string, string>, name: string): string {
  const outer = [...packages].find(([old]) => isNameWithin(old, name));
  return outer ? outer[1] + name.slice(outer[0].length) : name;
}

/** A module with its package before and after the change, which is empty at the top level. */
interface Placed {
  readonly source: SourceFile;
  readonly newPath: string;
  readonly before: string;
  readonly after: string;
}

/** A `package` with what it applies to. */
interface Covered {
  readonly attribute: Attribute;
  /** The `a.b` of `package(a.b)`. */
  readonly written: string | undefined;
  /** From the module to each declaration. */
  readonly paths: (readonly Node[])[];
}

function packageAttributesIn(source: SourceFile): Covered[] {
  const covered = new Map<Attribute, Covered>();
  walk(treeOf(source), (node, ancestors) => {
    if (node.kind === 'block') return source.text.slice(node.start, node.end).includes('package');
    if (!('modifiers' in node) || node.modifiers.visibility !== 'package') return true;
    const path = [...ancestors, node];
    const attribute = attributesAlong(path).findLast(({ keyword }) => keyword === 'package');
    if (attribute && !covered.get(attribute)?.paths.push(path))
      covered.set(attribute, { attribute, written: node.modifiers.packageName, paths: [path] });
    return true;
  });
  return [...covered.values()];
}

/** What is used without its name, such as a constructor or an import, may be used by any module that leads to its own. */
function* mayUse(program: Program, user: SourceFile, declarer: SourceFile, paths: Covered['paths']): Work<boolean> {
  for (const path of paths) {
    const node = path[path.length - 1];
    const name = 'name' in node ? node.name : undefined;
    if (!name || /^(?:this$|op[A-Z])/.test(name.text) || (node.kind === 'template' && node.isMixin)) {
      if (yield* new Importers(program, [declarer.path]).includes(user.path)) return true;
    } else if (wordPattern(name.text).test(user.text)) {
      for (const { answer } of yield* program.resolved(user).names({ word: name.text })) {
        const steps = likeliest(answer).flatMap((target) => [target, ...(target.via ?? [])]);
        if (
          answer.kind === 'unknown' ||
          steps.some((step) => step.path === declarer.path && step.offset === name.start)
        )
          return true;
      }
      if (mayBeInString(program, user, name.text)) return true;
    }
  }
  return false;
}

function sees(allowed: string, userPackage: string): boolean {
  return allowed !== '' && isNameWithin(allowed, userPackage);
}

/** Empty if they have none. */
function commonPackage(one: string, other: string): string {
  return [...packagesOf(one), one].findLast((outer) => sees(outer, other)) ?? '';
}

function packageOfModule(name: string, path: string): string {
  return isPackageFile(path) ? name : packageOf(name);
}
