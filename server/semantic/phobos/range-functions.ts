// Built-in functions on ranges and arrays. A lazy range is worked out at once, as an array that is marked as one.
import { call } from '../ctfe/calls';
import { convert, dimensionsOf } from '../ctfe/conversions';
import { arrayOf, elementsOf, type ArrayDatum, type Datum, type Operand, type Place } from '../ctfe/data';
import { force } from '../ctfe/expressions';
import { elementsOfRange } from '../ctfe/foreach';
import { giveUp, type Frame } from '../ctfe/frame';
import { countOf, elementOf, existingEntry, fill, sliceOf } from '../ctfe/indexing';
import { boolOf } from '../ctfe/integers';
import { operandOfMeaning } from '../ctfe/names';
import { areEqual, isTrue, operate, orderOf } from '../ctfe/operators';
import { sizeDatum } from '../ctfe/properties';
import { elementTypeOf, encoded, isString } from '../ctfe/strings';
import { UNKNOWN, type DType } from '../model';
import { commonType } from '../types/common-type';
import { sameUnqualified } from '../types/conversions';
import { unqualified } from '../types/qualifiers';
import { basic, derived, differenceType, isCharacter, VOID } from '../types/types';
import type { BuiltIn, BuiltInCall, BuiltIns } from './built-ins';
import { pointsOf } from './format';
import { wordsOf } from './string-functions';
import { functionFrom } from './string-lambdas';

export const RANGE_FUNCTIONS: BuiltIns = {
  iota: [3, 0, iota],
  only: [Infinity, 0, ({ values }) => rangeOf(sameTyped(values))],
  repeat: [2, 0, ({ values: [value, count], frame }) => rangeOf(repeated([value], count, frame), value.type)],
  replicate: [
    2,
    0,
    ({ values: [value, count], frame }) =>
      arrayOf(sliceTypeOf(value), repeated(elementsOf(arrayIn(value)), count, frame)),
  ],
  map: [1, 1, (call) => rangeOf(itemsIn(call).map((each) => applied(call, each)))],
  filter: [1, 1, (call) => rangeOf(itemsIn(call).filter(holds(call)), itemTypeOf(call.values[0]))],
  any: [1, 1, (call) => boolOf(itemsIn(call).some(holds(call)))],
  all: [1, 1, (call) => boolOf(itemsIn(call).every(holds(call)))],
  retro: [1, 0, (call) => rangeOf(itemsIn(call).reverse(), itemTypeOf(call.values[0]))],
  chain: [Infinity, 0, (call) => rangeOf(sameTyped(call.values.flatMap((each) => itemsIn(call, each))))],
  array: [
    1,
    0,
    (call) => ({ ...rangeOf(copiesOf(itemsIn(call), call.frame), itemTypeOf(call.values[0])), isRange: false }),
  ],
  join: [2, 0, join],
  joiner: [2, 0, (call) => rangeOf(itemsIn(call, join(call)), itemTypeOf(join(call)))],
  split: [2, 0, split],
  splitter: [2, 0, (call) => ({ ...split(call), isRange: true })],
  replace: [3, 0, replace],
  sort: [1, 1, sort],
  uniq: [
    1,
    0,
    (call) =>
      rangeOf(
        itemsIn(call).filter((each, index, all) => index === 0 || !areEqual(each, all[index - 1], call.frame)),
        itemTypeOf(call.values[0]),
      ),
  ],
  canFind: [2, 1, (call) => boolOf(firstMatch(call) >= 0)],
  countUntil: [
    2,
    1,
    (call) => ({ kind: 'integer', type: differenceType(call.scope), value: BigInt(firstMatch(call)) }),
  ],
  startsWith: [2, 0, (call) => boolOf(standsAt(call, () => 0))],
  endsWith: [2, 0, (call) => boolOf(standsAt(call, (rest) => rest))],
  walkLength: [1, 0, (call) => sizeDatum(itemsIn(call).length, call.scope)],
  min: [Infinity, 0, extreme(-1)],
  max: [Infinity, 0, extreme(1)],
  empty: [1, 0, primitive('empty')],
  front: [1, 0, primitive('front')],
  back: [1, 0, primitive('back')],
  popFront: [1, 0, primitive('popFront')],
  popBack: [1, 0, primitive('popBack')],
  get: [
    3,
    0,
    ({ values: [table, key, otherwise = giveUp()], frame }) =>
      existingEntry(table, key, frame)?.get() ?? convert(otherwise, elementTypeOf(table.type), frame),
  ],
};

