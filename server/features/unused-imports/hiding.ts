import { areExhaustive, conditionsAround } from '../../conditions/condition';
import type { Scope } from '../../semantic';
import { declarationsOf, type TreeCondition, mayBeMixedIn } from '../../syntax/declarations/declarations';
import type { Node } from '../../syntax/tree/nodes';
import { wordsIn } from '../../text/words';
import { holdsAt, type Use } from './written-code';

/**
 * Whether a declaration in the scopes around the use takes its word in every configuration. Only those inside the scope
 * of `boundary` count, if that is given.
 */
export function isHidden(use: Use, scopes: readonly [Scope, number][], boundary: Node | undefined): boolean {
  for (const [index, [scope, offset]] of scopes.entries()) {
    const { node, parent } = scope;
    if (boundary && (!parent || (node.start <= boundary.start && boundary.end <= node.end))) return false;
    const isOrdered = node.kind !== 'module' && node.kind !== 'aggregate' && node.kind !== 'template';
    // Behind a dot, only what the module declares can be meant.
    const entries = (use.form === 'member' && parent ? [] : (declarationsOf(scope).names.get(use.word) ?? [])).filter(
      ({ owner, loops, node: { end } }) =>
        owner?.kind !== 'import' && owner?.kind !== 'is' && loops.length === 0 && (!isOrdered || end <= offset),
    );
    const isOpen = (test: TreeCondition): boolean =>
      !holdsAt({ ...test, outer: undefined }, use.at) && !isRepeatedAt(use, test, scopes.slice(0, index), scope);
    const chains = entries.map(({ condition }) => conditionsAround(condition).filter(isOpen).reverse());
    if (areExhaustive(chains)) return true;
    // A template that is mixed in leaves the declarations around it behind.
    if (scope.role === 'template' && mayBeMixedIn(node)) return false;
  }
  return false;
}

/** Whether the use stands under a `static if` of the same words, which the scopes in between leave their meaning. */
function isRepeatedAt(
  use: Use,
  test: TreeCondition,
  between: readonly [Scope, number][],
  { node, source }: Scope,
): boolean {
  const textOf = ({ staticIf }: TreeCondition): string | undefined =>
    staticIf && source.text.slice(staticIf.expression.start, staticIf.expression.end);
  const text = textOf(test);
  if (text === undefined || /__traits|\bis\b|mixin/.test(text)) return false;
  const isSame = (each: TreeCondition): boolean =>
    each.holds === test.holds &&
    textOf(each) === text &&
    (each.staticIf?.end ?? 0) <= node.end &&
    (each.staticIf?.expression.start ?? 0) >= node.start;
  return (
    conditionsAround(use.at.condition).some(isSame) &&
    !wordsIn(text).some((word) => between.some(([scope]) => declarationsOf(scope).names.has(word)))
  );
}
