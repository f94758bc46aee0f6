import type { FileStore } from '../files/file-store';
import { extensionOf, isArchivePath, isCompilable, isDSource, isWithin, joinPath, parentOf } from '../files/paths';
import { SharedWork, type Work } from '../files/work';
import { ModuleTable } from '../modules/lookup/module-table';
import type { Build, Project } from '../project/build';
import { commandLineProject, discoverProjects, loneProject, quickBuild, quickProject } from '../project/discover';
import type { DiscoveryOptions } from '../project/discover';
import { isSingleFilePackage } from '../project/dub/recipe';

/** Finds the projects of the folders, command-line files and open files that a workspace is given. */
export class Inputs {
  private folders: readonly string[] = [];
  private roots: readonly string[] = [];
  /** By folder, archive or lone file. */
  private readonly inputs = new Map<string, Input>();
  /** By folder: the builds that stand in while discovery runs. */
  private readonly quickBuilds = new Map<string, Build>();
  /** The same by file, for diagnostics. */
  private readonly quickProjects = new Map<string, Project>();
  private hasGivenProjects = false;

  constructor(
    private readonly files: FileStore,
    public options: DiscoveryOptions,
    private readonly tables: { tableOf(build: Build): ModuleTable; forget(build: Build): void },
  ) {}

  set(folders: readonly string[], roots: readonly string[]): void {
    this.folders = folders;
    this.roots = roots;
    this.options = { ...this.options, openFolders: [...new Set([...folders, ...roots.map(parentOf)])] };
    this.inputs.clear();
  }

  setClientSettings(clientSettings: unknown): void {
    this.options = { ...this.options, clientSettings };
  }

  /** Discovers everything anew. */
  restart(): void {
    for (const [key, { work, previous }] of this.inputs) {
      this.inputs.set(key, {
        work: new SharedWork(this.discover(key)),
        previous: work.result ?? previous,
        isSlow: false,
      });
    }
    this.quickBuilds.clear();
    this.quickProjects.clear();
  }

  *projects(): Work<Project[]> {
    const keys = this.inputKeys();
    const found: Discovered[] = [];
    for (const key of keys) found.push(yield* this.input(key).work.wait());
    for (const path of this.files.openBuffers()) {
      const isKnown = this.folderOf(path) !== undefined || found.some((each) => buildAround(each, path));
      // An open `.har` is a project of its own, even inside another.
      const needsInput = path.endsWith('.har') ? !keys.includes(path) : !isKnown && isDModule(this.files, path);
      if (!needsInput) continue;
      keys.push(path);
      found.push(yield* this.input(path).work.wait());
    }
    for (const key of this.inputs.keys()) if (!keys.includes(key)) this.drop(key);
    this.hasGivenProjects ||= found.length > 0;
    return found.flatMap((each) => each.projects);
  }

  /**
   * A stand-in for the file's project while its first discovery takes more than a short wait. There is none once
   * `projects` has given any, since the diagnostics of a guess would replace their true ones.
   */
  guessedProjectOf(path: string): Project | undefined {
    if (this.hasGivenProjects) return undefined;
    const folder = this.folderOf(path);
    const isOwn = isDSource(path) && !this.files.memberAt(path) && (folder || this.inputKeys().length === 0);
    if (!isOwn || this.discoveredSoFar(folder ?? path)) return undefined;
    let project = this.quickProjects.get(path);
    if (!project) this.quickProjects.set(path, (project = quickProject(this.files, path, folder, this.options)));
    return project;
  }

  namedArchives(): string[] {
    const named = new Set([...this.folders, ...this.roots, ...this.files.openBuffers()]);
    return [...named].filter((path) => isArchivePath(path) && this.files.kindOf(path) === 'file');
  }

  homeOf(path: string): Build | undefined {
    const own = this.inputs.get(this.folderOf(path) ?? path);
    return [own, ...this.inputs.values()].map((input) => input?.work.result?.homes.get(path)).find(Boolean);
  }

