import { dependencies } from '../../server/features/dependencies/dependencies';
import { finish } from '../../server/files/work';
import { openProject } from '../support/project';

const FROM = 'template from(string name) { mixin("import from = " ~ name ~ ";"); }';
const A = 'module a; enum x = 1;';

function open(files) {
  const project = openProject(files, { roots: ['main.d'], flags: ['-i'] });
  const { workspace, diagnostics, files: store } = project;
  const textAt = ({ path, start, end }) => store.source(path).text.slice(start, end);
  return {
    ...project,
    faults: () => diagnostics().map(({ code, location }) => `${code} ${textAt(location)}`),
    imports: () =>
      finish(dependencies(workspace))
        .imports.filter(({ location }) => location.path.endsWith('/main.d'))
        .map(({ name, isCertain }) => name + (isCertain ? '' : '?')),
  };
}

test.each([
  ['a mixin', 'mixin("import a;");', {}, ['a']],
  ['imported', 'enum y = imported!"a".x;', {}, ['a']],
  ["the file's own template", `${FROM} enum y = from!"a".x;`, {}, ['a']],
  ['an imported template', 'import f; enum y = use!"a".x;', { 'f.d': FROM.replaceAll('from', 'use') }, ['f', 'a']],
  [
    'a template behind public imports',
    'import p; enum y = from!"a".x;',
    { 'p.d': 'public: import q;', 'q.d': 'public import p, f;', 'f.d': FROM },
    ['p', 'a'],
  ],
  ['a template behind a private import', 'import p; alias y = from!"a";', { 'p.d': 'import f;', 'f.d': FROM }, ['p']],
  ['another template', 'import f; enum y = from!"a".length;', { 'f.d': 'enum from(string s) = s;' }, ['f']],
  [
    'opDispatch',
    'import f; enum y = from.a.x.sizeof;',
    { 'f.d': 'struct from { template opDispatch(string m) { mixin("import opDispatch = " ~ m ~ ";"); } }' },
    ['f', 'a?'],
  ],
  ['a variable named from', 'struct P { P* a; int x; } int f(P from) { return from.a.x; }', {}, []],
  ['a string that may be code', 'enum code = "import a; import none;";', {}, ['a?']],
])('the imports of %s', (_, main, others, expected) => {
  expect(open({ 'main.d': main, 'a.d': A, ...others }).imports()).toEqual(expected);
});

test.each([
  ['import b; mixin("import none;");', ['import-unresolved none']],
  ['import b; enum y = imported!"none".x;', ['import-unresolved none']],
  ['enum y = imported!"old".x;', ['import-deprecated old']],
  ['enum y = imported!"misnamed".x;', ['import-name-mismatch misnamed']],
  ['void f(T)(imported!"none".T t) {} version (none) mixin("import none;");', []],
  ['static if (__traits(compiles, imported!"none")) {} mixin(false ? "import none;" : "");', []],
  ['enum code = "import none, old, misnamed;";', []],
])('the faults of %s', (main, expected) => {
  const others = {
    'b.d': '',
    'old.d': 'deprecated module old; enum x = 1;',
    'misnamed.d': 'module other; enum x = 1;',
  };
  const faults = open({ 'main.d': main, ...others }).faults();
  expect(faults.filter((fault) => fault.startsWith('import-'))).toEqual(expected);
});

// As with LDC 1.30, the import belongs to the module that instantiates the template.
test('an inline import closes a cycle of module constructors', () => {
  const { faults } = open({
    'main.d': 'import f; static this() {} enum y = from!"a".x; void main() {}',
    'a.d': 'import main; static this() {} enum x = 1;',
    'f.d': FROM,
  });
  expect(faults()).toEqual(['module-constructor-cycle this', 'module-constructor-cycle this']);
});

test('an edit to the template, or to the way there, changes the imports of its users', () => {
  const { imports, files, pathOf } = open({
    'main.d': 'import p; alias y = from!"a";',
    'a.d': A,
    'p.d': '',
    'f.d': FROM,
  });
  expect(imports()).toEqual(['p']);
  files.setBuffer(pathOf('p.d'), 'public import f;');
  expect(imports()).toEqual(['p', 'a']);
  files.setBuffer(pathOf('f.d'), 'enum from(string s) = s;');
  expect(imports()).toEqual(['p']);
});
