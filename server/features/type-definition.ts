import type { Workspace } from '../modules/workspace';
import { symbolOfType } from '../symbols/resolve';
import type { Location } from './location';
import { locationOfSymbol, resolutionAt } from './resolution';

/** Where the type of the name at the cursor is declared: for an array or a pointer, the type of its elements. */
export function typeDefinition(workspace: Workspace, path: string, offset: number): Location[] {
  let type = resolutionAt(workspace, path, offset)?.type();
  while (type && 'element' in type) type = type.element;
  return type ? symbolOfType(type).map(locationOfSymbol) : [];
}
