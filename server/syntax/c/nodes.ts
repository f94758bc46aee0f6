// Makes the nodes of a D tree for what a C text declares.
import type { Span } from '../../text/span';
import { NO_MODIFIERS } from '../parser/modifiers';
import { KEYWORDS, type Keyword } from '../tokens';
import type * as tree from '../tree/nodes';
import type { CToken } from './tokens';

/** How a declaration is written in C, which its nodes do not tell. */
export interface CText {
  /** The stretches of text that show it. A gap between two of them hides a body or other declarators. */
  readonly parts: readonly Span[];
  readonly comment: Span | undefined;
}

export type CDeclaration = (
  tree.Variable | tree.FunctionDeclaration | tree.Alias | tree.Aggregate | tree.Enum | tree.EnumMember
) & { readonly c: CText };

/** Undefined for a node of a D text. */
export function cTextOf(node: tree.Node & { readonly c?: CText }): CText | undefined {
  return node.c;
}

export function nameOf({ text, start, end }: CToken): tree.Name {
  return { kind: 'name', text, start, end };
}

/** D cannot spell a name that is one of its keywords, so such a name is private. */
export function attributed({ start, end }: Span, name = '', modifiers = NO_MODIFIERS): tree.Attributed {
  return { start, end, attributes: [], modifiers: D_KEYWORDS.has(name) ? PRIVATE : modifiers };
}

export const PRIVATE: tree.Modifiers = { ...NO_MODIFIERS, visibility: 'private' };
export const CONSTANT: tree.Modifiers = { ...NO_MODIFIERS, storage: ['enum'] };
export const NO_TEMPLATE: tree.Templated = { templateParameters: undefined, constraint: undefined };

/** A type or value that only a preprocessor or a C compiler knows. */
export function unknown({ start, end }: Span): tree.Missing {
  return { kind: 'missing', start, end };
}

/** Stands among members where a macro may add more, as a string mixin does whose text is unknown. */
export function unknownMembers(offset: number): tree.CompileTimeCall {
  const span = { start: offset, end: offset };
  return { kind: 'compileTimeCall', ...attributed(span), keyword: 'mixin', arguments: [unknown(span)] };
}

/** Puts a declaration under a `static if` that cannot be decided. */
export function undecided(node: tree.Statement): tree.Conditional {
  const { start, end } = node;
  const condition = unknown({ start, end: start });
  const branch = { start, end, keyword: 'static if', name: undefined, condition, members: [node] } as const;
  return { kind: 'conditional', ...attributed(node), branches: [{ kind: 'conditionalBranch', ...branch }] };
}

export function basicType(keyword: Keyword, { start, end }: Span): tree.BasicType {
  return { kind: 'basicType', keyword, start, end };
}

/** The D type for words such as `unsigned` and `short`. The size of `long` depends on the target, so it is unknown. */
export function typeOfKeywords(words: readonly string[], span: Span): tree.Type {
  const isUnsigned = words.includes('unsigned');
  const core = words
    .filter((word) => word !== 'signed' && word !== 'unsigned' && word !== 'int')
    .sort()
    .join(' ');
  const isSignedChar = core === 'char' && words.length > 1;
  const keyword = isSignedChar ? (isUnsigned ? 'ubyte' : 'byte') : BASIC_TYPES.get(core)?.at(isUnsigned ? -1 : 0);
  return keyword ? basicType(keyword, span) : unknown(span);
}

/** The type of a name from the standard headers that has one meaning on every target. */
export function standardType({ text, start, end }: tree.Identifier): tree.Type | undefined {
  if (text === 'size_t' || text === 'ptrdiff_t') return { kind: 'identifier', text, start, end };
  const [, unsigned, bits] = /^(u?)int(8|16|32|64)_t$/.exec(text) ?? [];
  const keyword = text === 'bool' ? text : SIZED_TYPES.get(bits)?.at(unsigned ? -1 : 0);
  return keyword && basicType(keyword, { start, end });
}

/** The value of one literal, which may be negated or in parentheses. Anything else is unknown. */
export function valueOf(tokens: readonly CToken[] | undefined, span: Span): tree.Expression {
  const [first, last] = [tokens?.at(0), tokens?.at(-1)];
  if (!tokens || !first || !last || tokens.length > MAX_VALUE_TOKENS) return unknown(span);
  if (first.text === '(' && last.text === ')') return valueOf(tokens.slice(1, -1), span);
  const { start, end } = span;
  if (first.text === '-')
    return { kind: 'unary', operator: '-', isPostfix: false, operand: valueOf(tokens.slice(1), span), start, end };
  if (tokens.length > 1) return unknown(span);
  if (first.kind === 'string' && /^"[^\\]*"$/.test(first.text))
    return { kind: 'literal', form: 'string', text: first.text, start, end };
  const text = first.kind === 'number' ? numberInD(first.text) : undefined;
  return text ? { kind: 'literal', form: 'number', text, start, end } : unknown(span);
}

function numberInD(literal: string): string | undefined {
  if (/^\d+\.\d+(?:e[+-]?\d+)?f?$/i.test(literal)) return literal;
  const [, digits, suffix] = /^(0x[\da-f]+|0[0-7]*|[1-9]\d*)(u?(?:ll)?)$/i.exec(literal) ?? [];
  if (!digits) return undefined;
  return (/^0\d/.test(digits) ? String(BigInt(`0o${digits}`)) : digits) + suffix.toUpperCase().replace('LL', 'L');
}

const MAX_VALUE_TOKENS = 8;
const D_KEYWORDS = new Set<string>(KEYWORDS);
/** Signed, then unsigned. */
const BASIC_TYPES = new Map<string, Keyword[]>([
  ['', ['int', 'uint']],
  ['short', ['short', 'ushort']],
  ['long long', ['long', 'ulong']],
  ['char', ['char']],
  ['void', ['void']],
  ['_Bool', ['bool']],
  ['float', ['float']],
  ['double', ['double']],
  ['double long', ['real']],
]);
const SIZED_TYPES = new Map<string, Keyword[]>([
  ['8', ['byte', 'ubyte']],
  ['16', ['short', 'ushort']],
  ['32', ['int', 'uint']],
  ['64', ['long', 'ulong']],
]);
