import type { TokenKind } from '../tokens';
import type { Expression } from '../tree/nodes';
import { parseAssignment, parseNamed } from './expressions';
import { parseList } from './lists';
import type { Parser } from './parser';

/** What follows the `=` of a variable: an expression, or one with struct initializers in it. */
export function parseInitializer(parser: Parser): Expression {
  const { kind, start, index } = parser;
  const isWhole = (kind === '[' || kind === '{') && ENDS.has(parser.kindAt(parser.pastBrackets(index)));
  if (!isWhole || (kind === '{' && holdsStatements(parser))) return parseAssignment(parser);
  parser.enter();
  let value: Expression;
  if (kind === '[') {
    value = parseArrayLiteral(parser, parseInitializer);
  } else {
    const elements = parseList(parser, '{', parseFieldInitializer);
    value = { kind: 'structInitializer', start, end: parser.previousEnd, elements };
  }
  parser.leave();
  return value;
}

export function parseArrayLiteral(parser: Parser, parseValue: (parser: Parser) => Expression): Expression {
  const { start } = parser;
  const elements = parseList(parser, '[', (): Expression => {
    const key = parseValue(parser);
    if (!parser.accept(':')) return key;
    const value = parseValue(parser);
    return { kind: 'keyValue', start: key.start, end: value.end, key, value };
  });
  return { kind: 'array', start, end: parser.previousEnd, elements };
}

function parseFieldInitializer(parser: Parser): Expression {
  return parseNamed(parser, parseInitializer);
}

/** Whether the braces here are the body of a lambda. */
function holdsStatements(parser: Parser): boolean {
  const closer = parser.tokens.partners[parser.index];
  for (let index = parser.index + 1; index < closer; index = Math.max(index + 1, parser.pastBrackets(index))) {
    const kind = parser.kindAt(index);
    if (kind === ';' || (STATEMENT_KEYWORDS.has(kind) && parser.kindAt(index - 1) !== 'new')) return true;
  }
  return false;
}

const ENDS = new Set<TokenKind>([';', ',', ']', '}', 'end']);

/** Those that start a statement which needs no semicolon. */
// prettier-ignore
const STATEMENT_KEYWORDS = new Set<TokenKind>([
  'asm', 'class', 'debug', 'enum', 'for', 'foreach', 'foreach_reverse', 'if', 'interface', 'pragma', 'scope', 'static',
  'struct', 'switch', 'synchronized', 'template', 'try', 'union', 'version', 'while', 'with',
]);
