// Each function gives the offset behind a literal, or -1 if the literal is never closed.
import { isLineEnding } from './trivia';

/** `from` is behind the opening quote of a string with escapes. */
export function endOfQuotedString(text: string, from: number): number {
  for (let at = from; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at + 1;
    if (code === BACKSLASH) at++;
  }
  return -1;
}

export function endOfRawString(text: string, from: number, quote: string): number {
  const close = text.indexOf(quote, from);
  return close < 0 ? -1 : close + 1;
}

/** `from` is behind `q"`. */
export function endOfDelimitedString(text: string, from: number): number {
  const opener = text[from];
  const closer = CLOSERS.get(opener);
  if (closer) {
    for (let at = from, depth = 0; at < text.length; at++) {
      if (text[at] === opener) depth++;
      else if (text[at] === closer && --depth === 0) return text[at + 1] === '"' ? at + 2 : at + 1;
    }
    return -1;
  }
  DELIMITER_WORD.lastIndex = from;
  const word = DELIMITER_WORD.exec(text)?.[0];
  if (!word) {
    const close = opener === undefined ? -1 : text.indexOf(`${opener}"`, from + 1);
    return close < 0 ? -1 : close + 2;
  }
  const terminator = `${word}"`;
  for (let at = text.indexOf(terminator, from + 1); at >= 0; at = text.indexOf(terminator, at + 1)) {
    if (isLineEnding(text.charCodeAt(at - 1))) return at + terminator.length;
  }
  return -1;
}

/** `from` is behind the opening apostrophe. */
export function endOfCharacter(text: string, from: number): number {
  if (text.charCodeAt(from) !== BACKSLASH) {
    const close = from + ((text.codePointAt(from) ?? 0) > 0xffff ? 2 : 1);
    return text[close] === "'" ? close + 1 : -1;
  }
  CHARACTER_ESCAPE.lastIndex = from;
  return CHARACTER_ESCAPE.test(text) ? CHARACTER_ESCAPE.lastIndex : -1;
}

/** `start` is at a digit, or at a dot before one. The dot of `1..2` and of `1.max` is no part of the number. */
export function endOfNumber(text: string, start: number): number {
  let at = start;
  let code = text.charCodeAt(at);
  while (code >= 48 && code <= 57) code = text.charCodeAt(++at);
  if (code < 65 && code !== DOT) return at;
  NUMBER.lastIndex = start;
  return NUMBER.test(text) ? NUMBER.lastIndex : start + 1;
}

/** The value of a quoted or raw string literal with the common escapes; undefined for the other forms. */
export function stringValue(literal: string): string | undefined {
  const raw = /^(?:`([^`]*)`|r"([^"]*)")[cwd]?$/.exec(literal);
  if (raw) return raw[1] ?? raw[2];
  return /^"([^]*)"[cwd]?$/
    .exec(literal)?.[1]
    .replace(/\\([^])/g, (_, letter: string) => ESCAPES.get(letter) ?? letter);
}

const QUOTE = 34;
const DOT = 46;
const BACKSLASH = 92;
const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
  ['<', '>'],
]);
const ESCAPES = new Map([
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);
const DELIMITER_WORD = /[\p{L}_][\p{L}\d_]*/uy;
const CHARACTER_ESCAPE = /\\.[\w;]{0,40}'/y;
/** A word behind the dot is a member, as in `1._x`, but the compiler makes an exception of `00._1` and `0_._1`. */
const NUMBER =
  /(?:0[xX][\da-fA-F_]*(?:(?:\.[\da-fA-F_]*)?[pP][+-]?[\d_]+)?|0[bB][01_]*|[\d_]*(?:(?:\.(?![.a-zA-Z_\u0080-\uffff])|(?<=\b0[0_]+)\.(?!\.))[\d_]*)?(?:[eE][+-]?[\d_]+)?)[LuUfFi]*/y;
