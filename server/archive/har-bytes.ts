import { decodeText } from '../text/encoding';
import { LineMap } from '../text/lines';
import { parseHar } from './har';
import { inNameOrder, quoteName } from './member-names';

export interface HarEntry {
  readonly name: string;
  readonly isFolder: boolean;
  readonly contents: Buffer;
}

export interface WrittenHar {
  readonly bytes: Buffer;
  /** One sentence for each member that will not come back byte for byte. */
  readonly changes: string[];
}

/** A UTF-8 archive in name order, with a delimiter that starts no line of any member. Throws for a name it cannot hold. */
export function writeHar(entries: readonly HarEntry[]): WrittenHar {
  const changes: string[] = [];
  const sorted = inNameOrder(entries);
  const bodies = sorted.map(({ name, contents }, index) => {
    const body = asUtf8(contents);
    if (body !== contents) changes.push(`${name} is UTF-16 or UTF-32, and was converted to UTF-8`);
    const endsLine = body.length === 0 || body.at(-1) === LINE_FEED || body.at(-1) === CARRIAGE_RETURN;
    if (endsLine || index === sorted.length - 1) return body;
    changes.push(`${name} has no final line ending, so one was added`);
    return Buffer.concat([body, Buffer.of(LINE_FEED)]);
  });
  const delimiter = freeDelimiter(bodies);
  const parts = sorted.flatMap((entry, index) => [Buffer.from(`${delimiter} ${headerName(entry)}\n`), bodies[index]]);
  return { bytes: Buffer.concat(parts), changes };
}

export type UnpackedHar = { kind: 'entries'; entries: HarEntry[] } | { kind: 'invalid'; reason: string };

/** The members' bytes. Those of a UTF-16 or UTF-32 archive come out as UTF-8; all others exactly as stored. */
export function unpackHar(bytes: Buffer): UnpackedHar {
  const { text, encoding, exact } = decodeText(bytes);
  const parsed = parseHar(text);
  if (parsed.kind === 'http-archive') {
    return { kind: 'invalid', reason: 'this is JSON (an HTTP Archive), not a HAR archive of source files' };
  }
  if (parsed.kind === 'invalid') {
    return {
      kind: 'invalid',
      reason: `line ${new LineMap(text).positionAt(parsed.offset).line + 1}: ${parsed.reason}`,
    };
  }
  const slice =
    exact || encoding !== 'utf-8'
      ? (start: number, end: number) => Buffer.from(text.slice(start, end))
      : storedLines(text, bytes);
  const entries = parsed.members.map(({ name, isFolder, start, end }) => ({
    name,
    isFolder,
    contents: slice(start, isFolder ? start : end),
  }));
  return { kind: 'entries', entries };
}

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** Decoding loses bytes that are not UTF-8 but keeps every line ending, so whole lines can be cut from the original. */
function storedLines(text: string, bytes: Buffer): (start: number, end: number) => Buffer {
  const [decoded, stored] = [new LineMap(text), new LineMap(bytes.toString('latin1'))];
  const byteAt = (offset: number): number =>
    offset === text.length ? bytes.length : stored.lineStart(decoded.positionAt(offset).line);
  return (start, end) => bytes.subarray(byteAt(start), byteAt(end));
}

/** Binary data can look like UTF-16 by its first bytes, and is told from it by holding NUL characters. */
function asUtf8(contents: Buffer): Buffer {
  const { text, encoding, exact } = decodeText(contents);
  return encoding === 'utf-8' || !exact || text.includes('\0') ? contents : Buffer.from(text);
}

function freeDelimiter(bodies: readonly Buffer[]): string {
  const taken = new Set<string>();
  for (const body of bodies) {
    for (const [start] of body.toString('latin1').matchAll(/^(?:---|--\d+--)/gm)) taken.add(start);
  }
  let delimiter = '---';
  for (let number = 1; taken.has(delimiter); number++) delimiter = `--${number}--`;
  return delimiter;
}

function headerName({ name, isFolder }: HarEntry): string {
  const written = isFolder ? `${name}/` : name;
  if (!/^"|\s/.test(written)) return written;
  if (written.includes('"')) throw new Error(`HAR cannot hold the name ${quoteName(name)}: it cannot be quoted`);
  return `"${written}"`;
}
