import { pathBelow, withSlashes } from '../files/paths';
import { picomatch } from './lazy-libraries';

export type PathTest = (path: string) => boolean;

export function isGlob(pattern: string): boolean {
  return /[*?[{]/.test(pattern);
}

/** Tests paths against globs that start at `folder`. */
export function globTest(folder: string, patterns: readonly string[]): PathTest {
  const tests = patterns.flatMap((pattern) => {
    try {
      return [picomatch()(pathBelow(folder, pattern) ?? pattern, { dot: true, nonegate: true, noextglob: true })];
    } catch {
      // Empty or absurdly long: it matches nothing.
      return [];
    }
  });
  if (tests.length === 0) return () => false;
  return (path) => {
    const relative = pathBelow(folder, path) ?? path;
    return tests.some((test) => test(relative));
  };
}

/** As in `.gitignore`: a folder stands for all that is in it, and a pattern with no `/` matches at any depth. */
export function exclusionTest(folder: string, patterns: readonly string[]): PathTest {
  const globs = patterns.flatMap((written) => {
    const pattern = withSlashes(written).replace(/\/$/, '');
    if (pattern === '') return [];
    const rooted = pathBelow(folder, pattern) ?? pattern.replace(/^\.?\//, '');
    const glob = pattern.includes('/') ? rooted : `**/${pattern}`;
    return [glob, `${glob}/**`];
  });
  const matches = globTest(folder, globs);
  return (path) => globs.length > 0 && pathBelow(folder, path) !== undefined && matches(path);
}
