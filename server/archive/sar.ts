import { isUtf8 } from 'node:buffer';
import { checkMemberName, findCollision, inNameOrder, MAX_MEMBERS, MAX_NAME_LENGTH } from './member-names';

/** `offset` and `length` place the contents in the archive's bytes. */
export interface SarMember {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
}

export type SarTable = { kind: 'table'; members: SarMember[] } | { kind: 'invalid'; reason: string };

type Read = (offset: number, length: number) => Buffer;

/**
 * The members of a `.sar` file of `size` bytes, in stored order. Only the header, the table and the names are read.
 * A reason is a lower-case clause, to follow the archive's name and a colon.
 */
export function readSarTable(size: number, read: Read): SarTable {
  try {
    return { kind: 'table', members: size === 0 ? [] : readMembers(size, read) };
  } catch (error) {
    if (error instanceof Refusal) return { kind: 'invalid', reason: error.message };
    throw error;
  }
}

/** The compiler's layout, little-endian and in name order. Throws for members that `readSarTable` would refuse. */
export function writeSar(members: readonly { name: string; contents: Buffer }[]): Buffer {
  const sorted = inNameOrder(members);
  const nameLengths = sorted.map(({ name }) => Buffer.byteLength(name));
  checkNameLengths(nameLengths);

  let nameOffset = HEADER_SIZE + ENTRY_SIZE * sorted.length;
  let offset = nameLengths.reduce((end, length) => end + length + NAME_PADDING, nameOffset);
  const size = sorted.reduce((end, { contents }) => end + contents.length + CONTENTS_PADDING, offset);
  if (size > 0xffff_ffff) throw new Refusal('the members exceed the 4 GiB that the format can hold');

  const bytes = Buffer.alloc(size);
  const putWords = (start: number, words: number[]): void =>
    words.forEach((word, index) => bytes.writeUInt32LE(word, start + 4 * index));
  putWords(0, [MAGIC, VERSION, HEADER_SIZE, sorted.length]);
  sorted.forEach(({ name, contents }, index) => {
    putWords(HEADER_SIZE + ENTRY_SIZE * index, [nameOffset, nameLengths[index], offset, contents.length]);
    nameOffset += bytes.write(name, nameOffset) + NAME_PADDING;
    offset += contents.copy(bytes, offset) + CONTENTS_PADDING;
  });
  return bytes;
}

/** Whether a file that starts with these bytes claims to be a `.sar`, in either byte order. */
export function hasSarMagic(start: Buffer): boolean {
  return start.length >= 4 && (start.readUInt32LE(0) === MAGIC || start.readUInt32BE(0) === MAGIC);
}

const MAGIC = 0x64feed63;
const VERSION = 1;
const HEADER_SIZE = 16;
const ENTRY_SIZE = 16;
const NAME_PADDING = 1;
const CONTENTS_PADDING = 4;
const MAX_NAME_BYTES = 32 * 2 ** 20;

class Refusal extends Error {}

interface Extent {
  readonly offset: number;
  readonly length: number;
}

function readMembers(size: number, readSome: Read): SarMember[] {
  const read: Read = (offset, length) => {
    const bytes = readSome(offset, length);
    if (bytes.length < length) throw new Refusal('the file was cut short while it was read');
    return bytes;
  };
  const { table, wordAt } = readHeader(size, read);
  const entries = read(table.offset, table.length);
  const names: Extent[] = [];
  const contents: Extent[] = [];
  for (let at = 0; at < table.length; at += ENTRY_SIZE) {
    const name = { offset: wordAt(entries, at), length: wordAt(entries, at + 4) };
    const body = { offset: wordAt(entries, at + 8), length: wordAt(entries, at + 12) };
    if (endOf(name) + NAME_PADDING > size) throw outOfRange(`the name of entry ${names.length + 1}`, size);
    if (endOf(body) + CONTENTS_PADDING > size) throw outOfRange(`the data of entry ${names.length + 1}`, size);
    names.push(name);
    contents.push(body);
  }
  checkNameLengths(names.map(({ length }) => length));
  refuseOverlap([{ offset: 0, length: HEADER_SIZE }, table, ...names, ...contents]);
  const members = readNames(names, read).map((name, index) => ({ name, ...contents[index] }));
  const collision = findCollision(members);
  if (collision) throw new Refusal(collision.reason);
  return members;
}

function readHeader(size: number, read: Read): { table: Extent; wordAt: (bytes: Buffer, at: number) => number } {
  const header = read(0, Math.min(size, HEADER_SIZE));
  const bigEndian = size >= 4 && header.readUInt32BE(0) === MAGIC;
  const wordAt = (bytes: Buffer, at: number): number => (bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at));
  if (size >= 4 && !hasSarMagic(header)) {
    throw new Refusal('not a D source archive: wrong magic number (other programs use the ending .sar too)');
  }
  if (size < HEADER_SIZE) throw new Refusal(`the file is cut short: it has ${size} of the header's 16 bytes`);
  const [version, offset, count] = [4, 8, 12].map((at) => wordAt(header, at));
  if (version !== VERSION) throw new Refusal(`unknown format version ${version}: only version 1 can be read`);
  if (count > MAX_MEMBERS) throw new Refusal(`${count} entries are more than the limit of ${MAX_MEMBERS}`);
  const table = { offset, length: count * ENTRY_SIZE };
  if (endOf(table) > size) throw outOfRange(`the table of ${count} entries`, size);
  return { table, wordAt };
}

/** Names that lie together, as every known writer puts them, take one read. */
function readNames(names: readonly Extent[], read: Read): string[] {
  if (names.length === 0) return [];
  const start = names.reduce((least, { offset }) => Math.min(least, offset), Infinity);
  const end = names.reduce((most, name) => Math.max(most, endOf(name)), 0);
  const padded = names.reduce((sum, { length }) => sum + length + NAME_PADDING, 0);
  const block = end - start <= 2 * padded ? read(start, end - start) : undefined;
  return names.map(({ offset, length }, index) => {
    const bytes = block?.subarray(offset - start, offset - start + length) ?? read(offset, length);
    if (!isUtf8(bytes)) throw new Refusal(`the name of entry ${index + 1} is not UTF-8`);
    const checked = checkMemberName(bytes.toString());
    if (checked.kind === 'invalid') throw new Refusal(checked.reason);
    return checked.name;
  });
}

function checkNameLengths(lengths: readonly number[]): void {
  if (lengths.some((length) => length > MAX_NAME_LENGTH)) {
    throw new Refusal(`a member name is longer than the limit of ${MAX_NAME_LENGTH} bytes`);
  }
  if (lengths.reduce((sum, length) => sum + length, 0) > MAX_NAME_BYTES) {
    throw new Refusal('the member names together exceed the limit of 32 MiB');
  }
}

/** Entries that share bytes would let a small archive unpack to any size. */
function refuseOverlap(extents: readonly Extent[]): void {
  const sorted = extents.filter(({ length }) => length > 0).sort((left, right) => left.offset - right.offset);
  const clash = sorted.find((extent, index) => index > 0 && extent.offset < endOf(sorted[index - 1]));
  if (clash) throw new Refusal(`entries overlap at byte ${clash.offset}`);
}

function outOfRange(part: string, size: number): Refusal {
  return new Refusal(`the file is cut short or an offset is out of range: ${part} runs past its ${size} bytes`);
}

function endOf({ offset, length }: Extent): number {
  return offset + length;
}
