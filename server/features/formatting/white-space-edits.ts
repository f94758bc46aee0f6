import { Lexer } from '../../syntax/lexer';
import { lineEndingOf } from '../../text/lines';
import type { TextEdit } from '../edits/edit';

export type Comparison =
  | { readonly kind: 'edits'; readonly edits: readonly Omit<TextEdit, 'path'>[] }
  /** The texts differ in code or in the words of a comment, first at this offset of the old one. */
  | { readonly kind: 'different'; readonly offset: number };

/** The least edits that give `text` the white space of `formatted`, but for line endings, which stay those of `text`. */
export function whiteSpaceEdits(text: string, formatted: string): Comparison {
  const offset = firstOtherToken(text, formatted);
  if (offset !== undefined) return { kind: 'different', offset };
  const ending = lineEndingOf(text);
  const edits: Omit<TextEdit, 'path'>[] = [];
  for (let [at, formattedAt] = [0, 0]; ;) {
    const [gap, newGap] = [runAt(WHITE_SPACE, text, at), runAt(WHITE_SPACE, formatted, formattedAt)];
    if (gap !== newGap && withEnding(gap, ending) !== withEnding(newGap, ending))
      edits.push(narrowed(at, gap, withEnding(newGap, ending)));
    [at, formattedAt] = [at + gap.length, formattedAt + newGap.length];
    if (at === text.length && formattedAt === formatted.length) return { kind: 'edits', edits };
    const length = Math.min(runAt(WORD, text, at).length, runAt(WORD, formatted, formattedAt).length);
    if (length === 0 || !formatted.startsWith(text.slice(at, at + length), formattedAt))
      return { kind: 'different', offset: at };
    [at, formattedAt] = [at + length, formattedAt + length];
  }
}

const WHITE_SPACE = /[ \t-\r]*/y;
/** Bounded, so that a long line without spaces is not read again for each space that is put into it. */
const WORD = /[^ \t-\r]{0,64}/y;

function runAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? '';
}

function withEnding(text: string, ending: string): string {
  return text.replace(/\r\n?|\n/g, ending);
}

/** White space counts inside a string, between two signs, and at the end of a `//` comment. */
function firstOtherToken(text: string, formatted: string): number | undefined {
  const [before, after] = [new Lexer(text), new Lexer(formatted)];
  do {
    const isSameKind = before.next() === after.next();
    if (!isSameKind || (before.word !== after.word && withEnding(before.word, '\n') !== withEnding(after.word, '\n')))
      return before.start;
  } while (before.kind !== 'end');
  return undefined;
}

/** Leaves out what both gaps start and end with. No position lies inside a CRLF. */
function narrowed(offset: number, gap: string, newGap: string): Omit<TextEdit, 'path'> {
  const [old, fresh] = [gap, newGap].map((each) => each.match(/\r\n|[^]/g) ?? []);
  let [first, last] = [0, 0];
  const shorter = Math.min(old.length, fresh.length);
  while (first < shorter && old[first] === fresh[first]) first++;
  while (first + last < shorter && old.at(-1 - last) === fresh.at(-1 - last)) last++;
  const start = offset + old.slice(0, first).join('').length;
  const end = offset + old.slice(0, old.length - last).join('').length;
  return { start, end, text: fresh.slice(first, fresh.length - last).join('') };
}
