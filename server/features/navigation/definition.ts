import { declarationLocation, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { moduleReferenceAt } from './module-reference';
import { locationsOfSymbols, resolutionAt } from './resolution';

/** Where the name at the cursor is declared. There are several places, best first, only when the choice is unsure. */
export function definition(workspace: Workspace, path: string, offset: number): Location[] {
  const reference = moduleReferenceAt(workspace, path, offset);
  if (reference) return reference.target === undefined ? [] : [declarationLocation(workspace.files, reference.target)];
  return locationsOfSymbols(resolutionAt(workspace, path, offset)?.symbols ?? []);
}
