import type { SourceFile } from '../../files/source-file';
import { Lexer } from '../../syntax/lexer';
import { closingBrace } from '../../syntax/parser/body-skipper';
import { treeOf } from '../../syntax/tree-cache';
import type { Module, Node } from '../../syntax/tree/nodes';
import { childrenOf } from '../../syntax/tree/traversal';
import { touches, type Span } from '../../text/span';

/** A change that stays inside one function body or unit test. The span is that of the body before it, with its braces. */
export interface BodyEdit extends Span {
  /** By how many characters the text has grown. */
  readonly growth: number;
  /** The version that it gave. */
  readonly source: SourceFile;
}

/** Undefined if the change reaches further, or the earlier text is gone. Equal texts give an empty span. */
export function bodyEditBetween(before: SourceFile, after: SourceFile): BodyEdit | undefined {
  const [old, text] = [before.heldText, after.text];
  if (old === undefined || before.wasReadAgain) return undefined;
  if (old === text) return { start: -1, end: -1, growth: 0, source: after };
  let first = 0;
  while (old.charCodeAt(first) === text.charCodeAt(first)) first++;
  const body = outermostBodyAt(treeOf(after), first);
  if (!body || first <= body.start) return undefined;
  const growth = text.length - old.length;
  const end = body.end - growth;
  const isSameBehind = end > body.start && old.slice(end - 1) === text.slice(body.end - 1);
  const isSameBody = isSameBehind && endOfBlock(old, body.start) === end && endOfBlock(text, body.start) === body.end;
  return isSameBody ? { start: body.start, end, growth, source: after } : undefined;
}

/** Where an offset lies after the edit. Undefined for one inside the edited body. */
export function offsetAfter(edit: BodyEdit | undefined, offset: number): number | undefined {
  if (!edit || offset <= edit.start) return offset;
  return offset < edit.end ? undefined : offset + edit.growth;
}

function outermostBodyAt(module: Module, offset: number): Span | undefined {
  for (let node: Node | undefined = module; node; node = childrenOf(node).find((child) => touches(child, offset))) {
    if (node.kind === 'function' || node.kind === 'specialBlock')
      return node.body?.kind === 'block' ? node.body : undefined;
  }
  return undefined;
}

function endOfBlock(text: string, start: number): number {
  const lexer = new Lexer(text);
  return lexer.seek(start) === '{' ? closingBrace(lexer) + 1 : -1;
}
