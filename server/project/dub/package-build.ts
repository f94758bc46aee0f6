import { baseName, isDSource } from '../../files/paths';
import type { Work } from '../../files/work';
import type { Build, Gap, ImportPath, Owner, ProjectProblem } from '../build';
import type { Context } from '../context';
import { applyFlags } from '../flags';
import { invalid } from '../problems';
import type { Graph, Target } from './resolver';
import type { TargetSettings } from './target-settings';

/** What `dub build` would tell the compiler for the root of the graph, less the source files. */
export function buildOfGraph(context: Context, graph: Graph, settings: TargetSettings): Build {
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
  const embedded = new Set([root]);
  for (const user of embedded) {
    for (const target of user.dependencies) {
      if (embedded.has(target) || (target.type !== 'sourceLibrary' && target.type !== 'none')) continue;
      embedded.add(target);
      if (target.type === 'none') continue;
      const added = (yield* settings.sources(target)).present;
      roots = roots.concat(added);
      const folders = settings.paths(target, 'sourcePaths');
      dependencyFolders.push(
        ...folders,
        ...added.filter((file) => !folders.some((each) => file.startsWith(`${each}/`))),
      );
    }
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
  return { build: { ...build, roots: [...new Set(roots)], dependencyFolders }, problems };
}

const FLAG_OF_OPTION = new Map([
  ['unittests', '-unittest'],
  ['betterC', '-betterC'],
  ['releaseMode', '-release'],
  ['coverage', '-cov'],
  ['noBoundsCheck', '-noboundscheck'],
]);

/** The root and all whose settings flow up to it, in dub's order: depth first, by name. Programs are only built. */
function linkedTargets(root: Target): Target[] {
  const linked = new Set<Target>();
  const pending = [root];
  for (let target = pending.pop(); target; target = pending.pop()) {
    if (linked.has(target)) continue;
    linked.add(target);
    const libraries = target.dependencies.filter(({ type }) => type !== 'executable');
    pending.push(...libraries.sort((a, b) => (a.package.name < b.package.name ? 1 : -1)));
  }
  return [...linked];
}
