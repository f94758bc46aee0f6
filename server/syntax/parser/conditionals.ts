// Conditional compilation, which has one form among declarations and among statements.
import type { Conditional, ConditionalBranch, ConditionSpecification, Expression, Name } from '../tree/nodes';
import type { Statement, StaticForeach } from '../tree/nodes';
import { parseBracedItems, parseDeclaration, parseItems, type Head, type ItemParser } from './declarations';
import { parseAssignment } from './expressions';
import { parseEnclosed, trimmed } from './lists';
import { parseForeachHead } from './loops';
import type { Parser } from './parser';
import { parseEmbeddedStatements } from './statements';

export function parseConditional(
  parser: Parser,
  head: Head,
  parseItem: ItemParser,
): Conditional | ConditionSpecification {
  if (parser.peek() === '=') return parseSpecification(parser, head);
  const { start, attributes, modifiers } = head;
  const branches = [parseBranch(parser, head, parser.start, parseItem)];
  while (parser.at('else') && branches[branches.length - 1].keyword !== 'else') {
    const elseStart = parser.start;
    parser.next();
    branches.push(parseBranch(parser, head, elseStart, parseItem));
  }
  return { kind: 'conditional', start, end: parser.previousEnd, attributes, modifiers, branches: trimmed(branches) };
}

export function parseStaticForeach(parser: Parser, head: Head, parseItem: ItemParser): StaticForeach {
  const { start, attributes, modifiers } = head;
  parser.next();
  const { variables, iterated } = parseForeachHead(parser);
  const members = parseMembers(parser, head, parseItem);
  return { kind: 'staticForeach', start, end: parser.previousEnd, attributes, modifiers, variables, iterated, members };
}

function parseSpecification(parser: Parser, { start, attributes, modifiers }: Head): ConditionSpecification {
  const keyword = parser.at('debug') ? 'debug' : 'version';
  parser.skipTo(parser.index + 2);
  const name = parseConditionName(parser);
  parser.expectSemicolon();
  return { kind: 'conditionSpecification', start, end: parser.previousEnd, attributes, modifiers, keyword, name };
}

function parseBranch(parser: Parser, head: Head, start: number, parseItem: ItemParser): ConditionalBranch {
  const { kind } = parser;
  let keyword: ConditionalBranch['keyword'] = 'else';
  let name: Name | undefined;
  let condition: Expression | undefined;
  if (kind === 'static' && parser.peek() === 'if') {
    keyword = 'static if';
    parser.skipTo(parser.index + 2);
    condition = parseEnclosed(parser, parseAssignment);
  } else if ((kind === 'version' || kind === 'debug') && parser.peek() !== '=') {
    keyword = kind;
    parser.next();
    if (kind === 'version' || parser.at('(')) name = parseEnclosed(parser, parseConditionName);
  }
  const members = parseMembers(parser, head, parseItem);
  return { kind: 'conditionalBranch', start, end: parser.previousEnd, keyword, name, condition, members };
}

function parseConditionName(parser: Parser): Name {
  const { kind } = parser;
  if (kind !== 'unittest' && kind !== 'assert' && kind !== 'number') return parser.name();
  return { ...parser.identifier(), kind: 'name' };
}

function parseMembers(parser: Parser, { modifiers }: Head, parseItem: ItemParser): readonly Statement[] {
  const { inherited } = parser;
  parser.inherited = modifiers;
  let members: readonly Statement[];
  if (parser.at('{')) members = parseBracedItems(parser, parseItem);
  else if (parser.accept(':')) members = parseItems(parser, parseItem);
  else members = parseItem === parseDeclaration ? parseLoneDeclaration(parser) : parseEmbeddedStatements(parser);
  parser.inherited = inherited;
  return members;
}

/** A label takes the rest of the block with it: `version (X) extern (C):` makes all that follows conditional. */
function parseLoneDeclaration(parser: Parser): readonly Statement[] {
  const members: Statement[] = [];
  parseDeclaration(parser, members);
  const isLabel = members[0]?.kind === 'attributeBlock' && members[0].isLabel;
  return isLabel ? members.concat(parseItems(parser, parseDeclaration)) : trimmed(members);
}
