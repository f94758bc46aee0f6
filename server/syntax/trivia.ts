import type { Span } from '../text/span';

export interface Comment extends Span {
  readonly kind: 'line' | 'block' | 'nesting';
  /** Starts with `///`, `/**` or `/++`. */
  readonly isDocumentation: boolean;
}

/** The comments in a gap between two tokens. */
export function commentsBetween(text: string, from: number, to: number): Comment[] {
  const comments: Comment[] = [];
  for (let start = from; start < to;) {
    const opener = text[start + 1];
    if (text[start] === '#') {
      start = endOfLine(text, start);
    } else if (text[start] === '/' && (opener === '/' || opener === '*' || opener === '+')) {
      const close = endOfComment(text, start);
      const end = close < 0 ? text.length : close;
      const kind = opener === '/' ? 'line' : opener === '*' ? 'block' : 'nesting';
      comments.push({
        kind,
        start,
        end,
        isDocumentation: text[start + 2] === opener && (kind === 'line' || end > start + 4),
      });
      start = end;
    } else {
      start++;
    }
  }
  return comments;
}

/** The offset behind the comment that opens at `start`, or -1 if it is never closed. */
export function endOfComment(text: string, start: number): number {
  const opener = text.charCodeAt(start + 1);
  if (opener === SLASH) return endOfLine(text, start + 2);
  if (opener === STAR) {
    const close = text.indexOf('*/', start + 2);
    return close < 0 ? -1 : close + 2;
  }
  let depth = 1;
  for (let from = start + 2; ;) {
    const plus = text.indexOf('+', from);
    if (plus < 0) return -1;
    if (plus > from && text.charCodeAt(plus - 1) === SLASH) {
      depth++;
      from = plus + 1;
    } else if (text.charCodeAt(plus + 1) === SLASH) {
      from = plus + 2;
      if (--depth === 0) return from;
    } else {
      from = plus + 1;
    }
  }
}

/** The offset of the next line ending, or of the end of the text. */
export function endOfLine(text: string, from: number): number {
  let at = from;
  while (at < text.length && !isLineEnding(text.charCodeAt(at))) at++;
  return at;
}

/** The offset behind the previous line ending, but not before `floor`. */
export function startOfLine(text: string, from: number, floor = 0): number {
  let at = from;
  while (at > floor && !isLineEnding(text.charCodeAt(at - 1))) at--;
  return at;
}

export function isLineEnding(code: number): boolean {
  return code <= 13 ? code === 10 || code === 13 : code === 0x2028 || code === 0x2029;
}

const SLASH = 47;
const STAR = 42;
