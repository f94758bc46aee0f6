import type { Node } from '../tree/nodes';
import type { DeclaringNode } from './declarations';

export function isDeclaring(node: Node): node is DeclaringNode {
  return DECLARING.has(node.kind);
}

// prettier-ignore
const DECLARING = new Set<Node['kind']>([
  'module', 'importedModule', 'importBinding', 'variable', 'function', 'parameter', 'templateParameter', 'aggregate',
  'enum', 'enumMember', 'template', 'templateMixin', 'alias', 'label',
] satisfies DeclaringNode['kind'][]);
