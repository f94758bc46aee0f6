import type { TokenKind } from '../tokens';
import type { Expression, Intrinsic, Is, KeywordExpression, TemplateParameter } from '../tree/nodes';
import { parseAnonymousClass } from './aggregates';
import { parseArguments, parseAssignment, parseExpression } from './expressions';
import { parseLambda } from './functions';
import { parseArrayLiteral } from './initializers';
import { parseInterpolatedString } from './interpolation';
import { NONE, parseEnclosed, trimmed } from './lists';
import { isBasicType, isLambdaAhead, isQualifier, pastType } from './lookahead';
import type { Parser } from './parser';
import { parseTemplateParameter, typeParameter } from './templates';
import { absentArgument, parseBasicType, parseDeclaredType, parseInstance, parseMember } from './types';
import { parseQualifiedType, parseType, parseTypeArguments, parseTypeOrExpression } from './types';

/** An expression without operators around it. */
export function parsePrimary(parser: Parser): Expression {
  const { kind } = parser;
  switch (kind) {
    case 'identifier':
      if (parser.peek() === 'identifier' && startsNextDeclaration(parser)) return parser.missing('an expression');
      return parser.peek() === '=>' ? parseLambda(parser) : parseInstance(parser, parser.identifier());
    case 'number':
    case 'string':
      return parseAtom(parser) ?? absentArgument(parser);
    case '(':
      return isLambdaAhead(parser, parser.index) ? parseLambda(parser) : parseParenthesized(parser);
    case '[':
      return parseArrayLiteral(parser, parseAssignment);
    case '.':
      return parseMember(parser, undefined);
    case 'assert':
    case 'typeof':
    case 'typeid':
    case 'mixin':
    case '__vector':
    case '__rvalue':
      return parseIntrinsic(parser, kind);
    case 'is':
      return parseIs(parser);
    case 'new':
      return parseNew(parser, undefined);
    case '__traits':
      return parseTraits(parser);
    case '{':
    case 'function':
    case 'delegate':
      return parseLambda(parser);
    default:
      return parseAtom(parser) ?? parseAmbiguousPrimary(parser) ?? parser.missing('an expression');
  }
}

/** A literal, or a keyword that stands for a value. */
export function parseAtom(parser: Parser): Expression | undefined {
  const { kind, start } = parser;
  if (kind === 'number' || kind === 'string' || kind === 'character') {
    const text = parser.word;
    parser.next();
    return { kind: 'literal', start, end: parser.previousEnd, form: kind, text };
  }
  if (kind === 'interpolated') return parseInterpolatedString(parser);
  return VALUE_KEYWORDS.has(kind) ? parseKeyword(parser) : undefined;
}

/** From `new` on, or from the dot of `outer.new`. */
export function parseNew(parser: Parser, outer: Expression | undefined): Expression {
  const start = outer ? outer.start : parser.start;
  parser.accept('.');
  parser.next();
  const placement = parser.at('(') ? parseEnclosed(parser, parseExpression) : undefined;
  if (parser.accept('class')) {
    const values = parser.at('(') ? parseArguments(parser) : NONE;
    const declaration = parseAnonymousClass(parser);
    return { kind: 'newClass', start, end: parser.previousEnd, outer, placement, arguments: values, declaration };
  }
  const type = parseType(parser);
  const open = parser.at('(') ? parser.start : -1;
  const values = open < 0 ? NONE : parseArguments(parser);
  return { kind: 'new', start, end: parser.previousEnd, outer, placement, type, open, arguments: values };
}

/** Two words that start a line behind an unfinished expression. */
function startsNextDeclaration(parser: Parser): boolean {
  return parser.index !== parser.statementIndex && parser.looksLikeNextStatement(parser.index);
}

