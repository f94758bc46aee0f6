import fs from 'node:fs';
import { unpackHar, writeHar } from '../archive/har-bytes';
import { hasSarMagic, readSarTable, writeSar } from '../archive/sar';
import { namingFailure } from './failure-cause';

export type ArchiveFormat = 'sar' | 'har';

/** A member of an archive, or a file about to become one. */
export interface Entry {
  readonly name: string;
  readonly isFolder: boolean;
  readonly size: number;
  read(): Buffer;
}

export const MAX_HAR_BYTES = 256 * 2 ** 20;

export function formatByEnding(path: string): ArchiveFormat | undefined {
  return (['sar', 'har'] as const).find((format) => path.toLowerCase().endsWith(`.${format}`));
}

/**
 * Checks the whole archive, then lends its entries to `use`. The file stays open meanwhile, so a replaced archive is
 * never mixed with the old one. A bad archive throws an Error that names it and the cause.
 */
export function withArchive<Result>(path: string, use: (entries: Entry[]) => Result): Result {
  const descriptor = namingFailure(path, () => {
    if (!fs.statSync(path).isFile()) throw new Error('not a file');
    return fs.openSync(path, 'r');
  });
  const read = (offset: number, length: number): Buffer => {
    const bytes = Buffer.allocUnsafe(length);
    if (fs.readSync(descriptor, bytes, 0, length, offset) < length)
      throw new Error('it was cut short while being read');
    return bytes;
  };
  try {
    return use(namingFailure(path, () => readEntries(fs.fstatSync(descriptor).size, read, formatByEnding(path))));
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The entries of an archive that is held in memory. `label` names it in an error. */
export function entriesOfBytes(label: string, bytes: Buffer): Entry[] {
  return namingFailure(label, () =>
    readEntries(bytes.length, (offset, length) => bytes.subarray(offset, offset + length), undefined),
  );
}

/** `changes` has one sentence for each entry that the format cannot represent exactly. */
export function encodeArchive(entries: readonly Entry[], format: ArchiveFormat): { bytes: Buffer; changes: string[] } {
  const size = entries.reduce((sum, entry) => sum + entry.size, 0);
  if (size > (format === 'har' ? MAX_HAR_BYTES : 2 ** 32)) throw new Error(SIZE_LIMITS[format]);
  const loaded = entries.map(({ name, isFolder, read }) => ({ name, isFolder, contents: read() }));
  if (format === 'har') return writeHar(loaded);
  return {
    bytes: writeSar(loaded.filter(({ isFolder }) => !isFolder)),
    changes: loaded.filter(({ isFolder }) => isFolder).map(({ name }) => `${name}/ is a folder, and was left out`),
  };
}

const SIZE_LIMITS = {
  sar: 'larger than the 4 GiB that a .sar can hold',
  har: 'larger than the limit of 256 MiB for a .har',
};

function readEntries(
  size: number,
  read: (offset: number, length: number) => Buffer,
  format: ArchiveFormat | undefined,
): Entry[] {
  if (format === 'sar' || hasSarMagic(read(0, Math.min(size, 4)))) {
    const table = readSarTable(size, read);
    if (table.kind === 'invalid') throw new Error(table.reason);
    return table.members.map(({ name, offset, length }) => ({
      name,
      isFolder: false,
      size: length,
      read: () => read(offset, length),
    }));
  }
  if (size > MAX_HAR_BYTES) throw new Error(SIZE_LIMITS.har);
  const unpacked = unpackHar(read(0, size));
  if (unpacked.kind === 'invalid') throw new Error(unpacked.reason);
  return unpacked.entries.map(({ name, isFolder, contents }) => ({
    name,
    isFolder,
    size: contents.length,
    read: () => contents,
  }));
}
