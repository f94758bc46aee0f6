import type { Attribute, Node } from '../../syntax/tree/nodes';
import { childrenOf } from '../../syntax/tree/traversal';

/** The attributes that are written for the nodes of a path, in blocks and labels too, outermost first. */
export function attributesAlong(path: readonly Node[]): Attribute[] {
  return path.flatMap((node, index) => [...labelsBefore(node, path[index - 1]), ...attributesOf(node)]);
}

export function attributesOf(node: Node): readonly Attribute[] {
  return 'attributes' in node ? node.attributes : [];
}

/** The attributes of the labels such as `extern (C):` that precede a node among its siblings. */
function labelsBefore(node: Node, parent: Node | undefined): Attribute[] {
  return (parent ? childrenOf(parent) : []).flatMap((sibling) => {
    const isLabel = sibling.kind === 'attributeBlock' && sibling.members.length === 0 && sibling.end <= node.start;
    return isLabel ? sibling.attributes : [];
  });
}
