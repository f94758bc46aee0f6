import type { FileChange, FileStore } from '../files/file-store';
import { extensionOf, isArchivePath, isDSource, isWithin, joinPath, parentOf } from '../files/paths';
import { SharedWork, type Work } from '../files/work';
import { impactOfEdit } from '../modules/graph/scan-changes';
import { BuildAnalysis, type Analysis } from '../modules/loader/analysis';
import { ModuleTable } from '../modules/lookup/module-table';
import { NameIndex } from '../modules/lookup/name-index';
import type { Build, Project } from '../project/build';
import { affectsDiscovery, commandLineProject, discoverProjects, loneProject, quickBuild } from '../project/discover';
import type { DiscoveryOptions } from '../project/discover';
import { isSingleFilePackage } from '../project/dub/recipe';
import { FileIndex } from './file-index';

/**
 * The projects of the open folders and files, with a module table and an analysis for each build. All of it is made
 * on demand, and dropped as far as a change in the file store reaches.
 */
export class Workspace {
  /** Grows with every change that could alter an answer. */
  revision = 0;
  readonly index: FileIndex = new FileIndex(this);
  private readonly listeners: (() => void)[] = [];
  private folders: readonly string[] = [];
  private roots: readonly string[] = [];
  private readonly inputs = new Map<string, Input>();
  private tables = new WeakMap<Build, ModuleTable>();
  private names: NameIndex;
  private readonly analyses = new Map<ModuleTable, BuildAnalysis>();
  /** The revision before each file's last edit, for the edits that the present tables have outlived. */
  private readonly edits = new Map<string, number>();
  private readonly quickBuilds = new Map<string, Build>();

  constructor(
    readonly files: FileStore,
    private options: DiscoveryOptions,
  ) {
    this.names = new NameIndex(files);
    files.onChange = (change) => this.absorb(change);
  }

  /** The listener is called in the middle of each change, so it should only schedule work. */
  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** A `.har` file may stand for a folder. `roots` are source files and archives as on a compiler's command line. */
  setInputs(folders: readonly string[], roots: readonly string[] = []): void {
    this.folders = folders;
    this.roots = roots;
    this.inputs.clear();
    this.rediscover();
  }

  setClientSettings(clientSettings: unknown): void {
    this.options = { ...this.options, clientSettings };
    this.rediscover();
  }

  /** The projects of the inputs, then those of open files that belong to none of them. */
  *projects(): Work<Project[]> {
    const keys = this.inputKeys();
    const found: Discovered[] = [];
    for (const key of keys) found.push(yield* this.input(key).work.wait());
    for (const path of this.files.openBuffers()) {
      const isKnown = this.folderOf(path) !== undefined || found.some((each) => buildAround(each, path));
      if (path.endsWith('.har') ? keys.includes(path) : isKnown || !this.isProgramText(path)) continue;
      keys.push(path);
      found.push(yield* this.input(path).work.wait());
    }
    for (const key of this.inputs.keys()) if (!keys.includes(key)) this.dropInput(key);
    return found.flatMap((each) => each.projects);
  }

  /** The archives that are inputs or open, as opposed to found on an import path. */
  namedArchives(): string[] {
    const named = new Set([...this.folders, ...this.roots, ...this.files.openBuffers()]);
    return [...named].filter((path) => isArchivePath(path) && this.files.kindOf(path) === 'file');
  }

  /** The build that a file of the project belongs to, once `projects` has found it. */
  homeOf(path: string): Build | undefined {
    const own = this.inputs.get(this.folderOf(path) ?? path);
    return [own, ...this.inputs.values()].map((input) => input?.work.result?.homes.get(path)).find(Boolean);
  }

  tableOf(build: Build): ModuleTable {
    let table = this.tables.get(build);
    if (!table)
      this.tables.set(build, (table = new ModuleTable(this.files, build, () => this.fallbacksOf(build), this.names)));
    return table;
  }

