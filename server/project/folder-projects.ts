import type { FileStore } from '../files/file-store';
import { baseName, isDSource, isWithin, joinPath, parentOf } from '../files/paths';
import type { Work } from '../files/work';
import type { Project } from './build';
import { compileCommandsProject, findCompileCommands, hasGenerator } from './compile-commands';
import { Discovery, type DiscoveryOptions, type ProjectParts } from './context';
import { dubProject, type DubProject } from './dub/dub-project';
import { Packages, RECIPE_FILES } from './dub/packages';
import { isSingleFilePackage } from './dub/recipe';
import { enclosingProjectFolder, isHomeOrAbove, settingsFileFor } from './enclosing';
import type { PathTest } from './globs';
import { withOtherFiles, type Home } from './other-files';
import { ancestorsOf, fileIn } from './places';
import { firstSightings } from './problems';
import { withRootsSetting } from './roots-setting';
import { settingOf, SETTINGS_FILE } from './settings';
import { forEachYielding } from './slices';
import { readSourceTree } from './source-tree';
import { TestFixtures } from './test-fixtures';

/**
 * The projects in a folder: one for each recipe, settings file or set of compile commands, and one for what is left.
 * `extraFiles` count as sources even if they are ignored.
 */
export function* folderProjects(
  files: FileStore,
  folder: string,
  options: DiscoveryOptions,
  extraFiles: readonly string[] = [],
): Work<Project[]> {
  const isArchive = files.kindOf(folder) === 'file';
  const top = (isArchive ? undefined : enclosingProjectFolder(files, folder)) ?? folder;
  const contexts = new Map<string | undefined, Discovery>();
  const contextAt = (place: string): Discovery => {
    const file = settingsFileFor(files, place);
    const context = contexts.get(file) ?? new Discovery(files, options, isArchive ? parentOf(folder) : folder, file);
    contexts.set(file, context);
    return context;
  };
  const { configuredLibrary, excludes: isExcluded } = contextAt(top);
  const excludes = (path: string): boolean => isExcluded(path) || configuredLibrary.some((each) => each.path === path);
  const tree = yield* readSourceTree(files, folder, excludes);
  // Import paths are inferred from a whole project, wherever in it the folder lies.
  const around =
    top === folder || isHomeOrAbove(options.env, top) ? undefined : yield* readSourceTree(files, top, excludes);
  const sources = new Set(extraFiles);
  for (const each of [around?.sources ?? [], tree.sources]) yield* forEachYielding(each, (path) => sources.add(path));
  const projectFiles = [...(around?.projectFiles ?? []), ...tree.projectFiles];
  const homes = yield* homesOf(files, top, sources, projectFiles);

  const packages = new Packages(files);
  const described = new Map<Home, ProjectParts & Partial<DubProject>>();
  for (const home of homes) described.set(home, yield* describedBuilds(contextAt(home.folder), packages, home.folder));
  const compiled = new Set<string>();
  const used = new Set<string>();
  for (const { builds, otherBuilds, dependencies } of described.values()) {
    for (const build of [...builds, ...otherBuilds]) {
      for (const paths of [build.roots, build.looseFiles]) yield* forEachYielding(paths, (path) => compiled.add(path));
      yield;
    }
    for (const dependency of dependencies ?? []) used.add(dependency);
  }

  const foldersWith = (isWanted: (name: string) => boolean): Set<string> =>
    new Set(projectFiles.filter((file) => isWanted(baseName(file))).map(parentOf));
  const fixtures = new TestFixtures(files, {
    top,
    opened: folder,
    packages: foldersWith((name) => RECIPE_FILES.includes(name)),
    scripted: foldersWith((name) => name !== SETTINGS_FILE),
  });
  const needed = new Set<string>();
  for (const [home, { dependencies = [] }] of described) {
    if (fixtures.isSample(home.folder)) continue;
    const recipe = packages.inFolder(home.folder);
    const subpackages = recipe ? packages.subpackagesOf(recipe).map((each) => each.folder) : [];
    for (const each of [...dependencies, ...subpackages]) needed.add(each);
  }

  const projects: Project[] = [];
  const samples = new Set<string>();
  const vendored = [...used].filter((each) => isVendored(files, folder, each));
  for (const [home, known] of described) {
    const context = contextAt(home.folder);
    const all = yield* withOtherFiles(context, packages, home, known, compiled);
    const parts = yield* withRootsSetting(context, home, all);
    const project = context.project(
      home.folder,
      vendored.some((each) => isWithin(each, home.folder))
        ? { builds: [], otherBuilds: [...parts.builds, ...parts.otherBuilds], problems: [] }
        : { ...parts, problems: [...parts.problems, ...tree.problems] },
    );
    const isSample =
      fixtures.isSample(home.folder) && !needed.has(home.folder) && !fileIn(files, home.folder, [SETTINGS_FILE]);
    if (isSample) samples.add(home.folder);
    const isHidden = isSample ? () => !fixtures.isInView(home.folder) : fixtureTest(files, fixtures, known, parts);
    projects.push(settingOf(context.settings, 'checkFixtures')?.value ? project : hiding(project, fixtures, isHidden));
    yield;
  }
  return withProblemsOnce(projects, samples);
}

