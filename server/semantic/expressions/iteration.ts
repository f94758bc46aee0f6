import type { Foreach, Parameter, StaticForeach, Variable } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { isReversed, valuesOfLoop } from '../ctfe/foreach';
import { ownMembers, sequenceBehind, typesBehind } from '../lookup/members';
import { UNKNOWN, type Bindings, type DType, type Meaning, type Scope } from '../model';
import { callMember } from '../overloads/calls';
import { elementOfRange } from '../phobos/standard-traits';
import { enclosing, instanceScope } from '../scopes/scopes';
import { commonType } from '../types/common-type';
import { qualifierAmong, qualified } from '../types/qualifiers';
import { keyOfType, isArray, keyOf, sizeType, valueOfType } from '../types/types';
import { evaluate, typeOf, typeOfMeaning, valueOf } from './evaluate';
import { declaredType, meaningOfDeclaration, meaningOfSymbols } from './meanings';

/**
 * The scope of each iteration of a loop that the compiler unrolls: a `static foreach`, or a `foreach` over a sequence.
 * Undefined for any other loop, and where the items are not known.
 */
export function iterationsOf(loop: Foreach | StaticForeach, outside: Scope): Scope[] | undefined {
  const { variables } = loop;
  const rows = variables.length > 0 && variables.length < 3 ? rowsOf(loop, outside) : undefined;
  return rows?.map((meanings, index) => {
    const bindings: Bindings = new Map(variables.map((each, at) => [each, asDeclared(each, meanings[at], outside)]));
    // Two equal items are still two iterations.
    return instanceScope(outside, loop, 'body', bindings, index);
  });
}

/** What the variables stand for in each iteration. */
function rowsOf(loop: Foreach | StaticForeach, scope: Scope): readonly Meaning[][] | undefined {
  const source = loop.iterated.kind === 'range' ? UNKNOWN : evaluate(loop.iterated, scope);
  if (source.kind !== 'sequence')
    return loop.kind === 'staticForeach' ? valuesOfLoop(loop, scope, MAX_ITERATIONS) : undefined;
  const rows = source.items.map((item, constant): Meaning[] => [
    { kind: 'value', type: sizeType(scope), constant, form: 'rvalue' },
    item,
  ]);
  return (isReversed(loop, scope) ? rows.reverse() : rows).map((row) => row.slice(-loop.variables.length));
}

function asDeclared({ type }: Parameter, item: Meaning, scope: Scope): Meaning {
  const written = type ? typeOf(type, scope) : UNKNOWN;
  return written.kind === 'unknown' ? item : { ...(item.kind === 'value' && item), kind: 'value', type: written };
}

/** A variable of `auto (a, b) = tuple`, `foreach ((a, b); tuples)` or `((a, b)) => …`. */
export function unpacked({ name, unpackedAt = [] }: Variable, scope: Scope): Meaning {
  const holder = pathAt(scope.resolver.treeOf(scope.source), name.start).at(-3);
  const last = holder?.kind === 'attributeBlock' ? holder.members.at(-1) : undefined;
  let whole = last?.kind === 'expressionStatement' ? valueOf(evaluate(last.expression, scope)) : UNKNOWN;
  if (holder?.kind === 'parameter') whole = meaningOfDeclaration({ node: holder, name, scope });
  for (const index of unpackedAt) {
    const items = whole.kind === 'sequence' ? whole.items : sequenceBehind(typeOfMeaning(whole));
    whole = valueOfType(qualified(typeOfMeaning(items?.at(index) ?? UNKNOWN), typeOfMeaning(whole).qualifier));
  }
  return whole;
}

/** Whether the scope lies in a loop that is compiled once for each item, and in no particular iteration of it. */
export function standsForIterations(innermost: Scope): boolean {
  const isUnrolled = ({ node, bindings, parent }: Scope): boolean => {
    if (bindings || !parent) return false;
    return (
      node.kind === 'staticForeach' ||
      (node.kind === 'foreach' && valueOf(evaluate(node.iterated, parent)).kind === 'sequence')
    );
  };
  return enclosing(innermost, isUnrolled) !== undefined;
}

