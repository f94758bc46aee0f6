import type { Span } from '../../text/span';
import type { Fault } from '../problems';

/** One statement of SDLang: `name "value" key="value" { children }`. */
export interface Tag {
  readonly name: string;
  /** From its name to its last value or attribute. */
  readonly span: Span;
  /** A number, date or keyword is kept as written. */
  readonly values: readonly string[];
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Tag[];
}

export interface TagDocument {
  readonly tags: readonly Tag[];
  readonly faults: readonly Fault[];
}

/** Reads on after a fault, and reports the first. Never throws. */
export function parseSdl(text: string): TagDocument {
  const faults: Fault[] = [];
  const fail = ({ start, end }: Span, what: string): void => {
    if (faults.length === 0) faults.push({ span: { start, end }, message: `This is not valid SDL: ${what}.` });
  };
  const top: OpenTag[] = [];
  const open: OpenTag[] = [];
  const tokens = tokensOf(text, fail);
  let tag: OpenTag | undefined;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    const { kind, value, start, end } = token;
    if (kind === 'end' || kind === '}' || (kind === '{' && tag)) {
      if (kind === '{' && tag) open.push(tag);
      if (kind === '}' && !open.pop()) fail(token, 'this "}" closes nothing');
      tag = undefined;
    } else if (!tag) {
      tag = { name: value, span: { start, end }, values: [], attributes: new Map(), children: [] };
      if (kind === 'word') (open.at(-1)?.children ?? top).push(tag);
      else fail(token, kind === '{' ? 'a "{" must stand on the line of its tag' : 'a line must start with a name');
      if (kind === '{') [open[open.length], tag] = [tag, undefined];
    } else if (kind === 'word' && tokens[index + 1]?.kind === '=') {
      const given = tokens[index + 2];
      if (given?.kind === 'literal') tag.attributes.set(value, given.value);
      else fail(token, `${value}= needs a value in double quotes`);
      index += given?.kind === 'literal' ? 2 : 1;
      tag.span.end = tokens[index].end;
    } else if (kind === 'literal') {
      tag.values.push(value);
      tag.span.end = end;
    } else {
      fail(token, kind === 'word' ? `${value} needs double quotes` : 'this "=" follows no name');
    }
  }
  if (open.length > 0) fail(open[open.length - 1].span, 'the "{" of this tag is never closed');
  return { tags: top, faults };
}

interface OpenTag extends Tag {
  readonly span: { start: number; end: number };
  readonly values: string[];
  readonly attributes: Map<string, string>;
  readonly children: OpenTag[];
}

interface Token extends Span {
  readonly kind: 'word' | 'literal' | 'end' | '{' | '}' | '=';
  readonly value: string;
}

const BLANK = /[ \t\f\v\u00a0]+|(?:\/\/|--|#).*|\/\*[^]*?(?:\*\/|$)|\\[ \t]*(?:(?:\/\/|--|#).*)?(?:\r\n?|\n)/y;
/** With its namespace. Blanks may surround the colon, so dub reads `name: app` as a tag that it does not know. */
const WORD = /[\p{L}_][\p{L}\d_.$-]*(?:[ \t]*:[ \t]*[\p{L}_][\p{L}\d_.$-]*)?/uy;
const OTHER_LITERAL = /[-.]?\d[\w.:/+-]*|'(?:\\.|[^\\])'|\[[\w+/=\s]*\]/y;
const KEYWORDS = new Set(['true', 'false', 'on', 'off', 'null']);
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function tokensOf(text: string, fail: (span: Span, what: string) => void): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  const lengthOf = (pattern: RegExp): number => {
    pattern.lastIndex = start;
    return pattern.test(text) ? pattern.lastIndex - start : 0;
  };
  const take = (kind: Token['kind'], length: number, value = text.slice(start, start + length)): void => {
    tokens.push({ kind, value, start, end: (start += length) });
  };
  while (start < text.length) {
    const character = text[start];
    let length = lengthOf(BLANK);
    if (length > 0) {
      start += length;
    } else if ('\r\n;\u2028\u2029'.includes(character)) {
      take('end', 1);
    } else if (character === '{' || character === '}' || character === '=') {
      take(character, 1);
    } else if (character === '"' || character === '`') {
      const end = stringEnd(text, start);
      const isClosed = text[end] === character;
      if (!isClosed) fail({ start, end }, 'this string is never closed');
      const raw = text.slice(start + 1, end);
      take('literal', end - start + Number(isClosed), character === '`' ? raw : unescape(raw));
    } else if ((length = lengthOf(WORD)) > 0) {
      take(KEYWORDS.has(text.slice(start, start + length)) ? 'literal' : 'word', length);
    } else if ((length = lengthOf(OTHER_LITERAL)) > 0) {
      take('literal', length);
    } else {
      fail(
        { start, end: ++start },
        character === "'" ? 'strings take double quotes' : `"${character}" has no place here`,
      );
    }
  }
  return tokens;
}

/** The offset of the closing quote, or else of the place where the string has to end. */
function stringEnd(text: string, start: number): number {
  const quote = text[start];
  let end = start + 1;
  for (; end < text.length && text[end] !== quote; end++) {
    if (quote === '`') continue;
    if (text[end] === '\r' || text[end] === '\n') break;
    if (text[end] !== '\\') continue;
    // A backslash continues the line, and blank lines after it are dropped.
    if (/\S/.test(text[++end] ?? '')) continue;
    while (/\s/.test(text[end + 1] ?? '')) end++;
  }
  return Math.min(end, text.length);
}

function unescape(raw: string): string {
  return raw.replace(/\\(?:\s+|(.))/g, (_, escaped: string = '') => ESCAPES[escaped] ?? escaped);
}
