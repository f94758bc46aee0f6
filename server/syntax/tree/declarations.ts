import type { Span } from '../../text/span';
import type { Expression, Name, Type } from './expressions';
import type { Block, Foreach, Statement } from './statements';

export interface Module extends Span {
  readonly kind: 'module';
  readonly declaration: ModuleDeclaration | undefined;
  readonly members: readonly Statement[];
}

export type Declaration =
  | Import
  | Variable
  | FunctionDeclaration
  | Aggregate
  | Enum
  | Template
  | TemplateMixin
  | Alias
  | AliasThis
  | AliasAssignment
  | SpecialBlock
  | AttributeBlock
  | Conditional
  | ConditionSpecification
  | StaticForeach
  | CompileTimeCall;

export type Visibility = 'private' | 'package' | 'protected' | 'public' | 'export';

// prettier-ignore
export type StorageClass =
  | 'abstract' | 'auto' | 'const' | 'enum' | 'extern' | 'final' | 'immutable' | 'in' | 'inout' | 'lazy' | 'nothrow'
  | 'out' | 'override' | 'pure' | 'ref' | 'return' | 'scope' | 'shared' | 'static' | 'synchronized' | '__gshared'
  | '__rvalue' | 'alias' | '@property' | '@disable' | '@safe' | '@trusted' | '@system' | '@nogc' | '@live';

/** What holds for a declaration: its own attributes, before and behind it, and those of labels and blocks around it. */
export interface Modifiers {
  /** Absent where none is written: private for an import, public for the rest. */
  readonly visibility: Visibility | undefined;
  /** The `a.b` of `package(a.b)`. */
  readonly packageName: string | undefined;
  readonly storage: readonly StorageClass[];
  readonly isDeprecated: boolean;
}

/** An attribute as written. */
export interface Attribute extends Span {
  readonly kind: 'attribute';
  /** A keyword, a built-in such as `@safe`, or `@` for a user-defined attribute, whose values are the arguments. */
  readonly keyword: string;
  readonly arguments: readonly Expression[];
}

/**
 * A declaration starts at its first attribute. `int a, b;` gives two sibling nodes: the second starts at `b` and shares
 * the `attributes` and `type` of the first, which lie outside its span and are not its children.
 */
export interface Attributed extends Span {
  readonly attributes: readonly Attribute[];
  readonly modifiers: Modifiers;
}

export interface Templated {
  /** Absent unless the declaration is a template. */
  readonly templateParameters: readonly TemplateParameter[] | undefined;
  readonly constraint: Expression | undefined;
}

export interface ModuleDeclaration extends Attributed {
  readonly kind: 'moduleDeclaration';
  readonly name: ModuleName;
}

export interface ModuleName extends Span {
  readonly kind: 'moduleName';
  /** The parts joined by dots. */
  readonly text: string;
  readonly parts: readonly Name[];
}

export interface Import extends Attributed {
  readonly kind: 'import';
  readonly modules: readonly ImportedModule[];
}

/** `alias = name : bindings`. */
export interface ImportedModule extends Span {
  readonly kind: 'importedModule';
  readonly alias: Name | undefined;
  readonly name: ModuleName;
  readonly bindings: readonly ImportBinding[];
}

/** `alias = name` in a selective import. */
export interface ImportBinding extends Span {
  readonly kind: 'importBinding';
  readonly alias: Name | undefined;
  readonly name: Name;
}

/** Also a manifest constant (storage `enum`), and the variable of an `if`, `while`, `switch` or `with`. */
export interface Variable extends Attributed, Templated {
  readonly kind: 'variable';
  readonly type: Type | undefined;
  readonly name: Name;
  readonly bitWidth: Expression | undefined;
  readonly initializer: Expression | undefined;
  /** The `a` of `int a, b;`, on `b`. */
  readonly first: Variable | undefined;
  /** On the `a` of `auto (a, b) = value;`: where the value ends, before which the name is not in scope. */
  readonly unpackingEnd?: number;
  /** On a variable of a pattern: its index in each of the patterns around it, outermost first. */
  readonly unpackedAt?: readonly number[];
}

export interface FunctionDeclaration extends Attributed, Templated {
  readonly kind: 'function';
  /** Static constructors and destructors have the storage class `static`. */
  readonly role: 'function' | 'constructor' | 'destructor' | 'postblit';
  readonly returnType: Type | undefined;
  /** `this` for a constructor or postblit, `~this` for a destructor. */
  readonly name: Name;
  readonly parameters: readonly Parameter[];
  readonly trailingAttributes: readonly Attribute[];
  /** Where the parameters, trailing attributes and constraint end. */
  readonly headerEnd: number;
  readonly contracts: readonly Contract[];
  /** An expression for `=> value;`. */
  readonly body: Block | Expression | undefined;
}

/** Of a function, a lambda, a `foreach`, a `catch` or an `out` contract. A bare `...` has neither type nor name. */
export interface Parameter extends Attributed {
  readonly kind: 'parameter';
  readonly type: Type | undefined;
  readonly name: Name | undefined;
  /** The `a` and `b` of `((a, b)) => …` or `foreach ((a, b); …)`. The parameter itself then has neither type nor name. */
  readonly components: readonly Variable[] | undefined;
  readonly defaultValue: Expression | undefined;
  readonly isVariadic: boolean;
}

