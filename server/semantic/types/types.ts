// Making types and reading them, where no lookup is needed.
import type { Keyword } from '../../syntax/tokens';
import { keyOfDatum } from '../ctfe/data';
import { UNKNOWN, type DType, type Meaning, type Scope, type Value } from '../model';

export function basic(name: Keyword): DType {
  return { kind: 'basic', name };
}

export const BOOL = basic('bool');
export const INT = basic('int');
export const VOID = basic('void');
export const STRING = stringOf('char');

/** `size_t` for the target. */
export function sizeType({ versions }: Scope): DType {
  return { kind: 'basic', name: versions.version.has('D_LP64') ? 'ulong' : 'uint', alias: 'size_t' };
}

/** `ptrdiff_t` for the target. */
export function differenceType({ versions }: Scope): DType {
  return { kind: 'basic', name: versions.version.has('D_LP64') ? 'long' : 'int', alias: 'ptrdiff_t' };
}

export function stringOf(character: Keyword): DType {
  return { kind: 'slice', element: { kind: 'basic', name: character, qualifier: 'immutable' } };
}

export function valueOfType(type: DType, form?: Value['form']): Meaning {
  return type.kind === 'unknown' ? UNKNOWN : { kind: 'value', type, form };
}

export function stringConstant(constant: string): Meaning {
  return { kind: 'value', type: STRING, constant, form: 'literal' };
}

export function meaningOfType(type: DType): Meaning {
  return type.kind === 'unknown' || !fits(type, { left: MAX_TYPE_PARTS }) ? UNKNOWN : { kind: 'type', type };
}

/** The type that a meaning names. A value names none. */
export function typeNamedBy(meaning: Meaning): DType {
  return meaning.kind === 'type' ? meaning.type : UNKNOWN;
}

export function derived(kind: 'slice' | 'pointer', element: DType): DType {
  return fits(element, { left: MAX_TYPE_PARTS }) ? { kind, element } : UNKNOWN;
}

export function isBasic(type: DType, ...names: Keyword[]): boolean {
  return type.kind === 'basic' && names.includes(type.name);
}

export function isCharacter(type: DType): boolean {
  return isBasic(type, 'char', 'wchar', 'dchar');
}

export function isFloating(type: DType): boolean {
  return isBasic(type, 'float', 'double', 'real');
}

/** The deprecated complex and imaginary types, of whose arithmetic and properties nothing is worked out. */
export function isComplex(type: DType): boolean {
  return isBasic(type, 'cfloat', 'cdouble', 'creal', 'ifloat', 'idouble', 'ireal');
}

export function isArray(type: DType): type is Extract<DType, { kind: 'slice' | 'staticArray' }> {
  return type.kind === 'slice' || type.kind === 'staticArray';
}

export function isClass(type: DType): boolean {
  return type.kind === 'aggregate' && (type.node.keyword === 'class' || type.node.keyword === 'interface');
}

/** The size in bytes of `bool`, a character or an integer. */
export function integerSizeOf(type: DType): number | undefined {
  return type.kind === 'basic' ? INTEGER_SIZES[type.name] : undefined;
}

export function isUnsigned(type: DType): boolean {
  return isBasic(type, 'ubyte', 'ushort', 'uint', 'ulong');
}

/** Equal for meanings that are the same as template arguments. */
export function keyOf(meaning: Meaning): string {
  switch (meaning.kind) {
    case 'type':
      return keyOfType(meaning.type);
    case 'value':
      return `${keyOfType(meaning.type)}:${keyOfValue(meaning)}`;
    case 'sequence':
      return `(${meaning.items.map(keyOf).join()})`;
    case 'overloads':
      return `${meaning.symbols[0].scope.id}@${meaning.symbols[0].name.start}!${meaning.templateArguments?.map(keyOf).join().slice(0, 200)}`;
    case 'namespace':
      return `#${meaning.scope.id}`;
    case 'module':
      return meaning.name;
    case 'invalid':
      return '!';
    default:
      return '?';
  }
}

function keyOfValue({ type, constant, symbol }: Value): string {
  if (constant === undefined) return symbol ? `${symbol.scope.id}@${symbol.name.start}` : '';
  if (typeof constant === 'object') return keyOfDatum(constant);
  if (typeof constant === 'string') return JSON.stringify(constant);
  // `enum uint all = -1` holds the number as it is written.
  return String(isUnsigned(type) ? BigInt.asUintN(8 * (integerSizeOf(type) ?? 8), BigInt(constant)) : BigInt(constant));
}

export function keyOfType(type: DType): string {
  const qualifier = type.qualifier ? `${type.qualifier} ` : '';
  switch (type.kind) {
    case 'unknown':
      return '?';
    case 'basic':
      return qualifier + type.name;
    case 'pointer':
    case 'slice':
      return `${qualifier}${type.kind}(${keyOfType(type.element)})`;
    case 'staticArray':
      return `${qualifier}(${keyOfType(type.element)})[${type.length}]`;
    case 'associativeArray':
      return `${qualifier}(${keyOfType(type.element)})[${keyOfType(type.key)}]`;
    default:
      return `${qualifier}${type.scope.id}@${type.node.start}`;
  }
}

export function isUnknownItems(meaning: Meaning): boolean {
  return meaning.kind === 'unknown' && meaning.mayBeSequence === true;
}

export function isFullyKnown(meaning: Meaning): boolean {
  if (meaning.kind === 'sequence') return meaning.items.every(isFullyKnown);
  if (meaning.kind === 'value')
    return (
      meaning.constant !== undefined && (typeof meaning.constant !== 'object' || !keyOfValue(meaning).includes('?'))
    );
  return meaning.kind === 'type' ? isKnownType(meaning.type) : meaning.kind !== 'unknown' && meaning.kind !== 'invalid';
}

function isKnownType(type: DType): boolean {
  if (type.kind === 'associativeArray' && !isKnownType(type.key)) return false;
  if (type.kind === 'staticArray' && type.length === undefined) return false;
  if ('element' in type) return isKnownType(type.element);
  return type.kind === 'basic' || (type.kind !== 'unknown' && type.kind !== 'function' && type.scope.isExact);
}

/** Aliases can double a type at each step; past this size it counts as unknown. */
function fits(type: DType, parts: { left: number }): boolean {
  if (--parts.left < 0) return false;
  return (
    (type.kind !== 'associativeArray' || fits(type.key, parts)) && (!('element' in type) || fits(type.element, parts))
  );
}

const MAX_TYPE_PARTS = 32;

// prettier-ignore
const INTEGER_SIZES: Partial<Record<Keyword, number>> = {
  bool: 1, byte: 1, ubyte: 1, char: 1, short: 2, ushort: 2, wchar: 2, int: 4, uint: 4, dchar: 4, long: 8, ulong: 8,
};
