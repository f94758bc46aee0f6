import fs from 'node:fs';
import { stateOf } from '../../server/files/disk';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { indexRowsOf } from '../../server/syntax/declarations/module-index';
import { scanOf } from '../../server/syntax/scan/scan';
import { SavedIndexes } from '../../server/workspace/saved-indexes';
import { Workspace } from '../../server/workspace/workspace';
import { writeInto, writeTree } from '../support/tree';

const moduleWith = (name) =>
  `module lib;\nversion (A) version = B;\nversion (B) public import other;\nint ${name}(string größe);\n${'/// Text.\n'.repeat(300)}`;
const LIBRARY = 'lib/lib.d';

function machine() {
  const text = moduleWith('first');
  const root = writeTree({ [LIBRARY]: text, 'app/own.d': text, 'app/packed.sar/lib.d': text });
  const folder = `${root}/cache/dmodls/indexes`;
  process.env.XDG_CACHE_HOME = `${root}/cache`;
  const start = (build = 'one') => {
    // A file that has only just been written may change again unseen, so its index is not saved.
    while ([LIBRARY, 'app/packed.sar'].some((name) => stateOf(`${root}/${name}`).isUnsettled));
    const files = new FileStore();
    const workspace = new Workspace(files, { env: {}, workingFolder: root, flags: [], clientSettings: undefined });
    workspace.setInputs([`${root}/app`]);
    const indexes = (files.cache = new SavedIndexes(workspace, build));
    return { files, source: (name = LIBRARY) => files.source(`${root}/${name}`), save: () => finish(indexes.save()) };
  };
  const indexAndSave = (name = LIBRARY) => {
    const { source, save } = start();
    indexRowsOf(source(name));
    scanOf(source(name));
    save();
    return source(name);
  };
  const saved = () => (fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => `${folder}/${name}`) : []);
  return { root, folder, start, indexAndSave, saved };
}

/** The serializer makes its objects outside jest's sandbox. */
const plain = ({ index, scan, length }) => JSON.stringify([index, [...index.names], scan, length]);

test.each([LIBRARY, 'app/packed.sar/lib.d'])(
  'a later server has the index of %s, and reads its text on demand',
  (name) => {
    const { start, indexAndSave } = machine();
    const first = indexAndSave(name);
    const later = start().source(name);
    expect([plain(later), later.heldText]).toEqual([plain(first), undefined]);
    expect(later.text).toBe(first.text);
  },
);

test("the project's own files are not saved", () => {
  const { indexAndSave, saved } = machine();
  indexAndSave('app/own.d');
  expect(saved()).toEqual([]);
});

test('other bytes of the same size and time get no old index, and replace it', () => {
  const { root, start, indexAndSave, saved } = machine();
  indexAndSave();
  const { atime, mtime } = fs.statSync(`${root}/${LIBRARY}`);
  writeInto(root, { [LIBRARY]: moduleWith('other') });
  fs.utimesSync(`${root}/${LIBRARY}`, atime, mtime);
  expect(start().source().index).toBeUndefined();
  indexAndSave();
  expect([[...start().source().index.names], saved().length]).toEqual([expect.arrayContaining(['other']), 1]);
});

test('another build of dmodls makes its own', () => {
  const { start, indexAndSave } = machine();
  indexAndSave();
  expect(start('two').source().index).toBeUndefined();
});

test('an index of a text that changed after it was first read is not saved', () => {
  const { root, start, saved } = machine();
  const { source, save } = start();
  const library = source();
  library.release();
  writeInto(root, { [LIBRARY]: moduleWith('changed') });
  expect(indexRowsOf(library).exported).toContain('changed');
  save();
  expect(saved()).toEqual([]);
});

test('what the editor holds is not saved as the file', () => {
  const { root, start, saved } = machine();
  const { files, source, save } = start();
  files.setBuffer(`${root}/${LIBRARY}`, moduleWith('typed'));
  indexRowsOf(source());
  save();
  expect(saved()).toEqual([]);
});

test('a damaged, cut or empty file is ignored, and then replaced', () => {
  const { start, indexAndSave, saved } = machine();
  indexAndSave();
  const [file] = saved();
  const sound = fs.readFileSync(file);
  const flipped = (at) => Buffer.from(sound).fill(sound[at] ^ 1, at, at + 1);
  for (const bytes of [flipped(sound.indexOf('first')), flipped(sound.length - 1), sound.subarray(0, 99), '']) {
    fs.writeFileSync(file, bytes);
    expect(start().source().index).toBeUndefined();
  }
  indexAndSave();
  expect(start().source().index).toBeDefined();
});

test('the folder can be deleted under a running server', () => {
  const { root, start, saved } = machine();
  const { source, save } = start();
  scanOf(source());
  save();
  fs.rmSync(`${root}/cache`, { recursive: true });
  indexRowsOf(source());
  save();
  expect(saved()).toHaveLength(1);
});

test('a cache that cannot be written is done without', () => {
  const { root, start, indexAndSave } = machine();
  fs.writeFileSync(`${root}/cache`, '');
  expect(indexAndSave().index.names.has('first')).toBe(true);
  expect(start().source().text).toBe(moduleWith('first'));
});

test('what is saved is still read after a failure to save', () => {
  const { start, indexAndSave, saved } = machine();
  indexAndSave();
  const [blocked] = saved();
  indexAndSave('app/packed.sar/lib.d');
  fs.rmSync(blocked);
  fs.mkdirSync(blocked);
  const { source, save } = start();
  scanOf(source());
  save();
  expect([source('app/packed.sar/lib.d').index.names.has('first'), saved().length]).toEqual([true, 2]);
});

test('the oldest files go once there are too many', () => {
  const { folder, start, indexAndSave, saved } = machine();
  fs.mkdirSync(folder, { recursive: true });
  for (let age = 0; age < 4010; age++) fs.writeFileSync(`${folder}/${age}.index`, '');
  fs.utimesSync(`${folder}/7.index`, 1, 1);
  indexAndSave();
  expect([saved().length, fs.existsSync(`${folder}/7.index`)]).toEqual([4001, false]);
  expect(start().source().index).toBeDefined();
});
