// A file in the user's cache: its contents, a label that says what they were made from, and a checksum of both. Any
// number of processes may read and replace one at once, and one that is damaged or has another label counts as missing.
import fs from 'node:fs';
import zlib from 'node:zlib';
import { replaceFile } from './atomic-write';
import type { Work } from './work';

/** `room` is used if it is large enough, since the memory of a new buffer is given back late. */
export function writeLabelled(path: string, contents: Buffer, label: Buffer, room?: Buffer): void {
  const length = contents.length + label.length + CHECKSUM_BYTES;
  const saved = room && length <= room.length ? room.subarray(0, length) : Buffer.allocUnsafe(length);
  label.copy(saved, contents.copy(saved));
  saved.writeUInt32LE(crc32(saved.subarray(0, -CHECKSUM_BYTES)), saved.length - CHECKSUM_BYTES);
  replaceFile(path, saved, 0o644);
}

/** The contents, in `room` if they fit. Never throws. */
export function readLabelled(path: string, label: Buffer, room: Buffer): Buffer | undefined {
  try {
    const saved = readInto(room, path);
    const body = saved.subarray(0, -CHECKSUM_BYTES);
    const isUsable = body.subarray(-label.length).equals(label) && crc32(body) === saved.readUInt32LE(body.length);
    return isUsable ? body.subarray(0, -label.length) : undefined;
  } catch {
    return undefined;
  }
}

/** A cache folder may be shared, and another user could put anything under a right checksum. */
export function isOwnFile(path: string): boolean {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() === true && (process.getuid === undefined || stats.uid === process.getuid());
  } catch {
    return false;
  }
}

/** Keeps that many files of the folder, those that were written last. */
export function* removeOldest(folder: string, kept: number): Work<void> {
  const names = fs.readdirSync(folder);
  if (names.length <= kept) return;
  const files: { path: string; made: number }[] = [];
  for (const name of names) {
    const path = `${folder}/${name}`;
    yield void files.push({ path, made: fs.lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 });
  }
  for (const { path } of files.sort((one, other) => other.made - one.made).slice(kept))
    yield void fs.rmSync(path, { force: true });
}

/** A file that does not come in one read gets memory of its own. */
export function readInto(room: Buffer, path: string): Buffer {
  const descriptor = fs.openSync(path, 'r');
  try {
    const length = fs.readSync(descriptor, room);
    return length === fs.fstatSync(descriptor).size ? room.subarray(0, length) : fs.readFileSync(path);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Node has `zlib.crc32` from 20.15 and 22.2 on. Before that, the same number stands near the end of a gzip stream. */
export function crc32(bytes: Buffer): number {
  if (typeof zlib.crc32 === 'function') return zlib.crc32(bytes);
  const stream = zlib.gzipSync(bytes, { level: 0, chunkSize: bytes.length + 4096 });
  return stream.readUInt32LE(stream.length - 8);
}

const CHECKSUM_BYTES = 4;
