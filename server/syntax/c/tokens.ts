// The tokens of a C text that is not preprocessed. Directives are taken out, and only `#define` is kept of them.
import { PAST_THE_END, type Span } from '../../text/span';

export interface CToken extends Span {
  readonly kind: 'word' | 'number' | 'string' | 'character' | 'sign' | 'end';
  readonly text: string;
  /** Under an `#if` that only a preprocessor can decide. An include guard is none. */
  readonly isConditional: boolean;
  /** The comments on the lines directly above it. */
  readonly comment: Span | undefined;
}

export interface Macro {
  /** The `#`. */
  readonly first: CToken;
  readonly name: CToken;
  readonly hasParameters: boolean;
  readonly body: readonly CToken[];
}

export interface CTokens {
  /** The last one is the `end`. */
  readonly tokens: readonly CToken[];
  /** By name: the definitions that may hold at the end of the text. */
  readonly macros: ReadonlyMap<string, readonly Macro[]>;
  /** Whether it includes a file, or has a branch that is not decided. */
  readonly needsPreprocessor: boolean;
}

/** Gives the tokens of every branch, unless two branches are alternatives for one part of a declaration. */
export function tokenize(text: string): CTokens {
  return new Tokenizer(text).run();
}

/** The tokens in a span, those of directives included. */
export function* tokensIn(text: string, { start, end }: Span): Generator<Span> {
  for (let piece = pieceAt(text, start); piece && piece.start < end; piece = pieceAt(text, piece.end)) {
    if (piece.kind !== 'comment' && piece.kind !== 'newline') yield piece;
  }
}

/** One `#if` with its `#else` branches. */
interface Group {
  /** `taken`: an earlier branch was the one to read, so the rest is left out. */
  state: 'reading' | 'skipping' | 'taken';
  /** Whether the branch being read is surely compiled, if the group is. */
  isDecided: boolean;
  readonly isInSkipped: boolean;
  readonly isInConditional: boolean;
  /** How many brackets were open, and how many tokens were read, at its start. */
  readonly depth: number;
  readonly tokenCount: number;
}

class Tokenizer {
  private readonly tokens: CToken[] = [];
  private readonly macros = new Map<string, Macro[]>();
  private readonly groups: Group[] = [];
  private needsPreprocessor = false;
  private directiveCount = 0;
  private depth = 0;

  constructor(private readonly text: string) {}

  run(): CTokens {
    const { text, tokens } = this;
    let directive: CToken[] | undefined;
    let comment: Span | undefined;
    let newlines = 1;
    let isLineEmpty = true;
    for (let piece = pieceAt(text, 0); piece; piece = pieceAt(text, piece.end)) {
      const { kind, start, end } = piece;
      if (kind === 'newline') {
        if (directive) this.directive(directive);
        directive = undefined;
        isLineEmpty = true;
        // The comment that heads a file is about the file, if a blank line follows.
        if (++newlines > (comment && comment.start <= 1 ? 1 : 2)) comment = undefined;
      } else if (kind === 'comment') {
        if (isLineEmpty) comment = { start: comment && newlines < 2 ? comment.start : start, end };
        newlines = 0;
      } else {
        const token = { kind, start, end, text: text.slice(start, end), isConditional: this.isConditional, comment };
        if (isLineEmpty && token.text === '#') directive = [];
        if (directive) directive.push(token);
        else if (!this.isSkipping) this.add(token);
        comment = undefined;
        isLineEmpty = false;
      }
    }
    if (directive) this.directive(directive);
    tokens.push({ kind: 'end', start: text.length, end: text.length, text: '', isConditional: false, comment });
    return { tokens, macros: this.macros, needsPreprocessor: this.needsPreprocessor };
  }

  private get isSkipping(): boolean {
    const group = this.groups.at(-1);
    return group !== undefined && (group.isInSkipped || group.state !== 'reading');
  }

  private get isConditional(): boolean {
    const group = this.groups.at(-1);
    return group !== undefined && (group.isInConditional || !group.isDecided);
  }

  private add(token: CToken): void {
    this.tokens.push(token);
    if (token.kind !== 'sign') return;
    if ('([{'.includes(token.text)) this.depth++;
    else if (')]}'.includes(token.text)) this.depth--;
  }

