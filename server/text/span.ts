/** A half-open range of UTF-16 offsets into a text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * An offset behind every text. `Infinity` in one span would make V8 store the `end` of every node as a boxed
 * floating-point number.
 */
export const PAST_THE_END = 1_000_000_000;

/** A cursor just behind the last character still touches the span. */
export function touches(span: Span, offset: number): boolean {
  return span.start <= offset && offset <= span.end;
}
