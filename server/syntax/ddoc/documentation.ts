import { cCommentOf } from '../c/display';
import { cTextOf } from '../c/nodes';
import { Lexer } from '../lexer';
import { detach } from '../scan/statements';
import type { Module, Node } from '../tree/nodes';
import { docCommentsBetween, docCommentsOf } from './comments';
import { renderDdoc, renderPlain, type DocumentationFormat } from './render';

export type { DocumentationFormat };

/** One version of a file owns what was rendered of it, which is dropped with it. */
export interface DocumentedFile {
  readonly text: string;
  documentation?: Map<string, string>;
}

/** The rendered documentation of a declaration in `module`, or of the module declaration; empty if it has none. */
export function documentationOf(
  source: DocumentedFile,
  module: Module,
  node: Node,
  format: DocumentationFormat,
): string {
  const key = `${format} ${node.kind} ${node.start} ${node.end}`;
  const known = source.documentation?.get(key);
  if (known !== undefined) return known;
  const { text } = source;
  const c = cTextOf(node);
  if (c) return renderPlain(cCommentOf(text, node, c), format);
  const comments = docCommentsOf(text, module, node);
  if (comments.length === 0) return '';
  const moduleComments = module.declaration && docCommentsOf(text, module, module.declaration);
  const rendered = detach(renderDdoc(comments, format, moduleComments));
  (source.documentation ??= new Map()).set(key, rendered);
  return rendered;
}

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
