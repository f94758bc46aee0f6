import path from 'node:path';
import { LSPErrorCodes } from 'vscode-languageserver/node';
import { uriOf } from '../../client-stub/client';
import { CompilerResults } from '../../server/features/compiler-check/results';
import { Diagnostics } from '../../server/features/diagnostics/diagnostics';
import { FileStore } from '../../server/files/file-store';
import { Mapper } from '../../server/lsp/convert/mapper';
import { Uris } from '../../server/lsp/convert/uris';
import { Documents } from '../../server/lsp/documents';
import { Log } from '../../server/lsp/log';
import { OpenMembers } from '../../server/lsp/open-members';
import { PROVIDERS } from '../../server/lsp/providers';
import { Scheduler } from '../../server/lsp/scheduler';
import { Workspace } from '../../server/workspace/workspace';
import { positionOf } from '../support/positions';
import { serve } from '../support/product';
import { writeTree } from '../support/tree';

afterEach(() => jest.restoreAllMocks());

/**
 * The handlers in this process, on a machine so slow that each step of work uses up any time budget. So discovery is
 * never done when the first request comes, and an edit can overtake any request that takes several steps.
 */
function slowServer(tree) {
  const root = writeTree(tree);
  let clock = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => (clock += 1000));
  const handlers = {};
  const recorder = (name) =>
    new Proxy(() => undefined, {
      get: (_, key) => recorder(key),
      apply: (_, __, [handler]) => Promise.resolve((handlers[name] = handler)),
    });
  const [connection, files] = [recorder(''), new FileStore()];
  const workspace = new Workspace(files, { env: {}, workingFolder: root, flags: [], clientSettings: undefined });
  workspace.setInputs([root]);
  const uris = new Uris(files);
  const documents = new Documents(files, uris);
  const members = new OpenMembers(connection, workspace, documents, uris);
  const [mapper, scheduler, log] = [new Mapper(files, uris, members), new Scheduler(workspace), new Log(connection)];
  const session = { connection, client: {}, workspace, documents, uris, mapper, members, scheduler, log };
  session.diagnostics = new Diagnostics(workspace);
  session.compilerResults = new CompilerResults(workspace);
  documents.listen(connection);
  for (const provide of PROVIDERS) if (provide.name !== 'provideDiagnostics') provide(session);
  // Completion would go on being prepared after the test.
  jest.spyOn(scheduler, 'inBackground').mockReturnValue(new Promise(() => undefined));

  const uri = (name) => uriOf(path.join(root, name));
  return {
    uri,
    show: (name, text) =>
      handlers.onDidOpenTextDocument({ textDocument: { uri: uri(name), languageId: 'd', version: 1, text } }),
    ask: (method, name, position, more = {}) =>
      handlers[method]({ textDocument: { uri: uri(name) }, position, ...more }, { isCancellationRequested: false }),
  };
}

const MAIN = 'import geo.pt;\nint first, other;\nvoid main() { Pt point; point.move(other); }\n';
const LIBRARY = { 'lib/inc/geo/pt.d': 'module geo.pt;\nstruct Pt { void move(int by); }\n' };
const INFERRED = { 'app/main.d': MAIN, ...LIBRARY };
const COMPILE_COMMANDS = {
  ...INFERRED,
  'build/compile_commands.json':
    '[{ "directory": "..", "file": "app/main.d", "command": "ldc2 -Ilib/inc app/main.d" }]',
};

