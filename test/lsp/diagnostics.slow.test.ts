import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { serve } from '../support/product';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';

const QUIET = {
  'dmodls.json': '{ "importPaths": ["."], "severity": { "stdlib-missing": "off", "import-unused": "off" } }',
};
const MISNAMED = { ...QUIET, 'main.d': 'import util;\nvoid main() {}\n', 'util.d': 'module helpers;\n' };
const PULLING = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };

async function start(files, options = {}) {
  const root = writeTree(files);
  const client = await serve(root, options);
  const uri = (name) => uriOf(path.join(root, name));
  const pushed = (name) => client.diagnostics.get(uri(name));
  const codes = (name) => pushed(name)?.map(({ code }) => code);
  const shows = (name, expected) => client.until(() => codes(name)?.join(' ') === expected);
  const notify = (method, params) => client.connection.sendNotification(method, params);
  return { root, client, uri, pushed, codes, shows, notify };
}

describe('a client that pulls', () => {
  test('gets closed files pushed, and never both for one file', async () => {
    const { client, uri, shows } = await start(MISNAMED, { capabilities: PULLING });
    const pull = (previousResultId) =>
      client.request('textDocument/diagnostic', { textDocument: { uri: uri('util.d') }, previousResultId });
    await shows('util.d', 'module-name-mismatch');
    await client.open(uri('util.d'));
    await shows('util.d', '');
    const first = await pull();
    expect(first.items).toMatchObject([{ code: 'module-name-mismatch', source: 'dmodls' }]);
    expect(await pull(first.resultId)).toEqual({ kind: 'unchanged', resultId: first.resultId });

    await client.change(uri('util.d'), 'module util;');
    await client.until(() => client.received.some(({ method }) => method === 'workspace/diagnostic/refresh'));
    expect(await pull(first.resultId)).toMatchObject({ kind: 'full', items: [] });
    await client.close(uri('util.d'));
    await shows('util.d', 'module-name-mismatch');
  });

  withTool('ldc2')('gets a preview after an edit, and is told to ask for the rest', async () => {
    const { client, uri } = await start({ ...QUIET, 'a.d': 'int one;\nint b = one;' }, { capabilities: PULLING });
    const pull = (previousResultId) =>
      client.request('textDocument/diagnostic', { textDocument: { uri: uri('a.d') }, previousResultId });
    const refreshes = () => client.received.filter(({ method }) => method === 'workspace/diagnostic/refresh').length;
    await client.open(uri('a.d'));
    let report = await pull();
    let seen = refreshes();
    await client.change(uri('a.d'), 'int c = gone;\nint b = one;');
    while ((report = await pull(report.resultId)).items?.length !== 2) {
      await client.until(() => refreshes() > seen);
      seen = refreshes();
    }
    expect(report.items.map(({ range }) => range.start.line)).toEqual([0, 1]);
  });

  test('sees a missing dependency on the recipe', async () => {
    const files = { 'dub.sdl': 'name "app"\ndependency "nowhere" version="1.0.0"\n', 'source/app.d': 'void main() {}' };
    const { client, codes } = await start(files, { capabilities: PULLING });
    await client.until(() => codes('dub.sdl')?.length);
    expect(codes('dub.sdl')).toContain('project-dependency-missing');
  });

  test('has what was pushed taken back once it pulls for the workspace', async () => {
    const { client, uri, shows } = await start(MISNAMED, { capabilities: PULLING });
    await shows('util.d', 'module-name-mismatch');
    const { items } = await client.request('workspace/diagnostic', { previousResultIds: [] });
    expect(items.map((item) => item.uri).sort()).toEqual([uri('main.d'), uri('util.d')]);
    await shows('util.d', '');
    await shows('main.d', '');
  });
});

test('notes are related information for a client that takes it, and lines of the message for others', async () => {
  const capabilities = { textDocument: { publishDiagnostics: { relatedInformation: true } } };
  const [rich, plain] = [await start(MISNAMED, { capabilities }), await start(MISNAMED)];
  for (const { shows } of [rich, plain]) await shows('util.d', 'module-name-mismatch');
  const [{ message, relatedInformation }] = rich.pushed('util.d');
  expect(relatedInformation).toMatchObject([{ location: { uri: rich.uri('main.d') } }]);
  expect(plain.pushed('util.d')[0]).not.toHaveProperty('relatedInformation');
  expect(plain.pushed('util.d')[0].message).toBe(`${message}\nmain.d:1: ${relatedInformation[0].message}`);
});

test('an edit publishes only the files that it bears on', async () => {
  const { client, uri, shows } = await start({ ...QUIET, 'a.d': 'import gone;', 'b.d': 'import lost;' });
  await shows('a.d', 'import-unresolved');
  await shows('b.d', 'import-unresolved');
  client.diagnostics.clear();
  await client.open(uri('a.d'), 'import b;');
  await shows('a.d', '');
  await client.change(uri('a.d'), 'import gone;');
  await shows('a.d', 'import-unresolved');
  expect([...client.diagnostics.keys()]).toEqual([uri('a.d')]);
});

test('past a thousand diagnostics in a file, the last one counts the rest', async () => {
  const text = Array.from({ length: 1200 }, (_, index) => `import gone${index};\n`).join('');
  const { client, pushed } = await start({ ...QUIET, 'a.d': text });
  await client.until(() => pushed('a.d')?.length);
  expect(pushed('a.d')).toHaveLength(1001);
  expect(pushed('a.d').at(-1).message).toMatch(/^200 more problems/);
});

test.each([
  ['an empty section', { dmodls: {} }, {}],
  ['no section', {}, {}],
  ['no section when asked', null, { workspace: { configuration: true } }],
])('a setting is off again once the editor has %s', async (_, removal, capabilities) => {
  const settings = { severity: { 'module-name-mismatch': 'off' } };
  const { codes, shows, notify } = await start(MISNAMED, { settings, capabilities });
  await notify('workspace/didChangeConfiguration', { settings: { dmodls: settings } });
  await shows('main.d', 'import-name-mismatch');
  expect(codes('util.d')).toBeUndefined();
  await notify('workspace/didChangeConfiguration', { settings: removal });
  await shows('util.d', 'module-name-mismatch');
});
