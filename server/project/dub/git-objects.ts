import { readPart, readWholeFile, stateOf } from '../../files/disk';
import type { FileStore } from '../../files/file-store';
import { joinPath } from '../../files/paths';
import { zlib } from '../lazy-libraries';

/** Reads the commits and tags of a git repository, loose or packed. An object never changes, so none is watched. */
export class GitObjects {
  private indexes: { readonly pack: string; readonly index: Buffer }[] | undefined;

  constructor(
    private readonly files: FileStore,
    /** The repository's `objects` folder. */
    private readonly folder: string,
  ) {}

  /** The lines before the message. Undefined if the object is absent or damaged. */
  headerOf(id: string): string | undefined {
    try {
      return this.read(id, 0)?.toString('latin1').split('\n\n', 1)[0];
    } catch {
      return undefined;
    }
  }

  private read(id: string, depth: number): Buffer | undefined {
    const loose = bytesOf(joinPath(this.folder, `${id.slice(0, 2)}/${id.slice(2)}`));
    if (loose) {
      const whole = inflate(loose);
      return whole.subarray(whole.indexOf(0) + 1);
    }
    const packs = joinPath(this.folder, 'pack');
    this.indexes ??= [...(this.files.list(packs)?.keys() ?? [])].flatMap((name) => {
      const index = name.endsWith('.idx') ? bytesOf(joinPath(packs, name)) : undefined;
      return index ? { pack: joinPath(packs, name.replace(/idx$/, 'pack')), index } : [];
    });
    for (const { pack, index } of this.indexes) {
      const offset = offsetIn(index, Buffer.from(id, 'hex'));
      if (offset !== undefined) return this.unpack(pack, offset, id.length / 2, depth);
    }
    return undefined;
  }

  private unpack(pack: string, offset: number, idBytes: number, depth: number): Buffer | undefined {
    const head = readPart(pack, offset, MAX_ENTRY_HEAD);
    if (!('value' in head) || depth > MAX_DELTA_DEPTH) return undefined;
    const bytes = head.value;
    const type = (bytes[0] >> 4) & 7;
    let size = bytes[0] & 15;
    let at = 1;
    for (let scale = 16; bytes[at - 1] & 128; scale *= 128) size += (bytes[at++] & 127) * scale;
    if (size > MAX_OBJECT_BYTES) return undefined;
    let base: Buffer | undefined;
    if (type === DELTA_BY_OFFSET) {
      let distance = bytes[at++] & 127;
      while (bytes[at - 1] & 128) distance = (distance + 1) * 128 + (bytes[at++] & 127);
      base = this.unpack(pack, offset - distance, idBytes, depth + 1);
    } else if (type === DELTA_BY_ID) {
      base = this.read(bytes.toString('hex', at, (at += idBytes)), depth + 1);
    }
    // The packed length is not recorded. Compression adds little at worst.
    const packed = readPart(pack, offset + at, 2 * size + 64);
    const data = 'value' in packed ? inflate(packed.value) : undefined;
    return type < DELTA_BY_OFFSET ? data : base && data && applyDelta(base, data);
  }
}

const DELTA_BY_OFFSET = 6;
const DELTA_BY_ID = 7;
const MAX_ENTRY_HEAD = 64;
const MAX_DELTA_DEPTH = 250;
const MAX_OBJECT_BYTES = 1 << 20;

function bytesOf(path: string): Buffer | undefined {
  const read = readWholeFile(path, stateOf(path));
  return 'value' in read ? read.value : undefined;
}

function inflate(bytes: Buffer): Buffer {
  return zlib().inflateSync(bytes, { maxOutputLength: MAX_OBJECT_BYTES });
}

/** An index of version 2 has 8 bytes of header, 256 running counts, then sorted ids, checksums and offsets. */
function offsetIn(index: Buffer, id: Buffer): number | undefined {
  const countUpTo = (firstByte: number): number => (firstByte < 0 ? 0 : index.readUInt32BE(8 + 4 * firstByte));
  const ids = 8 + 4 * 256;
  const offsets = ids + countUpTo(255) * (id.length + 4);
  for (let entry = countUpTo(id[0] - 1); entry < countUpTo(id[0]); entry++) {
    const start = ids + entry * id.length;
    if (id.compare(index, start, start + id.length) !== 0) continue;
    const offset = index.readUInt32BE(offsets + 4 * entry);
    return offset < 2 ** 31
      ? offset
      : Number(index.readBigUInt64BE(offsets + 4 * countUpTo(255) + 8 * (offset - 2 ** 31)));
  }
  return undefined;
}

/** A delta has two lengths, then steps that insert its own bytes or copy those of the base. */
function applyDelta(base: Buffer, delta: Buffer): Buffer | undefined {
  let at = 0;
  for (let lengths = 0; lengths < 2; at++) if (!(delta[at] & 128)) lengths++;
  const numberOf = (presentBytes: number): number =>
    [0, 1, 2, 3].reduce((sum, byte) => sum + (presentBytes & (1 << byte) ? delta[at++] * 256 ** byte : 0), 0);
  const pieces: Buffer[] = [];
  let total = 0;
  while (at < delta.length) {
    const step = delta[at++];
    if (step < 128) {
      pieces.push(delta.subarray(at, (at += step)));
    } else {
      const start = numberOf(step & 15);
      pieces.push(base.subarray(start, start + (numberOf((step >> 4) & 7) || 0x10000)));
    }
    total += pieces[pieces.length - 1].length;
  }
  return total > MAX_OBJECT_BYTES ? undefined : Buffer.concat(pieces);
}
