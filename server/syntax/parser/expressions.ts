// Operators. Chains are read in loops, so that their length costs no stack.
import type { Operator, TokenKind } from '../tokens';
import type { Binary, Expression, Unary } from '../tree/nodes';
import { parseEnclosed, parseList } from './lists';
import { isQualifier } from './lookahead';
import type { Parser } from './parser';
import { parseAtom, parseNew, parsePrimary } from './primaries';
import { absentArgument, parseIndex, parseMember, parseType } from './types';

/** With the comma operator. */
export function parseExpression(parser: Parser): Expression {
  let left = parseAssignment(parser);
  while (parser.accept(',')) left = binary(',', left, parseAssignment(parser));
  return left;
}

export function parseAssignment(parser: Parser): Expression {
  // Most arguments and table entries are a single token.
  const follower = parser.peek();
  if (follower === ',' || follower === ')' || follower === ';') {
    const lone = parser.kind === 'identifier' ? parser.identifier() : parseAtom(parser);
    if (lone) return lone;
  }
  let value = parseTernary(parser);
  if (PRECEDENCE.get(parser.kind) !== ASSIGNMENT) return value;
  const targets: [Expression, Operator][] = [];
  while (PRECEDENCE.get(parser.kind) === ASSIGNMENT) {
    targets.push([value, parser.kind as Operator]);
    parser.next();
    value = parseTernary(parser);
  }
  return targets.reduceRight((right, [left, operator]) => binary(operator, left, right), value);
}

export function parseTernary(parser: Parser): Expression {
  let value = parseBinary(parser, ASSIGNMENT);
  if (parser.kind !== '?') return value;
  const choices: [Expression, Expression][] = [];
  parser.enter();
  while (parser.accept('?')) {
    choices.push([value, parseExpression(parser)]);
    value = parser.expect(':') ? parseBinary(parser, ASSIGNMENT) : parser.missing('an expression');
  }
  parser.leave();
  return choices.reduceRight<Expression>(
    (otherwise, [condition, then]) => ({
      kind: 'ternary',
      start: condition.start,
      end: otherwise.end,
      condition,
      then,
      otherwise,
    }),
    value,
  );
}

/** In parentheses; they may be named. */
export function parseArguments(parser: Parser): readonly Expression[] {
  return parseList(parser, '(', parseArgument, absentArgument);
}

/** `name: value`, or the value alone. */
export function parseNamed(parser: Parser, parseValue: (parser: Parser) => Expression): Expression {
  if (parser.kind !== 'identifier' || parser.peek() !== ':') return parseValue(parser);
  const name = parser.name();
  parser.next();
  const value = parseValue(parser);
  return { kind: 'namedArgument', start: name.start, end: value.end, name, value };
}

function parseArgument(parser: Parser): Expression {
  return parseNamed(parser, parseAssignment);
}

/** Takes the operators that bind tighter than `floor`. */
function parseBinary(parser: Parser, floor: number): Expression {
  let left = parseUnary(parser);
  for (;;) {
    let operator = parser.kind as Binary['operator'];
    const precedence = PRECEDENCE.get(parser.kind) ?? 0;
    if (precedence <= floor) return left;
    if (operator === '!') {
      if (parser.peek() !== 'is' && parser.peek() !== 'in') return left;
      parser.next();
      operator = parser.at('is') ? '!is' : '!in';
    }
    parser.next();
    left = binary(operator, left, parseBinary(parser, precedence));
  }
}

function parseUnary(parser: Parser): Expression {
  parser.enter();
  const { kind } = parser;
  let value: Expression;
  if (kind === 'identifier' ? isDelete(parser) : PREFIXES.has(kind)) {
    value = kind === 'cast' ? parseCast(parser) : parsePrefixed(parser);
  } else {
    value = parsePostfixes(parser, parsePrimary(parser));
    if (parser.accept('^^')) value = binary('^^', value, parseUnary(parser));
  }
  parser.leave();
  return value;
}

/** Older compilers still parse `delete` as an operator. */
export function isDelete(parser: Parser): boolean {
  const follower = parser.peek();
  return (
    (follower === 'identifier' || follower === 'this' || follower === 'cast' || follower === 'new') &&
    parser.word === 'delete'
  );
}

function parsePrefixed(parser: Parser): Unary {
  const { start, kind } = parser;
  const operator = (kind === 'identifier' ? 'delete' : kind) as Unary['operator'];
  parser.next();
  const operand = operator === 'throw' ? parseAssignment(parser) : parseUnary(parser);
  return { kind: 'unary', start, end: operand.end, operator, isPostfix: false, operand };
}

function parseCast(parser: Parser): Expression {
  const { start } = parser;
  parser.next();
  const type = parseEnclosed(parser, parseCastType);
  const operand = parseUnary(parser);
  return { kind: 'cast', start, end: operand.end, type, operand };
}

function parseCastType(parser: Parser): Expression | undefined {
  parser.accept('ref');
  let index = parser.index;
  while (isQualifier(parser.kindAt(index))) index++;
  if (parser.kindAt(index) !== ')') return parseType(parser);
  parser.skipTo(index);
  return undefined;
}

function parsePostfixes(parser: Parser, first: Expression): Expression {
  if (first.kind === 'missing') return first;
  const { start } = first;
  for (let value: Expression = first; ;) {
    const { kind } = parser;
    if (kind === '(') {
      const open = parser.start;
      const values = parseArguments(parser);
      value = { kind: 'call', start, end: parser.previousEnd, callee: value, open, arguments: values };
    } else if (kind === '.') {
      value = parser.peek() === 'new' ? parseNew(parser, value) : parseMember(parser, value);
    } else if (kind === '[') {
      value = parseIndex(parser, value);
    } else if (kind === '++' || kind === '--') {
      parser.next();
      value = { kind: 'unary', start, end: parser.previousEnd, operator: kind, isPostfix: true, operand: value };
    } else {
      return value;
    }
  }
}

function binary(operator: Binary['operator'], left: Expression, right: Expression): Binary {
  return { kind: 'binary', start: left.start, end: right.end, operator, left, right };
}

const PREFIXES = new Set<TokenKind>(['&', '++', '--', '*', '-', '+', '!', '~', 'cast', 'throw']);

/** From the loosest to the tightest. */
const LEVELS: readonly (readonly TokenKind[])[] = [
  ['=', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '~=', '<<=', '>>=', '>>>=', '^^='],
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!=', '<', '<=', '>', '>=', 'is', 'in', '!'],
  ['<<', '>>', '>>>'],
  ['+', '-', '~'],
  ['*', '/', '%'],
];
const ASSIGNMENT = 1;
const PRECEDENCE = new Map(LEVELS.flatMap((kinds, level) => kinds.map((kind) => [kind, ASSIGNMENT + level])));
