import { workspaceSymbols } from '../../../server/features/symbols/workspace-symbols';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { writeTree } from '../../support/tree';

const project = () =>
  openProject(
    {
      'dmodls.json': '{ "importPaths": ["src", "lib"] }',
      'src/shop.d': 'module shop;\nstruct ShoppingCart\n{\n    int distanceWalked;\n}',
      'lib/geo.sar/geo/point.d': 'module geo.point;\ndouble distance();',
    },
    { env: {}, systemRoot: writeTree({}) },
  );
const search = ({ workspace, lineOf }, query) =>
  finish(workspaceSymbols(workspace, query)).map(
    ({ container, name, location }) => `${container}:${name} ${lineOf(location)}`,
  );

test('matches are fuzzy, best first, and include archives', () => {
  expect(search(project(), 'distance')).toEqual([
    'geo.point:distance lib/geo.sar/geo/point.d:2',
    'shop.ShoppingCart:distanceWalked src/shop.d:4',
  ]);
  expect(search(project(), 'shcart')).toEqual(['shop:ShoppingCart src/shop.d:2']);
});

test('a qualifier narrows by container, and odd characters match nothing', () => {
  expect(search(project(), 'Cart.dist')).toEqual(['shop.ShoppingCart:distanceWalked src/shop.d:4']);
  expect(search(project(), '[(\\^-*')).toEqual([]);
});

test('modules and private names are found, and imported names are not', () => {
  const opened = project();
  opened.files.setBuffer(opened.pathOf('src/shop.d'), 'module shop; public import a : pointless; private int points;');
  expect(search(opened, 'point')).toEqual(['shop:points src/shop.d:1', ':geo.point lib/geo.sar/geo/point.d:1']);
});

test('an edit shows in the next search', () => {
  const opened = project();
  expect(search(opened, 'Basket')).toEqual([]);
  opened.files.setBuffer(opened.pathOf('src/shop.d'), 'module shop; struct Basket;');
  expect(search(opened, 'Basket')).toEqual(['shop:Basket src/shop.d:1']);
});

test('finds what a mixin of one literal declares', () => {
  const files = { 'app.d': 'struct S {\n  mixin("int depth;");\n}\nmixin(q{\n  class Deep { int deeper; }\n});' };
  expect(search(openProject(files, { env: {}, systemRoot: writeTree({}) }), 'dep').sort()).toEqual([
    ':Deep app.d:5',
    'Deep:deeper app.d:5',
    'S:depth app.d:2',
  ]);
});
