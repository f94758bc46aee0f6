// Which modules would bring a name in.
import type { FileStore } from '../../files/file-store';
import { isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { listModules, type ListedModule } from '../../modules/lookup/module-list';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { allows, versionsAllow, type NameFilter, type Scope } from '../../semantic';
import { summaryOf } from '../../syntax/declarations/module-summary';
import { isNameWithin, packagesOf } from '../../syntax/dotted-names';
import { declarationOf, scanOf } from '../../syntax/scan/scan';
import { isIdentifier } from '../../syntax/tokens';
import { boundBy, catalogOf, usableExportsOf } from './catalog';
import type { Declared } from './declared';
import { OWNER_ORDER } from './module-names';

/** One module's declarations of a name. */
export interface Importable {
  readonly name: string;
  readonly overloads: readonly Declared[];
  /** The modules that offer them, the most fitting first. */
  readonly modules: readonly string[];
  /** Of its first module: the lower, the more likely it is meant. From `INTERNAL` on, it is not meant for this file. */
  readonly rank: number;
}

export const INTERNAL = 100;

/** How many files a search may read for the first time: a few of the project's, a few thousand of any owner, or all. */
export type Effort = keyof typeof FILES_READ;

/**
 * What the modules of the build declare under the wanted names, as far as `from` could use it, best first. `isComplete`
 * tells whether the effort was enough to see all modules.
 */
export function* importables(
  from: Scope,
  filter: NameFilter,
  effort: Effort,
): Work<{ found: Importable[]; isComplete: boolean }> {
  const { resolver } = from;
  const { table } = resolver;
  const isSlowToList = table.build.roots.length + table.build.looseFiles.length > FILES_READ.bounded;
  if (isSlowToList && effort === 'slight' && !worthImporting.has(table)) return { found: [], isComplete: false };
  const indexed = indexedPathsOf(table.files);
  const systems = [...resolver.assumptions.versions.version].map((name) => name.toLowerCase().replace('cruntime_', ''));
  const matches: Match[] = [];
  const forwarders = new Map<string, Module[]>();
  let allowance = FILES_READ[effort];
  let isComplete = true;
  for (const listed of yield* modulesWorthImporting(table)) {
    if (listed.path === from.source.path || isForOtherSystem(listed, systems)) continue;
    const isAffordable =
      indexed.has(listed.path) || ((effort !== 'slight' || listed.owner === 'project') && allowance-- > 0);
    isComplete &&= isAffordable;
    const source = isAffordable ? index(table, listed) : undefined;
    if (!source) continue;
    const module = { ...listed, source };
    for (const each of usableExportsOf(source, from, filter)) {
      const { name, binding } = each;
      const overloads = binding ? yield* boundBy(each, binding, from) : [each];
      const last = matches.at(-1);
      if (last?.module === module && last.name === name)
        for (const overload of overloads) last.overloads.push(overload);
      else matches.push({ module, name, overloads, target: binding?.module });
    }
    for (const { node, condition } of summaryOf(source).reexports) {
      if (!allows(node.modifiers, source, from) || !versionsAllow(condition, resolver, source)) continue;
      if (!forwarders.get(node.name)?.push(module)) forwarders.set(node.name, [module]);
    }
    yield;
  }
  return { found: matches.length > 0 ? ranked(matches, forwarders, from) : [], isComplete };
}

/** Joins the ways to each declaration. */
function ranked(matches: readonly Match[], forwarders: Forwarders, { resolver, source }: Scope): Importable[] {
  const importer = resolver.table.nameOf(source);
  const imported = new Set(scanOf(source).imports.map(({ name }) => name));
  const routes = new Map<Module, Route[]>();
  const byDeclaration = new Map<string, { name: string; overloads: Declared[]; routes: Route[] }>();
  for (const { module, name, overloads, target } of matches) {
    if (!routes.has(module)) routes.set(module, routesTo(module, forwarders, importer));
    const shift = target === undefined ? 0 : isFacadeOf(module.name, target, importer) ? Shift.facade : Shift.borrowed;
    const own = (routes.get(module) ?? []).map((route) => ({
      ...route,
      rank: route.rank + shift + (imported.has(route.name) ? Shift.familiar : 0),
    }));
    const key = `${name} ${overloads[0].path}`;
    if (!byDeclaration.get(key)?.routes.push(...own)) byDeclaration.set(key, { name, overloads, routes: own });
  }
  const found = [...byDeclaration.values()].map(({ name, overloads, routes }) => {
    const [{ rank }] = routes.sort((one, other) => one.rank - other.rank);
    const modules = routes.filter((route) => rank >= INTERNAL || route.rank < INTERNAL).map((route) => route.name);
    const isDeprecated = overloads.every((declared) => declared.isDeprecated);
    return { name, overloads, modules: [...new Set(modules)], rank: rank + (isDeprecated ? DISFAVOURED : 0) };
  });
  return found.sort((one, other) => one.rank - other.rank);
}

interface Module extends ListedModule {
  readonly source: SourceFile;
}

interface Match {
  readonly module: Module;
  readonly name: string;
  readonly overloads: Declared[];
  /** The module that it takes the name from, by a selective import. */
  readonly target: string | undefined;
}

/** By a module's name, those that import it publicly. */
type Forwarders = ReadonlyMap<string, readonly Module[]>;

interface Route {
  readonly name: string;
  readonly rank: number;
}

/** Undefined for a file that cannot be read, or that declares another name than the one that finds it. */
function index({ files }: ModuleTable, { name, path }: ListedModule): SourceFile | undefined {
  indexedPathsOf(files).add(path);
  const source = files.source(path);
  if (!source || (declarationOf(source)?.name ?? name) !== name) return undefined;
  catalogOf(source);
  return source;
}

/** The module itself, the packages around it that import it publicly, and for an internal one any module that does. */
function routesTo(declarer: Module, forwarders: Forwarders, importer: string): Route[] {
  const routes = [{ name: declarer.name, rank: rankOf(declarer, importer) }];
  const isInternal = routes[0].rank >= INTERNAL;
  const reached = new Set([declarer]);
  for (const module of reached) {
    for (const forwarder of forwarders.get(module.name) ?? []) {
      if (reached.has(forwarder) || reached.size > MAX_FORWARDERS) continue;
      reached.add(forwarder);
      const isFacade = isFacadeOf(forwarder.name, declarer.name, importer);
      if (!isFacade && (!isInternal || forwarder.name === 'std')) continue;
      routes.push({
        name: forwarder.name,
        rank: rankOf(forwarder, importer) + (isFacade ? Shift.facade : Shift.borrowed),
      });
    }
  }
  return routes;
}

/** A package's own modules do not import it back, and `std` is too much for one name. */
function isFacadeOf(outer: string, inner: string, importer: string): boolean {
  return outer !== 'std' && isNameWithin(outer, inner) && !isNameWithin(outer, importer);
}

function rankOf({ name, owner, source }: Module, importer: string): number {
  const internal = INTERNAL_COMPONENT.exec(name);
  const isInternal = internal !== null && !isNameWithin(name.slice(0, internal.index) || name.split('.')[0], importer);
  const declaration = declarationOf(source);
  const isFragile = declaration ? declaration.deprecation !== undefined : name.includes('.');
  const isDisfavoured = isFragile || name.startsWith('std.experimental.');
  const sharedPackages = packagesOf(name).filter((each) => isNameWithin(each, importer)).length;
  const inOwner = owner === 'stdlib' ? libraryRankOf(name) : 0.25 / (1 + sharedPackages);
  return 1 + OWNER_ORDER.indexOf(owner) + inOwner + (isDisfavoured ? DISFAVOURED : 0) + (isInternal ? INTERNAL : 0);
}

/** Phobos before the runtime, and the runtime before the C bindings. In Phobos, the everyday packages come first. */
function libraryRankOf(name: string): number {
  const everyday = EVERYDAY_PACKAGES.findIndex((each) => isNameWithin(`std.${each}`, name));
  return everyday < 0 ? 0.25 + LIBRARY_ORDER.findIndex((pattern) => pattern.test(name)) : everyday / 100;
}

/** The project's come first. The standard library's internals hold many names, and none that is meant for users. */
function* modulesWorthImporting(table: ModuleTable): Work<readonly ListedModule[]> {
  let modules = worthImporting.get(table);
  if (!modules) {
    modules = (yield* listModules(table))
      .filter(({ name, path }) => isDSource(path) && name.split('.').every(isIdentifier))
      .filter(
        ({ name, owner }) => owner !== 'stdlib' || !(INTERNAL_COMPONENT.test(name) || LIBRARY_MACHINERY.test(name)),
      )
      .sort((one, other) => OWNER_ORDER.indexOf(one.owner) - OWNER_ORDER.indexOf(other.owner));
    worthImporting.set(table, modules);
  }
  return modules;
}

/** `systems` are the `version` identifiers that are on, spelt like the runtime's packages. */
function isForOtherSystem({ name, owner }: ListedModule, systems: readonly string[]): boolean {
  const system = owner === 'stdlib' ? /^(?:core\.sys|std(?=\.windows))\.(\w+)/.exec(name)?.[1] : undefined;
  return system !== undefined && system !== 'elf' && !systems.includes(system);
}

function indexedPathsOf(files: FileStore): Set<string> {
  let paths = indexedPaths.get(files);
  if (!paths) indexedPaths.set(files, (paths = new Set()));
  return paths;
}

const FILES_READ = { slight: 10, bounded: 3000, full: Infinity };
/**
 * Added to the rank of a package around the declarer, of another module that passes the name on, and of one that the
 * file imports from already.
 */
const Shift = { facade: -0.001, borrowed: 0.5, familiar: -0.3 } as const;
const DISFAVOURED = 10;
const MAX_FORWARDERS = 50;
const INTERNAL_COMPONENT = /(?:^|\.)(?:internals?|impls?|details?|_\w*)(?:\.|$)/;
const EVERYDAY_PACKAGES = 'stdio conv format array traits string algorithm range math uni file'.split(' ');
const LIBRARY_MACHINERY = /^(?:ldc\.gccbuiltins_|(?:core\.)?gc\.|rt\.)/;
const LIBRARY_ORDER = [/^std\./, /^core\.(?!std|sys)/, /^core\.stdc\./, /^core\.sys\.posix\./, /^/];
const worthImporting = new WeakMap<ModuleTable, readonly ListedModule[]>();
/** The files that have been read once. Each has its catalog still, unless it has changed since. */
const indexedPaths = new WeakMap<FileStore, Set<string>>();
