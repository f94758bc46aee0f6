// Scopes, symbols, types and meanings belong to one `Resolver` and pin syntax trees, so none of them may outlive it.
import type { VersionSet } from '../conditions/version-set';
import type { SourceFile } from '../files/source-file';
import type { Declarations, DeclaringNode, ScopeRole } from '../syntax/declarations/declarations';
import type { Keyword } from '../syntax/tokens';
import type * as tree from '../syntax/tree/nodes';
import type { Compound } from './ctfe/data';
import type { Origin } from './ctfe/literal-text';
import type { Resolver } from './resolver';

export interface DSymbol<Declaring extends DeclaringNode = DeclaringNode> {
  readonly node: Declaring;
  /** For a module without a declaration, it is empty and at the start of the file. */
  readonly name: tree.Name;
  /** Where it is declared. */
  readonly scope: Scope;
  /** The `import` of a binding, the `enum` of a member, the `is` of a parameter that one declares. */
  readonly owner?: tree.Import | tree.Enum | tree.Is;
  /** It stands under a `static if` that cannot be decided, or in a branch that is off. */
  readonly isConditional?: boolean;
  /** The import bindings and aliases that led here, from the use outwards. Never empty. */
  readonly via?: readonly DSymbol[];
  /** The module in an `import` that made it visible, if it came through a whole import. */
  readonly supplier?: SymbolId;
}

/** A place in the source that stands for what is declared there. */
export interface SymbolId {
  readonly path: string;
  readonly offset: number;
  /** A string mixin declares it: its name is written there inside a literal, or is computed and the place is the `mixin`. */
  readonly generated?: 'literal' | 'computed';
}

export interface Scope {
  readonly id: number;
  readonly resolver: Resolver;
  readonly source: SourceFile;
  /** What is set outside the module: the build's identifiers, changed so that the code in question is compiled. */
  readonly versions: VersionSet;
  readonly node: tree.Node;
  readonly role: ScopeRole;
  readonly parent: Scope | undefined;
  /** What the parameters stand for, in an instance of a template or a lambda. */
  readonly bindings?: Bindings;
  /** For a mixed-in template or string, the offset of the `mixin` in the parent scope. */
  readonly site?: number;
  /** Whether this or a scope around it has bindings. */
  readonly isInstance: boolean;
  /** Whether all template arguments around are known, so that two such scopes are different instances. */
  readonly isExact: boolean;
  /** `declarationsOf` keeps the node's table here, where it is quicker to reach. */
  declarations: Declarations | undefined;
  /** The maps are made on first use, since most scopes need few of them. */
  children: Map<Subject | string, Scope> | undefined;
  meanings: Map<Subject, Meaning> | undefined;
  /** Overload sets and imported names that were looked up, and are the same throughout the scope. */
  lookups: Map<string, DSymbol[]> | undefined;
}

/** What a scope holds a meaning for: a node, or the arguments of a string mixin, which stand for its text. */
export type Subject = tree.Node | readonly tree.Node[];

export type Bindings = Map<tree.TemplateParameter | tree.Parameter, Meaning>;

/** `immutable` takes in all others. */
export type Qualifier = 'immutable' | 'shared' | `${'' | 'shared '}${'const' | 'inout' | 'inout const'}`;

export type Callable = tree.FunctionDeclaration | tree.FunctionLiteral | tree.FunctionType;

export type DType = { readonly qualifier?: Qualifier } & (
  | { readonly kind: 'unknown' }
  /** `null` is the type of that literal. `alias` is only for showing: the type is the same with or without it. */
  | { readonly kind: 'basic'; readonly name: Keyword; readonly alias?: 'size_t' | 'ptrdiff_t' }
  | { readonly kind: 'pointer'; readonly element: DType }
  | { readonly kind: 'slice'; readonly element: DType }
  | { readonly kind: 'staticArray'; readonly element: DType; readonly length: number | undefined }
  | { readonly kind: 'associativeArray'; readonly key: DType; readonly element: DType }
  /** The parameter types are evaluated in `scope`. */
  | { readonly kind: 'function'; readonly node: Callable; readonly scope: Scope }
  /** `scope` holds the members. */
  | { readonly kind: 'aggregate'; readonly node: tree.Aggregate; readonly scope: Scope }
  | { readonly kind: 'enum'; readonly node: tree.Enum; readonly scope: Scope }
);

export type TypeOfKind<Kind extends DType['kind']> = Extract<DType, { kind: Kind }>;

/** An integer is a `bigint` only where a `number` cannot hold it. */
export type Constant = boolean | number | bigint | string | Compound;

/** What an expression or a symbol stands for. */
export type Meaning =
  /** With `mayBeSequence`, it may stand for any number of items in a list. */
  | { readonly kind: 'unknown'; readonly mayBeSequence?: boolean }
  /** It does not compile. */
  | { readonly kind: 'invalid' }
  | { readonly kind: 'type'; readonly type: DType }
  | Value
  | Overloads
  /** A module or a package. */
  | { readonly kind: 'module'; readonly name: string }
  /** An instance of a template that has no eponymous member, or a named mixin. */
  | { readonly kind: 'namespace'; readonly scope: Scope }
  | { readonly kind: 'sequence'; readonly items: readonly Meaning[] };

export interface Value {
  readonly kind: 'value';
  readonly type: DType;
  /** What is plain to see. `constantOf` works out the rest. */
  readonly constant?: Constant;
  /** Where the parts of a constant string are written. */
  readonly origins?: readonly Origin[];
  /** The variable or enum member that it is. */
  readonly symbol?: DSymbol;
  /** Literals convert more freely than their type does. Absent where the storage is not known. */
  readonly form?: 'literal' | 'lvalue' | 'rvalue';
  /** This is its type if it compiles, which is not known. */
  readonly isUnchecked?: boolean;
}

/** Functions and templates that have not been called or chosen from yet. */
export interface Overloads {
  readonly kind: 'overloads';
  readonly symbols: readonly DSymbol[];
  readonly templateArguments?: readonly Meaning[];
  /** The `a` of `a.f`, where `f` is no member of it. */
  readonly receiver?: Meaning;
  /** The type of `a` in `a.f`, where `f` is a member of it. */
  readonly self?: DType;
  /** The call is still being written, so arguments of either kind may be missing. */
  readonly isPartial?: boolean;
}

export const UNKNOWN = { kind: 'unknown' } as const;
export const UNKNOWN_ITEMS = { kind: 'unknown', mayBeSequence: true } as const;
export const INVALID = { kind: 'invalid' } as const;
