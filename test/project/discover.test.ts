import { FileStore } from '../../server/files/file-store';
import { SCRATCH_FOLDER } from '../../server/files/paths';
import { finish } from '../../server/files/work';
import { NEWEST_FRONTEND } from '../../server/project/build';
import { affectsDiscovery, commandLineProject, loneProject, quickBuild } from '../../server/project/discover';
import { writeTree } from '../support/tree';
import { buildView, discover, optionsFor, viewOf } from './discovery';

const PACKAGE = {
  'app/dub.sdl': 'name "app"\ndependency "kit" path="../kit"',
  'app/source/app.d': 'void main() {}',
  'app/source/net/tcp.d': 'module net.tcp;',
  'kit/dub.json': '{"name": "kit"}',
  'kit/source/kit.d': '',
};

test('a command line is taken as it is, and only import paths near its files are its own', () => {
  const root = writeTree({ ...PACKAGE, 'app/dmodls.json': '{"versions": ["Set"]}', 'other/main.d': '' });
  const files = new FileStore();
  const options = {
    ...optionsFor(root, { flags: ['-Isource', '-I../kit/source', '-I../other'] }),
    workingFolder: `${root}/app`,
  };
  const { builds } = viewOf(files, root, [commandLineProject(files, [`${root}/other/main.d`], options)]);
  expect(builds).toMatchObject([
    { roots: ['other/main.d'], looseFiles: [], versions: ['Set'], dependencyPaths: ['kit/source'] },
  ]);
  expect(builds[0].library).toHaveLength(1);
});

describe('a quick build', () => {
  const quick = (tree, file) => {
    const root = writeTree(tree);
    const files = new FileStore();
    const build = buildView(root, quickBuild(files, `${root}/${file}`, root, optionsFor(root)));
    return { build, hasSeen: (path) => files.knownPaths().includes(`${root}/${path}`) };
  };

  test("has its package's import paths, with no walk", () => {
    const { build, hasSeen } = quick(PACKAGE, 'app/source/app.d');
    expect(build).toMatchObject({ importPaths: ['app/source', 'kit/source'], roots: [], looseFiles: [] });
    expect(hasSeen('app/source/net')).toBe(false);
  });

  test('with no recipe follows the declaration and the usual folders', () => {
    const { build } = quick({ 'code/shop/cart.d': 'module shop.cart;', 'src/a.d': '' }, 'code/shop/cart.d');
    expect(build.importPaths).toEqual(['code', 'src']);
  });
});

describe('a lone file', () => {
  const lone = (tree, file) => {
    const root = writeTree(tree);
    const files = new FileStore();
    const view = viewOf(files, root, [finish(loneProject(files, `${root}/${file}`, optionsFor(root)))]);
    return { ...view, hasSeen: (path) => files.knownPaths().includes(`${root}/${path}`) };
  };

  test('belongs to the package around it', () => {
    expect(lone(PACKAGE, 'app/source/net/tcp.d').builds[0].roots).toEqual(['app/source/app.d', 'app/source/net/tcp.d']);
  });

  test('may be a package itself', () => {
    const script = '/+ dub.sdl: dependency "kit" path="kit" +/';
    expect(lone({ ...PACKAGE, 's.d': script }, 's.d').builds).toMatchObject([
      { roots: ['s.d'], importPaths: ['kit/source'] },
    ]);
  });

  test('is outvoted by its neighbours', () => {
    const tree = { 'x/shop/a.d': 'module shop.a;', 'x/shop/tax.d': 'module tax;' };
    expect(lone(tree, 'x/shop/tax.d').builds).toMatchObject([{ importPaths: ['x'], looseFiles: ['x/shop/tax.d'] }]);
  });

  test('uses the settings in a home folder without walking it', () => {
    const { builds, hasSeen } = lone(
      { 'home/dmodls.json': '{"versions": ["Home"]}', 'home/a.d': '', 'home/big/b.d': '' },
      'home/a.d',
    );
    expect(builds[0].versions).toEqual(['Home']);
    expect(hasSeen('home/big')).toBe(false);
  });

  test('may be a buffer with no file', () => {
    const files = new FileStore();
    const file = `${SCRATCH_FOLDER}/untitled.d`;
    files.setBuffer(file, 'import std.stdio;');
    expect(finish(loneProject(files, file, optionsFor(writeTree({})))).builds[0].looseFiles).toEqual([file]);
  });
});

test('only some names affect discovery', () => {
  const names = [
    'a.d',
    'dub.sdl',
    'dub.selections.json',
    'dmodls.json',
    'compile_commands.json',
    '.gitignore',
    'Makefile',
    'a.o',
    'README.md',
  ];
  expect(names.filter((name) => !affectsDiscovery(`/x/${name}`))).toEqual(['a.o', 'README.md']);
});

describe('with no compiler', () => {
  const env = { PATH: 'empty' };

  test('a workspace gets one warning, and its builds a gap', () => {
    const { projects, buildOf, problems } = discover(PACKAGE, { env });
    expect(problems).toEqual([expect.stringContaining('- warning stdlib-missing')]);
    expect(projects.find((project) => project.problems.length > 0).builds[0].roots).toHaveLength(2);
    expect(buildOf('kit/source/kit.d')).toMatchObject({ gaps: ['stdlib'], frontend: NEWEST_FRONTEND });
  });

  test('the settings may name the library', () => {
    const tree = { 'a.d': '', 'lib/object.d': '', 'lib/std.sar/std/stdio.d': '' };
    const { builds, problems } = discover(tree, { env, clientSettings: { stdlibPaths: ['lib'] } });
    expect(problems).toEqual([]);
    expect(builds).toMatchObject([{ gaps: [], library: ['lib'], looseFiles: ['a.d'] }]);
  });
});

test('a configured library that lacks the runtime comes before the installed one', () => {
  const { builds } = discover(
    { 'a.d': '', 'lib/std.sar/std/stdio.d': '' },
    { clientSettings: { stdlibPaths: ['lib'] } },
  );
  expect(builds[0].library).toEqual(['lib', expect.stringMatching(/library$/)]);
});

test('a recipe cannot have the home folder walked', () => {
  const tree = { 'home/app/dub.sdl': 'sourcePaths ".." "code"', 'home/app/code/a.d': '', 'home/private/b.d': '' };
  expect(discover(tree, { folder: 'home/app' }).builds[0].roots).toEqual(['home/app/code/a.d']);
});
