import type { Alias, AliasAssignment, AliasThis, Attribute, Expression, Name, Statement } from '../tree/nodes';
import type { TemplateParameter } from '../tree/nodes';
import { parseLeadingAttributes } from './attributes';
import type { Head } from './declarations';
import { parseAssignment } from './expressions';
import { NONE } from './lists';
import { isLambdaAhead, pastParentheses, pastType } from './lookahead';
import type { Parser } from './parser';
import { parseOptionalTemplateParameters } from './templates';
import { parseDeclaredType, parseType } from './types';
import { extendTo } from './variables';

export function parseAlias(parser: Parser, head: Head, into: Statement[]): void {
  parser.next();
  if (parser.at('this') ? parser.peek() === '=' : parser.at('identifier') && parser.peek() === 'this') {
    into.push(parseAliasThis(parser, head));
    return;
  }
  const isNameFirst =
    parser.at('identifier') &&
    (parser.peek() === '=' || parser.kindAt(pastParentheses(parser, parser.index + 1)) === '=');
  const first = isNameFirst ? parseNameFirst(parser, head, undefined) : parseTargetFirst(parser, head);
  into.push(first);
  let last = first;
  while (parser.accept(',')) {
    const further = { ...head, start: parser.at('identifier') ? parser.start : parser.previousEnd };
    last = isNameFirst
      ? parseNameFirst(parser, further, first)
      : alias(parser, further, parser.name(), undefined, first.targetAttributes, first.target, first);
    into.push(last);
  }
  parser.expectSemicolon();
  extendTo(last, parser.previousEnd);
}

export function parseAliasAssignment(parser: Parser, { start, attributes, modifiers }: Head): AliasAssignment {
  const target = parser.identifier();
  parser.next();
  const value = parseTarget(parser);
  parser.expectSemicolon();
  return { kind: 'aliasAssignment', start, end: parser.previousEnd, attributes, modifiers, target, value };
}

function parseAliasThis(parser: Parser, { start, attributes, modifiers }: Head): AliasThis {
  if (parser.accept('this')) parser.next();
  const target = parser.at('identifier') ? parser.identifier() : parser.missing('a name');
  parser.accept('this');
  parser.expectSemicolon();
  return { kind: 'aliasThis', start, end: parser.previousEnd, attributes, modifiers, target };
}

function parseNameFirst(parser: Parser, head: Head, first: Alias | undefined): Alias {
  const name = parser.name();
  const templateParameters = parseOptionalTemplateParameters(parser);
  parser.expect('=');
  const isLambda = isLambdaAhead(parser, parser.index + (parser.at('auto') ? 2 : parser.at('ref') ? 1 : 0));
  const targetAttributes = isLambda ? NONE : parseLeadingAttributes(parser);
  return alias(parser, head, name, templateParameters, targetAttributes, parseTarget(parser), first);
}

/** `alias int Number;` and `alias int Callback(int);`. */
function parseTargetFirst(parser: Parser, head: Head): Alias {
  const targetAttributes = parseLeadingAttributes(parser);
  const type = parseType(parser);
  const name = parser.name();
  const target = parseDeclaredType(parser, type);
  return alias(parser, head, name, undefined, targetAttributes, target, undefined);
}

function parseTarget(parser: Parser): Expression {
  const past = pastType(parser, parser.index);
  if (past < 0 || parser.kindAt(past) === '=>') return parseAssignment(parser);
  return parseDeclaredType(parser, parseType(parser));
}

function alias(
  parser: Parser,
  { start, attributes, modifiers }: Head,
  name: Name,
  templateParameters: readonly TemplateParameter[] | undefined,
  targetAttributes: readonly Attribute[],
  target: Expression,
  first: Alias | undefined,
): Alias {
  return {
    kind: 'alias',
    start,
    end: parser.previousEnd,
    attributes,
    modifiers,
    name,
    templateParameters,
    constraint: undefined,
    targetAttributes,
    target,
    first,
  };
}
