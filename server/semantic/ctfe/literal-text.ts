// What string and character literals stand for.
import type { SourceFile } from '../../files/source-file';
import type { Literal } from '../../syntax/tree/nodes';

/** A string that remembers where it was written. */
export interface Text {
  readonly text: string;
  /** The runs of `text` that stand inside a literal of `source`, at `offset`. */
  readonly origins: readonly Origin[];
}

export interface Origin {
  readonly start: number;
  readonly end: number;
  readonly source: SourceFile;
  readonly offset: number;
}

/** Undefined if it is not closed, or has a named entity or bytes that are given by number and are not ASCII. */
export function textOfLiteral({ text: written, start }: Literal, source: SourceFile): Text | undefined {
  const parts = FORMS.reduce<RegExpExecArray | null>((found, form) => found ?? form.exec(written), null)?.groups;
  if (!parts) return undefined;
  const { opener, body } = parts;
  const origins: Origin[] = [];
  let [text, from] = ['', 0];
  const copyUpTo = (end: number): void => {
    const offset = start + opener.length + from;
    if (end > from) origins.push({ start: text.length, end: text.length + end - from, source, offset });
    text += body.slice(from, end);
  };
  for (const { 0: special, index } of body.matchAll(opener === '"' || opener === "'" ? ESCAPES : LINE_ENDINGS)) {
    const character = special.startsWith('\r') ? '\n' : escaped(special.slice(1));
    if (character === undefined) return undefined;
    copyUpTo(index);
    text += character;
    from = index + special.length;
  }
  copyUpTo(body.length);
  return { text, origins };
}

export function codeOfCharacter(literal: Literal, source: SourceFile): number | undefined {
  const byte = /^'\\(?:x([\da-f]{2})|([0-7]{1,3}))'$/i.exec(literal.text);
  if (byte) return byte[1] ? parseInt(byte[1], 16) : parseInt(byte[2], 8);
  return textOfLiteral(literal, source)?.text.codePointAt(0);
}

export function joinTexts(parts: readonly Text[]): Text {
  let text = '';
  const origins: Origin[] = [];
  for (const part of parts) {
    for (const each of part.origins)
      origins.push({ ...each, start: each.start + text.length, end: each.end + text.length });
    text += part.text;
  }
  return { text, origins };
}

function escaped(sequence: string): string | undefined {
  if (!/^[xuU0-7]/.test(sequence)) return ESCAPED[sequence];
  const code = /^\d/.test(sequence) ? parseInt(sequence, 8) : parseInt(sequence.slice(1), 16);
  return code <= (/^u/i.test(sequence) ? 0x10ffff : 0x7f) ? String.fromCodePoint(code) : undefined;
}

const FORMS = [
  /^(?<opener>r?"|')(?<body>[^]*)["'][cwd]?$/,
  /^(?<opener>`)(?<body>[^]*)`[cwd]?$/,
  /^(?<opener>q\{)(?<body>[^]*)\}[cwd]?$/,
  /^(?<opener>q"(?<word>[\p{L}_][\p{L}\d_]*)\r?\n)(?<body>[^]*)\k<word>"[cwd]?$/u,
  /^(?<opener>q"[^\p{L}_])(?<body>[^]*)[^]"[cwd]?$/u,
];
const LINE_ENDINGS = /\r\n?/g;
const ESCAPES = /\r\n?|\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3}|[^])/g;
// prettier-ignore
const ESCAPED: Partial<Record<string, string>> = {
  a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', '\\': '\\', "'": "'", '"': '"', '?': '?',
};
