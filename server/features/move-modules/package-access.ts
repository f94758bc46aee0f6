// What `package` lets a module see depends on its name.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { isPackageFile } from '../../modules/lookup/names';
import { likeliest, pathsOfWord } from '../../semantic';
import { firstComponentOf, isNameWithin, packageOf, packagesOf } from '../../syntax/dotted-names';
import { treeOf } from '../../syntax/tree-cache';
import type { Attribute, Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { hasWord, wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import { readOnlyReason } from '../../workspace/ownership';
import { changeOf, merged, shownLine, shownPath, type Change } from '../edits/edit';
import { TEMPLATE_MIXIN } from '../references/area';
import { attributesAlong } from '../references/attributes';
import { Importers } from '../references/importers';
import { templatesAround } from '../references/instances';
import type { Program } from '../references/program';
import { mixinsFor, stringsOf } from '../references/string-mixins';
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
  for (const mixed of yield* mixedInPackages(program)) {
    const host = placed(mixed.host);
    for (const user of users) {
      const isLost = user.source !== host.source && sees(host.before, user.before) && !sees(host.after, user.after);
      if (!isLost || !mixed.names.some((name) => hasWord(user.source.text, name))) continue;
      if (!(yield* new Importers(program, [host.source.path]).includes(user.source.path))) continue;
      const line = shownLine(program.workspace, mixed.place);
      const reason = `${shownPath(program.workspace, user.newPath)} may lose sight of what the mixin at ${line} declares as \`package\`.`;
      changes.push(changeOf([], { doubts: [{ ...mixed.place, text: undefined, reason }] }));
    }
  }
  return merged(changes);
}

/** A `mixin` that brings a `package`, which then counts from the module of its host and cannot be widened for that alone. */
interface MixedIn {
  readonly host: SourceFile;
  readonly place: Location;
  readonly names: readonly string[];
}

function* mixedInPackages(program: Program): Work<MixedIn[]> {
  const found: MixedIn[] = [];
  const sources = yield* program.holding(/\bpackage\b/, ['project']);
  const isQuoted = sources.some((source) => /\bpackage\s+\w+.*[;(={]/.test(stringsOf(source)));
  for (const { path, start, end, words, names } of isQuoted
    ? yield* mixinsFor(program, { sources, within: undefined })
    : []) {
    const host = /\bpackage\b/.test(words) && program.source(path);
    if (host) found.push({ host, place: { path, start, end }, names: [...names] });
  }
  for (const source of sources.filter(({ text }) => MIXIN_TEMPLATE.test(text))) {
    for (const path of packageAttributesIn(source).flatMap(({ written, paths }) => (written ? [] : paths))) {
      const [template, name] = [templatesAround(path).find(({ isMixin }) => isMixin), nameAlong(path)];
      if (!template || !name) continue;
      const pattern = new RegExp(`\\bmixin\\s[\\w\\s.=]*?${wordPattern(template.name.text).source}`, 'u');
      for (const host of yield* program.holding(pattern, ['project'])) {
        const start = host.text.search(pattern);
        if (host !== source)
          found.push({ host, place: { path: host.path, start, end: start + 'mixin'.length }, names: [name.text] });
      }
    }
  }
  return found;
}

const MIXIN_TEMPLATE = /\bmixin\s+template\b/;

function nameAlong(path: readonly Node[]): { readonly text: string; readonly start: number } | undefined {
  const node = path[path.length - 1];
  return 'name' in node ? node.name : undefined;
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
    const name = nameAlong(path);
    if (!name || /^(?:this$|op[A-Z])/.test(name.text) || (node.kind === 'template' && node.isMixin)) {
      if (yield* new Importers(program, [declarer.path]).includes(user.path)) return true;
    } else if (yield* mayMixIn(program, user, name.text)) {
      return true;
    } else if (hasWord(user.text, name.text)) {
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

/** Whether the word may come into the file through a string mixin, or a mixin template of another file. */
function* mayMixIn(program: Program, user: SourceFile, word: string): Work<boolean> {
  const within = { start: 0, end: user.text.length };
  if ((yield* mixinsFor(program, { sources: [user], within })).some(({ names }) => names.has(word))) return true;
  for (const source of TEMPLATE_MIXIN.test(user.text) ? yield* program.holding(wordPattern(word), ['project']) : []) {
    for (const path of MIXIN_TEMPLATE.test(source.text)
      ? pathsOfWord(program.resolverFor(source.path), source, word)
      : [])
      if (templatesAround(path).some(({ isMixin, name }) => isMixin && hasWord(user.text, name.text))) return true;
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
