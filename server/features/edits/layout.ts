// Where new text fits among a file's lines and comments.
import type { SourceFile } from '../../files/source-file';
import { Lexer } from '../../syntax/lexer';
import { recipeCommentOf } from '../../syntax/scan/recipe-comment';
import { commentsBetween, endOfLine } from '../../syntax/trivia';
import { lineEndingOf } from '../../text/lines';
import type { TextEdit } from './edit';

/**
 * Where the shebang, the recipe and the comments about the whole file end; 0 if there are none. A comment that belongs
 * to the first declaration is not among them.
 */
export function endOfHeader(text: string): number {
  const lexer = new Lexer(text);
  const takesDocumentation = lexer.next() !== 'import' && lexer.kind !== 'end';
  const recipe = recipeCommentOf(text);
  const last = commentsBetween(text, 0, lexer.start).findLast(({ start, end, isDocumentation }) => {
    const isSetApart = /^[ \t]*(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(text.slice(end, lexer.start));
    return start === recipe?.start || (isSetApart && !(isDocumentation && takesDocumentation));
  });
  return last?.end ?? (/^\ufeff?#!/.test(text) ? endOfLine(text, 0) : 0);
}

/** Inserts a line behind what ends at `offset`, or first in the file for 0, with a blank line before the code that follows. */
export function paragraphAfter({ path, text, lines }: SourceFile, offset: number, line: string): TextEdit {
  const ending = lineEndingOf(text);
  const number = lines.positionAt(offset).line;
  const isLineShared = offset > 0 && text.slice(offset, lines.lineEnd(number)).trim() !== '';
  if (isLineShared || (offset > 0 && number + 1 === lines.lineCount)) {
    return { path, start: offset, end: offset, text: ending + line + ending };
  }
  const next = offset === 0 ? 0 : number + 1;
  const start = offset === 0 ? Number(text.startsWith('\ufeff')) : lines.lineStart(next);
  return { path, start, end: start, text: line + ending + (lines.lineText(next).trim() === '' ? '' : ending) };
}

/** `offset` is the end of a token. The comments that follow on its line belong to it. */
export function endOfTrailingComments({ text }: SourceFile, offset: number): number {
  const lexer = new Lexer(text, offset);
  lexer.next();
  let end = offset;
  for (const comment of commentsBetween(text, offset, lexer.start)) {
    if (/[\r\n]/.test(text.slice(end, comment.start))) break;
    end = comment.end;
  }
  return end;
}

/** The white space before the offset; undefined if something else precedes it on its line. */
export function indentationAt({ text, lines }: SourceFile, offset: number): string | undefined {
  const before = text.slice(lines.lineStart(lines.positionAt(offset).line), offset);
  return /^\ufeff?([ \t]*)$/.exec(before)?.[1];
}
