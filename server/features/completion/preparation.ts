// What can be done before a completion is asked for.
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { indexImports, listVisibleNames, Resolver, type DType, type Scope } from '../../semantic';
import { indexRowsInSteps } from '../../syntax/declarations/module-index';
import { declarationOf } from '../../syntax/scan/scan';
import { hasTree } from '../../syntax/tree-cache';
import type { Workspace } from '../../workspace/workspace';
import { modulesToImportFrom } from './importable';
import { ufcsSuggestions } from './member-names';
import { NearbyWords } from './nearby-words';

/**
 * Reads what completion in that file draws on, the most needed first: its imports, the files around it, and the modules
 * that could be imported. Any of it that is done already costs next to nothing.
 */
export function* prepareCompletion(workspace: Workspace, path: string): Work<void> {
  const source = workspace.files.source(path);
  if (!source) return;
  const table = workspace.tableFor(path);
  const scope = new Resolver(table).moduleScope(source);
  yield* indexImports(scope);
  yield* NearbyWords.of(table, path).read();
  yield* rehearse(scope);
  const { counted, counts } = importsOf(table);
  let othersLeft = MAX_OTHER_MODULES;
  for (const { path: each, owner } of yield* modulesToImportFrom(scope)) {
    const module = owner === 'stdlib' || othersLeft-- > 0 ? table.files.source(each) : undefined;
    if (!module) continue;
    const { importedNames } = yield* indexRowsInSteps(module);
    declarationOf(module);
    if (owner !== 'project' && !counted.has(each)) {
      counted.add(each);
      for (const name of importedNames.match(/\w+/g) ?? []) counts.set(name, (counts.get(name) ?? 0) + 1);
      // A tree holds its text anyway.
      if (!hasTree(module)) module.release();
    }
    yield;
  }
}

/** The first list behind a dot reads the traits that constraints use, and runs code that is not compiled yet. */
function* rehearse(scope: Scope): Work<void> {
  const visible = yield* listVisibleNames(scope, Infinity, () => true, 'ufcs');
  const text: DType = { kind: 'slice', element: { kind: 'basic', name: 'char', qualifier: 'immutable' } };
  for (const type of [text, { kind: 'slice', element: text }] satisfies DType[])
    yield* ufcsSuggestions({ kind: 'value', type, form: 'lvalue' }, visible, scope, Infinity, true);
}

/** How often the libraries that are prepared so far import each name. What they need often, their users do too. */
export function importCountsOf(table: ModuleTable): ReadonlyMap<string, number> {
  return importsOf(table).counts;
}

interface Imports {
  readonly counted: Set<string>;
  readonly counts: Map<string, number>;
}

/** They hang on the table, and are dropped with it. */
function importsOf(table: ModuleTable & { [IMPORTS]?: Imports }): Imports {
  return (table[IMPORTS] ??= { counted: new Set(), counts: new Map() });
}

/** Beside the standard library. Each completion that looks for an import reads a few more. */
const MAX_OTHER_MODULES = 2000;
const IMPORTS = Symbol('import counts');
