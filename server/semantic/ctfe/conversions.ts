// Storing a value as a type, and the value that a type starts with.
import type { Expression } from '../../syntax/tree/nodes';
import { typeOfMeaning } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { ownMembers, typesBehind } from '../lookup/members';
import type { DSymbol, DType, Scope, TypeOfKind } from '../model';
import { sameUnqualified } from '../types/conversions';
import { integerSizeOf, isArray, isBasic, isCharacter, isClass, isFloating, meaningOfType } from '../types/types';
import { datumOfSymbol } from './constants';
import { arrayOf, elementsOf, type ArrayDatum, type Datum, type Instance, type Table } from './data';
import { datumOf } from './expressions';
import { giveUp, type Frame } from './frame';
import { boolOf, integerOf, plainTypeOf } from './integers';
import { fieldsIn } from './member-order';
import { isTrue, keyFor } from './operators';
import { decode, elementTypeOf, encoded } from './strings';

/** The value as a variable of the type holds it, for a cast too. A struct or a static array is copied. */
export function convert(datum: Datum, type: DType, frame: Frame): Datum {
  if (datum.kind === 'integer' && datum.type === type) return datum;
  const plain = plainTypeOf(type);
  if (datum.kind === 'integer' && integerSizeOf(plain)) {
    frame.run.spend(1 / 2);
    const { value } = integerOf(type, datum.value) ?? giveUp();
    return { kind: 'integer', type, value, source: datum.source, offset: datum.offset };
  }
  if (datum.kind === 'sequence' || (datum.kind === 'array' && datum.isRange)) return datum;
  if (plain.kind === 'unknown') giveUp();
  if (datum.kind === 'opaque' || isFloating(plain)) return { kind: 'opaque', type };
  if (isBasic(plain, 'bool')) return { ...boolOf(isTrue(datum, frame)), type };
  return frame.run.nested(() => {
    if (isArray(plain)) return convertToArray(datum, type, plain, frame);
    if (datum.kind === 'null' || (datum.kind === 'array' && datum.length === 0)) return { kind: 'null', type };
    if (datum.kind === 'table' && plain.kind === 'associativeArray') return convertTable(datum, type, plain, frame);
    if (datum.kind === 'closure' && plain.kind === 'function') return datum;
    if (datum.kind === 'pointer' && sameUnqualified(datum.type, plain) === 'yes') return datum;
    if (datum.kind !== 'instance') return giveUp();
    const own = datum.dynamicType ? typesBehind(datum.dynamicType, false) : [plainTypeOf(datum.type)];
    if (!own.some((each) => sameUnqualified(each, plain) === 'yes')) giveUp();
    if (datum.dynamicType) return { ...datum, type };
    const fields = new Map([...datum.fields].map(([name, field]) => [name, convert(field, field.type, frame)]));
    return { kind: 'instance', type, fields };
  });
}

/** The value of an initializer, which may be `{ a: 1 }` or `void`. Without a type, the value's own counts. */
export function initialValue(node: Expression, type: DType | undefined, scope: Scope, frame: Frame): Datum {
  if (type && node.kind === 'basicType') return defaultValue(type, frame);
  const plain = type && plainTypeOf(type);
  if (type && plain?.kind === 'aggregate' && node.kind === 'structInitializer') {
    const values = node.elements.map((each) => (fieldType: DType) => {
      const value = each.kind === 'namedArgument' ? each.value : each;
      return frame.run.nested(() => initialValue(value, fieldType, scope, frame));
    });
    const names = node.elements.map((each) => (each.kind === 'namedArgument' ? each.name.text : undefined));
    return { ...structLiteral(plain, values, names, frame), type };
  }
  if (type && plain && isArray(plain) && node.kind === 'array' && node.elements.some(isNestedInitializer)) {
    const elements = node.elements.map((each) =>
      frame.run.nested(() => initialValue(each, plain.element, scope, frame)),
    );
    return convert(arrayOf(plain, elements), type, frame);
  }
  const datum = datumOf(node, scope, frame);
  return convert(datum, type ?? datum.type, frame);
}

export function defaultValue(type: DType, frame: Frame): Datum {
  return frame.run.nested(() => {
    if (type.kind === 'enum') {
      const node = type.node.members.at(0) ?? giveUp();
      return datumOfSymbol({ node, name: node.name, owner: type.node, scope: type.scope }, frame);
    }
    if (type.kind === 'staticArray')
      return arrayOf(type, defaultElements(type.length ?? giveUp(), type.element, frame));
    if (type.kind === 'slice') return arrayOf(type, []);
    if (type.kind === 'aggregate' && !isClass(type)) return newInstance(type, frame);
    if (type.kind === 'unknown') giveUp();
    if (type.kind !== 'basic' || type.name === 'null') return { kind: 'null', type };
    const code = type.name === 'char' ? 0xffn : isCharacter(type) ? 0xffffn : 0n;
    return integerOf(type, code) ?? { kind: 'opaque', type };
  });
}

export function defaultElements(count: number, type: DType, frame: Frame): Datum[] {
  frame.run.allocate(count);
  const first = defaultValue(type, frame);
  return Array.from({ length: count }, () => convert(first, type, frame));
}

