import type { Span } from '../../text/span';
import { Lexer } from '../lexer';
import type { TokenKind } from '../tokens';
import { repairBraces } from './brace-repair';

/** The tokens of a stretch of text, closed by an `end` token, with each opening bracket linked to its partner. */
export class TokenList {
  readonly kinds: TokenKind[] = [];
  /** Start, end and partner of each token. */
  private fields: Int32Array;
  private readonly openers: number[] = [];
  /** Opening braces less closing ones. */
  braceBalance = 0;
  hasStrayBrace = false;

  constructor(capacity: number) {
    this.fields = new Int32Array(3 * capacity);
  }

  start(index: number): number {
    return this.fields[3 * index];
  }

  end(index: number): number {
    return this.fields[3 * index + 1];
  }

  /** The index of the bracket that closes the one at `index`; 0 if there is none. */
  partner(index: number): number {
    return this.fields[3 * index + 2];
  }

  add(kind: TokenKind, start: number, end: number): void {
    const index = this.kinds.length;
    if (3 * index === this.fields.length) {
      const grown = new Int32Array(6 * index);
      grown.set(this.fields);
      this.fields = grown;
    }
    this.kinds.push(kind);
    this.fields[3 * index] = start;
    this.fields[3 * index + 1] = end;
    if (end - start > 1) return;
    if (kind === '(' || kind === '[') {
      this.openers.push(index);
    } else if (kind === ')') {
      this.closeBracket('(', index);
    } else if (kind === ']') {
      this.closeBracket('[', index);
    } else if (kind === '{') {
      this.openers.push(index);
      this.braceBalance++;
    } else if (kind === '}') {
      this.closeBrace(index);
    }
  }

  /** Looks past one unclosed bracket of the other sort, but never out of braces. */
  private closeBracket(opener: TokenKind, index: number): void {
    const { openers, kinds } = this;
    let depth = openers.length - 1;
    if (depth > 0 && kinds[openers[depth]] !== opener && kinds[openers[depth]] !== '{') depth--;
    if (depth < 0 || kinds[openers[depth]] !== opener) return;
    this.fields[3 * openers[depth] + 2] = index;
    while (openers.length > depth) openers.pop();
  }

  private closeBrace(index: number): void {
    this.braceBalance--;
    let opener = this.openers.pop();
    while (opener !== undefined && this.kinds[opener] !== '{') opener = this.openers.pop();
    if (opener === undefined) this.hasStrayBrace = true;
    else this.fields[3 * opener + 2] = index;
  }
}

/** Every brace in the result has a partner: a missing one is added with no width, and a stray one is `invalid`. */
export function tokenize(text: string, range: Span): TokenList {
  const tokens = new TokenList(16 + ((range.end - range.start) >> 3));
  const lexer = new Lexer(text, range.start);
  while (lexer.next() !== 'end' && lexer.start < range.end) tokens.add(lexer.kind, lexer.start, lexer.end);
  const end = Math.min(lexer.start, range.end);
  tokens.add('end', end, end);
  if (tokens.braceBalance === 0 && !tokens.hasStrayBrace) return tokens;

  const { strays, missingBefore } = repairBraces(text, tokens);
  const repaired = new TokenList(tokens.kinds.length);
  tokens.kinds.forEach((kind, index) => {
    const start = tokens.start(index);
    for (let count = missingBefore.get(index) ?? 0; count > 0; count--) repaired.add('}', start, start);
    repaired.add(strays.has(index) ? 'invalid' : kind, start, tokens.end(index));
  });
  return repaired;
}
