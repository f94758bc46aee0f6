import type { Keyword } from '../tokens';
import type { Expression, FunctionType, Identifier, Index, MemberAccess, QualifiedType, Type } from '../tree/nodes';
import { parseTrailingAttributes } from './attributes';
import { parseAssignment } from './expressions';
import { parseParameters } from './functions';
import { parseEnclosed, parseList } from './lists';
import { isBasicType, isQualifier, pastType, startsTemplateArguments, startsType } from './lookahead';
import type { Parser } from './parser';
import { parseAtom, parsePrimary } from './primaries';

export function parseType(parser: Parser): Type {
  parser.enter();
  const { kind } = parser;
  const type =
    isQualifier(kind) && parser.peek() !== '('
      ? parseQualifiedType(parser, kind)
      : parseTypeSuffixes(parser, parseTypeStart(parser));
  parser.leave();
  return type;
}

/** The `[$]` of `auto[$]`, with further suffixes. The type of the elements is `missing`, which is no error here. */
export function parseInferredArrayType(parser: Parser): Type {
  const { start } = parser;
  return parseTypeSuffixes(parser, parseIndex(parser, { kind: 'missing', start, end: start }));
}

/** An item of a list that takes both. What could be either gives the same nodes both ways. */
export function parseTypeOrExpression(parser: Parser): Expression {
  if (parser.kind === 'identifier' && (parser.peek() === ',' || parser.peek() === ')')) return parser.identifier();
  const follower = parser.kindAt(pastType(parser, parser.index));
  const isType = follower === ',' || follower === ')' || follower === ']' || follower === ';';
  return isType ? parseType(parser) : parseAssignment(parser);
}

/** `const(T)` or `const T`. */
export function parseQualifiedType(parser: Parser, qualifier: QualifiedType['qualifier']): QualifiedType {
  const { start } = parser;
  parser.next();
  const type = parser.at('(') ? parseEnclosed(parser, parseType) : parseType(parser);
  return { kind: 'qualifiedType', start, end: parser.previousEnd, qualifier, type };
}

export function parseBasicType(parser: Parser): Type {
  const { start, kind } = parser;
  parser.next();
  return { kind: 'basicType', start, end: parser.previousEnd, keyword: kind as Keyword };
}

/** The type of a name that was just read: a function type if parameters follow, as in `alias int Callback(int);`. */
export function parseDeclaredType(parser: Parser, type: Type): Type {
  if (!parser.at('(')) return type;
  if (parser.kindAt(parser.pastBrackets(parser.index)) === '(') parser.skipToken();
  parser.enter();
  const declared = parseFunctionType(parser, type, undefined);
  parser.leave();
  return declared;
}

/** From the dot on, with any template arguments. */
export function parseMember(parser: Parser, object: Expression | undefined): Expression {
  const start = object ? object.start : parser.start;
  parser.next();
  const name = parser.nameAfterDot();
  return parseInstance(parser, { kind: 'member', start, end: parser.previousEnd, object, name });
}

/** The name with the template arguments that follow it, if any do. */
export function parseInstance(parser: Parser, template: Identifier | MemberAccess): Expression {
  if (parser.kind !== '!' || !startsTemplateArguments(parser, parser.index)) return template;
  parser.next();
  const open = parser.at('(') ? parser.start : -1;
  const values = open < 0 ? [parseSingleArgument(parser)] : parseTypeArguments(parser);
  return { kind: 'instance', start: template.start, end: parser.previousEnd, template, open, arguments: values };
}

/** Types or expressions in parentheses. */
export function parseTypeArguments(parser: Parser): readonly Expression[] {
  return parseList(parser, '(', parseTypeOrExpression, absentArgument);
}

export function absentArgument(parser: Parser): Expression {
  return parser.missing('an argument');
}

/** The one token of `a!b` or `@1`. */
export function parseSingleArgument(parser: Parser): Expression {
  if (parser.kind === 'identifier') return parser.identifier();
  if (isBasicType(parser.kind)) return parseBasicType(parser);
  return parser.kind === '__vector' ? parsePrimary(parser) : (parseAtom(parser) ?? absentArgument(parser));
}

export function parseIndex(parser: Parser, object: Expression): Index {
  const open = parser.start;
  const values = parseList(parser, '[', parseIndexArgument);
  return { kind: 'index', start: object.start, end: parser.previousEnd, object, open, arguments: values };
}

/** `low`, or the range that it starts. */
export function parseRange(parser: Parser, low: Expression): Expression {
  if (!parser.accept('..')) return low;
  const high = parseAssignment(parser);
  return { kind: 'range', start: low.start, end: high.end, low, high };
}

function parseIndexArgument(parser: Parser): Expression {
  return parseRange(parser, parseTypeOrExpression(parser));
}

function parseTypeStart(parser: Parser): Type {
  const { kind } = parser;
  if (kind === 'identifier') return parseInstance(parser, parser.identifier());
  if (isBasicType(kind)) return parseBasicType(parser);
  return startsType(kind) || kind === 'this' || kind === 'super' ? parsePrimary(parser) : parser.missing('a type');
}

function parseTypeSuffixes(parser: Parser, first: Type): Type {
  if (first.kind === 'missing') return first;
  for (let type: Type = first; ;) {
    const { kind } = parser;
    if (kind === '.') {
      type = parseMember(parser, type);
    } else if (kind === '[') {
      type = parseIndex(parser, type);
    } else if (kind === '*') {
      parser.next();
      type = { kind: 'pointerType', start: type.start, end: parser.previousEnd, type };
    } else if (kind === 'function' || kind === 'delegate') {
      parser.next();
      type = parseFunctionType(parser, type, kind);
    } else {
      return type;
    }
  }
}

function parseFunctionType(parser: Parser, returnType: Type, keyword: FunctionType['keyword']): FunctionType {
  const parameters = parseParameters(parser);
  const trailingAttributes = parseTrailingAttributes(parser);
  const { start } = returnType;
  return { kind: 'functionType', start, end: parser.previousEnd, keyword, returnType, parameters, trailingAttributes };
}
