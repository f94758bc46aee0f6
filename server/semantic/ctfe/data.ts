// The values that the interpreter works on. Each knows its type, so that calls are resolved on what is really passed.
import type { SourceFile } from '../../files/source-file';
import type { DType, Meaning } from '../model';
import type { Frame } from './frame';

export type Datum = Integer | Compound | Pointer | Closure | Sequence;

/** What a constant can be besides a number or a string. */
export type Compound = ArrayDatum | Table | Instance | Null | Opaque;

/** Also a `bool` or a character. */
export interface Integer {
  readonly kind: 'integer';
  readonly type: DType;
  readonly value: bigint;
  /** For a code unit of a string, the literal that it was copied from. */
  readonly source?: SourceFile;
  readonly offset?: number;
}

/** Slices of one array share their `store`. */
export interface ArrayDatum {
  readonly kind: 'array';
  readonly type: DType;
  readonly store: Datum[];
  readonly start: number;
  readonly length: number;
  /** It stands for a lazy range of the standard library, whose real type is not known. */
  readonly isRange?: boolean;
}

/** An associative array, in the order of insertion and by `keyOfDatum`. */
export interface Table {
  readonly kind: 'table';
  readonly type: DType;
  readonly entries: Map<string, [key: Datum, value: Datum]>;
}

/** A struct, or a reference to an object. */
export interface Instance {
  readonly kind: 'instance';
  readonly type: DType;
  readonly fields: Map<string, Datum>;
  /** The class that an object was made as. */
  readonly dynamicType?: DType;
}

export interface Null {
  readonly kind: 'null';
  readonly type: DType;
}

/** A value that may be copied but not looked at, such as a floating-point number. */
export interface Opaque {
  readonly kind: 'opaque';
  readonly type: DType;
}

export interface Pointer {
  readonly kind: 'pointer';
  readonly type: DType;
  readonly target: Place;
}

export interface Closure {
  readonly kind: 'closure';
  readonly type: DType;
  readonly frame: Frame;
}

export interface Sequence {
  readonly kind: 'sequence';
  readonly type: DType;
  readonly items: readonly Operand[];
}

/** What can be assigned to. */
export interface Place {
  readonly kind: 'place';
  readonly type: DType;
  get(): Datum;
  set(datum: Datum): void;
}

/** What the compiler knows without running anything: a type, a module, a constant, functions that are not called yet. */
export interface Symbolic {
  readonly kind: 'symbolic';
  readonly meaning: Meaning;
  /** What stands before the dot. */
  readonly object?: Operand;
}

export type Operand = Datum | Place | Symbolic;

export function variable(initial: Datum): Place {
  let datum = initial;
  return { kind: 'place', type: initial.type, get: () => datum, set: (next) => void (datum = next) };
}

export function arrayOf(type: DType, store: Datum[]): ArrayDatum {
  return { kind: 'array', type, store, start: 0, length: store.length };
}

export function elementsOf({ store, start, length }: ArrayDatum): Datum[] {
  return store.slice(start, start + length);
}

/** Equal for equal values of one type. It has a `?` for each part that cannot be compared. */
export function keyOfDatum(datum: Datum, depth = 0, parts = { left: MAX_KEY_PARTS }): string {
  parts.left -= datum.kind === 'array' ? datum.length : 1;
  if (parts.left < 0) return '?';
  const inner = (each: Datum): string => (depth < MAX_KEY_DEPTH ? keyOfDatum(each, depth + 1, parts) : '?');
  switch (datum.kind) {
    case 'integer':
      return String(datum.value);
    case 'array':
      return `[${elementsOf(datum).map(inner).join()}]`;
    case 'table':
      return `[${[...datum.entries]
        .map(([key, [, value]]) => `${key}:${inner(value)}`)
        .sort()
        .join()}]`;
    case 'instance':
      return datum.dynamicType ? '?' : `{${[...datum.fields.values()].map(inner).join()}}`;
    case 'null':
      return '[]';
    default:
      return '?';
  }
}

const MAX_KEY_PARTS = 100_000;
const MAX_KEY_DEPTH = 16;
