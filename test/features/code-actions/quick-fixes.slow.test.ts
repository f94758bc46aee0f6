import { quickFixes } from '../../../server/features/code-actions/quick-fixes';
import { silencingFix } from '../../../server/features/code-actions/silencing-fix';
import { finish } from '../../../server/files/work';
import { applyChange, compilerErrors, textsIn } from '../../support/editing';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';

const compiled = withTool('ldc2');
const RECIPE = { 'dub.json': '{ "name": "demo" }' };

function fixesOf(files, code) {
  const project = openProject({ ...RECIPE, ...files });
  const diagnostic = project.diagnostics().find((each) => each.code === code);
  return { ...project, diagnostic, actions: finish(quickFixes(project.workspace, diagnostic)) };
}

/** The result must compile and have no diagnostic left. */
function fixed(files, code, title) {
  const project = fixesOf(files, code);
  expect(project.actions.map((action) => action.title)).toContain(title);
  applyChange(project, project.actions.find((action) => action.title === title).effect);
  const texts = textsIn(project.root);
  expect(compilerErrors(project.root)).toBe('');
  expect(
    openProject(texts)
      .diagnostics()
      .map(({ message }) => message),
  ).toEqual([]);
  return texts;
}

const MISMATCH = {
  'source/util.d': 'module lib.helpers;\nint value;\n',
  'source/app.d': 'import lib.helpers;\nvoid main() { lib.helpers.value = 1; }\n',
};

compiled('a mismatch is cured by the declaration and its imports', () => {
  const title = 'Declare `module util;` and update the imports of `lib.helpers`';
  expect(fixed(MISMATCH, 'module-name-mismatch', title)['source/app.d']).toBe(
    'import util;\nvoid main() { util.value = 1; }\n',
  );
});

compiled('a mismatch is cured by a move', () => {
  const texts = fixed(MISMATCH, 'module-name-mismatch', 'Move source/util.d to source/lib/helpers.d');
  expect(texts).toMatchObject({
    'source/lib/helpers.d': MISMATCH['source/util.d'],
    'source/app.d': MISMATCH['source/app.d'],
  });
});

compiled('the imports of the original stay when its copy is named', () => {
  const files = {
    'source/copy.d': 'module original;\nint value;\nalias same = original.value;\n',
    'source/original.d': 'module original;\nint other;\n',
    'source/app.d': 'import original : other;\n',
  };
  expect(fixed(files, 'module-duplicate', 'Declare `module copy;`')).toMatchObject({
    'source/copy.d': 'module copy;\nint value;\nalias same = copy.value;\n',
    'source/app.d': files['source/app.d'],
  });
});

compiled('a missing declaration is inserted, and imports of the bare name follow', () => {
  const files = { 'source/a/util.d': 'int value;\n', 'source/app.d': 'import util;\n' };
  const title = 'Declare `module a.util;` and update the imports of `util`';
  expect(fixed(files, 'module-declaration-missing', title)['source/app.d']).toBe('import a.util;\n');
});

compiled('a misspelt import is corrected with its qualified uses', () => {
  const files = { 'source/app.d': 'static import std.acsii;\nalias f = std.acsii.isAlpha;\n' };
  const texts = fixed(files, 'import-unresolved', 'Import `std.ascii` in place of `std.acsii`');
  expect(texts['source/app.d']).toBe('static import std.ascii;\nalias f = std.ascii.isAlpha;\n');
});

compiled('an import is corrected to the declared name', () => {
  const files = {
    'dub.json': '{ "name": "demo", "importPaths": ["source", "source/lib"] }',
    'source/lib/util.d': 'module lib.util;\nint value;\n',
    'source/app.d': 'import util;\nalias v = util.value;\n',
  };
  const texts = fixed(files, 'import-name-mismatch', 'Import `lib.util` in place of `util`');
  expect(texts['source/app.d']).toBe('import lib.util;\nalias v = lib.util.value;\n');
});

compiled('a module beside its package becomes the package.d', () => {
  const files = {
    'source/net.d': 'int port;\n',
    'source/net/http.d': 'module net.http;\n',
    'source/app.d': 'import net, net.http;\n',
  };
  const texts = fixed(files, 'module-package-conflict', 'Move source/net.d to source/net/package.d');
  expect(texts['source/net/package.d']).toBe('module net;\n\nint port;\n');
});

compiled('a missing package.d is created', () => {
  const files = {
    'source/net/http.d': 'module net.http;\nint fetch;\n',
    'source/net/tcp/package.d': 'module net.tcp;\n',
    'source/app.d': 'import net : fetch;\r\n',
  };
  expect(fixed(files, 'import-unresolved', 'Create source/net/package.d')['source/net/package.d']).toBe(
    'module net;\r\n\r\npublic import net.http;\r\npublic import net.tcp;\r\n',
  );
});

test('a missing package.d becomes a member of a .har', () => {
  const project = openProject({ 'post.har': '--- main.d\nimport net;\n--- net/http.d\nmodule net.http;' });
  project.workspace.setInputs([project.pathOf('post.har')]);
  const diagnostic = project.diagnostics().find(({ code }) => code === 'import-unresolved');
  applyChange(project, finish(quickFixes(project.workspace, diagnostic))[0].effect);
  expect(textsIn(project.root)['post.har']).toBe(
    '--- main.d\nimport net;\n--- net/package.d\nmodule net;\n\npublic import net.http;\n--- net/http.d\nmodule net.http;',
  );
});

test.each([
  ['void f() {\r\n\timport gone;\r\n}', 'void f() {\r\n\t// dmodls: ignore import-unresolved\r\n\timport gone;\r\n}'],
  [
    '// dmodls: ignore import-deprecated\nimport gone;',
    '// dmodls: ignore import-unresolved, import-deprecated\nimport gone;',
  ],
])('%j is silenced', (before, after) => {
  const project = fixesOf({ 'source/app.d': before }, 'import-unresolved');
  applyChange(project, silencingFix(project.workspace, project.diagnostic).effect);
  expect(textsIn(project.root)['source/app.d']).toBe(after);
  expect(
    openProject(textsIn(project.root))
      .diagnostics()
      .map(({ code }) => code),
  ).not.toContain('import-unresolved');
});
