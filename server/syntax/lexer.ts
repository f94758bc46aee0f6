import { endOfCharacter, endOfDelimitedString, endOfNumber, endOfQuotedString, endOfRawString } from './literals';
import { KEYWORDS, OPERATORS, type Keyword, type Operator, type TokenKind } from './tokens';
import { endOfComment, endOfLine, isLineEnding } from './trivia';

/** How deep interpolated strings may stand inside each other. */
const MAX_INTERPOLATION_DEPTH = 100;

/** A cursor over the tokens of D source. It allocates nothing per token and never throws. */
export class Lexer {
  kind: TokenKind = 'end';
  start = 0;
  end = 0;
  /** Where the token before this one ended; comments lie between there and `start`. */
  previousEnd = 0;
  /** What is wrong with the current token, when it is `invalid`. */
  fault = '';
  private interpolationDepth = 0;

  /** Call `next` for the first token at or after `offset`. */
  constructor(
    readonly text: string,
    offset = 0,
  ) {
    this.end = offset;
  }

  /** The current token as written. */
  get word(): string {
    return this.text.slice(this.start, this.end);
  }

  /** Moves to the first token at or after `offset`. */
  seek(offset: number): TokenKind {
    this.end = offset;
    return this.next();
  }

  /** Moves to the next token. At the end of the source it stays there. */
  next(): TokenKind {
    this.previousEnd = this.end;
    return (this.kind = this.read(false));
  }

  private read(insideTokenString: boolean): TokenKind {
    const text = this.text;
    const length = text.length;
    for (let at = this.end; ;) {
      if (at >= length) return this.token('end', length, length);
      const code = text.charCodeAt(at);
      if (code === 32 || (code >= 9 && code <= 13) || code === 0x2028 || code === 0x2029) {
        at++;
      } else if (code >= 128 || CLASSES[code] === LETTER) {
        return this.readWord(at, code, insideTokenString);
      } else if (CLASSES[code] === LONE_SIGN) {
        this.start = at;
        this.end = at + 1;
        return OPERATOR_TABLE[code][0];
      } else if (code === 47 && isCommentOpener(text.charCodeAt(at + 1))) {
        const end = endOfComment(text, at);
        if (end < 0) return this.invalid(at, length, 'this comment is never closed');
        at = end;
      } else if (code === 35 && !insideTokenString && isSkippedLine(text, at)) {
        at = endOfDirective(text, at);
      } else {
        return this.readOther(at, code);
      }
    }
  }

  private readWord(start: number, first: number, insideTokenString: boolean): TokenKind {
    const text = this.text;
    if (first === 0xfeff && start === 0) {
      this.end = 1;
      return this.read(false);
    }
    let hash = 0;
    let end = start;
    while (end < text.length) {
      const code = text.charCodeAt(end);
      if (code < 128) {
        if (CLASSES[code] < LETTER) break;
        end++;
      } else {
        IDENTIFIER_PART.lastIndex = end;
        if (!IDENTIFIER_PART.test(text)) break;
        end = IDENTIFIER_PART.lastIndex;
      }
      hash = (hash * 31 + code) & HASH_MASK;
    }
    if (end === start) return this.strayCharacter(start);
    if (end - start <= 2 && first >= 104 && first <= 120) {
      const literal = this.readPrefixedString(start, end, insideTokenString);
      if (literal) return literal;
    }
    for (let keyword; (keyword = KEYWORD_TABLE[hash]); hash = (hash + 1) & HASH_MASK) {
      if (keyword.length === end - start && text.startsWith(keyword, start)) {
        return keyword === '__EOF__' ? this.token('end', start, start) : this.token(keyword, start, end);
      }
    }
    return this.token('identifier', start, end);
  }

  private readPrefixedString(start: number, end: number, insideTokenString: boolean): TokenKind | undefined {
    const text = this.text;
    const opener = text.charCodeAt(end);
    if (opener !== 34 && opener !== 96 && opener !== 123) return undefined;
    switch (text.slice(start, end + 1)) {
      case 'r"':
      case 'x"':
        return this.string('string', start, endOfRawString(text, end + 1, '"'));
      case 'q"':
        return this.string('string', start, endOfDelimitedString(text, end + 1));
      // Inside a token string only the braces count, which keeps nested ones off the call stack.
      case 'q{':
        return insideTokenString ? undefined : this.string('string', start, this.endOfGroup(end + 1, '{', '}'));
      case 'iq{':
        return insideTokenString ? undefined : this.string('interpolated', start, this.endOfGroup(end + 1, '{', '}'));
      case 'i"':
      case 'i`':
        return this.string('interpolated', start, this.endOfInterpolatedString(end + 1, text[end]));
      default:
        return undefined;
    }
  }

