import { organiseImports } from '../../../server/features/code-actions/organise-imports';
import { applyEdits } from '../../../server/features/edits/edit';
import { sortingEdits } from '../../../server/features/edits/import-sorting';
import { SourceFile } from '../../../server/files/source-file';
import { finish } from '../../../server/files/work';
import { applyChange, compilerErrors, textsIn } from '../../support/editing';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';

const sorted = (text) => applyEdits(text, sortingEdits(new SourceFile('/a.d', text)));

function organise(har, name) {
  const project = openProject(har);
  return {
    ...project,
    outcome: finish(organiseImports(project.workspace, [project.files.source(project.pathOf(name))])),
  };
}

test.each([
  ['sorts and splits', 'import c, B;\r\nimport a;\r\n', 'import a;\r\nimport B;\r\nimport c;\r\n'],
  ['merges names', 'import a : z, y = x;\nimport a : b, z;\n', 'import a : b, y = x, z;\n'],
  [
    'keeps groups',
    'import d;\nimport c;\n\nimport b;\nimport d;\n\nimport c;\n',
    'import c;\nimport d;\n\nimport b;\n',
  ],
  [
    'moves comments with their import',
    '// Licence\nimport c; // on c\n/* above b */\nimport b;\nimport a; /+ on a +/\n',
    '// Licence\nimport a; /+ on a +/\n/* above b */\nimport b;\nimport c; // on c\n',
  ],
  [
    'keeps the comments of a repeat',
    'module m;\nimport a; // one\n// two\nimport a; // three\n',
    'module m;\n// two\n// three\nimport a; // one\n',
  ],
  [
    'leaves a statement with a comment inside as it is',
    'import b : z, // last\n  y;\nimport b : x;\nimport a;\n',
    'import a;\nimport b : z, // last\n  y;\nimport b : x;\n',
  ],
  ['works in any scope', 'void f()\n{\n\timport b;\n\timport a;\n}\n', 'void f()\n{\n\timport a;\n\timport b;\n}\n'],
  ['repeats attributes', 'public static import b, a;\n', 'public static import a;\npublic static import b;\n'],
])('%s', (_, before, after) => {
  expect(sorted(before)).toBe(after);
  expect(sorted(after)).toBe(after);
});

test.each([
  'import a;\npublic import a;\nstatic import a;\nimport x = a;\nimport a : f;\n',
  'import b;\npublic:\nimport a;\nimport b;\n',
  'import b;\nversion (X) import a;\n',
  'version (X)\n  import b, a;\nelse\n  import d, c;\n',
  'void f() { import b; import a; g(); }\n',
  'import b;\nimport a.\n',
  'enum code = q{\nimport b;\nimport a;\n};\n',
])('%j stays', (text) => expect(sorted(text)).toBe(text));

withTool('ldc2')('the result compiles', () => {
  const project = organise(
    `--- source/app.d
import std.meta : AliasSeq;
static import std.ascii, core.stdc.stdlib;
import std.meta : Same = Alias, AliasSeq;
alias all = AliasSeq!(Same!int, std.ascii.isAlpha, core.stdc.stdlib.abs);
`,
    'source/app.d',
  );
  applyChange(project, project.outcome);
  expect(textsIn(project.root)['source/app.d']).toMatch(
    /^static import core.*\nstatic .*\n.* : AliasSeq, Same = Alias;\nalias/,
  );
  expect(compilerErrors(project.root)).toBe('');
});

test('it declines where the order matters, directly or further on', () => {
  const files = {
    'dmodls.json': '{ "importPaths": ["."] }',
    'main.d': 'import second;\nimport first;\nvoid main() {}\n',
    'first.d': 'module first;\nimport z;\nimport one;\n',
    'second.d': 'module second;\nimport two;\n',
    'one.d': 'module two;\n',
    'two.d': 'module one;\n',
    'apart.d': 'module apart;\nimport z;\nimport y;\n',
    'y.d': 'module y;\n',
    'z.d': 'module z;\n',
  };
  expect(organise(files, 'first.d').outcome.reason).toContain('`import one` loads one.d, which is named `two`');
  expect(organise(files, 'main.d').outcome.reason).toContain('`import two` in second.d');
  expect(organise(files, 'apart.d').outcome.edits).toHaveLength(1);
});
