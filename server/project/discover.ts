import type { FileStore } from '../files/file-store';
import { parentOf } from '../files/paths';
import { finish, type Work } from '../files/work';
import type { Build, Project } from './build';
import { Context, type DiscoveryOptions } from './context';
import { inferBuilds } from './inference/infer-builds';
import { fileIn } from './places';
import { SETTINGS_FILE } from './settings';
import { isProjectFile, readSourceTree } from './source-tree';

export type { DiscoveryOptions };
export { archiveUrisOf } from './settings';

/** Source files named on the command line: the compiler's view, with the installed library and the folder's settings. */
export function commandLineProject(files: FileStore, roots: readonly string[], options: DiscoveryOptions): Project {
  const folder = options.workingFolder;
  const context = new Context(files, options, folder, fileIn(files, folder, [SETTINGS_FILE]), roots);
  const build = { ...context.base, label: 'command line', roots };
  return context.project(folder, { builds: [build], otherBuilds: [], problems: [] });
}

export function* discoverProjects(files: FileStore, folder: string, options: DiscoveryOptions): Work<Project[]> {
  const context = new Context(files, options, folder, fileIn(files, folder, [SETTINGS_FILE]));
  const { sources, problems } = yield* readSourceTree(files, folder, context.excludes);
  const builds = yield* inferBuilds(files, context.base, sources);
  return [context.project(folder, { builds, otherBuilds: [], problems })];
}

export function quickBuild(
  files: FileStore,
  file: string,
  workspaceFolder: string | undefined,
  options: DiscoveryOptions,
): Build {
  const folder = workspaceFolder ?? parentOf(file);
  const context = new Context(files, options, folder, fileIn(files, folder, [SETTINGS_FILE]));
  return { ...context.complete(finish(inferBuilds(files, context.base, [file]))[0]), looseFiles: [] };
}

export function* loneProject(files: FileStore, file: string, options: DiscoveryOptions): Work<Project> {
  const context = new Context(files, options, parentOf(file), undefined);
  const builds = yield* inferBuilds(files, context.base, [file], 1);
  return context.project(parentOf(file), { builds, otherBuilds: [], problems: [] });
}

export function affectsDiscovery(path: string): boolean {
  return /\.(?:di?|sar)$/.test(path) || isProjectFile(path.slice(path.lastIndexOf('/') + 1));
}
