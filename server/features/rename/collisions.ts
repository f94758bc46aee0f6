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
import { obstacle, type Obstacle, type Plan } from './plan';
import { captureInStrings } from './strings';
import { mayMean, rivalMemberObstacle } from './unresolved-uses';

/** The first clash with another declaration, or capture of a use in either direction. */
export function* collisionOf(plan: Plan, newName: string): Work<Obstacle | undefined> {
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
  const found = (yield* collisionIn(plan, search, isRenamed)) ?? (yield* captureInStrings(plan, search, isRenamed));
  const asToday = ({ path, start }: Location): Location => {
    const offset = start - growth * [...(starts.get(path) ?? [])].filter((each) => each < start).length;
    return { path, start: offset, end: offset };
  };
  return found && { cause: found.cause, places: found.places.map(asToday) };
}

function* collisionIn(
  plan: Plan,
  search: ReferenceSearch,
  isRenamed: (place: Location) => boolean,
): Work<Obstacle | undefined> {
  const { word, occurrences } = search;
  const mentions = occurrences.filter(isRenamed);
  const declaringScopes = new Map(
    mentions.flatMap((each) => (each.isDeclaration ? [[each.meant[0].declaringScope, each] as const] : [])),
  );
  const clashes = yield* clashesIn(search);
  const declarationsFirst = occurrences.toSorted(
    (one, other) => Number(other.isDeclaration) - Number(one.isDeclaration),
  );
  for (const occurrence of declarationsFirst) {
    const { meant, overloads, isDeclaration } = occurrence;
    const isOurs = isRenamed(occurrence);
    const other =
      [...meant, ...overloads, ...(clashes.get(occurrence) ?? [])].find((declared) => isRenamed(declared) !== isOurs) ??
      (isDeclaration && !isOurs ? declaringScopes.get(meant[0].declaringScope) : undefined);
    if (other && isDeclaration) {
      return obstacle(`it would clash with the \`${word}\` declared at @`, isOurs ? other : occurrence);
    }
    if (other && isOurs)
      return obstacle(`its use at @ would be captured by the \`${word}\` declared at @`, occurrence, other);
    if (other) return obstacle(`it would capture the \`${word}\` used at @`, occurrence);
    if (isOurs && meant.length === 0) return obstacle(`at @, \`${word}\` would mean something else`, occurrence);
    if (!isOurs && mayBeMember(occurrence) && meant.length > 0 && (yield* mayMean(plan, occurrence))) {
      return obstacle(`it might capture the \`${word}\` used at @, where a type is not known`, occurrence);
    }
    yield;
  }
  return yield* rivalMemberObstacle(search, mentions);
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
