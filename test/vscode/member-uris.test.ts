import { URI } from 'vscode-uri';
import { pathOf, toEditorUri, topFolderOf, toServerUri } from '../../client-stub/vscode/extension/member-uris';

// vscode-uri is the editor's own class.
jest.mock('vscode', () => ({ Uri: jest.requireActual('vscode-uri').URI }), { virtual: true });

test.each([
  ['sar://archive/home/me/lib/std.sar/std/stdio.d', '/std.sar/std/stdio.d'],
  ['sar://archive/c%3A/D/a%20%23%3F%25/geo.har/a%20b.d', '/geo.har/a b.d'],
  ['sar://archive//host/share/std.sar/object.d', '/std.sar/object.d'],
  ['sar://archive/std.sar/object.d', '/std.sar/object.d'],
  ['sar://archive/old.sar.d/lib.sar/inner.har', '/lib.sar/inner.har'],
  ['file:///home/me/report.har', '/home/me/report.har'],
])('%s has the path %s in the editor, and goes back unchanged', (uri, path) => {
  const inEditor = toEditorUri(uri);
  expect(inEditor.path).toBe(path);
  expect(toServerUri(inEditor)).toBe(uri);
  expect(toServerUri(toEditorUri(inEditor.toString()))).toBe(uri);
});

test.each(['file:///lib/std.sar', 'file:///C:/D/std.sar', 'file://host/share/std.sar'])(
  'the top folder of %s leads back to that file',
  (file) => {
    const top = topFolderOf(URI.parse(file));
    expect(top.path).toBe('/std.sar');
    expect(URI.file(pathOf(top)).toString()).toBe(URI.parse(file).toString());
  },
);
