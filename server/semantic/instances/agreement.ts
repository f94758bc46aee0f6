import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Node } from '../../syntax/tree/nodes';
import { found, likeliest, unknown, type Answer } from '../answer';
import { distinct } from '../lookup/lookup';
import { resolveIn, type Resolution } from '../lookup/resolve';
import type { DSymbol, Meaning, Scope } from '../model';
import { scopeOfPath } from '../scopes/scopes';
import { keyOf } from '../types/types';
import type { GuessLimits, Instances } from './instances';
import { isCompiledRepeatedly, type Placement } from './places';

/**
 * What the word at the end of the path refers to. Only if the template around it does not tell are its instances searched
 * for: what they agree on is `found`, and otherwise all that they give is listed, the most frequent first. What they lack
 * stays unknown, since another instance may have it.
 */
export function* resolveThroughInstances(
  instances: Instances,
  source: SourceFile,
  path: readonly Node[],
): Work<Resolution | undefined> {
  const scope = scopeOfPath(instances.resolverFor(source.path), source, path);
  const general = resolveIn(path, scope);
  if (!general) return undefined;
  const own = general.chosen();
  if (own.kind === 'found' || !isCompiledRepeatedly(path, scope)) return { ...general, chosen: () => own };

  const answers = new Map<Scope, Answer>();
  const isFound = (place: Placement): boolean => {
    const answer = resolveIn(place.path, place.scope)?.chosen();
    if (answer) answers.set(place.scope, answer);
    return !answer || answer.kind === 'found';
  };
  const met = new Set<Node | undefined>();
  const worthOf: GuessLimits['worthOf'] = ({ scope }) => {
    const symbol = likeliest(answers.get(scope) ?? own).at(0);
    if (met.has(symbol?.node) || met.size >= MAX_MEANINGS) return 'nothing new';
    met.add(symbol?.node);
    // A built-in property or a free function stands in for a member, which the type of another instance may have.
    return path.at(-1)?.kind === 'name' && !symbol?.scope.parent && met.size === 1 ? 'stand-in' : 'news';
  };
  const { places, isComplete } = yield* instances.placesOf(source, path, isFound, { worthOf });
  const all = places.flatMap(({ scope }) => answers.get(scope) ?? []);
  const sure = byFrequency(all.flatMap((answer) => (answer.kind === 'found' ? answer.symbols : [])));
  const isAgreed = isComplete && sure.length === 1 && all.every((each) => each.kind === 'found' && each.symbols.length);
  const guesses = sure.length > 0 ? sure : narrowest([...answers.values()], own);
  const answer = isAgreed ? found(sure) : unknown(own.kind === 'unknown' ? own.reason : 'unknown type', guesses);
  return { ...general, answer, chosen: () => answer };
}

/** What the expression at the end of the path is; failing that, each thing that it is in the instances around it. */
export function* meaningsThroughInstances(
  instances: Instances,
  source: SourceFile,
  path: readonly Node[],
  meaningIn: (scope: Scope) => Meaning,
  /** Ends the search early, with what it has by then. */
  maxExtent?: number,
): Work<{ meaning: Meaning; scope: Scope }[]> {
  const general = scopeOfPath(instances.resolverFor(source.path), source, path);
  const meanings = new Map<string, { meaning: Meaning; scope: Scope }>();
  const isKnownIn = ({ scope }: { scope: Scope }): boolean => {
    const meaning = meaningIn(scope);
    const isKnown = meaning.kind !== 'unknown' && meaning.kind !== 'invalid';
    if (isKnown && meanings.size < MAX_MEANINGS) meanings.set(keyOf(meaning), { meaning, scope });
    return isKnown;
  };
  if (!isKnownIn({ scope: general }) && isCompiledRepeatedly(path, general))
    yield* instances.placesOf(source, path, isKnownIn, { maxExtent });
  return [...meanings.values()];
}

/** The guesses of the instance that leaves the fewest. If the name is built in, there are none. */
function narrowest(answers: readonly Answer[], general: Answer): readonly DSymbol[] {
  if (answers.some(({ kind }) => kind === 'found')) return [];
  const lists = answers
    .filter(({ kind }) => kind === 'unknown')
    .map(likeliest)
    .filter(({ length }) => length > 0);
  return lists.sort((one, other) => one.length - other.length).at(0) ?? likeliest(general);
}

function byFrequency(symbols: readonly DSymbol[]): DSymbol[] {
  const count = ({ node }: DSymbol): number => symbols.filter((each) => each.node === node).length;
  return distinct(symbols).sort((one, other) => count(other) - count(one));
}

const MAX_MEANINGS = 8;
