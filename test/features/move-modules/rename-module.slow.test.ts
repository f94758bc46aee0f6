import { moduleUses } from '../../../server/features/move-modules/module-uses';
import { prepareModuleRename, renameModule } from '../../../server/features/move-modules/rename-module';
import { finish } from '../../../server/files/work';
import { applyChange, compilerErrors, textsIn } from '../../support/editing';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';

const SHOP = `
  --- dub.json
  { "name": "demo" }
  --- source/app.d
  import $0shop.$1cart, $2std.ascii, $3packed.thing;
  import shop.$4pay;
  void main() { $5shop.cart.add(); shop.pay.card.charge(); }
  --- source/shop/cart.d
  module shop.$6cart;
  void add() {}
  --- source/shop/pay/package.d
  module shop.pay;
  public import shop.pay.card;
  --- source/shop/pay/card.d
  module shop.pay.card;
  void charge() {}
  --- source/posix.d
  module $7platform;
  --- source/os/user.d
  module os.user;
  import platform;
  --- source/packed.sar/packed/thing.d
  module packed.thing;
`;

function rename(marker, newName, har = SHOP) {
  const project = openProject(har);
  const { path, offset } = project.cursors[marker];
  return { ...project, outcome: finish(renameModule(project.workspace, path, offset, newName)) };
}

describe('the result compiles', () => {
  for (const [marker, newName, file, declared] of [
    [1, 'basket', 'shop/basket.d', 'shop.basket'],
    [6, 'store.basket', 'store/basket.d', 'store.basket'],
    [6, '.basket', 'basket.d', 'basket'],
    [1, '.os', 'os/package.d', 'os'],
    [1, 'shop.cart.core', 'shop/cart/core.d', 'shop.cart.core'],
    [0, 'store', 'store/pay/card.d', 'store.pay.card'],
    [0, 'os', 'os/cart.d', 'os.cart'],
    [0, 'shop.v1', 'shop/v1/pay/package.d', 'shop.v1.pay'],
    [4, 'billing', 'shop/billing/card.d', 'shop.billing.card'],
    [7, 'host', 'posix.d', 'host'],
  ]) {
    withTool('ldc2')(`at marker ${marker} with ${newName}`, () => {
      const project = rename(marker, newName, SHOP.replace(', $3packed.thing', '$3'));
      applyChange(project, project.outcome);
      expect(textsIn(project.root)[`source/${file}`]).toContain(`module ${declared};`);
      expect(compilerErrors(project.root)).toBe('');
    });
  }
});

test.each([
  [1, 'my cart', 'is a keyword or no identifier'],
  [1, 'class', 'is a keyword or no identifier'],
  [1, '', 'is a keyword or no identifier'],
  [1, 'pay', 'source/shop/pay/package.d exists already'],
  [1, '.platform', '`platform` is the name of source/posix.d'],
  [3, 'mine', 'read-only archive'],
])('at marker %d, "%s" is refused', (marker, newName, reason) => {
  expect(rename(marker, newName).outcome).toEqual({ kind: 'refusal', reason: expect.stringContaining(reason) });
});

withTool('ldc2')('the prepare step gives the component, refuses a library, and passes on anything else', () => {
  const { workspace, cursors } = openProject(SHOP);
  const prepare = (marker) => prepareModuleRename(workspace, cursors[marker].path, cursors[marker].offset);
  expect(prepare(1)).toEqual({ kind: 'name', placeholder: 'cart', span: { start: 12, end: 16 } });
  expect(prepare(2).reason).toContain('the standard library');
  expect(prepare(5)).toBeUndefined();
});

test('in a .har, the member is renamed in the text of the archive', () => {
  const post = (name) => `--- main.d\r\nimport ${name};\r\n--- ${name}.d owner=me\r\nmodule ${name};\r\n`;
  const project = openProject({ 'post.har': post('util') });
  project.files.setBuffer(project.pathOf('post.har'), post('util'));
  applyChange(project, finish(renameModule(project.workspace, project.pathOf('post.har/main.d'), 8, 'tools')));
  expect(textsIn(project.root)).toEqual({ 'post.har': post('tools') });
});

test('the uses of a module are its imports and qualified names', () => {
  const { workspace, pathOf, lineOf } = openProject(SHOP);
  const uses = finish(moduleUses(workspace, { name: 'shop.pay.card', path: pathOf('source/shop/pay/card.d') }));
  expect(uses.map((use) => `${lineOf(use)} ${use.role}`)).toEqual([
    'source/app.d:3 qualified',
    'source/shop/pay/package.d:2 import',
  ]);
});
