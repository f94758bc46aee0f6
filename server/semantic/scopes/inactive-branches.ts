import { conditionsAround, truthOf } from '../../conditions/condition';
import type { SourceFile } from '../../files/source-file';
import { conditionsOfBranches, type TreeCondition } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import type { Conditional, ConditionalBranch, Node } from '../../syntax/tree/nodes';
import type { Scope } from '../model';
import type { Resolver } from '../resolver';
import { truthOfCondition } from './conditions';
import { scopeOfPath } from './scopes';

/**
 * The branches of the conditional at the end of the path that are surely not compiled: in no instance of the templates
 * around them, and neither with unit tests nor without.
 */
export function inactiveBranches(resolver: Resolver, source: SourceFile, path: readonly Node[]): ConditionalBranch[] {
  const node = path[path.length - 1] as Conditional;
  const { versions } = resolver.table;
  const otherTesting = resolver.assuming(versions, 'version', 'unittest', !versions.version.has('unittest'));
  const scope = scopeOfPath(resolver, source, path);
  const conditions = conditionsOfBranches(node, undefined);
  const isOff = (condition: TreeCondition | undefined, where: Scope): boolean =>
    truthOfCondition(condition, where) === 'no' && !resolver.isCutShort && !mayBeSpecified(condition, where);
  const off = node.branches.filter((_, index) => isOff(conditions[index], scope));
  if (off.length === 0) return off;
  const other = scopeOfPath(resolver, source, path, otherTesting);
  return node.branches.filter((branch, index) => off.includes(branch) && isOff(conditions[index], other));
}

/** Whether the module sets one of the tested identifiers under a `static if`, which the version set leaves out. */
function mayBeSpecified(condition: TreeCondition | undefined, { resolver, source, versions }: Scope): boolean {
  const tested = conditionsAround(condition);
  return indexOf(source).specifications.some(
    ({ kind, name, condition: around }) =>
      tested.some((each) => each.kind === kind && each.name === name) &&
      truthOf(around, resolver.versionsIn(source, versions)) === 'maybe',
  );
}
