import { touches, type Span } from '../../text/span';
import { Lexer } from '../lexer';
import type { TokenKind } from '../tokens';
import type { Identifier, Missing, Modifiers, Name } from '../tree/nodes';
import { endOfLine, isLineEnding, startOfLine } from '../trivia';
import { columnIfFirstOnLine, endByIndentation } from './indentation';
import { NO_MODIFIERS } from './modifiers';
import { tokenize, type TokenList } from './token-list';

/** How deep declarations, statements, expressions and types may stand inside each other. */
export const MAX_NESTING_DEPTH = 256;

/** How many syntax errors are reported for one text. */
export const MAX_SYNTAX_ERRORS = 100;

export interface SyntaxFault extends Span {
  readonly message: string;
}

const MAX_STRAY_TOKENS = 50;
const STATEMENT_BOUNDS = new Set<TokenKind>(['{', '}', ';', 'end']);

/** The position in the tokens and the state that the grammar's functions share. Nothing here throws. */
export class Parser {
  /** They last until the next parser is made. */
  tokens: TokenList;
  index = 0;
  kind: TokenKind;
  start: number;
  /** Where the node being finished ends. */
  previousEnd: number;
  /** What the labels and blocks around the current declaration give it. */
  inherited: Modifiers = NO_MODIFIERS;
  /** The index of the first token of the innermost statement or declaration. */
  statementIndex = 0;
  /** The bodies that were passed over, where errors are gathered. */
  readonly skippedBodies: Span[] = [];
  depth = 0;
  /** An error up to this offset is taken to follow from the one before. */
  private quietUntil = -1;
  /** For each error, the stretch from its line's start that is taken to be damaged. */
  private readonly damaged: Span[] = [];

  /** With `errors`, the text is read strictly and faults are added there; without, half-typed code is guessed at. */
  constructor(
    readonly text: string,
    range: Span,
    readonly errors?: SyntaxFault[],
    readonly skipsBodies = false,
  ) {
    this.tokens = tokenize(text, range, skipsBodies);
    this.kind = this.tokens.kinds[0];
    this.start = this.tokens.starts[0];
    this.previousEnd = range.start;
  }

  get word(): string {
    return this.wordAt(this.index);
  }

  wordAt(index: number): string {
    return this.text.slice(this.tokens.starts[index], this.tokens.ends[index]);
  }

  /** Unlike a comparison with `kind`, this leaves the type checker no narrowing to keep across `next`. */
  at(kind: TokenKind): boolean {
    return this.kind === kind;
  }

  kindAt(index: number): TokenKind {
    const { kinds, count } = this.tokens;
    return index < count && index >= 0 ? kinds[index] : 'end';
  }

  peek(distance = 1): TokenKind {
    return this.kindAt(this.index + distance);
  }

  /** The index behind the partner of the bracket at `index`; -1 if it has none. */
  pastBrackets(index: number): number {
    const partner = index < this.tokens.count ? this.tokens.partners[index] : 0;
    return partner === 0 ? -1 : partner + 1;
  }

  next(): void {
    if (this.kind === 'end') return;
    this.previousEnd = this.tokens.ends[this.index];
    this.kind = this.tokens.kinds[++this.index];
    this.start = this.tokens.starts[this.index];
  }

  /** Moves forward to the token at `index`. */
  skipTo(index: number): void {
    if (index <= this.index) return;
    this.index = index;
    this.kind = this.tokens.kinds[index];
    this.start = this.tokens.starts[index];
    this.previousEnd = this.tokens.ends[index - 1];
  }

  accept(kind: TokenKind): boolean {
    if (this.kind !== kind) return false;
    this.next();
    return true;
  }

  expect(kind: TokenKind): boolean {
    if (this.accept(kind)) return true;
    this.expected(`\`${kind}\``);
    return false;
  }

  /** Ends a statement, dropping what else stands on its line. */
  expectSemicolon(): void {
    if (this.expect(';')) return;
    while (!this.atBlockEnd() && !this.at('{') && !this.startsLine(this.index) && !this.accept(';')) this.skipToken();
  }

  /** Reports and drops what stands on this line before a `{`. False, with nothing dropped, if no `{` follows. */
  skipToBrace(): boolean {
    const limit = this.index + MAX_STRAY_TOKENS;
    let index = this.index;
    while (index < limit && !STATEMENT_BOUNDS.has(this.kindAt(index)) && !this.startsLine(index)) index++;
    if (this.kindAt(index) !== '{') return false;
    if (index > this.index) this.expected('`{`');
    this.skipTo(index);
    return true;
  }

  /** Skips one token, or a pair of brackets with all between them. */
  skipToken(): void {
    const past = this.pastBrackets(this.index);
    if (past < 0) this.next();
    else this.skipTo(past);
  }

  /** Ends the brackets that opened at the token `open`. Unclosed ones reach to the next token, to hold a cursor there. */
  close(open: number, closer: ')' | ']' | '}'): void {
    const partner = this.tokens.partners[open];
    if (this.kind === closer && this.start === this.tokens.ends[this.index]) {
      const start = this.tokens.starts[open];
      const isExplained = this.damaged.some((span) => touches(span, start) || touches(span, this.previousEnd));
      if (!isExplained) this.report({ start, end: start + 1 }, 'this `{` is never closed', this.start);
    }
    if (this.accept(closer)) return;
    this.expected(`\`${closer}\``);
    if (partner > this.index) this.skipTo(partner + 1);
    else this.previousEnd = this.start;
  }

  atBlockEnd(): boolean {
    return this.kind === '}' || this.kind === 'end';
  }

