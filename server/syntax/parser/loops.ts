import type { Expression, Foreach, Loop } from '../tree/nodes';
import { parseExpression } from './expressions';
import { parseLambdaParameter } from './functions';
import { NONE, parseEnclosed, parseSeparated } from './lists';
import type { Parser } from './parser';
import { parseEmbedded, parseEmbeddedStatements } from './statements';
import { parseRange } from './types';
import { parseCondition } from './variables';

export function parseLoop(parser: Parser, keyword: Loop['keyword']): Loop {
  const { start } = parser;
  parser.next();
  const leadingBody = keyword === 'do' ? parseEmbedded(parser) : undefined;
  const hasHead = keyword !== 'do' || parser.expect('while');
  const { initializers, condition, increment } = hasHead
    ? parseEnclosed(parser, keyword === 'for' ? parseForHead : parseWhileHead)
    : NO_HEAD;
  if (leadingBody && hasHead) parser.expectSemicolon();
  const body = leadingBody ?? parseEmbedded(parser);
  return { kind: 'loop', start, end: parser.previousEnd, keyword, initializers, condition, increment, body };
}

export function parseForeach(parser: Parser): Foreach {
  const { start } = parser;
  const { variables, iterated } = parseForeachHead(parser);
  const body = parseEmbedded(parser);
  return { kind: 'foreach', start, end: parser.previousEnd, variables, iterated, body };
}

/** From the keyword to the closing parenthesis. */
export function parseForeachHead(parser: Parser): Pick<Foreach, 'variables' | 'iterated'> {
  parser.next();
  return parseEnclosed(parser, () => {
    const variables = parseSeparated(parser, parseLambdaParameter);
    const iterated = parser.expect(';') ? parseRange(parser, parseExpression(parser)) : parser.missing('an expression');
    return { variables, iterated };
  });
}

type LoopHead = Pick<Loop, 'initializers' | 'condition' | 'increment'>;

const NO_HEAD: LoopHead = { initializers: NONE, condition: undefined, increment: undefined };

function parseWhileHead(parser: Parser): LoopHead {
  return { initializers: NONE, condition: parseCondition(parser), increment: undefined };
}

function parseForHead(parser: Parser): LoopHead {
  const initializers = parseEmbeddedStatements(parser).flatMap((item) =>
    item.kind === 'block' ? item.statements : item,
  );
  const condition = parseUnless(parser, ';');
  const increment = parser.expect(';') ? parseUnless(parser, ')') : undefined;
  return { initializers, condition, increment };
}

function parseUnless(parser: Parser, closer: ';' | ')'): Expression | undefined {
  return parser.at(closer) ? undefined : parseExpression(parser);
}
