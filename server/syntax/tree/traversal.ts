import { touches } from '../../text/span';
import type { Attribute, Node, NodeOfKind } from './nodes';

/** The attributes of the labels, such as `extern (C):`, that stand directly in the node before the offset. */
export function labelledBefore(node: Node, offset: number): Attribute[] {
  return childrenOf(node).flatMap((child) =>
    child.kind === 'attributeBlock' && child.isLabel && child.end <= offset ? child.attributes : [],
  );
}

/** The nodes directly inside this one, in source order. On a function's block this parses the body. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  const fields = node as unknown as Record<string, Node | Node[] | undefined>;
  for (const key of CHILD_KEYS[node.kind]) {
    const value = fields[key];
    if (value === undefined) continue;
    if (Array.isArray(value)) for (const child of value) children.push(child);
    else children.push(value);
  }
  let previousStart = node.start;
  for (const { start } of children) {
    if (start < previousStart) return inSourceOrder(children, node);
    previousStart = start;
  }
  return children;
}

/** Without those that the node shares with an earlier one, as the `b` of `int a, b;` does its type. */
function inSourceOrder(children: readonly Node[], parent: Node): Node[] {
  return children.filter(({ start }) => start >= parent.start).sort((left, right) => left.start - right.start);
}

/**
 * Visits `root` and all inside it, parents first and in source order, without recursion. `ancestors` runs from `root`
 * to the parent and is only valid during the call. Return false to leave out what is inside a node.
 */
export function walk(root: Node, visit: (node: Node, ancestors: readonly Node[]) => unknown): void {
  const ancestors: Node[] = [];
  const pending: (Node | undefined)[] = [root];
  while (pending.length > 0) {
    const node = pending.pop();
    if (node === undefined) {
      ancestors.pop();
    } else if (visit(node, ancestors) !== false && CHILD_KEYS[node.kind].length > 0) {
      ancestors.push(node);
      pending.push(undefined);
      for (const child of childrenOf(node).reverse()) pending.push(child);
    }
  }
}

/**
 * The nodes that touch the offset, from `root` to the innermost. Where two siblings meet at the offset the later one is
 * taken, unless only the earlier one has a name there.
 */
export function pathAt(root: Node, offset: number): Node[] {
  const later = descend(root, (children) => children.findLast((child) => touches(child, offset)));
  if (endsInName(later)) return later;
  const earlier = descend(root, (children) => children.find((child) => touches(child, offset)));
  return endsInName(earlier) ? earlier : later;
}

function descend(root: Node, choose: (children: Node[]) => Node | undefined): Node[] {
  const path: Node[] = [];
  for (let node: Node | undefined = root; node; node = choose(childrenOf(node))) path.push(node);
  return path;
}

function endsInName(path: readonly Node[]): boolean {
  const { kind } = path[path.length - 1];
  return kind === 'name' || kind === 'identifier';
}

const CHILD_KEYS: { readonly [Kind in Node['kind']]: readonly (keyof NodeOfKind<Kind> & string)[] } = {
  module: ['declaration', 'members'],
  moduleDeclaration: ['attributes', 'name'],
  moduleName: ['parts'],
  import: ['attributes', 'modules'],
  importedModule: ['alias', 'name', 'bindings'],
  importBinding: ['alias', 'name'],
  attribute: ['arguments'],
  variable: ['attributes', 'type', 'name', 'templateParameters', 'constraint', 'bitWidth', 'initializer'],
  function: [
    'attributes',
    'returnType',
    'name',
    'templateParameters',
    'parameters',
    'trailingAttributes',
    'constraint',
    'contracts',
    'body',
  ],
  parameter: ['attributes', 'type', 'name', 'components', 'defaultValue'],
  templateParameter: ['type', 'name', 'specialization', 'defaultValue'],
  contract: ['result', 'arguments', 'body'],
  aggregate: ['attributes', 'name', 'templateParameters', 'bases', 'constraint', 'members'],
  enum: ['attributes', 'name', 'base', 'members'],
  enumMember: ['attributes', 'type', 'name', 'initializer'],
  template: ['attributes', 'name', 'templateParameters', 'constraint', 'members'],
  templateMixin: ['attributes', 'template', 'name'],
  alias: ['attributes', 'name', 'templateParameters', 'targetAttributes', 'target'],
  aliasThis: ['attributes', 'target'],
  aliasAssignment: ['attributes', 'target', 'value'],
  specialBlock: ['attributes', 'arguments', 'body'],
  attributeBlock: ['attributes', 'members'],
  conditional: ['attributes', 'branches'],
  conditionalBranch: ['name', 'condition', 'members'],
  conditionSpecification: ['attributes', 'name'],
  staticForeach: ['attributes', 'variables', 'iterated', 'members'],
  compileTimeCall: ['attributes', 'arguments'],
  block: ['statements'],
  expressionStatement: ['expression'],
  if: ['branches'],
  ifBranch: ['condition', 'body'],
  loop: ['initializers', 'condition', 'increment', 'body'],
  foreach: ['variables', 'iterated', 'body'],
  guarded: ['subject', 'body'],
  case: ['values', 'statements'],
  jump: ['label', 'value'],
  label: ['name'],
  try: ['body', 'catches', 'finalizer'],
  catch: ['parameter', 'body'],
  scopeGuard: ['event', 'body'],
  asm: ['operands'],
  name: [],
  identifier: [],
  member: ['object', 'name'],
  instance: ['template', 'arguments'],
  index: ['object', 'arguments'],
  range: ['low', 'high'],
  call: ['callee', 'arguments'],
  namedArgument: ['name', 'value'],
  keyword: [],
  literal: [],
  interpolated: ['parts'],
  array: ['elements'],
  structInitializer: ['elements'],
  keyValue: ['key', 'value'],
  lambda: ['returnType', 'parameters', 'trailingAttributes', 'contracts', 'body'],
  unary: ['operand'],
  binary: ['left', 'right'],
  ternary: ['condition', 'then', 'otherwise'],
  parenthesized: ['inner'],
  cast: ['type', 'operand'],
  new: ['outer', 'placement', 'type', 'arguments'],
  newClass: ['outer', 'placement', 'arguments', 'declaration'],
  is: ['type', 'declared', 'specialization', 'templateParameters'],
  intrinsic: ['arguments'],
  traits: ['name', 'arguments'],
  basicType: [],
  qualifiedType: ['type'],
  pointerType: ['type'],
  functionType: ['returnType', 'parameters', 'trailingAttributes'],
  missing: [],
};
