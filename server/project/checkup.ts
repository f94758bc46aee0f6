// What `dmodls doctor` reports. These shapes are its JSON output.
import type { CompilerKind } from '../conditions/predefined-versions';
import type { FileStore } from '../files/file-store';
import type { Work } from '../files/work';
import type { Build, ModuleAlias, Owner, Project, ProjectProblem } from './build';
import { Discovery, type DiscoveryOptions } from './context';
import { discoverProjects } from './discover';
import { dubSettings } from './dub/dub-settings';
import { recipeIn } from './dub/packages';
import { settingsFileFor } from './enclosing';

export interface Checkup {
  readonly compiler: CompilerReport | null;
  /** Where a compiler or its library was looked for in vain. */
  readonly tried: readonly string[];
  readonly projects: readonly ProjectReport[];
  readonly problems: readonly ProblemReport[];
}

export interface CompilerReport {
  readonly kind: CompilerKind;
  readonly program: string | null;
  readonly foundBy: string;
  readonly frontend: string;
  readonly library: readonly { readonly path: string; readonly origin: string }[];
}

export interface ProjectReport {
  readonly folder: string;
  readonly recipe: string | null;
  readonly settings: string | null;
  readonly packageCaches: readonly string[];
  readonly builds: readonly BuildReport[];
}

export interface BuildReport {
  readonly label: string;
  readonly diagnosed: boolean;
  readonly roots: number;
  readonly looseFiles: number;
  readonly compiler: CompilerKind;
  readonly frontend: string;
  readonly importPaths: readonly { path: string; owner: Owner; origin: string; exists: boolean }[];
  readonly aliases: readonly ModuleAlias[];
  readonly versions: readonly string[];
  readonly unreadBuilds: readonly string[];
}

export interface ProblemReport extends Pick<ProjectProblem, 'code' | 'severity' | 'message'> {
  readonly file: string | null;
  readonly line: number | null;
}

/** `show` spells each path for the reader. */
export function* examine(files: FileStore, folder: string, options: DiscoveryOptions, show: Show): Work<Checkup> {
  const projects = yield* discoverProjects(files, folder, options);
  const { found: usual, tried } = new Discovery(
    files,
    options,
    folder,
    settingsFileFor(files, folder),
  ).compilerSearch();
  // dub and compile commands may choose another compiler than the first on `PATH`.
  const found = projects.flatMap(({ builds }) => builds).at(0)?.installation ?? usual;
  const compiler = found && {
    kind: found.kind,
    program: found.program ?? null,
    foundBy: found.foundBy,
    frontend: frontendName(found.frontend),
    library: found.importPaths.filter(({ owner }) => owner === 'stdlib').map(({ path, origin }) => ({ path, origin })),
  };
  return {
    compiler: compiler ?? null,
    tried,
    projects: projects.map((project) => projectReport(files, project, options, show)),
    problems: projects.flatMap(({ problems }) => problems.map((problem) => problemReport(files, problem, show))),
  };
}

type Show = (path: string) => string;

function projectReport(files: FileStore, project: Project, options: DiscoveryOptions, show: Show): ProjectReport {
  const { folder, builds, otherBuilds } = project;
  const [recipe, settings] = [recipeIn(files, folder), settingsFileFor(files, folder)];
  return {
    folder: show(folder),
    recipe: recipe ? show(recipe) : null,
    settings: settings ? show(settings) : null,
    packageCaches: recipe ? dubSettings(files, options, folder).packageCaches.map(show) : [],
    builds: [...builds, ...otherBuilds].map((build, index) => buildReport(files, build, index < builds.length, show)),
  };
}

function buildReport(files: FileStore, build: Build, diagnosed: boolean, show: Show): BuildReport {
  return {
    label: build.label,
    diagnosed,
    roots: build.roots.length,
    looseFiles: build.looseFiles.length,
    compiler: build.compiler,
    frontend: frontendName(build.frontend),
    importPaths: build.importPaths.map(({ path, owner, origin }) => {
      return { path: show(path), owner, origin, exists: files.kindOf(path) !== undefined };
    }),
    aliases: build.aliases.map(({ name, path }) => ({ name, path: show(path) })),
    versions: build.versions,
    unreadBuilds: [...new Set(build.gaps.flatMap((gap) => (gap.kind === 'unread-build' ? show(gap.file) : [])))],
  };
}

function problemReport(
  files: FileStore,
  { file, span, code, severity, message }: ProjectProblem,
  show: Show,
): ProblemReport {
  if (file === undefined) return { file: null, line: null, code, severity, message };
  const line = (files.source(file)?.lines.positionAt(span.start).line ?? 0) + 1;
  return { file: show(file), line, code, severity, message };
}

export function frontendName(minor: number): string {
  return `2.${String(minor).padStart(3, '0')}`;
}
