import fs from 'node:fs';
import { uriOf } from '../../client-stub/client';
import { standInForDfmt } from '../features/formatting/stand-in';
import { serve } from '../support/product';
import { writeTree } from '../support/tree';

async function start(options) {
  const root = writeTree({ 'a.d': 'int  a;\n' });
  const client = await serve(root, options);
  const uri = uriOf(`${root}/a.d`);
  await client.open(uri);
  const params = { textDocument: { uri }, options: { tabSize: 8, insertSpaces: false } };
  return { client, uri, format: () => client.request('textDocument/formatting', params) };
}

test('the advice on getting dfmt comes once, and formatting works as soon as it is there', async () => {
  const tools = writeTree({});
  const { client, format } = await start({ env: { PATH: `${tools}/bin`, HOME: writeTree({}) } });
  expect([await format(), await format()]).toEqual([null, null]);
  const shown = client.received.filter(({ method }) => method === 'window/showMessage');
  expect(shown).toMatchObject([{ params: { message: expect.stringContaining('dub fetch dfmt') } }]);
  standInForDfmt("echo 'int a;'", tools);
  const range = { start: { line: 0, character: 4 }, end: { line: 0, character: 5 } };
  expect(await format()).toEqual([{ range, newText: '' }]);
});

test('an edit while dfmt runs gives ContentModified', async () => {
  const signs = writeTree({});
  const script = `touch '${signs}/started'; until [ -f '${signs}/edited' ]; do sleep 0.01; done; cat`;
  const { client, uri, format } = await start({ settings: { dfmt: standInForDfmt(script) } });
  const answer = format().catch((error) => error.code);
  while (!fs.existsSync(`${signs}/started`)) await new Promise((resolve) => setTimeout(resolve, 5));
  await client.change(uri, 'int b;\n');
  await client.hover(uri, { line: 0, character: 4 });
  fs.writeFileSync(`${signs}/edited`, '');
  expect(await answer).toBe(-32801);
});
