import type { FileStore } from '../../files/file-store';
import { displayPath, joinPath, stemOf } from '../../files/paths';
import type { Work } from '../../files/work';
import { addTo } from '../../text/lists';
import type { Build, ImportPath, ModuleAlias } from '../build';
import { ancestorsOf } from '../places';
import { forEachYielding } from '../slices';
import { findSites, isSourceFolder, type Module, type Site } from './sites';
import { borrowedSites, hasOwnRuntime, hostModules } from './visibility';

export interface Inference {
  /** The files that get a build. */
  readonly judged: ReadonlySet<string>;
  /** Further files, which have a say in the layout and may be imported. */
  readonly neighbours: readonly string[];
  /** How many files must agree before a folder is believed to hold a package of another name. */
  readonly quorum: number;
  /** The compiler's own library, asked for only if the tree has a runtime that would replace it. */
  readonly installed: () => readonly ImportPath[];
}

/**
 * Builds for files that no known command line names, on top of `base`, whose working folder holds them all. The
 * libraries of the tree share a build. Each program, and each library that repeats another's module names, has its own.
 */
export function* inferBuilds(files: FileStore, base: Build, inference: Inference): Work<Build[]> {
  const { judged, neighbours, quorum, installed } = inference;
  if (judged.size === 0) return [];
  const paths = [...judged];
  yield* forEachYielding(neighbours, (path) => judged.has(path) || paths.push(path));
  const top = base.workingFolder;
  const given = new Set(base.importPaths.filter(({ binding }) => !binding).map(({ path }) => path));
  const sites = yield* findSites(files, paths, { top, given, quorum });
  const rivals = yield* rivalsAmong(sites);
  const programs = new Set(sites.filter((site) => !given.has(site.folder) && isProgram(site)));
  const libraries = sites.filter((site) => mayBeImported(site, programs.has(site), top));
  const shared = new Set(libraries);
  const contested = new Set(libraries.flatMap((site) => (rivals.has(site) ? ancestorsOf(site.folder) : [])));
  const borrowed = yield* borrowedSites(files, sites, shared, programs);
  const hosted = yield* hostModules(files, sites, installed);

  // Libraries may share a build only if the same rival is nearest to them all.
  const groups = new Map<Site | string, Site[]>();
  for (const site of sites) {
    const isApart = programs.has(site) || rivals.has(site) || !shared.has(site) || borrowed.has(site);
    const key = isApart ? site : (ancestorsOf(site.folder).find((folder) => contested.has(folder)) ?? top);
    addTo(groups, key, site);
  }
  const librariesBelow = indexByFolder(libraries);
  const builds: Build[] = [];
  for (const own of groups.values()) {
    const [first] = own;
    const modules: Module[] = [];
    for (const site of own)
      yield* forEachYielding(site.modules, (module) => judged.has(module.path) && modules.push(module));
    if (modules.length === 0) continue;
    const visible = [...own, ...(borrowed.get(first) ?? []), ...nearestTo(first.folder, librariesBelow, new Set(own))];
    const inferred = visible.filter(({ prefix, folder }) => prefix === '' && !given.has(folder));
    // A program's own modules win over those of the libraries; known import paths win over other inferred ones.
    const leading = Number(inferred[0] === first && (programs.has(first) || rivals.has(first)));
    const entries = inferred.map(({ folder }): ImportPath => ({
      path: folder,
      owner: 'project',
      origin: ORIGIN,
      isInferred: true,
    }));
    const importPaths = [...entries.slice(0, leading), ...base.importPaths, ...entries.slice(leading)];
    const build: Build = {
      ...base,
      label: own.length > 1 || first.folder === top ? 'inferred' : `inferred (${displayPath(top, first.folder)})`,
      // Older compilers search the working folder first, where a rival may lie.
      workingFolder: rivals.has(first) && !given.has(first.folder) ? first.folder : top,
      importPaths,
      aliases: [...aliasesFor(files, visible, importPaths, base.aliases), ...base.aliases],
    };
    const onTarget = modules.filter((module) => !hosted.has(module));
    for (const looseFiles of yield* separatePrograms(onTarget)) builds.push({ ...build, looseFiles });
    for (const looseFiles of yield* separatePrograms(modules.filter((module) => hosted.has(module)))) {
      builds.push({ ...withInstalledLibrary(build, visible, first, installed()), looseFiles });
    }
    yield;
  }
  return builds;
}

