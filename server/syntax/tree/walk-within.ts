import type { Span } from '../../text/span';
import type { Node } from './nodes';
import { childrenOf } from './traversal';

/**
 * `walk` over the nodes that touch the span, with pauses. `path` runs from `root` to the node and is only valid during
 * the call. A function body outside the span is not parsed.
 */
export function* walkWithin(
  root: Node,
  { start, end }: Span,
  visit: (node: Node, path: readonly Node[]) => unknown,
): Generator<undefined, void, undefined> {
  const path: Node[] = [];
  const pending: (Node | undefined)[] = [root];
  for (let count = 1; pending.length > 0; count++) {
    const node = pending.pop();
    if (!node) {
      path.pop();
    } else if (node.start <= end && start <= node.end) {
      path.push(node);
      pending.push(undefined);
      if (visit(node, path) !== false) for (const child of childrenOf(node).reverse()) pending.push(child);
    }
    if (count % STEPS_BETWEEN_PAUSES === 0) yield;
  }
}

const STEPS_BETWEEN_PAUSES = 32;
