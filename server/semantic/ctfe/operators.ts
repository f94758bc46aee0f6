import type { Binary, Expression, Unary } from '../../syntax/tree/nodes';
import { typeOf } from '../expressions/evaluate';
import { ownMembers } from '../lookup/members';
import type { DType, Meaning, Scope } from '../model';
import {
  stringConstant,
  derived,
  INT,
  integerSizeOf,
  isArray,
  isBasic,
  isCharacter,
  valueOfType,
} from '../types/types';
import { call, callMethod } from './calls';
import { convert, dimensionsOf } from './conversions';
import {
  arrayOf,
  elementsOf,
  keyOfDatum,
  variable,
  type ArrayDatum,
  type Datum,
  type Operand,
  type Place,
} from './data';
import { datumOf, force, operandOf } from './expressions';
import { giveUp, type Frame } from './frame';
import { orPlaceholder } from './guesses';
import { existingEntry, fill, writtenOperand } from './indexing';
import { binaryOnIntegers, boolOf, comparisonOf, plainTypeOf, unaryOnInteger } from './integers';
import { placeOf } from './names';
import { elementTypeOf, encode } from './strings';

export function unary({ operator, operand, isPostfix }: Unary, scope: Scope, frame: Frame): Operand {
  if (operator === '++' || operator === '--') {
    const place = writtenOperand(operand, scope, frame);
    const before = place.kind === 'place' ? place.get() : giveUp();
    if (before.kind !== 'integer') giveUp();
    assign(place, operate(operator[0], before, { kind: 'integer', type: INT, value: 1n }, frame), frame);
    return isPostfix ? before : place;
  }
  const given = operandOf(operand, scope, frame);
  if (operator === '&')
    return given.kind === 'place' ? { kind: 'pointer', type: derived('pointer', given.type), target: given } : giveUp();
  const datum = force(given, frame);
  if (operator === '!') return boolOf(!isTrue(datum, frame));
  if (operator === '*' && datum.kind === 'pointer') return datum.target;
  if (datum.kind === 'instance')
    return callMethod(placeOf(given, frame), 'opUnary', [stringConstant(operator)], [], frame);
  return (datum.kind === 'integer' && unaryOnInteger(operator, datum)) || giveUp();
}

export function binary(node: Binary, scope: Scope, frame: Frame): Operand {
  if (isAssignment(node)) return assignment(node, scope, frame);
  // A chain is as deep as it is long, so it is worked through from its start.
  const chain: Binary[] = [];
  let first: Expression = node;
  for (; first.kind === 'binary' && !isAssignment(first); first = first.left) chain.push(first);
  const sideOf = (side: Expression, operator: string): Datum =>
    operator === '~' ? orPlaceholder(frame, () => datumOf(side, scope, frame)) : datumOf(side, scope, frame);
  let left = sideOf(first, chain[chain.length - 1].operator);
  for (const { operator, right } of chain.reverse()) {
    if (operator === ',') left = datumOf(right, scope, frame);
    else if (operator !== '&&' && operator !== '||') left = operate(operator, left, sideOf(right, operator), frame);
    else if (isTrue(left, frame) === (operator === '||')) left = boolOf(operator === '||');
    else left = boolOf(isTrue(datumOf(right, scope, frame), frame));
  }
  return left;
}

export function operate(operator: string, left: Datum, right: Datum, frame: Frame): Datum {
  if (left.kind === 'integer' && right.kind === 'integer') return binaryOnIntegers(operator, left, right) ?? giveUp();
  if (operator === 'in' || operator === '!in') {
    const target = existingEntry(right, left, frame);
    const type = derived('pointer', elementTypeOf(right.type));
    return operator === '!in' ? boolOf(!target) : target ? { kind: 'pointer', type, target } : { kind: 'null', type };
  }
  if (operator === '==' || operator === '!=') return boolOf(areEqual(left, right, frame) === (operator === '=='));
  if (operator === 'is' || operator === '!is') return boolOf(areIdentical(left, right) === (operator === 'is'));
  if (comparisonOf(operator, 0) !== undefined)
    return boolOf(comparisonOf(operator, orderOf(left, right, frame)) ?? false);
  if (operator === '~' && (left.kind === 'array' || right.kind === 'array')) return concatenate(left, right, frame);
  if (left.kind !== 'instance') giveUp();
  return force(
    callMethod(placeOf(left, frame), 'opBinary', [stringConstant(operator)], [{ operand: right }], frame),
    frame,
  );
}

