// What kind of word belongs at the cursor. Tokens decide where they can, since the code there is seldom whole.
import { Lexer } from '../../syntax/lexer';
import { isBasicType } from '../../syntax/parser/lookahead';
import type { TokenKind } from '../../syntax/tokens';
import type { Expression, Module, Node } from '../../syntax/tree/nodes';
import { commentsBetween, endOfLine } from '../../syntax/trivia';
import type { Span } from '../../text/span';
import { pathBefore } from './cursor-path';

export type CursorContext =
  | { readonly kind: 'nothing' }
  /** `qualifier` is what is typed of a module's name up to its last dot, which it includes. */
  | { readonly kind: 'import' | 'module'; readonly qualifier: string }
  /** `listed` are the names that the selective import has already. */
  | { readonly kind: 'importedName'; readonly module: string; readonly listed: readonly string[] }
  /** Without an object, the dot leads to the module's scope. */
  | { readonly kind: 'member'; readonly object: Expression | undefined }
  /** In the parentheses behind the keyword. */
  | { readonly kind: 'argument'; readonly keyword: ArgumentKeyword }
  | { readonly kind: 'label'; readonly isGoto: boolean; readonly path: readonly Node[] }
  /** At the start of an element of the struct initializer that `path` ends in. */
  | { readonly kind: 'field'; readonly path: readonly Node[] }
  | { readonly kind: 'attribute' }
  /** `before` are the last two tokens of the statement. */
  | { readonly kind: 'scope'; readonly before: readonly Token[] };

export type ArgumentKeyword = (typeof ARGUMENT_KEYWORDS)[number];

/** `word` is the part of a word that stands before the cursor; it may be empty. */
export function cursorContextOf(text: string, module: Module, word: Span): CursorContext {
  const path = pathBefore(module, word.start);
  const tokens = tokensBefore(text, path, word.start);
  if (!tokens || /\d/.test(text.slice(word.start, word.end).charAt(0))) return NOTHING;
  const [beforeLast, last] = [tokens.at(-2), tokens.at(-1)];
  const statement = moduleStatementOf(text, tokens);
  if (statement) return statement;
  const scope: CursorContext = { kind: 'scope', before: tokens.slice(-2) };
  switch (last?.kind) {
    case '.':
      return memberAfter(last, path);
    case '..':
    case '...':
      return last.end === word.end ? NOTHING : scope;
    case '@':
      return { kind: 'attribute' };
    case 'goto':
    case 'break':
    case 'continue':
      return isSameLine(text, last.end, word.start) ? { kind: 'label', isGoto: last.kind === 'goto', path } : scope;
    case '(': {
      const keyword = ARGUMENT_KEYWORDS.find((each) => each === beforeLast?.kind);
      if (keyword) return { kind: 'argument', keyword };
    }
  }
  const around = path.slice(0, path.findLastIndex(({ end }) => end > word.start) + 1);
  const startsElement = around.at(-1)?.kind === 'structInitializer' && (last?.kind === '{' || last?.kind === ',');
  if (startsElement) return { kind: 'field', path: around };
  return declaresName(text, module, tokens, word) ? NOTHING : scope;
}

/** The start of the word that ends at the offset. */
export function startOfWord(text: string, offset: number): number {
  const before = [...text.slice(Math.max(0, offset - MAX_WORD_LENGTH), offset)];
  const word = before.slice(before.findLastIndex((character) => !/\p{ID_Continue}/u.test(character)) + 1);
  return offset - word.join('').length;
}

interface Token extends Span {
  readonly kind: TokenKind;
}

/** From the start of the statement. Undefined in a comment or a literal, and behind the end of the code. */
function tokensBefore(text: string, path: readonly Node[], offset: number): Token[] | undefined {
  const statement = path.findLast(
    (node, index) => index === 1 || (index > 1 && STATEMENT_LISTS.has(path[index - 1].kind) && isStatement(node)),
  );
  const lexer = new Lexer(text, ((statement && 'first' in statement && statement.first) || statement)?.start);
  const tokens: Token[] = [];
  for (lexer.next(); lexer.start < offset; lexer.next()) {
    const { kind, start, end } = lexer;
    if (kind === 'end' || end > offset || (end === offset && LITERALS.has(kind))) return undefined;
    tokens.push({ kind, start, end });
  }
  const comment = commentsBetween(text, lexer.previousEnd, offset).at(-1);
  const isInComment = comment && (comment.end > offset || (comment.end === offset && comment.kind === 'line'));
  const isInShebang = text.startsWith('#!') && offset <= endOfLine(text, 0);
  return isInComment || isInShebang ? undefined : tokens;
}

