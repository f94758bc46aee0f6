import type { Node } from '../../syntax/tree/nodes';
import type { Scope } from '../model';

/** What was worked out about paths in scopes, so that one search need not repeat the work of another. */
export class Readings<Result> {
  private readonly byPath = new WeakMap<readonly Node[], Map<Scope, Reading<Result>>>();

  /**
   * `template` is the one that the work is about. A guess does not try again what ran into a limit: the question is only
   * cut short once more.
   */
  of(scope: Scope, path: readonly Node[], template: Node, work: () => Result): Result {
    const { resolver } = scope;
    let byScope = this.byPath.get(path);
    if (!byScope) this.byPath.set(path, (byScope = new Map()));
    const known = byScope.get(scope);
    if (known?.template === template) {
      if (known.isCutShort) resolver.cutShort();
      return known.result;
    }
    const result = work();
    const { isCutShort } = resolver;
    if (!isCutShort || resolver.followsGuesses) byScope.set(scope, { template, result, isCutShort });
    return result;
  }
}

interface Reading<Result> {
  readonly template: Node;
  readonly result: Result;
  readonly isCutShort: boolean;
}
