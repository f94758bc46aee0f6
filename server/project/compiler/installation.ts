import type { CompilerKind } from '../../conditions/predefined-versions';
import type { FileStore } from '../../files/file-store';
import { isWithin, joinPath, parentOf } from '../../files/paths';
import { emptyBuild, type ImportPath } from '../build';
import { applyFlags } from '../flags';
import { compareNaturally, homeOf } from '../places';
import { askCompiler } from './ask-compiler';
import { candidatesOn, configPlaces, libraryLayouts, type CompilerCandidate, type Machine } from './candidates';
import { dmdSwitches, ldcSwitches } from './config-files';
import { frontendInPath, frontendOfRuntime, holdsPhobos, holdsRuntime } from './library';

/** A compiler with its standard library. */
export interface Installation extends CompilerCandidate {
  readonly importPaths: readonly ImportPath[];
  /** Those that its configuration sets. */
  readonly versions: readonly string[];
  readonly frontend: number;
}

export interface CompilerSearch {
  readonly found: Installation | undefined;
  /** For people: each place that was looked at in vain, and why. */
  readonly tried: readonly string[];
}

/** The first compiler that has a standard library, of the `preferred` kind if there is one. */
export function findCompiler(
  files: FileStore,
  machine: Machine,
  projectFolder: string,
  preferred?: CompilerKind,
): CompilerSearch {
  const search: Search = { files, machine, projectFolder, tried: [] };
  for (const wanted of preferred ? [preferred, undefined] : [undefined]) {
    for (const candidate of candidatesOn(files, machine)) {
      const found = wanted && candidate.kind !== wanted ? undefined : examine(search, candidate);
      if (found) return { found, tried: [...new Set(search.tried)] };
    }
  }
  const everywhere = 'DC, PATH, ~/dlang and the usual install places: no dmd, ldc2 or gdc with a standard library';
  return { found: undefined, tried: [...new Set(search.tried), everywhere] };
}

interface Search {
  readonly files: FileStore;
  readonly machine: Machine;
  readonly projectFolder: string;
  readonly tried: string[];
}

interface Lead {
  readonly paths: readonly string[];
  readonly origin: string;
  readonly versions?: readonly string[];
  readonly frontend?: number;
}

function examine(search: Search, candidate: CompilerCandidate): Installation | undefined {
  const { files } = search;
  const { kind, program, binaryFolder } = candidate;
  for (const { paths, origin, versions = [], frontend } of leadsOf(search, candidate)) {
    const present = paths.filter((path) => files.kindOf(path)).map((path) => files.realPath(path));
    const runtime = present.find((path) => holdsRuntime(files, path));
    if (runtime === undefined) continue;
    const importPaths = present.map((path): ImportPath => {
      return { path, origin, owner: path === runtime || holdsPhobos(files, path) ? 'stdlib' : 'dependency' };
    });
    const known = frontend ?? frontendInPath(kind, runtime) ?? frontendInPath(kind, binaryFolder);
    return { ...candidate, importPaths, versions, frontend: known ?? frontendOfRuntime(files, runtime) };
  }
  search.tried.push(program ? `${program}: no standard library belongs to it` : `${binaryFolder}: no ${kind} there`);
  return undefined;
}

/** The cheap ways to the library come first. */
function* leadsOf(search: Search, candidate: CompilerCandidate): Generator<Lead> {
  const { files, machine, projectFolder } = search;
  for (const config of configPlaces(machine, candidate, projectFolder)) {
    if (!files.kindOf(config)) continue;
    const source = { folder: projectFolder, origin: config, owner: 'stdlib' } as const;
    const { build } = applyFlags(files, emptyBuild('', projectFolder), switchesIn(search, candidate, config), source);
    yield { paths: build.importPaths.map(({ path }) => path), origin: config, versions: build.versions };
    search.tried.push(`${config}: none of its import paths holds object.d`);
  }
  const { kind, program, foundBy } = candidate;
  for (const paths of libraryLayouts(files, candidate)) yield { paths, origin: `installed with ${kind}` };
  if (program && foundBy !== 'install place' && !isPartOfProject(search, program)) {
    const { importPaths, frontend } = askCompiler(program, kind, machine.env);
    yield { paths: importPaths, origin: `reported by ${program}`, frontend };
  }
}

function switchesIn({ files, machine }: Search, { kind, binaryFolder }: CompilerCandidate, config: string): string[] {
  const textOf = (path: string): string => files.source(path)?.text ?? '';
  if (kind === 'dmd') return dmdSwitches(textOf(config), parentOf(config));
  const parts = files.list(config);
  const paths = parts ? [...parts.keys()].sort(compareNaturally).map((name) => joinPath(config, name)) : [config];
  const processor = process.arch === 'arm64' ? 'aarch64' : 'x86_64';
  const triple = `${processor}-${SYSTEM_IN_TRIPLE[machine.platform] ?? `unknown-${machine.platform}-gnu`}`;
  return ldcSwitches(paths.map(textOf), { binaryFolder, configFolder: parts ? config : parentOf(config), triple });
}

const SYSTEM_IN_TRIPLE: Partial<Record<NodeJS.Platform, string>> = { win32: 'pc-windows-msvc', darwin: 'apple-macos' };

/** A home folder, or one above it, holds the user's own tools and is no project. */
function isPartOfProject({ machine, projectFolder }: Search, program: string): boolean {
  return (
    isWithin(projectFolder, program) && !isWithin(projectFolder, homeOf(machine.env, machine.root) ?? machine.root)
  );
}
