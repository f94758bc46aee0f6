import type { Condition } from '../conditions/condition';
import type { SourceFile } from '../files/source-file';
import type { Module, Node } from '../syntax/tree/nodes';
import type { Dependencies } from './pass/dependencies';

export interface ResolverOptions {
  /**
   * Lets a guess at a name lend its type to what follows, as in `t.array.front` with an unknown `t`. What is then
   * `found` may rest on that guess, so this is only for what is shown and never for errors or edits.
   */
  readonly followsGuesses?: boolean;
  /** Other texts for some files, by path. */
  readonly replacements?: ReadonlyMap<string, SourceFile>;
  /** Where to note what is read. */
  readonly dependencies?: Dependencies;
  /** The trees that are pinned, if several resolvers are to agree on their nodes. */
  readonly trees?: Map<SourceFile, Module>;
  /** Lowers the steps that the compile-time evaluations of one question may take, where an answer is wanted at once. */
  readonly evaluationSteps?: number;
  /** Is told of each condition that is evaluated. */
  readonly onCondition?: (condition: Condition, source: SourceFile) => void;
  /** Is told of each template that is instantiated. */
  readonly onInstance?: (template: Node, source: SourceFile) => void;
}
