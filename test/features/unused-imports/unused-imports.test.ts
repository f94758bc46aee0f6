import { applyEdits, editsByFile } from '../../../server/features/edits/edit';
import { hover } from '../../../server/features/hover/hover';
import { unusedImportRemovals } from '../../../server/features/unused-imports/removal';
import { selectiveImportAction } from '../../../server/features/unused-imports/selective-import';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { SAMPLES } from './samples';

const MODULES = {
  'a.d': 'int one, two, three; void both(int) {} version (Windows) int size(int) { return 0; }',
  'b.d': 'import c; void both(string) {} int four = five;',
  'c.d': 'enum five = 5;',
};
const open = (main) => openProject({ ...MODULES, 'main.d': main }, { roots: ['main.d'] });
const edited = (text, edits) => applyEdits(text, [...editsByFile(edits).values()].flat());

withTool('ldc2').each(SAMPLES)('$name', ({ har, lines }) => {
  const { unusedImports, lineOf } = openProject(har, { roots: ['main.d'], flags: ['-i'] });
  const reported = new Set(unusedImports().map(({ location }) => lineOf(location)));
  expect([...reported].filter((line) => /^(main|peer)/.test(line))).toEqual(lines);
});

test('messages name what is unused, and what makes it redundant', () => {
  const project = open('import a : one, two;\nimport b;\nimport b;\nimport c;\nint x() { return one + four; }');
  expect(project.unusedImports().map(({ severity, message }) => `${severity} ${message}`)).toEqual([
    'hint The import of `two` from `a` is not used.',
    'hint The import of `b` is redundant: the import of `b` on line 2 gives the same.',
    'hint The import of `c` is not used.',
  ]);
});

withTool('ldc2').each([
  ['a misspelt name', 'import a;\nint x() { return onne; }', []],
  ['a missing module', 'int own; version (Windows) import nowhere;', []],
  ['a string that is left open', 'import a;\nimport b;\nvoid f() { auto s = "; one++; }', ['main.d:2']],
  ['a half-typed import', 'int own; import a :', []],
  ['a silenced line', 'import a; // dmodls: ignore import-unused\nimport b; int own;', ['main.d:2']],
  ['a module of nothing but imports', 'module main; import a, b;', []],
])('%s', (_, main, lines) => {
  const { unusedImports, lineOf } = open(main);
  expect(unusedImports().map(({ location }) => lineOf(location))).toEqual(lines);
});

test("a program's root needs no import to be constructed, but for the order", () => {
  const linesOf = (main) => {
    const project = openProject({ 'main.d': main, 'p.d': 'static this() {}' }, { roots: ['main.d', 'p.d'] });
    return project.unusedImports().length;
  };
  const mains = ['import p; void main() {}', 'import p; void main() {} static this() {}', 'import p; int own;'];
  expect(mains.map(linesOf)).toEqual([1, 0, 0]);
});

const USE = 'int x() { return two; }';

test.each([
  ['import a : one, two, three;', 'import a : two;'],
  ['import b, a, c;', 'import a;'],
  ['import b, a : one, two;', 'import a : two;'],
  ['import a, b : four;', 'import a;'],
  ['import m = a : two;', 'import a : two;'],
  ['import b; import a; import c;', 'import a;'],
  ['import b; // why\nimport a;', '// why\nimport a;'],
  ['import a : one, // first\n    two, /* second */\n    three;', 'import a : // first\n    two /* second */;'],
  ['import a :\r\n\tone,\r\n\ttwo,\r\n\tthree;\r', 'import a :\r\n\ttwo;\r'],
  ['module main;\n\nimport b;\nimport c;\n\nimport a;', 'module main;\n\nimport a;'],
  ['\ufeffimport b;\nimport a;', 'import a;'],
  ['version (X)\n{\n    import b;\n    import c;\n}\nimport a;', 'import a;'],
  ['version (X) import b; else import c;\nimport a;', 'version (X) {} else {}\nimport a;'],
  ['version (X) debug import b; else int y;\nimport a;', 'version (X) debug {} else int y;\nimport a;'],
  ['import a; void f() { if (two) debug import b; }', 'import a; void f() { if (two) {} }'],
])('removal from %j', (before, after) => {
  const { files, pathOf, unusedImports } = open(`${before}\n${USE}`);
  const { edits } = unusedImportRemovals(files, unusedImports()).get(pathOf('main.d'));
  expect(edited(files.source(pathOf('main.d')).text, edits).replace('\ufeff', '')).toBe(`${after}\n${USE}`);
});

test.each([
  ['import $0a; int x() { return two + one; }', 'import a : one, two; int x() { return two + one; }'],
  [`import $0a, c;\n${USE}`, `import a : two;\nimport c;\n${USE}`],
  [`version (all) import $0a, c;\n${USE}`, `version (all) { import a : two; import c; }\n${USE}`],
  ['int x() { import $0a; return two; }', 'int x() { import a : two; return two; }'],
  ['import $0a, b; void x() { both(1); }', 'Line 1 may take `both` from `b` too, which would be hidden.'],
  ['import $0a; int x() { return a.one; }', 'Line 1 names a module in full.'],
  [
    'import $0a; int x(string s)() { return mixin(s); }',
    'Line 1 has a mixin or a name that dmodls cannot see through.',
  ],
  ['import $0a; version (Windows) int x = size(1);', '`size` may not exist, or may mean more, in some configuration.'],
  ['public import $0a; int x() { return one; }', undefined],
  ['import $0a;', undefined],
])('making %j selective', (before, outcome) => {
  const { workspace, files, cursors } = open(before);
  const source = files.source(cursors[0].path);
  const effect = finish(selectiveImportAction(workspace, source, cursors[0].offset))?.effect;
  expect(effect?.kind === 'change' ? edited(source.text, effect.edits) : effect?.reason).toBe(outcome);
});

test('a hover tells what an import gives, and what only it loads', () => {
  const { workspace, cursors } = open('import $0a, $1b, $2c;\nauto x(T)(T t) { return two + one + t.size; }');
  const [a, b, c] = cursors.map(({ path, offset }) => hover(workspace, path, offset, 'markdown').text);
  expect(a).toContain('This file takes `one`, `two` from it. This file may take `size` from it through UFCS.');
  expect(b).toContain('This file takes no name from it.\n\nOnly this import brings 1 module into the build.');
  expect(c).toContain('The build loads the module without this import too.');
});
