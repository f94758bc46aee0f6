import type { EntryKind } from '../../files/disk';
import type { FileStore } from '../../files/file-store';
import { isCompilable, isDSource, joinPath, pathBelow, resolvePath } from '../../files/paths';
import { walk } from '../../files/walk';
import type { Work } from '../../files/work';
import type { ImportPath, Owner } from '../../project/build';
import { isProjectFolder } from '../../project/enclosing';
import { forEachYielding } from '../../project/slices';
import { isIdentifier } from '../../syntax/tokens';
import type { Search } from './lookup';
import type { ModuleTable } from './module-table';
import { pathNamesOf } from './names';
import type { SearchPlace } from './search-places';

export interface ListedModule {
  readonly name: string;
  readonly path: string;
  readonly owner: Owner;
}

/** A folder or archive whose files a search place or an alias could name. */
export interface SearchedFolder {
  readonly path: string;
  readonly place: SearchPlace;
}

/**
 * Every module that the build can import, in name order, each file once under its best name. It lists folders and
 * reads only the roots. The result lives as long as the table.
 */
export function listModules(table: ModuleTable): Work<readonly ListedModule[]> {
  return table.names.modulesOf(table);
}

/** `listModules`, made anew. */
export function* collectModules(table: ModuleTable): Work<readonly ListedModule[]> {
  const paths = new Map<string, string>();
  for (const path of table.build.roots) {
    const source = table.files.source(path);
    if (source && !paths.has(table.nameOf(source))) paths.set(table.nameOf(source), path);
    yield;
  }
  for (const path of yield* filesOnSearchPath(table)) {
    if (table.isRoot(path)) continue;
    const best = pathNamesOf(table, path).find(({ name }) => table.find(name) === path);
    if (best && !paths.has(best.name)) paths.set(best.name, path);
    yield;
  }
  const list: ListedModule[] = [];
  yield* forEachYielding(paths, ([name, path]) => list.push({ name, path, owner: table.ownerOf(path) }));
  return list.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The D and C files that some search place or alias could name. */
function* filesOnSearchPath(table: ModuleTable): Work<Set<string>> {
  const found = new Set(table.build.looseFiles);
  for (const folder of searchedFoldersOf(table)) {
    for (const path of yield* filesBelow(table.files, folder)) found.add(path);
  }
  for (const { name } of table.build.aliases) {
    const path = table.find(name);
    if (path) found.add(path);
  }
  return found;
}

/** In search order, aliased folders last. */
export function searchedFoldersOf(search: Search): SearchedFolder[] {
  const { files, build, places } = search;
  const plain = places.flatMap((place) =>
    [listedFolderOf(search, place), ...place.archives.map(({ path }) => path)].map((path) => ({ path, place })),
  );
  const aliased = new Map<string, SearchedFolder>();
  for (const alias of build.aliases) {
    for (const place of places) {
      const path = resolvePath(place.path, alias.path);
      if (aliased.has(path) || !files.list(path)) continue;
      aliased.set(path, { path, place: { ...place, isWorkingFolder: false } });
    }
  }
  return [...plain, ...aliased.values()];
}

/** Equal where `filesBelow` gives the same. A working folder is listed only in part, unlike an import path there. */
export function keyOfSearchedFolder({ path, place }: SearchedFolder): string {
  return `${place.isWorkingFolder} ${path}`;
}

/** C files count on import paths only. */
export function* filesBelow(files: FileStore, { path, place }: SearchedFolder): Work<string[]> {
  // The working folder may be a whole disk.
  let folderBudget = place.isWorkingFolder ? MAX_FOLDERS_BELOW_WORKING_FOLDER : Infinity;
  const accept = (name: string, kind: EntryKind): boolean =>
    kind === 'file'
      ? (place.isWorkingFolder ? isDSource : isCompilable)(name)
      : isIdentifier(name) && name !== 'node_modules' && folderBudget-- > 0;
  return (yield* walk(files, path, accept)).map((file) => file.path);
}

/**
 * The part of an import path that is the build's business. A project whose own folder is its top package has the
 * folder above as an import path (`importPaths ".."`), and whatever else is checked out there is no part of it.
 */
export function listedFolderOf({ files, build }: Search, { path, isInferred }: ImportPath): string {
  const below = pathBelow(path, build.workingFolder);
  if (!below) return path;
  const checkout = joinPath(path, below.split('/', 1)[0]);
  const isApart =
    files.kindOf(joinPath(checkout, '.git')) !== undefined ||
    (!isProjectFolder(files, path) && (isInferred || isProjectFolder(files, checkout)));
  return isApart ? checkout : path;
}

const MAX_FOLDERS_BELOW_WORKING_FOLDER = 300;
