import type { CToken } from './tokens';

/** A position in a list of C tokens that knows where each bracket closes. */
export class Cursor {
  index = 0;
  /** By the index of an opening bracket; 0 for any other token. A brace that is never closed reaches to the end. */
  private readonly closers: Int32Array;

  /** The last token must be the `end`. */
  constructor(private readonly tokens: readonly CToken[]) {
    this.closers = new Int32Array(tokens.length);
    const braces: number[] = [];
    const others: number[] = [];
    tokens.forEach(({ text }, index) => {
      if (text === '{') braces.push(index);
      else if (text === '(' || text === '[') others.push(index);
      else if (text === ';') others.length = 0;
      const opener = text === '}' ? braces.pop() : text === ')' || text === ']' ? others.pop() : undefined;
      if (opener !== undefined) this.closers[opener] = index;
    });
    for (const opener of braces) this.closers[opener] = tokens.length - 1;
  }

  get token(): CToken {
    return this.tokenAt(this.index);
  }

  get previous(): CToken {
    return this.tokenAt(Math.max(0, this.index - 1));
  }

  tokenAt(index: number): CToken {
    return this.tokens[Math.min(index, this.tokens.length - 1)];
  }

  peek(distance: number): CToken {
    return this.tokenAt(this.index + distance);
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  next(): CToken {
    return this.tokenAt(this.index++);
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.index++;
    return true;
  }

  /** The index of the bracket that closes the one at that index; that index itself for any other token. */
  closerOf(index: number): number {
    return this.closers[index] || index;
  }

  /** Passes one token, or a pair of brackets with what they hold. */
  skip(): void {
    this.index = this.closerOf(this.index) + 1;
  }

  /** Passes a word, with the parentheses behind it. */
  skipCall(): void {
    this.index++;
    if (this.at('(')) this.skip();
  }

  /** Goes to the next `,` or `;` outside brackets, or to the index `limit`. Gives the tokens passed, if they are few. */
  skipItem(limit: number): readonly CToken[] | undefined {
    const start = this.index;
    while (this.index < limit && !this.at(',') && !this.at(';')) this.skip();
    return this.index - start <= MAX_ITEM_TOKENS ? this.tokens.slice(start, this.index) : undefined;
  }
}

const MAX_ITEM_TOKENS = 8;
