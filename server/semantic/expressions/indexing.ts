import type { Expression, Index } from '../../syntax/tree/nodes';
import { numberOf } from '../ctfe/constants';
import { sequenceBehind, typesBehind } from '../lookup/members';
import { INVALID, UNKNOWN, UNKNOWN_ITEMS, type DType, type Meaning, type Scope, type Value } from '../model';
import { callMember } from '../overloads/calls';
import { derived, isArray, isUnknownItems, meaningOfType, valueOfType } from '../types/types';
import { evaluate, evaluateArguments, valueOf } from './evaluate';

/** `a[…]`: an array type, an element or a slice. */
export function meaningOfIndex(node: Index, scope: Scope): Meaning {
  const object = valueOf(evaluate(node.object, scope));
  if (object.kind === 'sequence') return partOfSequence(object.items, node, scope);
  if (object.kind === 'value') return partOfValue(object, node, scope);
  if (isUnknownItems(object) && node.arguments.every(({ kind }) => kind === 'range')) return object;
  if (object.kind !== 'type') return object.kind === 'invalid' ? object : UNKNOWN;
  return meaningOfType(arrayOf(object.type, node.arguments.at(0), scope));
}

function arrayOf(element: DType, argument: Expression | undefined, scope: Scope): DType {
  if (!argument) return derived('slice', element);
  const key = valueOf(evaluate(argument, scope));
  if (key.kind === 'type') return { kind: 'associativeArray', key: key.type, element };
  return key.kind === 'value' ? { kind: 'staticArray', element, length: numberOf(argument, scope) } : UNKNOWN;
}

function partOfValue(object: Value, node: Index, scope: Scope): Meaning {
  const first = node.arguments.at(0);
  const isSlice = !first || first.kind === 'range';
  if (object.type.kind === 'aggregate' || object.type.kind === 'pointer') {
    const values = evaluateArguments(
      first?.kind === 'range' ? [first.low, first.high] : node.arguments,
      scope,
      evaluate,
    );
    const overloaded =
      (isSlice && node.arguments.length < 2 ? callMember(object, 'opSlice', undefined, values, scope) : undefined) ??
      callMember(object, 'opIndex', undefined, evaluateArguments(node.arguments, scope, evaluate), scope);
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
  const position = (bound: Expression): number | undefined => numberOf(bound, scope, items.length);
  if (first.kind !== 'range') {
    const index = position(first);
    return index === undefined
      ? UNKNOWN
      : (items[index] ?? (items.every(({ kind }) => kind !== 'unknown') ? INVALID : UNKNOWN));
  }
  const [low, high] = [position(first.low), position(first.high)];
  return low === undefined || high === undefined ? UNKNOWN_ITEMS : { kind: 'sequence', items: items.slice(low, high) };
}
