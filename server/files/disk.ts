// The file store's reads of the real file system. Nothing here caches or throws.
import fs from 'node:fs';
import { causeOf } from './failure-cause';
import { nativePathOf } from './native-path';
import { joinPath, resolvePath } from './paths';
import { MAX_SOURCE_BYTES } from './source-file';

export type EntryKind = 'file' | 'folder';

export interface DiskState {
  /** Undefined for what is missing, and for devices, pipes and sockets. */
  readonly kind: EntryKind | undefined;
  /** Changes whenever the entry does. */
  readonly stamp: string;
  readonly size: number;
  /** Changed so recently that a further change could still get the same stamp. */
  readonly isUnsettled: boolean;
}

export type DiskRead<Value> = { readonly value: Value } | { readonly reason: string };

/** Gives at least that many bytes. */
type Allocator = (length: number) => Buffer;

export interface DiskFolder {
  readonly entries: Map<string, EntryKind>;
  /** The entries that are symbolic links. */
  readonly links: Set<string>;
}

export function stateOf(path: string): DiskState {
  try {
    const stats = fs.statSync(nativePathOf(path).path, { throwIfNoEntry: false });
    if (!stats) return MISSING;
    const age = Date.now() - stats.ctimeMs;
    return {
      kind: stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : undefined,
      stamp: [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join('-'),
      size: stats.size,
      isUnsettled: Math.abs(age) < (stats.ctimeMs % 1000 === 0 ? 2000 : 20),
    };
  } catch {
    return MISSING;
  }
}

/** `state` is the file's, taken just before: a pipe is never opened, and a huge file never read. */
export function readWholeFile(path: string, state: DiskState, allocate?: Allocator): DiskRead<Buffer> {
  if (state.kind !== 'file') return { reason: state === MISSING ? 'there is no such file' : 'it is not a plain file' };
  return state.size > MAX_SOURCE_BYTES ? { reason: TOO_LARGE } : readPart(path, 0, state.size, allocate);
}

/** Fewer bytes come back if the file ends early. */
export function readPart(
  path: string,
  offset: number,
  length: number,
  allocate: Allocator = Buffer.allocUnsafe,
): DiskRead<Buffer> {
  return attempt(() => {
    const descriptor = fs.openSync(distinctPath(path), 'r');
    try {
      const bytes = allocate(length);
      let filled = 0;
      for (let count = 1; count > 0 && filled < length; filled += count) {
        count = fs.readSync(descriptor, bytes, filled, length - filled, offset + filled);
      }
      return bytes.subarray(0, filled);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** For bytes that are decoded at once: the next call overwrites them. Fresh memory costs more than the read itself. */
export function reusedBytes(length: number): Buffer {
  return length > REUSED_BYTES ? Buffer.allocUnsafe(length) : (reused ??= Buffer.allocUnsafe(REUSED_BYTES));
}

/** Entries come in name order. A link counts as what it points to; a broken one is left out. */
export function readFolder(path: string): DiskRead<DiskFolder> {
  return attempt(() => {
    const folder: DiskFolder = { entries: new Map(), links: new Set() };
    const listed = fs.readdirSync(distinctPath(path), { withFileTypes: true });
    for (const entry of listed.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      let kind: EntryKind | undefined = entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : undefined;
      if (entry.isSymbolicLink()) {
        folder.links.add(entry.name);
        kind = stateOf(joinPath(path, entry.name)).kind;
      }
      if (kind) folder.entries.set(entry.name, kind);
    }
    return folder;
  });
}

/** Undefined if the path does not exist. */
export function realPathOf(path: string): string | undefined {
  const real = attempt(() => fs.realpathSync.native(distinctPath(path)));
  return 'value' in real ? resolvePath(path, real.value) : undefined;
}

/** Whether anything has that name, be it a link that leads nowhere. */
export function isTaken(path: string): boolean {
  const stats = attempt(() => fs.lstatSync(nativePathOf(path).path, { throwIfNoEntry: false }));
  return 'value' in stats && stats.value !== undefined;
}

/** Whether a file or folder cannot be written, or is marked so: root could, but the mark is meant for root too. */
export function isReadOnly(path: string): boolean {
  const mode = attempt(() => {
    fs.accessSync(distinctPath(path), fs.constants.W_OK);
    return fs.statSync(distinctPath(path)).mode;
  });
  return 'reason' in mode || (mode.value & 0o222) === 0;
}

export const TOO_LARGE = `it is larger than the limit of ${MAX_SOURCE_BYTES / 1024 / 1024} MiB`;

const REUSED_BYTES = 1024 * 1024;
let reused: Buffer | undefined;

const MISSING: DiskState = { kind: undefined, stamp: 'missing', size: 0, isUnsettled: false };

function distinctPath(path: string): string | Buffer {
  const native = nativePathOf(path);
  if (native.isAmbiguous) throw new Error('a name in its path is not valid UTF-8, and cannot be told from another');
  return native.path;
}

function attempt<Value>(action: () => Value): DiskRead<Value> {
  try {
    return { value: action() };
  } catch (error) {
    return { reason: causeOf(error) };
  }
}
