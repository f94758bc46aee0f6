import { TextDocument } from 'vscode-languageserver-textdocument';
import { uriOf } from '../../client-stub/client';
import { withoutPhobos } from '../features/completion/completion-library';
import { positionOf } from '../support/positions';
import { serve } from '../support/product';
import { writeTree } from '../support/tree';

const LIBRARY = `module shapes;
/// Has *corners*.
struct Square { int side; }
deprecated int squareCount;
/// Scales a square.
int scale(Square square, int factor);
`;

const RICH = {
  textDocument: {
    completion: {
      completionItem: { documentationFormat: ['markdown'], tagSupport: { valueSet: [1] }, labelDetailsSupport: true },
      completionItemKind: { valueSet: Array.from({ length: 25 }, (_, index) => index + 1) },
    },
    signatureHelp: {
      signatureInformation: {
        documentationFormat: ['markdown'],
        parameterInformation: { labelOffsetSupport: true },
        activeParameterSupport: true,
      },
    },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
  },
};

/** Opens the text, in which `|` is the cursor. */
async function edit(marked, capabilities = {}, name = 'app.d') {
  const text = marked.replace('|', '');
  const root = writeTree({ 'shapes.d': LIBRARY, [name]: text });
  const settings = withoutPhobos();
  const client = await serve(root, { capabilities, settings });
  const uri = uriOf(`${root}/${name}`);
  await client.open(uri, text);
  const position = positionOf(marked, '|');
  const ask = (method, rest = {}) =>
    client.request(`textDocument/${method}`, { textDocument: { uri }, position, ...rest });
  return {
    client,
    uri,
    position,
    ask,
    item: async (label) => (await ask('completion')).items.find((item) => item.label === label),
    resolve: (item) => client.request('completionItem/resolve', item),
    apply: (edits) => TextDocument.applyEdits(TextDocument.create(uri, 'd', 1, text), edits),
  };
}

test('items take the richest form that the client knows', async () => {
  const { client, item, resolve } = await edit('import shapes; auto x = squ|', RICH);
  expect(client.capabilities.completionProvider).toEqual({ triggerCharacters: ['.', '@'], resolveProvider: true });
  expect(await item('squareCount')).toMatchObject({ kind: 6, detail: 'int', tags: [1] });
  const { kind, documentation } = await resolve(await item('Square'));
  expect(kind).toBe(22);
  expect(documentation).toEqual({ kind: 'markdown', value: expect.stringMatching(/```d\nstruct Square[^]*corners/) });
});

test('a client without capabilities gets only the oldest forms', async () => {
  const { item, resolve } = await edit('import shapes; auto x = squ|');
  expect(Object.keys(await item('squareCount')).sort()).toEqual(['data', 'detail', 'kind', 'label', 'sortText']);
  expect(await resolve(await item('Square'))).toMatchObject({
    kind: 7,
    documentation: expect.stringMatching(/^struct/),
  });
});

test('the order survives the filters of editors', async () => {
  const capabilities = { textDocument: { completion: { completionItem: { preselectSupport: true } } } };
  const { ask, resolve } = await edit('enum Color { /** Warm. */ red } int Rest; Color c = re|', capabilities);
  const { items, isIncomplete } = await ask('completion');
  expect(items[0]).toMatchObject({ label: 'Color.red', filterText: 'red', preselect: true });
  expect(items.find(({ label }) => label === 'Rest').filterText).toBe('rest');
  expect(items.filter(({ preselect }) => preselect)).toHaveLength(1);
  expect(items.map(({ sortText }) => sortText)).toEqual(items.map(({ sortText }) => sortText).sort());
  expect(isIncomplete).toBe(true);
  expect((await resolve(items[0])).documentation).toContain('Warm.');
});

test('a module resolves to its place', async () => {
  const { item, resolve } = await edit('import sh|');
  expect((await resolve(await item('shapes'))).documentation).toContain('From shapes.d.');
});

test('an item resolves after further typing, and a foreign one comes back as it is', async () => {
  const { client, uri, position, item, resolve } = await edit('int x = la|;\n/// Comes later.\nint later;');
  const later = await item('later');
  await client.change(uri, 'te', { start: position, end: position });
  expect((await resolve(later)).documentation).toContain('Comes later.');
  for (const data of [
    undefined,
    null,
    3,
    { path: 1 },
    { path: '/no/such.d', offset: 2 },
    { ...later.data, offset: 1e9 },
  ]) {
    expect(await resolve({ label: 'x', data })).toEqual({ label: 'x', data });
  }
});

test('an item brings its import, in the line endings of the file', async () => {
  const { item, apply } = await edit('module app;\r\n\r\nSqu| square;\r\n', RICH);
  const { additionalTextEdits, labelDetails } = await item('Square');
  expect(labelDetails).toEqual({ description: 'shapes' });
  expect(apply(additionalTextEdits)).toBe('module app;\r\n\r\nimport shapes : Square;\r\n\r\nSqu square;\r\n');
});

test('the import of a member of a .har goes into that member', async () => {
  const har = '--- lib.d\nmodule lib;\nstruct Circle {}\n--- main.d\nmodule main;\n\nCircle| circle;\n';
  const { item, ask, apply, position, uri } = await edit(har, RICH, 'case.har');
  const expected = har.replace('Circle|', 'import lib : Circle;\n\nCircle');
  expect(apply((await item('Circle')).additionalTextEdits)).toBe(expected);
  const actions = await ask('codeAction', { range: { start: position, end: position }, context: { diagnostics: [] } });
  expect(actions[0]).toMatchObject({ title: 'Import Circle from lib', kind: 'quickfix' });
  expect(apply(actions[0].edit.changes[uri])).toBe(expected);
});

test('signature help gives parameters as offsets or as text', async () => {
  const text = 'import shapes; int x = Square().scale(|';
  const label = 'int scale(Square square, int factor)';
  expect(await (await edit(text, RICH)).ask('signatureHelp')).toEqual({
    signatures: [
      {
        label,
        documentation: { kind: 'markdown', value: 'Scales a square.' },
        parameters: [{ label: [10, 23] }, { label: [25, 35] }],
        activeParameter: 1,
      },
    ],
    activeSignature: 0,
    activeParameter: 1,
  });
  expect((await (await edit(text)).ask('signatureHelp')).signatures).toEqual([
    { label, documentation: 'Scales a square.', parameters: [{ label: 'Square square' }, { label: 'int factor' }] },
  ]);
});

test('a file that does not exist has no completion and no help', async () => {
  const { ask, uri } = await edit('|');
  const textDocument = { uri: uri.replace('app.d', 'gone.d') };
  expect([await ask('completion', { textDocument }), await ask('signatureHelp', { textDocument })]).toEqual([
    null,
    null,
  ]);
});
