import { compare } from '../text/lists';

export const MAX_MEMBERS = 500_000;
export const MAX_NAME_LENGTH = 4096;
const MAX_NAME_DEPTH = 100;

export type CheckedName = { kind: 'name'; name: string } | { kind: 'invalid'; reason: string };

/** A stored name as a path that stays inside the archive: `/` between segments, and no `.` segment. */
export function checkMemberName(stored: string): CheckedName {
  const slashed = stored.replaceAll('\\', '/');
  const segments = slashed.split('/').filter((segment) => segment !== '.');
  const fault = faultOf(slashed, segments);
  return fault === undefined
    ? { kind: 'name', name: segments.join('/') }
    : { kind: 'invalid', reason: `the member name ${quoteName(stored)} ${fault}` };
}

export interface Collision {
  /** Of the later of the two members. */
  readonly index: number;
  readonly reason: string;
}

/** Two members that could not both be unpacked: one name twice, or a file where another member needs a folder. */
export function findCollision(members: readonly { name: string; isFolder?: boolean }[]): Collision | undefined {
  // With the lowest character as separator, all that lies below a name sorts directly behind it.
  const keys = members.map(({ name }) => `${name.replaceAll('/', '\0')}\0`);
  const order = keys.map((_, index) => index).sort((left, right) => compare(keys[left], keys[right]));
  for (let at = 1; at < order.length; at++) {
    if (!keys[order[at]].startsWith(keys[order[at - 1]])) continue;
    const [outer, inner] = [members[order[at - 1]], members[order[at]]];
    const same = outer.name === inner.name;
    if (outer.isFolder && (inner.isFolder || !same)) continue;
    const reason =
      same && !outer.isFolder && !inner.isFolder
        ? `two members collide: both are named ${quoteName(outer.name)}`
        : `two members collide: ${quoteName(outer.name)} is both a file and a folder`;
    return { index: Math.max(order[at - 1], order[at]), reason };
  }
  return undefined;
}

/** The members as a writer stores them. Throws for a set of names that a reader would refuse. */
export function inNameOrder<Member extends { name: string; isFolder?: boolean }>(members: readonly Member[]): Member[] {
  if (members.length > MAX_MEMBERS)
    throw new Error(`${members.length} files are more than the limit of ${MAX_MEMBERS}`);
  for (const { name } of members) {
    const checked = checkMemberName(name);
    if (checked.kind === 'invalid') throw new Error(checked.reason);
    if (checked.name !== name) throw new Error(`${quoteName(name)} would be read back as ${quoteName(checked.name)}`);
  }
  const collision = findCollision(members);
  if (collision) throw new Error(collision.reason);
  return members.toSorted((left, right) => compare(left.name, right.name));
}

/** For a message: short, and with nothing that a terminal would act on. */
export function quoteName(name: string): string {
  const shown = name.length > 120 ? `${name.slice(0, 120)}…` : name;
  return `"${shown.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`)}"`;
}

function faultOf(name: string, segments: readonly string[]): string | undefined {
  if (name === '' || segments.length === 0) return 'is empty';
  if (name.length > MAX_NAME_LENGTH) return `is longer than the limit of ${MAX_NAME_LENGTH} characters`;
  if (segments.length > MAX_NAME_DEPTH) return `is nested deeper than the limit of ${MAX_NAME_DEPTH} levels`;
  if (/\p{Cc}/u.test(name)) return 'is unsafe: it holds a control character';
  if (name.startsWith('/') || /^[a-z]:/i.test(segments[0])) return 'is unsafe: it is an absolute path';
  if (segments.includes('..')) return 'is unsafe: it holds ".."';
  return segments.includes('') ? 'has an empty part ("//" or a final "/")' : undefined;
}
