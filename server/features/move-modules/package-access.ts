// What `package` lets a module see depends on its name.
import { displayPath } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { isPackageFile } from '../../modules/lookup/names';
import { isNameWithin, packagesOf } from '../../syntax/dotted-names';
import { scanOf } from '../../syntax/scan/scan';
import { treeOf } from '../../syntax/tree-cache';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import type { ImportIndex } from '../../workspace/file-index';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, shownPath, type Change } from '../edits/edit';
import type { ModuleRenaming } from './renaming';

/**
 * `package(name)` must name a package around its module. `wanted` is what that package is called afterwards. If the
 * module leaves it, the visibility widens just enough to take in both.
 */
export function visibilityChange(
  { build }: ModuleTable,
  { start, end, name }: Span & { readonly name: string },
  wanted: string,
  { path, newName, newPath }: ModuleRenaming,
): Change | undefined {
  const home = packageOf(newName, newPath);
  const common = [...packagesOf(wanted), wanted].findLast((outer) => isNameWithin(outer, home));
  if (common === name) return undefined;
  const text = common === undefined ? 'public' : `package(${common})`;
  const caveat = `In ${displayPath(build.workingFolder, newPath)}, \`package(${name})\` becomes \`${text}\`.`;
  return changeOf([{ path, start, end, text }], { caveats: common === wanted ? [] : [caveat] });
}

/** Tells of the `package` symbols that a module seems to use and will no longer see. `renamed` is by path. */
export function* lostAccess(
  workspace: Workspace,
  { importers }: ImportIndex,
  renamed: ReadonlyMap<string, ModuleRenaming>,
): Work<string[]> {
  const caveats: string[] = [];
  for (const { path, name } of renamed.values()) {
    const source = workspace.files.source(path);
    if (!source) continue;
    const table = workspace.tableFor(path);
    const users = (importers.get(name) ?? []).flatMap((user) => workspace.files.source(user) ?? []);
    const imported = scanOf(source).imports.flatMap((each) => table.resolve(each.name, source) ?? []);
    for (const [user, declarer] of [
      ...users.map((user) => [user, source]),
      ...imported.map((each) => [source, each]),
    ]) {
      const symbol = lostSymbol(table, user, declarer, renamed);
      const [userName, declarerName] = [user, declarer].map((each) => shownPath(workspace, each.path));
      if (symbol)
        caveats.push(`${userName} will no longer see \`${symbol}\`, which is \`package\` in ${declarerName}.`);
      yield;
    }
  }
  return caveats;
}

function lostSymbol(
  table: ModuleTable,
  user: SourceFile,
  declarer: SourceFile,
  renamed: ReadonlyMap<string, ModuleRenaming>,
): string | undefined {
  const [before, after] = [undefined, renamed].map((state) => {
    const [userPackage, home] = [user, declarer].map((source) => {
      const { newName = table.nameOf(source), newPath = source.path } = state?.get(source.path) ?? {};
      return packageOf(newName, newPath);
    });
    return { userPackage, home };
  });
  const sees = (home: string, userPackage: string): boolean => home !== '' && isNameWithin(home, userPackage);
  const movesAlike = before.userPackage.slice(before.home.length) === after.userPackage.slice(after.home.length);
  if (user === declarer || (movesAlike && sees(before.home, before.userPackage) && sees(after.home, after.userPackage)))
    return undefined;
  if (!sees(before.userPackage.split('.', 1)[0], before.home)) return undefined;

  let lost: string | undefined;
  walk(treeOf(declarer), (node, ancestors) => {
    if (lost !== undefined || node.kind === 'block') return false;
    if (!('modifiers' in node) || node.modifiers.visibility !== 'package' || !('name' in node)) return true;
    const { packageName } = node.modifiers;
    // An explicit package follows its module when that is renamed.
    if (packageName !== undefined && renamed.has(declarer.path)) return true;
    const isLost =
      sees(packageName ?? before.home, before.userPackage) && !sees(packageName ?? after.home, after.userPackage);
    const name = (node.name?.text === 'this' ? ancestors.findLast((each) => each.kind === 'aggregate') : node)?.name
      ?.text;
    if (isLost && name && new RegExp(`(?<!\\p{ID_Continue})${name}(?!\\p{ID_Continue})`, 'u').test(user.text))
      lost = name;
    return true;
  });
  return lost;
}

/** Empty at the top level. */
function packageOf(name: string, path: string): string {
  return isPackageFile(path) ? name : (packagesOf(name).at(-1) ?? '');
}
