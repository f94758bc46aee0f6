import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Call, Node } from '../../syntax/tree/nodes';
import { PLACEHOLDER } from '../ctfe/guesses';
import { evaluate, valueOf } from '../expressions/evaluate';
import { scopesAround } from '../lookup/lookup';
import { scopesOfMembers } from '../lookup/members';
import type { Scope } from '../model';
import { mixinScopes } from '../scopes/mixins';
import { expansionsIn } from './expand';
import { placeOf, type Place } from './expansion';

/**
 * A guess for the name at the end of the path, which is not found: the nearest mixins whose partial text declares a name
 * with an unknown part, where the known parts fit.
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
  for (const [scope, offset] of [...holders.map((each): [Scope, number] => [each, Infinity]), ...around]) {
    const declared = declaredIn(scope, offset, word.text);
    const places = declared.sort((one, other) => misfitOf(one, call) - misfitOf(other, call)).map(({ place }) => place);
    if (places.length > 0) return [...new Map(places.map((each) => [`${each.start} ${each.path}`, each])).values()];
  }
  return [];
}

interface Declared {
  readonly node: Node;
  readonly place: Place;
}

/** A call suits a function that takes its arguments, and a property less than a method. */
function misfitOf({ node }: Declared, call: Call | undefined): number {
  if (!call) return 0;
  if (node.kind !== 'function' || (node.parameters.length === 0 && call.arguments.length > 0)) return 2;
  return node.modifiers.storage.includes('@property') ? 1 : 0;
}

function declaredIn(scope: Scope, offset: number, word: string): Declared[] {
  const own = [...declarationsOf(scope).names].filter(([name]) => name.includes(PLACEHOLDER) && fits(name, word));
  const inner = [
    ...expansionsIn(scope, offset, 'active', () => true).map((each) => each.scope),
    ...mixinScopes(scope, offset),
  ];
  return [
    ...own.map(([, [{ node, name }]]) => ({ node, place: placeOf(scope.source, name) })),
    ...inner.flatMap((each) => scope.resolver.bounded([], () => declaredIn(each, Infinity, word))),
  ];
}

function fits(pattern: string, word: string): boolean {
  const parts = pattern.split(PLACEHOLDER);
  return word.length > parts.join('').length && word.startsWith(parts[0]) && word.endsWith(parts[parts.length - 1]);
}
