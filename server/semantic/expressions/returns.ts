import type { Truth } from '../../conditions/truth';
import { conditionsOfBranches, type TreeCondition } from '../../syntax/declarations/declarations';
import type { Block, Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { isFullyBound } from '../instances/places';
import { expand } from '../mixins/expand';
import { Expansion, isStringMixin } from '../mixins/expansion';
import { UNKNOWN, type Callable, type DType, type Meaning, type Scope } from '../model';
import { truthOfCondition } from '../scopes/conditions';
import { bodyScope, scopeAlong } from '../scopes/scopes';
import { commonResult, commonTypeOf } from '../types/common-type';
import { keyOfType, valueOfType, VOID } from '../types/types';
import { evaluate, remembered, valueOf, writtenType } from './evaluate';
import { iterationsOf } from './iteration';
import { tellingAmong } from './operators';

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

interface Returned {
  readonly sure: Meaning[];
  /** Those that an undecided `static if` may leave out. */
  readonly undecided: Meaning[];
}

function addReturns(root: Node, scope: Scope, isCompiled: boolean, returned: Returned): void {
  const conditions = new Map<Node, TreeCondition | undefined>();
  const truths = new Map<Node, Truth>();
  walk(root, (node, ancestors) => {
    if (node.kind === 'conditional')
      conditionsOfBranches(node, undefined).forEach((condition, at) => conditions.set(node.branches[at], condition));
    if (node.kind === 'conditionalBranch') {
      truths.set(node, truthOfCondition(conditions.get(node), scopeAlong(scope, ancestors)));
      return truths.get(node) !== 'no';
    }
    const isSure = (): boolean => isCompiled && ancestors.every((each) => truths.get(each) !== 'maybe');
    if (node.kind === 'compileTimeCall' && isStringMixin(node)) {
      const text = expand(node, scopeAlong(scope, [...ancestors, node]));
      if (!text || (text.source instanceof Expansion && text.source.isPartial)) returned.undecided.push(UNKNOWN);
      else addReturns(text.node, text, isSure(), returned);
    }
    if (node.kind === 'foreach' || node.kind === 'staticForeach') {
      if (!/\b(?:return|mixin)\b/.test(scope.source.text.slice(node.start, node.end))) return false;
      const iterations = iterationsOf(node, scopeAlong(scope, [...ancestors, node]));
      if (!iterations || !scope.resolver.spend(iterations.length)) return true;
      for (const iteration of iterations)
        for (const member of node.kind === 'foreach' ? [node.body] : node.members)
          addReturns(member, iteration, isSure(), returned);
      return false;
    }
    if (node.kind !== 'jump') return node.kind === 'module' || HOLDS_STATEMENTS.has(node.kind);
    if (node.keyword === 'return' && node.value)
      (isSure() ? returned.sure : returned.undecided).push(
        valueOf(evaluate(node.value, scopeAlong(scope, [...ancestors, node]))),
      );
    return false;
  });
}

/** The common type of the `return`s. Those that an undecided `static if` may leave out must not change it. */
function returnedFrom(body: Block, scope: Scope): Meaning {
  const { sure, undecided }: Returned = { sure: [], undecided: [] };
  addReturns(body, scope, true, { sure, undecided });
  if (sure.length + undecided.length === 0) return valueOfType(VOID);
  const certain = tellingAmong(sure, scope);
  // While arguments are open, a guess from some of the branches would keep the instances from being asked.
  const possible = certain.length > 0 || isFullyBound(scope) ? tellingAmong(undecided, scope) : undecided;
  const [type, ...others] = [...(certain.length > 0 ? [[]] : []), ...possible.map((each) => [each])].map((extra) =>
    commonTypeOf([...certain, ...extra], commonResult),
  );
  const agrees = (other: DType): boolean =>
    keyOfType(other) === keyOfType(type) ||
    (scope.resolver.followsGuesses && 'node' in type && 'node' in other && type.node === other.node);
  return type && others.every(agrees) ? valueOfType(type) : UNKNOWN;
}

// prettier-ignore
const HOLDS_STATEMENTS = new Set<Node['kind']>([
  'block', 'if', 'ifBranch', 'loop', 'foreach', 'staticForeach', 'guarded', 'case', 'try', 'catch', 'conditional',
  'attributeBlock',
]);
