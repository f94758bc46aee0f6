// Built-in functions on strings. Where Unicode tables would decide, only ASCII is known.
import { datumOfConstant, datumOfSymbol } from '../ctfe/constants';
import { convert } from '../ctfe/conversions';
import { arrayOf, elementsOf, type ArrayDatum, type Datum, type Integer } from '../ctfe/data';
import { giveUp, type Frame } from '../ctfe/frame';
import { countOf, sliceOf } from '../ctfe/indexing';
import { boolOf, integerOf } from '../ctfe/integers';
import { membersIn } from '../ctfe/member-order';
import { elementTypeOf, encoded, isString, isStringType, plainTextOf } from '../ctfe/strings';
import type { DType } from '../model';
import {
  stringOf,
  derived,
  differenceType,
  integerSizeOf,
  isBasic,
  isCharacter,
  STRING,
  typeNamedBy,
} from '../types/types';
import type { BuiltIn, BuiltInCall, BuiltIns } from './built-ins';
import { ascii, formatted, pointsOf, spelled } from './format';
import { needleIn, positionOf } from './range-functions';

export const STRING_FUNCTIONS: BuiltIns = {
  format: [Infinity, 1, format],
  text: [
    Infinity,
    0,
    ({ values, frame }) =>
      encoded(
        values.flatMap((each) => spelled(each, frame)),
        STRING,
      ),
  ],
  to: [2, 1, convertTo],
  toUpper: [1, 0, ({ values: [value] }) => recased(value, () => true)],
  toLower: [1, 0, ({ values: [value] }) => recased(value, () => false)],
  capitalize: [1, 0, ({ values: [value] }) => recased(value, (index) => index === 0)],
  isAlpha: [1, 0, classified(/[a-z]/i)],
  isAlphaNum: [1, 0, classified(/[a-z\d]/i)],
  isUpper: [1, 0, classified(/[A-Z]/)],
  isLower: [1, 0, classified(/[a-z]/)],
  isWhite: [1, 0, classified(/\s/)],
  strip: [2, 0, stripped(true, true)],
  stripLeft: [2, 0, stripped(true, false)],
  stripRight: [2, 0, stripped(false, true)],
  chomp: [2, 0, ({ values: [value, end], frame }) => chomped(stringIn(value), end, frame)],
  indexOf: [2, 0, (call) => indexOf(call, false)],
  lastIndexOf: [2, 0, (call) => indexOf(call, true)],
  splitLines: [1, 0, ({ values: [value] }) => piecesOf(stringIn(value), /([^\r\n]*)(?:\r\n?|\n)|([^\r\n]+)/g)],
  lineSplitter: [
    1,
    0,
    ({ values: [value] }) => ({ ...piecesOf(stringIn(value), /([^\r\n]*)(?:\r\n?|\n)|([^\r\n]+)/g), isRange: true }),
  ],
};

/** The pattern is the template argument, or else the first value. */
export function formattedCall({ values, templateArguments: [given], frame }: BuiltInCall): Integer[] {
  const [pattern, ...rest] = given ? [datumOfConstant(given, frame), ...values] : values;
  return formatted(pointsOf(pattern ?? giveUp()), rest, frame);
}

export function wordsOf(value: Datum): ArrayDatum {
  return piecesOf(stringIn(value), /(\S+)/g);
}

/** The result has the characters of the pattern. */
function format(call: BuiltInCall): Datum {
  const pattern = call.templateArguments.at(0) ?? call.values.at(0);
  const unit = elementTypeOf(pattern && 'type' in pattern ? pattern.type : giveUp());
  return encoded(formattedCall(call), unit.kind === 'basic' ? stringOf(unit.name) : giveUp());
}

