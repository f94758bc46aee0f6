import type { Condition, Specification } from '../../conditions/condition';
import type { Span } from '../../text/span';
import { Scanner } from './scanner';

/** All that a file says about modules. It holds no reference to the text. */
export interface Scan {
  readonly declaration: ModuleDeclaration | undefined;
  /** The import declarations, in the order as written, from every branch. */
  readonly imports: readonly DeclaredImport[];
  /** What may be imported at compile time, in the order as written. Other files decide about those with a template. */
  readonly quotedImports: readonly QuotedImport[];
  readonly importTemplates: readonly ImportTemplate[];
  readonly specifications: readonly Specification[];
  readonly constructors: readonly ModuleConstructor[];
  /** The templates declared outside any aggregate, template or function, once for each declaration. */
  readonly templates: readonly string[];
  /** The template mixins outside function bodies. */
  readonly mixins: readonly ScannedMixin[];
  /** Has a template or string mixin at module level, which may declare anything, such as `main`. */
  readonly hasModuleMixin: boolean;
  /** The arguments of `pragma(importpath, "…")`. */
  readonly importPathPragmas: readonly (Span & { readonly path: string })[];
  /** A single-file dub package counts, since its entry point may come from a mixin. */
  readonly hasMain: boolean;
  /** Has an unconditional struct, class, union or interface at the top level. */
  readonly declaresAggregate: boolean;
  /** Sets the runtime option that lets a program start despite a cycle of module constructors. */
  readonly toleratesCycles: boolean;
}

/** The span is that of the name. */
export interface ModuleDeclaration extends Span {
  readonly name: string;
  /** From its first attribute to its semicolon. */
  readonly whole: Span;
  /** The message, which may be empty, if the module is deprecated. */
  readonly deprecation: string | undefined;
}

/**
 * The compiler's pass that meets a piece of code: `module` is the first, which follows top-level imports; `member`
 * analyses aggregates, templates and `static if`; `body` analyses the functions of compiled modules.
 */
export type Phase = 'module' | 'member' | 'body';

/** Where a piece of code stands. */
export interface CodeContext {
  readonly phase: Phase;
  /** The innermost condition around it. */
  readonly condition: Condition | undefined;
  /** In a template, `static foreach` or `__traits(compiles)`: the compiler may never look, or may swallow a failure. */
  readonly isSpeculative: boolean;
  /** The one of `Scan.templates` around it, if nothing else makes it speculative. */
  readonly template?: string;
  /** In a function whose return type is inferred, which its callers make the compiler analyse. */
  readonly isInferred: boolean;
  readonly isDeprecated: boolean;
}

/** The span is that of the module's name. */
export type ScannedImport = DeclaredImport | QuotedImport;

export interface DeclaredImport extends Span {
  readonly form: 'declaration';
  readonly name: string;
  readonly context: CodeContext;
  readonly isPublic: boolean;
}

export interface QuotedImport extends Span {
  /**
   * `mixin`: a declaration in a string between the parentheses of `mixin`. `inline`: `from!"a.b"` or `from.a.b`.
   * `string`: either of them in any other string, which may never be mixed in.
   */
  readonly form: 'mixin' | 'inline' | 'string';
  readonly name: string;
  readonly context: CodeContext;
  /** The `from` of `from!"a.b"`. It is an import only if that is an `ImportTemplate`. */
  readonly template?: string;
}

/** A template that imports the module which its first argument names, as `imported` of `object` does. */
export interface ImportTemplate {
  readonly name: string;
  /** False if it imports only under a condition, or only tries to. */
  readonly isCertain: boolean;
}

/** The span is that of the template's dotted name, without arguments. */
export interface ScannedMixin extends Span {
  readonly name: string;
  readonly context: CodeContext;
}

/** A static constructor or destructor. The span is that of `this`. */
export interface ModuleConstructor extends Span {
  readonly isShared: boolean;
  readonly isStandalone: boolean;
  readonly context: CodeContext;
}

/** One version of a file's text. It owns what was scanned of it, which is dropped with it. */
export interface Text {
  readonly text: string;
  scan?: Scan;
  /** What the first tokens gave, where no more was asked for. */
  head?: Pick<Scan, 'declaration'>;
}

/** Never throws. */
export function scanOf(source: Text): Scan {
  return (source.scan ??= new Scanner(source.text).scan());
}

/** The scan, if it has been made already. */
export function knownScanOf(source: Text): Scan | undefined {
  return source.scan;
}

/** The module declaration alone, which needs only the first tokens. */
export function declarationOf(source: Text): ModuleDeclaration | undefined {
  return (source.scan ?? (source.head ??= { declaration: new Scanner(source.text).readDeclaration() })).declaration;
}
