// Strings are arrays of code units. Each unit keeps the place that it was copied from, whatever code moves it.
import { UNKNOWN, type DType, type TypeOfKind } from '../model';
import { basic, integerSizeOf, isArray, isCharacter, STRING } from '../types/types';
import { arrayOf, type ArrayDatum, type Datum, type Integer } from './data';
import { giveUp } from './frame';
import { plainTypeOf } from './integers';
import type { Origin, Text } from './literal-text';

export function elementTypeOf(type: DType): DType {
  const plain = plainTypeOf(type);
  return 'element' in plain ? plain.element : UNKNOWN;
}

export function isStringType(type: DType): boolean {
  return isArray(plainTypeOf(type)) && isCharacter(elementTypeOf(type));
}

export function isString(datum: Datum): datum is ArrayDatum & { type: TypeOfKind<'slice' | 'staticArray' | 'enum'> } {
  return datum.kind === 'array' && isStringType(datum.type);
}

export function stringFrom(given: Text | string, type = STRING): ArrayDatum {
  const { text, origins } = typeof given === 'string' ? { text: given, origins: [] } : given;
  const unit = elementTypeOf(type);
  const store: Datum[] = [];
  for (let at = 0, next = 0; at < text.length;) {
    while (next < origins.length && origins[next].end <= at) next++;
    const origin = next < origins.length && origins[next].start <= at ? origins[next] : undefined;
    const code = text.codePointAt(at) ?? 0;
    const offset = origin && origin.offset + at - origin.start;
    encode(
      { kind: 'integer', type: unit, value: ASCII[code] ?? BigInt(code), source: origin?.source, offset },
      unit,
      store,
    );
    at += code > 0xffff ? 2 : 1;
  }
  return arrayOf(type, store);
}

/** Undefined unless it is a string that is well encoded. */
export function textOf(datum: Datum): Text | undefined {
  const points = isString(datum) ? decode(datum) : undefined;
  if (!points) return undefined;
  let text = '';
  const origins: (Origin & { end: number })[] = [];
  for (const { value, source, offset } of points) {
    const [start, last] = [text.length, origins.at(-1)];
    text += String.fromCodePoint(Number(value));
    if (!source || offset === undefined) continue;
    if (last?.source === source && last.end === start && last.offset + start - last.start === offset)
      last.end = text.length;
    else origins.push({ start, end: text.length, source, offset });
  }
  return { text, origins };
}

export function plainTextOf(datum: Datum): string {
  return datum.kind === 'null' ? '' : (textOf(datum) ?? giveUp()).text;
}

/** Appends the units of a code point. */
export function encode(point: Integer, unit: DType, store: Datum[]): void {
  const size = integerSizeOf(unit);
  if (point.value < 0x80 || size === 4) return void store.push(point.type === unit ? point : { ...point, type: unit });
  if (point.value > 0x10ffff) giveUp();
  const text = String.fromCodePoint(Number(point.value));
  const codes = size === 1 ? Buffer.from(text) : text.split('').map((each) => each.charCodeAt(0));
  for (const code of codes) store.push({ ...point, type: unit, value: BigInt(code) });
}

/** The code points of a string, each with the index of its first unit in `starts`. Undefined if it is badly encoded. */
export function decode({ type, store, start, length }: ArrayDatum, starts?: number[]): Integer[] | undefined {
  const size = integerSizeOf(elementTypeOf(type));
  const points: Integer[] = [];
  for (let at = start, end = start + length; at < end;) {
    const first = store[at];
    if (first.kind !== 'integer') return undefined;
    starts?.push(at - start);
    const code = Number(first.value);
    if (code < 0x80 || size === 4 || (size === 2 && code >> 11 !== 0x1b)) {
      if (code > 0x10ffff) return undefined;
      points.push(first);
      at++;
      continue;
    }
    const count = size === 2 || code < 0xe0 ? 2 : code < 0xf0 ? 3 : 4;
    const codes = store
      .slice(at, Math.min(at + count, end))
      .map((each) => (each.kind === 'integer' ? Number(each.value) : 0));
    const text = size === 1 ? Buffer.from(codes).toString() : String.fromCharCode(...codes);
    const point = text.codePointAt(0) ?? 0;
    if (size === 1 ? !Buffer.from(String.fromCodePoint(point)).equals(Buffer.from(codes)) : point <= 0xffff)
      return undefined;
    points.push({ ...first, type: basic('dchar'), value: BigInt(point) });
    at += count;
  }
  return points;
}

/** The string of that type with those code points. */
export function encoded(points: readonly Integer[], type: DType): ArrayDatum {
  const [unit, store]: [DType, Datum[]] = [elementTypeOf(type), []];
  for (const point of points) encode(point, unit, store);
  return arrayOf(type, store);
}

const ASCII: readonly (bigint | undefined)[] = Array.from({ length: 128 }, (_, code) => BigInt(code));
