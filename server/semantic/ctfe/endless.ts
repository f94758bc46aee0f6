// Code that runs past the limit is run once, and not again by each resolver that meets it.
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Expression } from '../../syntax/tree/nodes';
import type { Scope } from '../model';
import type { Dependencies } from '../pass/dependencies';

/** Runs the expression unless it `isEndless`, and notes if it turns out to be. */
export function unlessEndless<Result>(node: Expression, scope: Scope, run: () => Result): Result | undefined {
  if (isEndless(node, scope)) return undefined;
  const { resolver } = scope;
  const { table, dependencies, endlessEvaluations } = resolver;
  const result = run();
  if (resolver.endlessEvaluations > endlessEvaluations && isAsWritten(scope))
    endless.set(node, { table, dependencies });
  return result;
}

/** Whether the expression has used up a whole allowance before, and nothing that was read for it has changed since. */
export function isEndless(node: Expression, scope: Scope): boolean {
  const { table, dependencies } = scope.resolver;
  const known = endless.get(node);
  if (known?.table !== table || !isAsWritten(scope) || known.dependencies.harmlessEdits(table.files)?.size !== 0)
    return false;
  dependencies.addAll(known.dependencies);
  return true;
}

/** Whether every resolver of the table reads the code in that scope alike. */
function isAsWritten({ resolver, isInstance, versions }: Scope): boolean {
  return !isInstance && !resolver.replacements && versions === resolver.table.versions;
}

const endless = new WeakMap<Expression, { readonly table: ModuleTable; readonly dependencies: Dependencies }>();
