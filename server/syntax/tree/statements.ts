import type { Span } from '../../text/span';
import type { Declaration, Parameter, Variable } from './declarations';
import type { Expression, Name } from './expressions';

/** Declarations stand directly among statements. Outside function bodies, lists of members hold only declarations and unpacked values. */
export type Statement =
  | Declaration
  | Block
  | ExpressionStatement
  | If
  | Loop
  | Foreach
  | Guarded
  | Case
  | Jump
  | Label
  | Try
  | ScopeGuard
  | Asm;

/** The body of a function or unit test is parsed when `statements` is first read. */
export interface Block extends Span {
  readonly kind: 'block';
  readonly statements: readonly Statement[];
}

export interface ExpressionStatement extends Span {
  readonly kind: 'expressionStatement';
  readonly expression: Expression;
}

/** An `if` with its whole `else` chain. */
export interface If extends Span {
  readonly kind: 'if';
  readonly branches: readonly IfBranch[];
}

/** The closing `else` has no condition. */
export interface IfBranch extends Span {
  readonly kind: 'ifBranch';
  readonly condition: Expression | Variable | undefined;
  readonly body: Statement;
}

export interface Loop extends Span {
  readonly kind: 'loop';
  readonly keyword: 'for' | 'while' | 'do';
  readonly initializers: readonly Statement[];
  readonly condition: Expression | Variable | undefined;
  readonly increment: Expression | undefined;
  readonly body: Statement;
}

export interface Foreach extends Span {
  readonly kind: 'foreach';
  readonly variables: readonly Parameter[];
  /** A `range` for `0 .. n`. */
  readonly iterated: Expression;
  readonly body: Statement;
}

/** `keyword (subject) body`. */
export interface Guarded extends Span {
  readonly kind: 'guarded';
  readonly keyword: 'switch' | 'with' | 'synchronized';
  readonly subject: Expression | Variable | undefined;
  readonly body: Statement;
}

/** A `case`, or without values a `default`, with the statements up to the next one. It opens a scope. */
export interface Case extends Span {
  readonly kind: 'case';
  readonly values: readonly Expression[];
  readonly statements: readonly Statement[];
}

/** `value` is what is returned or thrown, or the target of `goto case`. */
export interface Jump extends Span {
  readonly kind: 'jump';
  readonly keyword: 'return' | 'throw' | 'break' | 'continue' | 'goto';
  readonly label: Name | undefined;
  readonly value: Expression | undefined;
}

/** `name:`. The statement that it labels is its next sibling. */
export interface Label extends Span {
  readonly kind: 'label';
  readonly name: Name;
}

export interface Try extends Span {
  readonly kind: 'try';
  readonly body: Statement;
  readonly catches: readonly Catch[];
  readonly finalizer: Statement | undefined;
}

export interface Catch extends Span {
  readonly kind: 'catch';
  /** In `catch (Exception)` it has no name. */
  readonly parameter: Parameter | undefined;
  readonly body: Statement;
}

/** `scope (exit) body`. */
export interface ScopeGuard extends Span {
  readonly kind: 'scopeGuard';
  readonly event: Name;
  readonly body: Statement;
}

/** `operands` are the D expressions of GCC-style instructions, and the words of Intel-style ones, registers included. */
export interface Asm extends Span {
  readonly kind: 'asm';
  readonly operands: readonly Expression[];
}
