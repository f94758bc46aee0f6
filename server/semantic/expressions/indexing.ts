import type { Expression, Index, KeywordExpression } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { numberOf } from '../ctfe/constants';
import { isClosed } from '../lookup/blind-spots';
import { ownMembers, sequenceBehind, typesBehind } from '../lookup/members';
import { INVALID, UNKNOWN, UNKNOWN_ITEMS, type DType, type Meaning, type Scope, type Value } from '../model';
import { callMember } from '../overloads/calls';
import { derived, isArray, isUnknownItems, keyOf, meaningOfType, sizeType, valueOfType } from '../types/types';
import { evaluate, evaluateArguments, valueOf } from './evaluate';
import { meaningOfSymbols } from './meanings';

/** `a[…]`: an array type, an element or a slice. */
export function meaningOfIndex(node: Index, scope: Scope): Meaning {
  const object = valueOf(evaluate(node.object, scope));
  if (object.kind === 'sequence') return partOfSequence(object.items, node, scope);
  if (object.kind === 'value') return partOfValue(object, node, scope);
  if (isUnknownItems(object) && node.arguments.every(({ kind }) => kind === 'range')) return object;
  if (object.kind !== 'type') return object.kind === 'invalid' ? object : UNKNOWN;
  const key = node.arguments.length === 1 ? valueOf(evaluate(node.arguments[0], scope)) : UNKNOWN;
  // No array type has a string for its length, so this is a `static opIndex`, as of `environment`.
  if (key.kind === 'value' && isArray(key.type))
    return overloadedPart({ kind: 'value', type: object.type }, node, scope) ?? UNKNOWN;
  return meaningOfType(arrayOf(object.type, node.arguments.at(0), scope));
}

/** `$`: the length of what the innermost brackets around it follow, or its `opDollar`. */
export function meaningOfDollar(dollar: KeywordExpression, scope: Scope): Meaning {
  const path = pathAt(scope.resolver.treeOf(scope.source), dollar.start);
  const index = path.findLast((node): node is Index => node.kind === 'index' && node.object.end <= dollar.start);
  const object = index ? valueOf(evaluate(index.object, scope)) : UNKNOWN;
  if (object.kind === 'sequence' || object.kind === 'type') return size(undefined, scope);
  if (!index || object.kind !== 'value') return UNKNOWN;
  const own = ownMembers(object, 'opDollar', scope, 'active');
  if (own.length === 0) return isClosed(object.type) ? size(undefined, scope) : UNKNOWN;
  const dimension = size(
    index.arguments.findIndex(({ end }) => end >= dollar.end),
    scope,
  );
  return callMember(object, 'opDollar', [dimension], [], scope) ?? valueOf(meaningOfSymbols(own));
}

function size(constant: number | undefined, scope: Scope): Meaning {
  return { kind: 'value', type: sizeType(scope), constant };
}

function arrayOf(element: DType, argument: Expression | undefined, scope: Scope): DType {
  if (!argument) return derived('slice', element);
  const key = valueOf(evaluate(argument, scope));
  if (key.kind === 'type') return { kind: 'associativeArray', key: key.type, element };
  // `const(int)[3]` and `const(int[3])` are one type.
  const { qualifier } = element;
  return key.kind === 'value'
    ? { kind: 'staticArray', qualifier, element, length: numberOf(argument, scope) }
    : UNKNOWN;
}

function partOfValue(object: Value, node: Index, scope: Scope): Meaning {
  const first = node.arguments.at(0);
  const isSlice = !first || first.kind === 'range';
  const overloaded = object.type.kind === 'aggregate' ? overloadedPart(object, node, scope) : undefined;
  if (overloaded) return overloaded;
  const items = sequenceBehind(object.type);
  if (items) return partOfSequence(items, node, scope);
  const type = typesBehind(object.type, true).find((each) => 'element' in each);
  if (!type || !('element' in type)) return UNKNOWN;
  const keepsEnum = object.type.kind === 'enum' && type.kind === 'slice';
  if (isSlice) return valueOfType(keepsEnum ? object.type : derived('slice', type.element), 'rvalue');
  return valueOfType(type.element, isArray(type) && object.form === 'literal' ? undefined : 'lvalue');
}

/** The compiler tries `opIndex` first, with `opSlice!dimension(low, high)` for each range, and then a plain `opSlice`. */
function overloadedPart(object: Value, node: Index, scope: Scope): Meaning | undefined {
  const boundsOf = (range: Expression | undefined): Meaning[] =>
    range?.kind === 'range' ? evaluateArguments([range.low, range.high], scope, evaluate).map(valueOf) : [];
  const indexes = node.arguments.flatMap((argument, dimension) =>
    argument.kind === 'range'
      ? callMember(object, 'opSlice', [size(dimension, scope)], boundsOf(argument), scope)
      : evaluateArguments([argument], scope, evaluate).map(valueOf),
  );
  const isComplete = indexes.every((index) => index !== undefined);
  const indexed = isComplete ? callMember(object, 'opIndex', undefined, indexes, scope) : undefined;
  const first = node.arguments.at(0);
  const isSlice = !first || (first.kind === 'range' && node.arguments.length === 1);
  if (!isSlice || (indexed?.kind === 'value' && !indexed.isUnchecked)) return indexed;
  const sliced = callMember(object, 'opSlice', undefined, boundsOf(first), scope);
  if (!indexed || !sliced) return indexed ?? sliced;
  return keyOf(indexed) === keyOf(sliced) || scope.resolver.followsGuesses ? sliced : UNKNOWN;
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
