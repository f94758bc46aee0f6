import type { Span } from '../../text/span';
import { Lexer } from '../lexer';
import type { Expression, InterpolatedString } from '../tree/nodes';
import { trimmed } from './lists';
import { Parser } from './parser';
import { lasting } from './token-list';
import { parseTypeArguments } from './types';

/** The compiler reads the expressions only when it compiles the string, so faults in them are no syntax errors. */
export function parseInterpolatedString(parser: Parser): InterpolatedString {
  const { start, text } = parser;
  parser.next();
  const end = parser.previousEnd;
  const parts: Expression[] = [];
  if (!parser.errors) {
    for (const group of groupsIn(text, { start, end })) {
      parser.tokens = lasting(parser.tokens);
      const inner = new Parser(text, group);
      inner.depth = parser.depth;
      for (const part of parseTypeArguments(inner)) parts.push(part);
    }
  }
  return { kind: 'interpolated', start, end, parts: trimmed(parts) };
}

/** The parentheses of each `$(…)`. */
function groupsIn(text: string, literal: Span): Span[] {
  const groups: Span[] = [];
  const form = text[literal.start + 1];
  const lexer = new Lexer(text);
  for (let at = literal.start + 2; at < literal.end;) {
    if (form === 'q') {
      if (lexer.seek(at) === 'end') break;
      at = lexer.start;
    }
    if (at < literal.end && text.startsWith('$(', at)) {
      lexer.seek(at + 1);
      for (let depth = 1; depth > 0 && lexer.end < literal.end && lexer.next() !== 'end';) {
        depth += lexer.kind === '(' ? 1 : lexer.kind === ')' ? -1 : 0;
      }
      groups.push({ start: at + 1, end: Math.min(lexer.end, literal.end) });
      at = lexer.end;
    } else if (form === 'q') {
      at = lexer.end;
    } else {
      at += form === '"' && text[at] === '\\' ? 2 : 1;
    }
  }
  return groups;
}
