import { displayPath, isWithin, joinPath, parentOf, pathBelow, resolvePath } from '../../server/files/paths';
import { ancestorsOf, writtenPath } from '../../server/project/places';

test.each([
  [String.raw`src\app.d`, 'C:/work/src/app.d'],
  [String.raw`..\lib\.\kit` + '\\', 'C:/lib/kit'],
  [String.raw`d:\My Code\a.d`, 'D:/My Code/a.d'],
  ['c:/work/a.d', 'C:/work/a.d'],
  [String.raw`\top`, 'C:/top'],
  ['../../..', 'C:/'],
  [String.raw`\\server\share\a.d`, '//server/share/a.d'],
])('%s resolves to %s', (written, path) => expect(resolvePath('C:/work', written)).toBe(path));

test('a drive is a root', () => {
  expect(ancestorsOf('C:/work/src')).toEqual(['C:/work/src', 'C:/work', 'C:/']);
  expect(parentOf('C:/')).toBe('C:/');
  expect(joinPath('C:/', 'a.d')).toBe('C:/a.d');
  expect(pathBelow('C:/', 'C:/work/a.d')).toBe('work/a.d');
});

test('a path on another drive, or with a longer name, is not within a folder', () => {
  expect(['C:/work/a.d', 'D:/work/a.d', 'C:/works/a.d'].map((path) => isWithin('C:/work', path))).toEqual([
    true,
    false,
    false,
  ]);
  expect(displayPath('C:/work', 'D:/lib/a.d')).toBe('D:/lib/a.d');
});

test('~ is the user profile', () => {
  expect(writtenPath({ USERPROFILE: String.raw`C:\Users\me` }, 'D:/work', String.raw`~\d\lib`)).toBe(
    'C:/Users/me/d/lib',
  );
});
