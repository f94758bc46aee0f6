// Reads the program as it would be after the rename. The new name must mean the renamed symbol exactly where the old did.
import type { Work } from '../../files/work';
import { clashesWith, pathsOfWord, scopeOfPath } from '../../semantic';
import type { Location } from '../../workspace/location';
import { mayBeMember } from '../references/classification';
import type { Declared } from '../references/declared';
import { templatesAround } from '../references/instances';
import type { Occurrence } from '../references/occurrence';
import { ReferenceSearch } from '../references/search';
import { EditedProgram } from './edited-program';
import { doubtsInMixins, reexpanded } from './generated-code';
import { obstacle, possibleEffect, type Obstacle, type Plan } from './plan';
import { doubtsInTraits } from './reflection';
import { capturesInStrings } from './strings';
import { mayMean, rivalMembers } from './unresolved-uses';

/** Clashes with other declarations, and captures of uses in either direction. It stops at one that is certain. */
export function* collisionsOf(plan: Plan, newName: string): Work<Obstacle[]> {
  const edited = yield* EditedProgram.of(plan, newName);
  const mixins = yield* reexpanded(plan, edited);
  const search = yield* ReferenceSearch.of(edited.program, newName, yield* edited.area(), [...mixins.values()], true);
  const found = [
    ...(yield* collisionsIn(plan, search, edited.isRenamed)),
    ...(yield* capturesInStrings(plan, search, edited.isRenamed)),
  ];
  return [
    ...found.map((each) => ({ ...each, places: each.places.map((place) => edited.placeBefore(place)) })),
    ...(yield* doubtsInMixins(plan, edited, mixins, search)),
    ...(yield* doubtsInTraits(plan, edited)),
  ];
}

function* collisionsIn(plan: Plan, search: ReferenceSearch, isRenamed: (place: Location) => boolean): Work<Obstacle[]> {
  const { word, occurrences } = search;
  const mentions = occurrences.filter(isRenamed);
  const declaringScopes = new Map(
    mentions.flatMap((each) => (each.isDeclaration ? [[each.meant[0].declaringScope, each] as const] : [])),
  );
  const clashes = yield* clashesIn(search);
  const doubts: Obstacle[] = [];
  for (const occurrence of occurrences.toSorted(
    (one, other) => Number(other.isDeclaration) - Number(one.isDeclaration),
  )) {
    const { meant, overloads, isDeclaration } = occurrence;
    const isOurs = isRenamed(occurrence);
    const other =
      [...meant, ...overloads, ...(clashes.get(occurrence) ?? [])].find((declared) => isRenamed(declared) !== isOurs) ??
      (isDeclaration && !isOurs ? declaringScopes.get(meant[0].declaringScope) : undefined);
    const certain = collisionAt(word, occurrence, isOurs, other);
    if (certain) return [certain];
    const mayChange = !isOurs && mayBeMember(occurrence) && (meant.length > 0 || occurrence.isSpeculative);
    if (mayChange && (yield* mayMean(plan, occurrence)))
      doubts.push(possibleEffect(`it might capture the \`${word}\` used at @, where a type is not known`, occurrence));
    yield;
  }
  return [...doubts, ...(yield* rivalMembers(search, mentions))];
}

/** `other` is a declaration that the word meets and should not: a renamed one for a word that is not, or the reverse. */
function collisionAt(
  word: string,
  occurrence: Occurrence,
  isOurs: boolean,
  other: Location | undefined,
): Obstacle | undefined {
  if (!other)
    return isOurs && occurrence.meant.length === 0
      ? obstacle(`at @, \`${word}\` would mean something else`, occurrence)
      : undefined;
  if (occurrence.isDeclaration)
    return obstacle(`it would clash with the \`${word}\` declared at @`, isOurs ? other : occurrence);
  return isOurs
    ? obstacle(`its use at @ would be captured by the \`${word}\` declared at @`, occurrence, other)
    : obstacle(`it would capture the \`${word}\` used at @`, occurrence);
}

function* clashesIn(search: ReferenceSearch): Work<Map<Occurrence, readonly Declared[]>> {
  const { program, word, area } = search;
  const clashes = new Map<Occurrence, readonly Declared[]>();
  for (const source of area.sources) {
    const byStart = new Map(search.occurrencesIn(source.path).map((each) => [each.start, each]));
    const resolver = program.resolverFor(source.path);
    for (const path of pathsOfWord(resolver, source, word)) {
      const occurrence = byStart.get(path[path.length - 1].start);
      if (!occurrence) continue;
      const symbols = clashesWith(path, scopeOfPath(resolver, source, path));
      const isMixedIn = templatesAround(path).some(({ isMixin }) => isMixin);
      for (const place of isMixedIn ? (yield* program.placesOf('word', source, path, () => false)).places : [])
        symbols.push(...clashesWith(place.path, place.scope));
      if (symbols.length > 0) clashes.set(occurrence, program.describe(symbols));
      yield;
    }
  }
  return clashes;
}
