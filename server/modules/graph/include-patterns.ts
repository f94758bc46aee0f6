import type { Build } from '../../project/build';
import { isNameWithin } from '../../syntax/dotted-names';
import { isPackageFile } from '../lookup/names';

/**
 * Whether `-i` compiles an imported module of that declared name. The deepest matching pattern decides, and among
 * equals the first.
 */
export function isIncluded({ includePatterns: patterns, frontend }: Build, name: string, path: string): boolean {
  if (!patterns) return false;
  // Front ends before 2.103 analyse an interface file like any other, although it yields no code.
  if (frontend >= 103 && !path.endsWith('.d') && (path.endsWith('.di') || frontend < 111)) return false;
  const full = isPackageFile(path) ? `${name}.package` : name;
  let decisive: { depth: number; includes: boolean } | undefined;
  for (const pattern of [...patterns, '-std', '-core', '-etc', '-object']) {
    const includes = !pattern.startsWith('-');
    const prefix = includes ? pattern : pattern.slice(1);
    if (prefix !== '.' && !isNameWithin(prefix, full)) continue;
    // Of two prefixes of one name, the longer is the deeper.
    const depth = prefix === '.' ? 0 : prefix.length;
    if (!decisive || depth > decisive.depth) decisive = { depth, includes };
  }
  return decisive?.includes ?? patterns.every((pattern) => pattern.startsWith('-'));
}
