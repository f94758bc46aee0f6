// Which modules would bring a name in.
import { isDSource } from '../../files/paths';
import type { FileStore } from '../../files/file-store';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { listModules, type ListedModule } from '../../modules/module-list';
import type { ModuleTable } from '../../modules/module-table';
import { isNameWithin } from '../../modules/names';
import { allows } from '../../symbols/exports';
import { switchesAllow } from '../../symbols/guards';
import type { NameFilter } from '../../symbols/listings';
import type { Scope } from '../../symbols/model';
import { summaryOf } from '../../symbols/module-summary';
import { declarationOf } from '../../syntax/scan/scan';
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

/**
 * What the modules of the build declare under the wanted names, as far as `from` could use it, best first. It reads only
 * so many files for the first time, and unless it `isAwaited` only a few of the project's; `isComplete` tells whether it
 * has seen all.
 */
export function* importables(
  from: Scope,
  filter: NameFilter,
  isAwaited: boolean,
): Work<{ found: Importable[]; isComplete: boolean }> {
  const { resolver } = from;
  const { table } = resolver;
  const isSlowToList = table.build.roots.length + table.build.looseFiles.length > MAX_FILES_AWAITED;
  if (isSlowToList && !isAwaited && !worthImporting.has(table)) return { found: [], isComplete: false };
  const indexed = indexedPathsOf(table.files);
  const matches: { module: Module; name: string; overloads: Declared[]; target: string | undefined }[] = [];
  const forwarders = new Map<string, Module[]>();
  let allowance = isAwaited ? MAX_FILES_AWAITED : MAX_FILES_IN_PASSING;
  let isComplete = true;
  for (const listed of yield* modulesWorthImporting(table)) {
    if (listed.path === from.source.path) continue;
    const isAffordable = indexed.has(listed.path) || ((isAwaited || listed.owner === 'project') && allowance-- > 0);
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
    for (const { node, guard } of summaryOf(resolver, source).reexports) {
      if (!allows(node.modifiers, source, from) || !switchesAllow(guard, resolver, source)) continue;
      if (!forwarders.get(node.name)?.push(module)) forwarders.set(node.name, [module]);
    }
    yield;
  }

  const importer = table.nameOf(from.source);
  const routes = new Map<Module, Route[]>();
  const byDeclaration = new Map<string, { name: string; overloads: Declared[]; routes: Route[] }>();
  for (const { module, name, overloads, target } of matches) {
    if (!routes.has(module)) routes.set(module, routesTo(module, forwarders, importer));
    const shift = target === undefined ? 0 : isFacadeOf(module.name, target, importer) ? Shift.facade : Shift.borrowed;
    const own = (routes.get(module) ?? []).map((route) => ({ ...route, rank: route.rank + shift }));
    const key = `${name} ${overloads[0].path}`;
    if (!byDeclaration.get(key)?.routes.push(...own)) byDeclaration.set(key, { name, overloads, routes: own });
  }
  const found = [...byDeclaration.values()].map(({ name, overloads, routes }) => {
    const [{ rank }] = routes.sort((one, other) => one.rank - other.rank);
    const modules = routes.filter((route) => rank >= INTERNAL || route.rank < INTERNAL).map((route) => route.name);
    const isDeprecated = overloads.every((declared) => declared.isDeprecated);
    return { name, overloads, modules: [...new Set(modules)], rank: rank + (isDeprecated ? DISFAVOURED : 0) };
  });
  return { found: found.sort((one, other) => one.rank - other.rank), isComplete };
}

interface Module extends ListedModule {
  readonly source: SourceFile;
}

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
function routesTo(declarer: Module, forwarders: ReadonlyMap<string, readonly Module[]>, importer: string): Route[] {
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
  const isDisfavoured = declarationOf(source)?.deprecation !== undefined || name.startsWith('std.experimental.');
  const layer = owner === 'stdlib' ? libraryRankOf(name) : 0;
  return 1 + OWNER_ORDER.indexOf(owner) + layer + (isDisfavoured ? DISFAVOURED : 0) + (isInternal ? INTERNAL : 0);
}

/** Phobos before the runtime, and the runtime before the C bindings. In Phobos, the everyday packages come first. */
function libraryRankOf(name: string): number {
  const everyday = EVERYDAY_PACKAGES.findIndex((each) => isNameWithin(`std.${each}`, name));
  return everyday < 0 ? 0.25 + LIBRARY_ORDER.findIndex((pattern) => pattern.test(name)) : everyday / 100;
}

/** The project's come first. */
function* modulesWorthImporting(table: ModuleTable): Work<readonly ListedModule[]> {
  let modules = worthImporting.get(table);
  if (!modules) {
    const systems = new Set([...table.switches.version].map((name) => name.toLowerCase().replace('cruntime_', '')));
    modules = (yield* listModules(table))
      .filter(({ name, path }) => isDSource(path) && name.split('.').every(isIdentifier))
      .filter(({ name, owner }) => owner !== 'stdlib' || isOfUse(name, systems))
      .sort((one, other) => OWNER_ORDER.indexOf(one.owner) - OWNER_ORDER.indexOf(other.owner));
    worthImporting.set(table, modules);
  }
  return modules;
}

/** Most names of the standard library are its internals, processor built-ins, and bindings to other systems. */
function isOfUse(libraryModule: string, systems: ReadonlySet<string>): boolean {
  const system = /^(?:core\.sys|std(?=\.windows))\.(\w+)/.exec(libraryModule)?.[1];
  if (system && system !== 'elf' && !systems.has(system)) return false;
  return !INTERNAL_COMPONENT.test(libraryModule) && !/^(?:ldc\.gccbuiltins_|(?:core\.)?gc\.|rt\.)/.test(libraryModule);
}

function indexedPathsOf(files: FileStore): Set<string> {
  let paths = indexedPaths.get(files);
  if (!paths) indexedPaths.set(files, (paths = new Set()));
  return paths;
}

const MAX_FILES_AWAITED = 3000;
const MAX_FILES_IN_PASSING = 10;
/** Added to the rank of a module that passes a name on: a package around its declarer, or any other. */
const Shift = { facade: -0.001, borrowed: 0.5 } as const;
const DISFAVOURED = 10;
const MAX_FORWARDERS = 50;
const INTERNAL_COMPONENT = /(?:^|\.)(?:internals?|impls?|details?|_\w*)(?:\.|$)/;
const EVERYDAY_PACKAGES = 'stdio conv format array traits string algorithm range math uni file'.split(' ');
const LIBRARY_ORDER = [/^std\./, /^core\.(?!std|sys)/, /^core\.stdc\./, /^core\.sys\.posix\./, /^/];
const worthImporting = new WeakMap<ModuleTable, readonly ListedModule[]>();
/** The files that have been read once. Each has its catalog still, unless it has changed since. */
const indexedPaths = new WeakMap<FileStore, Set<string>>();
