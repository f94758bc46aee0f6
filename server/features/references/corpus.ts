import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Owner } from '../../project/build';
import { Resolver } from '../../semantic';
import { ownerOfFile, searchedFiles } from '../../workspace/searched-files';
import type { Workspace } from '../../workspace/workspace';

/** The files that one request searches, as they are or as they would be after an edit. It holds no text and no tree. */
export class Corpus {
  private constructor(
    readonly workspace: Workspace,
    /** Of every build, the other configurations included. */
    readonly tables: readonly ModuleTable[],
    private readonly replacements: ReadonlyMap<string, SourceFile>,
  ) {}

  /** `origin` is the file of the cursor, which may belong to no project. */
  static *around(workspace: Workspace, origin: string): Work<Corpus> {
    const projects = yield* workspace.projects();
    const builds = projects.flatMap(({ builds, otherBuilds }) => [...builds, ...otherBuilds]);
    const tables = [...new Set([...builds.map((build) => workspace.tableOf(build)), workspace.tableFor(origin)])];
    return new Corpus(workspace, tables, new Map());
  }

  /** The same files, with other texts for some. */
  with(replacements: ReadonlyMap<string, SourceFile>): Corpus {
    return new Corpus(this.workspace, this.tables, replacements);
  }

  ownerOf(path: string): Owner {
    return ownerOfFile(this.workspace, path);
  }

  source(path: string): SourceFile | undefined {
    return this.replacements.get(path) ?? this.workspace.files.source(path);
  }

  /** The files of those owners whose text has the pattern. */
  *holding(pattern: RegExp, owners: readonly Owner[]): Work<SourceFile[]> {
    const found: SourceFile[] = [];
    const byOwner = yield* searchedFiles(this.workspace, this.tables);
    for (const path of owners.flatMap((owner) => byOwner[owner])) {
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
