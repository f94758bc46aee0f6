// The members that the language itself gives to types.
import { declarationsOf } from '../../syntax/declarations/declarations';
import { fieldsIn } from '../ctfe/member-order';
import { typeOfMeaning } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { runtimeType, typeOfScope, typesBehind } from '../lookup/members';
import { UNKNOWN, UNKNOWN_ITEMS, type DType, type Meaning, type Scope, type TypeOfKind } from '../model';
import { enclosing } from '../scopes/scopes';
import { qualified } from './qualifiers';
import { derived, INT, integerSizeOf, isArray, isBasic, isClass, isFloating, sizeType, STRING } from './types';
import { isComplex, isUnknownItems, valueOfType, VOID } from './types';

/** Undefined if the holder has no such built-in property. */
export function propertyOf(holder: Meaning, name: string, scope: Scope): Meaning | undefined {
  if (holder.kind === 'sequence' && name === 'length') return size(holder.items.length, scope);
  if (!ALL_NAMES.has(name)) return undefined;
  const own = typeOfMeaning(holder);
  const behind = [...typesBehind(own, true), ...(own.kind === 'pointer' ? typesBehind(own.element, true) : [])];
  const type = behind.find((each) => propertyNamesOf(each).includes(name));
  if (!type) return behind.some(isComplex) ? UNKNOWN : undefined;
  switch (name) {
    case 'sizeof':
      return size(integerSizeOf(type), scope);
    case 'length':
      return size(type.kind === 'staticArray' ? type.length : lengthOfConstant(holder), scope);
    case 'mant_dig':
      return { kind: 'value', type: INT, constant: mantissaDigitsOf(type, scope) };
    case 'alignof':
    case 'offsetof':
      return size(undefined, scope);
    case 'stringof':
    case 'mangleof':
      return valueOfType(STRING, 'literal');
    case 'ptr':
      return valueOfType(derived('pointer', isArray(type) ? type.element : VOID));
    case 'classinfo':
      return valueOfType(runtimeType('TypeInfo_Class', scope));
    case 'outer':
      return type.kind === 'aggregate' ? outerOf(type.scope) : UNKNOWN;
    case 'tupleof':
      return type.kind === 'aggregate' ? fieldValuesOf(type) : UNKNOWN_ITEMS;
    case 'funcptr':
      return UNKNOWN;
    default:
      return valueOfType(FLOAT_COUNTS.includes(name) ? INT : type, 'rvalue');
  }
}

export function propertyNamesOf(type: DType): readonly string[] {
  if (type.kind === 'slice') return [...EVERY_TYPE, 'length', 'ptr'];
  if (type.kind === 'staticArray') return [...EVERY_TYPE, 'length', 'ptr', 'tupleof'];
  if (type.kind === 'associativeArray') return [...EVERY_TYPE, 'length'];
  if (type.kind === 'function') return [...EVERY_TYPE, 'ptr', 'funcptr'];
  if (isFloating(type)) return [...EVERY_TYPE, ...FLOAT_VALUES, ...FLOAT_COUNTS];
  if (type.kind === 'enum' || integerSizeOf(type)) return [...EVERY_TYPE, 'min', 'max'];
  if (type.kind !== 'aggregate') return EVERY_TYPE;
  const isInner = outerOf(type.scope).kind === 'value' && !declarationsOf(type.scope).names.has('outer');
  return [...EVERY_TYPE, 'tupleof', ...(isClass(type) ? ['classinfo'] : []), ...(isInner ? ['outer'] : [])];
}

export function isPropertyOfSomeType(name: string): boolean {
  return ALL_NAMES.has(name);
}

export function isPropertyOfEveryType(name: string): boolean {
  return EVERY_TYPE.includes(name);
}

/** Wider than `propertyNamesOf`: also what only some front ends, or only some values of the type, have. */
export function mayHaveProperty(type: DType, name: string): boolean {
  if (name === 'bitoffsetof' || name === 'bitwidth') return true;
  if (type.kind === 'aggregate') return name === 'tupleof' || (isClass(type) && ['classinfo', 'outer'].includes(name));
  if (type.kind === 'associativeArray' && name === 'remove') return true;
  return type.kind === 'basic' ? ALL_NAMES.has(name) && name !== 'length' : propertyNamesOf(type).includes(name);
}

/** Unknown where not all fields are in sight, or the compiler adds one for the context. */
function fieldValuesOf(type: TypeOfKind<'aggregate'>): Meaning {
  const { scope } = type;
  const isLocal =
    enclosing(scope, ({ node }) => node.kind === 'block') && !type.node.modifiers.storage.includes('static');
  const mayHaveContext = (isLocal && !scope.resolver.followsGuesses) || outerOf(scope).kind === 'value';
  const fields = mayHaveContext ? undefined : fieldsIn(type);
  if (!fields) return UNKNOWN_ITEMS;
  const values = fields.map(meaningOfSymbol).flatMap((value) => (value.kind === 'sequence' ? value.items : value));
  if (values.some(isUnknownItems)) return UNKNOWN_ITEMS;
  return {
    kind: 'sequence',
    items: values.map((value) =>
      value.kind === 'value' ? { ...value, type: qualified(value.type, type.qualifier) } : UNKNOWN,
    ),
  };
}

function outerOf(members: Scope): Meaning {
  const outer = enclosing(members.parent, ({ node, role }) => node.kind === 'aggregate' && role === 'body');
  const type = typeOfMeaning(typeOfScope(outer));
  return isClass(type) ? valueOfType(type) : UNKNOWN;
}

function mantissaDigitsOf(type: DType, { versions: { version } }: Scope): number | undefined {
  if (!isBasic(type, 'real')) return isBasic(type, 'float') ? 24 : 53;
  return version.has('Posix') && (version.has('X86') || version.has('X86_64')) ? 64 : undefined;
}

/** In the code units of its own encoding. */
function lengthOfConstant(holder: Meaning): number | undefined {
  if (holder.kind !== 'value' || typeof holder.constant !== 'string' || !isArray(holder.type)) return undefined;
  const { constant, type } = holder;
  if (isBasic(type.element, 'char')) return Buffer.byteLength(constant);
  return isBasic(type.element, 'wchar') ? constant.length : [...constant].length;
}

function size(constant: number | undefined, scope: Scope): Meaning {
  return { kind: 'value', type: sizeType(scope), constant };
}

const EVERY_TYPE = ['init', 'sizeof', 'alignof', 'mangleof', 'stringof', 'offsetof'];
const FLOAT_VALUES = ['max', 'min_normal', 'nan', 'infinity', 'epsilon', 're', 'im'];
const FLOAT_COUNTS = ['dig', 'mant_dig', 'max_10_exp', 'max_exp', 'min_10_exp', 'min_exp'];
const ALL_NAMES = new Set(
  [EVERY_TYPE, FLOAT_VALUES, FLOAT_COUNTS, 'length ptr funcptr min tupleof classinfo outer'.split(' ')].flat(),
);
