// The order of a list.
import { shownTypeText, type Expectation } from '../../semantic';
import type { NearbyWords } from './nearby-words';
import { scoreOf, type Position, type Role, type Signals } from './signals';
import type { Suggestion } from './suggestion';
import type { WordMatcher } from './word-matcher';
import { hashOf, type UsesAround } from './word-uses';
import { roleOfKeyword } from './words';

/** What is known of the place where a name of the program is typed. */
export interface Surroundings {
  /** Undefined behind a dot. */
  readonly position: Position | undefined;
  readonly uses: UsesAround;
  readonly nearby: NearbyWords;
  /** How often the libraries import each name. */
  readonly importCounts: ReadonlyMap<string, number>;
  readonly expected: readonly Expectation[];
  /** The last names of the values that the `switch` has cases for, if another case is being typed. */
  readonly handledCases: ReadonlySet<string> | undefined;
}

/**
 * The accepted suggestions, each name once. What starts with the word comes first, then the looser
 * matches, each with the deprecated last. Among equals the signals decide, and without surroundings the rank.
 */
export function ranked(suggestions: readonly Suggestion[], matcher: WordMatcher, around?: Surroundings): Suggestion[] {
  const signalsOf = around && signalsFor(around, matcher.word);
  const byName = new Map<string, { suggestion: Suggestion; grade: number; score: number; key: string }>();
  for (const each of suggestions) {
    const { name, matchedName = name, isDeprecated } = each;
    if (byName.has(name) || !matcher.accepts(matchedName)) continue;
    const signals = signalsOf?.(each);
    byName.set(name, {
      suggestion: signals ? { ...each, signals } : each,
      grade: 2 * matcher.gradeOf(matchedName) + Number(isDeprecated ?? false),
      score: signals ? scoreOf(signals) : Number(name.startsWith(matcher.word)) + Number(name === matcher.word),
      key: name.toLowerCase().replace(/^_/, '~'),
    });
  }
  return [...byName.values()]
    .sort(
      (one, other) =>
        one.grade - other.grade ||
        other.score - one.score ||
        one.suggestion.rank - other.suggestion.rank ||
        (one.key < other.key ? -1 : 1),
    )
    .map(({ suggestion }) => suggestion);
}

/** Gives a suggestion's own signals, with those of the surroundings. */
export function signalsFor(around: Surroundings, word: string): (suggestion: Suggestion) => Signals {
  const { position, uses, nearby, importCounts, expected, handledCases } = around;
  const expectedTypes = new Set(expected.flatMap(spellingsOf));
  const expectedNames = new Set(expected.flatMap(({ name }) => (name ? bareName(name) : [])));
  return (suggestion) => {
    const { name, matchedName = name } = suggestion;
    const signals: Signals = { ...suggestion.signals };
    if (
      !matchedName.startsWith(word.charAt(0)) ||
      (matchedName.length >= word.length && isOtherCase(matchedName, word))
    )
      signals.otherCase = 1;
    if (signals.expectedMember) return signals;
    // A list that is only browsed reads better in the order of the alphabet.
    if (word !== '') signals.length = Math.log(name.length);
    if (name === word) signals.wholeWord = 1;
    if (position) signals[`${position}: ${roleOf(suggestion)}`] = 1;
    if (expectedTypes.size > 0 && expectedTypes.has(typeSpellingOf(suggestion))) signals.fitsType = 1;
    if (expectedNames.size > 0 && expectedNames.has(bareName(name))) signals.fitsName = 1;
    if (handledCases?.has(name)) signals.handledCase = 1;
    const imports = signals.local || signals.field ? undefined : importCounts.get(name);
    if (imports) signals.importedElsewhere = Math.log1p(imports);

    const hash = hashOf(name);
    if (nearby.filesWith(hash, uses.lead, 0) > 0) {
      signals.nearbyAfterSameToken = Math.log1p(nearby.filesWith(hash, uses.lead, 1));
      signals.nearbyAfterSameTokens = Math.log1p(nearby.filesWith(hash, uses.lead, 2));
    }
    const use = uses.words.get(hash);
    if (!use) return signals;
    signals.used = 1;
    signals.usesBefore = Math.log1p(use.before);
    signals.usesAfter = Math.log1p(use.after);
    signals.closeBefore = closeness(use.distanceBefore);
    signals.closeAfter = closeness(use.distanceAfter);
    signals.afterSameToken = Math.log1p(use.afterSameToken);
    signals.afterSameTokens = Math.log1p(use.afterSameTokens);
    if (use.distanceBefore === 1 && position !== 'statement') signals.lastWord = 1;
    if ((signals.local || signals.importedByName) && use.before === 1) signals.awaitsUse = 1;
    return signals;
  };
}

function isOtherCase(name: string, word: string): boolean {
  return !name.startsWith(word) && name.slice(0, word.length).toLowerCase() === word.toLowerCase();
}

/** From 1 for the next word down to 0. */
function closeness(distance: number): number {
  return Math.max(0, 1 - Math.log(distance) / Math.log(FARTHEST_WORD));
}

function roleOf({ kind, name }: Suggestion): Role {
  switch (kind) {
    case 'keyword':
      return roleOfKeyword(name);
    case 'function':
    case 'method':
      return 'function';
    case 'template':
    case 'mixin':
      return 'template';
    case 'module':
    case 'package':
      return 'module';
    case 'variable':
    case 'field':
    case 'constant':
    case 'enumMember':
      return 'value';
    default:
      return 'type';
  }
}

/** Types are compared as text, since a library's functions are listed without their trees. */
function spellingsOf({ type }: Expectation): string[] {
  const text = shownTypeText(type);
  const isNullable =
    'element' in type || type.kind === 'function' || (type.kind === 'aggregate' && type.node.keyword !== 'struct');
  return [...(text ? [bareType(text)] : []), ...(isNullable ? ['null'] : [])];
}

/** Of the value that the name gives, or builds. */
function typeSpellingOf(suggestion: Suggestion): string {
  const { kind, name, detail } = suggestion;
  if (kind === 'keyword') return name === 'true' || name === 'false' ? 'bool' : name === 'null' ? name : '';
  if (kind === 'property') return name === 'length' || name === 'sizeof' ? 'size_t' : '';
  const role = roleOf(suggestion);
  if (role === 'function') return bareType(detail.slice(0, Math.max(0, detail.indexOf(` ${name}(`))));
  return role === 'value' ? bareType(detail) : kind === 'alias' || kind === 'enum' ? '' : name;
}

/** Without qualifiers, packages and template arguments. */
function bareType(text: string): string {
  return text.replace(/!(?:\(.*\)|\w+)|\b(?:const|immutable|shared|inout)\b|\w+\.|[() ]/g, '');
}

/** A field and the parameter that sets it often differ by a mark: `m_size`, `_size`, `size_`. */
function bareName(name: string): string {
  return name.replace(/^m?_|_$/g, '').toLowerCase();
}

const FARTHEST_WORD = 1000;
