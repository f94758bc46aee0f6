/** Compares names with the word that is being typed, whatever the letter case. */
export class WordMatcher {
  private readonly letters: RegExp;
  private readonly prefix: RegExp;
  private readonly lineStart: RegExp;

  /** The word holds only the characters of identifiers. */
  constructor(readonly word: string) {
    const [first = '', ...rest] = word;
    this.letters = new RegExp(`^${first}${rest.map((letter) => `[^${letter}]*${letter}`).join('')}`, 'iu');
    this.prefix = new RegExp(`^${word}`, 'iu');
    this.lineStart = new RegExp(`\\n${word}`, 'iu');
  }

  /** Whether the name starts with the word's first letter, and holds the others in order. */
  readonly accepts = (name: string): boolean => this.letters.test(name);

  isPrefixOf(name: string): boolean {
    return this.prefix.test(name);
  }

  /** Whether a line of the text starts with the word. */
  startsLineOf(text: string): boolean {
    return this.isPrefixOf(text) || this.lineStart.test(text);
  }

  /**
   * For an accepted name, lower is better: it starts with the word; each letter goes on a part of it or
   * starts a later one, as `sln` does in `someLongName`; the letters are anywhere.
   */
  gradeOf(name: string): number {
    if (this.isPrefixOf(name)) return 0;
    const startsPart = (at: number): boolean => /^(?:\P{Lu}\p{Lu}|_.)/u.test(name.slice(at - 1, at + 1));
    let ends = [1];
    for (const letter of this.word.toLowerCase().slice(1)) {
      const next: number[] = [];
      for (let at = ends[0]; at < name.length; at++)
        if (name[at].toLowerCase() === letter && (ends.includes(at) || startsPart(at))) next.push(at + 1);
      if (next.length === 0) return 2;
      ends = next;
    }
    return 1;
  }
}
