/**
 * Splits a response file or a command into words. Quotes group and are dropped, and `#` at the start of a word begins a
 * comment. A backslash escapes only a quote or a space, so that Windows paths survive.
 */
export function splitWords(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  for (const [piece, escaped, doubleQuoted, singleQuoted] of text.matchAll(PIECE)) {
    if (/^\s/.test(piece) || (word === undefined && piece.startsWith('#'))) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word = (word ?? '') + (escaped ?? doubleQuoted?.replaceAll('\\"', '"') ?? singleQuoted ?? piece);
    }
  }
  return word === undefined ? words : [...words, word];
}

/** A comment, blanks, or a part of a word. The bounds keep the matcher's own stack small on any input. */
const PIECE =
  /(?<!\S)#[^\r\n]*|\s{1,32768}|\\(["' ])|"((?:\\"|[^"]){0,32768})"|'([^'\r\n]{0,32768})'|[^\s\\"']{1,32768}|\S/g;

/**
 * The rules of Microsoft's C library, which DMD follows everywhere and LDC on Windows: only double quotes group, and
 * backslashes are special only before one. A line break always ends a word.
 */
export function splitWindowsWords(text: string, { hasComments = false } = {}): string[] {
  const words: string[] = [];
  for (const line of text.split(/[\r\n]+/)) {
    let word: string | undefined;
    let isQuoted = false;
    for (const [piece, backslashes, quote] of line.matchAll(/(\\+)("?)|"|[ \t]+|[^\\" \t]+/g)) {
      if (hasComments && word === undefined && piece.startsWith('#')) break;
      if (!isQuoted && /^[ \t]/.test(piece)) {
        if (word !== undefined) words.push(word);
        word = undefined;
      } else if (piece === '"' || quote) {
        const count = backslashes?.length ?? 0;
        word = (word ?? '') + '\\'.repeat(count >> 1) + (count % 2 ? '"' : '');
        if (count % 2 === 0) isQuoted = !isQuoted;
      } else {
        word = (word ?? '') + piece;
      }
    }
    if (word !== undefined) words.push(word);
  }
  return words;
}

/** The rules of GCC and LLVM: both kinds of quotes group, a backslash escapes any character, and there are no comments. */
export function splitGnuWords(text: string): string[] {
  const words: string[] = [];
  let word = '';
  let openQuote: string | undefined;
  for (const [piece, escaped] of text.matchAll(/\\([^])|["']|[ \t\r\n]+|[^\\"' \t\r\n]+/g)) {
    if (piece === openQuote) {
      openQuote = undefined;
    } else if (openQuote === undefined && (piece === '"' || piece === "'")) {
      openQuote = piece;
    } else if (openQuote === undefined && /^[ \t\r\n]/.test(piece)) {
      if (word !== '') words.push(word);
      word = '';
    } else {
      word += escaped ?? piece;
    }
  }
  return word === '' ? words : [...words, word];
}
