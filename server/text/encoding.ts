import { isAscii, isUtf8 } from 'node:buffer';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** How a text was stored, so that it can be written back the same way. */
export interface TextForm {
  readonly encoding: Encoding;
  readonly byteOrderMark: boolean;
}

export interface DecodedText extends TextForm {
  /** Without the byte order mark. */
  readonly text: string;
  /** False when some bytes were no text in this encoding: encoding `text` again would not restore them. */
  readonly exact: boolean;
}

/** Decodes by the byte order mark, else by the zero bytes among the first four, as a D compiler does. */
export function decodeText(bytes: Buffer): DecodedText {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  const encoding = marked?.[0] ?? guessEncoding(bytes);
  const body = bytes.subarray(marked?.[1].length ?? 0);
  return { encoding, byteOrderMark: marked !== undefined, ...decodeBody(body, encoding) };
}

export function encodeText(text: string, form: TextForm): Buffer {
  const whole = form.byteOrderMark ? `\ufeff${text}` : text;
  if (form.encoding === 'utf-8') return Buffer.from(whole, 'utf8');
  if (form.encoding === 'utf-16le') return Buffer.from(whole, 'utf16le');
  if (form.encoding === 'utf-16be') return Buffer.from(whole, 'utf16le').swap16();
  const characters = Array.from(whole);
  const bytes = Buffer.alloc(4 * characters.length);
  characters.forEach((character, index) => bytes.writeUInt32LE(character.codePointAt(0) ?? 0, 4 * index));
  return form.encoding === 'utf-32be' ? bytes.swap32() : bytes;
}

// The UTF-32 LE mark starts with the UTF-16 LE one, so it comes first.
const BYTE_ORDER_MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

function guessEncoding(bytes: Buffer): Encoding {
  if (bytes[1] === 0 && bytes[2] === 0 && bytes[3] === 0) return 'utf-32le';
  if (bytes[0] === 0 && bytes[1] === 0 && bytes[2] === 0) return 'utf-32be';
  if (bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes.length > 1 ? 'utf-16be' : 'utf-8';
}

function decodeBody(body: Buffer, encoding: Encoding): { text: string; exact: boolean } {
  if (encoding === 'utf-8') {
    return isAscii(body)
      ? { text: body.toString('latin1'), exact: true }
      : { text: body.toString(), exact: isUtf8(body) };
  }
  if (encoding === 'utf-32le' || encoding === 'utf-32be') return decodeUtf32(body, encoding === 'utf-32le');
  const even = body.subarray(0, body.length & ~1);
  const little = encoding === 'utf-16be' ? Buffer.from(even).swap16() : even;
  return { text: little.toString('utf16le'), exact: even.length === body.length };
}

function decodeUtf32(body: Buffer, littleEndian: boolean): { text: string; exact: boolean } {
  const units = Buffer.alloc(body.length);
  let length = 0;
  let exact = body.length % 4 === 0;
  for (let offset = 0; offset + 4 <= body.length; offset += 4) {
    const point = littleEndian ? body.readUInt32LE(offset) : body.readUInt32BE(offset);
    if (point <= 0xffff) {
      length = units.writeUInt16LE(point, length);
    } else if (point <= 0x10ffff) {
      length += units.write(String.fromCodePoint(point), length, 'utf16le');
    } else {
      length = units.writeUInt16LE(0xfffd, length);
      exact = false;
    }
  }
  return { text: units.toString('utf16le', 0, length), exact };
}
