import { Lexer } from '../lexer';
import type { ModuleDeclaration } from './scan';
import { accept, readDottedName } from './statements';

/**
 * The first `__module a.b;` of a C text, which names the module from front end 2.112 on. The text is not preprocessed:
 * a declaration counts under any `#if`, and not in a macro.
 */
export function cDeclarationOf(text: string): ModuleDeclaration | undefined {
  if (!text.includes('__module')) return undefined;
  for (const { 0: word, index: start } of text.matchAll(KEYWORD_OR_INERT_TEXT)) {
    if (word !== '__module') continue;
    const lexer = new Lexer(text, start + word.length);
    const name = lexer.next() === 'identifier' ? readDottedName(lexer) : undefined;
    if (name && accept(lexer, ';'))
      return { ...name, whole: { start, end: lexer.previousEnd }, deprecation: undefined };
  }
  return undefined;
}

/** Comments, directives with their continuation lines, and literals are matched only to be passed over. */
const KEYWORD_OR_INERT_TEXT =
  /\/\*[^]*?(?:\*\/|$)|(?:\/\/|#)[^]*?(?:(?<!\\\r?)[\r\n]|$)|(["'])[^]*?(?:(?<!\\)(?:\\\\)*\1|[\r\n]|$)|\b__module\b/g;
