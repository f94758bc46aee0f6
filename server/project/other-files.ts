import { baseName, isWithin, parentOf } from '../files/paths';
import type { Work } from '../files/work';
import type { Build, Gap, ImportPath, ProjectProblem } from './build';
import type { Discovery, ProjectParts } from './context';
import { dubProject, type DubProject } from './dub/dub-project';
import { recipeIn, type Packages } from './dub/packages';
import { isSingleFilePackage } from './dub/recipe';
import { buildScriptAbove } from './enclosing';
import { isForeign } from './inference/foreign-files';
import { inferBuilds } from './inference/infer-builds';
import { ancestorsOf } from './places';
import { SETTINGS_FILE } from './settings';
import { FILES_PER_SLICE } from './slices';

/** A project's folder and the files found in it. */
export interface Home {
  readonly folder: string;
  /** The D files that lie in no project further in. */
  readonly sources: readonly string[];
  /** Those that do. */
  readonly nested: readonly string[];
  /** The recipes and build scripts of the whole tree. */
  readonly projectFiles: readonly string[];
}

/** Adds builds for the files of a project that no recipe or command compiles. */
export function* withOtherFiles(
  context: Discovery,
  packages: Packages,
  home: Home,
  known: ProjectParts & Partial<DubProject>,
  compiled: ReadonlySet<string>,
): Work<ProjectParts> {
  const { files } = context;
  const scripts: ProjectParts[] = [];
  const imported = new Map<Build, string[]>(known.builds.map((build) => [build, []]));
  const setAside = new Set<string>();
  const judged = new Set<string>();
  for (const [index, path] of home.sources.entries()) {
    if (index % FILES_PER_SLICE === 0) yield;
    if (compiled.has(path) || isForeign(files, path)) continue;
    const source = files.source(path);
    if (source && isSingleFilePackage(source)) {
      scripts.push(yield* dubProject(context, packages, packages.inFile(path)));
    } else if (known.setsAside?.(path)) {
      setAside.add(path);
    } else {
      const user = known.setsAside && known.builds.find((build) => offers(build, path));
      if (user) imported.get(user)?.push(path);
      else judged.add(path);
    }
  }
  const base = sharedBase(context, home, known);
  const neighbours = [...home.sources, ...home.nested];
  const installed = (): ImportPath[] => installedLibrary(context);
  const inferred = yield* inferBuilds(files, base, { judged, neighbours, quorum: 2, installed });
  const aside = yield* inferBuilds(files, base, { judged: setAside, neighbours, quorum: 2, installed });
  const scriptGaps = inferred.length > 0 ? scriptGapFinder(context, home) : () => [];
  const builds = [
    ...[...imported].map(([build, paths]) => ({ ...build, looseFiles: [...build.looseFiles, ...paths] })),
    ...scripts.flatMap((script) => script.builds),
    ...inferred.map((build) => ({ ...build, gaps: [...scriptGaps(build), ...build.gaps] })),
  ];
  return {
    // An empty project still has a build, for the files that are yet to be written.
    builds: builds.length > 0 ? builds : [base],
    otherBuilds: [...known.otherBuilds, ...scripts.flatMap((script) => script.otherBuilds), ...aside],
    problems: [known, ...scripts].flatMap(({ problems }): readonly ProjectProblem[] => problems),
  };
}

function installedLibrary(context: Discovery): ImportPath[] {
  return context.complete({ ...context.base, importPaths: [] }).importPaths.filter(({ owner }) => owner === 'stdlib');
}

/** The package's own folder as an import path also holds its examples and tools, which are not meant by it. */
function offers({ importPaths, workingFolder }: Build, file: string): boolean {
  return importPaths.some(
    ({ path, owner }) => owner === 'project' && !isWithin(path, workingFolder) && isWithin(path, file),
  );
}

/** Tests, examples and tools beside a described build may use whatever any part of it uses. */
function sharedBase(
  { base, files }: Discovery,
  { folder }: Home,
  { builds, otherBuilds, problems }: ProjectParts,
): Build {
  const all = [...builds, ...otherBuilds];
  const recipe = recipeIn(files, folder);
  const importPaths = new Map([base, ...all].flatMap((build) => build.importPaths.map((entry) => [entry.path, entry])));
  const aliases = new Map([base, ...all].flatMap((build) => build.aliases.map((alias) => [alias.name, alias])));
  const gaps: Gap[] = [...(builds[0] ?? base).gaps];
  if (problems.length > 0) gaps.push({ kind: 'reported' });
  if (recipe) gaps.push({ kind: 'unread-build', file: recipe });
  return {
    ...(builds[0] ?? base),
    label: 'inferred',
    workingFolder: folder,
    roots: [],
    looseFiles: [],
    dependencyFolders: [],
    importPaths: all.length > 0 ? [...importPaths.values()] : base.importPaths,
    aliases: [...aliases.values()],
    gaps,
  };
}

/** For a build, the nearest script that may be the one that compiles its files. */
function scriptGapFinder({ files }: Discovery, { folder, projectFiles }: Home): (build: Build) => Gap[] {
  const scripts = new Map<string, string>();
  for (const file of projectFiles.toReversed()) {
    if (baseName(file) === SETTINGS_FILE) continue;
    const place = parentOf(file);
    scripts.set(place, file);
    if (/\/(?:build|make?|scripts?|ci)$/.test(place) && !scripts.has(parentOf(place)))
      scripts.set(parentOf(place), file);
  }
  const above = buildScriptAbove(files, folder);
  return ({ looseFiles }) => {
    const folders = [...new Set(scripts.size > 0 ? looseFiles.map(parentOf) : [])].flatMap(ancestorsOf);
    const file = scripts.get(folders.find((each) => scripts.has(each)) ?? '') ?? above;
    return file === undefined ? [] : [{ kind: 'unread-build', file }];
  };
}
