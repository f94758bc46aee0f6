import type { Span } from '../text/span';
import { Lexer } from './lexer';
import type { TokenKind } from './tokens';

/** Source text on one line, without comments, put together from spans of the text. */
export class Excerpt {
  text = '';
  private readonly lexer: Lexer;
  private previous: TokenKind | undefined;
  private previousEnd = 0;

  constructor(source: string) {
    this.lexer = new Lexer(source);
  }

  /** Adds the tokens of the span, or past `limit` characters an ellipsis. Gives where they stand in `text`. */
  add({ start, end }: Span, limit: number): Span {
    const { lexer } = this;
    let first: number | undefined;
    for (lexer.seek(start); lexer.start < end && lexer.kind !== 'end'; lexer.next()) {
      if (this.needsSpace()) this.text += ' ';
      first ??= this.text.length;
      const room = limit - (this.text.length - first);
      const [word] = lexer.word.slice(0, Math.max(0, room)).split(/[\r\n\u2028\u2029]/, 1);
      const isCut = word.length < lexer.end - lexer.start;
      this.text += isCut ? `${lexer.kind === 'string' ? word.replace(/[\ud800-\udbff]$/, '') : ''}…` : word;
      this.previous = lexer.kind;
      this.previousEnd = isCut ? end : lexer.end;
      if (isCut) break;
    }
    return { start: first ?? this.text.length, end: this.text.length };
  }

  /** The next token starts a new line. */
  breakLine(): void {
    this.text += '\n';
    this.previous = undefined;
  }

  private needsSpace(): boolean {
    const { previous, lexer } = this;
    if (previous === undefined || previous === '(' || previous === '[') return false;
    if (lexer.kind === ')' || lexer.kind === ']' || lexer.kind === ',' || lexer.kind === ';') return false;
    return previous === ',' || lexer.start !== this.previousEnd;
  }
}

export function excerptOf(text: string, span: Span, limit: number): string {
  const excerpt = new Excerpt(text);
  excerpt.add(span, limit);
  return excerpt.text;
}
