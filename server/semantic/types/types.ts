// Making types and reading them, where no lookup is needed.
import type { Keyword } from '../../syntax/tokens';
import type { Modifiers } from '../../syntax/tree/nodes';
import { UNKNOWN, type DType, type Meaning, type Qualifier, type Value } from '../model';

export function basic(name: Keyword): DType {
  return { kind: 'basic', name };
}

export const BOOL = basic('bool');
export const INT = basic('int');
export const VOID = basic('void');
export const SIZE = basic('ulong');
export const STRING = stringOf('char');

/** The strongest first. */
export const QUALIFIERS = ['immutable', 'const', 'inout', 'shared'] as const;

/** The qualifier among the storage classes. */
export function qualifierAmong({ storage }: Modifiers): Qualifier | undefined {
  return QUALIFIERS.find((each) => storage.includes(each)) ?? (storage.includes('in') ? 'const' : undefined);
}

export function stringOf(character: Keyword): DType {
  return { kind: 'slice', element: { kind: 'basic', name: character, qualifier: 'immutable' } };
}

export function valueOfType(type: DType, form?: Value['form']): Meaning {
  return type.kind === 'unknown' ? UNKNOWN : { kind: 'value', type, form };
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

/** A qualifier reaches all that the type leads to, and `immutable` wins over the others. */
export function qualified(type: DType, qualifier: Qualifier | undefined): DType {
  if (!qualifier || type.kind === 'unknown' || type.qualifier === 'immutable') return type;
  return 'element' in type
    ? { ...type, qualifier, element: qualified(type.element, qualifier) }
    : { ...type, qualifier };
}

/** Without the outermost qualifier. */
export function unqualified(type: DType): DType {
  if (!type.qualifier) return type;
  return type.kind === 'staticArray'
    ? { ...type, qualifier: undefined, element: unqualified(type.element) }
    : { ...type, qualifier: undefined };
}

/** Without that qualifier at any depth: what `T` must be for `const(T)` to be the type. */
export function withoutQualifier(type: DType, qualifier: Qualifier): DType {
  const head = type.qualifier === qualifier || qualifier !== 'shared' ? unqualified(type) : type;
  const isShed = 'element' in head && head.element.qualifier === qualifier && type.qualifier === qualifier;
  return isShed ? { ...head, element: withoutQualifier(head.element, qualifier) } : head;
}

/** With the qualifier that `inout` stands for in a call. */
export function withInout(type: DType, qualifier: Qualifier | undefined): DType {
  const head = type.qualifier === 'inout' ? { ...type, qualifier } : type;
  return 'element' in head ? { ...head, element: withInout(head.element, qualifier) } : head;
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
      return `${keyOfType(meaning.type)}:${JSON.stringify(meaning.constant)}`;
    case 'sequence':
      return `(${meaning.items.map(keyOf).join()})`;
    case 'overloads':
      return `${meaning.symbols[0].scope.id}@${meaning.symbols[0].name.start}!${meaning.templateArguments?.map(keyOf).join().slice(0, 200)}`;
    case 'namespace':
      return `#${meaning.scope.id}`;
    case 'module':
      return meaning.name;
    default:
      return '?';
  }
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
    case 'map':
      return `${qualifier}(${keyOfType(type.element)})[${keyOfType(type.key)}]`;
    default:
      return `${qualifier}${type.scope.id}@${type.node.start}`;
  }
}

export function isFullyKnown(meaning: Meaning): boolean {
  if (meaning.kind === 'sequence') return meaning.items.every(isFullyKnown);
  if (meaning.kind === 'value') return meaning.constant !== undefined;
  return meaning.kind === 'type' ? isKnownType(meaning.type) : meaning.kind !== 'unknown' && meaning.kind !== 'invalid';
}

function isKnownType(type: DType): boolean {
  if (type.kind === 'map' && !isKnownType(type.key)) return false;
  if (type.kind === 'staticArray' && type.length === undefined) return false;
  if ('element' in type) return isKnownType(type.element);
  return type.kind === 'basic' || (type.kind !== 'unknown' && type.kind !== 'function' && type.scope.isExact);
}

/** Aliases can double a type at each step; past this size it counts as unknown. */
function fits(type: DType, parts: { left: number }): boolean {
  if (--parts.left < 0) return false;
  return (type.kind !== 'map' || fits(type.key, parts)) && (!('element' in type) || fits(type.element, parts));
}

const MAX_TYPE_PARTS = 32;

// prettier-ignore
const INTEGER_SIZES: Partial<Record<Keyword, number>> = {
  bool: 1, byte: 1, ubyte: 1, char: 1, short: 2, ushort: 2, wchar: 2, int: 4, uint: 4, dchar: 4, long: 8, ulong: 8,
};
