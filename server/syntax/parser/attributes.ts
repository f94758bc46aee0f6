import type { TokenKind } from '../tokens';
import type { Attribute, Expression } from '../tree/nodes';
import { parseArguments } from './expressions';
import { NONE, parseEnclosed, parseList, trimmed } from './lists';
import { isPatternAt, isQualifier, isTrailingAttribute } from './lookahead';
import { isStorageClass } from './modifiers';
import type { Parser } from './parser';
import { parseInstance, parseSingleArgument, parseTypeArguments, parseTypeOrExpression } from './types';

/** Those before a declaration. */
export function parseLeadingAttributes(parser: Parser): readonly Attribute[] {
  return parseAttributesWhile(parser, isLeadingAttribute);
}

/** Those behind a parameter list. */
export function parseTrailingAttributes(parser: Parser): readonly Attribute[] {
  return parseAttributesWhile(parser, isTrailingAttribute);
}

/** Those before a parameter, or before a variable that a statement declares in its head. */
export function parseParameterAttributes(parser: Parser): readonly Attribute[] {
  return parseAttributesWhile(parser, isParameterAttribute);
}

export function parseAttribute(parser: Parser): Attribute {
  const { start, kind } = parser;
  parser.next();
  let keyword: string = kind;
  let values: readonly Expression[] = NONE;
  if (kind === '@') {
    if (parser.at('identifier') && isStorageClass(`@${parser.word}`)) keyword += parser.name().text;
    else values = parseUserAttribute(parser);
  } else if (kind === 'pragma' || (parser.at('(') && TAKE_ARGUMENTS.has(kind))) {
    if (kind === 'extern') values = parseEnclosed(parser, parseLinkage);
    else if (kind === 'pragma') values = parseEnclosed(parser, parseNameAndArguments);
    else values = parseList(parser, '(', parseAttributeArgument);
  }
  return { kind: 'attribute', start, end: parser.previousEnd, keyword, arguments: values };
}

export function isLeadingAttribute(parser: Parser, index: number): boolean {
  const kind = parser.kindAt(index);
  if (!LEADING_ATTRIBUTES.has(kind)) return false;
  const follower = parser.kindAt(index + 1);
  if (kind === 'static') return !STATIC_FORMS.has(follower);
  if (kind === 'enum') return !startsEnumeration(parser, index);
  return follower !== '(' || !(isQualifier(kind) || kind === '__rvalue') || isPatternAt(parser, index + 1);
}

function parseAttributesWhile(
  parser: Parser,
  isAttribute: (parser: Parser, index: number) => boolean,
): readonly Attribute[] {
  if (!isAttribute(parser, parser.index)) return NONE;
  const attributes: Attribute[] = [];
  while (isAttribute(parser, parser.index)) attributes.push(parseAttribute(parser));
  return trimmed(attributes);
}

function isParameterAttribute(parser: Parser, index: number): boolean {
  const kind = parser.kindAt(index);
  return (
    PARAMETER_ATTRIBUTES.has(kind) &&
    (kind === '@' || parser.kindAt(index + 1) !== '(' || isPatternAt(parser, index + 1))
  );
}

/** As against the `enum` of a manifest constant. */
function startsEnumeration(parser: Parser, index: number): boolean {
  const isNamed = parser.kindAt(index + 1) === 'identifier';
  const follower = parser.kindAt(index + (isNamed ? 2 : 1));
  return follower === '{' || follower === ':' || (isNamed && follower === ';');
}

function parseUserAttribute(parser: Parser): readonly Expression[] {
  if (parser.at('(')) return parseTypeArguments(parser);
  if (!parser.at('identifier')) return [parseSingleArgument(parser)];
  const callee = parseInstance(parser, parser.identifier());
  if (!parser.at('(')) return [callee];
  const open = parser.start;
  const values = parseArguments(parser);
  return [{ kind: 'call', start: callee.start, end: parser.previousEnd, callee, open, arguments: values }];
}

function parseLinkage(parser: Parser): readonly Expression[] {
  const { start } = parser;
  if (parser.accept('identifier') && !parser.accept('++') && parser.accept('-')) parser.expect('identifier');
  return parseFurtherArguments(parser, start);
}

function parseNameAndArguments(parser: Parser): readonly Expression[] {
  const { start } = parser;
  parser.name();
  return parseFurtherArguments(parser, start);
}

/** A linkage or the name of a pragma is given as a string literal without quotes, so that nobody looks it up. */
function parseFurtherArguments(parser: Parser, first: number): readonly Expression[] {
  const end = parser.previousEnd;
  const start = Math.min(first, end);
  const values: Expression[] = [{ kind: 'literal', start, end, form: 'string', text: parser.text.slice(start, end) }];
  while (parser.accept(',') && !parser.at(')')) values.push(parseAttributeArgument(parser));
  return trimmed(values);
}

function parseAttributeArgument(parser: Parser): Expression {
  const { kind, start } = parser;
  if (kind !== 'class' && kind !== 'struct' && kind !== 'default') return parseTypeOrExpression(parser);
  parser.next();
  return { kind: 'keyword', start, end: parser.previousEnd, keyword: kind };
}

// prettier-ignore
const LEADING_ATTRIBUTES = new Set<TokenKind>([
  '@', 'abstract', 'align', 'auto', 'const', 'deprecated', 'enum', 'export', 'extern', 'final', 'immutable', 'inout',
  'nothrow', 'override', 'package', 'pragma', 'private', 'protected', 'public', 'pure', 'ref', 'scope', 'shared',
  'static', 'synchronized', '__gshared', '__rvalue',
]);
// prettier-ignore
const PARAMETER_ATTRIBUTES = new Set<TokenKind>([
  '@', 'alias', 'auto', 'const', 'enum', 'final', 'immutable', 'in', 'inout', 'lazy', 'out', 'ref', 'return', 'scope',
  'shared',
]);
const TAKE_ARGUMENTS = new Set<TokenKind>(['align', 'deprecated', 'extern', 'package']);
const STATIC_FORMS = new Set<TokenKind>(['if', 'assert', 'foreach', 'foreach_reverse']);
