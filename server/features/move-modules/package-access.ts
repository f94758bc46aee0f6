// What `package` lets a module see depends on its name.
import { displayPath } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { isPackageFile } from '../../modules/lookup/names';
import { firstComponentOf, isNameWithin, packageOf, packagesOf } from '../../syntax/dotted-names';
import { scanOf } from '../../syntax/scan/scan';
import { treeOf } from '../../syntax/tree-cache';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import type { ImportIndex } from '../../workspace/file-index';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, shownPath, type Change } from '../edits/edit';
import { wordPattern } from '../references/program';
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
  const ownPackage = packageOfModule(newName, newPath);
  const common = [...packagesOf(wanted), wanted].findLast((outer) => isNameWithin(outer, ownPackage));
  if (common === name) return undefined;
  const text = common === undefined ? 'public' : `package(${common})`;
  const caveat = `In ${displayPath(build.workingFolder, newPath)}, \`package(${name})\` becomes \`${text}\`.`;
  return changeOf([{ path, start, end, text }], { caveats: common === wanted ? [] : [caveat] });
}

/** Tells of the `package` symbols that a module seems to use and will no longer see. `renamed` is by path. */
export function* lostAccessCaveats(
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
    const [userPackage, ownPackage] = [user, declarer].map((source) => {
      const { newName = table.nameOf(source), newPath = source.path } = state?.get(source.path) ?? {};
      return packageOfModule(newName, newPath);
    });
    return { userPackage, ownPackage };
  });
  const sees = (ownPackage: string, userPackage: string): boolean =>
    ownPackage !== '' && isNameWithin(ownPackage, userPackage);
  const movesAlike =
    before.userPackage.slice(before.ownPackage.length) === after.userPackage.slice(after.ownPackage.length);
  if (
    user === declarer ||
    (movesAlike && sees(before.ownPackage, before.userPackage) && sees(after.ownPackage, after.userPackage))
  )
    return undefined;
  if (!sees(firstComponentOf(before.userPackage), before.ownPackage)) return undefined;

  let lost: string | undefined;
  walk(treeOf(declarer), (node, ancestors) => {
    if (lost !== undefined || node.kind === 'block') return false;
    if (!('modifiers' in node) || node.modifiers.visibility !== 'package' || !('name' in node)) return true;
    const { packageName } = node.modifiers;
    // An explicit package follows its module when that is renamed.
    if (packageName !== undefined && renamed.has(declarer.path)) return true;
    const isLost =
      sees(packageName ?? before.ownPackage, before.userPackage) &&
      !sees(packageName ?? after.ownPackage, after.userPackage);
    const name = (node.name?.text === 'this' ? ancestors.findLast((each) => each.kind === 'aggregate') : node)?.name
      ?.text;
    if (isLost && name && wordPattern(name).test(user.text)) lost = name;
    return true;
  });
  return lost;
}

/** Empty at the top level. */
function packageOfModule(name: string, path: string): string {
  return isPackageFile(path) ? name : packageOf(name);
}
