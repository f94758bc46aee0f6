import { Lexer } from '../lexer';
import type { Module, Node } from '../tree/nodes';
import { docCommentsBetween, docCommentsOf } from './comments';
import { renderDdoc, type DocumentationFormat } from './render';

export type { DocumentationFormat };

/** The rendered documentation of a declaration in `module`, or of the module declaration; empty if it has none. */
export function documentationOf(text: string, module: Module, declaration: Node, format: DocumentationFormat): string {
  const known = rendered.get(declaration);
  if (known?.format === format) return known.result;
  const comments = docCommentsOf(text, module, declaration);
  if (comments.length === 0) return '';
  const result = renderDdoc(comments, format, module.declaration && docCommentsOf(text, module, module.declaration));
  rendered.set(declaration, { format, result });
  return result;
}

/** An entry lives as long as its tree. */
const rendered = new WeakMap<Node, { readonly format: DocumentationFormat; readonly result: string }>();

/** The same for the module declaration that starts at `offset`, without parsing the file. */
export function documentationBefore(text: string, offset: number, format: DocumentationFormat): string {
  const lexer = new Lexer(text);
  const comments: string[] = [];
  do {
    lexer.next();
    for (const { start, end } of docCommentsBetween(text, lexer.previousEnd, lexer.start)) {
      comments.push(text.slice(start, end));
    }
  } while (lexer.start < offset && lexer.kind !== 'end');
  return renderDdoc(comments, format);
}
