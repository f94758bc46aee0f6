import { familyOf, truthOf, withSpecifications } from '../../conditions/condition';
import { truthFrom, type Truth } from '../../conditions/truth';
import { isSet, withIdentifier, type VersionSet } from '../../conditions/version-set';
import type { SourceFile } from '../../files/source-file';
import { conditionsOfBranches, type TreeCondition } from '../../syntax/declarations/declarations';
import { summaryOf } from '../../syntax/declarations/module-summary';
import type { Expression, Node } from '../../syntax/tree/nodes';
import { evaluate } from '../expressions/evaluate';
import { truthOfMeaning } from '../expressions/truth';
import type { Scope } from '../model';
import type { Assumptions, Resolver } from '../resolver';

/** Whether what stands under the condition in that scope is compiled. */
export function truthOfCondition(innermost: TreeCondition | undefined, scope: Scope): Truth {
  if (!innermost) return 'yes';
  const { resolver } = scope;
  return truthOf(innermost, versionsIn(resolver, scope.source), ({ staticIf }) => {
    if (!staticIf) return 'maybe';
    const assumed = scope.isInstance ? undefined : resolver.assumptions.conditions.get(staticIf.expression);
    return assumed === undefined ? truthOfMeaning(evaluate(staticIf.expression, scope)) : truthFrom(assumed);
  });
}

/** Whether the `version` and `debug` conditions among the guards hold in that module. */
export function versionsAllow(condition: TreeCondition | undefined, resolver: Resolver, source: SourceFile): boolean {
  return !condition || truthOf(condition, versionsIn(resolver, source)) !== 'no';
}

/** Code is read as if the branches around it were on, so that names resolve in every branch. */
export function assumptionsAlong(resolver: Resolver, source: SourceFile, path: readonly Node[]): Assumptions {
  const conditions = new Map<Expression, boolean>();
  let key = '';
  const built = resolver.table.versions;
  let versions = built;
  let inModule: VersionSet | undefined;
  const assume = (kind: keyof VersionSet, name: string, holds: boolean): void => {
    inModule ??= withSpecifications(built, summaryOf(source).specifications);
    if (isSet(inModule, kind, name) === holds) return;
    key += `${kind} ${name} ${holds} `;
    versions = withIdentifier(versions, kind, name, holds);
  };
  path.forEach((node, index) => {
    const child = path.at(index + 1);
    if (node.kind === 'specialBlock' && node.keyword === 'unittest') assume('version', 'unittest', true);
    if (node.kind !== 'conditional' || child?.kind !== 'conditionalBranch') return;
    resolver.totalSteps += node.branches.length;
    let condition = conditionsOfBranches(node, undefined)[node.branches.indexOf(child)];
    for (; condition; condition = condition.outer) {
      const { staticIf, name, holds } = condition;
      if (!staticIf) {
        assume(familyOf(condition), name, holds);
      } else if (staticIf.expression !== path.at(index + 2)) {
        conditions.set(staticIf.expression, holds);
        key += `${name} ${holds} `;
      }
    }
  });
  return { versions, conditions, key: key && key + source.path };
}

function versionsIn(resolver: Resolver, source: SourceFile): VersionSet {
  let versions = resolver.versionsByModule.get(source);
  if (!versions) {
    versions = withSpecifications(resolver.assumptions.versions, summaryOf(source).specifications);
    resolver.versionsByModule.set(source, versions);
  }
  return versions;
}
