import type { Work } from '../../files/work';
import { contenders, enclosing, isSameId, overloadsOf, scopeOfPath, targetOf, type DSymbol } from '../../semantic';
import type { Call, New, Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import { areaOf } from './area';
import type { Program } from './program';

/** Where that constructor may be the one called: by its type's name, or as `this(…)` or `super(…)`. */
export function* constructorCalls(program: Program, origin: string, constructor: DSymbol): Work<Location[]> {
  const type = enclosing(constructor.scope, ({ node }) => node.kind === 'aggregate')?.node;
  if (type?.kind !== 'aggregate' || !type.name) return [];
  const id = targetOf(constructor);
  const { sources } = yield* areaOf(program, type.name.text, origin, program.declaredAt(id));
  const pattern = new RegExp(`${wordPattern(type.name.text).source}|\\b(?:this|super)(?=\\s*\\()`, 'gu');
  const calls: Location[] = [];
  for (const source of sources) {
    const resolver = program.resolverFor(source.path);
    for (const { index, 0: word } of source.text.matchAll(pattern)) {
      const path = pathAt(resolver.treeOf(source), index);
      const call = path[path.length - 1].start === index ? callOf(path) : undefined;
      const matches = call ? contenders(overloadsOf(call, scopeOfPath(resolver, source, path))) : [];
      if (matches.some(({ symbol }) => symbol && isSameId(targetOf(symbol), id))) {
        calls.push({ path: source.path, start: index, end: index + word.length });
      }
      yield;
    }
  }
  return calls;
}

/** The call or `new` of the word at the end of the path. */
export function callOf(path: readonly Node[]): Call | New | undefined {
  let callee = path[path.length - 1];
  for (const node of path.slice(-4, -1).reverse()) {
    if ((node.kind === 'call' && node.callee === callee) || (node.kind === 'new' && node.type === callee)) return node;
    const isPart =
      (node.kind === 'member' && node.name === callee) || (node.kind === 'instance' && node.template === callee);
    if (!isPart) break;
    callee = node;
  }
  return undefined;
}
