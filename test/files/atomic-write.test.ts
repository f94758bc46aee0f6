import fs from 'node:fs';
import { replaceFile, writeAtomically } from '../../server/files/atomic-write';
import { filesIn } from '../archive/samples';
import { writeTree } from '../support/tree';

test('keeps the mode, and a reader of the old file keeps the old bytes', () => {
  const folder = writeTree({ 'a.d': 'old' });
  fs.chmodSync(`${folder}/a.d`, 0o775);
  const reader = fs.openSync(`${folder}/a.d`, 'r');
  writeAtomically(`${folder}/a.d`, Buffer.from('new'), 0o600);
  expect(fs.readFileSync(reader, 'utf8')).toBe('old');
  fs.closeSync(reader);
  expect(filesIn(folder)).toEqual({ 'a.d': 'new' });
  expect(fs.statSync(`${folder}/a.d`).mode & 0o777).toBe(0o775);
});

test.each(['real/a.d', 'real/missing.d'])('writes through a link to %s', (target) => {
  const folder = writeTree({ 'real/a.d': 'old' });
  fs.symlinkSync(target, `${folder}/link.d`);
  writeAtomically(`${folder}/link.d`, Buffer.from('new'));
  expect(fs.readlinkSync(`${folder}/link.d`)).toBe(target);
  expect(filesIn(folder)[target]).toBe('new');
});

test("a write removes the temporary files of a process that is gone, and no one else's", () => {
  const [abandoned, inUse] = [2 ** 31 - 1, process.pid].map((id) => `.dmodls-${id}-abc.tmp`);
  const folder = writeTree({ [abandoned]: '', [inUse]: '', 'notes.tmp': '' });
  writeAtomically(`${folder}/a.d`, Buffer.from('new'));
  expect(fs.readdirSync(folder).sort()).toEqual([inUse, 'a.d', 'notes.tmp']);
});

test('a failure leaves nothing behind', () => {
  const folder = writeTree({ 'a.d/inner': 'old' });
  expect(() => replaceFile(`${folder}/a.d`, Buffer.from('new'), 0o644)).toThrow();
  expect(filesIn(folder)).toEqual({ 'a.d/inner': 'old' });
});
