import type { Suggestion } from './suggestion';

/** Compares names with the word that is being typed, whatever the letter case. */
export class WordMatcher {
  private readonly letters: RegExp;
  private readonly prefix: RegExp;

  /** The word holds only the characters of identifiers. */
  constructor(readonly word: string) {
    const [first = '', ...rest] = word;
    this.letters = new RegExp(`^${first}${rest.map((letter) => `[^${letter}]*${letter}`).join('')}`, 'iu');
    this.prefix = new RegExp(`^${word}`, 'iu');
  }

  /** Whether the name starts with the word's first letter, and holds the others in order. */
  readonly accepts = (name: string): boolean => this.letters.test(name);

  isPrefixOf(name: string): boolean {
    return this.prefix.test(name);
  }

  /** The accepted suggestions, each name once: by how they match, then by rank. Reserved and deprecated names come last. */
  ranked(suggestions: readonly Suggestion[]): Suggestion[] {
    const byName = new Map<string, { suggestion: Suggestion; grade: number; key: string }>();
    for (const suggestion of suggestions) {
      const { name, isDeprecated } = suggestion;
      if (byName.has(name) || !this.accepts(name)) continue;
      const match = name.startsWith(this.word) ? 0 : this.isPrefixOf(name) ? 1 : 2;
      const isShunned = isDeprecated || /^_(?:_|d_|aa)/.test(name);
      byName.set(name, {
        suggestion,
        grade: 2 * match + Number(isShunned),
        key: name.toLowerCase().replace(/^_/, '~'),
      });
    }
    return [...byName.values()]
      .sort(
        (one, other) =>
          one.grade - other.grade || one.suggestion.rank - other.suggestion.rank || (one.key < other.key ? -1 : 1),
      )
      .map(({ suggestion }) => suggestion);
  }
}
