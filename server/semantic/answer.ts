import type { DSymbol } from './model';

/**
 * What a name refers to. An error may rest on `absent` alone, and an edit or a hint on `found` alone. `guesses` are for
 * navigation, best first.
 */
export type Answer<Target = DSymbol> =
  /** No symbols for what has no declaration: a built-in property or a package. */
  | { readonly kind: 'found'; readonly symbols: readonly Target[] }
  /** The compiler will not find it. The guesses are declarations that are private, or in a branch that is off. */
  | { readonly kind: 'absent'; readonly guesses: readonly Target[] }
  | { readonly kind: 'unknown'; readonly reason: UnknownReason; readonly guesses: readonly Target[] };

export type UnknownReason =
  /** A module that may declare the name is not found, cannot be read, or is not D. */
  | 'unresolved import'
  /** A string mixin, or a template mixin whose template is not known, may declare it. */
  | 'unexpanded mixin'
  /** It is written in a template that takes its names from wherever it is mixed in. */
  | 'mixin host'
  /** The type before the dot, of a `with`, of a base class or of a callee is not known. */
  | 'unknown type'
  | 'opDispatch'
  /** It may be the `name` of an `extern (C++, name)`, which opens a scope that is not modelled. */
  | 'C++ namespace'
  /** An undecided `static if` tells which of the guesses it is. */
  | 'static if'
  /** It is one of several overloads, and the arguments are not known well enough to choose. */
  | 'overload'
  /** A limit on work or depth was reached. */
  | 'budget';

export function found<Target>(symbols: readonly Target[]): Answer<Target> {
  return { kind: 'found', symbols };
}

export function absent<Target>(guesses: readonly Target[] = []): Answer<Target> {
  return { kind: 'absent', guesses };
}

export function unknown<Target>(reason: UnknownReason, guesses: readonly Target[] = []): Answer<Target> {
  return { kind: 'unknown', reason, guesses };
}

/** What was found, else the guesses. */
export function likeliest<Target>(answer: Answer<Target>): readonly Target[] {
  return answer.kind === 'found' ? answer.symbols : answer.guesses;
}

/** The same answer about other symbols. */
export function withSymbols<Target>(answer: Answer<unknown>, symbols: readonly Target[]): Answer<Target> {
  return answer.kind === 'found' ? found(symbols) : { ...answer, guesses: symbols };
}
