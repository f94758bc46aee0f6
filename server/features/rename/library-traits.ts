// The templates of the standard library that ask any type for a range primitive, though it is no range.
import type { Work } from '../../files/work';
import { evaluate, likeliest, pathsOfWord, resolveIn, scopeOfPath } from '../../semantic';
import type { MixinSite, Placement, Scope } from '../../semantic';
import type { Expression, Node } from '../../syntax/tree/nodes';
import { wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import { isGeneric, useOf } from '../references/occurrence';
import { visitSites } from '../references/string-mixins';
import { dependenciesHolding, isStandard } from './libraries';
import { possibleEffect, type Obstacle, type Plan } from './plan';
import { membersAskedFor } from './reflection';
import { canSee, reachedAt } from './unresolved-uses';

/** The uses of such templates that would lose the renamed member, or find it under its new name. */
export function* usesOfLibraryTraits(plan: Plan, newName: string): Work<Obstacle[]> {
  const { program, word, mixins } = plan.search;
  if (!plan.declarations.some(({ place }) => place === 'member')) return [];
  const found: Obstacle[] = [];
  for (const [trait, member] of TRAITS.filter(([, member]) => member === word || member === newName)) {
    const doubtAt = (place: Location): Obstacle =>
      possibleEffect(`the \`${trait}\` at @ may ask its type for a \`${member}\``, place);
    for (const mixin of mixins.filter(({ names }) => names.has(trait))) {
      const givenIn = ({ names }: MixinSite): Given[] =>
        Array.from(names(trait), ({ path, scope }) => givenAt(plan, { path, scope: scope() }));
      const given: Given[] = [];
      const isOpen = (site: MixinSite): boolean => givenIn(site).includes('unknown');
      yield* visitSites(program, mixin, (site) => given.push(...givenIn(site)), isOpen);
      if (given.some((each) => each !== 'another')) found.push(doubtAt(mixin));
    }
    const pattern = wordPattern(trait);
    const own = yield* program.holding(pattern, ['project']);
    for (const source of [...own, ...(yield* dependenciesHolding(program, pattern))]) {
      const resolver = program.instances.resolverFor(source.path);
      for (const path of [...pathsOfWord(resolver, source, trait)]) {
        const { start, end } = path[path.length - 1];
        const use = { path: source.path, start, end };
        const reached = reachedAt(plan, use, isGeneric(path));
        if (!(yield* canSee(plan, reached, source.path, isGeneric(path)))) continue;
        resolver.begin();
        let given = givenAt(plan, { path, scope: scopeOfPath(resolver, source, path) });
        if (given === 'unknown') {
          const isKnown = (place: Placement): boolean => givenAt(plan, place) !== 'unknown';
          const { places, isComplete } = yield* program.placesOf('word', source, path, isKnown);
          if (isComplete && places.every((place) => givenAt(plan, place) === 'another')) given = 'another';
        }
        if (given !== 'another') found.push(doubtAt(use));
        yield;
      }
    }
  }
  return found;
}

/** Each with the member that it looks for. */
const TRAITS = [
  ['hasLength', 'length'],
  ['empty', 'length'],
  ['ElementType', 'front'],
  ['ElementEncodingType', 'front'],
  ['moveFront', 'front'],
  ['moveFront', 'moveFront'],
  ['moveBack', 'back'],
  ['moveBack', 'moveBack'],
  ['moveAt', 'moveAt'],
] as const;

/** Whose type a template gets. It is `another` also if the word means no template of the library. */
type Given = 'ours' | 'another' | 'unknown';

function givenAt(
  { search: { program, word }, group }: Plan,
  { path, scope }: Pick<Placement, 'path' | 'scope'>,
): Given {
  const resolution = resolveIn(path, scope);
  const parent = path[path.length - 2];
  if (!resolution || (parent.kind === 'importBinding' && !parent.alias)) return 'another';
  const isTrait = likeliest(resolution.answer).some(
    ({ scope: { node, source } }) => node.kind !== 'aggregate' && isStandard(program, source),
  );
  if (!isTrait) return 'another';
  const argument = argumentOf(path, scope);
  const members = argument && membersAskedFor(program, argument, word, scope);
  if (!members) return 'unknown';
  return members.some(({ declaringScope }) => group.has(declaringScope)) ? 'ours' : 'another';
}

/** The `a` of `f!a`, `f(a)` or `a.f`. Undefined where `f` is handed on. */
function argumentOf(path: readonly Node[], scope: Scope): Expression | undefined {
  const [parent, use] = useOf(path);
  if (parent.kind === 'instance' && parent.template === use) return parent.arguments.at(0);
  if (use.kind === 'member' && use.object && evaluate(use.object, scope).kind !== 'module') return use.object;
  return parent.kind === 'call' && parent.callee === use ? parent.arguments.at(0) : undefined;
}
