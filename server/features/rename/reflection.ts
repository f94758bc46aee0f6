// The traits that ask for a member by a name which is worked out at compile time.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { blindSpotOfHolder, evaluate, mixinTextOf, ownMembers, valueOf, type Scope } from '../../semantic';
import { detach } from '../../syntax/scan/statements';
import type { Expression, Node, Traits } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import type { Location } from '../../workspace/location';
import type { Declared } from '../references/declared';
import type { Program } from '../references/program';
import { Surveys } from '../references/surveys';
import type { EditedProgram } from './edited-program';
import { MEMBER_TRAITS } from './generators';
import { possibleEffect, possibleUse, type Obstacle, type Plan } from './plan';

/** Each such trait must get at the renamed member, at others of the two names, and at nothing, just where it did. */
export function* doubtsInTraits(plan: Plan, edited: EditedProgram): Work<Obstacle[]> {
  const { program, word } = plan.search;
  if (plan.declarations.every(({ extent }) => extent)) return [];
  const isOurs = ({ declaringScope }: Declared): boolean => plan.group.has(declaringScope);
  const names = [word, edited.newName];
  const doubts: Obstacle[] = [];
  const reflected = new Set<string>();
  for (const source of yield* program.holding(MEMBER_TRAITS, ['project'])) {
    for (const { index: start, 0: trait } of source.text.matchAll(new RegExp(MEMBER_TRAITS, 'g'))) {
      const place = { path: source.path, start, end: start + trait.length };
      const asked = yield* answersAt(program, place);
      for (const { name } of asked) reflected.add(name);
      // The siblings of a declaration share its declaring scope, and show that the trait goes through its holder.
      if (!asked.some(({ name, members }) => names.includes(name) || members.some(isOurs))) continue;
      const askedAfter = yield* answersAt(edited.program, { path: source.path, start: edited.offsetAfter(place) });
      const [before, after] = [outcomesOf(asked, names, isOurs), outcomesOf(askedAfter, names, edited.isRenamed)];
      const change = [...before, ...after].find((outcome) => before.has(outcome) !== after.has(outcome));
      if (change)
        doubts.push(
          possibleEffect('the trait at @ works out the name of a member, and would get another answer', place),
        );
    }
  }
  return [...doubts, ...usesInReflectedTemplates(plan, reflected)];
}

/** The search for instances goes by the written names of a template, and misses those that a trait or a mixin calls. */
function usesInReflectedTemplates({ search, declarations }: Plan, reflected: ReadonlySet<string>): Obstacle[] {
  if (!declarations.some(({ place }) => place === 'member')) return [];
  const isReflected = (name: string): boolean =>
    reflected.has(name) || search.mixins.some(({ names }) => names.has(name));
  return search.occurrences
    .filter(({ templates }) => templates?.some(isReflected))
    .map((use) => possibleUse('the use at @ stands in a template that is also reached by reflection', use));
}

/** Undefined if the holder is not known. */
export function membersAskedFor(
  program: Program,
  holder: Expression,
  word: string,
  scope: Scope,
): readonly Declared[] | undefined {
  const meaning = valueOf(evaluate(holder, scope));
  const blindSpot = blindSpotOfHolder(meaning, scope);
  const isKnown = blindSpot !== 'unknown type' && blindSpot !== 'opDispatch';
  return isKnown ? program.describe(ownMembers(meaning, word, scope, 'any')) : undefined;
}

/** What a trait finds in one instance or iteration. */
interface Answer {
  readonly name: string;
  readonly members: readonly Declared[];
}

const answers = new Surveys<readonly Answer[]>();

function* answersAt(program: Program, place: Omit<Location, 'end'>): Work<readonly Answer[]> {
  const source = program.source(place.path);
  return source ? yield* answers.at(program, place, () => survey(program, source, place.start)) : [];
}

function* survey(program: Program, source: SourceFile, start: number): Work<Answer[]> {
  const path = pathAt(program.instances.resolverFor(source.path).treeOf(source), start + 1).slice(0, -1);
  const trait = path.at(-1);
  if (!trait || !computesName(trait)) return [];
  const [holder, asked] = trait.arguments;
  const found: Answer[] = [];
  yield* program.placesOf('survey', source, [...path, asked], ({ scope }) => {
    const name = mixinTextOf([asked], scope)?.text;
    const members = name === undefined ? undefined : membersAskedFor(program, holder, name, scope);
    if (name !== undefined && members) found.push({ name: detach(name), members });
    return members !== undefined;
  });
  return found;
}

function computesName(node: Node): node is Traits {
  return node.kind === 'traits' && node.arguments.length > 1 && node.arguments[1].kind !== 'literal';
}

function outcomesOf(
  asked: readonly Answer[],
  names: readonly string[],
  isOurs: (member: Declared) => boolean,
): Set<'ours' | 'another' | 'none'> {
  return new Set(
    asked
      .filter(({ name }) => names.includes(name))
      .map(({ members }) => (members.some(isOurs) ? 'ours' : members.length > 0 ? 'another' : 'none')),
  );
}
