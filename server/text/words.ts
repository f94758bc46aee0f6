/** Finds an identifier as a whole word, also behind an escape such as `\n`. */
export function wordPattern(word: string, flags = ''): RegExp {
  const literal = word.replace(/\P{ID_Continue}/gu, (odd) => `\\u{${odd.codePointAt(0)?.toString(16)}}`);
  return new RegExp(`${literal}(?<=(?:^|\\P{ID_Continue}|\\\\[nrt])${literal})(?!\\p{ID_Continue})`, `u${flags}`);
}

export function hasWord(text: string, word: string): boolean {
  // A pattern for each word would take longer to compile than to run.
  for (let at = text.indexOf(word); at >= 0 && at < text.length; at = text.indexOf(word, at + 1)) {
    STARTS_WORD.lastIndex = at;
    ENDS_WORD.lastIndex = at + word.length;
    if (STARTS_WORD.test(text) && ENDS_WORD.test(text)) return true;
  }
  return false;
}

const STARTS_WORD = /(?<=^|\P{ID_Continue}|\\[nrt])/uy;
const ENDS_WORD = /(?!\p{ID_Continue})/uy;

/** All that may be identifiers, in strings and comments too. */
export function wordsIn(text: string): string[] {
  return text.match(/[\p{L}_][\p{L}\p{M}\p{N}_]*/gu) ?? [];
}
