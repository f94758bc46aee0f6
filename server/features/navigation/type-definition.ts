import { symbolOfType } from '../../semantic';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { locationOfSymbol, resolutionAt } from './resolution';

/** Where the type of the name at the cursor is declared: for an array or a pointer, the type of its elements. */
export function typeDefinition(workspace: Workspace, path: string, offset: number): Location[] {
  let type = resolutionAt(workspace, path, offset)?.type();
  while (type && 'element' in type) type = type.element;
  return type ? symbolOfType(type).map(locationOfSymbol) : [];
}
