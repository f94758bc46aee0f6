import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { CancellationTokenSource, LSPErrorCodes } from 'vscode-languageserver/node';
import { uriOf } from '../../client-stub/client';
import { positionOf } from '../support/positions';
import { serve } from '../support/product';
import { writeTree } from '../support/tree';

const FILES = { 'a.d': '\ufeff/* 🙂 */ int total;\r\n', 'b.d': 'import a;\r\nint twice = 2 * total;\r\n' };
const range = (line, character, length) => ({
  start: { line, character },
  end: { line, character: character + length },
});

async function open(files, capabilities = {}) {
  const root = writeTree(files);
  const client = await serve(root, { capabilities });
  const uri = (name) => uriOf(path.join(root, name));
  const at = (name, needle) => ({ textDocument: { uri: uri(name) }, position: positionOf(files[name], needle) });
  return { client, uri, at };
}

test('references and rename work for a client with no capabilities', async () => {
  const { client, uri, at } = await open(FILES);
  expect(client.capabilities).toMatchObject({ referencesProvider: true, renameProvider: true });
  const context = { includeDeclaration: false };
  expect(await client.request('textDocument/references', { ...at('b.d', 'total'), context })).toEqual([
    { uri: uri('b.d'), range: range(1, 16, 5) },
  ]);
  expect(await client.request('textDocument/rename', { ...at('b.d', 'total'), newName: 'sum' })).toEqual({
    changes: {
      [uri('a.d')]: [{ range: range(0, 13, 5), newText: 'sum' }],
      [uri('b.d')]: [{ range: range(1, 16, 5), newText: 'sum' }],
    },
  });
});

test('prepare gives the range, and a refusal is the error of the request', async () => {
  const { client, at } = await open(FILES, { textDocument: { rename: { prepareSupport: true } } });
  expect(client.capabilities.renameProvider).toEqual({ prepareProvider: true });
  expect(await client.request('textDocument/prepareRename', at('b.d', 'total'))).toEqual({
    range: range(1, 16, 5),
    placeholder: 'total',
  });
  expect(await client.request('textDocument/prepareRename', at('b.d', '* '))).toBeNull();
  await expect(
    client.request('textDocument/rename', { ...at('b.d', 'total'), newName: 'twice' }),
  ).rejects.toMatchObject({
    code: LSPErrorCodes.RequestFailed,
    message: '`total` cannot be renamed: its use at b.d:2 would be captured by the `twice` declared at b.d:2.',
  });
});

test('the members of an open .har are searched and renamed in its text', async () => {
  const { client, uri, at } = await open({ 'case.har': '--- a.d\nint total;\n--- b.d\nimport a;\nint x = total;\n' });
  await client.open(uri('case.har'));
  const ranges = [range(1, 4, 5), range(4, 8, 5)];
  const context = { includeDeclaration: true };
  expect(await client.request('textDocument/references', { ...at('case.har', 'total'), context })).toEqual(
    ranges.map((each) => ({ uri: uri('case.har'), range: each })),
  );
  expect(await client.request('textDocument/rename', { ...at('case.har', 'total'), newName: 'sum' })).toEqual({
    changes: { [uri('case.har')]: ranges.map((each) => ({ range: each, newText: 'sum' })) },
  });
});

test('a rename reads files that changed on disk unannounced', async () => {
  const { client, uri, at } = await open(FILES);
  await client.request('textDocument/rename', { ...at('a.d', 'otal'), newName: 'sum' });
  fs.writeFileSync(fileURLToPath(uri('b.d')), `\n${FILES['b.d']}`);
  const { changes } = await client.request('textDocument/rename', { ...at('a.d', 'otal'), newName: 'sum' });
  expect(changes[uri('b.d')]).toEqual([{ range: range(2, 16, 5), newText: 'sum' }]);
});

test('a long search can be cancelled', async () => {
  const users = Array.from({ length: 400 }, (_, index) => [
    `m${index}.d`,
    `import a;\n${'@total int f();'.repeat(50)}`,
  ]);
  const { client, at } = await open({ ...FILES, ...Object.fromEntries(users) });
  const source = new CancellationTokenSource();
  const params = { ...at('b.d', 'total'), context: { includeDeclaration: true } };
  const answer = client.connection.sendRequest('textDocument/references', params, source.token);
  await client.request('textDocument/foldingRange', at('b.d', 'total'));
  source.cancel();
  await expect(answer).rejects.toMatchObject({ code: LSPErrorCodes.RequestCancelled });
});

describe('a rename with doubts', () => {
  const DOUBTFUL = {
    'a.d': 'struct S { int size; }\nint f(T)(T t) { return t.size; }\nint g(T)(T t) { return t.size; }\n',
  };
  const request = ({ client, at }) =>
    client.request('textDocument/rename', { ...at('a.d', 'size; }\nint f'), newName: 'extent' });
  const sure = { range: range(0, 15, 4), newText: 'extent' };

  test('is refused with all of them', async () => {
    await expect(request(await open(DOUBTFUL))).rejects.toMatchObject({
      message: expect.stringMatching(/a\.d:2.*a\.d:3.*uncertainRename/),
    });
  });

  test('has them confirmed by a client with change annotations', async () => {
    const workspaceEdit = { documentChanges: true, changeAnnotationSupport: {} };
    const { documentChanges, changeAnnotations } = await request(
      await open(DOUBTFUL, { workspace: { workspaceEdit } }),
    );
    const [first, ...doubtful] = documentChanges[0].edits;
    expect(first).toEqual(sure);
    expect(
      doubtful.map(({ range, newText, annotationId }) => [range, newText, changeAnnotations[annotationId]]),
    ).toEqual(
      [1, 2].map((line) => [
        range(line, 25, 4),
        'extent',
        { label: 'May be a use', description: expect.stringContaining(`a.d:${line + 1}`), needsConfirmation: true },
      ]),
    );
  });

  test('is made with a warning if the setting says so', async () => {
    const project = await open({ ...DOUBTFUL, 'dmodls.json': '{ "uncertainRename": "warn" }' });
    expect(await request(project)).toEqual({ changes: { [project.uri('a.d')]: [sure] } });
    const warning = project.client.received.find(({ method }) => method === 'window/showMessage');
    expect(warning.params.message).toMatch(/a\.d:2.*a\.d:3/);
  });
});
