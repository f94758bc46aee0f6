import type { FileStore } from '../../files/file-store';
import { Lexer } from '../../syntax/lexer';
import { treeOf } from '../../syntax/tree-cache';
import type { Node } from '../../syntax/tree/nodes';
import { childrenOf, pathAt } from '../../syntax/tree/traversal';
import { commentsBetween } from '../../syntax/trivia';
import { touches, type Span } from '../../text/span';

/** What a selection at the cursor grows through, from the word to the whole text. Each span holds the one before it. */
export function selectionRanges(files: FileStore, path: string, offset: number): Span[] {
  const source = files.source(path);
  if (!source) return [];
  const { text } = source;
  const nodes = pathAt(treeOf(source), offset).slice(-MAX_NODES).reverse();
  const candidates = [
    wordAt(text, offset),
    ...spansInToken(text, nodes[0], offset),
    ...nodes
      .flatMap((node, index) => [node, ...listAround(node, nodes.at(index + 1))])
      .map((span) => trimmed(text, span)),
    { start: 0, end: text.length },
  ];
  const spans: Span[] = [];
  for (const { start, end } of candidates) {
    const inner = spans.at(-1) ?? { start: offset, end: offset };
    if (start <= inner.start && inner.end <= end && end - start > inner.end - inner.start) spans.push({ start, end });
  }
  return spans;
}

const MAX_NODES = 200;
const MAX_WORD_LENGTH = 200;

function wordAt(text: string, offset: number): Span {
  const before = /[\p{L}\d_]*$/u.exec(text.slice(Math.max(0, offset - MAX_WORD_LENGTH), offset))?.[0] ?? '';
  const behind = /^[\p{L}\d_]*/u.exec(text.slice(offset, offset + MAX_WORD_LENGTH))?.[0] ?? '';
  return { start: offset - before.length, end: offset + behind.length };
}

/** The text between the quotes of a string, or a comment. */
function spansInToken(text: string, innermost: Node, offset: number): Span[] {
  if (innermost.kind === 'literal') {
    const [, opening, closing] = /^(q\{|[rxq]?["`]).*(["`}][cwd]?)$/s.exec(innermost.text) ?? [];
    return opening ? [{ start: innermost.start + opening.length, end: innermost.end - closing.length }] : [];
  }
  const from = childrenOf(innermost).findLast(({ end }) => end <= offset)?.end ?? innermost.start;
  const lexer = new Lexer(text, from);
  while (lexer.next() !== 'end' && lexer.end <= offset);
  return commentsBetween(text, lexer.previousEnd, lexer.start).filter((comment) => touches(comment, offset));
}

/** A `case` reaches to the next token. */
function trimmed(text: string, { start, end }: Span): Span {
  let last = end;
  while (last > start && /\s/.test(text[last - 1])) last--;
  return { start, end: last };
}

/** All the arguments, parameters, statements or members that the node is one of. */
function listAround(node: Node, parent: Node | undefined): Span[] {
  const lists = parent && parent.kind !== 'module' ? LISTS.map((key) => Reflect.get(parent, key) as unknown) : [];
  const list = lists.find((each): each is Node[] => Array.isArray(each) && each.includes(node));
  return list ? [{ start: list[0].start, end: list[list.length - 1].end }] : [];
}

// prettier-ignore
const LISTS = [
  'arguments', 'elements', 'parameters', 'templateParameters', 'variables', 'bases', 'bindings', 'statements', 'members',
];
