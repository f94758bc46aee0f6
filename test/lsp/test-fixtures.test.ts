import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { serve } from '../support/product';
import { writeTree } from '../support/tree';

test('the editor gets the faults of a test fixture while it is open', async () => {
  const root = writeTree({ 'dub.sdl': 'name "kit"', 'source/kit.d': 'int x = ;', 'test/bad.d': 'int x = ;' });
  const client = await serve(root);
  const [source, fixture] = ['source/kit.d', 'test/bad.d'].map((name) => uriOf(path.join(root, name)));
  const hasFault = (uri) => (client.diagnostics.get(uri) ?? []).some(({ code }) => code === 'syntax-error');
  await client.until(() => hasFault(source));
  expect(hasFault(fixture)).toBe(false);
  await client.open(fixture);
  await client.until(() => hasFault(fixture));
  await client.close(fixture);
  await client.until(() => !hasFault(fixture));
});
