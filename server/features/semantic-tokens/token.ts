import type { Span } from '../../text/span';

export interface SemanticToken extends Span {
  readonly type: TokenType;
  readonly modifiers: readonly TokenModifier[];
}

export type TokenType = (typeof TOKEN_TYPES)[number];
export type TokenModifier = (typeof TOKEN_MODIFIERS)[number];

// prettier-ignore
export const TOKEN_TYPES = [
  'namespace', 'type', 'class', 'interface', 'struct', 'enum', 'enumMember', 'typeParameter', 'parameter', 'variable',
  'property', 'function', 'method', 'macro', 'decorator', 'comment',
] as const;

/** All but `inactive` are the protocol's own. */
// prettier-ignore
export const TOKEN_MODIFIERS = [
  'declaration', 'readonly', 'static', 'abstract', 'deprecated', 'defaultLibrary', 'inactive',
] as const;
