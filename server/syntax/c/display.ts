// Shows a C declaration as it is written.
import { shortened } from '../../text/shortened';
import type { Span } from '../../text/span';
import type { Node, Type } from '../tree/nodes';
import type { CText } from './nodes';
import { tokensIn } from './tokens';

/** On one line, without comments and body, and cut if it is long. `parameters` tells where each stands in `text`. */
export function cSignatureOf(source: string, node: Node, { parts }: CText): { text: string; parameters: Span[] } {
  const parameters = node.kind === 'function' ? node.parameters : [];
  const limit = node.kind === 'function' ? FUNCTION_LIMIT : OTHER_LIMIT;
  const [starts, ends] = [new Map<number, number>(), new Map<number, number>()];
  let text = '';
  let previousEnd = parts[0].start;
  for (const part of parts) {
    if (part !== parts[0] && /^\s*\{/.test(source.slice(previousEnd, part.start))) text += ' { … }';
    for (const { start, end } of tokensIn(source, part)) {
      if (text.length > limit) break;
      if (start > previousEnd && !/[([]$/.test(text) && !/[)\],]/.test(source[start])) text += ' ';
      starts.set(start, text.length);
      text += source.slice(start, end).replace(/\\[\r\n]+/g, '');
      ends.set(end, text.length);
      previousEnd = end;
    }
  }
  const shown = shortened(text, limit);
  const { length } = shown;
  const at = (offset: number | undefined): number => Math.min(offset ?? length, length);
  return {
    text: shown,
    parameters: parameters.map(({ start, end }) => ({
      start: at(starts.get(start)),
      end: at(ends.get(Math.max(end, start + 1))),
    })),
  };
}

/** The text of the comment behind it on its line, or else of those above it. */
export function cCommentOf(source: string, node: Node, { comment }: CText): string {
  TRAILING_COMMENT.lastIndex = node.end;
  const written = TRAILING_COMMENT.exec(source)?.[1] ?? (comment ? source.slice(comment.start, comment.end) : '');
  return written
    .slice(0, COMMENT_LIMIT)
    .split(/\r\n|[\r\n]/)
    .map((line) =>
      line
        .trim()
        .replace(/\*{1,200}\/$/, '')
        .replace(/^(?:\/[*/]+[!<]*|\*+)/, '')
        .trim(),
    )
    .join('\n')
    .trim();
}

/** A C type as D spells it; undefined for all but pointers to basic types, and those types. */
export function spellingInD(type: Type): string | undefined {
  if (type.kind === 'basicType') return type.keyword;
  const inner = type.kind === 'pointerType' || type.kind === 'qualifiedType' ? spellingInD(type.type) : undefined;
  return inner && (type.kind === 'pointerType' ? `${inner}*` : `const(${inner})`);
}

const FUNCTION_LIMIT = 2000;
const OTHER_LIMIT = 200;
const COMMENT_LIMIT = 20_000;
const TRAILING_COMMENT = /[ \t]{0,200}[;,]?[ \t]{0,200}(\/\*[^]*?\*\/|\/\/.*)/y;
