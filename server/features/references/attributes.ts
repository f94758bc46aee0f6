import type { Attribute, Node } from '../../syntax/tree/nodes';
import { labelledBefore } from '../../syntax/tree/traversal';

/** The attributes that are written for the nodes of a path, in blocks and labels too, outermost first. */
export function attributesAlong(path: readonly Node[]): Attribute[] {
  return path.flatMap((node, index) => [
    ...(index > 0 ? labelledBefore(path[index - 1], node.start) : []),
    ...attributesOf(node),
  ]);
}

export function attributesOf(node: Node): readonly Attribute[] {
  return 'attributes' in node ? node.attributes : [];
}
