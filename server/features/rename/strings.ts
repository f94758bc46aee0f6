// Strings that may name what is renamed, or would name it afterwards.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { likeliest, lookUp, scopeAt } from '../../semantic';
import { treeOf } from '../../syntax/tree-cache';
import { pathAt } from '../../syntax/tree/traversal';
import { touches } from '../../text/span';
import { wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import type { Declared } from '../references/declared';
import { templatesAround } from '../references/instances';
import type { Program } from '../references/program';
import type { ReferenceSearch } from '../references/search';
import { consumedIn, CONSUMER, drawnOn, generatorsFor } from './generators';
import { hiddenIn, type Hidden } from './hidden-words';
import { dependenciesHolding } from './libraries';
import { possibleEffect, possibleUse, type Obstacle, type Plan } from './plan';
import { membersAskedFor } from './reflection';
import { canSee, reachedAt } from './unresolved-uses';

/** The hidden words that may mean what is renamed. */
export function* usesInStrings(plan: Plan): Work<Obstacle[]> {
  const { program, word, area } = plan.search;
  const bound = area.within && { path: area.sources[0].path, ...area.within };
  const hasMixins = !bound || /\bmixin\b/.test(area.sources[0].text.slice(bound.start, bound.end));
  const sources = hasMixins ? yield* program.holding(wordPattern(word), ['project']) : [area.sources[0]];
  const isLocal = plan.declarations.every(({ extent }) => extent);
  const plain: Hidden[] = [];
  const found: Obstacle[] = [];
  for (const source of [...sources, ...(yield* askingDependencies(plan))]) {
    for (const hidden of hiddenIn(program, source, word, explainedIn(plan.search, source.path))) {
      if (reachedAt(plan, hidden, true).length === 0) continue;
      const isOwn = program.ownerOf(source.path) === 'project';
      const isFar = hidden.form === 'token string' && (isLocal || isHiddenFrom(plan, hidden.path));
      if (hidden.form === 'string' || hidden.form === 'constant' || isFar) plain.push(hidden);
      else if (isInExtent(plan, hidden) && (isOwn || hidden.form === 'trait') && (yield* mayMean(plan, hidden)))
        found.push(possibleUse(CAUSES[hidden.form], hidden));
    }
    yield;
  }
  if (plain.length === 0 || !hasMixins) return found;
  const consumed = (yield* consumedWhereVisible(plan)).filter(
    (place) => isInExtent(plan, place) && reachedAt(plan, place, true).length > 0,
  );
  const constants = consumed.length > 0 && !isLocal ? plain.filter(({ form }) => form === 'constant') : [];
  const isMember = plan.declarations.every(({ place }) => place === 'member');
  const bare = plain.filter((hidden) => isMember && hidden.isBare);
  const others = plain.filter((hidden) => !bare.includes(hidden));
  const inSight = bare.length > 0 ? consumed.filter((place) => isInScopeAt(plan, place)) : [];
  const drawn = [...(yield* drawnOn(program, consumed, others)), ...(yield* drawnOn(program, inSight, bare))];
  return [...found, ...[...new Set([...constants, ...drawn])].map((place) => possibleUse(CAUSES[place.form], place))];
}

/** Outside its function, a local is seen only by the templates that are mixed in there. */
function isInExtent({ search: { program, area }, declarations }: Plan, place: Location): boolean {
  const holds = ({ path, extent }: Declared): boolean =>
    !extent || (path === place.path && touches(extent, place.start));
  return declarations.some(holds) || (!area.within && isInMixinTemplate(program, place));
}

/** Whether the word may mean what is renamed if it stands there without a dot before it. */
function isInScopeAt({ search: { program, word }, group }: Plan, place: Location): boolean {
  const source = program.source(place.path);
  if (!source || isInMixinTemplate(program, place)) return true;
  const answer = lookUp(word, scopeAt(program.instances.resolverFor(source.path), source, place.start), place.start);
  const isOpen = answer.kind === 'unknown' && answer.reason === 'unknown type';
  return isOpen || program.describe(likeliest(answer)).some(({ declaringScope }) => group.has(declaringScope));
}

function isInMixinTemplate(program: Program, { path, start }: Location): boolean {
  const source = program.source(path);
  return source !== undefined && templatesAround(pathAt(treeOf(source), start)).some(({ isMixin }) => isMixin);
}

/** The strings with the new name that would then mean what was renamed. `search` is that of the edited files. */
export function* capturesInStrings(
  plan: Plan,
  search: ReferenceSearch,
  isRenamed: (place: Location) => boolean,
): Work<Obstacle[]> {
  const { program, word, area } = search;
  const captured = (place: Location): Obstacle =>
    possibleEffect(`it might capture the \`${word}\` in the string at @`, place);
  const exposed: Location[] = [];
  const found: Obstacle[] = [];
  for (const source of area.within ? area.sources.slice(0, 1) : area.sources) {
    const resolver = program.resolverFor(source.path);
    for (const place of consumedIn(resolver, source, area.within)) {
      const answer = lookUp(word, scopeAt(resolver, source, place.start), place.start);
      if (program.describe(likeliest(answer)).some(isRenamed)) exposed.push(place);
      yield;
    }
    for (const hidden of hiddenIn(program, source, word, explainedIn(search, source.path))) {
      if (
        hidden.form === 'mixin' &&
        exposed.some((place) => place.path === source.path && touches(place, hidden.start))
      ) {
        found.push(captured(hidden));
      }
      if (!hidden.holder) continue;
      if (
        membersAskedFor(program, hidden.holder, word, hidden.scope())?.some(isRenamed) ??
        (yield* mayMean(plan, hidden))
      ) {
        found.push(captured(hidden));
      }
    }
    yield;
  }
  for (const [path, spans] of yield* generatorsFor(program, exposed)) {
    const source = program.source(path);
    for (const hidden of source ? hiddenIn(program, source, word, explainedIn(search, path)) : []) {
      if (spans.some((span) => touches(span, hidden.start))) found.push(captured(hidden));
    }
    yield;
  }
  return found;
}

/** The places of the word whose part is known: the names, and those that mixins copy into text or comments. */
function explainedIn(search: ReferenceSearch, path: string): Location[] {
  const copies = search.copies.filter((copy) => copy.path === path);
  const unknown = new Set(copies.flatMap(({ becomes, start }) => (becomes === 'unknown' ? start : [])));
  return [...search.occurrencesIn(path), ...copies.filter(({ start }) => !unknown.has(start))];
}

const CAUSES: Record<Hidden['form'], string> = {
  mixin: 'it may be named in the string mixin at @',
  'mixin argument': 'it may be named in the string at @, which goes to a template with a string mixin',
  condition: 'its name may be compared with the string at @ at compile time',
  operand: 'a string that changes with it may be compared with the one at @ at compile time',
  conversion: 'it may be named by the string that is converted at @',
  trait: 'it may be named by the string in the trait at @',
  'token string': 'it may be named in the token string at @',
  'template argument': 'it may be named by the string that a template is given at @',
  string: 'it may be named in the string at @, which a mixin or a trait draws on',
  constant: 'it may be named by the string at @, which is known at compile time',
  unparsed: 'the word stands at @, where the code does not parse',
};

function isHiddenFrom({ declarations }: Plan, path: string): boolean {
  return declarations.every((declared) => declared.isPrivate && declared.path !== path);
}

function* mayMean(plan: Plan, hidden: Hidden): Work<boolean> {
  const { search, group } = plan;
  const { form, holder, path } = hidden;
  const asked = holder && membersAskedFor(search.program, holder, search.word, hidden.scope());
  if (asked) return asked.some(({ declaringScope }) => group.has(declaringScope));
  if (form === 'operand' && !plan.mentions.some(({ isQuoted }) => isQuoted)) return false;
  const fitting = reachedAt(plan, hidden, hidden.isGeneric || form === 'token string').filter(
    ({ place, extent, kind }) => {
      if (form === 'conversion') return kind === 'enumMember';
      return form === 'template argument' ? place === 'member' : form !== 'trait' || !extent;
    },
  );
  // A trait gets at private members too.
  const isTrait = form === 'trait' || form === 'condition' || form === 'template argument';
  const seen = isTrait ? fitting.map((each) => ({ ...each, isPrivate: false })) : fitting;
  return yield* canSee(plan, seen, path, hidden.isGeneric || form === 'token string');
}

/** The dependencies' files that may ask a type of the project for the member. */
function* askingDependencies({ search: { program, word }, declarations }: Plan): Work<SourceFile[]> {
  if (!declarations.some(({ place }) => place === 'member')) return [];
  return yield* dependenciesHolding(program, new RegExp(`Member\\b.*"${wordPattern(word).source}"`, 'u'));
}

function* consumedWhereVisible(plan: Plan): Work<Location[]> {
  const { program, area } = plan.search;
  const consumed: Location[][] = [];
  for (const source of area.within ? area.sources.slice(0, 1) : yield* program.holding(CONSUMER, ['project'])) {
    const isVisible = yield* canSee(plan, plan.declarations, source.path, true);
    if (isVisible) consumed.push(consumedIn(program.resolverFor(source.path), source, area.within));
    yield;
  }
  return consumed.flat();
}