/** With the initial values of its fields. Copying and destroying must run no code, and no fields may overlap. */
export function newInstance(type: TypeOfKind<'aggregate'>, frame: Frame): Instance {
  const fields = new Map<string, Datum>();
  for (const each of typesBehind(type, false)) {
    if (each.kind !== 'aggregate') giveUp();
    if (!isClass(type) && hasLifetime(each)) giveUp();
    for (const field of fieldsIn(each, true) ?? giveUp()) {
      const initializer = field.node.kind === 'variable' ? field.node.initializer : undefined;
      const own = typeOfField(field);
      if (fields.has(field.name.text)) giveUp();
      fields.set(
        field.name.text,
        initializer ? initialValue(initializer, own, field.scope, frame) : defaultValue(own, frame),
      );
    }
  }
  return { kind: 'instance', type, fields, dynamicType: isClass(type) ? type : undefined };
}

/** Each value is for the field with its name, or else for the one behind the last. */
export function structLiteral(
  type: TypeOfKind<'aggregate'>,
  values: readonly ((type: DType) => Datum)[],
  names: readonly (string | undefined)[],
  frame: Frame,
): Instance {
  const instance = newInstance(type, frame);
  const fields = [...instance.fields];
  let position = -1;
  values.forEach((valueAs, index) => {
    position = names[index] ? fields.findIndex(([name]) => name === names[index]) : position + 1;
    const [name, field] = fields[position] ?? giveUp();
    instance.fields.set(name, valueAs(field.type));
  });
  return instance;
}

/** A copy that shares nothing which could be written to. */
export function deepCopy(datum: Datum, frame: Frame): Datum {
  const copy = (each: Datum): Datum => (each.kind === 'integer' ? each : frame.run.nested(() => deepCopy(each, frame)));
  if (datum.kind === 'array' && elementTypeOf(datum.type).qualifier !== 'immutable') {
    frame.run.allocate(datum.length);
    return { ...datum, store: elementsOf(datum).map(copy), start: 0 };
  }
  if (datum.kind === 'table') {
    frame.run.spend(datum.entries.size);
    return { ...datum, entries: new Map([...datum.entries].map(([id, [key, value]]) => [id, [key, copy(value)]])) };
  }
  if (datum.kind === 'pointer' || datum.kind === 'closure') giveUp();
  if (datum.kind !== 'instance') return datum;
  return { ...datum, fields: new Map([...datum.fields].map(([name, field]) => [name, copy(field)])) };
}

function isNestedInitializer({ kind }: Expression): boolean {
  return kind === 'structInitializer' || kind === 'array';
}

function typeOfField(field: DSymbol): DType {
  return typeOfMeaning(meaningOfSymbol(field));
}

function hasLifetime(type: TypeOfKind<'aggregate'>): boolean {
  const members = ['this', '~this', 'opAssign'].flatMap((name) =>
    ownMembers(meaningOfType(type), name, type.scope, 'active'),
  );
  return members.some(
    ({ node }) =>
      node.kind !== 'function' ||
      node.role !== 'constructor' ||
      (node.parameters.length === 1 && node.parameters[0].modifiers.storage.includes('ref')),
  );
}

function convertToArray(datum: Datum, type: DType, plain: TypeOfKind<'slice' | 'staticArray'>, frame: Frame): Datum {
  const { element } = plain;
  const length = plain.kind === 'staticArray' ? (plain.length ?? giveUp()) : undefined;
  if (length !== undefined && dimensionsOf(datum.type) < dimensionsOf(plain)) {
    frame.run.allocate(length);
    return arrayOf(
      type,
      Array.from({ length }, () => convert(datum, element, frame)),
    );
  }
  if (datum.kind === 'null') return arrayOf(type, []);
  if (datum.kind !== 'array') giveUp();
  const own = elementTypeOf(datum.type);
  const isSame = sameUnqualified(own, element) === 'yes';
  if (isSame && length === undefined) return { ...datum, type };
  frame.run.allocate(datum.length);
  const converted: ArrayDatum =
    !isSame && isCharacter(own) && isCharacter(element) && own.qualifier
      ? encoded(decode(datum) ?? giveUp(), type)
      : arrayOf(
          type,
          elementsOf(datum).map((each) => convert(each, element, frame)),
        );
  return length === undefined || length === converted.length ? converted : giveUp();
}

function convertTable(datum: Table, type: DType, plain: TypeOfKind<'associativeArray'>, frame: Frame): Table {
  if (sameUnqualified(plainTypeOf(datum.type), plain) === 'yes') return { ...datum, type };
  const entries: Table['entries'] = new Map();
  for (const [written, value] of datum.entries.values()) {
    const key = convert(written, plain.key, frame);
    entries.set(keyFor(key, frame), [key, convert(value, plain.element, frame)]);
  }
  return { kind: 'table', type, entries };
}

/** How many arrays are inside each other. */
export function dimensionsOf(type: DType): number {
  let count = 0;
  for (let each = plainTypeOf(type); isArray(each) && count < MAX_DIMENSIONS; each = plainTypeOf(each.element)) count++;
  return count;
}

const MAX_DIMENSIONS = 32;
