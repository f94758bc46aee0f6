import type { Span } from '../../text/span';
import { Lexer } from '../lexer';
import type { TokenKind } from '../tokens';
import { endOfLine, startOfLine } from '../trivia';
import { BodySkipper } from './body-skipper';
import { repairBraces } from './brace-repair';

/** The tokens of a stretch of text, closed by an `end` token, with each opening bracket linked to its partner. */
export interface TokenList {
  /** The arrays may be longer. */
  readonly count: number;
  readonly kinds: readonly TokenKind[];
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The index of the bracket that closes each token; 0 if there is none. */
  readonly partners: Int32Array;
  /** Opening braces less closing ones. */
  readonly braceBalance: number;
}

/** One serves all texts in turn, since making new arrays for each takes longer than reading its tokens. */
class TokenCollector implements TokenList {
  count = 0;
  kinds: TokenKind[] = ['end'];
  starts: Int32Array = new Int32Array(0);
  ends: Int32Array = this.starts;
  partners: Int32Array = this.starts;
  braceBalance = 0;
  /** Whether the innermost open bracket is a round or a square one. */
  isInBrackets = false;
  private hasStrayBrace = false;
  private readonly openers: number[] = [];

  get isBalanced(): boolean {
    return this.braceBalance === 0 && !this.hasStrayBrace;
  }

  get lastKind(): TokenKind | undefined {
    return this.count > 0 ? this.kinds[this.count - 1] : undefined;
  }

  begin(): void {
    this.count = this.braceBalance = this.openers.length = 0;
    this.isInBrackets = this.hasStrayBrace = false;
    if (this.starts.length > MAX_KEPT_ROOM) this.resize(MAX_KEPT_ROOM);
  }

  add(kind: TokenKind, start: number, end: number): void {
    if (this.count === this.starts.length) this.resize(Math.max(FIRST_ROOM, 2 * this.count));
    const index = this.count++;
    this.kinds[index] = kind;
    this.starts[index] = start;
    this.ends[index] = end;
    this.partners[index] = 0;
    if (end - start > 1) return;
    if (kind === '(' || kind === '[' || kind === '{') {
      this.openers.push(index);
      this.isInBrackets = kind !== '{';
      if (kind === '{') this.braceBalance++;
    } else if (kind === ')' || kind === ']' || kind === '}') {
      const { openers } = this;
      if (kind === '}') this.closeBrace(index);
      else this.closeBracket(kind === ')' ? '(' : '[', index);
      this.isInBrackets = openers.length > 0 && this.kinds[openers[openers.length - 1]] !== '{';
    }
  }

  copy(): TokenList {
    const copy = Object.assign(new TokenCollector(), this, { kinds: this.kinds.slice(0, this.count) });
    copy.resize(this.count);
    return copy;
  }

  private resize(room: number): void {
    const resized = (numbers: Int32Array): Int32Array => {
      const copy = new Int32Array(room);
      copy.set(numbers.subarray(0, this.count));
      return copy;
    };
    [this.starts, this.ends, this.partners] = [this.starts, this.ends, this.partners].map(resized);
    if (this.kinds.length > room) this.kinds.length = room;
  }

  /** Looks past one unclosed bracket of the other sort, but never out of braces. */
  private closeBracket(opener: TokenKind, index: number): void {
    const { openers, kinds } = this;
    let depth = openers.length - 1;
    if (depth > 0 && kinds[openers[depth]] !== opener && kinds[openers[depth]] !== '{') depth--;
    if (depth < 0 || kinds[openers[depth]] !== opener) return;
    this.partners[openers[depth]] = index;
    while (openers.length > depth) openers.pop();
  }

  private closeBrace(index: number): void {
    this.braceBalance--;
    let opener = this.openers.pop();
    while (opener !== undefined && this.kinds[opener] !== '{') opener = this.openers.pop();
    if (opener === undefined) this.hasStrayBrace = true;
    else this.partners[opener] = index;
  }
}

/**
 * Every brace in the result has a partner: a missing one is added with no width, and a stray one is `invalid`. An
 * unclosed string ends with its line. With `skipsBodies`, what stands in the braces of functions may be left out.
 * The next call overwrites the result.
 */
export function tokenize(text: string, range: Span, skipsBodies = false): TokenList {
  const tokens = COLLECTOR;
  tokens.begin();
  const lexer = new Lexer(text, range.start);
  const skipper = skipsBodies ? new BodySkipper(lexer) : undefined;
  let stringRepairs = MAX_STRING_REPAIRS;
  for (let kind = lexer.next(); kind !== 'end' && lexer.start < range.end; kind = lexer.next()) {
    if ((kind === 'string' || kind === 'invalid') && stringRepairs > 0 && isRunawayString(lexer, tokens)) {
      stringRepairs--;
      kind = 'invalid';
      lexer.end = endOfLine(text, lexer.start);
    }
    const wasInBrackets = tokens.isInBrackets;
    tokens.add(kind, lexer.start, lexer.end < range.end ? lexer.end : range.end);
    if (skipper && (!wasInBrackets || (kind !== '{' && !tokens.isInBrackets))) skipper.follow(kind);
  }
  const end = Math.min(lexer.start, range.end);
  tokens.add('end', end, end);
  return tokens.isBalanced ? tokens : withRepairedBraces(text, lasting(tokens));
}

/** The same tokens, out of the reach of later calls of `tokenize`. */
export function lasting(tokens: TokenList): TokenList {
  return tokens === COLLECTOR ? COLLECTOR.copy() : tokens;
}

const COLLECTOR = new TokenCollector();
const FIRST_ROOM = 16_384;
const MAX_KEPT_ROOM = 65_536;
const MAX_STRING_REPAIRS = 10;
const NEVER_BEHIND_STRINGS = new Set<TokenKind>(['identifier', 'number', 'string', 'character', 'invalid']);

/** Whether the token is a quoted string that lacks its closing quote, and so ran on to the opening one of the next. */
function isRunawayString({ text, kind, start, end }: Lexer, { lastKind: previous }: TokenCollector): boolean {
  if (text[start] !== '"') return false;
  if (kind === 'invalid') return true;
  if (previous === '!' || previous === '@' || startOfLine(text, end, start) === start) return false;
  return NEVER_BEHIND_STRINGS.has(new Lexer(text, end).next());
}

function withRepairedBraces(text: string, tokens: TokenList): TokenList {
  const { strays, missingBefore } = repairBraces(text, tokens);
  const repaired = COLLECTOR;
  repaired.begin();
  tokens.kinds.forEach((kind, index) => {
    const start = tokens.starts[index];
    for (let count = missingBefore.get(index) ?? 0; count > 0; count--) repaired.add('}', start, start);
    repaired.add(strays.has(index) ? 'invalid' : kind, start, tokens.ends[index]);
  });
  return repaired;
}
