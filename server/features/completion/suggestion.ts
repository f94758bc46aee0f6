import type { DeclarationKind, Description } from '../../syntax/declarations/description';
import type { Signals } from './signals';

export type SuggestionKind = DeclarationKind | 'package' | 'property' | 'keyword' | 'label' | 'typeParameter';

/** A name that a list may offer. */
export interface Suggestion {
  /** What is inserted. */
  readonly name: string;
  /** What the typed word is compared with, if that is only a part of the name: the `red` of `Color.red`. */
  readonly matchedName?: string;
  readonly kind: SuggestionKind;
  readonly detail: string;
  readonly signals?: Signals;
  /** Where the signals do not decide, the lower comes first. */
  readonly rank: number;
  readonly isDeprecated?: boolean;
  /** Where its name is declared; a module has no offset. */
  readonly origin?: { readonly path: string; readonly offset?: number };
  /** What has to be imported for it. */
  readonly missingImport?: { readonly module: string; readonly name: string };
}

/** The first overload that is not deprecated stands for all. */
export function suggestionOf(overloads: readonly Description[], signals: Signals, rank = 0): Suggestion {
  const { name, kind, detail, isDeprecated, path, offset } =
    overloads.find(({ isDeprecated }) => !isDeprecated) ?? overloads[0];
  const others = kind === 'function' || kind === 'method' ? overloads.length - 1 : 0;
  const shown = others > 0 ? `${detail} (+${others} overload${others > 1 ? 's' : ''})` : detail;
  return { name, kind, detail: shown, isDeprecated, signals, rank, origin: { path, offset } };
}

export function wordSuggestions(words: readonly string[], kind: SuggestionKind, rank: number): Suggestion[] {
  return words.map((name) => ({ name, kind, detail: '', rank }));
}
