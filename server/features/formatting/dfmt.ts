// Finds the user's dfmt and runs it.
import type { FileStore } from '../../files/file-store';
import { joinPath, resolvePath } from '../../files/paths';
import { mayRun } from '../../project/compiler/may-run';
import { dubSettings } from '../../project/dub/dub-settings';
import type { DiscoveryOptions } from '../../project/context';
import { foldersMatching, isAbsolute, searchPathOf, writtenPath } from '../../project/places';
import { runProgram, type ProgramCall, type ProgramExit } from '../../project/run-program';
import { dfmtSettingOf } from '../../project/settings';
import { refusal, type Refusal } from '../edits/edit';

export interface Dfmt extends Pick<ProgramCall, 'command' | 'env'> {
  readonly kind: 'dfmt';
}

/** The one that the editor's setting names, else the first on `PATH`, else the newest that dub has built. */
export function findDfmt(
  files: FileStore,
  options: DiscoveryOptions,
  folder: string,
): Dfmt | Refusal | { readonly kind: 'missing' } {
  const { env, workingFolder, openFolders = [] } = options;
  const setting = dfmtSettingOf(options.clientSettings);
  const isPath = setting !== undefined && /[\\/]/.test(setting);
  if (isPath && !isAbsolute(setting) && !setting.startsWith('~'))
    return refusal(`The setting "dfmt" takes an absolute path, which ${setting} is not.`);
  const candidates = isPath
    ? [writtenPath(env, workingFolder, setting)]
    : programFolders(files, options).map((each) => joinPath(each, setting ?? 'dfmt'));
  let refused: Refusal | undefined;
  for (const path of candidates) {
    const command = process.platform === 'win32' ? path.replace(/(?:\.exe)?$/i, '.exe') : path;
    // It may have been installed a moment ago, on our advice.
    files.verify(command);
    if (files.kindOf(command) !== 'file') continue;
    const permission = mayRun(files, command, { env, openFolders: [workingFolder, folder, ...openFolders] });
    if (permission.kind === 'allowed') return { kind: 'dfmt', command, env: permission.env };
    refused ??= refusal(`${command} is not run, because ${permission.reason}.`);
  }
  if (refused) return refused;
  return setting === undefined
    ? { kind: 'missing' }
    : refusal(`The setting "dfmt" names ${setting}, which is not there.`);
}

/** dfmt reads the `.editorconfig` files of `folder` and above. It runs elsewhere, in case it is a wrapper around dub. */
export function runDfmt(dfmt: Dfmt, text: string, folder: string, signal?: AbortSignal): Promise<ProgramExit> {
  return runProgram({ ...dfmt, words: ['--config', folder], input: text }, { signal, timeLimitMs: TIME_LIMIT_MS });
}

const TIME_LIMIT_MS = 20_000;

function programFolders(files: FileStore, options: DiscoveryOptions): string[] {
  // The top folder has no settings of a project, which could name a cache.
  const top = resolvePath(options.workingFolder, options.systemRoot ?? '/');
  const builtByDub = dubSettings(files, options, top).packageCaches.flatMap((cache) =>
    ['dfmt/*/dfmt/bin', 'dfmt-*/dfmt/bin'].flatMap((pattern) => foldersMatching(files, cache, pattern)),
  );
  return [...searchPathOf(options.env, process.platform).map((each) => resolvePath(top, each)), ...builtByDub];
}
