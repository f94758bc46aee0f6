import { isNameWithin } from './names';

/**
 * Whether `-i` compiles an imported module of that declared name. The deepest matching pattern decides, and among
 * equals the first.
 */
export function isIncluded(patterns: readonly string[] | undefined, name: string, isPackageFile: boolean): boolean {
  if (!patterns) return false;
  const full = isPackageFile ? `${name}.package` : name;
  let best = { depth: -1, includes: patterns.every((pattern) => pattern.startsWith('-')) };
  for (const pattern of [...patterns, '-std', '-core', '-etc', '-object']) {
    const includes = !pattern.startsWith('-');
    const prefix = includes ? pattern : pattern.slice(1);
    const depth = prefix === '.' ? 0 : prefix.split('.').length;
    if (depth > best.depth && (depth === 0 || isNameWithin(prefix, full))) best = { depth, includes };
  }
  return best.includes;
}
