import type { TokenKind } from '../tokens';
import type { Block, Case, Catch, Expression, Guarded, If, IfBranch, Jump, Statement, Try } from '../tree/nodes';
import { parseAsm } from './asm';
import { parseAttribute } from './attributes';
import { parseBracedItems, parseDeclarationAfter, parseHead } from './declarations';
import { isDelete, parseAssignment, parseExpression } from './expressions';
import { parseParameter } from './functions';
import { NONE, parseEnclosed, trimmed } from './lists';
import { isBasicType, isDeclarationAhead, isQualifier, pastParentheses } from './lookahead';
import { parseForeach, parseLoop } from './loops';
import type { Parser } from './parser';
import { isUnpackingAt, isUnpackingStatement } from './unpacking';
import { parseCondition } from './variables';

export function parseStatement(parser: Parser, into: Statement[]): void {
  if (parser.accept(';')) return;
  const { statementIndex } = parser;
  parser.statementIndex = parser.index;
  parser.enter();
  const statement = parseKeywordStatement(parser);
  if (statement) into.push(statement);
  else if (startsDeclaration(parser)) parseDeclarationAfter(parser, parseHead(parser), into, parseStatement);
  else parseExpressionStatement(parser, into);
  parser.leave();
  parser.statementIndex = statementIndex;
}

/**
 * The body of an `if`, a loop and their like. Several nodes, as of `int a, b;`, are put into a block. So is a `static if`
 * or its like, whose declarations need a scope.
 */
export function parseEmbedded(parser: Parser): Statement {
  const start = parser.previousEnd;
  const statements = parseEmbeddedStatements(parser);
  const isPlain = statements.length === 1 && !['conditional', 'staticForeach'].includes(statements[0].kind);
  return isPlain ? statements[0] : { kind: 'block', start, end: parser.previousEnd, statements };
}

/** One statement, with the labels before it. */
export function parseEmbeddedStatements(parser: Parser): readonly Statement[] {
  const statements: Statement[] = [];
  if (parser.atBlockEnd()) parser.expected('a statement');
  for (let isLabel = true; isLabel && !parser.atBlockEnd();) {
    const isCase = parser.at('case') || parser.at('default');
    isLabel = isCase || (parser.at('identifier') && parser.peek() === ':');
    if (isCase) statements.push(parseCase(parser, false));
    else parseStatement(parser, statements);
  }
  return trimmed(statements);
}

function parseKeywordStatement(parser: Parser): Statement | undefined {
  const { kind, start } = parser;
  switch (kind) {
    case 'identifier': {
      if (parser.peek() !== ':') return undefined;
      const name = parser.name();
      parser.next();
      return { kind: 'label', start, end: parser.previousEnd, name };
    }
    case 'assert':
      return undefined;
    case '{':
      return parseBlock(parser);
    case 'if':
      return parseIf(parser);
    case 'return':
    case 'throw':
    case 'break':
    case 'continue':
    case 'goto':
      return parseJump(parser, kind);
    case 'foreach':
    case 'foreach_reverse':
      return parseForeach(parser);
    case 'for':
    case 'while':
    case 'do':
      return parseLoop(parser, kind);
    case 'case':
    case 'default':
      return parseCase(parser, true);
    case 'final':
      return parser.peek() === 'switch' ? parseGuarded(parser, 'switch') : undefined;
    case 'switch':
    case 'with':
      return parseGuarded(parser, kind);
    case 'synchronized':
      return isClassAhead(parser) ? undefined : parseGuarded(parser, kind);
    case 'try':
      return parseTry(parser);
    case 'scope':
      return parser.peek() === '(' && !isUnpackingAt(parser, parser.index + 1) ? parseScopeGuard(parser) : undefined;
    case 'pragma':
      return parsePragma(parser);
    case 'asm':
      return parseAsm(parser);
    default:
      return undefined;
  }
}

function startsDeclaration(parser: Parser): boolean {
  const { kind } = parser;
  if (kind === 'identifier') return isDeclarationAhead(parser) && !isDelete(parser);
  const follower = parser.peek();
  if (isBasicType(kind))
    return follower !== '.' && follower !== '(' && (follower !== '[' || isDeclarationAhead(parser));
  const unpacks = isUnpackingAt(parser, parser.index + 1);
  if (isQualifier(kind)) return follower !== '(' || unpacks || isDeclarationAhead(parser);
  switch (kind) {
    case '(':
      return isUnpackingStatement(parser);
    case 'mixin':
      return (
        follower !== '(' ||
        parser.kindAt(pastParentheses(parser, parser.index + 1)) === ';' ||
        isDeclarationAhead(parser)
      );
    case '.':
    case 'typeof':
    case '__traits':
    case '__vector':
      return isDeclarationAhead(parser);
    case 'synchronized':
      return true;
    case 'ref':
      return follower !== '(' || unpacks;
    case 'import':
    case '__rvalue':
      return follower !== '(';
    case 'auto':
      return follower !== 'ref' || parser.peek(2) !== '(';
    default:
      return DECLARATION_KEYWORDS.has(kind);
  }
}

/** Whether a class follows the `synchronized`, which is then one of its attributes. */
function isClassAhead(parser: Parser): boolean {
  let distance = 1;
  while (['final', 'abstract', 'static', 'shared'].includes(parser.peek(distance))) distance++;
  return parser.peek(distance) === 'class';
}

