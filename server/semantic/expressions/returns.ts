import { both, type Truth } from '../../conditions/truth';
import { conditionsOfBranches, type TreeCondition } from '../../syntax/declarations/declarations';
import type { Block, Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { UNKNOWN, type Callable, type Meaning, type Scope } from '../model';
import { truthOfCondition } from '../scopes/conditions';
import { bodyScope, scopeAlong } from '../scopes/scopes';
import { isBasic, keyOfType, valueOfType, VOID } from '../types/types';
import { evaluate, remembered, valueOf, writtenType } from './evaluate';

/** What a call gives. `scope` is that of the parameter types, and `inside` that of the parameters themselves. */
export function returnedBy(node: Callable, scope: Scope, inside: Scope = bodyScope(scope, node)): Meaning {
  const form = node.kind === 'function' && node.modifiers.storage.includes('ref') ? undefined : 'rvalue';
  if (node.returnType) return valueOfType(writtenType(node.returnType, scope), form);
  const body = node.kind === 'functionType' ? undefined : node.body;
  if (!body) return UNKNOWN;
  scope.resolver.dependencies.addBody(scope.source, body);
  const returned =
    body.kind === 'block'
      ? remembered(body, inside, () => returnedFrom(body, inside))
      : valueOf(evaluate(body, inside));
  if (returned.kind !== 'value') return node.kind === 'lambda' && returned.kind === 'invalid' ? returned : UNKNOWN;
  const isUnchecked = node.kind === 'lambda' && (body.kind === 'block' || returned.isUnchecked);
  return { kind: 'value', type: returned.type, form, isUnchecked };
}

/** The first `return` that is surely compiled tells; before it, those that may be must agree. */
function returnedFrom(body: Block, scope: Scope): Meaning {
  const candidates: Meaning[] = [];
  const guards = new Map<Node, TreeCondition | undefined>();
  const truths = new Map<Node, Truth>();
  let isSettled = false;
  let hasReturn = false;
  walk(body, (node, ancestors) => {
    if (isSettled || candidates.length > MAX_CANDIDATES) return false;
    if (node.kind === 'conditional')
      conditionsOfBranches(node, undefined).forEach((condition, at) => guards.set(node.branches[at], condition));
    if (node.kind === 'conditionalBranch') {
      truths.set(node, truthOfCondition(guards.get(node), scopeAlong(scope, ancestors)));
      return truths.get(node) !== 'no';
    }
    if (node.kind === 'compileTimeCall') hasReturn ||= node.keyword === 'mixin';
    if (node.kind !== 'jump') return HOLDS_STATEMENTS.has(node.kind);
    if (node.keyword !== 'return' || !node.value) return false;
    hasReturn = true;
    const value = valueOf(evaluate(node.value, scopeAlong(scope, [...ancestors, node])));
    const isSure = ancestors.map((each) => truths.get(each) ?? 'yes').reduce(both) === 'yes';
    const isTelling = value.kind === 'value' && !isBasic(value.type, 'null');
    if (isTelling || !isSure) candidates.push(value);
    isSettled = isSure && isTelling;
    return false;
  });
  if (!hasReturn) return valueOfType(VOID);
  const keys = new Set(
    candidates.map((each) =>
      each.kind !== 'value' ? '?' : 'node' in each.type ? each.type.node : keyOfType(each.type),
    ),
  );
  return keys.size === 1 ? candidates[0] : UNKNOWN;
}

const MAX_CANDIDATES = 8;

// prettier-ignore
const HOLDS_STATEMENTS = new Set<Node['kind']>([
  'block', 'if', 'ifBranch', 'loop', 'foreach', 'staticForeach', 'guarded', 'case', 'try', 'catch', 'conditional',
  'attributeBlock',
]);
