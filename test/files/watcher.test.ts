import fs from 'node:fs';
import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { walk } from '../../server/files/walk';
import { Watcher } from '../../server/files/watcher';
import { finish } from '../../server/files/work';
import { writeInto, writeTree } from '../support/tree';

beforeEach(() => jest.useFakeTimers());
afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

/** The system gives no notifications here, so all that is noticed comes from polling. */
function watched(root) {
  const [files, folders, changes] = [new FileStore(), [], []];
  jest.spyOn(fs, 'watch').mockImplementation((folder) => {
    folders.push(path.relative(root, folder));
    return { on() {}, close() {} };
  });
  files.onChange = (change) => changes.push(path.relative(root, change.path));
  new Watcher(files, async (work) => finish(work)).start();
  return { files, folders, changes, poll: () => jest.advanceTimersByTimeAsync(2000) };
}

test('watches go to the folders of the files that were read, and few others', async () => {
  const root = writeTree({ 'very/deep/down/source/a.d': '' });
  for (let index = 0; index < 400; index++) fs.mkdirSync(path.join(root, `data/${index}`), { recursive: true });
  const { files, folders, changes, poll } = watched(root);
  for (const file of finish(walk(files, root, () => true))) files.read(file.path);
  await poll();
  expect(folders).toEqual(expect.arrayContaining(['', 'very', 'very/deep/down', 'very/deep/down/source']));
  expect(folders.length).toBeLessThan(110);

  expect(folders).not.toContain('data/399');
  writeInto(root, { 'data/399/b.d': '' });
  await poll();
  expect(changes).toContain('data/399/b.d');
  files.read(path.join(root, 'data/399/b.d'));
  await poll();
  expect(folders).toContain('data/399');
});

test.each([
  ['the path itself', 'links/current', 'links/current', ''],
  ['a folder on the way', 'links/current/src', 'links/current', '/src'],
  ['a link that another leads to', 'links/alias', 'links/alias', ''],
])('a retargeted link is noticed when it is %s', async (_, written, changed, below) => {
  const root = writeTree({ 'one/src/a.d': '', 'two/src/a.d': '', 'links/.keep': '' });
  const at = (name) => path.join(root, name);
  fs.symlinkSync(at('one'), at('links/current'));
  fs.symlinkSync('current', at('links/alias'));
  const { files, folders, changes, poll } = watched(root);
  expect(files.realPath(at(written))).toBe(at(`one${below}`));
  await poll();
  expect([changes, folders]).toEqual([[], expect.arrayContaining(['links'])]);
  fs.rmSync(at('links/current'));
  fs.symlinkSync(at('two'), at('links/current'));
  await poll();
  expect(changes).toContain(changed);
  expect(files.realPath(at(written))).toBe(at(`two${below}`));
});
