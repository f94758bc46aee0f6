import type { AttributeBlock, Expression, Name, Statement, Type, Variable } from '../tree/nodes';
import { parseParameterAttributes } from './attributes';
import type { Head } from './declarations';
import { parseExpression, parseTernary } from './expressions';
import { parseFunction } from './functions';
import { parseInitializer } from './initializers';
import { isQualifier, pastParentheses, pastType } from './lookahead';
import { NO_MODIFIERS, withAttributes } from './modifiers';
import type { Parser } from './parser';
import { parseOptionalTemplateParameters } from './templates';
import { parseInferredArrayType, parseType } from './types';
import { isUnpackingAt, parseUnpacking } from './unpacking';

/** From the type on, or from the name where attributes stand for the type. */
export function parseVariablesOrFunction(parser: Parser, head: Head, into: Statement[]): void {
  let type: Type | undefined;
  let last: Variable | AttributeBlock;
  if (parser.at('(')) {
    last = parseUnpacking(parser, head);
  } else {
    const startsWithName = parser.at('identifier') && (parser.peek() === '=' || parser.peek() === '(');
    if (startsWithName && head.attributes.length === 0) parser.unexpected('a type');
    type = startsWithName ? undefined : parser.at('[') ? parseInferredArrayType(parser) : parseType(parser);
    const name = parseFirstName(parser, type);
    if (parser.at('(') && parser.kindAt(pastParentheses(parser, parser.index)) !== '=') {
      into.push(parseFunction(parser, head, 'function', type, name));
      return;
    }
    last = parseDeclarator(parser, head, type, name, undefined);
  }
  into.push(last);
  const first = last.kind === 'variable' ? last : undefined;
  while (parser.accept(',')) {
    if (!type && isUnpackingAt(parser, parser.index)) {
      last = parseUnpacking(parser, { ...head, start: parser.start });
    } else {
      const name = parseDeclaredName(parser);
      last = parseDeclarator(parser, { ...head, start: name.start }, type, name, first);
    }
    into.push(last);
  }
  parser.expectSemicolon();
  extendTo(last, parser.previousEnd);
}

/** Whether a pattern or the `[$]` of `auto[$]` follows the attributes. */
export function startsPatternOrLength(parser: Parser, { modifiers }: Head): boolean {
  if (parser.at('[')) return parser.peek() === '$' && parser.peek(2) === ']' && modifiers.storage.includes('auto');
  return isUnpackingAt(parser, parser.index);
}

/** Makes the last of several declarations reach over their semicolon. */
export function extendTo(declaration: { end: number }, end: number): void {
  declaration.end = end;
}

/** What stands in the parentheses of an `if`, `while`, `switch` or `with`. */
export function parseCondition(parser: Parser): Expression | Variable {
  if (!declaresVariable(parser)) return parseExpression(parser);
  const { start } = parser;
  const attributes = parseParameterAttributes(parser);
  const type = parser.peek() === '=' || parser.peek() === ')' ? undefined : parseType(parser);
  const name = parser.name();
  const initializer = parser.expect('=') ? parseExpression(parser) : undefined;
  const modifiers = withAttributes(NO_MODIFIERS, attributes);
  return plainVariable(parser, { start, attributes, modifiers }, type, name, initializer);
}

/** One that is declared alone and is neither a template nor a bit-field. It ends with the last token read. */
export function plainVariable(
  parser: Parser,
  { start, attributes, modifiers }: Head,
  type: Type | undefined,
  name: Name,
  initializer: Expression | undefined,
): Variable {
  return {
    kind: 'variable',
    start,
    end: parser.previousEnd,
    attributes,
    modifiers,
    type,
    name,
    templateParameters: undefined,
    constraint: undefined,
    bitWidth: undefined,
    initializer,
    first: undefined,
  };
}

function declaresVariable(parser: Parser): boolean {
  let index = parser.index;
  while (isQualifier(parser.kindAt(index)) && parser.kindAt(index + 1) !== '(') index++;
  const kind = parser.kindAt(index);
  if (kind === 'auto' || kind === 'scope' || kind === 'ref') return true;
  if (index > parser.index && kind === 'identifier' && parser.kindAt(index + 1) === '=') return true;
  const name = pastType(parser, index);
  return parser.kindAt(name) === 'identifier' && parser.kindAt(name + 1) === '=';
}

/** A word alone on its line is the start of a declaration being typed, and not the type of the next one. */
function parseFirstName(parser: Parser, type: Type | undefined): Name {
  const follower = parser.peek();
  const isNextType =
    type &&
    parser.at('identifier') &&
    (follower === 'identifier' || follower === '.' || follower === '!' || follower === '*');
  return isNextType && parser.startsLine(parser.index) ? parser.missingName() : parseDeclaredName(parser);
}

/** A bit-field needs no name. */
function parseDeclaredName(parser: Parser): Name {
  return parser.at(':') ? { kind: 'name', start: parser.start, end: parser.start, text: '' } : parser.name();
}

function parseDeclarator(
  parser: Parser,
  { start, attributes, modifiers }: Head,
  type: Type | undefined,
  name: Name,
  first: Variable | undefined,
): Variable {
  const templateParameters = parseOptionalTemplateParameters(parser);
  const bitWidth = parser.accept(':') ? parseTernary(parser) : undefined;
  const initializer = parser.accept('=') ? parseInitializer(parser) : undefined;
  return {
    kind: 'variable',
    start,
    end: parser.previousEnd,
    attributes,
    modifiers,
    type,
    name,
    templateParameters,
    constraint: undefined,
    bitWidth,
    initializer,
    first,
  };
}
