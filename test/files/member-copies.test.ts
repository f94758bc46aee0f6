import fs from 'node:fs';
import { copyOfMember, memberOfCopy, pruneCopies } from '../../server/files/member-copies';
import { filesIn } from '../archive/samples';
import { writeTree } from '../support/tree';

const ARCHIVE = '/my project/odd.sar/geo.sar';
const copy = (stamp, text, archive = ARCHIVE) => copyOfMember(archive, stamp, 'geo/point.d', () => Buffer.from(text));

function age(path, days) {
  const then = new Date(Date.now() - days * 24 * 3600 * 1000);
  fs.utimesSync(/^.*\/members\/[^/]+/.exec(path)[0], then, then);
}

let cache;
beforeEach(() => {
  cache = process.env.XDG_CACHE_HOME = writeTree({});
});

test('a copy is read-only, is written once, and leads back to its member', () => {
  const path = copy('1', 'text');
  expect(path.startsWith(`${cache}/dmodls/`) && path.endsWith('/geo/point.d')).toBe(true);
  expect(Object.values(filesIn(cache))).toEqual(['text']);
  expect(fs.statSync(path).mode & 0o222).toBe(0);
  expect(copy('1', 'never read')).toBe(path);
  expect(fs.readFileSync(path, 'utf8')).toBe('text');
  expect(memberOfCopy(path)).toEqual({ archive: ARCHIVE, member: 'geo/point.d' });
  expect(memberOfCopy(`${cache}/dmodls/members/geo/point.d`)).toBeUndefined();
});

test('a changed archive gets a new path', () => {
  const [before, after] = [copy('1', 'old'), copy('2', 'new')];
  expect([before, after].map((path) => fs.readFileSync(path, 'utf8'))).toEqual(['old', 'new']);
});

test('a copy that was altered or deleted is written again', () => {
  const path = copy('1', 'text');
  fs.chmodSync(path, 0o644);
  fs.writeFileSync(path, 'altered');
  expect(fs.readFileSync(copy('1', 'text'), 'utf8')).toBe('text');
  fs.rmSync(`${cache}/dmodls`, { recursive: true });
  expect(fs.readFileSync(copy('1', 'text'), 'utf8')).toBe('text');
});

test("another server's copy is shared", () => {
  const path = copy('1', 'text');
  const { ino } = fs.statSync(path);
  jest.isolateModules(() => {
    const other = jest.requireActual('../../server/files/member-copies');
    expect(other.copyOfMember(ARCHIVE, '1', 'geo/point.d', () => Buffer.from('text'))).toBe(path);
  });
  expect(fs.statSync(path).ino).toBe(ino);
});

test('an archive that keeps changing leaves two versions', () => {
  for (const version of [1, 2, 3, 4]) age(copy(`${version}`, `text ${version}`), 0.01 / version);
  expect(Object.values(filesIn(cache)).sort()).toEqual(['text 3', 'text 4']);
});

test('old copies are pruned, and still lead back to their member', () => {
  const [replaced, current, unused] = [copy('1', 'replaced'), copy('2', 'current'), copy('1', 'unused', '/other.sar')];
  age(replaced, 3);
  age(current, 2);
  age(unused, 15);
  pruneCopies();
  expect(Object.values(filesIn(cache))).toEqual(['current']);
  expect(memberOfCopy(unused)).toEqual({ archive: '/other.sar', member: 'geo/point.d' });
});

test('an unwritable cache is named, with the way out', () => {
  fs.writeFileSync(`${cache}/dmodls`, '');
  expect(() => copy('1', 'text')).toThrow(/into the cache .*dmodls.*: not a directory\. Point XDG_CACHE_HOME/);
  expect(pruneCopies).not.toThrow();
});
