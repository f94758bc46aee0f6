import { Lexer } from '../lexer';
import { closingBrace } from '../parser/body-skipper';
import { detach } from '../scan/statements';
import type { TokenKind } from '../tokens';

/** The top level of a module, read several times faster than it is parsed. */
export interface Skim {
  /** The names that are declared there other than by imports, and very few more: each costs the parse of a module. */
  readonly words: Set<string>;
  /** D source that keeps the imports, mixins, conditions and attribute blocks, and little else. */
  readonly skeleton: string;
}

/** Undefined for what only the parser can read: brackets that do not pair up, and `auto (a, b) = tuple;`. */
export function skim(text: string): Skim | undefined {
  const lexer = new Lexer(text);
  const words = new Set<string>();
  const kept: string[] = [];
  let openBlocks = 0;
  while (lexer.next() !== 'end') {
    const { start } = lexer;
    const head = readHead(lexer, words);
    if (!head) return undefined;
    const { kind, end } = lexer;
    if (kind === '{' && head.ownsBraces) {
      const close = closingBrace(lexer);
      if (close < 0) return undefined;
      lexer.end = close + 1;
      if (head.isStructural) kept.push(text.slice(start, end), '}');
    } else if (head.isStructural || kind === '{') {
      kept.push(text.slice(start, end));
    } else if (kind === '}') {
      kept.push('}');
    }
    openBlocks += kind === '}' ? -1 : Number(kind === '{' && !head.ownsBraces);
    if (openBlocks < 0) return undefined;
  }
  return openBlocks === 0 ? { words, skeleton: kept.join('\n') } : undefined;
}

interface Head {
  /** It bears on what the module imports or mixes in. */
  isStructural: boolean;
  /** Braces behind it open a scope of their own. Where that is in doubt they are read too, which only costs time. */
  ownsBraces: boolean;
}

/** Reads up to the next semicolon or brace. */
function readHead(lexer: Lexer, words: Set<string>): Head | undefined {
  const head = { isStructural: false, ownsBraces: false };
  let beforePrevious: TokenKind = ';';
  let previous: TokenKind = ';';
  let word = '';
  let part: 'declarator' | 'value' | 'import' = 'declarator';
  for (let { kind } = lexer; ; kind = lexer.next()) {
    if (previous === 'identifier') {
      if (part === 'declarator' && mayBeDeclared(beforePrevious, kind)) words.add(detach(word));
      head.ownsBraces ||= NAMES_SCOPE.has(beforePrevious) || (kind === '(' && !LEADS_TO_USE.has(beforePrevious));
    }
    if (kind === ';' || kind === '{' || kind === '}' || kind === 'end') return head;
    // The parentheses before this `=` follow no name, so they unpack.
    if (kind === '=' && previous === '(' && part === 'declarator' && beforePrevious !== 'identifier') return undefined;
    if (kind === 'identifier') word = lexer.word;
    if (kind === 'import' && part === 'declarator') part = 'import';
    if (part !== 'import' && (kind === '=' || kind === '=>' || kind === ','))
      part = kind === ',' ? 'declarator' : 'value';
    head.isStructural ||= STRUCTURAL.has(kind) || (kind === 'if' && previous === 'static');
    head.ownsBraces ||= OPENS_CODE.has(kind);
    if ((kind === '(' || kind === '[') && !skipBrackets(lexer)) return undefined;
    beforePrevious = previous;
    previous = kind;
  }
}

/** By the tokens around a word. What follows a colon is a base type, unless it gets a value. */
function mayBeDeclared(before: TokenKind, after: TokenKind): boolean {
  const isBase = (before === ':' && after !== '=' && after !== '(') || (before === ',' && after === '{');
  return !isBase && !LEADS_TO_USE.has(before) && FOLLOWS_NAME.has(after);
}

function skipBrackets(lexer: Lexer): boolean {
  for (let depth = 1; depth > 0;) {
    const kind = lexer.next();
    if (kind === '(' || kind === '[') depth++;
    else if (kind === ')' || kind === ']') depth--;
    else if (kind === 'end') return false;
  }
  return true;
}

const LEADS_TO_USE = new Set<TokenKind>(['.', '@', '!']);
const FOLLOWS_NAME = new Set<TokenKind>(['(', ';', '=', ',', ':', '{', '}', 'end']);
const NAMES_SCOPE = new Set<TokenKind>(['struct', 'union', 'class', 'interface', 'template', 'enum']);
const OPENS_CODE = new Set<TokenKind>(['unittest', 'this', 'in', 'out', 'do', '=', '=>']);
const STRUCTURAL = new Set<TokenKind>(['import', 'mixin', 'version', 'debug', 'else', 'foreach', ':']);
