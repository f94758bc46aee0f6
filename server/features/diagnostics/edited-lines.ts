import type { Span } from '../../text/span';
import type { Finding, Place } from './checks/finding';

/** The whole lines from the first to the last difference between two texts of a file. */
export interface EditedLines extends Span {
  readonly path: string;
  /** By how many characters the text has grown. The span is that in the later text. */
  readonly growth: number;
}

export function editedLines(path: string, before: string, after: string): EditedLines {
  const shorter = Math.min(before.length, after.length);
  const growth = after.length - before.length;
  let [first, last] = [0, after.length];
  while (first < shorter && before.charCodeAt(first) === after.charCodeAt(first)) first++;
  while (last > first + Math.max(growth, 0) && before.charCodeAt(last - 1 - growth) === after.charCodeAt(last - 1))
    last--;
  const lineEnd = after.indexOf('\n', last);
  const start = after.slice(0, first).lastIndexOf('\n') + 1;
  return { path, start, end: lineEnd < 0 ? after.length : lineEnd, growth };
}

/** The findings of the earlier text that lie outside those lines, at their places in the later one. */
export function findingsAround(lines: EditedLines, findings: readonly Finding[]): Finding[] {
  const moved = <Placed extends { readonly place: Place }>(placed: Placed): Placed[] => {
    const { place } = placed;
    if (place.kind !== 'span' || place.path !== lines.path || !place.span || place.span.end <= lines.start)
      return [placed];
    const span = { start: place.span.start + lines.growth, end: place.span.end + lines.growth };
    return span.start < lines.end ? [] : [{ ...placed, place: { ...place, span } }];
  };
  return findings.flatMap(moved).map((finding) => ({ ...finding, related: finding.related?.flatMap(moved) }));
}
