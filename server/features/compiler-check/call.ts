// What the compiler is given for a check. Nothing of a project reaches it but paths and the typed fields of its build.
import { stateOf } from '../../files/disk';
import type { FileStore } from '../../files/file-store';
import { extensionOf, isDSource, isWithin } from '../../files/paths';
import { emptyBuild, type Build } from '../../project/build';
import { mayRun } from '../../project/compiler/may-run';
import type { CompilerCall } from '../../project/compiler/run-compiler';
import { spellingOf } from '../../project/compiler/spelling';
import type { DiscoveryOptions } from '../../project/discover';
import { recipeIn } from '../../project/dub/packages';
import { applyFlags } from '../../project/flags';
import { ancestorsOf, holdsEverything } from '../../project/places';
import { readClientSettings } from '../../project/settings';
import { isCSource } from '../../syntax/c/module';
import { compilerArguments } from './arguments';
import { filesOf, type Compilation } from './compilations';

export type Preparation =
  | { readonly kind: 'call'; readonly call: CompilerCall }
  /** None of its sources is saved yet. */
  | { readonly kind: 'nothing' }
  /** The reason is a clause with no full stop. */
  | { readonly kind: 'impossible'; readonly reason: string };

export function prepareCall(compilation: Compilation, options: DiscoveryOptions): Preparation {
  const { project, graph } = compilation;
  const { files, build } = graph.table;
  const impossible = (reason: string): Preparation => ({ kind: 'impossible', reason });
  const { installation } = build;
  if (installation?.command === undefined) return impossible('no dmd, ldc2 or gdc was found');
  const obstacle = obstacleIn(build) ?? foreignStringImport(compilation, options);
  if (obstacle !== undefined) return impossible(obstacle);

  // `rdmd` would run the program, and `gdmd` hands its words to a shell.
  const command = installation.command.replace(/[rg]dmd(?=[-\d.]*(?:\.exe)?$)/, installation.kind);
  const openFolders = [options.workingFolder, ...(options.openFolders ?? []), project.folder, build.workingFolder];
  const permission = mayRun(files, command, { env: options.env, openFolders });
  if (permission.kind === 'refused') return impossible(`${command} is not run, because ${permission.reason}`);

  const saved = compilation.sources.filter((path) => files.memberAt(path) ?? stateOf(path).kind === 'file');
  // The ending decides what a compiler does with a file, and GDC hands C to another compiler.
  const sources = saved.filter((path) => isDSource(path) || (installation.kind !== 'gdc' && isCSource(path)));
  const script = saved.find((path) => extensionOf(path) === '' && !files.memberAt(path));
  if (sources.length === 0 && script === undefined) return { kind: 'nothing' };
  // The build has all that the configuration said, and a project may have brought that file.
  const request = { runFolder: undefined, impliedPaths: [], configFile: 'none', sources } as const;
  const found = compilerArguments(graph, { ...request, modules: filesOf(compilation).keys() });
  if (found.kind === 'impossible') return found;
  const words = [...checkFlags(build), ...found.words, ...(script === undefined ? [] : [SCRIPT_COPY])];
  const copies: Record<string, string> = script === undefined ? {} : { [SCRIPT_COPY]: script };
  return { kind: 'call', call: { command, env: permission.env, words, copies } };
}

/** A dub script may have no ending, and a compiler takes no such file. */
const SCRIPT_COPY = 'dub_script.d';
const MAX_ERRORS = 200;

/** No output, and plain messages with columns. */
function checkFlags(build: Build): string[] {
  const spelling = spellingOf(build);
  if (spelling !== 'gdc') return ['-o-', '-vcolumns', `-verrors=${MAX_ERRORS}`];
  return [
    ...['-fsyntax-only', '-fno-diagnostics-show-caret', '-fdiagnostics-color=never'],
    `-fmax-errors=${MAX_ERRORS}`,
    ...((build.installation?.frontend ?? 0) >= 100 ? ['-fdiagnostics-column-unit=byte'] : []),
    ...(build.switches.deprecations === undefined ? ['-Wdeprecated'] : []),
  ];
}

/** Why the compiler would report faults that are not in the code. */
function obstacleIn({ gaps, compiler, installation, target }: Build): string | undefined {
  if (gaps.some(({ kind }) => kind === 'reported')) return 'a dependency is missing or a project file is broken';
  if (gaps.some(({ kind }) => kind === 'stdlib')) return 'the build has no standard library';
  if (compiler !== installation?.kind) return `the build's runtime library is for ${compiler.toUpperCase()}`;
  return compiler === 'gdc' && target !== undefined ? `GDC takes no target such as ${target}` : undefined;
}

/** With `-J`, a project could have any of the user's files printed in a message. */
function foreignStringImport({ project, graph }: Compilation, options: DiscoveryOptions): string | undefined {
  const { files, build } = graph.table;
  // Not the build's working folder, which a compile command chooses.
  const own = [project.folder, options.workingFolder, ...(options.openFolders ?? [])];
  const isInside = (path: string): boolean =>
    ancestorsOf(path).some(
      (above) => !holdsEverything(options.env, above) && (own.includes(above) || recipeIn(files, above)),
    );
  const outside = build.stringImportPaths.filter((path) => !isInside(path));
  const named = outside.length > 0 ? stringImportsOfUser(files, options, project.folder) : [];
  const foreign = outside.find((path) => !named.some((folder) => isWithin(folder, path)));
  return (
    foreign &&
    `the project names ${foreign}, a folder outside it, for string imports. To allow that, give -J for it on the command line or in the editor's setting "flags"`
  );
}

function stringImportsOfUser(files: FileStore, options: DiscoveryOptions, projectFolder: string): string[] {
  const { env, flags, workingFolder, clientSettings } = options;
  const pathsIn = (words: readonly string[], folder: string): readonly string[] =>
    applyFlags(files, emptyBuild('', folder), words, { folder, origin: '', owner: 'project', env }).build
      .stringImportPaths;
  const { values } = readClientSettings(clientSettings, projectFolder);
  return [...pathsIn(flags, workingFolder), ...pathsIn(values.flags ?? [], projectFolder)];
}
