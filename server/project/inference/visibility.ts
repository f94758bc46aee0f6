// What the imports of a folder say about the rest of the tree that it is built with.
import type { FileStore } from '../../files/file-store';
import { joinPath, stemOf } from '../../files/paths';
import type { Work } from '../../files/work';
import { scanOf } from '../../syntax/scan/scan';
import type { ImportPath } from '../build';
import { FILES_PER_SLICE, forEachYielding } from '../slices';
import type { Module, Site } from './sites';

/** Whether the folder has an `object.d`, which replaces the compiler's for whoever has it on the import path. */
export function hasOwnRuntime({ modules }: Site): boolean {
  return modules.some(({ name }) => name === 'object');
}

/**
 * For each site, those outside `shared` that it imports from all the same: a kernel's library with its own `object.d`,
 * or a library that lies beside its demo. The module must be the only one of its name, and one program never takes
 * another's helper.
 */
export function* borrowedSites(
  files: FileStore,
  sites: readonly Site[],
  shared: ReadonlySet<Site>,
  programs: ReadonlySet<Site>,
): Work<Map<Site, Set<Site>>> {
  const lenders = new Map<string, Site>();
  for (const site of sites) {
    if (shared.has(site)) continue;
    for (const { name, isProgram } of site.modules) if (!isProgram && !isRuntimeName(name)) lenders.set(name, site);
  }
  const borrowed = new Map<Site, Set<Site>>();
  for (const site of lenders.size > 0 ? sites : []) {
    yield* forEachYielding(site.modules, ({ name }) => lenders.get(name) !== site && lenders.delete(name));
  }
  for (const site of lenders.size > 0 ? sites : []) {
    const borrow = (module: Module): void => {
      for (const name of importsOf(files, module)) {
        const lender = lenders.get(name);
        if (!lender || lender === site || (programs.has(site) && programs.has(lender) && !holdsOnlyDemos(lender)))
          continue;
        borrowed.set(site, (borrowed.get(site) ?? new Set<Site>()).add(lender));
      }
    };
    yield* forEachYielding(site.modules, borrow, FILES_PER_SLICE);
  }
  return borrowed;
}

/**
 * In a tree with a runtime of its own, the files that are built with the installed library instead: they, or their
 * folder, import what only that has, and nothing that only the tree's has.
 */
export function* hostModules(
  files: FileStore,
  sites: readonly Site[],
  installed: () => readonly ImportPath[],
): Work<Set<Module>> {
  const hosted = new Set<Module>();
  if (!sites.some(hasOwnRuntime)) return hosted;
  const own = new Set(sites.flatMap(({ modules }) => modules.map(({ name }) => name).filter(isRuntimeName)));
  // A checkout of the real druntime serves the installed Phobos too.
  const isDruntime =
    own.has('core.runtime') && own.has('core.thread') && ![...own].some((name) => name.startsWith('std.'));
  if (isDruntime) return hosted;
  const library = installed();
  const isInstalled = (name: string): boolean =>
    library.some(({ path }) =>
      ENDINGS.some((ending) => files.kindOf(joinPath(path, name.replaceAll('.', '/') + ending))),
    );
  for (const site of sites) {
    const needs = new Map<Module, { own: boolean; installed: boolean }>();
    const examine = (module: Module): void => {
      const names = importsOf(files, module).filter(isRuntimeName);
      needs.set(module, {
        own: isRuntimeName(module.name) || names.some((name) => own.has(name) && !isInstalled(name)),
        installed: names.some((name) => !own.has(name) && isInstalled(name)),
      });
    };
    yield* forEachYielding(site.modules, examine, FILES_PER_SLICE);
    const all = [...needs.values()];
    const isHostSite = all.some((need) => need.installed) && !all.some((need) => need.own);
    for (const [module, need] of needs) {
      if (isHostSite || (need.installed && !need.own && (module.isProgram || !hasOwnRuntime(site)))) hosted.add(module);
    }
  }
  return hosted;
}

const ENDINGS = ['.d', '.di', '/package.d', '/package.di'];

function isRuntimeName(name: string): boolean {
  return /^(?:object$|(?:std|core|etc)(?:\.|$))/.test(name);
}

function holdsOnlyDemos({ modules }: Site): boolean {
  return modules.every(({ path, isProgram }) => !isProgram || /demo|example|sample|test|bench/i.test(stemOf(path)));
}

function importsOf(files: FileStore, { path }: Module): string[] {
  const source = files.source(path);
  return source ? scanOf(source).imports.map(({ name }) => name) : [];
}
