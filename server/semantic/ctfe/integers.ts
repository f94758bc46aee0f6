// Arithmetic with the widths and promotions of D.
import { baseOfEnum } from '../lookup/members';
import { UNKNOWN, type DType } from '../model';
import { arithmeticType, promoted } from '../types/common-type';
import { BOOL, integerSizeOf, isBasic } from '../types/types';
import type { Integer } from './data';

/** The value as that type holds it. Undefined if that is no integral type. */
export function integerOf(type: DType, value: bigint): Integer | undefined {
  const plain = plainTypeOf(type);
  const size = integerSizeOf(plain);
  if (!size) return undefined;
  // Most values fit into any type as they are, and wrapping is slow.
  if (value >= 0n && value <= (size < 4 ? 1n : 0x7fff_ffffn)) return { kind: 'integer', type, value };
  if (isBasic(plain, 'bool')) return { kind: 'integer', type, value: 1n };
  return { kind: 'integer', type, value: (isSigned(plain) ? BigInt.asIntN : BigInt.asUintN)(8 * size, value) };
}

export function boolOf(holds: boolean): Integer {
  return { kind: 'integer', type: BOOL, value: holds ? 1n : 0n };
}

/** The type behind any number of enums. */
export function plainTypeOf(type: DType): DType {
  let plain = type;
  for (let count = 0; plain.kind === 'enum'; count++) plain = count < MAX_ENUM_BASES ? baseOfEnum(plain) : UNKNOWN;
  return plain;
}

export function isSigned(type: DType): boolean {
  return isBasic(type, 'int', 'long', 'short', 'byte');
}

/** Undefined for another operator, and where the compiler gives an error, as for a division by zero. */
export function binaryOnIntegers(operator: string, left: Integer, right: Integer): Integer | undefined {
  const [first, second] = [plainTypeOf(left.type), plainTypeOf(right.type)];
  if (operator === '<<' || operator === '>>' || operator === '>>>') {
    const type = promoted(first);
    const bits = 8 * (integerSizeOf(type) ?? 0);
    if (right.value < 0 || right.value >= bits) return undefined;
    // On a type that is promoted, the compiler's `>>>` differs between compile time and run time.
    if (operator === '>>>' && left.value < 0 && type !== first) return undefined;
    const value = operator === '>>>' ? BigInt.asUintN(bits, left.value) : left.value;
    return integerOf(type, operator === '<<' ? value << right.value : value >> right.value);
  }
  const common = arithmeticType(first, second);
  const a = integerOf(common, left.value)?.value;
  const b = integerOf(common, right.value)?.value;
  if (a === undefined || b === undefined) return undefined;
  const holds = comparisonOf(operator, a < b ? -1 : Number(a > b));
  if (holds !== undefined) return boolOf(holds);
  const value = OPERATIONS[operator]?.(a, b);
  const isSameEnum = left.type.kind === 'enum' && right.type.kind === 'enum' && left.type.node === right.type.node;
  const isBitwise = operator === '&' || operator === '|' || operator === '^';
  const keepsType = isBitwise && (isSameEnum || (isBasic(first, 'bool') && isBasic(second, 'bool')));
  const type = keepsType || (isSameEnum && promoted(first) === first) ? left.type : common;
  return value === undefined ? undefined : integerOf(type, value);
}

export function unaryOnInteger(operator: string, { type: own, value }: Integer): Integer | undefined {
  const plain = plainTypeOf(own);
  const type = promoted(plain) === plain ? own : promoted(plain);
  const result = operator === '-' ? -value : operator === '~' ? ~value : operator === '+' ? value : undefined;
  return result === undefined ? undefined : integerOf(type, result);
}

/** What a comparison gives for operands in that order, as `opCmp` tells it. Undefined for any other operator. */
export function comparisonOf(operator: string, order: number): boolean | undefined {
  return COMPARISONS[operator]?.(order);
}

const COMPARISONS: Partial<Record<string, (order: number) => boolean>> = {
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
  is: (order) => order === 0,
  '!is': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

const OPERATIONS: Partial<Record<string, (left: bigint, right: bigint) => bigint | undefined>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => (right === 0n ? undefined : left / right),
  '%': (left, right) => (right === 0n ? undefined : left % right),
  '&': (left, right) => left & right,
  '|': (left, right) => left | right,
  '^': (left, right) => left ^ right,
  '^^': (left, right) => (right < 0 || right > 64 ? undefined : left ** right),
};

const MAX_ENUM_BASES = 16;