  /** The current token as a name, or an empty name if it is no identifier. */
  name(): Name {
    if (this.kind !== 'identifier') return this.missingName();
    const { start, word } = this;
    this.next();
    return { kind: 'name', start, end: this.previousEnd, text: word };
  }

  optionalName(): Name | undefined {
    return this.kind === 'identifier' ? this.name() : undefined;
  }

  /** The name behind the dot that was just passed. */
  nameAfterDot(): Name {
    return this.isDanglingDot(this.index - 1) ? this.missingName() : this.name();
  }

  missingName(): Name {
    this.expected('a name');
    return { kind: 'name', start: this.previousEnd, end: this.previousEnd, text: '' };
  }

  /** Takes the current token, whatever it is. */
  identifier(): Identifier {
    const { start, word } = this;
    this.next();
    return { kind: 'identifier', start, end: this.previousEnd, text: word };
  }

  /** Fills the gap before the current token. */
  missing(what: string): Missing {
    this.expected(what);
    const start = this.previousEnd;
    this.previousEnd = this.start;
    return { kind: 'missing', start, end: this.start };
  }

  startsLine(index: number): boolean {
    return columnIfFirstOnLine(this.text, this.tokens, index) >= 0;
  }

  /** Whether the token starts a line, and is indented no deeper than the current statement. */
  looksLikeNextStatement(index: number): boolean {
    const column = columnIfFirstOnLine(this.text, this.tokens, index);
    const start = this.tokens.starts[this.statementIndex];
    if (column < 0 || column > start) return false;
    for (let at = start - column; at < start; at++) if (isLineEnding(this.text.charCodeAt(at))) return false;
    const before = this.kindAt(this.statementIndex - 1);
    return before === '{' || before === ';' || before === 'end' || this.startsLine(this.statementIndex);
  }

  /** A dot that ends its line before what looks like another statement has no name yet, though the compiler would take one. */
  isDanglingDot(index: number): boolean {
    if (this.errors || this.tokens.ends[index] === this.tokens.starts[index + 1]) return false;
    const continuesCalls = this.kindAt(index - 1) === ')' && this.kindAt(index + 2) === '(';
    return !continuesCalls && this.looksLikeNextStatement(index + 1);
  }

  /** Counts a level of nesting, to be given back by `leave`. Past the limit the rest of the text is dropped. */
  enter(): void {
    if (++this.depth <= MAX_NESTING_DEPTH || this.kind === 'end') return;
    const span = { start: this.start, end: this.tokens.ends[this.index] };
    this.quietUntil = -1;
    this.report(span, `the code is nested more than ${MAX_NESTING_DEPTH} levels deep`, this.text.length);
    this.skipTo(this.tokens.count - 1);
  }

  leave(): void {
    this.depth--;
  }

  /** Blames the current token, or the one before it where the current one is on a later line. */
  expected(what: string): void {
    if (this.isQuiet()) return;
    if (this.kind === 'invalid') return this.unexpected(what);
    const continuesStatement = this.index !== this.statementIndex;
    const isBehind = this.index > 0 && (this.kind === 'end' || (continuesStatement && this.startsLine(this.index)));
    const index = isBehind ? this.index - 1 : this.index;
    const span = { start: this.tokens.starts[index], end: this.tokens.ends[index] };
    if (span.start < this.quietUntil) return;
    const message = `expected ${what}${isBehind ? ' after' : ', not'} ${this.describe(index)}`;
    this.report(span, message, isBehind ? this.start : endOfLine(this.text, this.start));
  }

  /** Blames the current token. */
  unexpected(what: string): void {
    if (this.isQuiet()) return;
    const lineEnd = endOfLine(this.text, this.start);
    const end = this.tokens.ends[this.index];
    const message = this.kind === 'invalid' ? this.fault() : `expected ${what}, not ${this.describe(this.index)}`;
    const quietUntil = Math.max(end, lineEnd, this.kind === 'invalid' ? this.tokens.starts[this.index + 1] : 0);
    this.report({ start: this.start, end: Math.min(end, lineEnd) }, message, quietUntil);
  }

  /** If the token that the last error stopped at is wrong too, the damage takes in its statement. */
  private isQuiet(): boolean {
    if (this.start === this.quietUntil) this.quietUntil = Math.max(this.start, this.endOfStatement());
    return !this.errors || this.start <= this.quietUntil;
  }

  private endOfStatement(): number {
    return endByIndentation(this.text, this.tokens, this.statementIndex, this.index);
  }

  /** What else goes wrong in the same statement, as its indentation shows it, is taken to follow from this error. */
  private report({ start, end }: Span, message: string, quietUntil: number): void {
    if (!this.errors || this.start <= this.quietUntil) return;
    this.errors.push({ start, end, message });
    const damageEnd = Math.max(quietUntil, this.endOfStatement());
    const count = this.damaged.push({ start: startOfLine(this.text, start), end: damageEnd });
    this.quietUntil = count >= MAX_SYNTAX_ERRORS ? this.text.length : damageEnd;
  }

  private fault(): string {
    const lexer = new Lexer(this.text, this.start);
    if (lexer.next() === 'invalid') return lexer.fault;
    return lexer.kind === '}' ? 'this `}` closes nothing' : 'this string is never closed';
  }

  private describe(index: number): string {
    const kind = this.kindAt(index);
    if (kind === 'end' || this.tokens.starts[index] === this.tokens.ends[index]) return 'the end of the code';
    if (kind === 'string' || kind === 'interpolated') return 'a string';
    return kind === 'character' || kind === 'invalid' ? 'a character' : `\`${this.wordAt(index).slice(0, 60)}\``;
  }
}
