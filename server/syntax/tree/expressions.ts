// Types and expressions share one union, because D cannot tell `a.b!c[d]` the type from `a.b!c[d]` the value by syntax.
// Chains (`a ~ b ~ c`, `a.b().c()`, `a = b = c`, `a ? b : c ? d : e`) nest as deep as they are long.
import type { Span } from '../../text/span';
import type { Keyword, Operator } from '../tokens';
import type { Aggregate, Attribute, Contract, Parameter, TemplateParameter } from './declarations';
import type { Block } from './statements';

export type Expression =
  | Identifier
  | MemberAccess
  | TemplateInstance
  | Index
  | Range
  | Call
  | NamedArgument
  | KeywordExpression
  | Literal
  | InterpolatedString
  | ArrayLiteral
  | StructInitializer
  | KeyValue
  | FunctionLiteral
  | Unary
  | Binary
  | Ternary
  | Parenthesized
  | Cast
  | New
  | NewClass
  | Is
  | Intrinsic
  | Traits
  | BasicType
  | QualifiedType
  | PointerType
  | FunctionType
  | Missing;

/** An expression in a place that takes a type. */
export type Type = Expression;

/** A word that is not looked up in the scope: a declared name, a member, a label. `text` is empty if it is not typed yet. */
export interface Name extends Span {
  readonly kind: 'name';
  readonly text: string;
}

/** A word that is looked up in the scope. */
export interface Identifier extends Span {
  readonly kind: 'identifier';
  readonly text: string;
}

/** `a.b`, or `.b` (module scope) without `object`. In `a.` the name is empty and stands right behind the dot. */
export interface MemberAccess extends Span {
  readonly kind: 'member';
  readonly object: Expression | undefined;
  readonly name: Name;
}

/** `a!b`, `a.b!(c, d)`. */
export interface TemplateInstance extends Span, ArgumentList {
  readonly kind: 'instance';
  readonly template: Identifier | MemberAccess;
}

/** `a[]`, `a[i]`, `a[i .. j]`; as a type, a dynamic, static or associative array. */
export interface Index extends Span, ArgumentList {
  readonly kind: 'index';
  readonly object: Expression;
}

/** `i .. j` in an index, a `foreach` or a `case`. */
export interface Range extends Span {
  readonly kind: 'range';
  readonly low: Expression;
  readonly high: Expression;
}

export interface Call extends Span, ArgumentList {
  readonly kind: 'call';
  readonly callee: Expression;
}

/** The arguments end the node that has them. In an unclosed `f(x, ` the last one is `missing`, and the node reaches to the next token. */
export interface ArgumentList {
  /** The offset of the opening bracket, or -1 where there is none (`a!b`, `new C`). */
  readonly open: number;
  readonly arguments: readonly Expression[];
}

/** `name: value` among arguments or in a struct initializer. */
export interface NamedArgument extends Span {
  readonly kind: 'namedArgument';
  readonly name: Name;
  readonly value: Expression;
}

/** `this`, `super`, `null`, `true`, `false`, `$`, `__LINE__` and its like, and the `return` of `typeof(return)`. */
export interface KeywordExpression extends Span {
  readonly kind: 'keyword';
  readonly keyword: Keyword | '$';
}

export interface Literal extends Span {
  readonly kind: 'literal';
  readonly form: 'number' | 'character' | 'string';
  /** As written, with quotes and suffix. */
  readonly text: string;
}

export interface InterpolatedString extends Span {
  readonly kind: 'interpolated';
  readonly parts: readonly Expression[];
}

/** The elements of an associative array are `keyValue` nodes. */
export interface ArrayLiteral extends Span {
  readonly kind: 'array';
  readonly elements: readonly Expression[];
}

/** `{ a: 1, 2 }` as the initializer of a variable. */
export interface StructInitializer extends Span {
  readonly kind: 'structInitializer';
  readonly elements: readonly Expression[];
}

