import type { Block, Contract, Expression, FunctionDeclaration, FunctionLiteral, Name, Parameter } from '../tree/nodes';
import type { SpecialBlock, Type } from '../tree/nodes';
import { parseParameterAttributes, parseTrailingAttributes } from './attributes';
import { parseBody } from './bodies';
import type { Head } from './declarations';
import { parseArguments, parseAssignment } from './expressions';
import { NONE, parseEnclosed, parseList, trimmed } from './lists';
import { isPatternAt, pastParentheses } from './lookahead';
import { NO_MODIFIERS, withAttributes } from './modifiers';
import type { Parser } from './parser';
import { parseConstraint, parseOptionalTemplateParameters } from './templates';
import { parseDeclaredType, parseType } from './types';
import { parsePattern } from './unpacking';

/** From behind the name on. */
export function parseFunction(
  parser: Parser,
  head: Head,
  role: FunctionDeclaration['role'],
  returnType: Type | undefined,
  name: Name,
): FunctionDeclaration {
  const isTemplate = parser.kindAt(pastParentheses(parser, parser.index)) === '(';
  const templateParameters = isTemplate ? parseOptionalTemplateParameters(parser) : undefined;
  if (role === 'postblit') parser.skipToken();
  const parameters = role === 'postblit' ? NONE : parseParameters(parser);
  const trailingAttributes = parseTrailingAttributes(parser);
  const constraint = isTemplate ? parseConstraint(parser) : undefined;
  const headerEnd = parser.previousEnd;
  const contracts = parseContracts(parser);
  // A declaration may end with the block of its last contract.
  const mayEnd = contracts.at(-1)?.body !== undefined;
  const body = parseFunctionBody(parser) ?? (!mayEnd && parser.skipToBrace() ? parseBody(parser) : undefined);
  if (body ? body.kind !== 'block' : parser.at(';') || !mayEnd) parser.expectSemicolon();
  return {
    kind: 'function',
    start: head.start,
    end: parser.previousEnd,
    attributes: head.attributes,
    modifiers: withAttributes(head.modifiers, trailingAttributes),
    role,
    returnType,
    name,
    templateParameters,
    parameters,
    trailingAttributes,
    constraint,
    headerEnd,
    contracts,
    body,
  };
}

/** A constructor, a destructor, a postblit, or the `new` of `@disable new();`. */
export function parseSpecialFunction(parser: Parser, head: Head): FunctionDeclaration {
  const { start, kind } = parser;
  parser.next();
  if (kind === '~') parser.expect('this');
  const name: Name = { kind: 'name', start, end: parser.previousEnd, text: kind === '~' ? '~this' : kind };
  const isPostblit = parser.at('(') && parser.peek() === 'this' && parser.peek(2) === ')';
  const role = kind === 'new' ? 'function' : kind === '~' ? 'destructor' : isPostblit ? 'postblit' : 'constructor';
  return parseFunction(parser, head, role, undefined, name);
}

export function parseSpecialBlock(
  parser: Parser,
  { start, attributes, modifiers }: Head,
  keyword: SpecialBlock['keyword'],
): SpecialBlock {
  parser.next();
  const values = keyword === 'invariant' && parser.at('(') ? parseArguments(parser) : NONE;
  const body = values.length === 0 ? parseBody(parser) : undefined;
  if (!body) parser.expectSemicolon();
  return {
    kind: 'specialBlock',
    start,
    end: parser.previousEnd,
    attributes,
    modifiers,
    keyword,
    arguments: values,
    body,
  };
}

export function parseLambda(parser: Parser): FunctionLiteral {
  const { start, kind } = parser;
  const keyword = kind === 'function' || kind === 'delegate' ? kind : undefined;
  if (keyword) parser.next();
  parser.accept('auto');
  parser.accept('ref');
  const hasReturnType = keyword && !parser.at('(') && !parser.at('{') && !parser.at('=>');
  const returnType = hasReturnType ? parseType(parser) : undefined;
  let parameters: readonly Parameter[] = NONE;
  if (kind === 'identifier') parameters = [parameterNamed(parser.name())];
  else if (parser.at('(')) parameters = parseList(parser, '(', parseLambdaParameter);
  const trailingAttributes = parseTrailingAttributes(parser);
  const contracts = parseContracts(parser);
  const body = parseFunctionBody(parser) ?? parser.missing('`{` or `=>`');
  return {
    kind: 'lambda',
    start,
    end: parser.previousEnd,
    keyword,
    returnType,
    parameters,
    trailingAttributes,
    contracts,
    body,
  };
}

export function parseParameters(parser: Parser): readonly Parameter[] {
  return parseList(parser, '(', parseParameter);
}

/** Of a lambda or a `foreach`, where a lone word is the name. */
export function parseLambdaParameter(parser: Parser): Parameter {
  return parseParameter(parser, true);
}

export function parseParameter(parser: Parser, isLoneWordName = false): Parameter {
  const first = parser.start;
  const attributes = parseParameterAttributes(parser);
  const modifiers = withAttributes(NO_MODIFIERS, attributes);
  const components = isLoneWordName && isPatternAt(parser, parser.index) ? parsePattern(parser, modifiers) : undefined;
  const follower = parser.peek();
  const isName =
    isLoneWordName &&
    parser.at('identifier') &&
    (follower === ',' || follower === ')' || follower === ';' || follower === '...');
  const written = isName || components || parser.at('...') ? undefined : parseType(parser);
  const name = parser.optionalName();
  const type = written && name ? parseDeclaredType(parser, written) : written;
  const defaultValue = parser.accept('=') ? parseAssignment(parser) : undefined;
  const isVariadic = parser.accept('...');
  const start = Math.min(first, type?.start ?? first);
  return {
    kind: 'parameter',
    start,
    end: parser.previousEnd,
    attributes,
    modifiers,
    type,
    name,
    components,
    defaultValue,
    isVariadic,
  };
}

function parameterNamed(name: Name): Parameter {
  return {
    kind: 'parameter',
    start: name.start,
    end: name.end,
    attributes: NONE,
    modifiers: NO_MODIFIERS,
    type: undefined,
    name,
    components: undefined,
    defaultValue: undefined,
    isVariadic: false,
  };
}

function parseContracts(parser: Parser): readonly Contract[] {
  if (parser.kind !== 'in' && parser.kind !== 'out') return NONE;
  const contracts: Contract[] = [];
  while (parser.at('in') || parser.at('out')) contracts.push(parseContract(parser, parser.at('in') ? 'in' : 'out'));
  return trimmed(contracts);
}

function parseContract(parser: Parser, keyword: Contract['keyword']): Contract {
  const { start } = parser;
  parser.next();
  let result: Parameter | undefined;
  const values: Expression[] = [];
  if (parser.at('(')) {
    parseEnclosed(parser, () => {
      if (keyword === 'out' && parser.at('identifier')) result = parameterNamed(parser.name());
      if (keyword === 'out' && !parser.accept(';')) return;
      do values.push(parseAssignment(parser));
      while (parser.accept(',') && !parser.at(')'));
    });
  }
  const body = values.length === 0 ? parseBody(parser) : undefined;
  return { kind: 'contract', start, end: parser.previousEnd, keyword, result, arguments: trimmed(values), body };
}

function parseFunctionBody(parser: Parser): Block | Expression | undefined {
  const isIntroduced = parser.at('do') || (parser.at('identifier') && parser.peek() === '{' && parser.word === 'body');
  if (isIntroduced) parser.next();
  if (parser.accept('=>')) return parseAssignment(parser);
  return isIntroduced || parser.at('{') ? parseBody(parser) : undefined;
}
