// Reads the program as it would be after the rename. The new name must mean the renamed symbol exactly where the old did.
import { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { clashesWith, pathsOfWord, scopeOfPath } from '../../semantic';
import type { Location } from '../../workspace/location';
import { applyEdits, editsByFile, type TextEdit } from '../edits/edit';
import type { Area } from '../references/area';
import { mayBeMember } from '../references/classification';
import type { Declared } from '../references/declared';
import { visitMixedIn } from '../references/mixin-sites';
import { wordPattern, type Program } from '../references/program';
import { ReferenceSearch, type Occurrence } from '../references/search';
import { obstacle, possibleEffect, type Obstacle, type Plan } from './plan';
import { captureInStrings } from './strings';
import { mayMean, rivalMembers } from './unresolved-uses';

/** Clashes with other declarations, and captures of uses in either direction. It stops at one that is certain. */
export function* collisionsOf(plan: Plan, newName: string): Work<Obstacle[]> {
  const { program, word, area } = plan.search;
  const edits = editsByFile(plan.mentions.map(({ path, start, end }) => ({ path, start, end, text: newName })));
  const growth = newName.length - word.length;
  const edited = program.with(yield* editedSources(program, edits));
  const search = yield* ReferenceSearch.of(
    edited,
    newName,
    yield* areaAfter(edited, area, newName, edits, growth),
    true,
  );

  const starts = new Map(
    [...edits].map(([path, list]) => [path, new Set(list.map(({ start }, index) => start + index * growth))]),
  );
  const isRenamed = ({ path, start }: Location): boolean => starts.get(path)?.has(start) ?? false;
  const found = [
    ...(yield* collisionsIn(plan, search, isRenamed)),
    ...[yield* captureInStrings(plan, search, isRenamed)].flatMap((each) => each ?? []),
  ];
  const asToday = (place: Location): Location => {
    const { path, start, end } = place;
    const offset = start - growth * [...(starts.get(path) ?? [])].filter((each) => each < start).length;
    return { path, start: offset, end: offset + end - start - (isRenamed(place) ? growth : 0) };
  };
  return found.map((each) => ({ ...each, places: each.places.map(asToday) }));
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
      yield* visitMixedIn(program, source, path, (site) => symbols.push(...clashesWith(site.path, site.scope)));
      if (symbols.length > 0) clashes.set(occurrence, program.describe(symbols));
      yield;
    }
  }
  return clashes;
}

/** The texts are made again on demand, so that they need not all be held. */
function* editedSources(
  program: Program,
  edits: ReadonlyMap<string, readonly TextEdit[]>,
): Work<Map<string, SourceFile>> {
  const sources = new Map<string, SourceFile>();
  for (const [path, list] of edits) {
    const make = (): string => applyEdits(program.source(path)?.text ?? '', list);
    sources.set(path, new SourceFile(path, make(), make));
    yield;
  }
  return sources;
}

function* areaAfter(
  edited: Program,
  { sources, within }: Area,
  newName: string,
  edits: ReadonlyMap<string, readonly TextEdit[]>,
  growth: number,
): Work<Area> {
  if (!within) return { sources: yield* edited.holding(wordPattern(newName), ['project']), within };
  const moved = (offset: number): number =>
    offset + growth * (edits.get(sources[0].path) ?? []).filter(({ start }) => start < offset).length;
  return {
    sources: sources.flatMap(({ path }) => edited.source(path) ?? []),
    within: { start: moved(within.start), end: moved(within.end) },
  };
}
