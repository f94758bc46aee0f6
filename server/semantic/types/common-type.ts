import type { Truth } from '../../conditions/truth';
import { baseOfEnum, typesBehind } from '../lookup/members';
import { UNKNOWN, type DType, type Meaning, type Qualifier } from '../model';
import { matchLevelOf, sameType, sameUnqualified, truthOfLevel } from './conversions';
import { hasQualifier, qualified, unqualified } from './qualifiers';
import { basic, derived, INT, integerSizeOf, isArray, isBasic, isCharacter, isClass, isFloating } from './types';
import { isUnsigned, valueOfType } from './types';

/** The type of `c ? left : right`, and so of an array literal's elements. */
export function commonType(left: DType, right: DType): DType {
  if (left.kind === 'unknown' || right.kind === 'unknown' || isBasic(left, 'null') === isBasic(right, 'null')) {
    return mergedType(left, right);
  }
  const other = isBasic(left, 'null') ? right : left;
  return other.kind === 'enum' || other.kind === 'staticArray' ? UNKNOWN : other;
}

/** Of any number of values; unknown if there is none. Literals convert further than their types tell. */
export function commonTypeOf(values: readonly Meaning[], merge = commonType): DType {
  const isEmptyLiteral = (value: Meaning): boolean =>
    value.kind === 'value' &&
    value.form === 'literal' &&
    value.type.kind === 'slice' &&
    isBasic(value.type.element, 'void');
  const types = values.map((value) => (value.kind === 'value' ? value.type : UNKNOWN));
  const telling = types.filter((_, index) => !isEmptyLiteral(values[index]));
  if (telling.length === 0) return types.at(0) ?? UNKNOWN;
  const common = telling.reduce((left, right) => merge(left, right));
  if (telling.length < types.length && (common.kind !== 'slice' || common.qualifier || merge !== commonType))
    return UNKNOWN;
  const adapts = (value: Meaning): boolean =>
    value.kind === 'value' &&
    value.form !== 'lvalue' &&
    value.type.kind === 'slice' &&
    !isEmptyLiteral(value) &&
    sameType(value.type, common) === 'no';
  return values.some(adapts) ? UNKNOWN : common;
}

/** The inferred result of a function after a further `return`: the type so far stays wherever the new one converts to it. */
export function commonResult(sofar: DType, next: DType): DType {
  const converts = (from: DType, to: DType): Truth => truthOfLevel(matchLevelOf(valueOfType(from, 'lvalue'), to));
  if (sameType(sofar, next) !== 'no' || converts(next, sofar) === 'yes') return next.kind === 'unknown' ? next : sofar;
  return converts(next, sofar) === 'maybe' ? UNKNOWN : converts(sofar, next) === 'yes' ? next : commonType(sofar, next);
}

/** The type of an arithmetic operation on two basic types. */
export function arithmeticType(left: DType, right: DType): DType {
  const first = unqualified(promoted(left));
  const second = unqualified(promoted(right));
  const firstRank = arithmeticRank(first);
  const secondRank = arithmeticRank(second);
  return firstRank && secondRank ? (firstRank >= secondRank ? first : second) : UNKNOWN;
}

/** Arithmetic works on nothing smaller than `int`, and not on characters. */
export function promoted(type: DType): DType {
  if (isBasic(type, 'dchar')) return basic('uint');
  return (integerSizeOf(type) ?? 4) < 4 ? INT : type;
}

function mergedType(left: DType, right: DType): DType {
  if (left.kind === 'unknown' || right.kind === 'unknown') return UNKNOWN;
  if (sameType(left, right) !== 'no') return left;
  if (left.kind === 'enum' || right.kind === 'enum') {
    const isOneEnum = left.kind === 'enum' && right.kind === 'enum' && left.node === right.node;
    const [first, second] = [left, right].map((type) => (type.kind === 'enum' ? baseOfEnum(type) : type));
    return isOneEnum || first.kind === 'enum' || second.kind === 'enum' ? UNKNOWN : mergedType(first, second);
  }
  if (left.kind === 'basic' && right.kind === 'basic') {
    // Whether qualifiers stay differs between a conditional, a literal and a deduction.
    if (left.name === right.name || (left.qualifier && right.qualifier)) return UNKNOWN;
    return isCharacter(left) && isCharacter(right) ? basic('dchar') : arithmeticType(left, right);
  }
  const qualifier = mergedQualifier(left.qualifier, right.qualifier);
  if (qualifier === 'none') return UNKNOWN;
  if (isClass(left) && isClass(right)) return qualified(commonBase(unqualified(left), unqualified(right)), qualifier);
  if (left.kind === 'aggregate')
    return sameUnqualified(left, right) === 'no' ? UNKNOWN : qualified(unqualified(left), qualifier);
  const isSameShape = left.kind === 'pointer' ? right.kind === 'pointer' : isArray(left) && isArray(right);
  if (!isSameShape || !('element' in left && 'element' in right) || left.qualifier || right.qualifier) return UNKNOWN;
  const element = mergedQualifier(left.element.qualifier, right.element.qualifier);
  const isSameElement = sameType(unqualified(left.element), unqualified(right.element)) === 'yes';
  if (element === 'none' || !isSameElement || (left.kind === 'staticArray' && right.kind === 'staticArray'))
    return UNKNOWN;
  return derived(left.kind === 'pointer' ? 'pointer' : 'slice', qualified(unqualified(left.element), element));
}

/** `none` if `shared` is on one side only. */
function mergedQualifier(left: Qualifier | undefined, right: Qualifier | undefined): Qualifier | undefined | 'none' {
  if (left === right) return left;
  return [left, right].some((each) => hasQualifier(each, 'shared') || hasQualifier(each, 'inout')) ? 'none' : 'const';
}

/** One of the two if the other converts to it, else their nearest common base class. */
function commonBase(left: DType, right: DType): DType {
  const [leftBases, rightBases] = [left, right].map((type) => typesBehind(type, false));
  const isAmong = (types: readonly DType[], type: DType): boolean =>
    types.some((each) => sameType(each, type) !== 'no');
  const isPlainClass = (type: DType): boolean => type.kind === 'aggregate' && type.node.keyword === 'class';
  if ([...leftBases, ...rightBases].some(({ kind }) => kind === 'unknown')) return UNKNOWN;
  if (!isPlainClass(left) || !isPlainClass(right)) {
    const [wide, narrowBases] = isPlainClass(left) ? [right, leftBases] : [left, rightBases];
    return isAmong(narrowBases, wide) ? wide : UNKNOWN;
  }
  return leftBases.find((base) => isPlainClass(base) && isAmong(rightBases, base)) ?? UNKNOWN;
}

function arithmeticRank(type: DType): number | undefined {
  if (type.kind !== 'basic') return undefined;
  const size = integerSizeOf(type);
  if (size) return 2 * size + Number(isUnsigned(type));
  return isFloating(type) ? 100 + ['float', 'double', 'real'].indexOf(type.name) : undefined;
}
