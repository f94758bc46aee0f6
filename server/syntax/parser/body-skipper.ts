import type { Lexer } from '../lexer';
import type { TokenKind } from '../tokens';
import { startOfLine } from '../trivia';

/**
 * Tells the brace of a function body from that of an aggregate or a block of declarations, and moves a lexer past the
 * body. It may miss a body, which only costs time.
 */
export class BodySkipper {
  private previous: TokenKind = ';';
  private beforePrevious: TokenKind = ';';
  private hasParameters = false;
  private isAggregate = false;
  /** How many more characters may be searched in vain. */
  private budget: number;

  constructor(private readonly lexer: Lexer) {
    this.budget = 4 * lexer.text.length;
  }

  /**
   * Takes each token outside round and square brackets. Behind the opening brace of a body, the lexer's next token is
   * the closing one. A body that ends out of line is not skipped, since it may hold a brace that needs repair.
   */
  follow(kind: TokenKind): void {
    if (!this.opensBody(kind) || this.budget <= 0) return;
    const { lexer } = this;
    const { text, start: open } = lexer;
    const close = closingBrace(lexer);
    const closingLine = close < 0 ? text.length : startOfLine(text, close, open);
    const openingLine = closingLine === open ? open : startOfLine(text, open);
    const isInLine =
      close >= 0 &&
      (closingLine === open || /^[ \t]*/.exec(text.slice(openingLine, open))?.[0] === text.slice(closingLine, close));
    lexer.end = isInLine ? close : open + 1;
    if (!isInLine) this.budget -= Math.max(close, closingLine) - openingLine;
  }

  private opensBody(kind: TokenKind): boolean {
    const { previous, beforePrevious } = this;
    this.beforePrevious = previous;
    this.previous = kind;
    if (kind === 'identifier') return false;
    if (kind === '(') {
      const followsName = previous === 'identifier' && beforePrevious !== '@' && beforePrevious !== '!';
      this.hasParameters ||= followsName || previous === 'this' || previous === 'out';
      return false;
    }
    const isBody =
      kind === '{' &&
      (INTRODUCERS.has(previous) || (this.hasParameters && !this.isAggregate && HEADER_ENDS.has(previous)));
    const startsAggregate = RESTARTS.get(kind);
    if (startsAggregate !== undefined) {
      this.hasParameters = false;
      this.isAggregate = startsAggregate;
    }
    return isBody;
  }
}

/** The offset of the partner of the lexer's current brace; -1 if there is none before `limit`. Most of the way needs no lexer. */
export function closingBrace(lexer: Lexer, limit = lexer.text.length): number {
  const { text } = lexer;
  for (let at = lexer.end, depth = 1; ;) {
    PLAIN_RUN.lastIndex = at;
    PLAIN_RUN.test(text);
    let stop = PLAIN_RUN.lastIndex;
    let kind = text[stop];
    if (kind === '{' || kind === '}') {
      at = stop + 1;
    } else {
      // A string may have a prefix, which the run has passed.
      while (stop > at && /\w/.test(text[stop - 1])) stop--;
      kind = lexer.seek(stop);
      at = lexer.end;
    }
    if (kind === 'end' || at > limit) return -1;
    if (kind === '{') depth++;
    else if (kind === '}' && --depth === 0) return at - 1;
  }
}

/** Code without braces, with its simple strings, characters and line comments. The bounds keep the matcher's stack small. */
const PLAIN_RUN = /(?:[^{}"'`/]+|(?<!\w)"[^"\\]*(?:\\[^][^"\\]*){0,100}"|\/\/.*|\/(?![*+/])|'[^\\]'|'\\.'){0,1000}/y;

const INTRODUCERS = new Set<TokenKind>(['unittest', 'invariant', 'do', 'in', 'out']);
// prettier-ignore
const HEADER_ENDS = new Set<TokenKind>([
  ')', 'identifier', 'const', 'immutable', 'inout', 'shared', 'pure', 'nothrow', 'return', 'scope',
]);
/** The tokens that start a declaration afresh, and whether its braces hold members. */
const RESTARTS = new Map<TokenKind, boolean>([
  ...([';', '{', '}', 'static', 'version', 'debug', 'extern'] as const).map((kind) => [kind, false] as const),
  ...(['struct', 'union', 'class', 'interface', 'template', 'enum'] as const).map((kind) => [kind, true] as const),
]);
