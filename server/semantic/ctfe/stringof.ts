// `.stringof`, where the compiler's spelling is certain.
import type { DType, Meaning } from '../model';
import { argumentsOfInstance, instanceOf } from '../templates/deduction';
import { typeText } from '../types/type-text';
import { isBasic, isFullyKnown } from '../types/types';
import { integerOfConstant } from './constants';

export function stringOfMeaning(meaning: Meaning): string | undefined {
  if (meaning.kind === 'type')
    return isFullyKnown(meaning) && isSpelledAlike(meaning.type, 0) ? typeText(meaning.type) : undefined;
  if (meaning.kind !== 'value') return undefined;
  const { type, constant, symbol } = meaning;
  if (symbol && meaning.form === 'lvalue')
    return type.qualifier && constant !== undefined ? undefined : symbol.name.text;
  if (typeof constant === 'string') return isPlainString(meaning) ? `"${constant}"` : undefined;
  if (typeof constant === 'boolean') return isBasic(type, 'bool') ? String(constant) : undefined;
  const pattern = type.kind === 'basic' ? INTEGERS[type.name] : undefined;
  const value = integerOfConstant(meaning)?.value;
  return value === undefined ? undefined : pattern?.replace('#', String(value));
}

/** Whether `typeText` gives what the compiler does. They differ in functions, and in most values as arguments. */
function isSpelledAlike(type: DType, depth: number): boolean {
  if (type.kind === 'function' || depth > MAX_DEPTH) return false;
  if (type.kind === 'associativeArray' && !isSpelledAlike(type.key, depth + 1)) return false;
  if ('element' in type) return isSpelledAlike(type.element, depth + 1);
  const instance = instanceOf(type);
  if (!instance) return true;
  const values = argumentsOfInstance(instance);
  return (
    (instance.node.kind === 'aggregate' || values.length > 0) &&
    values.every((value) => {
      if (value.kind !== 'type')
        return (
          value.kind === 'value' &&
          (isBasic(value.type, 'bool') ||
            (isBasic(value.type, 'int') && Number(value.constant) >= 0) ||
            (values.length > 1 && isPlainString(value)))
        );
      // The compiler leaves the parentheses out only around a built-in type or a string.
      const isNamed = (value.type.kind === 'aggregate' || value.type.kind === 'enum') && !instanceOf(value.type);
      return !(isNamed && values.length === 1) && isSpelledAlike(value.type, depth + 1);
    })
  );
}

function isPlainString({ type, constant }: Meaning & { kind: 'value' }): boolean {
  return (
    type.kind === 'slice' &&
    isBasic(type.element, 'char') &&
    typeof constant === 'string' &&
    /^[ !#-[\]-~]*$/.test(constant)
  );
}

// prettier-ignore
const INTEGERS: Partial<Record<string, string>> = {
  byte: 'cast(byte)#', ubyte: 'cast(ubyte)#u', short: 'cast(short)#', ushort: 'cast(ushort)#u',
  int: '#', uint: '#u', long: '#L', ulong: '#LU',
};
const MAX_DEPTH = 5;