function convertTo({
  values: [value = giveUp(), radix],
  templateArguments: [wanted = giveUp()],
  frame,
}: BuiltInCall): Datum {
  const type = typeNamedBy(wanted);
  if (radix) {
    const isKnown = isStringType(type) && countOf(radix) >= 2 && countOf(radix) <= 36;
    return isKnown && value.kind === 'integer' && value.value >= 0
      ? encoded(ascii(value.value.toString(countOf(radix)).toUpperCase()), type)
      : giveUp();
  }
  if (isStringType(type) && type.kind === 'slice') return encoded(spelled(value, frame), type);
  if (type.kind === 'enum' && isString(value)) {
    const name = plainTextOf(value);
    return datumOfSymbol(membersIn(type.scope)?.find((each) => each.name.text === name) ?? giveUp(), frame);
  }
  const isNumber = integerSizeOf(type) && !isCharacter(type) && !isBasic(type, 'bool');
  const digits = isNumber && isString(value) ? /^-?\d+$/.exec(plainTextOf(value))?.[0] : undefined;
  const number = value.kind === 'integer' ? value.value : BigInt(digits?.slice(0, 30) ?? giveUp());
  const result = integerOf(type, number);
  return result?.value === number ? result : giveUp();
}

function recased(value: Datum = giveUp(), isUpper: (index: number) => boolean): Datum {
  const recase = (point: Integer, index: number): Integer => {
    const character = asciiOf(point);
    const changed = isUpper(index) ? character.toUpperCase() : character.toLowerCase();
    return changed === character ? point : { kind: 'integer', type: point.type, value: BigInt(changed.charCodeAt(0)) };
  };
  return value.kind === 'integer'
    ? recase(value, 0)
    : encoded(pointsOf(value).map(recase), derived('slice', elementTypeOf(value.type)));
}

function classified(pattern: RegExp): BuiltIn {
  return ({ values: [value] }) => boolOf(pattern.test(asciiOf(value)));
}

function stripped(isLeft: boolean, isRight: boolean): BuiltIn {
  return ({ values: [value, given] }) => {
    const string = stringIn(value);
    const units = elementsOf(string);
    // `std.algorithm` strips one element, and `std.string` any of some characters.
    const unwanted = new Set(
      given ? (given.kind === 'integer' ? [given] : pointsOf(given)).map(asciiOf) : ' \t\n\v\f\r',
    );
    let [low, high] = [0, units.length];
    while (isLeft && low < high && unwanted.has(asciiOf(units[low]))) low++;
    while (isRight && low < high && unwanted.has(asciiOf(units[high - 1]))) high--;
    return sliceOf(string, low, high);
  };
}

function chomped(string: ArrayDatum, given: Datum | undefined, frame: Frame): Datum {
  const text = plainTextOf(string);
  const end = (given && plainTextOf(given)) || (/\r?\n$|[\r\v\f\x85\u2028\u2029]$/.exec(text)?.[0] ?? '');
  const length = text.endsWith(end)
    ? needleIn(string, convert(encoded(ascii(end), STRING), string.type, frame), frame).length
    : 0;
  return sliceOf(string, 0, string.length - length);
}

function indexOf({ values: [value, wanted], scope, frame }: BuiltInCall, isLast: boolean): Datum {
  const string = stringIn(value);
  const [units, needle] = [elementsOf(string), needleIn(string, wanted, frame)];
  if (needle.length === 0) giveUp();
  let index = positionOf(needle, units, 0, frame);
  for (let next = index; isLast && next >= 0; next = positionOf(needle, units, next + 1, frame)) index = next;
  return { kind: 'integer', type: differenceType(scope), value: BigInt(index) };
}

/** The slices that the groups of the pattern match. */
function piecesOf(string: ArrayDatum, pattern: RegExp): ArrayDatum {
  const text = elementsOf(string).map(asciiOf).join('');
  if (/[\v\f]/.test(text)) giveUp();
  const pieces = [...text.matchAll(pattern)].map(({ index, 1: first, 2: second }) =>
    sliceOf(string, index, index + (first ?? second).length),
  );
  const element: DType = derived('slice', elementTypeOf(string.type));
  return arrayOf(derived('slice', element), pieces);
}

function stringIn(value: Datum | undefined): ArrayDatum {
  return value && isString(value) && !value.isRange ? value : giveUp();
}

function asciiOf(point: Datum | undefined): string {
  return point?.kind === 'integer' && point.value >= 0 && point.value < 0x80
    ? String.fromCharCode(Number(point.value))
    : giveUp();
}
