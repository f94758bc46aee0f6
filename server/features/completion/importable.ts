// Which modules would bring a name in.
import { isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { listModules, type ListedModule } from '../../modules/lookup/module-list';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { forEachYielding } from '../../project/slices';
import { followImport, isClosed, listOwnExports, listReexports, matchReceiver, typeOfMeaning } from '../../semantic';
import type { Meaning, Scope } from '../../semantic';
import type { Description } from '../../syntax/declarations/description';
import { hasIndexRows, indexOf } from '../../syntax/declarations/module-index';
import type { NameFilter } from '../../syntax/declarations/rows';
import { isNameWithin, packagesOf } from '../../syntax/dotted-names';
import { declarationOf, scanOf } from '../../syntax/scan/scan';
import { isIdentifier } from '../../syntax/tokens';
import { addTo } from '../../text/lists';
import { OWNER_ORDER } from './module-names';

/** One module's declarations of a name. */
export interface Importable {
  readonly name: string;
  readonly overloads: readonly Description[];
  /** The modules that offer them, the most fitting first. */
  readonly modules: readonly string[];
  /** Of its first module: the lower, the more likely it is meant. From `INTERNAL` on, it is not meant for this file. */
  readonly rank: number;
}

export const INTERNAL = 100;

/**
 * What the modules of the build declare under the wanted names, as far as `from` could use it, best first. `isComplete`
 * tells whether all modules were seen within the limit on the characters that may be read and indexed.
 */
export function* importables(
  from: Scope,
  filter: NameFilter,
  limit: number,
  mayDeclare: (source: SourceFile) => boolean,
): Work<{ found: Importable[]; isComplete: boolean }> {
  const { resolver } = from;
  const { table } = resolver;
  const isSlowToList = table.build.roots.length + table.build.looseFiles.length > LARGE_BUILD;
  if (isSlowToList && limit < Infinity && !(WORTH_IMPORTING in table)) return { found: [], isComplete: false };
  const matches: Export[] = [];
  const reexporters = new Map<string, IndexedModule[]>();
  let charactersLeft = limit;
  let isComplete = true;
  for (const listed of yield* modulesToImportFrom(from)) {
    const isRead = table.files.hasRead(listed.path);
    const isAtHand = isRead || charactersLeft > 0;
    isComplete &&= isAtHand;
    const source = isAtHand ? table.files.source(listed.path) : undefined;
    if (!source || (declarationOf(source)?.name ?? listed.name) !== listed.name) continue;
    const isSearched = mayDeclare(source);
    if (isSearched && !hasIndexRows(source)) {
      isComplete &&= charactersLeft > 0;
      if (charactersLeft <= 0) continue;
      charactersLeft -= source.length + CHARACTERS_FOR_OPENING;
    } else if (!isRead) {
      charactersLeft -= CHARACTERS_FOR_OPENING;
    }
    const module = { ...listed, source };
    for (const each of isSearched ? listOwnExports(source, from, filter) : []) {
      const overloads = yield* followImport(each, from);
      const last = matches.at(-1);
      if (last?.module === module && last.name === each.name)
        for (const overload of overloads) last.overloads.push(overload);
      else matches.push({ module, name: each.name, overloads, target: each.imported?.module });
    }
    for (const name of listReexports(source, from)) {
      addTo(reexporters, name, module);
    }
    yield;
  }
  return { found: matches.length > 0 ? ranked(matches, reexporters, from) : [], isComplete };
}

/** Those that `from` could import, the likeliest first. */
export function* modulesToImportFrom(from: Scope): Work<ListedModule[]> {
  const systems = [...from.versions.version].map((name) => name.toLowerCase().replace('cruntime_', ''));
  const modules = yield* modulesWorthImporting(from.resolver.table);
  return modules.filter((each) => each.path !== from.source.path && !isForOtherSystem(each, systems));
}

/** `importables` for a few names, in all modules. Only those that have one of the names are parsed. */
export function* importablesNamed(from: Scope, names: ReadonlySet<string>): Work<Importable[]> {
  const wanted = [...names];
  const mayDeclare = (source: SourceFile): boolean => wanted.some((name) => indexOf(source).names.has(name));
  return (yield* importables(from, (name) => names.has(name), Infinity, mayDeclare)).found;
}

/**
 * Those that could take the value before the dot at that offset, the ones made for its type first. Where the value's
 * members are not all known, the name is more likely one of them, unless it has template arguments or belongs to a
 * function on ranges.
 */
export function* callableOn(
  receiver: Meaning,
  found: readonly Importable[],
  from: Scope,
  offset: number,
  isInstantiated: boolean,
): Work<Importable[]> {
  const functions = found.flatMap(({ overloads }) => overloads);
  const matches = yield* matchReceiver(receiver, functions, from, offset);
  const isNoMember = isInstantiated || isClosed(typeOfMeaning(receiver));
  const mayBeMeant = (each: Description): boolean =>
    matches.get(each) === 'general' && (isNoMember || each.firstParameters.some((first) => RANGE_TRAIT.test(first)));
  const specific = found.filter(({ overloads }) => overloads.some((each) => matches.get(each) === 'specific'));
  return [...new Set([...specific, ...found.filter(({ overloads }) => overloads.some(mayBeMeant))])];
}

/** One entry for each declaration, with all the modules that offer it. */
function ranked(matches: readonly Export[], reexporters: Reexporters, { resolver, source }: Scope): Importable[] {
  const importer = resolver.table.nameOf(source);
  const imported = new Set(scanOf(source).imports.map(({ name }) => name));
  const routes = new Map<IndexedModule, RankedModule[]>();
  const byDeclaration = new Map<string, { name: string; overloads: Description[]; routes: RankedModule[] }>();
  for (const { module, name, overloads, target } of matches) {
    if (!routes.has(module)) routes.set(module, routesTo(module, reexporters, importer));
    const shift =
      target === undefined ? 0 : isPackageFor(module.name, target, importer) ? Shift.package : Shift.reexport;
    const own = (routes.get(module) ?? []).map((route) => ({
      ...route,
      rank: route.rank + shift + (imported.has(route.name) ? Shift.imported : 0),
    }));
    const key = `${name} ${overloads[0].path}`;
    if (!byDeclaration.get(key)?.routes.push(...own)) byDeclaration.set(key, { name, overloads, routes: own });
  }
  const found = [...byDeclaration.values()].map(({ name, overloads, routes }) => {
    const [{ rank }] = routes.sort((one, other) => one.rank - other.rank);
    const modules = routes.filter((route) => rank >= INTERNAL || route.rank < INTERNAL).map((route) => route.name);
    const isDeprecated = overloads.every((overload) => overload.isDeprecated);
    return { name, overloads, modules: [...new Set(modules)], rank: rank + (isDeprecated ? DISFAVOURED : 0) };
  });
  return found.sort((one, other) => one.rank - other.rank);
}

interface IndexedModule extends ListedModule {
  readonly source: SourceFile;
}

interface Export {
  readonly module: IndexedModule;
  readonly name: string;
  readonly overloads: Description[];
  /** The module that it takes the name from, by a selective import. */
  readonly target: string | undefined;
}

/** By a module's name, those that import it publicly. */
type Reexporters = ReadonlyMap<string, readonly IndexedModule[]>;

interface RankedModule {
  readonly name: string;
  readonly rank: number;
}

/** The module itself, the packages around it that import it publicly, and for an internal one any module that does. */
function routesTo(declarer: IndexedModule, reexporters: Reexporters, importer: string): RankedModule[] {
  const routes = [{ name: declarer.name, rank: rankOf(declarer, importer) }];
  const isInternal = routes[0].rank >= INTERNAL;
  const reached = new Set([declarer]);
  for (const module of reached) {
    for (const reexporter of reexporters.get(module.name) ?? []) {
      if (reached.has(reexporter) || reached.size > MAX_REEXPORTERS) continue;
      reached.add(reexporter);
      const isPackage = isPackageFor(reexporter.name, declarer.name, importer);
      if (!isPackage && (!isInternal || reexporter.name === 'std')) continue;
      routes.push({
        name: reexporter.name,
        rank: rankOf(reexporter, importer) + (isPackage ? Shift.package : Shift.reexport),
      });
    }
  }
  return routes;
}

/** A package's own modules do not import it back, and `std` is too much for one name. */
function isPackageFor(outer: string, inner: string, importer: string): boolean {
  return outer !== 'std' && isNameWithin(outer, inner) && !isNameWithin(outer, importer);
}

function rankOf({ name, owner, source }: IndexedModule, importer: string): number {
  const internal = INTERNAL_COMPONENT.exec(name);
  const isInternal = internal !== null && !isNameWithin(name.slice(0, internal.index) || name.split('.')[0], importer);
  const declaration = declarationOf(source);
  const isDeprecatedOrUnnamed = declaration ? declaration.deprecation !== undefined : name.includes('.');
  const isDisfavoured = isDeprecatedOrUnnamed || name.startsWith('std.experimental.');
  const sharedPackages = packagesOf(name).filter((each) => isNameWithin(each, importer)).length;
  const inOwner = owner === 'stdlib' ? libraryRankOf(name) : 0.25 / (1 + sharedPackages);
  return 1 + OWNER_ORDER.indexOf(owner) + inOwner + (isDisfavoured ? DISFAVOURED : 0) + (isInternal ? INTERNAL : 0);
}

/** Phobos before the runtime, and the runtime before the C bindings. In Phobos, the everyday packages come first. */
function libraryRankOf(name: string): number {
  const everyday = EVERYDAY_PACKAGES.findIndex((each) => isNameWithin(`std.${each}`, name));
  return everyday < 0 ? 0.25 + LIBRARY_ORDER.findIndex((pattern) => pattern.test(name)) : everyday / 100;
}

/**
 * In the order of their ranks. The standard library's internals hold many names, and none that is meant for users. The
 * list hangs on the table, and is dropped with it.
 */
function* modulesWorthImporting(
  table: ModuleTable & { [WORTH_IMPORTING]?: ListedModule[] },
): Work<readonly ListedModule[]> {
  if (table[WORTH_IMPORTING]) return table[WORTH_IMPORTING];
  const worthy: { module: ListedModule; rank: number }[] = [];
  yield* forEachYielding(yield* listModules(table), (module) => {
    const { name, path, owner } = module;
    const isMachinery = owner === 'stdlib' && (INTERNAL_COMPONENT.test(name) || LIBRARY_MACHINERY.test(name));
    if (isMachinery || !isDSource(path) || !name.split('.').every(isIdentifier)) return;
    worthy.push({ module, rank: OWNER_ORDER.indexOf(owner) + (owner === 'stdlib' ? libraryRankOf(name) : 0) });
  });
  return (table[WORTH_IMPORTING] ??= worthy.sort((one, other) => one.rank - other.rank).map(({ module }) => module));
}

/** `systems` are the `version` identifiers that are on, spelt like the runtime's packages. */
function isForOtherSystem({ name, owner }: ListedModule, systems: readonly string[]): boolean {
  const system = owner === 'stdlib' ? /^(?:core\.sys|std(?=\.windows))\.(\w+)/.exec(name)?.[1] : undefined;
  return system !== undefined && system !== 'elf' && !systems.includes(system);
}

const LARGE_BUILD = 3000;
/** Opening a file takes about as long as indexing that much text. */
const CHARACTERS_FOR_OPENING = 2000;
/**
 * Added to the rank of a package around the declarer, of another module that passes the name on, and of one that the
 * file imports from already.
 */
const Shift = { package: -0.001, reexport: 0.5, imported: -0.3 } as const;
const DISFAVOURED = 10;
const MAX_REEXPORTERS = 50;
const INTERNAL_COMPONENT = /(?:^|\.)(?:internals?|impls?|details?|_\w*)(?:\.|$)/;
const EVERYDAY_PACKAGES = 'stdio conv format array traits string algorithm range math uni file'.split(' ');
const LIBRARY_MACHINERY = /^(?:ldc\.gccbuiltins_|(?:core\.)?gc\.|rt\.)/;
const LIBRARY_ORDER = [/^std\./, /^core\.(?!std|sys)/, /^core\.stdc\./, /^core\.sys\.posix\./, /^/];
const RANGE_TRAIT = /\bis\w+Range\b/;
const WORTH_IMPORTING = Symbol('modules worth importing');
