import { Expansion, likelyMixinsOf, type DSymbol } from '../../semantic';
import { declarationLocation, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { readingsAtCursor, type CodeAtCursor } from './cursor';
import { moduleReferenceAt } from './module-reference';
import { locationsOfSymbols, resolutionOf } from './resolution';

/**
 * Where the name at the cursor is declared. There are several places, best first, only when the choice is unsure,
 * or the name is in a string that means something else at each of its mixins.
 */
export function definition(workspace: Workspace, path: string, offset: number): Location[] {
  const reference = moduleReferenceAt(workspace, path, offset);
  if (reference) return reference.target === undefined ? [] : [declarationLocation(workspace.files, reference.target)];
  const symbols: DSymbol[] = [];
  let guesses: Location[] | undefined;
  let readingsLeft = MAX_READINGS;
  for (const code of readingsAtCursor(workspace, path, offset)) {
    const own = resolutionOf(code)?.symbols;
    if (!own) break;
    symbols.push(...own);
    if (symbols.length === 0)
      guesses ??= likelyMixinsOf(code.path, code.scope).map(({ path, start, end }) => ({ path, start, end }));
    if (--readingsLeft === 0 || !dependsOnMixin(code, own)) break;
  }
  return symbols.length > 0 ? locationsOfSymbols(symbols) : (guesses ?? []);
}

/** Whether another mixin of the same string may give the word another meaning, as it does with a parameter. */
function dependsOnMixin({ path, scope: { source } }: CodeAtCursor, symbols: readonly DSymbol[]): boolean {
  const isOfHost = ({ scope }: DSymbol): boolean => scope.parent !== undefined && scope.source !== source;
  return source instanceof Expansion && path.at(-1)?.kind === 'identifier' && symbols.every(isOfHost);
}

const MAX_READINGS = 4;
