import { baseName, isDSource, isWithin } from '../../files/paths';
import type { Work } from '../../files/work';
import type { Build, Gap, ImportPath, Owner, ProjectProblem } from '../build';
import type { Discovery } from '../context';
import { applyFlags } from '../flags';
import { invalid } from '../problems';
import type { Graph, Target } from './resolver';
import type { TargetSettings } from './target-settings';

/** What `dub build` would tell the compiler for the root of the graph, less the source files. */
export function buildOfGraph(context: Discovery, graph: Graph, settings: TargetSettings): Build {
  const [root] = graph.targets;
  const { name, folder, recipe } = root.package;
  const linked = linkedTargets(root);
  const everywhere = (setting: 'versions' | 'debugVersions'): string[] =>
    linked.flatMap((target) => (target.type === 'none' ? [] : settings.values(target, setting)));
  const commands = linked.filter(
    (target) =>
      settings.values(target, 'preGenerateCommands').length + settings.values(target, 'preBuildCommands').length > 0,
  );
  const { base } = context;
  let build: Build = {
    ...base,
    label: recipe.configurations.length > 1 ? `${name} (configuration ${root.configuration.name})` : name,
    workingFolder: folder,
    versions: [
      ...base.versions,
      ...everywhere('versions'),
      ...linked.map((target) => `Have_${target.package.name.replace(/[^A-Za-z0-9_]/g, '_')}`),
    ],
    debug: [...base.debug, '1', ...everywhere('debugVersions')],
    unittest: base.unittest || root.configuration.name === 'unittest',
    gaps: [
      ...base.gaps,
      ...graph.gaps,
      ...commands.map((target): Gap => ({ kind: 'unread-build', file: target.package.file })),
    ],
  };
  for (const target of linked.filter(({ type }) => type !== 'none')) {
    const owner: Owner = target.package.folder === folder ? 'project' : 'dependency';
    const origin = target === root ? baseName(root.package.file) : `dub package ${target.package.name}`;
    const paths = [...settings.paths(target, 'importPaths'), ...settings.paths(target, 'cImportPaths')];
    const importPaths = [...build.importPaths, ...paths.map((path): ImportPath => ({ path, owner, origin }))];
    const options = target === root ? settings.values(target, 'buildOptions') : [];
    const flags = [
      ...options.flatMap((option) => FLAG_OF_OPTION.get(option) ?? []),
      ...settings.values(target, 'dflags'),
    ];
    build = applyFlags(context.files, { ...build, importPaths }, flags, { folder, origin, owner }).build;
  }
  return build;
}

/** Adds the source files of the root and of the source libraries that are compiled with it. */
export function* withSources(
  build: Build,
  [root]: readonly Target[],
  settings: TargetSettings,
): Work<{ build: Build; problems: ProjectProblem[] }> {
  if (root.type === 'none') return { build, problems: [] };
  const { present, absent } = yield* settings.sources(root);
  let roots = present;
  const dependencyFolders: string[] = [];
  for (const target of partsOf(root).embedded) {
    if (target === root || target.type === 'none') continue;
    const added = (yield* settings.sources(target)).present;
    const folders = settings.paths(target, 'sourcePaths');
    roots = roots.concat(added);
    dependencyFolders.push(...folders, ...added.filter((file) => !folders.some((folder) => isWithin(folder, file))));
  }
  const isFinal = root.type === 'executable' || root.type === 'dynamicLibrary';
  for (const target of isFinal ? linkedTargets(root).slice(1) : []) {
    const injected = settings.paths(target, 'injectSourceFiles').filter(isDSource);
    roots = roots.concat(injected);
    dependencyFolders.push(...injected);
  }
  const mayBeGenerated = build.gaps.some(({ kind }) => kind === 'unread-build');
  const problems = (mayBeGenerated ? [] : absent).map(({ value, span }) =>
    invalid(root.package.file, { span, message: `The source file ${value} does not exist.` }, 'warning'),
  );
  return { build: { ...build, roots: roots === present ? roots : [...new Set(roots)], dependencyFolders }, problems };
}

const FLAG_OF_OPTION = new Map([
  ['unittests', '-unittest'],
  ['betterC', '-betterC'],
  ['releaseMode', '-release'],
  ['coverage', '-cov'],
  ['noBoundsCheck', '-noboundscheck'],
]);

/** The root and all whose settings flow up to it, in dub's order. */
function linkedTargets(root: Target): Target[] {
  const linked = new Set<Target>();
  const pending = [root];
  for (let target = pending.pop(); target; target = pending.pop()) {
    if (linked.has(target)) continue;
    const { embedded, libraries } = partsOf(target);
    for (const part of embedded) linked.add(part);
    pending.push(...libraries.reverse());
  }
  return [...linked];
}

/** What is compiled in one run with the target, itself first, and the libraries that this uses. Programs are only built. */
function partsOf(top: Target): { embedded: Set<Target>; libraries: Target[] } {
  const embedded = new Set<Target>();
  const libraries: Target[] = [];
  const pending = [top];
  for (let target = pending.pop(); target; target = pending.pop()) {
    if (embedded.has(target)) continue;
    if (target === top || target.type === 'sourceLibrary' || target.type === 'none') {
      embedded.add(target);
      pending.push(...target.dependencies.toSorted((a, b) => (a.package.name < b.package.name ? 1 : -1)));
    } else if (target.type !== 'executable') {
      libraries.push(target);
    }
  }
  return { embedded, libraries };
}
