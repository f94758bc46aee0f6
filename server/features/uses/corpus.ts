import { isArchivePath, isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { SharedWork, type Work } from '../../files/work';
import { filesOnSearchPath } from '../../modules/module-list';
import type { ModuleTable } from '../../modules/module-table';
import type { Workspace } from '../../modules/workspace';
import type { Owner } from '../../project/build';
import { Resolver } from '../../symbols/resolver';
import { ownFiles } from '../edits/own-files';

/** The files that one request searches, as they are or as they would be after an edit. It holds no text and no tree. */
export class Corpus {
  private constructor(
    readonly workspace: Workspace,
    /** Of every build, the other configurations included. */
    readonly tables: readonly ModuleTable[],
    private readonly libraries: SharedWork<Map<string, Owner>>,
    private readonly replacements: ReadonlyMap<string, SourceFile>,
  ) {}

  /** `origin` is the file of the cursor, which may belong to no project. */
  static *around(workspace: Workspace, origin: string): Work<Corpus> {
    const projects = yield* workspace.projects();
    const builds = projects.flatMap(({ builds, otherBuilds }) => [...builds, ...otherBuilds]);
    const tables = [...new Set([...builds.map((build) => workspace.tableOf(build)), workspace.tableFor(origin)])];
    return new Corpus(workspace, tables, new SharedWork(libraryFilesOf(tables)), new Map());
  }

  /** The same files, with other texts for some. */
  with(replacements: ReadonlyMap<string, SourceFile>): Corpus {
    return new Corpus(this.workspace, this.tables, this.libraries, replacements);
  }

  ownerOf(path: string): Owner {
    return this.workspace.tableFor(path).ownerOf(path);
  }

  source(path: string): SourceFile | undefined {
    return this.replacements.get(path) ?? this.workspace.files.source(path);
  }

  /** The files of those owners whose text has the pattern. */
  *holding(pattern: RegExp, owners: readonly Owner[]): Work<SourceFile[]> {
    const found: SourceFile[] = [];
    const own = owners.includes('project') ? (yield* ownFiles(this.workspace)).paths : [];
    const libraries = owners.some((owner) => owner !== 'project') ? yield* this.libraries.wait() : [];
    const foreign = [...libraries].flatMap(([path, owner]) => (owners.includes(owner) ? path : []));
    for (const path of new Set([...own, ...foreign])) {
      const source = this.source(path);
      if (source && pattern.test(source.text)) found.push(source);
      yield;
    }
    return found;
  }

  /** A new one on each call, since it pins the trees that it reads. */
  resolverFor(path: string, table = this.workspace.tableFor(path)): Resolver {
    return new ReplacingResolver(table, this.replacements);
  }
}

/** Finds an identifier as a whole word, also behind an escape such as `\n`. */
export function wordPattern(word: string, flags = ''): RegExp {
  const literal = word.replace(/\P{ID_Continue}/gu, (odd) => `\\u{${odd.codePointAt(0)?.toString(16)}}`);
  return new RegExp(`${literal}(?<=(?:^|\\P{ID_Continue}|\\\\[nrt])${literal})(?!\\p{ID_Continue})`, `u${flags}`);
}

/** Builds with the same libraries are listed once. */
function* libraryFilesOf(tables: readonly ModuleTable[]): Work<Map<string, Owner>> {
  const owners = new Map<string, Owner>();
  const listed = new Set<string>();
  for (const table of tables) {
    const homes = table.places.flatMap(({ path, owner, archives }) => [
      ...(owner !== 'project' || isArchivePath(path) ? [path] : []),
      ...archives.map((archive) => archive.path),
    ]);
    const found = homes.every((home) => listed.has(home)) ? [] : yield* filesOnSearchPath(table);
    for (const home of homes) listed.add(home);
    for (const path of [...table.build.roots, ...found]) {
      const isArchived = table.files.memberAt(path)?.archive.endsWith('.sar');
      const owner = table.ownerOf(path);
      if (isDSource(path) && (owner !== 'project' || isArchived))
        owners.set(path, owner === 'project' ? 'dependency' : owner);
      yield;
    }
  }
  return owners;
}

class ReplacingResolver extends Resolver {
  constructor(
    table: ModuleTable,
    private readonly replacements: ReadonlyMap<string, SourceFile>,
  ) {
    super(table);
  }

  override importedModule(name: string, importer: SourceFile): SourceFile | undefined {
    const source = super.importedModule(name, importer);
    return source && (this.replacements.get(source.path) ?? source);
  }
}