  private directive(words: readonly CToken[]): void {
    const keyword = words.at(1)?.text ?? '';
    const name = words.at(2);
    const group = this.groups.at(-1);
    if (/^if(?:n?def)?$/.test(keyword)) {
      const { isSkipping: isInSkipped, isConditional: isInConditional, depth } = this;
      const tokenCount = this.tokens.length;
      const opened: Group = { state: 'reading', isDecided: true, isInSkipped, isInConditional, depth, tokenCount };
      this.groups.push(opened);
      if (!this.isIncludeGuard(words)) this.enterBranch(opened, words);
    } else if (/^(?:else|elif(?:n?def)?)$/.test(keyword) && group) {
      if (group.state === 'skipping' || (group.state === 'reading' && !group.isDecided && this.isWhole(group)))
        this.enterBranch(group, words);
      else group.state = 'taken';
    } else if (keyword === 'endif') {
      this.groups.pop();
    } else if (!this.isSkipping) {
      if (keyword === 'define' && name?.kind === 'word') this.define(words[0], name, words.slice(3));
      else if (keyword === 'undef' && name && !this.isConditional) this.macros.delete(name.text);
      else this.needsPreprocessor ||= /^(?:include|import|embed)/.test(keyword);
    }
    this.directiveCount++;
  }

  private enterBranch(group: Group, words: readonly CToken[]): void {
    const test = words.map(({ text }) => text).join(' ');
    group.state = NEVER.test(test) ? 'skipping' : 'reading';
    if (group.state === 'skipping' || ALWAYS.test(test)) return;
    group.isDecided = false;
    this.needsPreprocessor ||= !group.isInSkipped;
  }

  private isIncludeGuard(words: readonly CToken[]): boolean {
    if (
      this.directiveCount + this.tokens.length > 0 ||
      !/^(?:ifndef|if!)$/.test(words[1].text + (words.at(2)?.text === '!' ? '!' : ''))
    )
      return false;
    const name = words.findLast(({ kind }) => kind === 'word');
    const following = tokensIn(this.text, { start: words[words.length - 1].end, end: PAST_THE_END });
    const next = (): string => {
      const span = following.next();
      return span.done ? '' : this.text.slice(span.value.start, span.value.end);
    };
    return next() === '#' && next() === 'define' && next() === name?.text;
  }

  /** Whether the branches so far hold whole declarations or list items, so that another can be read behind them. */
  private isWhole({ depth, tokenCount }: Group): boolean {
    const { tokens } = this;
    return this.depth === depth && (tokens.length === tokenCount || /^[;},]$/.test(tokens[tokens.length - 1].text));
  }

  private define(first: CToken, name: CToken, body: readonly CToken[]): void {
    const macro = { first, name, body, hasParameters: body.at(0)?.text === '(' && body[0].start === name.end };
    if (!first.isConditional || !this.macros.get(name.text)?.push(macro)) this.macros.set(name.text, [macro]);
  }
}

const NEVER = /^# (?:el)?if(?: 0$|def __cplusplus$|(?: defined)?(?: \()? __cplusplus(?: \))?$)/;
const ALWAYS = /^# (?:else|(?:el)?if(?: 1$|ndef __cplusplus$| ! defined(?: \()? __cplusplus(?: \))?$))/;

interface Piece extends Span {
  readonly kind: Exclude<CToken['kind'], 'end'> | 'comment' | 'newline';
}

/** A literal that is not closed ends with its line, and a comment with the text. */
function pieceAt(text: string, offset: number): Piece | undefined {
  let start = offset;
  for (; start < text.length; start++) {
    const code = text.charCodeAt(start);
    if (code === 10 || code === 13) return { kind: 'newline', start, end: endOfNewline(text, start) };
    if (code === 92 && isNewline(text[start + 1])) start = endOfNewline(text, start + 1) - 1;
    else if (code > 32 && code !== 0xfeff) break;
  }
  if (start >= text.length) return undefined;
  const first = text[start];
  if (first === '/' && text[start + 1] === '*') {
    const close = text.indexOf('*/', start + 2);
    return { kind: 'comment', start, end: close < 0 ? text.length : close + 2 };
  }
  if (first === '/' && text[start + 1] === '/') return { kind: 'comment', start, end: endOfRun(text, start, '') };
  if (first === '"' || first === "'")
    return { kind: first === '"' ? 'string' : 'character', start, end: endOfRun(text, start, first) };
  WORD_OR_NUMBER.lastIndex = start;
  if (WORD_OR_NUMBER.test(text))
    return { kind: /[\d.]/.test(first) ? 'number' : 'word', start, end: WORD_OR_NUMBER.lastIndex };
  return { kind: 'sign', start, end: start + (text.startsWith('...', start) ? 3 : 1) };
}

/** Behind the closer, or at the end of the line. A backslash carries it over either. */
function endOfRun(text: string, start: number, closer: string): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === closer) return at + 1;
    if (isNewline(text[at])) return at;
    if (text[at] === '\\') at = endOfNewline(text, at + 1) - 1;
  }
  return text.length;
}

function isNewline(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}

function endOfNewline(text: string, start: number): number {
  return start + (text.startsWith('\r\n', start) ? 2 : 1);
}

const WORD_OR_NUMBER = /\.?\d(?:[eEpP][+-]|[\w.]){0,200}|[\w$\x80-\ufefe]+/y;
