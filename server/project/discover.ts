// The ways from files and folders to projects. Nothing here runs a project's code or uses the network.
import type { FileStore } from '../files/file-store';
import { baseName, isArchivePath, isDSource, isWithin, joinPath, parentOf, SCRATCH_FOLDER } from '../files/paths';
import { finish, type Work } from '../files/work';
import { declarationOf } from '../syntax/scan/scan';
import { holdsFile, type Build, type ImportPath, type Project } from './build';
import { COMPILE_COMMANDS_FILE } from './compile-commands';
import { Discovery, type DiscoveryOptions } from './context';
import { dubProject, quickDubBuild } from './dub/dub-project';
import { Packages } from './dub/packages';
import { isSingleFilePackage } from './dub/recipe';
import { SELECTIONS_FILE } from './dub/selections';
import { buildScriptAbove, enclosingProjectFolder, isHomeOrAbove, settingsFileFor } from './enclosing';
import { folderProjects } from './folder-projects';
import { isForeign } from './inference/foreign-files';
import { inferBuilds } from './inference/infer-builds';
import { fileIn } from './places';
import { SETTINGS_FILE } from './settings';
import { isProjectFile } from './source-tree';

export type { DiscoveryOptions };
export { archiveUrisOf } from './settings';

/** Source files named on the command line: the compiler's view, with the installed library and the folder's settings. */
export function commandLineProject(files: FileStore, roots: readonly string[], options: DiscoveryOptions): Project {
  const folder = options.workingFolder;
  const context = new Discovery(files, options, folder, fileIn(files, folder, [SETTINGS_FILE]), roots);
  const build = { ...context.base, label: 'command line', roots };
  return context.project(folder, { builds: [build], otherBuilds: [], problems: [] });
}

/** Every project in a folder or a `.har` file, outermost first. A folder inside a project stands for that project. */
export function* discoverProjects(files: FileStore, folder: string, options: DiscoveryOptions): Work<Project[]> {
  return yield* folderProjects(files, files.realPath(folder), options);
}

/** The import paths and versions that a file will most likely get, found with no walk over the tree. It has no files. */
export function quickBuild(
  files: FileStore,
  file: string,
  workspaceFolder: string | undefined,
  options: DiscoveryOptions,
): Build {
  const context = contextOf(files, file, workspaceFolder, options);
  return context.complete({ ...likelyBuild(context, file), looseFiles: [] });
}

/** The same guess as a project of that one file, with the settings that hold for it. */
export function quickProject(
  files: FileStore,
  file: string,
  workspaceFolder: string | undefined,
  options: DiscoveryOptions,
): Project {
  const context = contextOf(files, file, workspaceFolder, options);
  const builds = isForeign(files, file) ? [] : [{ ...likelyBuild(context, file), roots: [], looseFiles: [file] }];
  return context.project(parentOf(file), { builds, otherBuilds: [], problems: [] });
}

/** The project of an open file that lies outside every workspace folder. */
export function* loneProject(files: FileStore, file: string, options: DiscoveryOptions): Work<Project> {
  const folder = parentOf(file);
  const context = new Discovery(files, options, folder, settingsFileFor(files, folder));
  const packages = new Packages(files);
  if (hasRecipeComment(files, file))
    return context.project(folder, yield* dubProject(context, packages, packages.inFile(file)));
  if (isForeign(files, file)) return context.project(folder, { builds: [], otherBuilds: [], problems: [] });

  const top = enclosingProjectFolder(files, folder);
  if (top !== undefined && !isHomeOrAbove(options.env, top)) {
    const isHome = (build: Build): boolean => holdsFile(build, file);
    const projects = yield* folderProjects(files, top, options, [file]);
    return projects.findLast(({ builds, otherBuilds }) => [...builds, ...otherBuilds].some(isHome)) ?? projects[0];
  }
  const script = buildScriptAbove(files, folder);
  const base = baseAround(context, file);
  const gaps = script ? [...base.gaps, { kind: 'unread-build', file: script } as const] : base.gaps;
  const build = yield* buildAmongNeighbours(files, { ...base, gaps }, file);
  return context.project(folder, { builds: [build], otherBuilds: [], problems: [] });
}

/** By name: whether such a file can change what discovery finds by appearing or vanishing. */
export function affectsDiscovery(path: string): boolean {
  const name = baseName(path);
  return (
    isDSource(name) ||
    isArchivePath(name) ||
    isProjectFile(name) ||
    OTHER_INPUTS.test(name) ||
    name === SELECTIONS_FILE ||
    name === COMPILE_COMMANDS_FILE
  );
}

const OTHER_INPUTS =
  /^(?:\.git(?:ignore|modules)?|local-(?:packages|overrides)\.json|(?:dub\.)?settings\.json|sc\.ini|.+\.(?:conf|rsp|rf)|(?:dmd|ldc2|gdc)(?:\.exe)?)$/;
const MAX_NEIGHBOURS = 8;

function hasRecipeComment(files: FileStore, file: string): boolean {
  const source = files.source(file);
  return source !== undefined && isSingleFilePackage(source);
}

function contextOf(
  files: FileStore,
  file: string,
  workspaceFolder: string | undefined,
  options: DiscoveryOptions,
): Discovery {
  const folder = parentOf(file);
  return new Discovery(files, options, workspaceFolder ?? folder, settingsFileFor(files, folder));
}

function likelyBuild(context: Discovery, file: string): Build {
  const { files } = context;
  const base = baseAround(context, file);
  const usual = ['source', 'src']
    .map((name): ImportPath => ({ path: joinPath(base.workingFolder, name), owner: 'project', origin: 'usual place' }))
    .filter(({ path }) => files.kindOf(path) === 'folder');
  const build = finish(buildAmongNeighbours(files, base, file));
  return { ...build, importPaths: [...build.importPaths, ...usual] };
}

/** What the settings and the nearest recipe say. */
function baseAround(context: Discovery, file: string): Build {
  const { files, folder, base } = context;
  const packages = new Packages(files);
  const top = enclosingProjectFolder(files, parentOf(file)) ?? folder;
  const root = hasRecipeComment(files, file) ? packages.inFile(file) : packages.inFolder(top);
  return root ? quickDubBuild(context, packages, root) : { ...base, workingFolder: top };
}

/** Only neighbours in a package have a say: the other files of a download folder tell nothing about this one. */
function* buildAmongNeighbours(files: FileStore, base: Build, file: string): Work<Build> {
  const folder = parentOf(file);
  const names = isWithin(SCRATCH_FOLDER, file) ? [] : [...(files.list(folder)?.keys() ?? [])].filter(isDSource);
  const neighbours = names
    .slice(0, MAX_NEIGHBOURS)
    .map((name) => joinPath(folder, name))
    .filter((path) => {
      const source = files.source(path);
      return source && declarationOf(source)?.name.includes('.');
    });
  const [build] = yield* inferBuilds(files, base, {
    judged: new Set([file]),
    neighbours,
    quorum: 1,
    installed: () => [],
  });
  return build;
}
