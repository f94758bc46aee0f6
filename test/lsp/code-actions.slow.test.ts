import fs from 'node:fs';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { applyWorkspaceEdit, compilerErrors, move, textsIn } from '../support/editing';
import { serve } from '../support/product';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';

const LITERALS = { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } };
const RICH = {
  textDocument: { codeAction: { ...LITERALS.codeAction, isPreferredSupport: true, disabledSupport: true } },
  workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ['create', 'rename'] } },
};
const MISNAMED = {
  'dub.json': '{ "name": "demo" }',
  'source/util.d': 'module helpers;\nint value;\n',
  'source/app.d': 'import helpers;\nvoid main() {}\n',
};

async function start(files, capabilities) {
  const root = writeTree(files);
  const client = await serve(root, { capabilities });
  const uri = (name) => uriOf(path.join(root, name));
  const actions = (name, line, context = {}) =>
    client.request('textDocument/codeAction', {
      textDocument: { uri: uri(name) },
      range: { start: { line, character: 0 }, end: { line, character: 0 } },
      context: { diagnostics: [], ...context },
    });
  const willRename = (from, to) =>
    client.request('workspace/willRenameFiles', { files: [{ oldUri: uri(from), newUri: uri(to) }] });
  const messages = () =>
    client.received.filter(({ method }) => method === 'window/showMessage').map(({ params }) => params.message);
  return { root, client, uri, actions, willRename, messages };
}

const titles = (actions) => actions.map(({ title }) => title);

test('a capable client gets both directions, with the versions of open documents', async () => {
  const { client, uri, actions } = await start(MISNAMED, RICH);
  await client.open(uri('source/util.d'));
  const [declare, moveFile, ignore] = await actions('source/util.d', 0);
  expect(declare).toMatchObject({ kind: 'quickfix', diagnostics: [{ code: 'module-name-mismatch' }] });
  expect(declare.edit.documentChanges.map(({ textDocument }) => textDocument)).toEqual([
    { uri: uri('source/util.d'), version: 1 },
    { uri: uri('source/app.d'), version: null },
  ]);
  expect(moveFile.edit.documentChanges).toEqual([
    { kind: 'rename', oldUri: uri('source/util.d'), newUri: uri('source/helpers.d') },
  ]);
  expect(ignore.title).toBe('Ignore module-name-mismatch on line 1');
  expect(await actions('source/util.d', 1)).toEqual([]);
  expect(await actions('source/util.d', 0, { only: ['refactor'] })).toEqual([]);
});

withTool('ldc2')('a client that cannot move files gets plain changes and no move', async () => {
  const { root, actions } = await start(MISNAMED, { textDocument: LITERALS });
  const offered = await actions('source/util.d', 0);
  expect(titles(offered).join()).not.toContain('Move');
  expect(Object.keys(offered[0].edit)).toEqual(['changes']);
  applyWorkspaceEdit(offered[0].edit);
  expect(textsIn(root)['source/app.d']).toMatch(/^import util;/);
  expect(compilerErrors(root)).toBe('');
});

test('a client without literals gets a command that sends it the edit', async () => {
  const { root, client, actions } = await start(MISNAMED, { workspace: { applyEdit: true } });
  const [command] = await actions('source/util.d', 0);
  expect(Object.keys(command)).toEqual(['title', 'command', 'arguments']);
  await client.request('workspace/executeCommand', command);
  applyWorkspaceEdit(client.received.find(({ method }) => method === 'workspace/applyEdit').params.edit);
  expect(textsIn(root)['source/util.d']).toMatch(/^module util;/);
  await expect(client.request('workspace/executeCommand', { ...command, arguments: ['{'] })).rejects.toThrow(
    'JSON text',
  );
});

test('a near miss is offered before the client has seen any diagnostic', async () => {
  const { actions } = await start({ 'app.d': 'import helpres;\n', 'helpers.d': 'module helpers;\n' }, RICH);
  expect(titles(await actions('app.d', 0))).toContain('Import `helpers` in place of `helpres`');
});

