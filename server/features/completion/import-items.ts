// The items that bring an import along.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Meaning, Scope } from '../../semantic';
import { hasIndexRows, indexRowsOf } from '../../syntax/declarations/module-index';
import type { NameFilter } from '../../syntax/declarations/rows';
import { callableOn, importables, INTERNAL } from './importable';
import { signalsFor, type Surroundings } from './ranking';
import { scoreOf } from './signals';
import { suggestionOf, type Suggestion } from './suggestion';
import type { WordMatcher } from './word-matcher';

/** A place where a name that is not imported yet could stand. */
export interface ImportPlace {
  readonly scope: Scope;
  /** Of the word. */
  readonly start: number;
  readonly isTaken: NameFilter;
  /** What stands before the dot. */
  readonly receiver?: Meaning;
}

/** The names that start with the word and that an import would bring, best first. It indexes only a few more modules. */
export function* importSuggestionsAt(
  { scope, start, isTaken, receiver }: ImportPlace,
  matcher: WordMatcher,
  around: Surroundings,
): Work<{ suggestions: Suggestion[]; isIncomplete: boolean }> {
  const { word } = matcher;
  if (word.length < MIN_LETTERS) return { suggestions: [], isIncomplete: true };
  const isWanted = (name: string): boolean => matcher.isPrefixOf(name) && !isTaken(name);
  const mayDeclare = (source: SourceFile): boolean =>
    !hasIndexRows(source) || matcher.startsLineOf(indexRowsOf(source).exported);
  const { found, isComplete } = yield* importables(scope, isWanted, CHARACTERS_OF_REQUEST, mayDeclare);
  const usable = found.filter(({ rank }) => rank < INTERNAL);
  const signalsOf = signalsFor(around, word);
  const scored = (receiver ? yield* callableOn(receiver, usable, scope, start, false) : usable).map(
    ({ name, overloads, rank, modules: [module] }) => {
      const suggestion = { ...suggestionOf(overloads, {}), missingImport: { module, name } };
      return { suggestion, isWord: name === word, score: scoreOf(signalsOf(suggestion)) - MODULE_WEIGHT * rank };
    },
  );
  scored.sort((one, other) => Number(other.isWord) - Number(one.isWord) || other.score - one.score);
  return {
    suggestions: scored.slice(0, MAX_ITEMS).map(({ suggestion }) => suggestion),
    isIncomplete: !isComplete || scored.length > MAX_ITEMS,
  };
}

const MIN_LETTERS = 2;
const MAX_ITEMS = 50;
const CHARACTERS_OF_REQUEST = 150_000;
/** The step from the project to a dependency, or from that to the standard library, on the scale of the signals. */
const MODULE_WEIGHT = 1.5;
