import type { Workspace } from '../modules/workspace';
import { declarationLocation, type Location } from './location';
import { moduleReferenceAt } from './module-reference';

/** Where the name at the cursor is declared, best first. */
export function definition(workspace: Workspace, path: string, offset: number): Location[] {
  const target = moduleReferenceAt(workspace, path, offset)?.target;
  return target === undefined ? [] : [declarationLocation(workspace.files, target)];
}
