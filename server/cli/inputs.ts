import { causeOf } from '../files/failure-cause';
import { FileStore } from '../files/file-store';
import { displayPath, extensionOf, isArchivePath, isDSource, joinPath, workingFolder } from '../files/paths';
import { holdTextsUpTo } from '../files/source-file';
import { finish } from '../files/work';
import type { ModuleTable } from '../modules/lookup/module-table';
import { emptyBuild } from '../project/build';
import { isDubScript } from '../project/dub/packages';
import { applyFlags } from '../project/flags';
import { isCSource } from '../syntax/c/module';
import { Workspace } from '../workspace/workspace';
import { InputError } from './input-error';

export interface Inputs {
  readonly workspace: Workspace;
  readonly workingFolder: string;
  /** The folders and `.har` files to discover projects in. */
  readonly folders: readonly string[];
  readonly roots: readonly string[];
  /** A path as the output writes it. */
  show(path: string): string;
}

/** Opens what a command line names. `words` are inputs and compiler flags in any order. */
export function openInputs(words: readonly string[]): Inputs {
  holdTextsUpTo(100_000_000);
  const files = new FileStore();
  const folder = files.realPath(currentFolder());
  const show = (path: string): string => displayPath(folder, path);
  const parsed = applyFlags(files, emptyBuild('', folder), words, { folder, origin: '', owner: 'project' });
  const misuse = parsed.faults.find(({ kind }) => kind === 'misuse');
  if (misuse) throw new InputError(misuse.message);

  const inputs = parsed.inputs.map((path) => existing(files, path, show(path)));
  const isProject = (path: string): boolean => files.kindOf(path) === 'folder' || path.endsWith('.har');
  const roots = inputs.filter((path) => !isProject(path));
  const folders = inputs.length === 0 ? [existing(files, folder, folder)] : [...new Set(inputs.filter(isProject))];
  const workspace = new Workspace(files, {
    env: process.env,
    workingFolder: folder,
    flags: words,
    clientSettings: undefined,
  });
  workspace.setInputs(folders, roots);
  return { workspace, workingFolder: folder, folders, roots, show };
}

/** The shell may stand in a folder that has been deleted. */
export function currentFolder(): string {
  try {
    return workingFolder();
  } catch (error) {
    throw new InputError(`The working folder cannot be read: ${causeOf(error)}.`);
  }
}

/** For the commands that have no diagnostics in which to report a broken input. */
export function openReadableInputs(words: readonly string[]): Inputs {
  const inputs = openInputs(words);
  const { files } = inputs.workspace;
  for (const path of [...inputs.roots, ...inputs.folders.filter((folder) => files.kindOf(folder) === 'file')]) {
    const state = isArchivePath(path) ? files.archive(path) : files.read(path);
    if ('reason' in state) throw new InputError(`${inputs.show(path)} cannot be read: ${state.reason}.`);
  }
  return inputs;
}

/** The module table of each build; for a folder with no D files, the one that a new file there would see. */
export function tablesOf({ workspace, workingFolder: folder }: Inputs): ModuleTable[] {
  const builds = finish(workspace.projects()).flatMap((project) => project.builds);
  return builds.length > 0
    ? builds.map((build) => workspace.tableOf(build))
    : [workspace.tableFor(joinPath(folder, 'app.d'))];
}

function existing(files: FileStore, written: string, shown: string): string {
  const isBare = extensionOf(written) === '' && files.kindOf(written) !== 'folder' && files.kindOf(`${written}.d`);
  const path = files.realPath(isBare ? `${written}.d` : written);
  const kind = files.kindOf(path);
  const refuse = (reason: string | undefined): void => {
    if (reason) throw new InputError(`${shown} cannot be read: ${reason}.`);
  };
  if (kind === 'folder') refuse(files.faultOfFolder(path));
  else if (!kind) refuse('there is no such file or folder');
  else if (!isArchivePath(path) && !isDSource(path) && !isCSource(path) && !isDubScript(files, path))
    refuse('it is not a D or C source file, an archive or a folder');
  else if (isArchivePath(path) && files.archive(path).kind === 'http-archive')
    refuse('it is an HTTP Archive, not an archive of source files');
  return path;
}
