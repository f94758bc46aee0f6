import type { Build } from '../project/build';
import { isNameWithin, isPackageFile } from './names';

/**
 * Whether `-i` compiles an imported module of that declared name. The deepest matching pattern decides, and among
 * equals the first.
 */
export function isIncluded({ includePatterns: patterns, frontend }: Build, name: string, path: string): boolean {
  if (!patterns) return false;
  // Front ends before 2.103 analyse an interface file like any other, although it yields no code.
  if (frontend >= 103 && !path.endsWith('.d') && (path.endsWith('.di') || frontend < 111)) return false;
  const full = isPackageFile(path) ? `${name}.package` : name;
  let best = { depth: -1, includes: patterns.every((pattern) => pattern.startsWith('-')) };
  for (const pattern of [...patterns, '-std', '-core', '-etc', '-object']) {
    const includes = !pattern.startsWith('-');
    const prefix = includes ? pattern : pattern.slice(1);
    const depth = prefix === '.' ? 0 : prefix.split('.').length;
    if (depth > best.depth && (depth === 0 || isNameWithin(prefix, full))) best = { depth, includes };
  }
  return best.includes;
}