function isStatement(node: Node): boolean {
  return ('modifiers' in node && node.kind !== 'parameter') || STATEMENTS.has(node.kind);
}

/** The context inside an `import` or a `module` declaration. */
function moduleStatementOf(text: string, tokens: readonly Token[]): CursorContext | undefined {
  const first = tokens.findLastIndex(
    ({ kind }, index) =>
      !NAME_PARTS.has(kind) || (kind === 'identifier' && (tokens.at(index + 1)?.kind ?? kind) === kind),
  );
  const keyword = first < 0 ? undefined : tokens[first].kind;
  if (keyword !== 'import' && keyword !== 'module') return undefined;
  const written = tokens.slice(first + 1).map(({ start, end }) => text.slice(start, end));
  const [modules, bindings] = written.join('').split(':') as [string, string?];
  const name = modules.slice(Math.max(modules.lastIndexOf(','), modules.lastIndexOf('=')) + 1);
  if (bindings === undefined) return { kind: keyword, qualifier: name };
  return { kind: 'importedName', module: name, listed: bindings.endsWith('=') ? [] : bindings.split(',') };
}

function memberAfter(dot: Span, path: readonly Node[]): CursorContext {
  const member = path.findLast(
    (node) => node.kind === 'member' && node.name.start >= dot.end && (node.object?.end ?? node.start) <= dot.start,
  );
  return member?.kind === 'member' ? { kind: 'member', object: member.object } : NOTHING;
}

function declaresName(text: string, module: Module, tokens: readonly Token[], word: Span): boolean {
  const last = tokens.at(-1);
  if (!last) return false;
  const isOnLine = isSameLine(text, last.end, word.start);
  if (isOnLine && isBeforeName(text, tokens, word)) return true;
  const path = pathBefore(module, word.start + 1);
  const [parent, node] = [path.at(-2), path[path.length - 1]];
  if (node.kind === 'name' && node.start >= last.end && parent && DECLARING.has(parent.kind)) {
    return isOnLine || last.kind === ',' || parent.kind === 'enumMember';
  }
  const holder = path.findLast(({ end }) => end > word.start);
  return holder?.kind === 'enum' && (last.kind === '{' || last.kind === ',');
}

/** Whether the tokens end in a type, or in a keyword that a new name follows. */
function isBeforeName(text: string, tokens: readonly Token[], word: Span): boolean {
  const last = tokens[tokens.length - 1];
  const beforeLast = tokens.at(-2)?.kind;
  switch (last.kind) {
    case 'auto':
    case 'enum':
    case 'alias':
      return !/^\w*[ \t]+\w/.test(text.slice(word.end, word.end + MAX_WORD_LENGTH));
    case 'identifier':
      return beforeLast !== '@' && text.slice(last.start, last.end) !== 'delete';
    case '*':
      return beforeLast !== undefined && isBasicType(beforeLast);
    case '=':
      return beforeLast === 'version' || beforeLast === 'debug';
    default:
      return isBasicType(last.kind) || BEFORE_NAMES.has(last.kind);
  }
}

function isSameLine(text: string, from: number, to: number): boolean {
  return endOfLine(text, from) >= to;
}

const NOTHING: CursorContext = { kind: 'nothing' };
const MAX_WORD_LENGTH = 200;
const ARGUMENT_KEYWORDS = ['version', 'debug', '__traits', 'scope', 'pragma', 'extern'] as const;
const LITERALS = new Set<TokenKind>(['string', 'interpolated', 'character', 'number', 'invalid']);
const NAME_PARTS = new Set<TokenKind>(['identifier', '.', ',', ':', '=']);
const BEFORE_NAMES = new Set<TokenKind>(['struct', 'class', 'interface', 'union', 'template', ']']);
const STATEMENTS = new Set<Node['kind']>(['block', 'expressionStatement', 'if', 'loop', 'foreach', 'case', 'jump']);
// prettier-ignore
const STATEMENT_LISTS = new Set<Node['kind']>([
  'block', 'case', 'aggregate', 'template', 'attributeBlock', 'conditionalBranch', 'staticForeach',
]);
// prettier-ignore
const DECLARING = new Set<Node['kind']>([
  'variable', 'function', 'parameter', 'templateParameter', 'aggregate', 'enum', 'enumMember', 'template', 'alias',
  'templateMixin',
]);