export interface TemplateParameter extends Span {
  readonly kind: 'templateParameter';
  readonly form: 'type' | 'value' | 'alias' | 'sequence' | 'this';
  readonly type: Type | undefined;
  readonly name: Name;
  readonly specialization: Expression | undefined;
  readonly defaultValue: Expression | undefined;
}

/** `in (arguments)`, `out (result; arguments)`, or either with a block. */
export interface Contract extends Span {
  readonly kind: 'contract';
  readonly keyword: 'in' | 'out';
  readonly result: Parameter | undefined;
  readonly arguments: readonly Expression[];
  readonly body: Block | undefined;
}

export interface Aggregate extends Attributed, Templated {
  readonly kind: 'aggregate';
  readonly keyword: 'struct' | 'union' | 'class' | 'interface';
  readonly name: Name | undefined;
  readonly bases: readonly Type[];
  /** Where the part before the opening brace or semicolon ends. */
  readonly headerEnd: number;
  readonly members: readonly Statement[];
}

export interface Enum extends Attributed {
  readonly kind: 'enum';
  readonly name: Name | undefined;
  readonly base: Type | undefined;
  readonly headerEnd: number;
  readonly members: readonly EnumMember[];
}

/** The members of an anonymous enum inherit its modifiers. */
export interface EnumMember extends Attributed {
  readonly kind: 'enumMember';
  readonly type: Type | undefined;
  readonly name: Name;
  readonly initializer: Expression | undefined;
}

export interface Template extends Attributed, Templated {
  readonly kind: 'template';
  readonly isMixin: boolean;
  readonly name: Name;
  readonly templateParameters: readonly TemplateParameter[];
  readonly headerEnd: number;
  readonly members: readonly Statement[];
}

/** `mixin Template!(arguments) name;` or `mixin name = Template!(arguments);`. */
export interface TemplateMixin extends Attributed {
  readonly kind: 'templateMixin';
  readonly template: Expression;
  readonly name: Name | undefined;
}

/** `alias name = target;` or `alias target name;`. */
export interface Alias extends Attributed, Templated {
  readonly kind: 'alias';
  readonly name: Name;
  /** The `extern (C)` of `alias F = extern (C) void function();`. */
  readonly targetAttributes: readonly Attribute[];
  readonly target: Expression;
  /** The `a` of `alias a = int, b = long;`, on `b`. */
  readonly first: Alias | undefined;
}

export interface AliasThis extends Attributed {
  readonly kind: 'aliasThis';
  readonly target: Expression;
}

/** `name = value;` among the members of a template. */
export interface AliasAssignment extends Attributed {
  readonly kind: 'aliasAssignment';
  readonly target: Expression;
  readonly value: Expression;
}

/** `invariant (arguments);` has no body. */
export interface SpecialBlock extends Attributed {
  readonly kind: 'specialBlock';
  readonly keyword: 'unittest' | 'invariant';
  readonly arguments: readonly Expression[];
  readonly body: Block | undefined;
}

/**
 * `static { members }`, which opens no scope; or a label such as `private:` or a lone `pragma(…);`, without members. Also
 * `auto (a, b) = value;`, whose members are the variables, without initializers, and the value as an expression statement.
 */
export interface AttributeBlock extends Attributed {
  readonly kind: 'attributeBlock';
  /** It ends in a colon, has no members, and holds for the siblings behind it. */
  readonly isLabel: boolean;
  readonly members: readonly Statement[];
}

/** A `version`, `debug` or `static if`, as a declaration or a statement, with its whole `else` chain. It opens no scope. */
export interface Conditional extends Attributed {
  readonly kind: 'conditional';
  readonly branches: readonly ConditionalBranch[];
}

/** The members of `version (X):` are the rest of the enclosing block. */
export interface ConditionalBranch extends Span {
  readonly kind: 'conditionalBranch';
  /** `else` is the last branch, which has no condition. */
  readonly keyword: 'version' | 'debug' | 'static if' | 'else';
  /** The `X` of `version (X)` and `debug (X)`. */
  readonly name: Name | undefined;
  /** Of a `static if`. */
  readonly condition: Expression | undefined;
  readonly members: readonly Statement[];
}

/** `version = X;` or `debug = X;`. */
export interface ConditionSpecification extends Attributed {
  readonly kind: 'conditionSpecification';
  readonly keyword: 'version' | 'debug';
  readonly name: Name;
}

/** Its members belong to the enclosing scope; only its variables are its own. */
export interface StaticForeach extends Attributed, Pick<Foreach, 'variables' | 'iterated'> {
  readonly kind: 'staticForeach';
  readonly members: readonly Statement[];
}

/** `static assert(…);` or a string mixin. */
export interface CompileTimeCall extends Attributed {
  readonly kind: 'compileTimeCall';
  readonly keyword: 'static assert' | 'mixin';
  readonly arguments: readonly Expression[];
}
