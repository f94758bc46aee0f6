import type { EntryKind } from '../../files/disk';
import { extensionOf, isDSource, resolvePath } from '../../files/paths';
import { walk } from '../../files/walk';
import type { Work } from '../../files/work';
import type { Owner } from '../../project/build';
import { isIdentifier } from '../../syntax/tokens';
import type { ModuleTable } from './module-table';
import { pathNamesOf } from './names';

export interface ListedModule {
  readonly name: string;
  readonly path: string;
  readonly owner: Owner;
}

/**
 * Every module that the build can import, in name order, each file once under its best name. It lists folders and
 * reads only the roots. The result lives as long as the table.
 */
export function* listModules(table: ModuleTable): Work<readonly ListedModule[]> {
  const known = lists.get(table);
  if (known) return known;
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
  const list = [...paths].map(([name, path]) => ({ name, path, owner: table.ownerOf(path) }));
  lists.set(
    table,
    list.sort((a, b) => (a.name < b.name ? -1 : 1)),
  );
  return list;
}

/** The D and C files that some search place or alias could name. C files count on import paths only. */
export function* filesOnSearchPath(table: ModuleTable): Work<Set<string>> {
  const { files, build } = table;
  const found = new Set(build.looseFiles);
  for (const place of table.places) {
    // The working folder may be a whole disk.
    let folderBudget = place.isWorkingFolder ? MAX_FOLDERS_BELOW_WORKING_FOLDER : Infinity;
    const accept = (name: string, kind: EntryKind): boolean =>
      kind === 'file'
        ? isDSource(name) || (!place.isWorkingFolder && ['.c', '.i'].includes(extensionOf(name)))
        : isIdentifier(name) && name !== 'node_modules' && folderBudget-- > 0;
    for (const home of [place.path, ...place.archives.map((archive) => archive.path)]) {
      for (const file of yield* walk(files, home, accept)) found.add(file.path);
    }
  }
  for (const alias of build.aliases) {
    const path = table.find(alias.name);
    if (path) found.add(path);
    for (const place of table.places) {
      const accept = (name: string, kind: EntryKind): boolean =>
        kind === 'file' ? isDSource(name) : isIdentifier(name);
      for (const file of yield* walk(files, resolvePath(place.path, alias.path), accept)) found.add(file.path);
    }
  }
  return found;
}

const MAX_FOLDERS_BELOW_WORKING_FOLDER = 300;
const lists = new WeakMap<ModuleTable, readonly ListedModule[]>();
