import { isWithin } from '../../files/paths';
import type { Work } from '../../files/work';
import type { Build, ProjectProblem } from '../build';
import type { Discovery, ProjectParts } from '../context';
import { globTest, isGlob, type PathTest } from '../globs';
import { invalid } from '../problems';
import { settingOf } from '../settings';
import { buildOfGraph, withSources } from './package-build';
import type { Package, Packages } from './packages';
import { hostPlatform } from './platform';
import type { Block } from './recipe';
import { Resolver, type Graph } from './resolver';
import { TargetSettings } from './target-settings';

export interface DubProject extends ProjectParts {
  /** The folders of the packages that it uses. */
  readonly dependencies: ReadonlySet<string>;
  /** Whether the recipe speaks of a file that it does not compile here: an excluded one, or another platform's. */
  readonly setsAside: PathTest;
}

/** The builds of a package and of the subpackages written in its recipe: one for each configuration. */
export function* dubProject(context: Discovery, packages: Packages, top: Package): Work<DubProject> {
  const builds: Build[] = [];
  const otherBuilds: Build[] = [];
  const problems: ProjectProblem[] = [];
  const dependencies = new Set<string>();
  const tests: PathTest[] = [];
  const listings = new Map<string, string[]>();
  for (const root of [top, ...packages.subpackagesOf(top).filter(({ file }) => file === top.file)]) {
    const { resolver, chosen } = configure(context, packages, root);
    for (const configuration of root.recipe.configurations) {
      const graph = resolver.resolve(configuration);
      const settings = settingsOf(context, graph, listings);
      const made = yield* withSources(buildOfGraph(context, graph, settings), graph.targets, settings);
      for (const target of graph.targets.slice(1)) dependencies.add(target.package.folder);
      (configuration === chosen ? builds : otherBuilds).push(made.build);
      if (configuration === chosen) {
        for (const problem of [...graph.problems, ...made.problems]) problems.push(problem);
        tests.push(setAsideTest(graph, settings));
      }
      yield;
    }
  }
  problems.push(...unknownConfiguration(context, top));
  return { builds, otherBuilds, problems, dependencies, setsAside: (path) => tests.some((test) => test(path)) };
}

/** The build of the package's chosen configuration, with no look at its source folders. */
export function quickDubBuild(context: Discovery, packages: Packages, root: Package): Build {
  const { resolver, chosen } = configure(context, packages, root);
  const graph = resolver.resolve(chosen);
  return buildOfGraph(context, graph, settingsOf(context, graph, new Map()));
}

function configure(context: Discovery, packages: Packages, root: Package): { resolver: Resolver; chosen: Block } {
  const resolver = new Resolver(context, packages, root, hostPlatform(context.base.compiler));
  const wanted = settingOf(context.settings, 'dubConfiguration')?.value;
  const chosen = root.recipe.configurations.find(({ name }) => name === wanted) ?? resolver.defaultConfiguration(root);
  return { resolver, chosen };
}

function settingsOf(
  { files, options, base }: Discovery,
  graph: Graph,
  listings: Map<string, string[]>,
): TargetSettings {
  return new TargetSettings(files, options.env, graph.targets, hostPlatform(base.compiler), listings);
}

function setAsideTest({ targets: [root] }: Graph, settings: TargetSettings): PathTest {
  const active = settings.paths(root, 'importPaths');
  const idle = settings.pathsAnywhere(root, 'importPaths').filter((path) => !active.includes(path));
  const sourceFolders = settings.pathsAnywhere(root, 'sourcePaths');
  const names = ['sourceFiles', 'mainSourceFile', 'excludedSourceFiles'] as const;
  const named = new Set(names.flatMap((name) => settings.pathsAnywhere(root, name)));
  const isMatched = globTest(root.package.folder, [...named].filter(isGlob), true);
  return (path) =>
    named.has(path) ||
    isMatched(path) ||
    idle.some((folder) => isWithin(folder, path)) ||
    (path.endsWith('.d') && sourceFolders.some((folder) => isWithin(folder, path)));
}

/** Only the package beside the settings must have it; others in the tree fall back to their defaults. */
function unknownConfiguration({ settings }: Discovery, { name, folder, file, recipe }: Package): ProjectProblem[] {
  const wanted = settingOf(settings, 'dubConfiguration');
  const names = recipe.configurations.map((configuration) => configuration.name);
  if (wanted?.layer.folder !== folder || names.includes(wanted.value) || file.endsWith('.d')) return [];
  const message = `The package ${name} has no configuration "${wanted.value}". It has: ${names.join(', ')}.`;
  return [invalid(wanted.layer.file, { span: wanted.layer.spanAt(['dubConfiguration']), message }, 'warning')];
}
