// Uses that are not understood well enough to be either renamed or left alone.
import type { Work } from '../../files/work';
import { resolvePath } from '../../semantic';
import { wordPattern, type Corpus } from '../references/corpus';
import { declaredOf, type Declared } from '../references/declared';
import { mayBeMember, type Doubt } from '../references/reading';
import { Survey, type Sighting } from '../references/survey';
import { wordPaths } from '../references/word-paths';
import { obstacle, type Obstacle, type Plan } from './plan';

/** The first use that may or may not mean what is renamed. */
export function* doubtAbout(plan: Plan): Work<Obstacle | undefined> {
  const { survey, family, mentions } = plan;
  for (const mention of mentions) {
    const other = mention.meant.find(({ home }) => !family.has(home));
    if (other) return obstacle('the use at @ may as well mean the declaration at @', mention, other);
    if (mention.doubt === 'unknown base') return obstacle(CAUSES['unknown base'], mention);
  }
  const guess = yield* guessAgainst(survey, mentions);
  if (guess) return guess;
  const renamed = new Set(mentions);
  for (const sighting of [...survey.sightings, ...(yield* duckTypedUses(plan))]) {
    if (!sighting.doubt || renamed.has(sighting)) continue;
    if (yield* mayMean(plan, sighting)) return obstacle(CAUSES[sighting.doubt], sighting);
  }
  return undefined;
}

/** Whether a use with a doubt can be one of the declarations, by its kind and by what is visible from there. */
export function* mayMean(plan: Plan, sighting: Sighting): Work<boolean> {
  const fitting = plan.declarations.filter((declared) => fits(declared, sighting));
  return yield* canSee(plan, fitting, sighting.path, sighting.isGeneric && sighting.doubt !== 'not found');
}

/** Whether code in that file can get at one of the declarations. A template gets at whatever it is given. */
export function* canSee(
  { reach }: Plan,
  declarations: readonly Declared[],
  path: string,
  isGeneric: boolean,
): Work<boolean> {
  if (declarations.some((declared) => declared.path === path)) return true;
  if (declarations.every(({ isPrivate }) => isPrivate)) return false;
  return (isGeneric && reach.isBuiltWith(path)) || (yield* reach.isImportedBy(path));
}

/**
 * `a.f` with an unknown `a`, and `f` inside `with (a)`, are taken for the `f` in sight. That holds if no type anywhere
 * has a member of the name.
 */
export function* guessAgainst(survey: Survey, mentions: readonly Sighting[]): Work<Obstacle | undefined> {
  const guess = mentions.find(mayBeMember);
  if (!guess) return undefined;
  const { corpus, word } = survey;
  const isRival = (declared: Declared): boolean =>
    !guess.meant.some(({ home }) => home === declared.home) &&
    mentions.some((each) => each.doubt && fits(declared, each) && (!declared.isPrivate || declared.path === each.path));
  const rival = survey.families.declarationsIn().find(isRival) ?? (yield* memberElsewhere(corpus, survey, isRival));
  if (!rival) return undefined;
  return obstacle(`a type at @ is not known, so \`${word}\` there may as well mean the member at @`, guess, rival);
}

const CAUSES: Record<Doubt, string> = {
  'unknown type': 'the use at @ may mean it, but does not resolve, since a type there is not known',
  'unknown value': 'the use at @ may mean it, but does not resolve, since a type there is not known',
  'unknown base': 'the method at @ may override one of a base that is not known',
  'unknown callee': 'the named argument at @ may mean it, but does not resolve',
  'not found': 'the use at @ may mean it, but does not resolve',
  'unknown site': 'the use at @ may mean it, but does not resolve until its template is mixed in',
};

function fits({ place, kind, mayBeTemplate }: Declared, { doubt, follower, isGeneric }: Sighting): boolean {
  if (follower === '!' ? !mayBeTemplate : follower && kind === 'enumMember') return false;
  switch (doubt) {
    case 'unknown type':
      return place === 'member';
    case 'unknown value':
      return (
        place === 'member' && kind !== 'enumMember' && kind !== 'enum' && (kind !== 'aggregate' || follower === '(')
      );
    case 'unknown base':
      return place === 'member' && kind === 'function' && isGeneric;
    case 'unknown callee':
      return place === 'parameter' || (place === 'member' && kind === 'variable');
    case 'not found':
      return place === 'module';
    default:
      return place === 'module' || place === 'member';
  }
}

/** Where the templates of dependencies call a method of that name on whatever they are given. */
function* duckTypedUses({ survey: { corpus, word, area }, declarations }: Plan): Work<Sighting[]> {
  if (!declarations.some(({ place, kind }) => place === 'member' && kind === 'function')) return [];
  const holders = yield* corpus.holding(new RegExp(`\\.\\s*${wordPattern(word).source}`, 'u'), ['dependency']);
  const sources = holders.filter((source) => !area.sources.includes(source));
  const { sightings } = yield* Survey.of(corpus, word, { sources, within: undefined });
  return sightings.filter((sighting) => mayBeMember(sighting) && sighting.meant.length === 0);
}

function* memberElsewhere(
  corpus: Corpus,
  { word, area }: Survey,
  accept: (declared: Declared) => boolean,
): Work<Declared | undefined> {
  for (const source of yield* corpus.holding(wordPattern(word), ['project', 'dependency', 'stdlib'])) {
    if (!area.within && area.sources.includes(source)) continue;
    const resolver = corpus.resolverFor(source.path);
    for (const path of wordPaths(resolver, source, word)) {
      const [parent, name] = path.slice(-2);
      const isInTest = path.some((node) => node.kind === 'specialBlock');
      if (name.kind !== 'name' || parent.kind === 'member' || isInTest) continue;
      const resolution = resolvePath(resolver, source, path);
      const declared = resolution?.isDeclaration ? declaredOf(resolution.symbols[0]) : undefined;
      if (declared && accept(declared)) return declared;
    }
    yield;
  }
  return undefined;
}
