import type { SourceFile } from '../../files/source-file';
import type { Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import type { Resolver } from '../resolver';

/**
 * The paths to the names and identifiers that are spelled like the word, in source order, ready for `resolvePath`.
 * Function bodies that do not hold the word are not parsed. The search stops once the paths hold `limit` nodes together:
 * in a long chain of operators, each is as long as the chain.
 */
export function pathsOfWord(
  resolver: Resolver,
  source: SourceFile,
  word: string,
  within?: Span,
  limit = Infinity,
): Node[][] {
  const { text } = source;
  const paths: Node[][] = [];
  let nodeCount = 0;
  let next = word ? text.indexOf(word, within?.start) : -1;
  if (next < 0) return paths;
  walk(resolver.treeOf(source), (node, ancestors) => {
    if (next >= 0 && next < node.start) next = text.indexOf(word, node.start);
    if (next < 0 || next >= Math.min(node.end, within?.end ?? Infinity) || nodeCount >= limit) return false;
    if ((node.kind === 'name' || node.kind === 'identifier') && node.text === word) {
      paths.push([...ancestors, node]);
      nodeCount += ancestors.length + 1;
    }
    return true;
  });
  return paths;
}
