import { baseName, extensionOf, isWithin, joinPath, parentOf, pathBelow, SCRATCH_FOLDER } from '../../files/paths';
import type { ImportPath } from '../../project/build';
import { isNameWithin, packageOf } from '../../syntax/dotted-names';
import { isIdentifier } from '../../syntax/tokens';
import { listedFolderOf } from './module-list';
import type { ModuleTable } from './module-table';
import { isPackageFile, moduleStemOf, pathNamesOf } from './names';

/**
 * The name that a file ought to declare; undefined if its place gives it none. `current` is the name that it has now,
 * which stands wherever the file's place allows it. `importedAs` are the names under which imports find the file.
 */
export function expectedNameOf(
  table: ModuleTable,
  path: string,
  current: string | undefined,
  importedAs: readonly string[] = [],
): string | undefined {
  if (isWithin(SCRATCH_FOLDER, path)) return current;
  // A bare name fits any folder, so a guessed import path counts for less than what the importers write.
  const isDisputed = importedAs.length > 0 && !current?.includes('.') && !importedAs.includes(current ?? '');
  if (current !== undefined && !isDisputed && table.find(current) === path) return current;
  const names = pathNamesOf(table, path).filter(({ place }) => !(isDisputed && place.isInferred));
  if (names.some(({ name }) => name === current)) return current;
  const imported = importedAs.find((name) => name !== current);
  if (imported !== undefined) return imported;
  const given = names.find(({ place, isAlias }) => isAlias || !place.isWorkingFolder);
  if (given && (given.isAlias || !isAboveCheckout(table, given.place))) return given.name;
  if (given) return withoutCheckoutName(table, path, given.name, current);
  // A checkout called `kit-master` is no identifier, so `_` holds its place until the declarations tell the package.
  const above = table.places.find((place) => isAboveCheckout(table, place));
  const below = above && pathBelow(above.path, moduleStemOf(path))?.split('/');
  if (below?.slice(1).every(isIdentifier))
    return withoutCheckoutName(table, path, ['_', ...below.slice(1)].join('.'), current);
  return inferredNameOf(table, path, current);
}

/** Where a file would have to lie to be found under that name, judged from the import path that it lies on now. */
export function pathForName(table: ModuleTable, path: string, name: string): string | undefined {
  const home = pathNamesOf(table, path).find(({ isAlias }) => !isAlias)?.place;
  const isAliased = table.build.aliases.some((alias) => isNameWithin(alias.name, name));
  if (!home || home.binding || isAboveCheckout(table, home) || isAliased || table.files.memberAt(path))
    return undefined;
  // The checkout is itself the top package, so a folder of that name inside it would be a second home for the package.
  if (home.isWorkingFolder && table.places.some((place) => isAboveCheckout(table, place))) return undefined;
  const stem = joinPath(home.path, name.replaceAll('.', '/'));
  const isPackage = isPackageFile(path) || table.files.kindOf(stem) === 'folder';
  return `${stem}${isPackage ? '/package' : ''}${extensionOf(path)}`;
}

function isAboveCheckout(table: ModuleTable, place: ImportPath): boolean {
  return listedFolderOf(table, place) !== place.path;
}

/**
 * A name that starts with the checkout's folder, which anyone may call anything. That part is taken from the
 * declarations instead: the neighbours', or else the file's own.
 */
function withoutCheckoutName(table: ModuleTable, path: string, given: string, current?: string): string | undefined {
  const held = isPackageFile(path) ? given : packageOf(given);
  if (table.names.packageVotesIn(parentOf(path)).has(held)) return given;
  const ownsPackage = current !== undefined && (current.includes('.') || isPackageFile(path));
  return ownsPackage && current !== 'package' ? given.replace(/^[^.]+/, current.split('.', 1)[0]) : undefined;
}

/** With no import path given, the file's neighbours, or else its own declaration, tell where its package starts. */
function inferredNameOf(table: ModuleTable, path: string, current: string | undefined): string | undefined {
  const stem = moduleStemOf(path);
  // Only declarations can say what package the project's own folder is.
  if (isWithin(stem, table.build.workingFolder) && isPackageFile(path))
    return commonestPackage(table, stem)[0] || undefined;
  const last = baseName(stem);
  if (!isIdentifier(last)) return undefined;
  const inPackage = (name: string): string => (name ? `${name}.${last}` : last);
  const folder = parentOf(stem);
  const ownPackage = packageOf(current ?? '');
  const [winner, count] = commonestPackage(table, folder);
  if (count > Math.max(1, table.names.packageVotesIn(folder).get(ownPackage) ?? 0)) return inPackage(winner);
  const fitsFolder = ownPackage === '' || folder.endsWith(`/${ownPackage.replaceAll('.', '/')}`);
  if (fitsFolder) return inPackage(ownPackage || (current === last ? '' : winner));
  return count > 0 ? inPackage(winner) : (pathNamesOf(table, path)[0]?.name ?? last);
}

/** With the number of files that declare it. */
function commonestPackage(table: ModuleTable, folder: string): readonly [string, number] {
  return [...table.names.packageVotesIn(folder)].sort(([, a], [, b]) => b - a)[0] ?? ['', 0];
}
