import { baseName, extensionOf, isDSource, isWithin, joinPath, parentOf, SCRATCH_FOLDER } from '../../files/paths';
import { isNameWithin } from '../../syntax/dotted-names';
import { declarationOf } from '../../syntax/scan/scan';
import { isIdentifier } from '../../syntax/tokens';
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
  const given = names.find(({ place, isAlias }) => isAlias || !place.isWorkingFolder)?.name;
  return imported ?? given ?? inferredNameOf(table, path, current);
}

/** Where a file would have to lie to be found under that name, judged from the import path that it lies on now. */
export function pathForName(table: ModuleTable, path: string, name: string): string | undefined {
  const home = pathNamesOf(table, path).find(({ isAlias }) => !isAlias)?.place;
  const isAliased = table.build.aliases.some((alias) => isNameWithin(alias.name, name));
  if (!home || home.binding || isAliased || table.files.memberAt(path)) return undefined;
  const stem = joinPath(home.path, name.replaceAll('.', '/'));
  const isPackage = isPackageFile(path) || table.files.kindOf(stem) === 'folder';
  return `${stem}${isPackage ? '/package' : ''}${extensionOf(path)}`;
}

/** With no import path given, the file's neighbours, or else its own declaration, tell where its package starts. */
function inferredNameOf(table: ModuleTable, path: string, current: string | undefined): string | undefined {
  const stem = moduleStemOf(path);
  const last = baseName(stem);
  if (!isIdentifier(last)) return undefined;
  const ownPackage = current?.slice(0, current.lastIndexOf('.') + 1) ?? '';
  const votes = packageVotesIn(table, parentOf(stem));
  const [winner, count] = [...votes].sort(([, a], [, b]) => b - a)[0] ?? ['', 0];
  const fitsFolder = ownPackage === '' || `${parentOf(stem)}/`.endsWith(`/${ownPackage.replaceAll('.', '/')}`);
  if (count > Math.max(1, votes.get(ownPackage) ?? 0)) return winner + last;
  if (fitsFolder) return (ownPackage || (current === last ? '' : winner)) + last;
  return count > 0 ? winner + last : (pathNamesOf(table, path)[0]?.name ?? last);
}

/** How many of a folder's files declare each package (with its final dot) and agree with their path. */
function packageVotesIn(table: ModuleTable, folder: string): Map<string, number> {
  const byFolder = ballots.get(table) ?? new Map<string, Map<string, number>>();
  ballots.set(table, byFolder);
  let votes = byFolder.get(folder);
  if (votes) return votes;
  byFolder.set(folder, (votes = new Map<string, number>()));
  for (const name of [...(table.files.list(folder)?.keys() ?? [])].filter(isDSource).slice(0, MAX_VOTERS)) {
    const source = table.files.source(joinPath(folder, name));
    const declared = source && declarationOf(source)?.name;
    if (!declared || !moduleStemOf(source.path).endsWith(`/${declared.replaceAll('.', '/')}`)) continue;
    const prefix = isPackageFile(source.path) ? `${declared}.` : declared.slice(0, declared.lastIndexOf('.') + 1);
    votes.set(prefix, (votes.get(prefix) ?? 0) + 1);
  }
  return votes;
}

const MAX_VOTERS = 50;
const ballots = new WeakMap<ModuleTable, Map<string, Map<string, number>>>();
