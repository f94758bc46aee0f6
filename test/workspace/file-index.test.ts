import fs from 'node:fs';
import { followMoves } from '../../server/features/move-modules/move-files';
import { MAX_SOURCE_BYTES } from '../../server/files/source-file';
import { finish } from '../../server/files/work';
import { readOnlyReason } from '../../server/workspace/ownership';
import { openProject } from '../support/project';

const PROJECT = `
  --- dub.json
  { "name": "demo" }
  --- source/app.d
  import shop.cart; void main() { mixin("import shop.pay;"); }
  --- source/shop/cart.d
  module shop.cart;
  --- source/shop/pay.d
  module shop.pay;
  --- source/packed.sar/packed/thing.d
  module packed.thing;
`;

afterEach(() => jest.restoreAllMocks());

test('each file is listed once, under its owner', () => {
  const { workspace, nameOf, pathOf } = openProject(PROJECT);
  const { project, dependency } = finish(workspace.index.list());
  const inSource = (paths) => paths.map(nameOf).filter((name) => name.startsWith('source/'));
  expect(inSource(project).sort()).toEqual(['source/app.d', 'source/shop/cart.d', 'source/shop/pay.d']);
  expect(inSource(dependency)).toEqual(['source/packed.sar/packed/thing.d']);
  expect(readOnlyReason(workspace, pathOf('source/packed.sar/packed/thing.d'))).toBe('a read-only archive');
  expect(readOnlyReason(workspace, pathOf('source/new.d'))).toBeUndefined();
});

test('the list outlives an edit but not a new file, and the imports follow both', () => {
  const { workspace, files, nameOf, pathOf } = openProject(PROJECT);
  const importersOf = (name) => finish(workspace.index.imports()).importers.get(name)?.map(nameOf);
  const listed = finish(workspace.index.list());
  expect(importersOf('shop.cart')).toEqual(['source/app.d']);
  expect(finish(workspace.index.imports()).stringImporters.has('shop.pay')).toBe(true);

  files.setBuffer(pathOf('source/app.d'), 'void main() {}');
  expect(finish(workspace.index.list())).toBe(listed);
  expect(importersOf('shop.cart')).toBeUndefined();
  expect(finish(workspace.index.imports()).stringImporters.size).toBe(0);

  files.setBuffer(pathOf('source/added.d'), 'import shop.cart;');
  expect(finish(workspace.index.list()).project).toContain(pathOf('source/added.d'));
  expect(importersOf('shop.cart')).toEqual(['source/added.d']);
});

describe('what cannot be read', () => {
  /** The refusal is simulated, since root may list any folder. */
  function openDamaged() {
    const { readdirSync } = fs;
    jest.spyOn(fs, 'readdirSync').mockImplementation((folder, options) => {
      if (String(folder).endsWith('/locked')) throw Object.assign(new Error('denied'), { code: 'EACCES' });
      return readdirSync(folder, options);
    });
    const project = openProject({
      'dub.json': '{ "name": "demo" }',
      'source/cart.d': 'module cart;',
      'source/blob.d': Buffer.alloc(64, 1),
      'source/huge.d': Buffer.alloc(MAX_SOURCE_BYTES + 1, ' '),
      'source/empty/locked/user.d': 'import cart;',
    });
    const caveatsOf = (from, to) =>
      finish(followMoves(project.workspace, [{ from: project.pathOf(from), to: project.pathOf(to) }])).caveats;
    return { ...project, caveatsOf };
  }

  test('is named when a module gets another name', () => {
    expect(openDamaged().caveatsOf('source/cart.d', 'source/basket.d')).toEqual([
      expect.stringMatching(/^source\/blob\.d cannot be read.*binary/),
      expect.stringMatching(/^source\/huge\.d cannot be read.*larger than the limit/),
      expect.stringMatching(/^source\/empty\/locked cannot be read/),
    ]);
  });

  test('is forgotten once it can be read', () => {
    const { workspace, files, pathOf, nameOf } = openDamaged();
    const names = () => finish(workspace.index.unreadable()).map(({ path }) => nameOf(path));
    expect(names()).toContain('source/blob.d');
    files.setBuffer(pathOf('source/blob.d'), 'module blob;');
    expect(names()).toEqual(['source/huge.d', 'source/empty/locked']);
  });

  test('is named when it is moved itself', () => {
    const { caveatsOf } = openDamaged();
    expect(caveatsOf('source/huge.d', 'source/large.d')).toEqual([expect.stringMatching(/^source\/huge\.d cannot/)]);
    expect(caveatsOf('source/empty', 'source/void')).toEqual([expect.stringMatching(/^source\/empty\/locked cannot/)]);
  });
});
