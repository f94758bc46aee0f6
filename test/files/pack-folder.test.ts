import fs from 'node:fs';
import { writeSar } from '../../server/archive/sar';
import { rebuildArchive } from '../../server/files/pack-folder';
import { unpackSar } from '../archive/samples';
import { writeTree } from '../support/tree';

function rebuilt(members, files) {
  const archive = writeSar(members.map((name) => ({ name, contents: Buffer.from('old') })));
  const folder = writeTree({ ...Object.fromEntries(files.map((name) => [name, 'new'])), 'lib.sar': archive });
  rebuildArchive(`${folder}/lib.sar`);
  return Object.entries(unpackSar(fs.readFileSync(`${folder}/lib.sar`))).map(
    ([name, contents]) => `${name} ${contents}`,
  );
}

test('a package is repacked from its folder, and no other folder is added', () => {
  expect(rebuilt(['a/kept.d', 'a/gone.d'], ['a/kept.d', 'a/sub/added.d', 'a/notes.txt', 'other/x.d'])).toEqual([
    'a/gone.d old',
    'a/kept.d new',
    'a/sub/added.d new',
  ]);
});

test('one new file beside the archive is added, and the members that only the archive has are named', () => {
  const members = ['geo/point.d', 'geo/LICENSE', 'other/x.d'].map((name) => ({ name, contents: Buffer.from('old') }));
  const folder = writeTree({ 'geo/extra.d': 'new', 'geo.sar': writeSar(members) });
  expect(rebuildArchive(`${folder}/geo.sar`)).toEqual({ kept: ['geo/point.d'] });
  expect(Object.keys(unpackSar(fs.readFileSync(`${folder}/geo.sar`)))).toEqual([
    'geo/LICENSE',
    'geo/extra.d',
    'geo/point.d',
    'other/x.d',
  ]);
});

test('no member is lost whose package has no sources beside the archive', () => {
  expect(rebuilt(['a/x.d', 'b/y.d', 'c/z.d', 'top.d'], ['a/x.d', 'c/notes.txt'])).toEqual([
    'a/x.d new',
    'b/y.d old',
    'c/z.d old',
    'top.d old',
  ]);
});

test('members that are no sources stay', () => {
  expect(rebuilt(['a/LICENSE', 'a/data.txt', 'a/x.d'], ['a/data.txt', 'a/x.d'])).toEqual([
    'a/LICENSE old',
    'a/data.txt new',
    'a/x.d new',
  ]);
});

test('an unreadable archive is left as it is', () => {
  const folder = writeTree({ 'a.sar': 'something else entirely', 'a/x.d': '' });
  expect(() => rebuildArchive(`${folder}/a.sar`)).toThrow(/a\.sar: .*magic number/);
  expect(fs.readFileSync(`${folder}/a.sar`, 'utf8')).toBe('something else entirely');
});
