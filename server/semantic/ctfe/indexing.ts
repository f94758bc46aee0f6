// Elements and slices.
import type { Expression, Index } from '../../syntax/tree/nodes';
import { evaluate } from '../expressions/evaluate';
import type { Scope, TypeOfKind } from '../model';
import { derived } from '../types/types';
import { callMethod, operandsOf } from './calls';
import { convert, defaultValue, dimensionsOf } from './conversions';
import { elementsOf, type ArrayDatum, type Datum, type Operand, type Place } from './data';
import { datumOf, operandOf } from './expressions';
import { giveUp, withDollar, type Frame } from './frame';
import { plainTypeOf } from './integers';
import { operandOfMeaning, placeOf } from './names';
import { keyFor } from './operators';
import { elementTypeOf } from './strings';

/** With `isWritten`, an entry of an associative array is made where there is none. */
export function indexed(node: Index, scope: Scope, frame: Frame, isWritten = false): Operand {
  const operand = isWritten ? writtenOperand(node.object, scope, frame) : operandOf(node.object, scope, frame);
  if (operand.kind === 'symbolic' && operand.meaning.kind !== 'overloads')
    return operandOfMeaning(evaluate(node, scope), frame);
  const object = placeOf(operand, frame);
  const datum = object.get();
  const first = node.arguments.at(0);
  const plain = plainTypeOf(datum.type);
  if (datum.kind === 'instance' && first && first.kind !== 'range' && !isWritten)
    return callMethod(
      object,
      'opIndex',
      undefined,
      operandsOf(node.arguments, scope, withDollar(frame, undefined)),
      frame,
    );
  if (datum.kind === 'instance' && !first && !isWritten) return callMethod(object, 'opSlice', undefined, [], frame);
  if (node.arguments.length > 1) giveUp();
  if (plain.kind === 'associativeArray' && first)
    return entryOf(object, plain, datumOf(first, scope, frame), frame, isWritten);
  const length = datum.kind === 'array' ? datum.length : datum.kind === 'sequence' ? datum.items.length : giveUp();
  const position = (bound: Expression): number => countOf(datumOf(bound, scope, withDollar(frame, length)));
  if (first && first.kind !== 'range') {
    const index = position(first);
    if (index >= length) giveUp();
    return datum.kind === 'array' ? elementOf(datum, index) : datum.kind === 'sequence' ? datum.items[index] : giveUp();
  }
  const [low, high] = first ? [position(first.low), position(first.high)] : [0, length];
  if (low > high || high > length) giveUp();
  if (datum.kind === 'sequence') return { ...datum, items: datum.items.slice(low, high) };
  const slice = datum.kind === 'array' ? sliceOf(datum, low, high) : giveUp();
  return isWritten ? { kind: 'place', type: slice.type, get: () => slice, set: giveUp } : slice;
}

/** What stands left of an assignment. */
export function writtenOperand(node: Expression, scope: Scope, frame: Frame): Operand {
  if (node.kind !== 'index') return operandOf(node, scope, frame);
  return frame.run.nested(() => indexed(node, scope, frame, true));
}

export function sliceOf(array: ArrayDatum, low: number, high: number): ArrayDatum {
  const type =
    array.type.kind === 'slice' && !array.type.qualifier ? array.type : derived('slice', elementTypeOf(array.type));
  return { ...array, type, start: array.start + low, length: high - low };
}

export function elementOf({ type, store, start }: ArrayDatum, index: number): Place {
  const at = start + index;
  return { kind: 'place', type: elementTypeOf(type), get: () => store[at], set: (datum) => void (store[at] = datum) };
}

/** `slice[] = source`, with an array of the same length or with one element for all. */
export function fill(slice: ArrayDatum, source: Datum, frame: Frame): void {
  const isElement = dimensionsOf(source.type) < dimensionsOf(slice.type);
  const elements = isElement
    ? []
    : source.kind === 'array' && source.length === slice.length
      ? elementsOf(source)
      : giveUp();
  const type = elementTypeOf(slice.type);
  frame.run.allocate(slice.length);
  for (let index = 0; index < slice.length; index++)
    slice.store[slice.start + index] = convert(isElement ? source : elements[index], type, frame);
}

export function countOf(datum: Datum): number {
  return datum.kind === 'integer' && datum.value >= 0 ? Number(datum.value) : giveUp();
}

/** Undefined if the key is not in it. */
export function existingEntry(table: Datum, written: Datum, frame: Frame): Place | undefined {
  const type = plainTypeOf(table.type);
  if (type.kind !== 'associativeArray') giveUp();
  const entry =
    table.kind === 'table' ? table.entries.get(keyFor(convert(written, type.key, frame), frame)) : undefined;
  return entry && { kind: 'place', type: type.element, get: () => entry[1], set: (datum) => void (entry[1] = datum) };
}

function entryOf(
  object: Place,
  type: TypeOfKind<'associativeArray'>,
  written: Datum,
  frame: Frame,
  isWritten: boolean,
): Place {
  const existing = existingEntry(object.get(), written, frame);
  if (existing || !isWritten) return existing ?? giveUp();
  if (object.get().kind === 'null') object.set({ kind: 'table', type, entries: new Map() });
  const [table, key] = [object.get(), convert(written, type.key, frame)];
  if (table.kind === 'table') table.entries.set(keyFor(key, frame), [key, defaultValue(type.element, frame)]);
  return existingEntry(table, key, frame) ?? giveUp();
}