test('a fix in a member of a .har edits the .har', async () => {
  const post = (name) => `--- main.d\nimport util;\nvoid main() {}\n--- util.d\nmodule ${name};\n`;
  const { root, client, uri, actions } = await start({ 'post.har': post('wrong') }, {});
  await client.open(uri('post.har'));
  applyWorkspaceEdit((await actions('post.har', 4))[0].edit);
  expect(textsIn(root)).toEqual({ 'post.har': post('util') });
});

test('a stale archive is rebuilt by a command', async () => {
  const files = {
    'dub.json': '{ "name": "demo" }',
    'source/geo.sar/geo/a.d': 'module geo.a;\n',
    'source/geo/a.d': 'module geo.a;\nint fresh;\n',
    'source/app.d': 'import geo.a;\n',
  };
  const { root, client, actions } = await start(files, RICH);
  const { command } = (await actions('source/geo/a.d', 0)).find(({ title }) => title === 'Rebuild source/geo.sar');
  await client.request('workspace/executeCommand', command);
  expect(fs.readFileSync(path.join(root, 'source/geo.sar'), 'latin1')).toContain('int fresh;');
});

test('imports are organised on request, and from a cursor on one', async () => {
  const { root, actions } = await start(
    { 'b.d': '', 'c.d': '', 'a.d': 'public import c;\npublic import b;\nint x;\n' },
    RICH,
  );
  expect(await actions('a.d', 2, { triggerKind: 2 })).toEqual([]);
  expect(titles(await actions('a.d', 1, { triggerKind: 2 }))).toEqual(['Organise imports']);
  const [action] = await actions('a.d', 2, { only: ['source'] });
  expect(action.kind).toBe('source.organizeImports');
  applyWorkspaceEdit(action.edit);
  expect(textsIn(root)['a.d']).toBe('public import b;\npublic import c;\nint x;\n');
});

test('each kind of client learns why imports are not organised', async () => {
  const files = { 'main.d': 'import b;\nimport a;\nvoid main() {}\n', 'a.d': 'module b;\n', 'b.d': 'module a;\n' };
  const only = ['source.organizeImports'];
  const [action] = await (await start(files, RICH)).actions('main.d', 0, { only });
  expect(action.disabled.reason).toContain('order of imports');
  const plain = await start(files, { textDocument: LITERALS });
  expect(await plain.actions('main.d', 0, { only })).toEqual([]);
  expect(plain.messages()).toEqual([action.disabled.reason]);
});

withTool('ldc2')('a folder that the editor moves is renamed, also in unsaved text', async () => {
  const files = { 'dub.json': '{ "name": "demo" }', 'source/net/http.d': 'module net.http;\n', 'source/app.d': '' };
  const { root, client, uri, willRename } = await start(files, RICH);
  expect(client.capabilities.workspace.fileOperations.willRename.filters).toHaveLength(2);
  const unsaved = await client.open(uri('source/app.d'), '/* 😀 */ import net.http;\n');
  const edit = await willRename('source/net', 'source/web');
  fs.writeFileSync(path.join(root, 'source/app.d'), unsaved);
  applyWorkspaceEdit(edit);
  move(path.join(root, 'source/net'), path.join(root, 'source/web'));
  expect(textsIn(root)['source/app.d']).toBe('/* 😀 */ import web.http;\n');
  expect(compilerErrors(root)).toBe('');
});

test('a move that cannot be followed gets a message and no edit', async () => {
  const { willRename, messages } = await start({ ...MISNAMED, 'source/util.d': 'module util;\n' }, RICH);
  expect(await willRename('source/util.d', 'source/util/package.d')).toEqual({ changes: {} });
  expect(messages()).toEqual([]);
  expect(await willRename('source/util.d', 'source/my util.d')).toEqual({ changes: {} });
  expect(messages()).toEqual([expect.stringContaining('`my util` is no identifier')]);
});
