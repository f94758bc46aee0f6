import type { Node } from '../../syntax/tree/nodes';
import { childrenOf } from '../../syntax/tree/traversal';

/**
 * From the root, at each level the last node that starts before the offset. It reaches unfinished code that ends short
 * of the cursor, so its later nodes need not hold the offset.
 */
export function pathBefore(root: Node, offset: number): Node[] {
  const path: Node[] = [];
  for (let node: Node | undefined = root; node; node = childrenOf(node).findLast(({ start }) => start < offset)) {
    path.push(node);
  }
  return path;
}
