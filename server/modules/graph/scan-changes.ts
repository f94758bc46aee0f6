import type { SourceFile, Unreadable } from '../../files/source-file';
import { isCSource } from '../../syntax/c/module';
import { cDeclarationOf } from '../../syntax/scan/c-declaration';
import { recipeCommentOf } from '../../syntax/scan/recipe-comment';
import { knownScanOf, scanOf, type Scan } from '../../syntax/scan/scan';

/** How far an edit to a D or C file reaches: to the project's layout, to its import graph, or no further than the file. */
export type EditImpact = 'project' | 'graph' | 'file';

export function impactOfEdit(before: SourceFile | Unreadable, after: SourceFile | Unreadable): EditImpact {
  if (before.kind !== 'source' || after.kind !== 'source') return 'project';
  if (before.heldText === after.text && !before.wasReadAgain) return 'file';
  if (isCSource(after.path)) {
    const isSame =
      before.heldText !== undefined && cDeclarationOf(before.heldText)?.name === cDeclarationOf(after.text)?.name;
    return isSame ? 'file' : 'project';
  }
  // A file from disk may have dropped its old text, and reading it again would give the new one.
  const old = before.heldText === undefined ? knownScanOf(before) : scanOf(before);
  if (!old) return 'project';
  const fresh = scanOf(after);
  if (old.declaration?.name !== fresh.declaration?.name || old.hasMain !== fresh.hasMain) return 'project';
  if (old.hasModuleMixin !== fresh.hasModuleMixin || recipeIn(before.heldText ?? '') !== recipeIn(after.text))
    return 'project';
  return shapeOf(old) === shapeOf(fresh) ? 'file' : 'graph';
}

function recipeIn(text: string): string | undefined {
  const comment = recipeCommentOf(text);
  return comment && text.slice(comment.start, comment.end);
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
