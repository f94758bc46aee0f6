import { spawn } from 'node:child_process';
import path from 'node:path';
import { CancellationTokenSource, ErrorCodes, LSPErrorCodes } from 'vscode-languageserver/node';
import { Client, uriOf } from '../../client-stub/client';
import { BIN, serve } from '../support/product';
import { writeTree } from '../support/tree';

const FILES = { 'main.d': 'import util;\nvoid main() {}\n', 'util.d': 'module util;\n' };
const ON_IMPORT = { line: 0, character: 8 };

function unstarted(root) {
  const client = new Client({ command: [process.execPath, BIN], folders: [root] });
  const initialize = (processId = null) =>
    client.request('initialize', { processId, rootUri: uriOf(root), capabilities: {} });
  return { client, initialize, ask: () => client.definition(uriOf(path.join(root, 'main.d')), ON_IMPORT) };
}

test('requests are refused before initialize and after shutdown, and served before initialized', async () => {
  const { client, initialize, ask } = unstarted(writeTree(FILES));
  await expect(ask()).rejects.toMatchObject({ code: ErrorCodes.ServerNotInitialized });
  await initialize();
  expect(await ask()).toHaveLength(1);
  await client.connection.sendRequest('shutdown');
  await expect(ask()).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  await client.connection.sendNotification('exit');
  expect(await client.exited).toBe(0);
});

test('the server leaves with status 1 on exit without shutdown, at the end of input, and when its parent is gone', async () => {
  const parent = spawn(process.execPath, ['-e', '0']);
  const [early, closed, orphan] = [0, 1, 2].map(() => unstarted(writeTree(FILES)));
  await Promise.all([early.initialize(), closed.initialize(), orphan.initialize(parent.pid)]);
  await early.client.connection.sendNotification('exit');
  closed.client.process.stdin.end();
  expect(await Promise.all([early, closed, orphan].map(({ client }) => client.exited))).toEqual([1, 1, 1]);
});

test('every request is answered for missing, untitled and foreign documents, and past every end', async () => {
  const root = writeTree(FILES);
  const client = await serve(root);
  await client.open('untitled:Untitled-1', 'struct S { int x; }\nS s;');
  const uris = [
    uriOf(path.join(root, 'main.d')),
    uriOf(path.join(root, 'gone.d')),
    uriOf(root),
    'untitled:Untitled-1',
    'untitled:never',
    'sar://archive/no.sar/a.d',
    '%',
  ];
  const methods =
    'definition declaration typeDefinition hover documentHighlight documentSymbol foldingRange documentLink codeAction';
  for (const uri of uris) {
    for (const position of [ON_IMPORT, { line: 0, character: 9999 }, { line: 9999, character: 0 }]) {
      const params = {
        textDocument: { uri },
        position,
        range: { start: position, end: position },
        context: { diagnostics: [] },
      };
      for (const method of methods.split(' '))
        await expect(client.request(`textDocument/${method}`, params)).resolves.toBeDefined();
    }
  }
  expect(await client.definition('untitled:Untitled-1', { line: 1, character: 0 })).toMatchObject([
    { uri: 'untitled:Untitled-1' },
  ]);
});

test('opening a document twice takes the later text, and broken messages do no harm', async () => {
  const root = writeTree(FILES);
  const [client, uri] = [await serve(root), uriOf(path.join(root, 'main.d'))];
  await client.open(uri, 'import gone;');
  await client.open(uri, 'import util;');
  await client.change('file:///never/opened.d', 'x');
  await client.connection.sendNotification('textDocument/didOpen', {});
  client.process.stdin.write('Content-Length: 3\r\n\r\n{{{');
  await expect(client.request('textDocument/definition', {})).rejects.toBeDefined();
  expect(await client.definition(uri, ON_IMPORT)).toHaveLength(1);
});

test('long work can be cancelled, lets other requests pass, and reports progress', async () => {
  const declarations = (file) =>
    Array.from({ length: 400 }, (_, index) => `int f${file}_${index}(int x) { return x + 1; }\n`).join('');
  const root = writeTree({
    ...FILES,
    ...Object.fromEntries(Array.from({ length: 200 }, (_, file) => [`m${file}.d`, declarations(file)])),
  });
  const client = await serve(root, { capabilities: { window: { workDoneProgress: true } } });
  const source = new CancellationTokenSource();
  const search = client.connection
    .sendRequest('workspace/symbol', { query: 'f1' }, source.token)
    .catch((error) => error);
  expect(await client.definition(uriOf(path.join(root, 'main.d')), ON_IMPORT)).toHaveLength(1);
  source.cancel();
  expect(await search).toMatchObject({ code: LSPErrorCodes.RequestCancelled });
  await client.until(() =>
    client.received.some(({ method, params }) => method === '$/progress' && params.value.kind === 'end'),
  );
});
