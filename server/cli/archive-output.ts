import fs from 'node:fs';
import { hasSarMagic } from '../archive/sar';
import { writeAtomically } from '../files/atomic-write';
import { isReadOnly, isTaken } from '../files/disk';
import { formatByEnding, withArchive, type Entry } from '../files/whole-archive';

/** What an archive is made from. */
export interface Packing {
  readonly entries: readonly Entry[];
  /** The files that they are read from. */
  readonly inputs: readonly string[];
}

export interface Overwritten {
  /** The members that the old archive had and the new one lacks. */
  readonly lost: readonly string[];
  /** Where the old file is now, if the new one is no full substitute for it. */
  readonly backup: string | undefined;
}

/** Writes an archive to `output`. What is there gives way unasked only if it is a source archive, and not an input. */
export function writeArchiveFile(output: string, bytes: Buffer, packing: Packing, force: boolean): Overwritten {
  const existing = fs.statSync(output, { bigint: true, throwIfNoEntry: false });
  const hasContents = existing !== undefined && existing.isFile() && existing.size > 0;
  const members = hasContents ? membersOf(output) : [];
  const isInput = hasContents && packing.inputs.some((input) => isSameFile(input, existing));
  if (!force) {
    if (isInput) throw refusal('it is an input of this command');
    if (!members) throw refusal('it exists and is no source archive');
    if (existing?.isFile() && isReadOnly(output)) throw refusal('it is read-only');
  }
  const packed = new Set(packing.entries.map(({ name }) => name));
  const lost = (members ?? []).filter((name) => !packed.has(name));
  const backup = isInput || !members || lost.length > 0 ? backUp(output) : undefined;
  try {
    writeAtomically(output, bytes);
  } catch (error) {
    if (backup) fs.rmSync(backup);
    throw error;
  }
  return { lost, backup };
}

/** `geo.sar` for `geo.sar.~1~`; any other name stays. */
export function withoutBackupEnding(name: string): string {
  return name.replace(/\.~\d+~$/, '');
}

/** Named as by `cp --backup=numbered`, so that no lookup takes it for an archive and no backup replaces another. */
function backUp(path: string): string {
  let number = 1;
  while (isTaken(`${path}.~${number}~`)) number++;
  fs.copyFileSync(path, `${path}.~${number}~`, fs.constants.COPYFILE_EXCL);
  return `${path}.~${number}~`;
}

/** The names of the files in it; undefined if it is no source archive, or a damaged one. */
function membersOf(path: string): string[] | undefined {
  try {
    const names = withArchive(path, (entries) => entries.filter(({ isFolder }) => !isFolder).map(({ name }) => name));
    // Any word can be the delimiter of a .har, so `module app;` reads as one.
    const isPlainText = !formatByEnding(path) && !startsAsWritten(fs.readFileSync(path));
    return isPlainText ? undefined : names;
  } catch {
    return undefined;
  }
}

function startsAsWritten(bytes: Buffer): boolean {
  return hasSarMagic(bytes) || /^--(?:-|\d+--) /.test(bytes.toString('latin1', 0, 20));
}

function isSameFile(path: string, other: fs.BigIntStats): boolean {
  const stats = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats?.ino === other.ino && stats.dev === other.dev;
}

function refusal(reason: string): Error {
  return new Error(`${reason}: use --force to overwrite it`);
}
