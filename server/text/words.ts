/** Finds an identifier as a whole word, also behind an escape such as `\n`. */
export function wordPattern(word: string, flags = ''): RegExp {
  const literal = word.replace(/\P{ID_Continue}/gu, (odd) => `\\u{${odd.codePointAt(0)?.toString(16)}}`);
  return new RegExp(`${literal}(?<=(?:^|\\P{ID_Continue}|\\\\[nrt])${literal})(?!\\p{ID_Continue})`, `u${flags}`);
}

export function hasWord(text: string, word: string): boolean {
  return text.includes(word) && wordPattern(word).test(text);
}

/** All that may be identifiers, in strings and comments too. */
export function wordsIn(text: string): string[] {
  return text.match(/[\p{L}_][\p{L}\p{M}\p{N}_]*/gu) ?? [];
}
