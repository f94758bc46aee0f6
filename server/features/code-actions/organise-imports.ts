import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { loadedNameOf, type ImportGraph, type ImportSite, ModuleNode } from '../../modules/graph/import-graph';
import { findConflictGroups } from '../../modules/order/name-conflicts';
import { isCSource } from '../../syntax/c/module';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, refusal, shownPath, type Change, type Refusal } from '../edits/edit';
import { sortingEdits } from '../edits/import-sorting';

/** `sources` are those of one document. Refused where another order of imports might have another outcome. */
export function* organiseImports(workspace: Workspace, sources: readonly SourceFile[]): Work<Change | Refusal> {
  const edits = sources.filter(({ path }) => !readOnlyReason(workspace, path)).flatMap(sortingEdits);
  if (edits.length > 0) yield* workspace.projects();
  for (const path of new Set(edits.map((edit) => edit.path))) {
    const { graph } = yield* workspace.analysisOf(workspace.tableFor(path)).wait();
    const site = yield* orderDependentImport(graph, path);
    if (!site) continue;
    const where = site.file.path === path ? '' : ` in ${shownPath(workspace, site.file.path)}`;
    const cause =
      isMisnamed(site) && site.target
        ? `loads ${shownPath(workspace, site.target.path)}, which is named \`${loadedNameOf(site.target, site.name)}\``
        : 'uses a name that another file or package claims too';
    return refusal(
      `The order of imports may matter here: \`import ${site.name}\`${where} ${cause}. Correct that first.`,
    );
  }
  return changeOf(edits);
}

/** An import of a misnamed file in that file, or one that it leads to whose outcome depends on other imports. */
function* orderDependentImport(graph: ImportGraph, path: string): Work<ImportSite | undefined> {
  const file = graph.nodes.get(path);
  const direct = file?.sites.find(isMisnamed);
  if (!file || direct) return direct;
  const { conflicting, leading } = yield* conflictsOf(graph);
  const reached = new Set(leading.has(file) ? [file] : []);
  for (const { sites } of reached) {
    const found = sites.find((site) => conflicting.has(site));
    if (found) return found;
    for (const { target } of sites) if (target) reached.add(target);
    yield;
  }
  return undefined;
}

/** Whether there is an `orderDependentImport`, without a walk for each file. */
export function* hasOrderDependentImport(graph: ImportGraph, file: ModuleNode): Work<boolean> {
  return file.sites.some(isMisnamed) || (yield* conflictsOf(graph)).leading.has(file);
}

interface Conflicts {
  readonly conflicting: ReadonlySet<ImportSite>;
  /** The modules that have or lead to one of those. */
  readonly leading: ReadonlySet<ModuleNode>;
}

function* conflictsOf(graph: ImportGraph): Work<Conflicts> {
  const known = conflictsByGraph.get(graph);
  if (known) return known;
  const groups = (yield* findConflictGroups(graph)).filter(({ sitesByName }) => sitesByName.size > 1);
  const conflicting = new Set(groups.flatMap(({ nameOf }) => [...nameOf.keys()]));
  const leading = new Set([...conflicting].map(({ file }) => file));
  for (const { importers } of leading) {
    for (const { file } of importers) leading.add(file);
    yield;
  }
  conflictsByGraph.set(graph, { conflicting, leading });
  return { conflicting, leading };
}

/** The check for unused imports asks about every file. An entry goes with its graph, which an edit of imports replaces. */
const conflictsByGraph = new WeakMap<ImportGraph, Conflicts>();

/** A C file cannot declare a name, and a top-level `package.d` gets the right one without. */
function isMisnamed({ name, target }: ImportSite): boolean {
  return target !== undefined && !isCSource(target.path) && loadedNameOf(target, name) !== name;
}
