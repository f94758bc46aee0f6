// Versions and ranges as dub orders and matches them. They differ from npm's, most of all for pre-releases.
import { compare } from '../../text/lists';

/** Whether a version, such as `1.2.0-rc.1` or the branch `~main`, is in a range. */
export type VersionTest = (version: string) => boolean;

/** Undefined for a text that dub refuses. */
export function parseRange(range: string): VersionTest | undefined {
  if (range === '*' || range === '>=0.0.0') return () => true;
  const shortcut = /^(~>|\^)(\d+)(?:\.(\d+))?(?:\.(\d+))?([-+].*)?$/.exec(range);
  if (shortcut) {
    const [, operator, major, minor = '0', patch, suffix = ''] = shortcut;
    const next = (digits = '0'): number => Number(digits) + 1;
    let limit = `${next(major)}.0.0`;
    if (operator === '~>' && patch !== undefined) limit = `${major}.${next(minor)}.0`;
    if (operator === '^' && major === '0') limit = `0.${minor}.${next(patch)}`;
    return parseRange(`>=${major}.${minor}.${patch ?? '0'}${suffix} <${limit}-0`);
  }
  const exact = range.replace(/^==/, '');
  if (isSemver(exact) || /^~[^>]/.test(exact)) return (version) => compareVersions(version, exact) === 0;
  const bounds = /^(?:>(=?)(\S+)(?: (?=<)|$))?(?:<(=?)(\S+))?$/.exec(range);
  if (!bounds || range === '') return undefined;
  const [, withLow = '=', low = '0.0.0', withHigh, high] = bounds;
  if (!isSemver(low) || (high !== undefined && !isSemver(high))) return undefined;
  return (version) =>
    isSemver(version) &&
    compareVersions(version, low) >= (withLow ? 0 : 1) &&
    (high === undefined || compareVersions(high, version) >= (withHigh ? 0 : 1));
}

export function isSemver(version: string): boolean {
  return SEMVER.test(version);
}

/** The order in which dub tries versions: releases, the newest first, then pre-releases, then branches. */
export function byPreference(left: string, right: string): number {
  const isRelease = (version: string): number => Number(/^[\d.]+(?:\+|$)/.test(version));
  return isRelease(right) - isRelease(left) || compareVersions(right, left);
}

/** -1, 0 or 1. What follows a `+` does not count. Branches are below all numbers, and `~master` is the highest. */
export function compareVersions(left: string, right: string): number {
  const [a, b] = [SEMVER.exec(left), SEMVER.exec(right)];
  if (!a || !b) {
    return compare(!!a, !!b) || compare(left === '~master', right === '~master') || compare(left, right);
  }
  return compareParts(a[1], b[1]) || compare(!a[2], !b[2]) || compareParts(a[2] ?? '', b[2] ?? '');
}

const SEMVER = /^(\d+\.\d+\.\d+)(?:-([\dA-Za-z.-]+))?(?:\+[\dA-Za-z.-]+)?$/;

/** Dotted lists, in which numbers compare by value and come before words. */
function compareParts(left: string, right: string): number {
  const [a, b] = [left.split('.'), right.split('.')];
  const isWord = (part: string): boolean => /\D/.test(part);
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    const [x, y] = [a[index], b[index]];
    const order = compare(isWord(x), isWord(y)) || (isWord(x) ? compare(x, y) : compare(Number(x), Number(y)));
    if (order !== 0) return order;
  }
  return compare(a.length, b.length);
}
