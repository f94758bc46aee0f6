// Decides between readings without parsing. Brackets are jumped over in one step, so no token is looked at often.
import type { TokenKind } from '../tokens';
import type { QualifiedType } from '../tree/nodes';
import type { Parser } from './parser';

/** The index behind the type that starts at `from`; -1 if none does. */
export function pastType(parser: Parser, from: number): number {
  let index = from;
  while (isQualifier(parser.kindAt(index)) && parser.kindAt(index + 1) !== '(') index++;
  index = pastTypeStart(parser, index);
  while (index >= 0) {
    const kind = parser.kindAt(index);
    if (kind === '.') {
      if (parser.kindAt(index + 1) !== 'identifier' || parser.isDanglingDot(index)) return -1;
      index = pastInstance(parser, index + 1);
    } else if (kind === '[') {
      index = parser.pastBrackets(index);
    } else if (kind === '*') {
      index++;
      if (parser.kindAt(index) === '.') return -1;
    } else if (kind === 'function' || kind === 'delegate') {
      index = pastTrailingAttributes(parser, pastParentheses(parser, index + 1));
    } else {
      break;
    }
  }
  return index;
}

/** The index behind the attributes that follow a parameter list. */
function pastTrailingAttributes(parser: Parser, from: number): number {
  let index = from;
  while (isTrailingAttribute(parser, index)) {
    if (parser.kindAt(index++) !== '@') continue;
    if (parser.kindAt(index) !== '(') index = pastInstance(parser, index);
    if (parser.kindAt(index) === '(') index = parser.pastBrackets(index);
  }
  return index;
}

export function isTrailingAttribute(parser: Parser, index: number): boolean {
  const kind = parser.kindAt(index);
  return TRAILING_ATTRIBUTES.has(kind) || (kind === 'ref' && parser.kindAt(index - 1) === 'return');
}

/** Whether a statement that starts like a type declares something. As for the compiler, `a * b;` does. */
export function isDeclarationAhead(parser: Parser): boolean {
  const name = pastType(parser, parser.index);
  if (parser.kindAt(name) !== 'identifier') return false;
  const follower = parser.kindAt(name + 1);
  if (follower === ';' || follower === '=' || follower === ',') return true;
  if (parser.kindAt(name - 1) !== '*' && !parser.startsLine(name)) return true;
  if (follower !== '(') return false;
  const behind = parser.kindAt(pastTrailingAttributes(parser, parser.pastBrackets(name + 1)));
  if (behind === ';') return couldBeParameters(parser, name + 1);
  if (behind === '(') return hasBodyBehind(parser, parser.pastBrackets(name + 1));
  return behind === '=' || BODY_STARTS.has(behind);
}

/** Whether the parenthesis at `index` starts the parameters of a lambda. */
export function isLambdaAhead(parser: Parser, index: number): boolean {
  const behind = parser.kindAt(pastTrailingAttributes(parser, pastParentheses(parser, index)));
  return behind === '=>' || behind === '{';
}

/** Whether the parentheses at `index` are a pattern that unpacks a tuple. Unlike those of a type, they hold a comma. */
export function isPatternAt(parser: Parser, index: number): boolean {
  const past = pastParentheses(parser, index);
  if (!PATTERN_FOLLOWERS.has(parser.kindAt(past))) return false;
  for (let at = index + 1; at < past; at = Math.max(at + 1, parser.pastBrackets(at))) {
    if (parser.kindAt(at) === ',') return true;
  }
  return false;
}

/** Whether the `!` at `index` starts template arguments, and not `!is` or `!in`. */
export function startsTemplateArguments(parser: Parser, index: number): boolean {
  return parser.kindAt(index) === '!' && parser.kindAt(index + 1) !== 'is' && parser.kindAt(index + 1) !== 'in';
}

/** The index behind the parentheses that open at `index`; -1 if none do, or they are never closed. */
export function pastParentheses(parser: Parser, index: number): number {
  return parser.kindAt(index) === '(' ? parser.pastBrackets(index) : -1;
}

export function isQualifier(kind: TokenKind): kind is QualifiedType['qualifier'] {
  return kind === 'const' || kind === 'immutable' || kind === 'shared' || kind === 'inout';
}

export function isBasicType(kind: TokenKind): boolean {
  return BASIC_TYPES.has(kind);
}

/** Whether a type can start with this token. */
export function startsType(kind: TokenKind): boolean {
  return kind === 'identifier' || kind === '.' || BASIC_TYPES.has(kind) || BRACKETED_TYPES.has(kind);
}

function pastTypeStart(parser: Parser, index: number): number {
  const kind = parser.kindAt(index);
  if (kind === 'identifier') return pastInstance(parser, index);
  if (kind === '.') return index;
  if (BASIC_TYPES.has(kind) || kind === 'this' || kind === 'super') return index + 1;
  return BRACKETED_TYPES.has(kind) ? pastParentheses(parser, index + 1) : -1;
}

/** `index` is at a name that template arguments may follow. */
function pastInstance(parser: Parser, index: number): number {
  if (!startsTemplateArguments(parser, index + 1)) return index + 1;
  const argument = parser.kindAt(index + 2);
  if (argument === '__vector') return pastParentheses(parser, index + 3);
  return argument === '(' ? parser.pastBrackets(index + 2) : index + 3;
}

function hasBodyBehind(parser: Parser, open: number): boolean {
  const behind = parser.kindAt(pastTrailingAttributes(parser, parser.pastBrackets(open)));
  return BODY_STARTS.has(behind) || (behind === ';' && couldBeParameters(parser, open));
}

function couldBeParameters(parser: Parser, open: number): boolean {
  for (let index = open + 1; ; index++) {
    if (PARAMETER_STARTS.has(parser.kindAt(index))) return true;
    index = pastType(parser, index);
    const follower = parser.kindAt(index);
    if (follower !== ',') return follower === ')' || follower === '...' || follower === 'identifier';
  }
}

// prettier-ignore
const BASIC_TYPES = new Set<TokenKind>([
  'bool', 'byte', 'ubyte', 'short', 'ushort', 'int', 'uint', 'long', 'ulong', 'cent', 'ucent', 'char', 'wchar', 'dchar',
  'float', 'double', 'real', 'ifloat', 'idouble', 'ireal', 'cfloat', 'cdouble', 'creal', 'void',
]);
// prettier-ignore
const BRACKETED_TYPES = new Set<TokenKind>([
  'const', 'immutable', 'shared', 'inout', 'typeof', 'mixin', '__traits', '__vector',
]);
// prettier-ignore
const TRAILING_ATTRIBUTES = new Set<TokenKind>([
  'const', 'immutable', 'shared', 'inout', 'nothrow', 'pure', 'return', 'scope', '__rvalue', '@',
]);
const PATTERN_FOLLOWERS = new Set<TokenKind>(['=', ',', ')', ';', '...']);
const BODY_STARTS = new Set<TokenKind>(['{', '=>', 'in', 'out', 'do', 'if', 'identifier']);
const PARAMETER_STARTS = new Set<TokenKind>([')', '...', '@', 'in', 'out', 'ref', 'lazy', 'scope', 'return', 'auto']);
