import type { FileStore } from '../../files/file-store';
import { isDSource, joinPath } from '../../files/paths';
import { SharedWork, type Work } from '../../files/work';
import { packageOf } from '../../syntax/dotted-names';
import { declarationOf } from '../../syntax/scan/scan';
import { collectModules, filesBelow, keyOfSearchedFolder, searchedFoldersOf } from './module-list';
import type { ListedModule, SearchedFolder } from './module-list';
import type { ModuleTable } from './module-table';
import { isPackageFile, moduleStemOf } from './names';

/**
 * What folders hold and declare, read once for all the builds that search them. It is dropped with the module tables:
 * whenever a file appears or vanishes, or a module declaration changes.
 */
export class NameIndex {
  /** The real paths at which an `import("…")` has looked for its file, be one there or not. */
  readonly stringImports = new Set<string>();
  private readonly modules = new WeakMap<ModuleTable, SharedWork<readonly ListedModule[]>>();
  private readonly ownNames = new WeakMap<ModuleTable, SharedWork<Declarers>>();
  private readonly declarers = new Map<string, SharedWork<Declarers>>();
  private readonly votes = new Map<string, ReadonlyMap<string, number>>();

  constructor(private readonly files: FileStore) {}

  modulesOf(table: ModuleTable): Work<readonly ListedModule[]> {
    let work = this.modules.get(table);
    if (!work) this.modules.set(table, (work = new SharedWork(collectModules(table))));
    return work.wait();
  }

  /** The names that the build's roots and loose files declare. */
  declaredIn(table: ModuleTable): Work<Declarers> {
    const { roots, looseFiles } = table.build;
    let work = this.ownNames.get(table);
    if (!work) this.ownNames.set(table, (work = new SharedWork(this.declarersAmong([...roots, ...looseFiles]))));
    return work.wait();
  }

  /** A file of the build or of its search path that declares the name, wherever it lies; none of the standard library. */
  *declarerOf(table: ModuleTable, name: string): Work<string | undefined> {
    const own = (yield* this.declaredIn(table)).get(name);
    if (own) return own;
    for (const folder of searchedFoldersOf(table)) {
      if (folder.place.owner === 'stdlib') continue;
      const key = keyOfSearchedFolder(folder);
      let work = this.declarers.get(key);
      if (!work) this.declarers.set(key, (work = new SharedWork(this.declarersBelow(folder))));
      const path = (yield* work.wait()).get(name);
      if (path && table.ownerOf(path) !== 'stdlib') return path;
    }
    return undefined;
  }

  /** How many of a folder's files declare each package and agree with their path. The top level is the empty name. */
  packageVotesIn(folder: string): ReadonlyMap<string, number> {
    const known = this.votes.get(folder);
    if (known) return known;
    const votes = new Map<string, number>();
    for (const entry of [...(this.files.list(folder)?.keys() ?? [])].filter(isDSource).slice(0, MAX_VOTERS)) {
      const path = joinPath(folder, entry);
      const declared = this.declaredBy(path);
      if (!declared || !moduleStemOf(path).endsWith(`/${declared.replaceAll('.', '/')}`)) continue;
      const name = isPackageFile(path) ? declared : packageOf(declared);
      votes.set(name, (votes.get(name) ?? 0) + 1);
    }
    this.votes.set(folder, votes);
    return votes;
  }

  private *declarersBelow(folder: SearchedFolder): Work<Declarers> {
    return yield* this.declarersAmong(yield* filesBelow(this.files, folder));
  }

  private *declarersAmong(paths: readonly string[]): Work<Declarers> {
    const found = new Map<string, string>();
    for (const path of paths) {
      const name = this.declaredBy(path);
      if (name && !found.has(name)) found.set(name, path);
      yield;
    }
    return found;
  }

  private declaredBy(path: string): string | undefined {
    const source = isDSource(path) ? this.files.source(path) : undefined;
    return source && declarationOf(source)?.name;
  }
}

/** By module name, the first file that declares it. */
type Declarers = ReadonlyMap<string, string>;

const MAX_VOTERS = 50;
