// The values of the properties that the language gives.
import { typeOfMeaning } from '../expressions/evaluate';
import { UNKNOWN, type DType, type Meaning, type Scope } from '../model';
import { rangePrimitive } from '../phobos/range-functions';
import { qualified, unqualified } from '../types/qualifiers';
import { derived, integerSizeOf, isBasic, sizeType } from '../types/types';
import { datumOfSymbol } from './constants';
import { convert, defaultElements, defaultValue } from './conversions';
import { arrayOf, elementsOf, type ArrayDatum, type Datum, type Operand, type Place } from './data';
import { giveUp, type Frame } from './frame';
import { countOf } from './indexing';
import { isSigned, plainTypeOf } from './integers';
import { alignmentOf, sizeOf } from './layout';
import { mangledName } from './mangling';
import { membersIn } from './member-order';
import { fieldOf } from './names';
import { stringOfMeaning } from './stringof';
import { elementTypeOf, stringFrom } from './strings';

/** Those that need no value. Undefined for any other name. */
export function propertyOfMeaning(holder: Meaning, name: string, scope: Scope, frame: Frame): Datum | undefined {
  if (name === 'stringof') return stringFrom(stringOfMeaning(holder) ?? giveUp());
  const type = typeOfMeaning(holder);
  if (name === 'mangleof') return holder.kind === 'type' ? stringFrom(mangledName(type, frame)) : giveUp();
  if (name === 'init')
    return type.kind === 'aggregate' && holder.kind === 'value' ? undefined : defaultValue(type, frame);
  if (name === 'sizeof') return sizeDatum(sizeOf(type, scope, frame), scope);
  if (name === 'alignof') return holder.kind === 'type' ? sizeDatum(alignmentOf(type, scope, frame), scope) : giveUp();
  return name === 'min' || name === 'max' ? limitOf(type, name === 'max', frame) : undefined;
}

export function propertyOfData(object: Place, name: string, scope: Scope, frame: Frame): Operand | undefined {
  const datum = object.get();
  const plain = plainTypeOf(datum.type);
  if (datum.kind === 'integer' && (name === 'min' || name === 'max')) return limitOf(datum.type, name === 'max', frame);
  if (datum.kind === 'sequence') return name === 'length' ? sizeDatum(datum.items.length, scope) : giveUp();
  if (datum.kind === 'instance' && name === 'tupleof' && !datum.dynamicType)
    return { kind: 'sequence', type: UNKNOWN, items: [...datum.fields.keys()].map((field) => fieldOf(object, field)) };
  if (datum.kind === 'array') {
    if (name === 'length') return lengthOf(object, datum, scope, frame);
    if (name !== 'dup' && name !== 'idup') return datum.isRange ? rangePrimitive(object, name) : undefined;
    const element = qualified(unqualified(elementTypeOf(plain)), name === 'idup' ? 'immutable' : undefined);
    frame.run.allocate(datum.length);
    return arrayOf(
      derived('slice', element),
      elementsOf(datum).map((each) => convert(each, element, frame)),
    );
  }
  if (plain.kind !== 'associativeArray') return undefined;
  const entries = datum.kind === 'table' ? datum.entries : new Map<string, [Datum, Datum]>();
  if (name === 'length') return sizeDatum(entries.size, scope);
  const column = ['keys', 'values', 'byKey', 'byValue'].indexOf(name);
  if (column < 0) return undefined;
  const element = column % 2 === 0 ? plain.key : plain.element;
  const store = [...entries.values()].map((entry) => convert(entry[column % 2], element, frame));
  frame.run.allocate(store.length);
  return { ...arrayOf(derived('slice', element), store), isRange: column > 1 };
}

export function sizeDatum(size: number, scope: Scope): Datum {
  return { kind: 'integer', type: sizeType(scope), value: BigInt(size) };
}

function lengthOf(object: Place, array: ArrayDatum, scope: Scope, frame: Frame): Place {
  const set = (datum: Datum): void => {
    const length = countOf(datum);
    if (length <= array.length) return object.set({ ...array, length });
    frame.run.allocate(length);
    const added = defaultElements(length - array.length, elementTypeOf(array.type), frame);
    object.set(arrayOf(array.type, elementsOf(array).concat(added)));
  };
  const get = (): Datum => {
    const now = object.get();
    return sizeDatum(now.kind === 'array' ? now.length : giveUp(), scope);
  };
  return { kind: 'place', type: sizeType(scope), get, set };
}

function limitOf(type: DType, isMax: boolean, frame: Frame): Datum {
  if (type.kind === 'enum') {
    const members = (membersIn(type.scope) ?? []).map((member) => datumOfSymbol(member, frame));
    const valueOf = (datum: Datum): bigint => (datum.kind === 'integer' ? datum.value : giveUp());
    if (members.length === 0) giveUp();
    return members.reduce((best, each) => (valueOf(each) > valueOf(best) === isMax ? each : best));
  }
  const bits = BigInt(8 * (integerSizeOf(type) ?? giveUp()) - Number(isSigned(type)));
  const max = isBasic(type, 'bool') ? 1n : isBasic(type, 'dchar') ? 0x10ffffn : (1n << bits) - 1n;
  return { kind: 'integer', type, value: isMax ? max : isSigned(type) ? -max - 1n : 0n };
}
