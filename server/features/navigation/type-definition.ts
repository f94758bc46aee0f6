import { symbolOfType, type DType } from '../../semantic';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { locationsOfSymbols, resolutionAt } from './resolution';

/** Where the type of the name at the cursor is declared: for an array or a pointer, the type of its elements. */
export function typeDefinition(workspace: Workspace, path: string, offset: number): Location[] {
  const types = resolutionAt(workspace, path, offset)?.types() ?? [];
  return locationsOfSymbols(types.map(innermostElement).flatMap(symbolOfType));
}

function innermostElement(type: DType): DType {
  return 'element' in type ? innermostElement(type.element) : type;
}
