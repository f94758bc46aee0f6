import fs from 'node:fs';
import nodePath from 'node:path';

/**
 * Replaces the file in one step, so that a reader or a crash sees either the old bytes or the new.
 * An existing file keeps its mode and owner, and a link stays a link; `mode` is for a new file.
 */
export function writeAtomically(path: string, bytes: Buffer, mode = 0o666): void {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  // A device or a pipe, such as /dev/null, must be written to and never replaced.
  if (existing && !existing.isFile()) return fs.writeFileSync(path, bytes);
  replaceFile(linkTarget(path), bytes, existing?.mode ?? mode, (descriptor) => {
    if (existing) copyOwnership(descriptor, existing);
    fs.fsyncSync(descriptor);
  });
}

/** Puts a new file in the place of whatever is at `path`, by a rename. It follows no link and waits for no disk. */
export function replaceFile(path: string, bytes: Buffer, mode: number, finish?: (descriptor: number) => void): void {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const temporary = nodePath.join(nodePath.dirname(path), `.dmodls-${unique}.tmp`);
  const descriptor = fs.openSync(temporary, 'wx', mode & 0o777);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      finish?.(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, path);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Also of a link whose target does not exist yet. The caller's `stat` has already refused a loop. */
function linkTarget(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return linkTarget(nodePath.resolve(fs.realpathSync(nodePath.dirname(path)), fs.readlinkSync(path)));
}

function copyOwnership(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away. For others it becomes their own, as when an editor saves it.
  }
  fs.fchmodSync(descriptor, mode & 0o7777);
}