function hiding(project: Project, fixtures: TestFixtures, isHidden: PathTest): Project {
  return {
    ...project,
    excludes: (path) => project.excludes(path) || isHidden(path),
    testFolderHiding: (path) =>
      isHidden(path) && !project.excludes(path) ? fixtures.testFolderAround(parentOf(path)) : undefined,
  };
}

/** Whether a file of the project is a test fixture that nobody has open. `described` has no inferred builds. */
function fixtureTest(
  files: FileStore,
  fixtures: TestFixtures,
  described: ProjectParts,
  { builds }: ProjectParts,
): PathTest {
  const importPaths = described.builds.flatMap((build) => build.importPaths.map(({ path }) => path));
  let roots: ReadonlySet<string> | undefined;
  const isRoot = (path: string): boolean => (roots ??= new Set(builds.flatMap((build) => build.roots))).has(path);
  const isSampleScript = (path: string): boolean => {
    const source = fixtures.isSample(parentOf(path)) ? files.source(path) : undefined;
    return source !== undefined && isSingleFilePackage(source);
  };
  return (path) =>
    fixtures.isFixture(path, importPaths) &&
    !files.hasBuffer(path) &&
    (isRoot(path) ? isSampleScript(path) : isDSource(path));
}

/** A problem that several projects share goes to one that can show it: one that has a file, and is no test sample. */
function withProblemsOnce(projects: readonly Project[], samples: ReadonlySet<string>): Project[] {
  const rankOf = ({ builds, folder }: Project): number =>
    samples.has(folder) ? 2 : Number(builds.every((each) => each.roots.length + each.looseFiles.length === 0));
  const isNew = firstSightings();
  const kept = new Map(
    projects.toSorted((a, b) => rankOf(a) - rankOf(b)).map((each) => [each, each.problems.filter(isNew)]),
  );
  return projects.map((project) => ({ ...project, problems: kept.get(project) ?? [] }));
}

/** Outermost first. */
function* homesOf(
  files: FileStore,
  top: string,
  sources: Iterable<string>,
  projectFiles: readonly string[],
): Work<Home[]> {
  const folders = new Set([top]);
  for (const file of projectFiles) {
    const [folder, name] = [parentOf(file), baseName(file)];
    const isGenerated = (): boolean =>
      hasGenerator(files, folder) &&
      !hasGenerator(files, parentOf(folder)) &&
      findCompileCommands(files, folder) !== undefined;
    if (name === SETTINGS_FILE || RECIPE_FILES.includes(name) || isGenerated()) folders.add(folder);
  }
  const homes = new Map(
    [...folders]
      .sort()
      .map((folder) => [folder, { folder, sources: [] as string[], nested: [] as string[], projectFiles }]),
  );
  const around = new Map<string, { sources: string[]; nested: string[] }[]>();
  yield* forEachYielding(sources, (path) => {
    const folder = parentOf(path);
    let found = around.get(folder);
    if (!found) {
      // A file behind a link may lie outside every home.
      const outwards = new Set([...ancestorsOf(folder), top]);
      around.set(folder, (found = [...outwards].flatMap((each) => homes.get(each) ?? [])));
    }
    for (const [depth, home] of found.entries()) (depth === 0 ? home.sources : home.nested).push(path);
  });
  return [...homes.values()];
}

/** A recipe is the source of truth unless it leaves dependencies open that a configured build folder has found. */
function* describedBuilds(context: Discovery, packages: Packages, folder: string): Work<ProjectParts | DubProject> {
  const recipe = packages.inFolder(folder);
  const dub = recipe && (yield* dubProject(context, packages, recipe));
  if (dub && !dub.problems.some(({ code }) => code === 'project-dependency-missing')) return dub;
  const file = findCompileCommands(context.files, folder);
  const commands = file === undefined ? undefined : yield* compileCommandsProject(context, folder, file);
  if (!dub) return commands ?? { builds: [], otherBuilds: [], problems: [] };
  if (!commands?.builds.length) return dub;
  const problems = dub.problems.filter(({ code }) => code !== 'project-dependency-missing');
  return { ...dub, builds: commands.builds, otherBuilds: [...dub.builds, ...dub.otherBuilds], problems };
}

/** A dependency that was copied or checked out into the tree is someone else's code. */
function isVendored(files: FileStore, workspace: string, folder: string): boolean {
  if (folder === workspace || !isWithin(workspace, folder)) return false;
  const below = folder.slice(workspace.length);
  const isSubmodule = files.kindOf(joinPath(folder, '.git')) === 'file';
  return isSubmodule || /\/(?:vendor(?:ed)?|third[-_]?party|3rd[-_]?party|externals?|deps|subprojects)\//i.test(below);
}
