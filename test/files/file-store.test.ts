import fs from 'node:fs';
import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { walk } from '../../server/files/walk';
import { finish } from '../../server/files/work';
import { writeInto, writeTree } from '../support/tree';

function open(tree) {
  const [root, files, changes] = [writeTree(tree), new FileStore(), []];
  files.onChange = (change) => changes.push(`${change.kind} ${path.relative(root, change.path)}`);
  return { root, files, changes, at: (name) => path.join(root, name) };
}

test('a file is read once, until it is verified and found changed', () => {
  const { root, files, changes, at } = open({ 'a.d': 'one' });
  const first = files.read(at('a.d'));
  writeInto(root, { 'a.d': 'two' });
  expect(files.read(at('a.d'))).toBe(first);
  files.verify(at('a.d'));
  expect([files.read(at('a.d')).text, changes]).toEqual(['two', ['text a.d']]);
});

test('a buffer wins over the disk, and an unsaved file shows in its folders', () => {
  const { root, files, at } = open({ 'a.d': 'disk' });
  files.setBuffer(at('a.d'), 'buffer');
  files.setBuffer(at('new/b.d'), '');
  expect(files.read(at('a.d')).text).toBe('buffer');
  expect([[...files.list(root)], [...files.list(at('new'))]]).toEqual([
    [
      ['a.d', 'file'],
      ['new', 'folder'],
    ],
    [['b.d', 'file']],
  ]);
  files.closeBuffer(at('a.d'));
  files.closeBuffer(at('new/b.d'));
  expect([files.read(at('a.d')).text, files.kindOf(at('new'))]).toEqual(['disk', undefined]);
});

test('texts past the memory budget are dropped and come back on demand', () => {
  const { files, at } = open({ 'a.d': 'a'.repeat(4e6), 'b.d': 'b'.repeat(4e6) });
  const first = files.read(at('a.d'));
  files.read(at('b.d'));
  expect(first.heldText).toBeUndefined();
  expect(first.text).toHaveLength(4e6);
});

test('a walk ends at link loops and visits a file once, by its own path', () => {
  const { root, files, at } = open({ 'z/a.d': '', 'lib.sar/p/b.d': '' });
  fs.symlinkSync(root, at('z/loop'));
  fs.symlinkSync(at('z'), at('alias'));
  fs.symlinkSync(at('gone'), at('broken.d'));
  const found = (folder) => finish(walk(files, folder, () => true)).map(({ relativePath }) => relativePath);
  expect([found(root), found(at('lib.sar'))]).toEqual([['lib.sar', 'z/a.d'], ['p/b.d']]);
  expect(files.realPath(at('alias/loop/z/a.d'))).toBe(at('z/a.d'));
});
