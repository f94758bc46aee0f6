import { isWithin, pathBelow } from '../../files/paths';
import type { Work } from '../../files/work';
import type { Build, ProjectProblem } from '../build';
import { compilerNamed } from '../compiler/names';
import type { Discovery, ProjectParts } from '../context';
import { applyFlags } from '../flags';
import { isGlob, type PathTest } from '../globs';
import { invalid } from '../problems';
import { settingOf } from '../settings';
import type { Absence } from './absences';
import { chooseConfigurations } from './configurations';
import { dubSettings, type DubSettings } from './dub-settings';
import { globMatcher } from './glob-match';
import { graphOf, type Target } from './graph';
import { absentSubmodulesOf, buildOfTarget, withSources } from './package-build';
import { PackageStore } from './package-store';
import { familyOf, type Package, type Packages } from './packages';
import { architectureFlags, platformOf } from './platform';
import type { Block } from './recipe';
import { Resolver } from './resolver';
import { selectionsOf } from './selections';
import { SourceFiles } from './source-files';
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
  const sources = new SourceFiles(context.files, context.options.env, top.folder);
  for (const root of [top, ...packages.subpackagesOf(top).filter(({ file }) => file === top.file)]) {
    const { chosen, configure } = prepare(context, packages, root);
    for (const configuration of new Set([chosen, ...root.recipe.configurations])) {
      const { build, targets, settings, faults, absences } = configure(configuration);
      const made = yield* withSources(context, build, targets, settings, sources);
      for (const target of targets.slice(1)) dependencies.add(target.package.folder);
      (configuration === chosen ? builds : otherBuilds).push(made.build);
      if (configuration === chosen) {
        const missing = new Set([...absences, ...root.absences].map((each) => packages.absences.problemOf(each)));
        for (const problem of [...faults, ...missing, ...made.problems]) problems.push(problem);
        tests.push(setAsideTest(targets[0], settings));
      }
      yield;
    }
  }
  problems.push(...unknownConfiguration(context, top));
  return { builds, otherBuilds, problems, dependencies, setsAside: (path) => tests.some((test) => test(path)) };
}

/** The build of the package's chosen configuration, with no look at its source folders. */
export function quickDubBuild(context: Discovery, packages: Packages, root: Package): Build {
  const { chosen, configure } = prepare(context, packages, root);
  return configure(chosen).build;
}

/** A package in one configuration, before its source files are listed. */
interface Configured {
  readonly build: Build;
  readonly targets: readonly Target[];
  readonly settings: TargetSettings;
  readonly faults: readonly ProjectProblem[];
  readonly absences: readonly Absence[];
}

/** Settles what all configurations share: the compiler, the platform and the versions of the dependencies. */
function prepare(
  context: Discovery,
  packages: Packages,
  root: Package,
): { chosen: Block; configure: (configuration: Block) => Configured } {
  const { files, options } = context;
  const { folder } = familyOf(root);
  const dub = dubSettings(files, options, folder);
  const base = baseOf(context, dub, root);
  const platform = platformOf(base);
  const selections = root.isSingleFile ? { chosen: undefined, problems: [] } : selectionsOf(files, root);
  const store = new PackageStore(files, packages, options.env, folder, dub.packageCaches);
  const resolver = new Resolver(packages, store, selections, root);
  const { configurations } = root.recipe;
  const wanted = settingOf(context.settings, 'dubConfiguration')?.value;
  const named = configurations.find(({ name }) => name === wanted);
  const configure = (configuration: Block): Configured => {
    const graph = graphOf(context, resolver, root, chooseConfigurations(resolver, platform, root, configuration));
    const { targets } = graph;
    const settings = new TargetSettings(files, options.env, dub.environments, targets, platform);
    const absences = [...graph.absences, ...absentSubmodulesOf(context, targets[0], settings)];
    const isPartial =
      absences.length + selections.problems.length > 0 || targets.some((each) => each.package.problems.length > 0);
    const start: Build = isPartial ? { ...base, gaps: [...base.gaps, { kind: 'reported' }] } : base;
    const faults = [...root.problems, ...selections.problems, ...graph.problems];
    return { build: buildOfTarget(context, start, targets[0], settings), targets, settings, faults, absences };
  };
  return { chosen: chooseConfigurations(resolver, platform, root, named).get(root) ?? configurations[0], configure };
}

/** For the compiler and the architecture that dub was told to use. A compiler that the recipe refuses is passed over. */
function baseOf(context: Discovery, { compiler, architecture }: DubSettings, { recipe, folder }: Package): Build {
  let base = compiler !== undefined && compilerNamed(compiler) ? context.baseFor(compiler) : context.base;
  for (const other of ['dmd', 'ldc2', 'gdc']) {
    if (recipe.refusedCompilers.includes(base.compiler)) base = context.baseFor(other);
  }
  const flags = (base.target ?? base.switches.model) === undefined ? architectureFlags(architecture) : [];
  return applyFlags(context.files, base, flags, { folder, origin: 'settings of dub', owner: 'project' }).build;
}

function setAsideTest(root: Target, settings: TargetSettings): PathTest {
  const active = settings.paths(root, 'importPaths');
  const idle = settings.pathsAnywhere(root, 'importPaths').filter((path) => !active.includes(path));
  const sourceFolders = settings.pathsAnywhere(root, 'sourcePaths');
  const names = ['sourceFiles', 'mainSourceFile', 'excludedSourceFiles'] as const;
  const named = new Set(names.flatMap((name) => settings.pathsAnywhere(root, name)));
  const below = (path: string): string => pathBelow(root.package.folder, path) ?? path;
  const globs = [...named].map(below).filter(isGlob).map(globMatcher);
  return (path) =>
    named.has(path) ||
    globs.some((test) => test(below(path))) ||
    idle.some((folder) => isWithin(folder, path)) ||
    (path.endsWith('.d') && sourceFolders.some((folder) => isWithin(folder, path)));
}

/**
 * Only the package beside the settings must have it; others in the tree fall back to their defaults. The editor's
 * settings serve all its folders, so with several they may be meant for another.
 */
function unknownConfiguration(
  { settings, options }: Discovery,
  { name, folder, isSingleFile, recipe }: Package,
): ProjectProblem[] {
  const wanted = settingOf(settings, 'dubConfiguration');
  const names = recipe.configurations.map((configuration) => configuration.name);
  if (wanted?.layer.folder !== folder || names.includes(wanted.value) || isSingleFile) return [];
  if (wanted.layer.file === undefined && (options.openFolders?.length ?? 0) > 1) return [];
  const message = `The package ${name} has no configuration "${wanted.value}". It has: ${names.join(', ')}.`;
  return [invalid(wanted.layer.file, { span: wanted.layer.spanAt(['dubConfiguration']), message }, 'warning')];
}
