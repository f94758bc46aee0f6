import type { Attributed, CompileTimeCall, Statement } from '../tree/nodes';
import { parseAggregate, parseEnum } from './aggregates';
import { parseAlias, parseAliasAssignment } from './aliases';
import { parseLeadingAttributes } from './attributes';
import { parseConditional, parseStaticForeach } from './conditionals';
import { parseSpecialBlock, parseSpecialFunction } from './functions';
import { parseImport } from './imports';
import { NONE, trimmed } from './lists';
import { pastParentheses, startsType } from './lookahead';
import { NO_MODIFIERS, withAttributes } from './modifiers';
import type { Parser } from './parser';
import { parseTemplate, parseTemplateMixin } from './templates';
import { parseTypeArguments } from './types';
import { parseVariablesOrFunction, startsPatternOrLength } from './variables';

/** What is known of a declaration once its leading attributes are read. */
export type Head = Omit<Attributed, 'end'>;

/** Adds what one declaration or statement gives, which may be no node or several. */
export type ItemParser = (parser: Parser, into: Statement[]) => void;

/** Reads items up to a closing brace or the end. Labels among them hold that far. */
export function parseItems(parser: Parser, parseItem: ItemParser): readonly Statement[] {
  const { inherited } = parser;
  const items: Statement[] = [];
  while (!parser.atBlockEnd()) {
    const { index } = parser;
    parseItem(parser, items);
    if (parser.index === index) parser.next();
  }
  parser.inherited = inherited;
  return trimmed(items);
}

export function parseBracedItems(parser: Parser, parseItem: ItemParser): readonly Statement[] {
  parser.skipToBrace();
  const open = parser.index;
  if (!parser.expect('{')) return NONE;
  const items = parseItems(parser, parseItem);
  parser.close(open, '}');
  return items;
}

/** The body of an aggregate, a template or a function, which the attributes around it do not reach. */
export function parseScope(parser: Parser, parseItem: ItemParser): readonly Statement[] {
  const { inherited } = parser;
  parser.inherited = NO_MODIFIERS;
  const members = parseBracedItems(parser, parseItem);
  parser.inherited = inherited;
  return members;
}

export function parseDeclaration(parser: Parser, into: Statement[]): void {
  if (parser.accept(';')) return;
  const { statementIndex } = parser;
  parser.statementIndex = parser.index;
  parser.enter();
  parseDeclarationAfter(parser, parseHead(parser), into);
  parser.leave();
  parser.statementIndex = statementIndex;
}

export function parseHead(parser: Parser): Head {
  const { start } = parser;
  const attributes = parseLeadingAttributes(parser);
  return { start, attributes, modifiers: withAttributes(parser.inherited, attributes) };
}

/** `parseItem` reads the members of a conditional: declarations, or in a function statements. */
export function parseDeclarationAfter(
  parser: Parser,
  head: Head,
  into: Statement[],
  parseItem: ItemParser = parseDeclaration,
): void {
  const declaration = parseKeywordDeclaration(parser, head, parseItem);
  if (declaration) {
    into.push(declaration);
  } else if (parser.kind === 'alias') {
    parseAlias(parser, head, into);
  } else if (parser.kind === 'identifier' && parser.peek() === '=' && head.attributes.length === 0) {
    into.push(parseAliasAssignment(parser, head));
  } else if (startsType(parser.kind) || parser.kind === 'this' || startsPatternOrLength(parser, head)) {
    parseVariablesOrFunction(parser, head, into);
  } else if (head.attributes.length > 0 || parser.kind === '{') {
    into.push(parseAttributeBlock(parser, head, parseItem));
  } else {
    parser.unexpected('a declaration');
    if (!parser.atBlockEnd()) parser.skipToken();
  }
}

function parseKeywordDeclaration(parser: Parser, head: Head, parseItem: ItemParser): Statement | undefined {
  const { kind } = parser;
  switch (kind) {
    case 'identifier':
      return undefined;
    case 'import':
      return parseImport(parser, head);
    case 'struct':
    case 'union':
    case 'class':
    case 'interface':
      return parseAggregate(parser, head, kind);
    case 'enum':
      return parseEnum(parser, head);
    case 'template':
      return parseTemplate(parser, head);
    case 'this':
    case '~':
    case 'new':
      return parser.peek() === '.' ? undefined : parseSpecialFunction(parser, head);
    case 'unittest':
    case 'invariant':
      return parseSpecialBlock(parser, head, kind);
    case 'version':
    case 'debug':
      return parseConditional(parser, head, parseItem);
    case 'static':
      if (parser.peek() === 'assert') return parseCompileTimeCall(parser, head, 'static assert');
      return (parser.peek() === 'if' ? parseConditional : parseStaticForeach)(parser, head, parseItem);
    case 'mixin':
      return parseMixin(parser, head);
    default:
      return undefined;
  }
}

/** Gives nothing for a string mixin that is the type of a declaration. */
function parseMixin(parser: Parser, head: Head): Statement | undefined {
  if (parser.peek() === 'template') return parseTemplate(parser, head);
  if (parser.peek() !== '(') return parseTemplateMixin(parser, head);
  const follower = parser.kindAt(pastParentheses(parser, parser.index + 1));
  return follower === ';' || follower === 'end' ? parseCompileTimeCall(parser, head, 'mixin') : undefined;
}

function parseCompileTimeCall(
  parser: Parser,
  { start, attributes, modifiers }: Head,
  keyword: CompileTimeCall['keyword'],
): Statement {
  parser.accept('static');
  parser.next();
  const values = parseTypeArguments(parser);
  parser.expectSemicolon();
  return { kind: 'compileTimeCall', start, end: parser.previousEnd, attributes, modifiers, keyword, arguments: values };
}

function parseAttributeBlock(parser: Parser, { start, attributes, modifiers }: Head, parseItem: ItemParser): Statement {
  const { inherited } = parser;
  let members: readonly Statement[] = NONE;
  if (attributes.length === 0) parser.unexpected('a declaration');
  const isLabel = parser.at(':');
  if (parser.at('{')) {
    parser.inherited = modifiers;
    members = parseBracedItems(parser, parseItem);
    parser.inherited = inherited;
  } else if (parser.accept(':')) {
    parser.inherited = modifiers;
  } else if (attributes.at(-1)?.keyword !== 'pragma' || !parser.accept(';')) {
    parser.expected('a declaration');
  }
  return { kind: 'attributeBlock', start, end: parser.previousEnd, attributes, modifiers, isLabel, members };
}
