import type { SourceFile } from '../../files/source-file';
import { Lexer } from '../../syntax/lexer';
import { declarationOf } from '../../syntax/scan/scan';
import { commentsBetween, endOfLine } from '../../syntax/trivia';
import { lineEndingOf } from '../../text/lines';
import type { TextEdit } from './edit';

/** Makes the file declare that module, whether or not it has a declaration. */
export function declarationEdit(source: SourceFile, name: string): TextEdit {
  const { path, text } = source;
  const declaration = declarationOf(source);
  if (declaration) return { path, start: declaration.start, end: declaration.end, text: name };
  const lexer = new Lexer(text);
  if (lexer.next() === 'module') return { path, start: lexer.end, end: lexer.end, text: ` ${name}` };
  return paragraphAfter(source, endOfHeader(text), `module ${name};`);
}

/**
 * Where the shebang, the recipe and the comments about the whole file end; 0 if there are none. A comment that belongs
 * to the first declaration is not among them.
 */
export function endOfHeader(text: string): number {
  const lexer = new Lexer(text);
  const takesDocumentation = lexer.next() !== 'import' && lexer.kind !== 'end';
  const last = commentsBetween(text, 0, lexer.start).findLast(({ start, end, isDocumentation }) => {
    const isSetApart = /^[ \t]*(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n]/.test(text.slice(end, lexer.start));
    return (
      /^\/\+\s*dub\.(?:sdl|json)\s*:/.test(text.slice(start, end)) ||
      (isSetApart && !(isDocumentation && takesDocumentation))
    );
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