/** Those whose first token may as well start the statement behind an unfinished expression. */
function parseAmbiguousPrimary(parser: Parser): Expression | undefined {
  const { kind, index } = parser;
  const follower = parser.peek();
  if (kind === 'import') return follower === '(' ? parseIntrinsic(parser, kind) : undefined;
  if (kind === 'ref' || (kind === 'auto' && follower === 'ref')) {
    return isLambdaAhead(parser, index + (kind === 'ref' ? 1 : 2)) ? parseLambda(parser) : undefined;
  }
  if (kind === 'return') return parser.peek(-2) === 'typeof' ? parseKeyword(parser) : undefined;
  if (!isQualifier(kind) && !isBasicType(kind)) return undefined;
  if (follower !== '.' && follower !== '(' && parser.kindAt(pastType(parser, index)) === 'identifier') return undefined;
  if (isQualifier(kind)) return parseQualifiedType(parser, kind);
  return follower === '.' || follower === '(' || follower === '[' ? parseBasicType(parser) : parseType(parser);
}

function parseKeyword(parser: Parser): KeywordExpression {
  const { kind, start } = parser;
  parser.next();
  return { kind: 'keyword', start, end: parser.previousEnd, keyword: kind as KeywordExpression['keyword'] };
}

function parseParenthesized(parser: Parser): Expression {
  const { start, index } = parser;
  const isType = parser.kindAt(pastType(parser, index + 1)) === ')';
  const inner = parseEnclosed(parser, isType ? parseType : parseExpression);
  return { kind: 'parenthesized', start, end: parser.previousEnd, inner };
}

function parseIntrinsic(parser: Parser, keyword: Intrinsic['keyword']): Intrinsic {
  const { start } = parser;
  parser.next();
  const open = parser.at('(') ? parser.start : -1;
  const values = parseTypeArguments(parser);
  return { kind: 'intrinsic', start, end: parser.previousEnd, keyword, open, arguments: values };
}

function parseTraits(parser: Parser): Expression {
  const { start } = parser;
  parser.next();
  const values: Expression[] = [];
  const name = parseEnclosed(parser, () => {
    const trait = parser.name();
    while (parser.accept(',') && !parser.at(')')) values.push(parseTypeOrExpression(parser));
    return trait;
  });
  return { kind: 'traits', start, end: parser.previousEnd, name, arguments: trimmed(values) };
}

function parseIs(parser: Parser): Is {
  const { start } = parser;
  parser.next();
  const open = parser.index;
  const isOpen = parser.expect('(');
  const written = parseType(parser);
  const declared = parser.at('identifier') ? typeParameter(parser.name()) : undefined;
  const type = declared ? parseDeclaredType(parser, written) : written;
  const relation = parser.accept('==') ? '==' : parser.accept(':') ? ':' : undefined;
  const isKeyword = SPECIALIZATION_KEYWORDS.has(parser.kind) && (parser.peek() === ')' || parser.peek() === ',');
  const specialization = relation && (isKeyword ? parseKeyword(parser) : parseType(parser));
  const parameters: TemplateParameter[] = [];
  while (parser.accept(',') && !parser.at(')')) parameters.push(parseTemplateParameter(parser));
  if (isOpen) parser.close(open, ')');
  const end = parser.previousEnd;
  return { kind: 'is', start, end, type, declared, relation, specialization, templateParameters: trimmed(parameters) };
}

// prettier-ignore
const VALUE_KEYWORDS = new Set<TokenKind>([
  'this', 'super', 'null', 'true', 'false', '$', '__FILE__', '__FILE_FULL_PATH__', '__FUNCTION__', '__LINE__',
  '__MODULE__', '__PRETTY_FUNCTION__', '__DATE__', '__TIME__', '__TIMESTAMP__', '__VENDOR__', '__VERSION__',
]);
// prettier-ignore
const SPECIALIZATION_KEYWORDS = new Set<TokenKind>([
  'struct', 'union', 'class', 'interface', 'enum', 'function', 'delegate', 'super', 'const', 'immutable', 'inout',
  'shared', 'return', 'module', 'package', '__parameters', '__vector',
]);
