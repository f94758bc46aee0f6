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
  const decisive = rulesOf(patterns).find(({ prefix }) => prefix === '.' || isNameWithin(prefix, full));
  return decisive?.includes ?? patterns.every((pattern) => pattern.startsWith('-'));
}

interface Rule {
  readonly prefix: string;
  readonly includes: boolean;
}

const knownRules = new WeakMap<readonly string[], readonly Rule[]>();

/** Deepest first. */
function rulesOf(patterns: readonly string[]): readonly Rule[] {
  let rules = knownRules.get(patterns);
  if (!rules) {
    const depthOf = ({ prefix }: Rule): number => (prefix === '.' ? 0 : prefix.split('.').length);
    rules = [...patterns, '-std', '-core', '-etc', '-object']
      .map((pattern) => ({ prefix: pattern.replace(/^-/, ''), includes: !pattern.startsWith('-') }))
      .sort((a, b) => depthOf(b) - depthOf(a));
    knownRules.set(patterns, rules);
  }
  return rules;
}