export interface KeyValue extends Span {
  readonly kind: 'keyValue';
  readonly key: Expression;
  readonly value: Expression;
}

/** Any lambda. In `(a, b) => …` the parameters have a name and no type. */
export interface FunctionLiteral extends Span {
  readonly kind: 'lambda';
  readonly keyword: 'function' | 'delegate' | undefined;
  readonly returnType: Type | undefined;
  readonly parameters: readonly Parameter[];
  readonly trailingAttributes: readonly Attribute[];
  readonly contracts: readonly Contract[];
  readonly body: Block | Expression;
}

export interface Unary extends Span {
  readonly kind: 'unary';
  readonly operator: Operator | 'throw' | 'delete';
  readonly isPostfix: boolean;
  readonly operand: Expression;
}

/** Assignments and the comma too. */
export interface Binary extends Span {
  readonly kind: 'binary';
  readonly operator: Operator | 'is' | '!is' | 'in' | '!in';
  readonly left: Expression;
  readonly right: Expression;
}

export interface Ternary extends Span {
  readonly kind: 'ternary';
  readonly condition: Expression;
  readonly then: Expression;
  readonly otherwise: Expression;
}

export interface Parenthesized extends Span {
  readonly kind: 'parenthesized';
  readonly inner: Expression;
}

/** `cast()` and `cast(const)` have no type. */
export interface Cast extends Span {
  readonly kind: 'cast';
  readonly type: Type | undefined;
  readonly operand: Expression;
}

/** `outer.new (placement) T(arguments)`. In `new int[3]` the type is an `index`. */
export interface New extends Span, ArgumentList {
  readonly kind: 'new';
  readonly outer: Expression | undefined;
  readonly placement: Expression | undefined;
  readonly type: Type;
}

/** `new class (arguments) Base { … }`. */
export interface NewClass extends Span {
  readonly kind: 'newClass';
  readonly outer: Expression | undefined;
  readonly placement: Expression | undefined;
  readonly arguments: readonly Expression[];
  readonly declaration: Aggregate;
}

/** `is(type name == specialization, templateParameters)`. A specialization such as `struct` is a `keyword` node. */
export interface Is extends Span {
  readonly kind: 'is';
  readonly type: Type;
  /** The declared identifier, as a type parameter. */
  readonly declared: TemplateParameter | undefined;
  readonly relation: ':' | '==' | undefined;
  readonly specialization: Type | undefined;
  readonly templateParameters: readonly TemplateParameter[];
}

/** A keyword with arguments. */
export interface Intrinsic extends Span, ArgumentList {
  readonly kind: 'intrinsic';
  readonly keyword: 'typeof' | 'typeid' | 'assert' | 'mixin' | 'import' | '__vector' | '__rvalue';
}

export interface Traits extends Span {
  readonly kind: 'traits';
  readonly name: Name;
  readonly arguments: readonly Expression[];
}

/** `int`, `void` and their like; also the `void` initializer. */
export interface BasicType extends Span {
  readonly kind: 'basicType';
  readonly keyword: Keyword;
}

/** `const(T)` or `const T`. On a declaration, a `const` without brackets is among its modifiers instead. */
export interface QualifiedType extends Span {
  readonly kind: 'qualifiedType';
  readonly qualifier: 'const' | 'immutable' | 'shared' | 'inout';
  readonly type: Type;
}

export interface PointerType extends Span {
  readonly kind: 'pointerType';
  readonly type: Type;
}

/** `keyword` is absent in `alias F = int(int)`. */
export interface FunctionType extends Span {
  readonly kind: 'functionType';
  readonly keyword: 'function' | 'delegate' | undefined;
  readonly returnType: Type;
  readonly parameters: readonly Parameter[];
  readonly trailingAttributes: readonly Attribute[];
}

/** Stands where the source lacks an expression or a type. */
export interface Missing extends Span {
  readonly kind: 'missing';
}
