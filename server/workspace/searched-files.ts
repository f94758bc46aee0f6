import { isDSource } from '../files/paths';
import { SharedWork, type Work } from '../files/work';
import { filesOnSearchPath } from '../modules/lookup/module-list';
import { ModuleTable } from '../modules/lookup/module-table';
import type { Owner } from '../project/build';
import { ownerOfFile } from './ownership';
import type { Workspace } from './workspace';

/** Every D file that the builds compile or can import, by owner. The lists are kept for as long as the same tables. */
export function searchedFiles(workspace: Workspace, tables: readonly ModuleTable[]): Work<Record<Owner, string[]>> {
  let known = listings.get(tables[0]);
  if (known?.tables.length !== tables.length || known.tables.some((table, index) => table !== tables[index])) {
    listings.set(tables[0], (known = { tables, work: new SharedWork(list(workspace, tables)) }));
  }
  return known.work.wait();
}

export { ownerOfFile };

interface Listing {
  readonly tables: readonly ModuleTable[];
  readonly work: SharedWork<Record<Owner, string[]>>;
}

const listings = new WeakMap<ModuleTable, Listing>();

/** An import path that many builds share is walked once. */
function* list(workspace: Workspace, tables: readonly ModuleTable[]): Work<Record<Owner, string[]>> {
  const byOwner: Record<Owner, string[]> = { project: [], dependency: [], stdlib: [] };
  const [walked, listed] = [new Set<string>(), new Set<string>()];
  for (const { files, build } of tables) {
    const importPaths = build.importPaths.filter(({ path }) => !walked.has(path) && walked.add(path));
    const found = yield* filesOnSearchPath(new ModuleTable(files, { ...build, importPaths }));
    for (const path of [...build.roots, ...found]) {
      if (isDSource(path) && !listed.has(path) && listed.add(path)) byOwner[ownerOfFile(workspace, path)].push(path);
      yield;
    }
  }
  return byOwner;
}
