import { finish } from '../../server/files/work';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';

function faultsOf(files, roots, flags = []) {
  const { diagnostics, lineOf } = openProject(files, { roots, flags });
  return diagnostics().map(({ location, severity, code }) => `${lineOf(location)} ${severity} ${code}`);
}

// Whether each program aborts is as with LDC 1.30.
describe('a constructor from a template mixin', () => {
  const ENROL = 'mixin template E() { shared static this() {} }';
  const CYCLE = ['p.d:2 error module-constructor-cycle', 'q.d:1 error module-constructor-cycle'];
  test.each([
    ['of another module', 'import q, t;\nmixin E;', ENROL, CYCLE],
    ['in a struct', 'import q, t;\nstruct S { mixin E; }', ENROL, CYCLE],
    ['by a qualified name', 'import q, t;\nmixin t.E!() e;', ENROL, CYCLE],
    ['of a plain template', 'import q, t;\nmixin E!();', 'template E() { shared static this() {} }', CYCLE],
    ['through another mixin', 'import q, t;\nmixin F;', `${ENROL} mixin template F() { mixin E; }`, CYCLE],
    ['with the import', 'import t;\nmixin E;', 'mixin template E() { import q; shared static this() {} }', CYCLE],
    [
      "under its own module's version",
      'import q, t;\nmixin E;',
      'version = V; mixin template E() { version (V) shared static this() {} }',
      CYCLE,
    ],
    [
      "under its user's version",
      'import q, t; version = V;\nmixin E;',
      'mixin template E() { version (V) shared static this() {} }',
      [],
    ],
    ['that is not mixed in', 'import q, t;', ENROL, []],
    ['of the other kind', 'import q, t;\nmixin E;', 'mixin template E() { static this() {} }', []],
    ['that a nearer template hides', 'import q, t;\nmixin E; mixin template E() {}', ENROL, []],
    ['of another overload', 'import q, t;\nmixin E!int;', `${ENROL} mixin template E(T) {}`, []],
    [
      'under static if',
      'import q, t;\nmixin E;',
      'mixin template E() { static if (false) shared static this() {} }',
      [],
    ],
  ])('%s', (_, p, t, expected) => {
    const files = {
      'main.d': 'import p; void main() {}',
      'p.d': p,
      'q.d': 'import p; shared static this() {}',
      't.d': t,
    };
    expect(faultsOf(files, ['main.d'], ['-i'])).toEqual(expected);
  });
});

describe("a file in the place of the runtime's object", () => {
  test.each([
    ['that declares another name', 'module game.object;', ['game/object.d:1 error module-shadowed']],
    ['with no declaration', 'struct Thing {}', ['game/object.d:1 warning module-shadowed']],
    ['that declares that name', 'module object;', ['run.d:1 error name-undefined']],
    ['that is empty', '// No runtime.', ['run.d:1 error name-undefined']],
    ['that is a runtime', 'alias string = immutable(char)[];', []],
  ])('%s', (_, text, expected) => {
    expect(faultsOf({ 'game/object.d': text, 'run.d': 'string s;' }, ['run.d'], ['-Igame'])).toEqual(expected);
  });

  test('is none inside a package', () => {
    expect(faultsOf({ 'game/object.d': 'module game.object;', 'run.d': 'import game.object;' }, ['run.d'])).toEqual([]);
  });

  withTool('ldc2')('may be a package of that name', () => {
    const faults = faultsOf({ 'object/a.d': 'module object.a;', 'run.d': 'import object.a;' }, ['run.d']);
    expect(faults).toEqual(['run.d:1 error module-package-conflict']);
  });
});

describe('__module in a C file', () => {
  const files = { 'main.d': 'import pk.named;', 'elsewhere/file.c': '__module pk.named;\nint thrice(int);' };
  const open = (frontend) => openProject(files, { roots: Object.keys(files), flags: [`--frontend=${frontend}`] });
  const codesOf = (project) => project.diagnostics().map(({ code }) => code);

  test('counts from front end 2.112', () => {
    expect(codesOf(open('2.112'))).toEqual([]);
    expect(codesOf(open('2.111'))).toEqual(['import-unresolved']);
  });

  test('is read again after an edit', () => {
    const project = open('2.112');
    expect(codesOf(project)).toEqual([]);
    project.files.setBuffer(project.pathOf('elsewhere/file.c'), '__module pk.other;');
    expect(codesOf(project)).toEqual(['import-unresolved']);
  });
});

test('a neighbouring checkout on an import path is a dependency', () => {
  const { workspace, pathOf } = openProject({
    'mine/dub.json': '{ "name": "mine", "importPaths": [".."], "sourcePaths": ["."] }',
    'mine/a.d': 'module mine.a; import theirs.b;',
    'theirs/b.d': 'module theirs.b;',
  });
  workspace.setInputs([pathOf('mine')]);
  finish(workspace.projects());
  const table = workspace.tableFor(pathOf('mine/a.d'));
  expect(['mine/a.d', 'theirs/b.d'].map((file) => table.ownerOf(pathOf(file)))).toEqual(['project', 'dependency']);
});