/** `empty`, `front` and the like of an array. Undefined for any other name. */
export function rangePrimitive(object: Place, name: string): Operand | undefined {
  const array = arrayIn(object.get());
  if (name === 'empty') return boolOf(array.length === 0);
  if (!['front', 'back', 'popFront', 'popBack'].includes(name)) return undefined;
  const isFront = /front/i.test(name);
  const element = array.length > 0 ? elementOf(array, isFront ? 0 : array.length - 1) : giveUp();
  const unit = element.get();
  const isDecoded = isString(array) && !array.isRange;
  if (isDecoded && unit.kind === 'integer' && unit.value >= 0x80) giveUp();
  if (!name.startsWith('pop')) return isDecoded ? { ...unit, type: basic('dchar') } : element;
  object.set(sliceOf(array, Number(isFront), array.length - Number(!isFront)));
  return { kind: 'opaque', type: VOID };
}

/** The elements that an array holds where it holds the needle, which is one element or several. */
export function needleIn(array: ArrayDatum, needle: Datum = giveUp(), frame: Frame): Datum[] {
  if (needle.kind === 'integer' && isString(array)) return elementsOf(encoded([needle], array.type));
  if (dimensionsOf(needle.type) < dimensionsOf(array.type)) return [needle];
  const whole = isString(array) ? encoded(pointsOf(needle), array.type) : convert(needle, sliceTypeOf(array), frame);
  return elementsOf(arrayIn(whole));
}

/** -1 if it is not there. */
export function positionOf(needle: readonly Datum[], elements: readonly Datum[], from: number, frame: Frame): number {
  for (let at = from; at + needle.length <= elements.length; at++) if (isAt(needle, elements, at, frame)) return at;
  return -1;
}

function isAt(needle: readonly Datum[], elements: readonly Datum[], at: number, frame: Frame): boolean {
  return needle.every((each, index) => {
    const other = elements[at + index];
    frame.run.spend(1 / 16);
    return each.kind === 'integer' && other.kind === 'integer'
      ? each.value === other.value || ((each.value < 0 || other.value < 0) && areEqual(each, other, frame))
      : areEqual(each, other, frame);
  });
}

/** A string is a range of code points. */
function itemsIn({ values, scope, frame }: BuiltInCall, range: Datum = values[0] ?? giveUp()): Datum[] {
  if (range.kind === 'instance') return [...elementsOfRange(range, scope, frame)];
  const array = arrayIn(range);
  frame.run.allocate(array.length);
  return isString(array) && !array.isRange
    ? pointsOf(array).map((each) => ({ ...each, type: basic('dchar') }))
    : elementsOf(array);
}

function itemTypeOf(range: Datum): DType {
  return isString(range) && !range.isRange ? basic('dchar') : elementTypeOf(range.type);
}

/** The type of the elements of an empty range may stay unknown. */
function rangeOf(items: Datum[], element: DType = UNKNOWN): ArrayDatum {
  return {
    ...arrayOf(
      { kind: 'slice', element: element.kind === 'unknown' ? (items.at(0)?.type ?? element) : element },
      items,
    ),
    isRange: true,
  };
}

function sameTyped(values: readonly Datum[]): Datum[] {
  return values.every(({ type }) => sameUnqualified(type, values[0].type) === 'yes') ? [...values] : giveUp();
}

function arrayIn(value: Datum | undefined): ArrayDatum {
  return value?.kind === 'array' ? value : giveUp();
}

function sliceTypeOf({ type }: Datum): DType {
  return derived('slice', elementTypeOf(type));
}

/** What the function among the template arguments gives. */
function applied({ templateArguments: [given = giveUp()], scope, frame }: BuiltInCall, ...values: Datum[]): Datum {
  const callee = operandOfMeaning(functionFrom(given, values.length > 1 ? 'a, b' : 'a', scope), frame);
  return force(
    call(
      callee,
      values.map((operand) => ({ operand })),
      frame,
    ),
    frame,
  );
}

function holds(call: BuiltInCall): (item: Datum) => boolean {
  return (item) => isTrue(call.templateArguments.length > 0 ? applied(call, item) : item, call.frame);
}

function iota({ values, frame }: BuiltInCall): Datum {
  const bounds = values.map((each) => (each.kind === 'integer' ? each : giveUp()));
  const [first = giveUp(), second, third] = bounds;
  const type = unqualified(
    !second || sameUnqualified(first.type, second.type) === 'yes' ? first.type : commonType(first.type, second.type),
  );
  const [low, high, step] = second ? [first.value, second.value, third?.value ?? 1n] : [0n, first.value, 1n];
  const count =
    step > 0 && type.kind === 'basic' && low >= 0 ? Math.max(0, Number((high - low + step - 1n) / step)) : giveUp();
  frame.run.allocate(count);
  return rangeOf(
    Array.from({ length: count }, (_, index) => ({ kind: 'integer', type, value: low + BigInt(index) * step })),
    type,
  );
}

function repeated(items: readonly Datum[], times: Datum = giveUp(), frame: Frame): Datum[] {
  const length = items.length * countOf(times);
  frame.run.allocate(length);
  return copiesOf(
    Array.from({ length }, (_, index) => items[index % items.length]),
    frame,
  );
}

