import type { FileChange, FileStore } from '../files/file-store';
import { isArchivePath, isDSource } from '../files/paths';
import { SharedWork, type Work } from '../files/work';
import { impactOfEdit } from '../modules/graph/scan-changes';
import { BuildAnalysis, type Analysis } from '../modules/loader/analysis';
import { ModuleTable } from '../modules/lookup/module-table';
import { NameIndex } from '../modules/lookup/name-index';
import type { Build, Project } from '../project/build';
import { affectsDiscovery, type DiscoveryOptions } from '../project/discover';
import { isCSource } from '../syntax/c/module';
import { FileIndex } from './file-index';
import { Inputs, isDModule } from './inputs';

/**
 * The projects of the open folders and files, with a module table and an analysis for each build. All of it is made
 * on demand, and dropped as far as a change in the file store reaches.
 */
export class Workspace {
  /** Grows with every change that could alter an answer. */
  revision = 0;
  readonly index: FileIndex = new FileIndex(this);
  private readonly listeners: (() => void)[] = [];
  private readonly inputs: Inputs;
  private tables = new WeakMap<Build, ModuleTable>();
  private names: NameIndex;
  private readonly analyses = new Map<ModuleTable, BuildAnalysis>();
  /** The revision before each file's last edit, for the edits that the present tables have outlived. */
  private readonly edits = new Map<string, number>();

  constructor(
    readonly files: FileStore,
    options: DiscoveryOptions,
  ) {
    this.names = new NameIndex(files);
    this.inputs = new Inputs(files, options, {
      tableOf: (build) => this.tableOf(build),
      forget: (build) => this.analyses.delete(this.tableOf(build)),
    });
    files.onChange = (change) => this.absorb(change);
  }

  /** With the present folders and settings of the client. */
  get options(): DiscoveryOptions {
    return this.inputs.options;
  }

  /** The listener is called in the middle of each change, so it should only schedule work. */
  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** A `.har` file may stand for a folder. `roots` are source files and archives as on a compiler's command line. */
  setInputs(folders: readonly string[], roots: readonly string[] = []): void {
    this.inputs.set(folders, roots);
    this.rediscover();
  }

  setClientSettings(clientSettings: unknown): void {
    this.inputs.setClientSettings(clientSettings);
    this.rediscover();
  }

  /** The projects of the inputs, then those of open files that belong to none of them. */
  projects(): Work<Project[]> {
    return this.inputs.projects();
  }

  /** A first guess at the project of that file alone, while a large folder is being read for the first time. */
  guessedProjectOf(path: string): Project | undefined {
    return this.inputs.guessedProjectOf(path);
  }

  /** The archives that are inputs or open, as opposed to found on an import path. */
  namedArchives(): string[] {
    return this.inputs.namedArchives();
  }

  /** The build that a file of the project belongs to, once `projects` has found it. */
  homeOf(path: string): Build | undefined {
    return this.inputs.homeOf(path);
  }

  /** The table that a file sees. It answers at once: while a large folder is still being read, from a first guess. */
  tableFor(path: string): ModuleTable {
    return this.tableOf(this.inputs.buildFor(path));
  }

  tableOf(build: Build): ModuleTable {
    let table = this.tables.get(build);
    if (!table)
      this.tables.set(build, (table = new ModuleTable(this.files, build, () => this.fallbacksOf(build), this.names)));
    return table;
  }

  /** How the compiler loads that build. It is kept until an edit changes the imports of a file in it. */
  analysisOf(table: ModuleTable): SharedWork<Analysis> {
    let analysis = this.analyses.get(table);
    if (!analysis) this.analyses.set(table, (analysis = new BuildAnalysis(table)));
    return analysis.work;
  }

  /** The analysis, if it is done or a short wait completes it. */
  analysisSoon(table: ModuleTable): Analysis | undefined {
    const { roots, looseFiles } = table.build;
    return this.analysisOf(table).advance(roots.length + looseFiles.length <= SMALL_BUILD ? ANALYSIS_WAIT_MS : 0);
  }

  /** The files that were edited after that revision. Any other change replaces the tables that it bears on. */
  editedSince(revision: number): string[] {
    return [...this.edits].flatMap(([path, before]) => (before >= revision ? path : []));
  }

  private fallbacksOf(build: Build): ModuleTable[] {
    return this.inputs.otherConfigurationsOf(build).map((other) => this.tableOf(other));
  }

  private absorb(change: FileChange): void {
    const { path } = change;
    if (change.kind === 'entry' && this.inputs.isStandaloneHar(path)) {
      this.inputs.drop(path);
      return this.changed();
    }
    if (change.kind === 'entry') {
      const isSought = isModuleFile(path) || this.names.stringImports.has(this.files.realPath(path));
      if (change.entry === 'folder' || isSought || affectsDiscovery(path)) this.rediscover();
      return;
    }
    const isSource = isDModule(this.files, path) || isCSource(path);
    const impact = isSource ? impactOfEdit(change.before, this.files.read(path)) : 'project';
    if (impact === 'project') return this.rediscover();
    this.edits.set(path, this.revision);
    if (impact === 'graph') {
      for (const analysis of this.analyses.values()) analysis.noteEdit(path);
    }
    this.changed();
  }

  private rediscover(): void {
    this.tables = new WeakMap();
    this.names = new NameIndex(this.files);
    this.analyses.clear();
    this.edits.clear();
    this.inputs.restart();
    this.changed();
  }

  private changed(): void {
    this.revision++;
    for (const listener of this.listeners) listener();
  }
}

const ANALYSIS_WAIT_MS = 40;
const SMALL_BUILD = 100;

function isModuleFile(path: string): boolean {
  return isDSource(path) || isArchivePath(path) || isCSource(path);
}