export function isTrue(datum: Datum, frame: Frame): boolean {
  if (datum.kind === 'integer') return datum.value !== 0n;
  if (datum.kind === 'instance' && !datum.dynamicType) {
    const type: Meaning = { kind: 'type', type: boolOf(true).type };
    return isTrue(force(callMethod(placeOf(datum, frame), 'opCast', [type], [], frame), frame), frame);
  }
  return !isNull(datum);
}

export function areEqual(left: Datum, right: Datum, frame: Frame): boolean {
  if (left.kind === 'integer' && right.kind === 'integer') return binaryOnIntegers('==', left, right)?.value === 1n;
  if (left.kind === 'instance' && right.kind === 'instance' && !left.dynamicType) {
    if (hasMethod(left.type, 'opEquals'))
      return isTrue(
        force(callMethod(placeOf(left, frame), 'opEquals', undefined, [{ operand: right }], frame), frame),
        frame,
      );
    return [...left.fields].every(([name, field]) =>
      frame.run.nested(() => areEqual(field, right.fields.get(name) ?? giveUp(), frame)),
    );
  }
  const [first, second] = [itemsOf(left, frame), itemsOf(right, frame)];
  if (isRecoded(left, right)) giveUp();
  if (first.length !== second.length) return false;
  frame.run.spend(first.length / 4);
  return frame.run.nested(() => first.every((each, index) => areEqual(each, second[index], frame)));
}

/** Negative, zero or positive, as `opCmp` gives it. */
export function orderOf(left: Datum, right: Datum, frame: Frame): number {
  if (left.kind === 'integer' && right.kind === 'integer')
    return Number(binaryOnIntegers('>', left, right)?.value) - Number(binaryOnIntegers('<', left, right)?.value);
  const [first, second] = [itemsOf(left, frame), itemsOf(right, frame)];
  if (isRecoded(left, right)) giveUp();
  for (let index = 0; index < first.length && index < second.length; index++) {
    const order = frame.run.nested(() => orderOf(first[index], second[index], frame));
    if (order !== 0) return order;
  }
  return first.length - second.length;
}

/** What an associative array knows the key by. */
export function keyFor(key: Datum, frame: Frame): string {
  const isPlain =
    key.kind === 'integer' || (key.kind === 'array' && integerSizeOf(plainTypeOf(elementTypeOf(key.type))));
  if (!isPlain) giveUp();
  frame.run.spend(key.kind === 'array' ? key.length / 4 : 0);
  const text = keyOfDatum(key);
  return text.includes('?') ? giveUp() : text;
}

export function assign(target: Operand, value: Datum, frame: Frame): void {
  if (target.kind !== 'place') giveUp();
  // The compiler's own evaluation makes two static arrays share their elements.
  if (target.type.kind === 'staticArray' && dimensionsOf(value.type) >= dimensionsOf(target.type)) giveUp();
  const old = target.get();
  if (old.kind === 'array' && old.type.kind === 'staticArray') fill(old, value, frame);
  else target.set(convert(value, target.type, frame));
}

export function append(target: Place, added: Datum, frame: Frame): void {
  const array = target.get();
  if (array.kind !== 'array') giveUp();
  const elements = asElements(added, array.type, frame);
  const length = array.length + elements.length;
  // The compiler always copies. That shows only where elements can be written to.
  const isInPlace =
    array.start + array.length === array.store.length && elementTypeOf(array.type).qualifier === 'immutable';
  frame.run.allocate(isInPlace ? elements.length : length, length);
  if (!isInPlace) return target.set(arrayOf(array.type, copiesOf(array, frame).concat(elements)));
  for (const each of elements) array.store.push(each);
  target.set({ ...array, length });
}

