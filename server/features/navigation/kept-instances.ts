import type { SourceFile } from '../../files/source-file';
import { hasInstances, Instances } from '../../semantic';
import { treeOf } from '../../syntax/tree-cache';
import { pathAt } from '../../syntax/tree/traversal';
import type { Workspace } from '../../workspace/workspace';

/**
 * What to read the code at a cursor with; it follows guesses. Requests in one file share it until anything changes, since
 * they need the same templates of the same libraries. Inside a template each request gets its own: the search for
 * instances ends after a number of steps, so what it finds would depend on the requests before.
 */
export function instancesForCursor(workspace: Workspace, source: SourceFile, offset: number): Instances {
  const { revision } = workspace;
  const known = kept.get(workspace);
  const fresh = (): Instances => new Instances(workspace, { followsGuesses: true });
  if (hasInstances(pathAt(treeOf(source), offset))) return fresh();
  if (known?.source === source && known.revision === revision && known.instances.steps < MAX_KEPT_STEPS)
    return known.instances;
  const instances = fresh();
  kept.set(workspace, { source, revision, instances });
  return instances;
}

const kept = new WeakMap<Workspace, { source: SourceFile; revision: number; instances: Instances }>();
/** Bounds the scopes and trees that it holds. */
const MAX_KEPT_STEPS = 10_000;
