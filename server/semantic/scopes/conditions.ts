// Which branches of `version`, `debug` and `static if` count. Code is read as if the branches around it were on, so
// that names resolve in every branch.
import { areExhaustive, conditionsAround, keywordOf, truthOf, type Condition } from '../../conditions/condition';
import { truthFrom, type Truth } from '../../conditions/truth';
import { isSet, type VersionSet } from '../../conditions/version-set';
import { SourceFile } from '../../files/source-file';
import { conditionsOfBranches, type TreeCondition } from '../../syntax/declarations/declarations';
import type { Expression, Node } from '../../syntax/tree/nodes';
import { touches } from '../../text/span';
import { decide } from '../ctfe/constants';
import { fileOf } from '../mixins/expansion';
import type { Scope } from '../model';

/**
 * Whether what stands under the condition in that scope is compiled together with the code at the offset.
 * `scopeOf` gives the scope in which the expression of a `static if` is read, or none to leave it undecided.
 */
export function truthOfCondition(
  innermost: TreeCondition | undefined,
  scope: Scope,
  offset = Infinity,
  scopeOf?: (expression: Expression) => Scope | undefined,
): Truth {
  if (!innermost) return 'yes';
  // A `static if` does not see what its own branches declare, as in `static if (!is(typeof(x))) int x;`.
  for (let each: TreeCondition | undefined = innermost; each; each = each.outer)
    if (each.staticIf && touches(each.staticIf.expression, offset)) return 'no';
  const file = fileOf(scope.source);
  scope.resolver.onCondition?.(innermost, file);
  return truthOf(innermost, scope.resolver.versionsIn(file, scope.versions), ({ staticIf }) => {
    if (!staticIf) return 'maybe';
    const { expression, branchEnd, end } = staticIf;
    if (offset > expression.end && offset < end) return truthFrom(offset < branchEnd);
    const inside = scopeOf ? scopeOf(expression) : scope;
    return inside ? decide(expression, inside) : 'maybe';
  });
}

/** For a condition in another module, as far as its `version` and `debug` parts tell. */
export function truthOfVersions(condition: Condition | undefined, source: SourceFile, from: Scope): Truth {
  if (!condition) return 'yes';
  from.resolver.onCondition?.(condition, source);
  return truthOf(condition, from.resolver.versionsIn(source, from.versions));
}

/** The version set under which the child of that node is compiled: the scope's own, if the child is on under that. */
export function versionsEntering({ resolver, source, versions }: Scope, node: Node, child: Node): VersionSet {
  const assume = (outer: VersionSet, keyword: keyof VersionSet, name: string, holds: boolean): VersionSet =>
    isSet(resolver.versionsIn(fileOf(source), outer), keyword, name) === holds
      ? outer
      : resolver.assuming(outer, keyword, name, holds);
  if (node.kind === 'specialBlock' && node.keyword === 'unittest') return assume(versions, 'version', 'unittest', true);
  if (node.kind !== 'conditional' || child.kind !== 'conditionalBranch') return versions;
  resolver.totalSteps += node.branches.length;
  return conditionsAround(conditionsOfBranches(node, undefined)[node.branches.indexOf(child)])
    .filter(({ kind }) => kind !== 'static-if')
    .reduceRight((outer, each) => assume(outer, keywordOf(each), each.name, each.holds), versions);
}

/** Whether one of the conditions holds however the `static if`s among them turn out. */
export function coverAllCases(
  conditions: readonly (TreeCondition | undefined)[],
  scope: Scope,
  offset: number,
): boolean {
  const isUndecided = (each: TreeCondition): boolean =>
    truthOfCondition({ ...each, outer: undefined }, scope, offset) === 'maybe';
  return areExhaustive(conditions.map((condition) => conditionsAround(condition).filter(isUndecided).reverse()));
}