function parseExpressionStatement(parser: Parser, into: Statement[]): void {
  const { start, index } = parser;
  if (STRAY_KEYWORDS.has(parser.kind)) {
    parser.unexpected('a statement');
    if (parser.kind !== ')' && parser.kind !== ']') parser.next();
    return;
  }
  const expression = parseExpression(parser);
  if (parser.index === index) return;
  parser.expectSemicolon();
  into.push({ kind: 'expressionStatement', start, end: parser.previousEnd, expression });
}

function parseBlock(parser: Parser): Block {
  const { start } = parser;
  const statements = parseBracedItems(parser, parseStatement);
  return { kind: 'block', start, end: parser.previousEnd, statements };
}

function parseIf(parser: Parser): If {
  const branches: IfBranch[] = [];
  do {
    const { start } = parser;
    parser.accept('else');
    const condition = parser.accept('if') ? parseEnclosed(parser, parseCondition) : undefined;
    const body = parseEmbedded(parser);
    branches.push({ kind: 'ifBranch', start, end: parser.previousEnd, condition, body });
  } while (parser.at('else') && branches[branches.length - 1].condition);
  return { kind: 'if', start: branches[0].start, end: parser.previousEnd, branches: trimmed(branches) };
}

function parseJump(parser: Parser, keyword: Jump['keyword']): Jump {
  const { start } = parser;
  parser.next();
  const takesValue = keyword === 'return' || keyword === 'throw' || (keyword === 'goto' && parser.accept('case'));
  const value = takesValue && (keyword === 'throw' || !parser.at(';')) ? parseExpression(parser) : undefined;
  const needsLabel = keyword === 'goto' && !takesValue && !parser.accept('default');
  const label = needsLabel ? parser.name() : takesValue ? undefined : parser.optionalName();
  parser.expectSemicolon();
  return { kind: 'jump', start, end: parser.previousEnd, keyword, label, value };
}

/** A case that is the body of another statement leaves its statements to that. */
function parseCase(parser: Parser, takesStatements: boolean): Case {
  const { start } = parser;
  const values = parser.accept('default') ? NONE : parseCaseValues(parser);
  parser.expect(':');
  const statements: Statement[] = [];
  while (takesStatements && !parser.atBlockEnd() && !parser.at('case') && !parser.at('default')) {
    const { index } = parser;
    parseStatement(parser, statements);
    if (parser.index === index) parser.next();
  }
  // The case reaches to the next token, so that its variables are in scope on a new last line.
  if (takesStatements) parser.previousEnd = parser.start;
  return { kind: 'case', start, end: parser.previousEnd, values, statements: trimmed(statements) };
}

function parseCaseValues(parser: Parser): readonly Expression[] {
  parser.next();
  const low = parseAssignment(parser);
  if (parser.at(':') && parser.peek() === '..') {
    parser.skipTo(parser.index + 2);
    parser.expect('case');
    const high = parseAssignment(parser);
    return [{ kind: 'range', start: low.start, end: high.end, low, high }];
  }
  const values = [low];
  while (parser.accept(',') && !parser.at(':')) values.push(parseAssignment(parser));
  return trimmed(values);
}

function parseGuarded(parser: Parser, keyword: Guarded['keyword']): Guarded {
  const { start } = parser;
  parser.accept('final');
  parser.next();
  const subject = keyword !== 'synchronized' || parser.at('(') ? parseEnclosed(parser, parseCondition) : undefined;
  const body = parseEmbedded(parser);
  return { kind: 'guarded', start, end: parser.previousEnd, keyword, subject, body };
}

function parseTry(parser: Parser): Try {
  const { start } = parser;
  parser.next();
  const body = parseEmbedded(parser);
  const catches: Catch[] = [];
  while (parser.at('catch')) catches.push(parseCatch(parser));
  const finalizer = parser.accept('finally') ? parseEmbedded(parser) : undefined;
  if (catches.length === 0 && !finalizer) parser.expected('`catch` or `finally`');
  return { kind: 'try', start, end: parser.previousEnd, body, catches: trimmed(catches), finalizer };
}

function parseCatch(parser: Parser): Catch {
  const { start } = parser;
  parser.next();
  const parameter = parser.at('(') ? parseEnclosed(parser, parseParameter) : undefined;
  const body = parseEmbedded(parser);
  return { kind: 'catch', start, end: parser.previousEnd, parameter, body };
}

function parseScopeGuard(parser: Parser): Statement {
  const { start } = parser;
  parser.next();
  const event = parseEnclosed(parser, () => parser.name());
  const body = parseEmbedded(parser);
  return { kind: 'scopeGuard', start, end: parser.previousEnd, event, body };
}

function parsePragma(parser: Parser): Statement {
  const { start, inherited: modifiers } = parser;
  const attributes = [parseAttribute(parser)];
  const members = parser.at('{') ? parseBracedItems(parser, parseStatement) : parseEmbeddedStatements(parser);
  return { kind: 'attributeBlock', start, end: parser.previousEnd, attributes, modifiers, isLabel: false, members };
}

// prettier-ignore
const DECLARATION_KEYWORDS = new Set<TokenKind>([
  '@', 'abstract', 'alias', 'align', 'class', 'debug', 'deprecated', 'enum', 'extern', 'final', 'interface', 'nothrow',
  'pure', 'scope', 'static', 'struct', 'template', 'union', 'version', '__gshared',
]);
// prettier-ignore
const STRAY_KEYWORDS = new Set<TokenKind>([
  'else', 'catch', 'finally', 'private', 'protected', 'public', 'package', 'override', 'unittest', 'module', ')', ']',
  'invalid',
]);
