import type { Work } from '../../files/work';
import { inheritedImplementationsIn, pathsOfWord, scopeOfPath } from '../../semantic';
import { wordPattern } from '../../text/words';
import type { Declared } from './declared';
import { Program } from './program';

/**
 * A class may implement a method of an interface by one that it inherits, and need not hold the word for that. Gives
 * the methods that meet so in the classes below the named interfaces.
 */
export function* inheritedImplementations(
  program: Program,
  interfaces: Iterable<string>,
  word: string,
): Work<(readonly Declared[])[]> {
  const groups: (readonly Declared[])[] = [];
  const names = new Set(interfaces);
  for (const name of names) {
    for (const source of yield* program.holding(wordPattern(name), ['project'])) {
      const resolver = program.resolverFor(source.path);
      for (const path of pathsOfWord(resolver, source, name)) {
        const at = path.findLastIndex(({ kind }) => kind === 'aggregate');
        const node = path.at(at);
        if (node?.kind !== 'aggregate' || !node.bases.some((base) => base === path[at + 1])) continue;
        if (node.keyword === 'interface' && node.name) names.add(node.name.text);
        const scope = scopeOfPath(resolver, source, path.slice(0, at + 1));
        for (const methods of inheritedImplementationsIn(node, scope, word)) groups.push(program.describe(methods));
      }
      yield;
    }
  }
  return groups;
}
