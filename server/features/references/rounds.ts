import type { SourceFile } from '../../files/source-file';
import { evaluate, instanceScope, scopeAlong, valueOf, type Resolver } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import type { Placing } from './mixin-sites';

/** A loop over a sequence is compiled once for each item, and the resolver reads only the first. These are the others. */
export function* laterRounds(resolver: Resolver, source: SourceFile, path: readonly Node[]): Generator<Placing> {
  for (const [index, loop] of path.entries()) {
    if (loop.kind !== 'foreach' && loop.kind !== 'staticForeach') continue;
    const variable = loop.variables.at(-1);
    if (!variable || variable.type || path[path.length - 1].start < loop.iterated.end) continue;
    const outside = scopeAlong(resolver.moduleScope(source), path.slice(0, index + 1));
    const iterated = valueOf(evaluate(loop.iterated, outside));
    for (const item of iterated.kind === 'sequence' ? iterated.items.slice(1) : []) {
      resolver.begin();
      const round = instanceScope(outside, loop, 'body', new Map([[variable, item]]));
      yield { path, scope: scopeAlong(round, path.slice(index + 1)) };
    }
  }
}