/** Two arrays must not share a struct. */
function copiesOf(items: readonly Datum[], frame: Frame): Datum[] {
  return items.map((each) => convert(each, each.type, frame));
}

function join(call: BuiltInCall): ArrayDatum {
  const { values, frame } = call;
  const parts = itemsIn(call).map(arrayIn);
  const separator = values.at(1);
  // An empty range that `map` made does not tell its type, but a string between its parts does.
  const told =
    parts.at(0)?.type ?? (dimensionsOf(values[0].type) > 1 ? elementTypeOf(values[0].type) : separator?.type);
  const element = elementTypeOf(told ?? giveUp());
  const empty = arrayOf(element.kind === 'unknown' ? giveUp() : derived('slice', element), []);
  const between = separator ? needleIn(empty, separator, frame) : [];
  const length = parts.reduce((sum, each) => sum + each.length + between.length, 0);
  frame.run.allocate(length);
  return arrayOf(
    empty.type,
    parts.flatMap((each, index) => (index > 0 ? between.concat(elementsOf(each)) : elementsOf(each))),
  );
}

function split({ values: [value, separator], frame }: BuiltInCall): ArrayDatum {
  if (!separator) return wordsOf(value);
  const array = arrayIn(value);
  return arrayOf(derived('slice', sliceTypeOf(array)), array.length > 0 ? piecesAround(array, separator, frame) : []);
}

function replace({ values: [value, from, to], frame }: BuiltInCall): Datum {
  const array = arrayIn(value);
  const [pieces, between] = [piecesAround(array, from, frame), needleIn(array, to, frame)];
  frame.run.allocate(array.length + pieces.length * between.length);
  return arrayOf(
    sliceTypeOf(array),
    pieces.flatMap((each, index) => (index > 0 ? between.concat(elementsOf(each)) : elementsOf(each))),
  );
}

function piecesAround(array: ArrayDatum, separator: Datum, frame: Frame): ArrayDatum[] {
  const [elements, needle] = [elementsOf(array), needleIn(array, separator, frame)];
  if (needle.length === 0 || array.isRange) giveUp();
  const pieces: ArrayDatum[] = [];
  for (let low = 0; ;) {
    const at = positionOf(needle, elements, low, frame);
    pieces.push(sliceOf(array, low, at < 0 ? elements.length : at));
    if (at < 0) return pieces;
    low = at + needle.length;
  }
}

/** The order of different elements that compare as equal depends on the algorithm, and is left unknown. */
function sort(call: BuiltInCall): Datum {
  const { values, templateArguments, frame } = call;
  const array = arrayIn(values[0]);
  const isLess = (a: Datum, b: Datum): boolean =>
    isTrue(templateArguments.length > 0 ? applied(call, a, b) : operate('<', a, b, frame), frame);
  const sorted = elementsOf(array).sort((a, b) => {
    frame.run.spend(1);
    return isLess(a, b) ? -1 : isLess(b, a) ? 1 : areEqual(a, b, frame) ? 0 : giveUp();
  });
  fill(array, arrayOf(array.type, sorted), frame);
  return { ...array, isRange: true };
}

function firstMatch(call: BuiltInCall): number {
  const { values, templateArguments, frame } = call;
  const items = itemsIn(call);
  if (values.length === 1) return items.findIndex(holds(call));
  if (templateArguments.length > 0) giveUp();
  return positionOf(needleIn(rangeOf(items, itemTypeOf(values[0])), values[1], frame), items, 0, frame);
}

function standsAt({ values: [value, wanted], frame }: BuiltInCall, position: (rest: number) => number): boolean {
  const array = arrayIn(value);
  const needle = needleIn(array, wanted, frame);
  return (
    needle.length <= array.length && isAt(needle, elementsOf(array), position(array.length - needle.length), frame)
  );
}

function extreme(sign: number): BuiltIn {
  return ({ values, frame }) => {
    const isMixed = values.some(({ type }) => sameUnqualified(type, values[0].type) !== 'yes');
    if (
      values.length < 2 ||
      (isMixed && values.some((each) => each.kind !== 'integer' || each.value < 0 || isCharacter(each.type)))
    )
      giveUp();
    const best = values.reduce((sofar, each) => (orderOf(each, sofar, frame) * sign > 0 ? each : sofar));
    // Of mixed types, `min` gives the signed one and `max` the larger one.
    return !isMixed
      ? best
      : sign > 0
        ? convert(best, values.map(({ type }) => type).reduce(commonType), frame)
        : giveUp();
  };
}

function primitive(name: string): BuiltIn {
  return ({ passed: [{ operand } = giveUp()], values: [value] }) =>
    rangePrimitive(
      operand.kind === 'place' ? operand : { kind: 'place', type: value.type, get: () => value, set: giveUp },
      name,
    ) ?? giveUp();
}
