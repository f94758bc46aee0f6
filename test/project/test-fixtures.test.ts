import { Diagnostics } from '../../server/features/diagnostics/diagnostics';
import { finish } from '../../server/files/work';
import { openProject } from '../support/project';

const BAD = 'int x = ;';
const filesWithFaults = (project) => [
  ...new Set(project.diagnostics().map(({ location }) => project.nameOf(location.path))),
];
const PACKAGE = {
  'dub.sdl': 'name "kit"',
  'source/kit.d': 'module kit;',
  'test/bad.d': BAD,
  'test/fail/bad.d': BAD,
  'test/sample/dub.sdl': 'name "sample"\ndependency "gone" path="gone"',
  'test/sample/source/app.d': BAD,
};

test('fixtures show nothing until they are opened, and nothing again when closed', () => {
  const project = openProject(PACKAGE);
  expect(filesWithFaults(project)).toEqual([]);
  project.files.setBuffer(project.pathOf('test/fail/bad.d'), BAD);
  expect(filesWithFaults(project)).toEqual(['test/fail/bad.d']);
  project.files.closeBuffer(project.pathOf('test/fail/bad.d'));
  expect(filesWithFaults(project)).toEqual([]);
});

test('kept diagnostics follow the opening and closing of a fixture', () => {
  const { workspace, files, pathOf } = openProject(PACKAGE);
  const [diagnostics, path] = [new Diagnostics(workspace), pathOf('test/fail/bad.d')];
  const isShown = () => finish(diagnostics.update()).has(path);
  files.source(path);
  expect(isShown()).toBe(false);
  files.setBuffer(path, BAD);
  expect(isShown()).toBe(true);
  files.closeBuffer(path);
  expect(isShown()).toBe(false);
});

test('a single-file package is a sample only in a subfolder, with or without an ending', () => {
  const script = `#!/usr/bin/env dub\n/+ dub.sdl:\nname "script"\n+/\n${BAD}`;
  const project = openProject({ ...PACKAGE, 'test/run': script, 'test/fail/script.d': script });
  expect(filesWithFaults(project)).toEqual(['test/run']);
});

test("a module of the project's own package is no fixture, whatever its folder is called", () => {
  const project = openProject({
    'shop/fixtures/cart.d': `module shop.fixtures.cart; ${BAD}`,
    'shop/item.d': 'module shop.item;',
    'fixtures/bad.d': BAD,
  });
  expect(filesWithFaults(project)).toEqual(['shop/fixtures/cart.d']);
});

test('an open file shows its whole sample package', () => {
  const project = openProject(PACKAGE);
  project.files.setBuffer(project.pathOf('test/sample/source/app.d'), BAD);
  expect(filesWithFaults(project)).toEqual(['test/sample/dub.sdl', 'test/sample/source/app.d']);
});

test.each([
  ['test/fail', ['test/fail/bad.d']],
  ['test', ['test/bad.d', 'test/fail/bad.d', 'test/sample/dub.sdl', 'test/sample/source/app.d']],
])('naming the folder %s shows it', (folder, shown) => {
  const project = openProject(PACKAGE);
  project.workspace.setInputs([project.pathOf(folder)]);
  expect(filesWithFaults(project)).toEqual(shown);
});

test.each([
  ['the recipe compiles', { 'dub.sdl': 'name "kit"\nsourcePaths "test"' }, 'test/unit/bad.d'],
  [
    'a test suite with its own recipe compiles',
    { 'dub.sdl': 'name "kit"', 'tests/dub.sdl': 'name "suite"' },
    'tests/source/bad.d',
  ],
  [
    'the package depends on',
    { 'dub.sdl': 'name "kit"\ndependency "aid" path="test/aid"', 'test/aid/dub.sdl': 'name "aid"' },
    'test/aid/source/bad.d',
  ],
  [
    'a subpackage compiles',
    { 'dub.sdl': 'name "kit"\nsubPackage "test/aid"', 'test/aid/dub.sdl': 'name "aid"' },
    'test/aid/source/bad.d',
  ],
  ['a Makefile may compile', { Makefile: '' }, 'test/bad.d'],
  ['lies in a tree with no build file', {}, 'test/unit/bad.d'],
])('a file that %s is no fixture', (_, members, path) => {
  expect(filesWithFaults(openProject({ ...members, [path]: BAD }))).toEqual([path]);
});

test("a helper on the build's import path in the test folder is no fixture, unless its own folder says so", () => {
  const project = openProject({
    'dub.sdl': 'name "kit"\nimportPaths "tests"',
    'tests/helper.d': BAD,
    'tests/aid/helper.d': `module aid.helper; ${BAD}`,
    'tests/fixtures/bad.d': BAD,
  });
  expect(filesWithFaults(project)).toEqual(['tests/aid/helper.d', 'tests/helper.d']);
});

test('the setting checkFixtures shows all that is not excluded', () => {
  const project = openProject({ ...PACKAGE, 'dmodls.json': '{ "checkFixtures": true, "exclude": ["test/fail"] }' });
  expect(filesWithFaults(project)).toEqual(['test/bad.d', 'test/sample/dub.sdl', 'test/sample/source/app.d']);
});