  buildFor(path: string): Build {
    const har = this.files.memberAt(path)?.archive;
    const isInOwnHar = har?.endsWith('.har') && (this.files.hasBuffer(har) || this.folders.includes(har));
    const home = isInOwnHar ? har : this.folderOf(path);
    const keys = home ? [home, ...this.inputKeys()] : this.inputKeys();
    for (const key of keys) {
      const discovered = this.discoveredSoFar(key);
      const build = discovered ? buildAround(discovered, path) : this.guessAround(key, path);
      if (build) return build;
    }
    const lone = this.discoveredSoFar(this.loneKeyOf(path));
    return (lone && buildAround(lone, path)) ?? this.guess(path, undefined);
  }

  /** The other configurations of the build's package, those for tests first. */
  otherConfigurationsOf(build: Build): readonly Build[] {
    const found = [...this.inputs.values()].flatMap(({ work, previous }) => [work.result, previous]);
    return found.map((each) => each?.otherConfigurations.get(build)).find(Boolean) ?? [];
  }

  /** Whether it is an open `.har` that is a project of its own and no part of another. */
  isStandaloneHar(path: string): boolean {
    const uses = (build: Build): boolean =>
      [...build.importPaths.map((each) => each.path), ...build.roots].some((each) => isWithin(path, each));
    const isFree = ([key, { work }]: [string, Input]): boolean =>
      key === path || work.result?.builds.some(uses) === false;
    return path.endsWith('.har') && this.inputs.has(path) && [...this.inputs].every(isFree);
  }

  drop(key: string): void {
    for (const build of this.inputs.get(key)?.work.result?.builds ?? []) this.tables.forget(build);
    this.inputs.delete(key);
  }

  private inputKeys(): string[] {
    return [...(this.roots.length > 0 ? [COMMAND_LINE] : []), ...this.folders];
  }

  private folderOf(path: string): string | undefined {
    return this.folders.filter((folder) => isWithin(folder, path)).sort((a, b) => b.length - a.length)[0];
  }

  /** The files of one package share the input of the first that was opened. */
  private loneKeyOf(path: string): string {
    if (this.inputs.has(path)) return path;
    for (const [key, { work, previous }] of this.inputs) if ((work.result ?? previous)?.homes.has(path)) return key;
    return path;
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
        : !this.folders.includes(key) && isDModule(this.files, key)
          ? [yield* loneProject(files, key, options)]
          : yield* discoverProjects(files, key, options);
    const builds = [...projects.flatMap((each) => each.builds), ...projects.flatMap((each) => each.otherBuilds)];
    const homes = new Map<string, Build>();
    const assign = (path: string, build: Build): unknown => homes.has(path) || homes.set(path, build);
    for (const build of builds) {
      const table = build.dependencyFolders.length > 0 ? this.tables.tableOf(build) : undefined;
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
}

/** A D file, or a dub script whose name has no ending. */
export function isDModule(files: FileStore, path: string): boolean {
  const script = extensionOf(path) === '' && files.kindOf(path) === 'file' ? files.source(path) : undefined;
  return isDSource(path) || (script !== undefined && isSingleFilePackage(script));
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

/** On the command line, an archive stands for its members. */
function rootsIn(files: FileStore, path: string): string[] {
  if (!isArchivePath(path)) return [path];
  const archive = files.archive(path);
  const members = archive.kind === 'archive' ? [...archive.members.keys()] : [];
  return members.map((name) => joinPath(path, name)).filter(isCompilable);
}

function buildAround({ homes, builds }: Discovered, path: string): Build | undefined {
  return homes.get(path) ?? builds.find((build) => reaches(build, path));
}

function reaches(build: Build, path: string): boolean {
  const folders = [...build.importPaths.map((importPath) => importPath.path), ...build.dependencyFolders];
  return folders.some((folder) => isWithin(folder, path));
}
