// What a compiler adds to a command line by itself: the flags of its configuration file and of `DFLAGS`.
import { targetOf, tripleOf } from '../../conditions/target';
import type { FileStore } from '../../files/file-store';
import { joinPath, parentOf } from '../../files/paths';
import { emptyBuild, type Build, type CompilerProgram, type ImportPath } from '../build';
import { splitWindowsWords } from '../command-words';
import { applyFlags } from '../flags';
import { compareNaturally } from '../places';
import type { Machine } from './candidates';
import { dmdSwitches, ldcSwitches } from './config-files';
import { holdsPhobos, holdsRuntime } from './library';
import { imitatesDmd } from './names';

/** What of a build decides how a configuration file is read. */
export type Invocation = Pick<Build, 'workingFolder' | 'target' | 'switches'>;

/** A build of those flags alone. `config` is undefined where the compiler reads no file. */
export function configuredBuild(
  files: FileStore,
  { env }: Machine,
  compiler: Pick<CompilerProgram, 'kind' | 'binaryFolder' | 'program'>,
  config: string | undefined,
  invocation: Invocation,
): Build {
  const folder = invocation.workingFolder;
  const apply = (build: Build, words: readonly string[], origin: string): Build =>
    applyFlags(files, build, words, { folder, origin, owner: 'dependency', env, compiler: compiler.kind }).build;
  let build = emptyBuild('', folder);
  if (imitatesDmd(compiler.program ?? '') || (compiler.kind === 'dmd' && config === undefined))
    build = apply(build, splitWindowsWords(env.DFLAGS ?? ''), 'DFLAGS');
  if (config !== undefined)
    build = apply(build, wordsIn(files, env, compiler.binaryFolder, config, invocation), config);
  return { ...build, importPaths: withLibraryMarked(files, build.importPaths) };
}

/** Those that exist, with the standard library's marked as such. */
export function withLibraryMarked(files: FileStore, importPaths: readonly ImportPath[]): ImportPath[] {
  return importPaths
    .filter(({ path }) => files.kindOf(path))
    .map((entry) =>
      holdsRuntime(files, entry.path) || holdsPhobos(files, entry.path) ? { ...entry, owner: 'stdlib' } : entry,
    );
}

/** The text tells the format, since a build may name the file of a compiler that is not installed. */
function wordsIn(
  files: FileStore,
  env: NodeJS.ProcessEnv,
  binaryFolder: string,
  config: string,
  { target, switches }: Invocation,
): string[] {
  const parts = files.list(config);
  const paths = parts ? [...parts.keys()].sort(compareNaturally).map((name) => joinPath(config, name)) : [config];
  const texts = paths.map((path) => files.source(path)?.text ?? '');
  const configFolder = parts ? config : parentOf(config);
  if (parts || /switches\s*[~:=]/.test(texts[0]))
    return ldcSwitches(texts, { binaryFolder, configFolder, triple: tripleOf(target, switches) });
  return dmdSwitches(texts[0], { configFolder, env, bits: targetOf(target, switches).pointerBits === 64 ? 64 : 32 });
}
