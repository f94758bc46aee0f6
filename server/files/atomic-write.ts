import fs from 'node:fs';
import nodePath from 'node:path';

/** A file's new bytes, complete in a temporary file beside it. */
export interface StagedFile {
  /** Puts them in its place, by a rename. */
  commit(): void;
  /** Removes the temporary file, if it is still there. */
  discard(): void;
}

/**
 * Replaces the file in one step, so that a reader or a crash sees either the old bytes or the new.
 * An existing file keeps its mode and owner, and a link stays a link; `mode` is for a new file.
 */
export function writeAtomically(path: string, bytes: Buffer, mode = 0o666): void {
  // A device or a pipe, such as /dev/null, must be written to and never replaced.
  if (fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false) return fs.writeFileSync(path, bytes);
  removeAbandonedFiles(nodePath.dirname(linkTarget(path)));
  stageFile(path, bytes, mode).commit();
}

/** `writeAtomically` for a plain file, up to its last step. This is the part that takes time and can run out of space. */
export function stageFile(path: string, bytes: Buffer, mode = 0o666): StagedFile {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  return stageBeside(linkTarget(path), bytes, existing?.mode ?? mode, (descriptor) => {
    if (existing) copyOwnership(descriptor, existing);
    fs.fsyncSync(descriptor);
  });
}

/** Puts a new file in the place of whatever is at `path`, by a rename. It follows no link and waits for no disk. */
export function replaceFile(path: string, bytes: Buffer, mode: number): void {
  stageBeside(path, bytes, mode).commit();
}

/** Removes the temporary files that a killed process left in the folder. Never throws. */
export function removeAbandonedFiles(folder: string): void {
  try {
    for (const name of fs.readdirSync(folder)) {
      const writer = TEMPORARY_NAME.exec(name)?.[1];
      if (writer && !isRunning(Number(writer))) fs.rmSync(nodePath.join(folder, name), { force: true });
    }
  } catch {
    // They do no harm where they are.
  }
}

/** Holds the id of the process that writes it. */
const TEMPORARY_NAME = /^\.dmodls-(\d+)-[0-9a-z]+\.tmp$/;

function stageBeside(path: string, bytes: Buffer, mode: number, finish?: (descriptor: number) => void): StagedFile {
  const name = `.dmodls-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const temporary = nodePath.join(nodePath.dirname(path), name);
  const discard = (): void => fs.rmSync(temporary, { force: true });
  const discardingOnFailure = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      discard();
      throw error;
    }
  };
  const descriptor = fs.openSync(temporary, 'wx', mode & 0o777);
  discardingOnFailure(() => {
    try {
      fs.writeFileSync(descriptor, bytes);
      finish?.(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  });
  return { commit: () => discardingOnFailure(() => fs.renameSync(temporary, path)), discard };
}

function isRunning(processId: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Also of a link whose target does not exist yet. The caller's `stat` has already refused a loop. */
function linkTarget(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return linkTarget(nodePath.resolve(fs.realpathSync(nodePath.dirname(path)), fs.readlinkSync(path)));
}

function copyOwnership(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, -1, gid);
    fs.fchownSync(descriptor, uid, -1);
  } catch {
    // Only root may give a file away. For others it becomes their own, as when an editor saves it.
  }
  fs.fchmodSync(descriptor, mode & 0o7777);
}
