import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { uriOf } from '../../client-stub/client';
import { positionOf } from '../support/positions';
import { serve } from '../support/product';
import { writeInto, writeTree } from '../support/tree';

const MAIN = 'import util;\nimport geo.point;\nvoid main() {}\n';
const POINT = 'module geo.point;\nimport geo.line;\nstruct Point { int x; }\n';
const PROJECT = {
  'dmodls.json': '{ "importPaths": ["src", "lib"], "severity": { "stdlib-missing": "off", "import-unused": "off" } }',
  'src/main.d': MAIN,
  'src/util.d': 'module helpers;\n',
  'lib/geo.sar/geo/point.d': POINT,
  'lib/geo.sar/geo/line.d': 'module geo.line;\n',
};

async function start(options, files = PROJECT) {
  const root = writeTree(files);
  const client = await serve(root, options);
  const uri = (name) => uriOf(path.join(root, name));
  const codes = (name) =>
    client.diagnostics
      .get(uri(name))
      ?.map(({ code }) => code)
      .join(' ');
  return { root, client, uri, shows: (name, expected) => client.until(() => codes(name) === expected), codes };
}

describe('diagnostics', () => {
  test('they come for files that are not open, and an unsaved edit updates the others', async () => {
    const { client, uri, shows, codes } = await start();
    await shows('src/main.d', 'import-name-mismatch');
    await client.open(uri('src/util.d'));
    await client.change(uri('src/util.d'), 'util', {
      start: { line: 0, character: 7 },
      end: { line: 0, character: 14 },
    });
    await shows('src/main.d', '');
    await client.close(uri('src/util.d'));
    await shows('src/util.d', 'module-name-mismatch');
    await shows('src/main.d', 'import-name-mismatch');
    expect(codes('src/util.d')).toBe('module-name-mismatch');
  });

  test('new, edited and deleted files are noticed with no file events', async () => {
    const { root, shows, codes } = await start();
    await shows('src/util.d', 'module-name-mismatch');
    writeInto(root, { 'src/util.d': 'module util; import deep.er;' });
    await shows('src/util.d', 'import-unresolved');
    writeInto(root, { 'src/deep/er.d': 'module deep.er;' });
    await shows('src/util.d', '');
    fs.rmSync(path.join(root, 'src/util.d'));
    await shows('src/main.d', 'import-unresolved');
    writeInto(root, { 'dmodls.json': '{ "importPaths": [' });
    await shows('dmodls.json', 'project-invalid');
    expect(codes('src/util.d')).toBe('');
  });

  test('settings and workspace folders change live', async () => {
    const { client, shows } = await start();
    const settings = { dmodls: { severity: { 'import-name-mismatch': 'off' } } };
    await shows('src/main.d', 'import-name-mismatch');
    await client.connection.sendNotification('workspace/didChangeConfiguration', { settings });
    await shows('src/main.d', '');

    const other = writeTree({ 'a.d': 'import gone;' });
    const [folder, file] = [{ uri: uriOf(other), name: 'other' }, uriOf(path.join(other, 'a.d'))];
    await client.connection.sendNotification('workspace/didChangeWorkspaceFolders', {
      event: { added: [folder], removed: [] },
    });
    await client.until(() => client.diagnostics.get(file)?.length);
    await client.connection.sendNotification('workspace/didChangeWorkspaceFolders', {
      event: { added: [], removed: [folder] },
    });
    await client.until(() => client.diagnostics.get(file).length === 0);
    expect(await client.stop()).toBe(0);
  });

  test('a link on an import path is followed to its new target', async () => {
    const outside = writeTree({ 'one/src/old.d': 'module old;', 'two/src/fresh.d': 'module fresh;' });
    const link = path.join(outside, 'current');
    fs.symlinkSync('one', link);
    const settings = { importPaths: ['src', `${link}/src`], severity: { 'stdlib-missing': 'off' } };
    const { shows } = await start({}, { 'dmodls.json': JSON.stringify(settings), 'src/main.d': 'import fresh;' });
    await shows('src/main.d', 'import-unresolved');
    fs.rmSync(link);
    fs.symlinkSync('two', link);
    await shows('src/main.d', '');
  });

  test('a project reached through a link keeps the spelling of the client', async () => {
    const link = path.join(writeTree({}), 'link');
    fs.symlinkSync(writeTree(PROJECT), link);
    const client = await serve(link);
    await client.until(() => client.diagnostics.has(uriOf(path.join(link, 'src/util.d'))));
    expect(await client.definition(uriOf(path.join(link, 'src/main.d')), positionOf(MAIN, 'util'))).toMatchObject([
      { uri: uriOf(path.join(link, 'src/util.d')) },
    ]);
  });
});