  private readOther(start: number, code: number): TokenKind {
    const text = this.text;
    if (isDigit(code) || (code === 46 && isDigit(text.charCodeAt(start + 1)))) {
      return this.token('number', start, endOfNumber(text, start));
    }
    const operators = OPERATOR_TABLE[code];
    if (operators.length > 0) {
      const second = start + 1 < text.length ? text.charCodeAt(start + 1) : 0;
      for (let index = 0; index < operators.length; index++) {
        const operator = operators[index];
        if (operator.length === 1 || (operator.charCodeAt(1) === second && text.startsWith(operator, start))) {
          return this.token(operator, start, start + operator.length);
        }
      }
    }
    if (code === 34) return this.string('string', start, endOfQuotedString(text, start + 1));
    if (code === 96) return this.string('string', start, endOfRawString(text, start + 1, '`'));
    if (code === 0 || code === 26) return this.token('end', start, start);
    if (code !== 39) return this.strayCharacter(start);
    const end = endOfCharacter(text, start + 1);
    return end < 0
      ? this.invalid(start, start + 1, 'this character literal is never closed')
      : this.token('character', start, end);
  }

  private endOfInterpolatedString(from: number, quote: string): number {
    if (this.interpolationDepth >= MAX_INTERPOLATION_DEPTH) return -1;
    const text = this.text;
    this.interpolationDepth++;
    let at = from;
    while (at >= 0 && at < text.length && text[at] !== quote) {
      if (text[at] === '$' && text[at + 1] === '(') at = this.endOfGroup(at + 2, '(', ')');
      else at += text[at] === '\\' && quote === '"' ? 2 : 1;
    }
    this.interpolationDepth--;
    return at < 0 || at >= text.length ? -1 : at + 1;
  }

  /** Reads tokens from just inside a bracket to its partner. */
  private endOfGroup(from: number, opener: Operator, closer: Operator): number {
    this.end = from;
    for (let depth = 1; depth > 0;) {
      const kind = this.read(true);
      if (kind === 'end') return -1;
      if (kind === opener) depth++;
      else if (kind === closer) depth--;
    }
    return this.end;
  }

  private string(kind: TokenKind, start: number, end: number): TokenKind {
    if (end < 0) return this.invalid(start, this.text.length, 'this string is never closed');
    const suffix = this.text[end];
    return this.token(kind, start, suffix === 'c' || suffix === 'w' || suffix === 'd' ? end + 1 : end);
  }

  private strayCharacter(start: number): TokenKind {
    const point = this.text.codePointAt(start) ?? 0;
    const name = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
    return this.invalid(start, start + (point > 0xffff ? 2 : 1), `the character ${name} has no meaning in D`);
  }

  private invalid(start: number, end: number, fault: string): TokenKind {
    this.fault = fault;
    return this.token('invalid', start, end);
  }

  private token(kind: TokenKind, start: number, end: number): TokenKind {
    this.start = start;
    this.end = end;
    return kind;
  }
}

/** A character that is always a token by itself. */
const LONE_SIGN = 1;
const LETTER = 2;
const DIGIT = 3;
const HASH_MASK = 2047;
/** Unicode's identifier characters and those of C11, which the compiler accepts together. */
const IDENTIFIER_PART =
  /[\p{ID_Continue}\xa8\xad\xaf\xb2-\xb4\xb8\xb9\xbc-\xbe\u0100-\u167f\u2070-\u218f\u2460-\u24ff\u2776-\u2793\u3031-\ud7ff\u{10000}-\u{efffd}]/uy;
const LINE_DIRECTIVE = /#[ \t]*line\b/y;

const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /\d/.test(character)
    ? DIGIT
    : /\w/.test(character)
      ? LETTER
      : '()[]{};,:?@$'.includes(character)
        ? LONE_SIGN
        : 0;
});

/** By first character, longest first. */
const OPERATOR_TABLE: Operator[][] = Array.from({ length: 128 }, () => []);
for (const operator of OPERATORS) OPERATOR_TABLE[operator.charCodeAt(0)].push(operator);

/** Open addressing on the hash that `readWord` computes, so that no word is copied to be looked up. */
const KEYWORD_TABLE = new Array<Keyword | undefined>(HASH_MASK + 1).fill(undefined);
for (const keyword of KEYWORDS) {
  let hash = 0;
  for (let index = 0; index < keyword.length; index++) hash = (hash * 31 + keyword.charCodeAt(index)) & HASH_MASK;
  while (KEYWORD_TABLE[hash]) hash = (hash + 1) & HASH_MASK;
  KEYWORD_TABLE[hash] = keyword;
}

function isCommentOpener(code: number): boolean {
  return code === 47 || code === 42 || code === 43;
}

/** A `#!` first line or a `#line` directive. */
function isSkippedLine(text: string, at: number): boolean {
  if (text[at + 1] === '!') return at === 0 || (at === 1 && text[0] === '\ufeff');
  LINE_DIRECTIVE.lastIndex = at;
  return LINE_DIRECTIVE.test(text);
}

/** A comment in a `#line` directive may carry it over to later lines. */
function endOfDirective(text: string, start: number): number {
  if (text[start + 1] === '!') return endOfLine(text, start);
  let at = start;
  while (at < text.length && !isLineEnding(text.charCodeAt(at)) && text[at] !== '"') {
    const isComment = text[at] === '/' && isCommentOpener(text.charCodeAt(at + 1));
    at = isComment ? endOfComment(text, at) : at + 1;
    if (at < 0) return text.length;
  }
  return endOfLine(text, at);
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}