function assignment({ operator, left, right }: Binary, scope: Scope, frame: Frame): Operand {
  // An entry of an associative array is made only after its value is known.
  const early =
    left.kind === 'index' && !isArray(typeOf(left.object, scope)) ? datumOf(right, scope, frame) : undefined;
  const target = writtenOperand(left, scope, frame);
  const value = early ?? orPlaceholder(frame, () => datumOf(right, scope, frame));
  if (target.kind === 'symbolic' && operator === '=') return call(target, [{ operand: value }], frame);
  if (target.kind !== 'place') giveUp();
  const [old, inner] = [target.get(), operator.slice(0, -1)];
  if (left.kind === 'index' && (left.arguments.at(0)?.kind ?? 'range') === 'range')
    fill(old.kind === 'array' && !inner ? old : giveUp(), value, frame);
  else if (!inner) assign(target, value, frame);
  else if (old.kind === 'instance')
    return callMethod(target, 'opOpAssign', [stringConstant(inner)], [{ operand: value }], frame);
  else if (inner === '~') append(target, value, frame);
  else assign(target, operate(inner, old, value, frame), frame);
  return target;
}

function isAssignment({ operator }: Binary): boolean {
  return operator.endsWith('=') && comparisonOf(operator, 0) === undefined;
}

function concatenate(left: Datum, right: Datum, frame: Frame): Datum {
  const rank = (datum: Datum): number => (isUntyped(datum) ? 0 : dimensionsOf(datum.type));
  const type = derived('slice', elementTypeOf((rank(right) > rank(left) ? right : left).type));
  if (left.kind === 'array' && !left.isRange && rank(left) >= Math.max(1, rank(right))) {
    const result = variable({ ...left, type });
    append(result, right, frame);
    return result.get();
  }
  const [first, second] = [left, right].map((side) => asElements(side, type, frame));
  frame.run.allocate(first.length + second.length);
  return arrayOf(type, first.concat(second));
}

/** What joining the value to an array of that type adds. */
function asElements(datum: Datum, type: DType, frame: Frame): Datum[] {
  const element = elementTypeOf(type);
  if (isUntyped(datum))
    return isArray(plainTypeOf(element)) || (datum.kind === 'null' && !integerSizeOf(element)) ? giveUp() : [];
  if (datum.kind === 'integer' && isCharacter(element) && isCharacter(datum.type)) {
    const units: Datum[] = [];
    if ((integerSizeOf(datum.type) ?? 0) > (integerSizeOf(element) ?? 0)) encode(datum, element, units);
    if (units.length > 0) return units;
  }
  if (dimensionsOf(datum.type) < dimensionsOf(type)) return [convert(datum, element, frame)];
  const array = convert(datum, derived('slice', element), frame);
  return array.kind === 'array' && !array.isRange ? copiesOf(array, frame) : giveUp();
}

function copiesOf(array: ArrayDatum, frame: Frame): Datum[] {
  const type = plainTypeOf(elementTypeOf(array.type));
  const isByValue = type.kind === 'aggregate' || type.kind === 'staticArray';
  return isByValue ? elementsOf(array).map((each) => convert(each, each.type, frame)) : elementsOf(array);
}

/** Whether it is `null` or `[]` as written. */
function isUntyped(datum: Datum): boolean {
  return isBasic(datum.type, 'null') || (datum.kind === 'array' && isBasic(elementTypeOf(datum.type), 'void'));
}

function isRecoded(left: Datum, right: Datum): boolean {
  const [first, second] = [elementTypeOf(left.type), elementTypeOf(right.type)];
  return isCharacter(first) && isCharacter(second) && integerSizeOf(first) !== integerSizeOf(second);
}

function itemsOf(datum: Datum, frame: Frame): Datum[] {
  if (datum.kind === 'array') frame.run.allocate(datum.length);
  return datum.kind === 'array' ? elementsOf(datum) : datum.kind === 'null' ? [] : giveUp();
}

function areIdentical(left: Datum, right: Datum): boolean {
  if (left.kind === 'null' || right.kind === 'null') return isNull(left) && isNull(right);
  return left.kind === 'instance' && right.kind === 'instance' && left.dynamicType
    ? left.fields === right.fields
    : giveUp();
}

/** Whether an empty array is null is not kept track of. */
function isNull(datum: Datum): boolean {
  if (datum.kind === 'opaque' || datum.kind === 'sequence' || (datum.kind === 'array' && datum.length === 0)) giveUp();
  return datum.kind === 'null';
}

function hasMethod(type: DType, name: string): boolean {
  return type.kind !== 'aggregate' || ownMembers(valueOfType(type), name, type.scope, 'active').length > 0;
}