/** The build of a tool that runs on this computer: the installed library comes before the tree's runtime. */
function withInstalledLibrary(
  build: Build,
  visible: readonly Site[],
  own: Site,
  library: readonly ImportPath[],
): Build {
  const isReplacement = ({ name }: Module): boolean => /^(?:object$|(?:std|core)\.)/.test(name);
  const replacements = new Set(
    visible.filter(({ modules }) => modules.some(isReplacement)).map(({ folder }) => folder),
  );
  const isLate = ({ path }: ImportPath): boolean => replacements.has(path);
  return {
    ...build,
    label: `${build.label}, with the installed library`,
    workingFolder: replacements.has(build.workingFolder) ? own.folder : build.workingFolder,
    importPaths: [
      ...build.importPaths.filter((each) => !isLate(each)),
      ...library,
      ...build.importPaths.filter(isLate),
    ],
    aliases: build.aliases.filter(({ name }) => !LIBRARY_PACKAGES.has(name.split('.', 1)[0])),
  };
}

/** Splits files into lists in which no program shares its name with another file. */
export function* separatePrograms(modules: readonly Module[]): Work<string[][]> {
  const uses = new Map<string, number>();
  const lists: string[][] = [[]];
  yield* forEachYielding(modules, ({ name, isProgram }) => isProgram || name.includes('.') || uses.set(name, 1));
  yield* forEachYielding(modules, ({ path, name, isProgram }) => {
    const index = isProgram ? (uses.get(name) ?? 0) : 0;
    if (isProgram) uses.set(name, index + 1);
    (lists[index] ??= []).push(path);
  });
  return lists.filter((list) => list.length > 0);
}

const ORIGIN = 'inferred from module declarations';
/** Keeps a tree of thousands of unrelated folders linear. */
const MAX_VISIBLE_LIBRARIES = 128;

function isProgram({ modules }: Site): boolean {
  return modules.some((module) => module.isProgram) && !modules.some(({ name }) => name.includes('.'));
}

/** Whether other parts of the tree see it. A stand-in for `object.d` must not replace the real one for them. */
function mayBeImported(site: Site, isProgram: boolean, top: string): boolean {
  const { folder, modules } = site;
  if (hasOwnRuntime(site)) return modules.some(({ name }) => name.startsWith('core.'));
  return !isProgram || ((isSourceFolder(folder) || folder === top) && modules.some((module) => !module.isProgram));
}

/** The sites that have a module name in common with another. */
function* rivalsAmong(sites: readonly Site[]): Work<Set<Site>> {
  const rivals = new Set<Site>();
  const owners = new Map<string, Site>();
  for (const site of sites.length > 1 ? sites : []) {
    yield* forEachYielding(site.modules, ({ name }) => {
      const owner = owners.get(name) ?? site;
      owners.set(name, owner);
      if (owner !== site) rivals.add(owner).add(site);
    });
    yield;
  }
  return rivals;
}

/** For each folder, the sites in or below it. */
function indexByFolder(sites: readonly Site[]): Map<string, Site[]> {
  const index = new Map<string, Site[]>();
  for (const site of sites) for (const folder of ancestorsOf(site.folder)) addTo(index, folder, site);
  return index;
}

function nearestTo(folder: string, libraries: ReadonlyMap<string, Site[]>, own: ReadonlySet<Site>): Site[] {
  const nearest = new Set<Site>();
  for (const ancestor of ancestorsOf(folder)) {
    for (const site of libraries.get(ancestor) ?? []) {
      if (!own.has(site)) nearest.add(site);
      if (nearest.size === MAX_VISIBLE_LIBRARIES) return [...nearest];
    }
  }
  return [...nearest];
}

/** An alias takes over its whole package, so a package that also lives elsewhere gets one for each file instead. */
function aliasesFor(
  files: FileStore,
  sites: readonly Site[],
  importPaths: readonly ImportPath[],
  given: readonly ModuleAlias[],
): ModuleAlias[] {
  const aliases = new Map<string, string>();
  for (const { prefix, folder, modules } of sites) {
    if (prefix === '' || given.some(({ name }) => name === prefix)) continue;
    const livesIn = ({ path }: ImportPath): boolean =>
      files.kindOf(joinPath(path, prefix.replaceAll('.', '/'))) === 'folder';
    if (!aliases.has(prefix) && !LIBRARY_PACKAGES.has(prefix) && !importPaths.some(livesIn)) {
      aliases.set(prefix, folder);
      continue;
    }
    for (const { name, path } of modules) {
      if (name.endsWith(`.${stemOf(path)}`) && !aliases.has(name)) aliases.set(name, path);
    }
  }
  return [...aliases].map(([name, path]) => ({ name, path }));
}

const LIBRARY_PACKAGES = new Set(['std', 'core', 'etc']);