/** A `foreach` variable that has no type written. Outside `iterationsOf`, it is what holds in all iterations. */
export function loopVariable(loop: Foreach | StaticForeach, variable: Parameter, scope: Scope): Meaning {
  const { iterated, variables } = loop;
  if (iterated.kind === 'range')
    return valueOfType(commonType(typeOf(iterated.low, scope), typeOf(iterated.high, scope)));
  const source = valueOf(evaluate(iterated, scope));
  const isLast = variable === variables.at(-1);
  if (source.kind === 'sequence') return isLast ? sharedBy(source.items) : valueOfType(sizeType(scope));
  const types = typesOfLoop(source, variables.length, isReversed(loop, scope), scope);
  return valueOfType(types.at(variables.indexOf(variable)) ?? UNKNOWN);
}

/** The item if all are the same, else a value of the type that all have. */
function sharedBy(items: readonly Meaning[]): Meaning {
  const values = items.map((item) => (item.kind === 'value' ? valueOfType(item.type) : UNKNOWN));
  return [items, values].find((all) => new Set(all.map(keyOf)).size === 1)?.[0] ?? UNKNOWN;
}

/** The types of that many variables of a `foreach` over the value. */
function typesOfLoop(source: Meaning, count: number, isBackwards: boolean, scope: Scope): readonly DType[] {
  const applied = typesOfOpApply(source, count, isBackwards ? 'opApplyReverse' : 'opApply', scope);
  if (applied) return applied;
  const isRange = ownMembers(source, 'front', scope, 'active').length > 0;
  const whole = isRange
    ? undefined
    : (callMember(source, 'opSlice', undefined, [], scope) ?? callMember(source, 'opIndex', undefined, [], scope));
  const type = typeOfMeaning(whole ?? source);
  const container = isRange
    ? undefined
    : typesBehind(type, true).find((each) => isArray(each) || each.kind === 'associativeArray');
  if (container && 'element' in container) {
    return count === 1
      ? [container.element]
      : [container.kind === 'associativeArray' ? container.key : sizeType(scope), container.element];
  }
  const front = type.kind === 'aggregate' || isRange ? elementOfRange(type) : UNKNOWN;
  const back = isBackwards ? ownMembers(whole ?? source, 'back', scope, 'active') : [];
  const element = back.length > 0 ? typeOfMeaning(valueOf(meaningOfSymbols(back))) : front;
  if (count === 1) return element.kind === 'basic' && element.name === 'void' ? [] : [element];
  return sequenceBehind(element)?.map(typeOfMeaning) ?? [];
}

/** What a delegate or an `opApply` passes to the body. Undefined if none takes that many, and empty if they disagree. */
function typesOfOpApply(source: Meaning, count: number, name: string, scope: Scope): readonly DType[] | undefined {
  const iterated = typeOfMeaning(source);
  const appliers = iterated.kind === 'function' ? [iterated] : ownMembers(source, name, scope, 'active');
  const overloads = appliers.flatMap(({ node, scope: home }) => {
    const written = 'parameters' in node ? node.parameters.at(0)?.type : undefined;
    const body = written ? typeOf(written, home) : UNKNOWN;
    if (body.kind !== 'function' || body.node.parameters.length !== count) return [];
    const types = body.node.parameters.map(({ type, modifiers }) =>
      type ? declaredType(typeOf(type, body.scope), modifiers) : UNKNOWN,
    );
    return { types, isQualified: node.kind === 'function' && qualifierAmong(node.modifiers.storage) !== undefined };
  });
  const fitting = overloads.filter(({ isQualified }) => isQualified === (iterated.qualifier !== undefined));
  const rivals = fitting.length > 0 ? fitting : overloads;
  const isOpen = new Set(rivals.map(({ types }) => types.map(keyOfType).join())).size > 1;
  return isOpen && !scope.resolver.followsGuesses ? [] : rivals.at(0)?.types;
}

const MAX_ITERATIONS = 1024;
