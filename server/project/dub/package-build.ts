import { baseName, isWithin } from '../../files/paths';
import type { Work } from '../../files/work';
import type { Build, Gap, ImportPath, Owner, ProjectProblem } from '../build';
import type { Discovery } from '../context';
import { applyFlags } from '../flags';
import { invalid } from '../problems';
import { absentSubmoduleAt, type Absence } from './absences';
import { FLAG_OF_OPTION, flagsOfRequirements, OPTION_FLAGS } from './build-options';
import { placeOf, type Target } from './graph';
import { familyOf, type Package } from './packages';
import type { Block } from './recipe';
import type { SourceFiles } from './source-files';
import { blocksOf, type TargetSettings } from './target-settings';

/** What `dub build` would tell the compiler for that target, less the source files. */
export function buildOfTarget(context: Discovery, base: Build, root: Target, settings: TargetSettings): Build {
  const { name, folder, file, recipe } = root.package;
  const { env } = context.options;
  const linked = linkedTargets(root);
  const hasCommands = (target: Target): boolean =>
    settings.values(target, 'preGenerateCommands').length + settings.values(target, 'preBuildCommands').length > 0;
  const isNamed = recipe.configurations.length > 1 && root.configuration.name !== '';
  let build: Build = {
    ...base,
    label: isNamed ? `${name} (configuration ${root.configuration.name})` : name,
    dub: { configuration: root.configuration.name, configurations: recipe.configurations.map((each) => each.name) },
    workingFolder: folder,
    versions: [...base.versions, ...linked.map((target) => `Have_${target.package.name.replace(/\W/g, '_')}`)],
    unittest: base.unittest || root.configuration.name === 'unittest',
    gaps: [
      ...base.gaps,
      ...linked.filter(hasCommands).map((target): Gap => ({ kind: 'unread-build', file: target.package.file })),
    ],
  };
  const addFlags = (flags: readonly string[], origin: string, owner: Owner): void => {
    build = applyFlags(context.files, build, flags, { folder, origin, owner, env, compiler: base.compiler }).build;
  };
  const importPaths: ImportPath[] = [];
  const addSettings = (target: Target, blocks: readonly Block[]): void => {
    const owner = ownerOf(context, root.package, target.package);
    const origin = target === root ? baseName(file) : `dub package ${target.package.name}`;
    const options = settings.values(target, 'buildOptions', blocks).flatMap((each) => FLAG_OF_OPTION.get(each) ?? []);
    const flags = [...options, ...settings.values(target, 'dflags', blocks)];
    addFlags(target === root ? flags : flags.filter((flag) => !OPTION_FLAGS.has(flag)), origin, owner);
    importPaths.push(...settings.paths(target, 'importPaths', blocks).map((path) => ({ path, owner, origin })));
    build = {
      ...build,
      versions: [...build.versions, ...settings.values(target, 'versions', blocks)],
      debug: [...build.debug, ...settings.values(target, 'debugVersions', blocks)],
      stringImportPaths: [
        ...new Set([...build.stringImportPaths, ...settings.paths(target, 'stringImportPaths', blocks)]),
      ],
    };
  };
  for (const target of linked) if (target.type !== 'none') addSettings(target, blocksOf(target));
  const requirements = settings.values(root, 'buildRequirements');
  if (!requirements.includes('noDefaultFlags')) {
    const custom = recipe.buildTypes.find((each) => each.name === settings.buildType);
    if (custom) addSettings(root, [custom]);
    else if (settings.buildType === 'debug') addFlags(['-debug'], baseName(file), 'project');
    addFlags(env.DFLAGS?.split(/\s+/) ?? [], 'DFLAGS', 'project');
  }
  addFlags(flagsOfRequirements(requirements), baseName(file), 'project');
  // On dub's command line, the flags come before the import paths. A library that they name is not the project's own.
  const fromFlags = build.importPaths.slice(base.importPaths.length).map((entry): ImportPath => {
    return isWithin(folder, entry.path) || context.isInWorkspace(entry.path)
      ? entry
      : { ...entry, owner: 'dependency' };
  });
  return { ...build, importPaths: [...base.importPaths, ...fromFlags, ...importPaths] };
}

/** The git submodules that the target's settings point into and that are not checked out. */
export function absentSubmodulesOf(context: Discovery, root: Target, settings: TargetSettings): Absence[] {
  return linkedTargets(root).flatMap((target) =>
    (['importPaths', 'sourcePaths', 'sourceFiles', 'mainSourceFile'] as const)
      .flatMap((name) => settings.entries(blocksOf(target), name))
      .flatMap(({ value, span }) => {
        const place = placeOf(context, target, span);
        return absentSubmoduleAt(context.files, target.package.folder, settings.expand(target, value), place) ?? [];
      }),
  );
}

/** Adds the source files of the root and of the source libraries that are compiled with it. */
export function* withSources(
  context: Discovery,
  build: Build,
  targets: readonly Target[],
  settings: TargetSettings,
  sources: SourceFiles,
): Work<{ build: Build; problems: ProjectProblem[] }> {
  const [root] = targets;
  if (root.type === 'none') return { build, problems: [] };
  const { present, absent } = yield* sources.of(root, settings);
  let roots = present;
  const dependencyFolders: string[] = [];
  const add = (target: Target, added: readonly string[], folders: readonly string[] = []): void => {
    if (added.length > 0) roots = roots.concat(added);
    if (ownerOf(context, root.package, target.package) === 'project') return;
    dependencyFolders.push(...folders, ...added.filter((file) => !folders.some((folder) => isWithin(folder, file))));
  };
  for (const target of partsOf(root).embedded) {
    if (target === root || target.type === 'none') continue;
    add(target, (yield* sources.of(target, settings)).present, settings.paths(target, 'sourcePaths'));
  }
  const isProgram = root.type === 'executable';
  for (const target of isProgram || root.type === 'dynamicLibrary' ? linkedTargets(root).slice(1) : []) {
    for (const { value } of settings.entries(blocksOf(target), 'injectSourceFiles')) {
      add(target, yield* sources.named(target, settings, value));
    }
  }
  // A library's main file goes into the program that uses it.
  for (const target of isProgram ? targets : []) {
    if (target.type !== 'none') add(target, sources.spareMainOf(target, settings));
  }
  const mayBeGenerated = build.gaps.some(({ kind }) => kind === 'unread-build');
  const { file, folder } = root.package;
  const problems = (mayBeGenerated ? [] : absent)
    .filter(
      ({ value, span }) => !absentSubmoduleAt(context.files, folder, settings.expand(root, value), { file, span }),
    )
    .map(({ value, span }) => invalid(file, { span, message: `The source file ${value} does not exist.` }, 'warning'));
  return { build: { ...build, roots: roots === present ? roots : [...new Set(roots)], dependencyFolders }, problems };
}

/** In the workspace, the root's subpackages and siblings are its own, and so is a package that holds it as an example. */
function ownerOf(context: Discovery, root: Package, other: Package): Owner {
  if (other.folder === root.folder) return 'project';
  const family = familyOf(other);
  const isRelated = family === familyOf(root) || isWithin(family.folder, root.folder);
  return isRelated && context.isInWorkspace(other.file) ? 'project' : 'dependency';
}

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
      pending.push(...target.dependencies.toReversed());
    } else if (target.type !== 'executable') {
      libraries.push(target);
    }
  }
  return { embedded, libraries };
}
