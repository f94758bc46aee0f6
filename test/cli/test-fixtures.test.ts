import { dmodls } from '../support/product';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';

const PACKAGE = {
  'dub.sdl': 'name "kit"',
  'source/kit.d': 'module kit;',
  'tests/unit/cart.d': 'module unit.kart;',
  'tests/all.d': 'import unit.cart;',
};

withTool('ldc2')('check says what it left out, and how to include it', () => {
  const { status, stderr } = dmodls(['check', '--strict'], writeTree(PACKAGE));
  expect(stderr).toMatch(/^Not checked: 2 test files .* in tests\. .*name their folder.*"checkFixtures".*\n$/);
  expect(status).toBe(0);
});

test.each([
  ['naming the folder', ['.', 'tests'], {}],
  ['the setting', [], { 'dmodls.json': '{ "checkFixtures": true }' }],
])('%s brings a misnamed test to light', (_, inputs, more) => {
  const { stdout, stderr } = dmodls(['check', ...inputs], writeTree({ ...PACKAGE, ...more }));
  expect(stdout).toMatch(/^tests\/unit\/cart\.d:1:8: .*\[module-name-mismatch\]$/m);
  expect(stderr).toBe('');
});

test.each([
  ['that are excluded', [], { 'dmodls.json': '{ "exclude": ["tests"] }' }],
  ['outside the named folder', ['source'], {}],
])('check says nothing of fixtures %s', (_, inputs, more) => {
  expect(dmodls(['check', ...inputs], writeTree({ ...PACKAGE, ...more })).stderr).toBe('');
});
