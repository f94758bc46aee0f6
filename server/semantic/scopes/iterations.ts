import type { Node } from '../../syntax/tree/nodes';
import { evaluate, valueOf } from '../expressions/evaluate';
import type { Scope } from '../model';
import { instanceScope, outermost, scopeAlong } from './scopes';

/**
 * A loop over a sequence is compiled once for each item, and its own scope stands for the first. These are the scopes
 * that the end of the path has in the other iterations. Each starts a new question to the resolver.
 */
export function* laterIterations(path: readonly Node[], scope: Scope): Generator<Scope> {
  for (const [index, loop] of path.entries()) {
    if (loop.kind !== 'foreach' && loop.kind !== 'staticForeach') continue;
    const variable = loop.variables.at(-1);
    if (!variable || variable.type || path[path.length - 1].start < loop.iterated.end) continue;
    const outside = scopeAlong(outermost(scope), path.slice(0, index + 1));
    const iterated = valueOf(evaluate(loop.iterated, outside));
    for (const item of iterated.kind === 'sequence' ? iterated.items.slice(1) : []) {
      scope.resolver.begin();
      yield scopeAlong(instanceScope(outside, loop, 'body', new Map([[variable, item]])), path.slice(index + 1));
    }
  }
}
