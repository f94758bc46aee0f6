import fs from 'node:fs';
import { uriOf } from '../../client-stub/client';
import { positionOf } from '../support/positions';
import { serve } from '../support/product';
import { writeTree } from '../support/tree';

const MAIN = 'import lib;\nvoid main() { measure(1); missing(); meas }\n';
const PADDING = '/// Text.\n'.repeat(300);

test('a server that starts from saved indexes answers as the one that saved them', async () => {
  const root = writeTree({
    'app/dmodls.json': '{ "importPaths": ["../libraries"] }',
    'app/main.d': MAIN.replace(' meas ', ''),
    'libraries/lib/package.d': `module lib;\npublic import lib.sizes;\n${PADDING}`,
    'libraries/lib/sizes.d': `module lib.sizes;\n${PADDING}/// Größe.\nint measure(int size);\n`,
  });
  const answers = async () => {
    const client = await serve(`${root}/app`, { env: { XDG_CACHE_HOME: `${root}/cache` } });
    const uri = uriOf(`${root}/app/main.d`);
    await client.open(uri);
    await client.until(() => client.diagnostics.get(uri)?.length > 0);
    const messages = client.diagnostics.get(uri).map(({ message }) => message);
    const place = positionOf(MAIN, 'measure');
    const [definition, hover] = [await client.definition(uri, place), await client.hover(uri, place)];
    await client.change(uri, MAIN);
    const position = positionOf(MAIN, 'meas }', 4);
    const { items } = await client.request('textDocument/completion', { textDocument: { uri }, position });
    await client.stop();
    return { messages, definition, hover, first: items[0] };
  };
  const first = await answers();
  expect(first).toMatchObject({ definition: [{ range: { start: { line: 302 } } }], first: { label: 'measure' } });
  const folder = `${root}/cache/dmodls/indexes`;
  expect(fs.readdirSync(folder).some((name) => fs.readFileSync(`${folder}/${name}`).includes('sizes.d'))).toBe(true);
  expect(await answers()).toEqual(first);
});
