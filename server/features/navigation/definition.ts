import { likelyMixinsOf } from '../../semantic';
import { declarationLocation, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { codeAtCursor } from './cursor';
import { moduleReferenceAt } from './module-reference';
import { locationsOfSymbols, resolutionOf } from './resolution';

/** Where the name at the cursor is declared. There are several places, best first, only when the choice is unsure. */
export function definition(workspace: Workspace, path: string, offset: number): Location[] {
  const reference = moduleReferenceAt(workspace, path, offset);
  if (reference) return reference.target === undefined ? [] : [declarationLocation(workspace.files, reference.target)];
  const code = codeAtCursor(workspace, path, offset);
  const resolution = code && resolutionOf(code);
  if (!code || resolution?.symbols.length !== 0) return locationsOfSymbols(resolution?.symbols ?? []);
  return likelyMixinsOf(code.path, code.scope).map(({ path, start, end }) => ({ path, start, end }));
}
