import type { CompilerKind } from '../../conditions/predefined-versions';
import type { FileStore } from '../../files/file-store';
import type { CompilerProgram, ImportPath, Installation } from '../build';
import { askCompiler } from './ask-compiler';
import { candidatesOn, configPlaces, libraryLayouts, type Machine } from './candidates';
import { configuredBuild, withLibraryMarked } from './configuration';
import { frontendInPath, frontendOfRuntime, holdsRuntime } from './library';
import { mayRun } from './may-run';

export interface CompilerSearch {
  readonly found: Installation | undefined;
  /** For people: each place that was looked at in vain, and why. */
  readonly tried: readonly string[];
}

/**
 * The first compiler that has a standard library, of the `preferred` kind if there is one. No program is run that
 * belongs to the project, or to one in `otherFolders`.
 */
export function findCompiler(
  files: FileStore,
  machine: Machine,
  projectFolder: string,
  preferred?: CompilerKind,
  otherFolders: readonly string[] = [],
): CompilerSearch {
  const search: Search = { files, machine, projectFolder, otherFolders, tried: [] };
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
  readonly otherFolders: readonly string[];
  readonly tried: string[];
}

interface Lead {
  readonly importPaths: readonly ImportPath[];
  readonly frontend?: number;
}

function examine(search: Search, candidate: CompilerProgram): Installation | undefined {
  const { files } = search;
  const { kind, program, binaryFolder } = candidate;
  for (const { importPaths, frontend } of leadsOf(search, candidate)) {
    const runtime = importPaths.find(({ path }) => holdsRuntime(files, path))?.path;
    if (runtime === undefined) continue;
    const known = frontend ?? frontendInPath(kind, runtime) ?? frontendInPath(kind, binaryFolder);
    return { ...candidate, importPaths, frontend: known ?? frontendOfRuntime(files, runtime) };
  }
  search.tried.push(program ? `${program}: no standard library belongs to it` : `${binaryFolder}: no ${kind} there`);
  return undefined;
}

/** The cheap ways to the library come first. */
function* leadsOf(search: Search, candidate: CompilerProgram): Generator<Lead> {
  const { files, machine, projectFolder } = search;
  const invocation = { workingFolder: projectFolder, target: undefined, switches: {} };
  for (const config of new Set(configPlaces(machine, candidate, projectFolder))) {
    if (!files.kindOf(config)) continue;
    yield { importPaths: configuredBuild(files, machine, candidate, config, invocation).importPaths };
    search.tried.push(`${config}: none of its import paths holds object.d`);
  }
  const { kind, command, foundBy } = candidate;
  const libraryAt = (paths: readonly string[], origin: string): ImportPath[] =>
    withLibraryMarked(
      files,
      paths.map((path) => ({ path: files.realPath(path), origin, owner: 'dependency' })),
    );
  for (const paths of libraryLayouts(files, candidate))
    yield { importPaths: libraryAt(paths, `installed with ${kind}`) };
  if (command === undefined || foundBy === 'install place') return;
  const permission = mayRun(files, command, { env: machine.env, openFolders: [projectFolder, ...search.otherFolders] });
  if (permission.kind === 'refused') {
    search.tried.push(`${command}: not run, because ${permission.reason}`);
    return;
  }
  const { importPaths, frontend } = askCompiler(command, kind, permission.env);
  yield { importPaths: libraryAt(importPaths, `reported by ${command}`), frontend };
}
