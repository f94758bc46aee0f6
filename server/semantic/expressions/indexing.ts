import type { Expression, Index } from '../../syntax/tree/nodes';
import { sequenceBehind, typesBehind } from '../lookup/members';
import { UNKNOWN, type DType, type Meaning, type Scope, type Value } from '../model';
import { callMember } from '../overloads/calls';
import { derived, isArray, meaningOfType, valueOfType } from '../types/types';
import { evaluate, evaluateArguments, valueOf } from './evaluate';

/** `a[…]`: an array type, an element or a slice. */
export function meaningOfIndex(node: Index, scope: Scope): Meaning {
  const object = valueOf(evaluate(node.object, scope));
  if (object.kind === 'sequence') return partOfSequence(object.items, node, scope);
  if (object.kind === 'value') return partOfValue(object, node, scope);
  if (object.kind !== 'type') return object.kind === 'invalid' ? object : UNKNOWN;
  return meaningOfType(arrayOf(object.type, node.arguments.at(0), scope));
}

function arrayOf(element: DType, argument: Expression | undefined, scope: Scope): DType {
  if (!argument) return derived('slice', element);
  const key = valueOf(evaluate(argument, scope));
  if (key.kind === 'type') return { kind: 'associativeArray', key: key.type, element };
  return key.kind === 'value' ? { kind: 'staticArray', element, length: numberOf(key) } : UNKNOWN;
}

function partOfValue(object: Value, node: Index, scope: Scope): Meaning {
  const first = node.arguments.at(0);
  const isSlice = !first || first.kind === 'range';
  if (object.type.kind === 'aggregate' || object.type.kind === 'pointer') {
    const values = evaluateArguments(first?.kind === 'range' ? [first.low, first.high] : node.arguments, scope);
    const overloaded =
      (isSlice && node.arguments.length < 2 ? callMember(object, 'opSlice', undefined, values, scope) : undefined) ??
      callMember(object, 'opIndex', undefined, evaluateArguments(node.arguments, scope), scope);
    if (overloaded) return overloaded;
  }
  const items = sequenceBehind(object.type);
  if (items) return partOfSequence(items, node, scope);
  const type = typesBehind(object.type, true).find((each) => 'element' in each);
  if (!type || !('element' in type)) return UNKNOWN;
  const keepsEnum = object.type.kind === 'enum' && type.kind === 'slice';
  if (isSlice) return valueOfType(keepsEnum ? object.type : derived('slice', type.element), 'rvalue');
  return valueOfType(type.element, isArray(type) && object.form === 'literal' ? undefined : 'lvalue');
}

function partOfSequence(items: readonly Meaning[], node: Index, scope: Scope): Meaning {
  const first = node.arguments.at(0);
  if (!first) return { kind: 'sequence', items };
  const position = (bound: Expression): number | undefined => {
    if (bound.kind === 'keyword' && bound.keyword === '$') return items.length;
    const isFromEnd = bound.kind === 'binary' && bound.operator === '-' && bound.left.kind === 'keyword';
    const number = numberOf(valueOf(evaluate(isFromEnd ? bound.right : bound, scope)));
    return isFromEnd && number !== undefined ? items.length - number : number;
  };
  if (first.kind !== 'range') return items[position(first) ?? -1] ?? UNKNOWN;
  const [low, high] = [position(first.low), position(first.high)];
  return low === undefined || high === undefined ? UNKNOWN : { kind: 'sequence', items: items.slice(low, high) };
}

function numberOf(meaning: Meaning): number | undefined {
  return meaning.kind === 'value' && (typeof meaning.constant === 'number' || typeof meaning.constant === 'boolean')
    ? Number(meaning.constant)
    : undefined;
}
