import fs from 'node:fs';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { applyWorkspaceEdit } from '../support/editing';
import { positionOf } from '../support/positions';
import { serve } from '../support/product';
import { writeTree } from '../support/tree';

const APP = `/* 😀 */ import geo.shape;\r
class Disc : Shape { double area() { auto side = twice(1); return side; } }\r
version (Fast) int cache;\r
class Open : Shape {}\r
void f(Kind k) {\r
    final switch (k) {}\r
}\r
`;
const SHAPE = 'module geo.shape;\ninterface Shape { double area(); }\nenum Kind { flat }\nint twice(int count) => 2;\n';
const EVERYTHING = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
const REFRESHES = { workspace: { semanticTokens: { refreshSupport: true }, inlayHint: { refreshSupport: true } } };

async function start({ library = 'lib/geo.sar/geo/shape.d', capabilities = {} } = {}) {
  const root = writeTree({ 'dmodls.json': '{ "importPaths": ["src", "lib"] }', 'src/app.d': APP, [library]: SHAPE });
  const client = await serve(root, { settings: { archiveUris: 'virtual' }, capabilities });
  const textDocument = { uri: uriOf(path.join(root, 'src/app.d')) };
  await client.open(textDocument.uri);
  return { root, client, textDocument, at: (needle) => ({ textDocument, position: positionOf(APP, needle) }) };
}

/** Each token as `line:character+length type.modifier`. */
async function tokensOf(client, textDocument, range = undefined) {
  const { tokenTypes, tokenModifiers } = client.capabilities.semanticTokensProvider.legend;
  const { data } = await client.request(`textDocument/semanticTokens/${range ? 'range' : 'full'}`, {
    textDocument,
    range,
  });
  const tokens = [];
  for (let [index, line, character] = [0, 0, 0]; index < data.length; index += 5) {
    const [down, right, length, type, bits] = data.slice(index, index + 5);
    [line, character] = [line + down, (down > 0 ? 0 : character) + right];
    const words = [tokenTypes[type], ...tokenModifiers.filter((_, bit) => bits & (1 << bit))];
    tokens.push(`${line}:${character}+${length} ${words.join('.')}`);
  }
  return tokens;
}

const hintsOf = async (client, textDocument) =>
  (await client.request('textDocument/inlayHint', { textDocument, range: EVERYTHING })).map(({ label }) => label);

test('implementations and both hierarchies lead into an archive and back', async () => {
  const { client, textDocument, at } = await start();
  const [disc] = await client.request('textDocument/prepareTypeHierarchy', at('Disc'));
  const [shape] = await client.request('typeHierarchy/supertypes', { item: disc });
  expect(shape).toMatchObject({ name: 'Shape', detail: 'geo.shape', uri: expect.stringMatching(/^sar:/) });
  const derived = await client.request('typeHierarchy/subtypes', { item: shape });
  expect(derived.map(({ name }) => name)).toEqual(['Disc', 'Open']);

  const member = { textDocument: { uri: shape.uri }, position: positionOf(SHAPE, 'area') };
  expect(await client.request('textDocument/implementation', member)).toMatchObject([
    { uri: textDocument.uri, range: { start: positionOf(APP, 'area') } },
  ]);

  const [area] = await client.request('textDocument/prepareCallHierarchy', at('area'));
  const [{ to, fromRanges }] = await client.request('callHierarchy/outgoingCalls', { item: area });
  expect([to.name, to.detail, fromRanges[0].start]).toEqual([
    'twice',
    'geo.shape (int count)',
    positionOf(APP, 'twice'),
  ]);
  expect(await client.request('callHierarchy/incomingCalls', { item: to })).toEqual([{ from: area, fromRanges }]);

  expect(await tokensOf(client, member.textDocument)).toContain('1:10+5 interface.declaration');
});

test('tokens and hints are refreshed when a setting or a dependency changes them, and not for an edit of their own', async () => {
  const { root, client, textDocument } = await start({ library: 'src/geo/shape.d', capabilities: REFRESHES });
  const refreshes = () => client.received.filter(({ method }) => method.endsWith('/refresh')).length;
  const line = { start: { line: 2, character: 0 }, end: { line: 3, character: 0 } };
  const library = uriOf(path.join(root, 'src/geo/shape.d'));
  await client.open(library);
  expect((await tokensOf(client, textDocument))[0]).toBe('0:16+3 namespace');
  expect(await tokensOf(client, textDocument, line)).toEqual(['2:15+10 comment.inactive']);
  expect(await hintsOf(client, textDocument)).toEqual([': int', 'count:']);
  await client.change(textDocument.uri, `${APP} `);
  await new Promise((resolve) => setTimeout(resolve, 400));
  expect(refreshes()).toBe(0);

  await client.change(library, SHAPE.replace('int twice', 'deprecated long twice'));
  await client.until(() => refreshes() === 2);
  expect(await tokensOf(client, textDocument)).toContain('1:49+5 function.deprecated');
  expect(await hintsOf(client, textDocument)).toEqual([': long', 'count:']);

  const settings = { dmodls: { versions: ['Fast'], typeHints: false } };
  await client.connection.sendNotification('workspace/didChangeConfiguration', { settings });
  await client.until(() => refreshes() === 4);
  expect(await tokensOf(client, textDocument, line)).toEqual(['2:19+5 variable.declaration']);
  expect(await hintsOf(client, textDocument)).toEqual(['count:']);
});

test('in a .har, tokens, hints and selections have their places in that file', async () => {
  const har = '--- notes.txt\nint no;\n--- a.d\nint g(int size);\n--- b.d\nimport a;\nauto n = g(1);\n';
  const root = writeTree({ 'case.har': har });
  const client = await serve(root);
  const textDocument = { uri: uriOf(path.join(root, 'case.har')) };
  await client.open(textDocument.uri);
  expect((await tokensOf(client, textDocument)).map((token) => token.split('+')[0])).toEqual([
    '3:4',
    '3:10',
    '5:7',
    '6:5',
    '6:9',
  ]);
  const hints = await client.request('textDocument/inlayHint', { textDocument, range: EVERYTHING });
  expect(hints.map(({ position }) => position)).toEqual([positionOf(har, ' = g'), positionOf(har, '1)')]);

  const positions = [positionOf(har, 'g(1)'), positionOf(har, 'no;')];
  const [call, plain] = await client.request('textDocument/selectionRange', { textDocument, positions });
  expect(call.parent.range).toEqual({ start: positions[0], end: { line: 6, character: 13 } });
  expect(plain).toEqual({ range: { start: positions[1], end: positions[1] } });
});

test('missing methods and cases are quick fixes, from anywhere in the indentation of their line', async () => {
  const capabilities = {
    textDocument: { codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } } },
  };
  const { root, client, textDocument } = await start({ capabilities });
  for (const [line, title] of [
    [5, 'Add the missing cases'],
    [3, 'Implement area'],
  ]) {
    const range = { start: { line, character: 0 }, end: { line, character: 0 } };
    const context = { diagnostics: [], only: ['quickfix'] };
    const actions = await client.request('textDocument/codeAction', { textDocument, range, context });
    expect(actions).toMatchObject([{ title, kind: 'quickfix' }]);
    applyWorkspaceEdit(actions[0].edit);
  }
  expect(fs.readFileSync(path.join(root, 'src/app.d'), 'utf8')).toMatch(
    /override double area\(\) \{\r\n.*case Kind\.flat:\r\n/s,
  );
});
