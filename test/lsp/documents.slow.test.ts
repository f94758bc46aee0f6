import fs from 'node:fs';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { positionOf } from '../support/positions';
import { serve } from '../support/product';
import { writeInto, writeTree } from '../support/tree';

async function start(files, options = {}) {
  const root = writeTree({ 'dmodls.json': '{ "importPaths": [".", "lib"] }', ...files });
  const client = await serve(root, options);
  const names = async (uri) =>
    (await client.request('textDocument/documentSymbol', { textDocument: { uri } })).map(({ name }) => name);
  const messages = () =>
    client.received.filter(({ method }) => method === 'window/showMessage').map(({ params }) => params.message);
  return { root, client, main: uriOf(path.join(root, 'main.d')), names, messages };
}

describe('a save', () => {
  const save = (client, uri, text) =>
    client.connection.sendNotification('textDocument/didSave', { textDocument: { uri }, text });
  const insertion = (line, text) => ({ range: { start: { line, character: 0 }, end: { line, character: 0 } }, text });

  test.each([['int saved;\n'], [undefined]])('with the text %j keeps the edits that overtook it', async (text) => {
    const { client, main, names } = await start({ 'main.d': 'int saved;\n' });
    await client.open(main);
    await client.change(main, 'int typed;\n', insertion(1, '').range);
    await client.change(main, 'int since;\n', insertion(2, '').range);
    await save(client, main, text);
    expect(await names(main)).toEqual(['saved', 'typed', 'since']);
  });

  test.each([['int right;\n'], [undefined]])('with the text %j puts a document right', async (text) => {
    const { client, main, names } = await start({ 'main.d': 'int right;\n' });
    expect(client.capabilities.textDocumentSync.save).toEqual({ includeText: true });
    await client.open(main, 'int wrong;\n');
    await save(client, main, text);
    expect(await names(main)).toEqual(['right']);
    await client.change(main, 'int next;\n', insertion(1, '').range);
    expect(await names(main)).toEqual(['right', 'next']);
  });
});

describe.each(['file', 'virtual'])('a member open by its %s URI', (archiveUris) => {
  const MAIN = 'import geo.point;\nPoint p;\n';
  const OLD = 'module geo.point;\nimport geo.line;\nstruct Point { Line l; }\nPoint origin;\n';
  const NEW = 'module geo.point;\n\n\n\n\nstruct Point {}\nint added;\n';
  const archive = (point) => ({
    'lib/geo.sar/geo/point.d': point,
    'lib/geo.sar/geo/line.d': 'module geo.line;\nstruct Line {}\n',
  });
  async function openMember(text = OLD, shown = text) {
    const started = await start({ 'main.d': MAIN, ...archive(text) }, { settings: { archiveUris } });
    const [{ uri }] = await started.client.definition(started.main, positionOf(MAIN, 'Point p'));
    await started.client.open(uri, shown);
    return { ...started, uri };
  }

  test('is answered from the text on show after a repack, and the project from the new one', async () => {
    const { root, client, main, uri, names, messages } = await openMember();
    writeInto(root, archive(NEW));
    expect(await names(uri)).toEqual(['Point', 'l', 'origin']);
    const use = positionOf(OLD, 'Point origin');
    expect(await client.definition(uri, use)).toMatchObject([{ uri, range: { start: { line: 2 } } }]);
    expect((await client.hover(uri, use)).contents.value).toContain('outdated');
    const [line] = await client.definition(uri, positionOf(OLD, 'Line l'));
    expect(await client.readDocument(line.uri)).toContain('struct Line');
    const params = { textDocument: { uri }, position: use };
    expect(await client.request('textDocument/references', params)).toContainEqual(
      expect.objectContaining({ uri, range: expect.objectContaining({ start: use }) }),
    );
    await expect(client.request('textDocument/rename', { ...params, newName: 'P' })).rejects.toThrow(/archive/);

    const [point] = await client.definition(main, positionOf(MAIN, 'Point p'));
    expect([point.range.start.line, await client.readDocument(point.uri)]).toEqual([5, NEW]);
    expect(messages()).toEqual([expect.stringMatching(/geo\.sar holds a newer geo\/point\.d/)]);

    await client.change(uri, NEW);
    expect(await names(uri)).toEqual(['Point', 'added']);
    expect((await client.hover(uri, positionOf(NEW, 'added'))).contents.value).not.toContain('outdated');
  });

  test.each([
    ['member', (root) => writeInto(root, { 'lib/geo.sar/geo/other.d': '' })],
    ['archive', (root) => fs.rmSync(path.join(root, 'lib/geo.sar'))],
  ])('is still answered when the %s is gone', async (_, remove) => {
    const { root, uri, names, messages } = await openMember();
    remove(root);
    expect(await names(uri)).toEqual(['Point', 'l', 'origin']);
    expect(messages()).toEqual([expect.stringContaining('can no longer be read')]);
  });

  test('is not outdated by the way an editor reads it, nor by a repack that leaves it alone', async () => {
    const stored = `\ufeff${OLD.replaceAll('\n', '\r\n').trimEnd()}`;
    const { root, uri, names, messages } = await openMember(stored, OLD);
    writeInto(root, { ...archive(stored), 'lib/geo.sar/geo/more.d': '' });
    expect([await names(uri), messages()]).toEqual([['Point', 'l', 'origin'], []]);
  });
});
