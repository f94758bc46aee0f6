import fs from 'node:fs';
import nodePath from 'node:path';
import { replaceFile } from './atomic-write';
import { cacheFolder } from './cache-folder';
import { causeOf } from './failure-cause';
import type { Archive } from './open-archive';

// A copy lies at <cache>/dmodls/members/<archive hash>-<stamp hash>-<depth>/<archive path>/<member>, where depth counts
// the segments of the archive path. So the path alone leads back to the member, even after the copy is pruned.
// The editor plugins recognise a copy by the same pattern.
const COPY_PATH = /\/dmodls\/members\/[0-9a-f]{8}-[0-9a-f]{8}-(\d+)\/(.+)$/;

/** The path of a read-only copy of the member, for editors that open only real files. It is written on first need. */
export function copyOfMember(
  archivePath: string,
  archiveStamp: string,
  member: string,
  contents: () => Buffer,
): string {
  const { version, top } = foldersOf(archivePath, archiveStamp);
  const path = `${top}/${member}`;
  const known = verifiedCopies.get(path);
  if (known !== undefined && known.archiveStamp === archiveStamp && known.copyStamp === stampOfCopy(path)) return path;

  const bytes = contents();
  try {
    if (!holds(path, bytes)) writeCopy(version, path, bytes);
    fs.utimesSync(version, new Date(), new Date());
  } catch (error) {
    throw new Error(
      `Cannot copy ${member} of ${archivePath} into the cache ${cacheFolder(MEMBERS)}: ${causeOf(error)}. ` +
        'Point XDG_CACHE_HOME at a writable folder, or set archiveUris to "virtual".',
      { cause: error },
    );
  }
  if (verifiedCopies.size >= MAX_VERIFIED_COPIES) verifiedCopies.clear();
  verifiedCopies.set(path, { archiveStamp, copyStamp: stampOfCopy(path) });
  return path;
}

/** The folder that holds a copy of every member. Throws if one cannot be read or written. */
export function copyOfArchive({ path, stamp, members, bytesOf }: Archive): string {
  const size = [...members.values()].reduce((sum, { length }) => sum + length, 0);
  if (size > MAX_UNPACKED_BYTES) throw new Error(`${path} holds more than 1 GB, which is too much to unpack.`);
  for (const [name, member] of members) {
    copyOfMember(path, stamp, name, () => {
      const bytes = bytesOf(member);
      if ('reason' in bytes) throw new Error(`${name} of ${path} cannot be read: ${bytes.reason}.`);
      return bytes.value;
    });
  }
  return foldersOf(path, stamp).top;
}

/** The inverse of `copyOfMember`, for a copy that any process made of any version of an archive. It reads no file. */
export function memberOfCopy(path: string): { archive: string; member: string } | undefined {
  const match = COPY_PATH.exec(path);
  if (!match) return undefined;
  const [depth, segments] = [Number(match[1]), match[2].split('/')];
  if (depth === 0 || segments.length <= depth || segments.includes('..')) return undefined;
  return { archive: archiveFrom(segments.slice(0, depth)), member: segments.slice(depth).join('/') };
}

/**
 * Deletes the copies of an archive's current version after two weeks without use, and those of the version before
 * it, which an editor may still show, after a day. Earlier versions go at once. Never throws.
 */
export function pruneCopies(): void {
  const folder = cacheFolder(MEMBERS);
  try {
    const versions = fs
      .readdirSync(folder)
      .map((name) => ({ name, used: fs.lstatSync(`${folder}/${name}`, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
      .sort((left, right) => right.used - left.used);
    const newerVersions = new Map<string, number>();
    for (const { name, used } of versions) {
      const [archive] = name.split('-');
      const rank = newerVersions.get(archive) ?? 0;
      newerVersions.set(archive, rank + 1);
      const expired = rank >= DAYS_KEPT.length || Date.now() - used > DAYS_KEPT[rank] * DAY;
      if (expired) fs.rmSync(`${folder}/${name}`, { recursive: true, force: true });
    }
  } catch {
    // There is no cache yet, or it is not ours to change. The next run tries again.
  }
}

const MEMBERS = 'members';
const DAY = 24 * 60 * 60 * 1000;
const DAYS_KEPT = [14, 1];
const MAX_UNPACKED_BYTES = 2 ** 30;
const MAX_VERIFIED_COPIES = 10_000;

/** Copies that this process compared with their member. An entry stops counting when the file or the archive changes. */
const verifiedCopies = new Map<string, { archiveStamp: string; copyStamp: string | undefined }>();

/** `version` is pruned as a whole, and `top` stands for the archive itself. */
function foldersOf(archivePath: string, archiveStamp: string): { version: string; top: string } {
  const segments = archiveSegments(archivePath);
  const version = `${cacheFolder(MEMBERS)}/${hash(archivePath)}-${hash(archiveStamp)}-${segments.length}`;
  return { version, top: [version, ...segments].join('/') };
}

function stampOfCopy(path: string): string | undefined {
  try {
    const { ino, size, ctimeMs } = fs.lstatSync(path);
    return `${ino} ${size} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}

function holds(path: string, bytes: Buffer): boolean {
  return stampOfCopy(path) !== undefined && fs.readFileSync(path).equals(bytes);
}

function writeCopy(version: string, path: string, bytes: Buffer): void {
  const isNewVersion = !fs.existsSync(version);
  const write = (): void => {
    fs.mkdirSync(nodePath.dirname(path), { recursive: true, mode: 0o700 });
    replaceFile(path, bytes, 0o444);
  };
  try {
    write();
  } catch {
    // Another server may have pruned the folder between the two steps.
    write();
  }
  if (!isNewVersion) return;
  fs.utimesSync(version, new Date(), new Date());
  pruneCopies();
}

/** On Windows, `C:/x` becomes `C/x`, and `//host/share` becomes `UNC/host/share`. */
function archiveSegments(archivePath: string): string[] {
  const plain = process.platform === 'win32' ? archivePath.replace(/^\/\//, 'UNC/').replace(':', '') : archivePath;
  return plain.split('/').filter((segment) => segment !== '');
}

function archiveFrom(segments: readonly string[]): string {
  if (process.platform !== 'win32') return `/${segments.join('/')}`;
  const [first, ...rest] = segments;
  return [first === 'UNC' ? '/' : `${first}:`, ...rest].join('/');
}

/** FNV-1a, since loading node:crypto slows every start. A clash is harmless: a copy is compared before it is served. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
  return (value >>> 0).toString(16).padStart(8, '0');
}
