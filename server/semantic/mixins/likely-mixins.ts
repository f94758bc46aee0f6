import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Call, Node } from '../../syntax/tree/nodes';
import { PLACEHOLDER } from '../ctfe/guesses';
import { evaluate, valueOf } from '../expressions/evaluate';
import { scopesAround } from '../lookup/lookup';
import { scopesOfMembers } from '../lookup/members';
import type { Scope } from '../model';
import { mixinScopes } from '../scopes/mixins';
import { mentions } from './effort';
import { expand, formOf, stringMixinsIn } from './expand';
import { Expansion, keywordOf, placeOf, type Place } from './expansion';
import { keyOfLocation } from '../../workspace/location';

/**
 * A guess for the name at the end of the path, which is not found: the nearest mixins whose text is not known in full and
 * seems to declare it. Failing those, the nearest among declarations of whose text nothing is known.
 */
export function likelyMixinsOf(path: readonly Node[], innermost: Scope): Place[] {
  const [parent, word] = path.slice(-2);
  if (word?.kind !== 'name' && word?.kind !== 'identifier') return [];
  const object = word.kind === 'name' && parent.kind === 'member' ? parent.object : undefined;
  const [outer, use] = object ? path.slice(-3) : [parent, word];
  const call = outer.kind === 'call' && outer.callee === use ? outer : undefined;
  innermost.resolver.begin();
  const holders = object ? scopesOfMembers(valueOf(evaluate(object, innermost)), true) : [];
  const around = word.kind === 'identifier' ? scopesAround(innermost, word.start) : [];
  let opaque: Candidate[] = [];
  for (const [scope, offset] of [...holders.map((each): [Scope, number] => [each, Infinity]), ...around]) {
    const candidates = candidatesIn(scope, offset, word.text);
    const fitting = candidates.filter(({ spelled }) => spelled !== undefined);
    if (fitting.length > 0) return ranked(fitting, call);
    if (opaque.length === 0) opaque = candidates;
  }
  return ranked(opaque, call);
}

interface Candidate {
  readonly place: Place;
  /** How many characters of the name it spells out. Undefined if nothing speaks for it but that it is unknown. */
  readonly spelled: number | undefined;
  /** The declaration in a partial text. */
  readonly node?: Node;
}

function candidatesIn(scope: Scope, offset: number, word: string): Candidate[] {
  const candidates = [...declarationsOf(scope).names].flatMap(([pattern, [{ node, name }]]): Candidate[] =>
    pattern.includes(PLACEHOLDER) && fits(pattern, word)
      ? [{ node, place: placeOf(scope.source, name), spelled: pattern.replaceAll(PLACEHOLDER, '').length }]
      : [],
  );
  const inner: Scope[] = [];
  for (const [mixin, { scope: site }] of stringMixinsIn(scope, offset, 'active', () => true)) {
    const inside = expand(mixin, site);
    if (inside) inner.push(inside);
    if (inside?.source instanceof Expansion && !inside.source.isPartial) continue;
    const place = placeOf(site.source, keywordOf(mixin, site.source));
    if (mentions(mixin, site, word)) candidates.push({ place, spelled: word.length });
    else if (!inside && formOf(mixin, site) === 'declarations') candidates.push({ place, spelled: undefined });
  }
  for (const each of [...inner, ...mixinScopes(scope, offset)])
    candidates.push(...scope.resolver.bounded([], () => candidatesIn(each, Infinity, word)));
  return candidates;
}

function fits(pattern: string, word: string): boolean {
  const parts = pattern.split(PLACEHOLDER);
  return word.length > parts.join('').length && word.startsWith(parts[0]) && word.endsWith(parts[parts.length - 1]);
}

/** Best first, and each place once. */
function ranked(candidates: Candidate[], call: Call | undefined): Place[] {
  candidates.sort(
    (one, other) => (other.spelled ?? 0) - (one.spelled ?? 0) || misfitOf(one, call) - misfitOf(other, call),
  );
  return [...new Map(candidates.map(({ place }) => [keyOfLocation(place), place])).values()];
}

/** A call suits a function that takes its arguments, and a property less than a method. */
function misfitOf({ node }: Candidate, call: Call | undefined): number {
  if (!call || !node) return 0;
  if (node.kind !== 'function' || (node.parameters.length === 0 && call.arguments.length > 0)) return 2;
  return node.modifiers.storage.includes('@property') ? 1 : 0;
}
