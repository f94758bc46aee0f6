// Reads the program as it would be after the rename. The new name must mean the renamed symbol exactly where the old did.
import { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Location } from '../../workspace/location';
import { applyEdits, editsByFile, type TextEdit } from '../edits/edit';
import type { Area } from '../references/area';
import { wordPattern, type Corpus } from '../references/corpus';
import { mayBeMember } from '../references/reading';
import { Survey } from '../references/survey';
import { guessAgainst, mayMean } from './doubts';
import { obstacle, type Obstacle, type Plan } from './plan';
import { captureInStrings } from './strings';

/** The first clash with another declaration, or capture of a use in either direction. */
export function* collisionOf(plan: Plan, newName: string): Work<Obstacle | undefined> {
  const { corpus, word, area } = plan.survey;
  const edits = editsByFile(plan.mentions.map(({ path, start, end }) => ({ path, start, end, text: newName })));
  const growth = newName.length - word.length;
  const edited = corpus.with(yield* editedSources(corpus, edits));
  const survey = yield* Survey.of(edited, newName, yield* areaAfter(edited, area, newName, edits, growth));

  const starts = new Map(
    [...edits].map(([path, list]) => [path, new Set(list.map(({ start }, index) => start + index * growth))]),
  );
  const isRenamed = ({ path, start }: Location): boolean => starts.get(path)?.has(start) ?? false;
  const found = (yield* collisionIn(plan, survey, isRenamed)) ?? (yield* captureInStrings(plan, survey, isRenamed));
  const asToday = ({ path, start }: Location): Location => {
    const offset = start - growth * [...(starts.get(path) ?? [])].filter((each) => each < start).length;
    return { path, start: offset, end: offset };
  };
  return found && { cause: found.cause, places: found.places.map(asToday) };
}

function* collisionIn(plan: Plan, survey: Survey, isRenamed: (place: Location) => boolean): Work<Obstacle | undefined> {
  const { word, sightings } = survey;
  const mentions = sightings.filter(isRenamed);
  const homes = new Map(mentions.flatMap((each) => (each.isDeclaration ? [[each.meant[0].home, each] as const] : [])));
  const declarationsFirst = sightings.toSorted((one, other) => Number(other.isDeclaration) - Number(one.isDeclaration));
  for (const sighting of declarationsFirst) {
    const { meant, rivals, isDeclaration } = sighting;
    const isOurs = isRenamed(sighting);
    const other =
      [...meant, ...rivals].find((declared) => isRenamed(declared) !== isOurs) ??
      (isDeclaration && !isOurs ? homes.get(meant[0].home) : undefined);
    if (other && isDeclaration) {
      return obstacle(`it would clash with the \`${word}\` declared at @`, isOurs ? other : sighting);
    }
    if (other && isOurs)
      return obstacle(`its use at @ would be captured by the \`${word}\` declared at @`, sighting, other);
    if (other) return obstacle(`it would capture the \`${word}\` used at @`, sighting);
    if (isOurs && meant.length === 0) return obstacle(`at @, \`${word}\` would mean something else`, sighting);
    if (!isOurs && mayBeMember(sighting) && meant.length > 0 && (yield* mayMean(plan, sighting))) {
      return obstacle(`it might capture the \`${word}\` used at @, where a type is not known`, sighting);
    }
    yield;
  }
  return yield* guessAgainst(survey, mentions);
}

/** The texts are made again on demand, so that they need not all be held. */
function* editedSources(
  corpus: Corpus,
  edits: ReadonlyMap<string, readonly TextEdit[]>,
): Work<Map<string, SourceFile>> {
  const sources = new Map<string, SourceFile>();
  for (const [path, list] of edits) {
    const make = (): string => applyEdits(corpus.source(path)?.text ?? '', list);
    sources.set(path, new SourceFile(path, make(), make));
    yield;
  }
  return sources;
}

function* areaAfter(
  edited: Corpus,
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
