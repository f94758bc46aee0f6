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
