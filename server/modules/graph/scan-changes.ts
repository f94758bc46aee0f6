import type { SourceFile, Unreadable } from '../../files/source-file';
import { knownScanOf, scanOf, type Scan } from '../../syntax/scan/scan';
import { recipeCommentOf } from '../../syntax/scan/statements';

/** How far an edit to a D file reaches: to the project's layout, to its import graph, or no further than the file. */
export type EditImpact = 'project' | 'graph' | 'file';

export function impactOfEdit(before: SourceFile | Unreadable, after: SourceFile | Unreadable): EditImpact {
  if (before.kind !== 'source' || after.kind !== 'source') return 'project';
  if (before.heldText === after.text) return 'file';
  // A file from disk may have dropped its old text, and reading it again would give the new one.
  const old = before.heldText === undefined ? knownScanOf(before) : scanOf(before);
  if (!old) return 'project';
  const fresh = scanOf(after);
  if (old.declaration?.name !== fresh.declaration?.name || old.hasMain !== fresh.hasMain) return 'project';
  if (recipeCommentOf(before.heldText ?? '') !== recipeCommentOf(after.text)) return 'project';
  return shapeOf(old) === shapeOf(fresh) ? 'file' : 'graph';
}

/** A scan without its positions. A condition is spelt out once, and then goes by its number. */
function shapeOf(scan: Scan): string {
  const conditions = new Map<unknown, number>();
  return JSON.stringify(scan, (key, value: unknown) => {
    if (key !== 'condition' && key !== 'outer') return key === 'start' || key === 'end' ? undefined : value;
    const known = conditions.get(value);
    if (known === undefined && value) conditions.set(value, conditions.size);
    return known ?? value;
  });
}
