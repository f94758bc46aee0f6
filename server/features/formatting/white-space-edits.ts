import { Lexer } from '../../syntax/lexer';
import type { TextEdit } from '../edits/edit';

export type Comparison =
  | { readonly kind: 'edits'; readonly edits: readonly Omit<TextEdit, 'path'>[] }
  /** The texts differ in code or in the words of a comment, first at this offset of the old one. */
  | { readonly kind: 'different'; readonly offset: number };

/**
 * The least edits that give `text` the white space of `formatted`, with `ending` for each line break that they add. A
 * byte order mark stays, and so does what follows `__EOF__`.
 */
export function whiteSpaceEdits(text: string, formatted: string, ending: string): Comparison {
  const { offset: endOfCode, isSame } = compareTokens(text, formatted);
  if (!isSame) return { kind: 'different', offset: endOfCode };
  const edits: Omit<TextEdit, 'path'>[] = [];
  for (let [at, formattedAt] = [text, formatted].map((each) => Number(each.startsWith('\ufeff'))); ;) {
    const [gap, newGap] = [runAt(WHITE_SPACE, text, at), runAt(WHITE_SPACE, formatted, formattedAt)];
    if (gap !== newGap && withEnding(gap, ending) !== withEnding(newGap, ending))
      edits.push(narrowed(at, gap, withEnding(newGap, ending)));
    [at, formattedAt] = [at + gap.length, formattedAt + newGap.length];
    if (at === endOfCode && (at < text.length || formattedAt === formatted.length)) return { kind: 'edits', edits };
    const length = Math.min(runAt(WORD, text, at).length, runAt(WORD, formatted, formattedAt).length, endOfCode - at);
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

/**
 * `offset` is that of the first token that differs, or else the end of the code. White space counts inside a string,
 * between two signs, and at the end of a `//` comment.
 */
function compareTokens(text: string, formatted: string): { offset: number; isSame: boolean } {
  const [before, after] = [new Lexer(text), new Lexer(formatted)];
  do {
    const isSameKind = before.next() === after.next();
    if (!isSameKind || (before.word !== after.word && withEnding(before.word, '\n') !== withEnding(after.word, '\n')))
      return { offset: before.start, isSame: false };
  } while (before.kind !== 'end');
  return { offset: before.start, isSame: true };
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