  /** The table that a file sees. It answers at once: while a large folder is still being read, from a first guess. */
  tableFor(path: string): ModuleTable {
    const har = this.files.memberAt(path)?.archive;
    const isInOwnHar = har?.endsWith('.har') && (this.files.hasBuffer(har) || this.folders.includes(har));
    const home = isInOwnHar ? har : this.folderOf(path);
    const keys = home ? [home, ...this.inputKeys()] : this.inputKeys();
    for (const key of keys) {
      const discovered = this.discoveredSoFar(key);
      const build = discovered ? buildAround(discovered, path) : this.guessAround(key, path);
      if (build) return this.tableOf(build);
    }
    const lone = this.discoveredSoFar(path);
    return this.tableOf((lone && buildAround(lone, path)) ?? this.guess(path, undefined));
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

  /** The tables of the other configurations of the build's package, those for tests first. */
  private fallbacksOf(build: Build): ModuleTable[] {
    const found = [...this.inputs.values()].flatMap(({ work, previous }) => [work.result, previous]);
    const others = found.map((each) => each?.otherConfigurations.get(build)).find(Boolean) ?? [];
    return others.map((other) => this.tableOf(other));
  }

  /** A D file, or a dub script whose name has no ending. */
  private isProgramText(path: string): boolean {
    const script = extensionOf(path) === '' && this.files.kindOf(path) === 'file' ? this.files.source(path) : undefined;
    return isDSource(path) || (script !== undefined && isSingleFilePackage(script));
  }

  private inputKeys(): string[] {
    return [...(this.roots.length > 0 ? [COMMAND_LINE] : []), ...this.folders];
  }

  private folderOf(path: string): string | undefined {
    return this.folders.filter((folder) => isWithin(folder, path)).sort((a, b) => b.length - a.length)[0];
  }

  private input(key: string): Input {
    let input = this.inputs.get(key);
    if (!input)
      this.inputs.set(key, (input = { work: new SharedWork(this.discover(key)), previous: undefined, isSlow: false }));
    return input;
  }

  private discoveredSoFar(key: string): Discovered | undefined {
    const input = this.input(key);
    const discovered = input.work.advance(input.isSlow ? 0 : DISCOVERY_WAIT_MS);
    input.isSlow = !discovered;
    return discovered ?? input.previous;
  }

  private *discover(key: string): Work<Discovered> {
    const { files, options } = this;
    const projects =
      key === COMMAND_LINE
        ? [
            commandLineProject(
              files,
              this.roots.flatMap((root) => rootsIn(files, root)),
              options,
            ),
          ]
        : !this.folders.includes(key) && this.isProgramText(key)
          ? [yield* loneProject(files, key, options)]
          : yield* discoverProjects(files, key, options);
    const builds = [...projects.flatMap((each) => each.builds), ...projects.flatMap((each) => each.otherBuilds)];
    const homes = new Map<string, Build>();
    const assign = (path: string, build: Build): unknown => homes.has(path) || homes.set(path, build);
    for (const build of builds) {
      const table = build.dependencyFolders.length > 0 ? this.tableOf(build) : undefined;
      for (const path of build.roots) if (table?.ownerOf(path) !== 'dependency') assign(path, build);
      for (const path of build.looseFiles) assign(path, build);
      yield;
    }
    const otherConfigurations = new Map<Build, Build[]>();
    for (const project of projects.filter((each) => each.otherBuilds.length > 0)) {
      const others = project.otherBuilds.toSorted((a, b) => Number(b.unittest) - Number(a.unittest));
      for (const build of project.builds) {
        otherConfigurations.set(
          build,
          others.filter((other) => other.workingFolder === build.workingFolder),
        );
      }
    }
    return { projects, builds, homes, otherConfigurations };
  }

  /** While `folder` is being read: a guess for its own files, and for the libraries that earlier guesses led to. */
  private guessAround(folder: string, path: string): Build | undefined {
    if (isWithin(folder, path)) return this.guess(path, folder);
    return [...this.quickBuilds.values()].find((build) => reaches(build, path));
  }

  private guess(path: string, folder: string | undefined): Build {
    const key = parentOf(path);
    let build = this.quickBuilds.get(key);
    if (!build) this.quickBuilds.set(key, (build = quickBuild(this.files, path, folder, this.options)));
    return build;
  }

  private absorb(change: FileChange): void {
    const { path } = change;
    if (change.kind === 'entry' && this.isStandaloneHar(path)) {
      this.dropInput(path);
      return this.changed();
    }
    if (change.kind === 'entry') {
      if (change.entry === 'folder' || isModuleFile(path) || affectsDiscovery(path)) this.rediscover();
      return;
    }
    const isSource = this.isProgramText(path) || /\.[cih]$/.test(path);
    const reach = isSource ? impactOfEdit(change.before, this.files.read(path)) : 'project';
    if (reach === 'project') return this.rediscover();
    this.edits.set(path, this.revision);
    if (reach === 'graph') {
      for (const analysis of this.analyses.values()) analysis.noteEdit(path);
    }
    this.changed();
  }

  /** Whether it is an open `.har` that is a project of its own and no part of another. */
  private isStandaloneHar(path: string): boolean {
    const uses = (build: Build): boolean =>
      [...build.importPaths.map((each) => each.path), ...build.roots].some((each) => isWithin(path, each));
    const isFree = ([key, { work }]: [string, Input]): boolean =>
      key === path || work.result?.builds.some(uses) === false;
    return path.endsWith('.har') && this.inputs.has(path) && [...this.inputs].every(isFree);
  }

  private dropInput(key: string): void {
    for (const build of this.inputs.get(key)?.work.result?.builds ?? []) this.analyses.delete(this.tableOf(build));
    this.inputs.delete(key);
  }

  private rediscover(): void {
    for (const [key, { work, previous }] of this.inputs) {
      this.inputs.set(key, {
        work: new SharedWork(this.discover(key)),
        previous: work.result ?? previous,
        isSlow: false,
      });
    }
    this.tables = new WeakMap();
    this.names = new NameIndex(this.files);
    this.analyses.clear();
    this.edits.clear();
    this.quickBuilds.clear();
    this.changed();
  }

  private changed(): void {
    this.revision++;
    for (const listener of this.listeners) listener();
  }
}

/** The projects found from one folder, archive or lone file. */
interface Input {
  readonly work: SharedWork<Discovered>;
  /** Serves navigation until `work` is done. */
  readonly previous: Discovered | undefined;
  isSlow: boolean;
}

interface Discovered {
  readonly projects: readonly Project[];
  readonly builds: readonly Build[];
  readonly homes: ReadonlyMap<string, Build>;
  readonly otherConfigurations: ReadonlyMap<Build, readonly Build[]>;
}

const COMMAND_LINE = '';
const DISCOVERY_WAIT_MS = 40;
const ANALYSIS_WAIT_MS = 40;
const SMALL_BUILD = 100;

/** On the command line, an archive stands for its members. */
function rootsIn(files: FileStore, path: string): string[] {
  if (!isArchivePath(path)) return [path];
  const archive = files.archive(path);
  const members = archive.kind === 'archive' ? [...archive.members.keys()] : [];
  return members.map((name) => joinPath(path, name)).filter((member) => isDSource(member) || /\.[ci]$/.test(member));
}

function buildAround({ homes, builds }: Discovered, path: string): Build | undefined {
  return homes.get(path) ?? builds.find((build) => reaches(build, path));
}

function reaches(build: Build, path: string): boolean {
  const folders = [...build.importPaths.map((importPath) => importPath.path), ...build.dependencyFolders];
  return folders.some((folder) => isWithin(folder, path));
}

function isModuleFile(path: string): boolean {
  return isDSource(path) || isArchivePath(path) || /\.[cih]$/.test(path);
}
