import type { SourceFile } from '../../files/source-file';
import { Lexer } from '../../syntax/lexer';
import { declarationOf } from '../../syntax/scan/scan';
import type { TextEdit } from './edit';
import { endOfHeader, paragraphAfter } from './layout';

/** Makes the file declare that module, whether or not it has a declaration. */
export function declarationEdit(source: SourceFile, name: string): TextEdit {
  const { path, text } = source;
  const declaration = declarationOf(source);
  if (declaration) return { path, start: declaration.start, end: declaration.end, text: name };
  const lexer = new Lexer(text);
  if (lexer.next() === 'module') return { path, start: lexer.end, end: lexer.end, text: ` ${name}` };
  return paragraphAfter(source, endOfHeader(text), `module ${name};`);
}
