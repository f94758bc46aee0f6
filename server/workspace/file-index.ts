import { isDSource, isWithin } from '../files/paths';
import type { Unreadable } from '../files/source-file';
import { SharedWork, type Work } from '../files/work';
import { ImportReader } from '../modules/lookup/imports';
import { filesBelow, keyOfSearchedFolder, searchedFoldersOf } from '../modules/lookup/module-list';
import type { ModuleTable } from '../modules/lookup/module-table';
import type { Owner } from '../project/build';
import { addTo, areIdentical } from '../text/lists';
import { ownerOfFile, readOnlyReason } from './ownership';
import type { Workspace } from './workspace';

/** Each D file once. Those of `project` may be edited. */
export type FilesByOwner = Readonly<Record<Owner, readonly string[]>>;

/** What the project's own files import. */
export interface ImportIndex {
  /** The own files that can be read. */
  readonly paths: ReadonlySet<string>;
  /** By module name: the files that import it, in a declaration or at compile time. */
  readonly importers: ReadonlyMap<string, readonly string[]>;
  /** By module name: the files that import it, or may, inside a string. */
  readonly stringImporters: ReadonlyMap<string, readonly string[]>;
}

/** The files of every project and configuration of a workspace. */
export class FileIndex {
  /** Dropped with any of its tables, which are replaced whenever a file appears or vanishes. */
  private listing: { tables: readonly ModuleTable[]; work: SharedWork<FilesByOwner> } | undefined;
  /** Dropped with every change. */
  private importing: { revision: number; work: SharedWork<ImportIndex> } | undefined;
  /** Dropped with every change, and with the listing. */
  private faults: { revision: number; project: readonly string[]; work: SharedWork<Unreadable[]> } | undefined;

  constructor(private readonly workspace: Workspace) {}

  /** Of every build, and of `origin`: the file of a request, which may belong to no project. */
  *tables(origin?: string): Work<ModuleTable[]> {
    const { workspace } = this;
    const builds = (yield* workspace.projects()).flatMap((project) => [...project.builds, ...project.otherBuilds]);
    const tables = new Set(builds.map((build) => workspace.tableOf(build)));
    return [...(origin === undefined ? tables : tables.add(workspace.tableFor(origin)))];
  }

  /** Every D file that the builds compile or can import, readable or not. It lists folders and reads no file. */
  *list(origin?: string): Work<FilesByOwner> {
    const tables = yield* this.tables(origin);
    if (!this.listing || !areIdentical(this.listing.tables, tables)) {
      this.listing = { tables, work: new SharedWork(listFiles(this.workspace, tables)) };
    }
    return yield* this.listing.work.wait();
  }

  imports(): Work<ImportIndex> {
    const { revision } = this.workspace;
    if (this.importing?.revision !== revision) this.importing = { revision, work: new SharedWork(this.readImports()) };
    return this.importing.work.wait();
  }

  /** The project's own D files and folders that cannot be read, so that no search of the project is complete. */
  *unreadable(origin?: string): Work<readonly Unreadable[]> {
    const { project } = yield* this.list(origin);
    const { revision } = this.workspace;
    if (this.faults?.revision !== revision || this.faults.project !== project) {
      this.faults = { revision, project, work: new SharedWork(this.findUnreadable(project, origin)) };
    }
    return yield* this.faults.work.wait();
  }

  private *findUnreadable(project: readonly string[], origin: string | undefined): Work<Unreadable[]> {
    const { workspace } = this;
    const { files } = workspace;
    const found: Unreadable[] = [];
    for (const path of project) {
      const file = files.read(path);
      if (file.kind === 'unreadable') found.push(file);
      yield;
    }
    const searched = (yield* this.tables(origin)).flatMap((table) => searchedFoldersOf(table));
    const ownFolders = [...new Set(searched.flatMap(({ path, place }) => (place.owner === 'project' ? path : [])))];
    // The store remembers each folder that the walks of discovery and of `list` have failed to enter.
    for (const path of files.knownPaths()) {
      const reason = files.faultOfFolder(path);
      if (reason && ownFolders.some((folder) => isWithin(folder, path)) && !readOnlyReason(workspace, path)) {
        found.push({ kind: 'unreadable', path, reason });
      }
      yield;
    }
    return found;
  }

  private *readImports(): Work<ImportIndex> {
    const { workspace } = this;
    const candidates = new Set((yield* this.list()).project);
    const paths = new Set<string>();
    const [importers, stringImporters] = [new Map<string, string[]>(), new Map<string, string[]>()];
    const readers = new Map<ModuleTable, ImportReader>();
    for (const path of candidates) {
      const source = isDSource(path) && !readOnlyReason(workspace, path) ? workspace.files.source(path) : undefined;
      if (!source) continue;
      paths.add(path);
      const table = workspace.tableFor(path);
      const reader = readers.get(table) ?? new ImportReader(table);
      readers.set(table, reader);
      const imports = reader.read(source);
      for (const name of new Set(imports.flatMap(({ form, name }) => (form === 'string' ? [] : name)))) {
        addTo(importers, name, path);
        // A large working folder is listed only in part.
        candidates.add(table.find(name, source) ?? path);
      }
      const quoted = new Set(imports.flatMap(({ form, name }) => (form === 'declaration' ? [] : name)));
      for (const name of quoted) addTo(stringImporters, name, path);
      yield;
    }
    return { paths, importers, stringImporters };
  }
}

/** A folder that many builds share is walked once. */
function* listFiles(workspace: Workspace, tables: readonly ModuleTable[]): Work<FilesByOwner> {
  const byOwner: Record<Owner, string[]> = { project: [], dependency: [], stdlib: [] };
  const [walked, listed] = [new Set<string>(), new Set<string>()];
  for (const table of tables) {
    const { files, build } = table;
    const found = [build.roots, build.looseFiles, build.aliases.flatMap(({ name }) => table.find(name) ?? [])];
    for (const folder of searchedFoldersOf(table)) {
      const key = keyOfSearchedFolder(folder);
      if (!walked.has(key) && walked.add(key)) found.push(yield* filesBelow(files, folder));
    }
    for (const path of found.flat()) {
      if (isDSource(path) && !listed.has(path) && listed.add(path)) byOwner[ownerOfFile(workspace, path)].push(path);
      yield;
    }
  }
  return byOwner;
}
