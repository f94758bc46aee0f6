import { Instances } from '../../semantic';
import type { Workspace } from '../../workspace/workspace';

/**
 * What to read the code at a cursor with; it follows guesses. Requests share it until anything changes, since they need
 * the same instances of the same templates.
 */
export function instancesForCursor(workspace: Workspace): Instances {
  const { revision } = workspace;
  const known = kept.get(workspace);
  if (known?.revision === revision && isSmall(known.instances)) return known.instances;
  const instances = new Instances(workspace, { followsGuesses: true });
  kept.set(workspace, { revision, instances });
  return instances;
}

function isSmall({ steps, pinnedCharacters }: Instances): boolean {
  return steps < MAX_STEPS && pinnedCharacters < MAX_CHARACTERS;
}

const kept = new WeakMap<Workspace, { revision: number; instances: Instances }>();
const MAX_STEPS = 250_000;
const MAX_CHARACTERS = 6_000_000;
