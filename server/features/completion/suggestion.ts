import type { DeclarationKind, Description } from '../../syntax/declarations/description';

export type SuggestionKind = DeclarationKind | 'package' | 'property' | 'keyword' | 'label';

/** A name that a list may offer. Lower ranks come first. */
export interface Suggestion {
  readonly name: string;
  readonly kind: SuggestionKind;
  readonly detail: string;
  readonly rank: number;
  readonly isDeprecated?: boolean;
  /** Where its name is declared; a module has no offset. */
  readonly origin?: { readonly path: string; readonly offset?: number };
  /** The module that has to be imported for it. */
  readonly importFrom?: string;
}

/** The first overload that is not deprecated stands for all. */
export function suggestionOf(overloads: readonly Description[], rank: number): Suggestion {
  const { name, kind, detail, isDeprecated, path, offset } =
    overloads.find(({ isDeprecated }) => !isDeprecated) ?? overloads[0];
  const others = kind === 'function' || kind === 'method' ? overloads.length - 1 : 0;
  const shown = others > 0 ? `${detail} (+${others} overload${others > 1 ? 's' : ''})` : detail;
  return { name, kind, detail: shown, isDeprecated, rank, origin: { path, offset } };
}

export function wordSuggestions(words: readonly string[], kind: SuggestionKind, rank: number): Suggestion[] {
  return words.map((name) => ({ name, kind, detail: '', rank }));
}
