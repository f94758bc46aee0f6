import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { serve } from '../support/product';
import { writeTree } from '../support/tree';

const repeat = (count, piece) => Array.from({ length: count }, (_, index) => piece(index)).join('');

async function answerIn(text, method, position = undefined) {
  const root = writeTree({ 'a.d': text, 'b.d': '' });
  const client = await serve(root);
  return client.request(`textDocument/${method}`, { textDocument: { uri: uriOf(path.join(root, 'a.d')) }, position });
}

test('an outline keeps the outer declarations of a huge document', async () => {
  const symbols = await answerIn(`enum E { ${repeat(60_000, (index) => `m${index},`)} }\nint after;`, 'documentSymbol');
  expect([symbols.length, symbols.at(-1).name]).toEqual([5002, 'after']);
});

test('a long name is not repeated in full for each member', async () => {
  const symbols = await answerIn(`struct ${'S'.repeat(100_000)} { int x; }`, 'documentSymbol');
  expect(symbols[1].containerName).toBe(`${'S'.repeat(199)}…`);
});

test('folding keeps the longest ranges', async () => {
  const ranges = await answerIn(`${repeat(50_010, () => 'unittest {\n\n}\n')}struct S {\n\n\n\n}\n`, 'foldingRange');
  expect([ranges.length, ranges.at(-1).startLine]).toEqual([50_000, 150_030]);
});

test('links are capped', async () => {
  expect(await answerIn('import b;\n'.repeat(10_010), 'documentLink')).toHaveLength(10_000);
});

test('a hover is capped in its signature and its documentation', async () => {
  const text = `/// ${'word '.repeat(39_000)}\nvoid f(${repeat(20_000, (index) => `int p${index},`)});`;
  const { contents } = await answerIn(text, 'hover', { line: 1, character: 5 });
  expect(contents.value).toMatch(/^void f\(int p0,.*….*word word.*…/s);
  expect(contents.value.length).toBeLessThan(60_000);
});