describe.each(['file', 'virtual'])('members as %s URIs', (archiveUris) => {
  test('a member opens, leads on, and another server understands its URI', async () => {
    const { client, uri, root } = await start({ settings: { archiveUris } });
    const [member] = await client.definition(uri('src/main.d'), positionOf(MAIN, 'point'));
    if (archiveUris === 'file') expect(fs.statSync(fileURLToPath(member.uri)).mode & 0o222).toBe(0);
    else expect(member.uri).toBe(`sar://archive${encodeURI(root)}/lib/geo.sar/geo/point.d`);
    expect(await client.open(member.uri)).toBe(POINT);

    for (const server of [client, await serve(undefined)]) {
      const [next] = await server.definition(member.uri, positionOf(POINT, 'line'));
      expect(await server.readDocument(next.uri)).toBe('module geo.line;\n');
    }
    expect(client.diagnostics.has(member.uri)).toBe(false);
  });

  test('a replaced archive is served at once', async () => {
    const { client, uri, root } = await start({ settings: { archiveUris } });
    const read = async () =>
      client.open((await client.definition(uri('src/main.d'), positionOf(MAIN, 'point')))[0].uri);
    await read();
    writeInto(root, { 'lib/geo.sar/geo/point.d': 'module geo.point; // new' });
    if (archiveUris === 'virtual')
      await client.until(() =>
        client.received.some(({ method }) => method === 'workspace/textDocumentContent/refresh'),
      );
    expect(await read()).toBe('module geo.point; // new');
  });
});

test('a missing member, a broken archive and an unwritable cache are errors that say why', async () => {
  const { client, uri, root } = await start(
    { env: { XDG_CACHE_HOME: path.join(writeTree({ file: '' }), 'file') } },
    { ...PROJECT, 'cut.sar': 'x' },
  );
  await expect(client.readDocument(`sar://archive${encodeURI(root)}/lib/geo.sar/geo/gone.d`)).rejects.toThrow(
    'no such member',
  );
  await expect(
    client.request('workspace/executeCommand', { command: 'dmodls.listArchive', arguments: [uri('cut.sar')] }),
  ).rejects.toThrow('cut.sar');
  await expect(client.definition(uri('src/main.d'), positionOf(MAIN, 'point'))).rejects.toThrow('XDG_CACHE_HOME');
  expect(await client.definition(uri('src/main.d'), positionOf(MAIN, 'util'))).toHaveLength(1);
});

test('commands list an archive and the module table', async () => {
  const { client, uri } = await start();
  const run = (command, ...words) => client.request('workspace/executeCommand', { command, arguments: words });
  expect(await run('dmodls.listArchive', uri('lib/geo.sar'))).toMatchObject([
    { name: 'geo/line.d', size: 17 },
    { name: 'geo/point.d' },
  ]);
  expect(await run('dmodls.listModules')).toContainEqual({ name: 'geo.line', path: 'lib/geo.sar/geo/line.d' });
  expect(await client.readDocument((await run('dmodls.locateModule', 'geo.point', uri('src/main.d'))).uri)).toBe(POINT);
});

test('a command searches one archive, or those that a document sees', async () => {
  const { client, uri } = await start();
  const grep = (...words) => client.request('workspace/executeCommand', { command: 'dmodls.grep', arguments: words });
  const found = await grep('(?i)(?<=module )GEO\\.line', uri('src/main.d'));
  const range = { start: { line: 0, character: 7 }, end: { line: 0, character: 15 } };
  expect(found).toMatchObject([{ label: 'geo.sar/geo/line.d', text: 'module geo.line;', range }]);
  expect(await client.readDocument(found[0].uri)).toContain('module geo.line;');
  expect(await grep('(?<=module )geo\\.line', uri('lib/geo.sar'))).toEqual(found);
  await expect(grep('(')).rejects.toThrow('( is no regular expression: unterminated group');
});

test('a rebuild names the members that exist only in the archive', async () => {
  const { client, uri } = await start({}, { ...PROJECT, 'lib/geo/extra.d': 'module geo.extra;\n' });
  await client.request('workspace/executeCommand', {
    command: 'dmodls.rebuildArchive',
    arguments: [uri('lib/geo.sar')],
  });
  expect(client.received).toContainEqual({
    method: 'window/showMessage',
    params: { type: 3, message: expect.stringContaining('geo/line.d, geo/point.d') },
  });
});

test('an open .har is a live project of its own', async () => {
  const post = '--- main.d\nimport util;\nvoid main() { twice(1); }\n--- util.d\nmodule helpers;\nint twice(int x);\n';
  const { client, uri, shows } = await start({
    capabilities: { textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } } },
  });
  await client.open(uri('post.har'), post);
  await client.until(() =>
    client.diagnostics
      .get(uri('post.har'))
      ?.some(({ code, range }) => code === 'module-name-mismatch' && range.start.line === 4),
  );
  expect(await client.definition(uri('post.har'), positionOf(post, 'twice'))).toMatchObject([
    { uri: uri('post.har'), range: { start: { line: 5, character: 4 } } },
  ]);
  expect(await client.request('textDocument/documentSymbol', { textDocument: { uri: uri('post.har') } })).toMatchObject(
    [
      { name: 'main.d', children: [{ name: 'main' }] },
      { name: 'util.d', children: [{ name: 'twice', selectionRange: { start: { line: 5 } } }] },
    ],
  );
  await client.change(uri('post.har'), '--- ../x.d\n');
  await shows('post.har', 'archive-invalid');
});

test('an older client gets flat symbols of the kinds that it knows, and folding', async () => {
  const { client, uri } = await start({}, { 'a.d': 'struct S\n{\n    int x;\n}\n' });
  const textDocument = { uri: uri('a.d') };
  expect(await client.request('textDocument/documentSymbol', { textDocument })).toMatchObject([
    { name: 'S', kind: 5 },
    { name: 'x', containerName: 'S' },
  ]);
  expect(await client.request('textDocument/foldingRange', { textDocument })).toEqual([{ startLine: 0, endLine: 2 }]);
});
