import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { positionOf } from '../support/positions';
import { serve } from '../support/product';
import { writeTree } from '../support/tree';

const APP = '/* 😀 */ import geo.point;\r\nvoid f(Point p) { p.distance(p); }\r\n';

test('definition, type definition, hover and highlights reach into an archive over stdio', async () => {
  const root = writeTree({
    'dmodls.json': '{ "importPaths": ["src", "lib"] }',
    'src/app.d': APP,
    'lib/geo.sar/geo/point.d': 'module geo.point;\nstruct Point {\n/* 😀 */ int distance(Point to);\n}\n',
  });
  const client = await serve(root, { settings: { archiveUris: 'virtual' } });
  const uri = uriOf(path.join(root, 'src/app.d'));
  await client.open(uri);
  const at = (needle) => ({ textDocument: { uri }, position: positionOf(APP, needle) });

  const [method] = await client.request('textDocument/definition', at('distance'));
  expect(method.uri).toMatch(/^sar:.*geo\.sar\/geo\/point\.d$/);
  expect(method.range).toEqual({ start: { line: 2, character: 13 }, end: { line: 2, character: 21 } });

  const [type] = await client.request('textDocument/typeDefinition', at('p.distance'));
  expect([type.uri, type.range.start]).toEqual([method.uri, { line: 1, character: 7 }]);

  const { contents } = await client.request('textDocument/hover', at('distance'));
  expect(contents).toEqual({ kind: 'plaintext', value: expect.stringContaining('int distance(Point to)') });

  const marked = await client.request('textDocument/documentHighlight', at('p.distance'));
  expect(marked.map(({ range }) => range.start.character)).toEqual([13, 18, 29]);
});