describe.each([
  ['inferred paths', INFERRED],
  ['compile commands', COMPILE_COMMANDS],
])('the first request in a tree with %s', (_, tree) => {
  test.each([
    ['onDefinition', 'Pt point', 'pt.d'],
    ['onDefinition', 'pt;', 'pt.d'],
    ['onTypeDefinition', 'point;', 'pt.d'],
    ['onHover', 'pt;', 'lib/inc/geo/pt.d.'],
    ['onHover', 'move', 'void move(int by)'],
    ['onDocumentHighlight', 'move', 'range'],
    ['onDocumentLinks', 'import', 'pt.d'],
    ['onSignatureHelp', 'other)', 'int by'],
    ['onCompletion', 'move', '"move"'],
    ['onPrepareRename', 'move', '"move"'],
  ])('%s at `%s` waits for the import paths', async (method, word, expected) => {
    const answer = await slowServer(tree).ask(method, 'app/main.d', positionOf(MAIN, word));
    expect(JSON.stringify(answer)).toContain(expected);
  });
});

test('an answer that the guessed paths give does not wait for discovery', async () => {
  const { ask } = slowServer(INFERRED);
  const projects = jest.spyOn(Workspace.prototype, 'projects');
  expect(await ask('onDefinition', 'app/main.d', positionOf(MAIN, 'other)'))).toHaveLength(1);
  expect(projects).not.toHaveBeenCalled();
});

describe('a request that an edit overtakes', () => {
  test.each(['onRenameRequest', 'onReferences', 'onDefinition', 'onHover', 'onCompletion', 'onCodeAction'])(
    '%s fails if its document changed',
    async (method) => {
      const { ask, show } = slowServer(INFERRED);
      const position = positionOf(MAIN, 'move');
      const range = { start: { line: 0, character: 0 }, end: position };
      show('app/main.d', MAIN);
      const answer = ask(method, 'app/main.d', position, {
        newName: 'x',
        range,
        context: { diagnostics: [{ range }] },
      });
      show('app/main.d', `\n${MAIN}`);
      await expect(answer).rejects.toMatchObject({ code: LSPErrorCodes.ContentModified });
    },
  );

  test('is answered for the new text of another document', async () => {
    const { ask, show, uri } = slowServer(INFERRED);
    const answer = ask('onRenameRequest', 'app/main.d', positionOf(MAIN, 'move'), { newName: 'shift' });
    show('lib/inc/geo/pt.d', `\n\n${LIBRARY['lib/inc/geo/pt.d']}`);
    expect((await answer).changes[uri('lib/inc/geo/pt.d')]).toMatchObject([{ range: { start: { line: 3 } } }]);
  });

  test('still completes a word that is typed on', async () => {
    const { ask, show } = slowServer(INFERRED);
    show('app/main.d', MAIN.replace('move(other);', ''));
    const answer = ask('onCompletion', 'app/main.d', positionOf(MAIN, 'move'));
    show('app/main.d', MAIN.replace('move(other);', 'mo'));
    expect((await answer).items).toContainEqual(expect.objectContaining({ label: 'move' }));
  });
});

test('requests are logged with their time at the level debug, and traced on demand', async () => {
  const root = writeTree({ 'a.d': 'int x;\n' });
  const [client, uri] = [await serve(root), uriOf(path.join(root, 'a.d'))];
  client.connection.onNotification('$/logTrace', (params) => client.received.push({ method: '$/logTrace', params }));
  const linesAfterRequest = async (method) => {
    await client.definition(uri, { line: 0, character: 4 });
    await client.request('textDocument/foldingRange', { textDocument: { uri } });
    return client.received.splice(0).flatMap((each) => (each.method === method ? each.params.message : []));
  };
  const line = expect.stringMatching(/^textDocument\/definition file:.*a\.d:1:5: 1 result \([\d.]+ ms\)$/);
  expect(await linesAfterRequest('window/logMessage')).toEqual([]);
  await client.connection.sendNotification('$/setTrace', { value: 'messages' });
  expect(await linesAfterRequest('$/logTrace')).toContainEqual(line);
  const settings = { dmodls: { logLevel: 'debug' } };
  await client.connection.sendNotification('workspace/didChangeConfiguration', { settings });
  expect(await linesAfterRequest('window/logMessage')).toEqual(
    expect.arrayContaining([expect.stringMatching(/^dmodls \S+ on Node/), line]),
  );
});
