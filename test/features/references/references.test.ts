import { references } from '../../../server/features/references/references';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { openMarked, placesOf } from './marked';

function find(project, { path, offset }, includeDeclaration = true) {
  return placesOf(project, finish(references(project.workspace, path, offset, includeDeclaration)));
}

function expectFoundFromEach(har) {
  const project = openMarked(har);
  for (const cursor of project.marks) expect(find(project, cursor)).toEqual(placesOf(project, project.marks));
}

const LIBRARY = '--- dmodls.json\n{ "importPaths": [".", "lib.sar"] }';

test.each([
  [
    'a symbol in every branch and unit test',
    `--- a.d
     int $1count;
     version (Windows) int x = $1count;
     unittest { debug $1count++; int count; count++; }
     --- b.d
     import a : $1count;
     // count`,
  ],
  ['one overload', `--- a.d\nvoid $1f(int) {}\nvoid f(string) {}\nvoid g() { $1f(1); f(""); 2.$1f; }`],
  [
    'the counterparts of a function in other branches',
    `--- a.d\nversion (X) void $1f(int) {} else void $1f(long) {}\nvoid g() { $1f(1); }`,
  ],
  [
    'both halves of a property',
    `--- a.d\nstruct S { @property int $1x(); @property void $1x(int); }\nvoid g(S s) { s.$1x = s.$1x; }`,
  ],
  [
    'a method with its overrides',
    `--- a.d
     interface I { void $1f(); void f(int); }
     class C : I { void $1f() {} void f(int) {} }
     void g(I i, C c) { i.$1f(); c.$1f(); c.f(1); }`,
  ],
  [
    'a symbol of an archive, also from inside',
    `${LIBRARY}
--- lib.sar/lib.d
int $1size;
--- lib.sar/more.d
import lib;
int x = $1size;
--- app.d
import lib;
int y = $1size;`,
  ],
  [
    'the importers of a module, in archives too',
    `${LIBRARY}
--- lib.sar/geo.d
module $1geo;
int x;
--- lib.sar/more.d
import $1geo;
--- app.d
version (X) import $1geo : x;
static import $1geo;
int y = $1geo.x;`,
  ],
])('%s', (_, har) => expectFoundFromEach(har));

test('the declaration is left out on request', () => {
  const project = openMarked(`--- a.d\nmodule $1a;\nint $1x;\n--- b.d\nimport a;\nint y = x;`);
  expect(project.marks.map((cursor) => find(project, cursor, false))).toEqual([['b.d:1:8'], ['b.d:2:9']]);
});

test('a constructor is found where its type is called', () => {
  const project = openMarked(`--- a.d
    class A { $1this(int) {} this() { $1this(1); } }
    --- b.d
    import a;
    class B : A { this() { $1super(2); } }
    A f() { return true ? new $1A(3) : new A(); }`);
  expect(find(project, project.marks[0])).toEqual(placesOf(project, project.marks));
});

test('a use that may mean the symbol is listed, and one that resolves to nothing is not', () => {
  const project = openMarked(`--- a.d\nvoid $1f(int);\nvoid f(string);\nvoid g(T)(T t) { $1f(t); T.g.h; }`);
  expect(find(project, project.marks[0])).toEqual(placesOf(project, project.marks));
});

test('there is nothing off a name, or on an unknown one', () => {
  const project = openMarked(`--- a.d\nimport $1missing;\nint x = $1 $1y;`);
  expect(project.marks.flatMap((cursor) => find(project, cursor))).toEqual([]);
});

withTool('ldc2')('the standard library is searched only when asked from inside', () => {
  const project = openMarked(`--- a.d\nimport std.ascii;\nbool b = $1isHexDigit('1');`);
  const [{ path, offset }] = project.marks;
  const found = finish(references(project.workspace, path, offset, true));
  const declaration = found.find((each) => each.path !== path);
  expect(found).toHaveLength(2);
  const fromInside = find(project, { path: declaration.path, offset: declaration.start });
  expect(fromInside).toContain('a.d:2:10');
  expect(fromInside.filter((place) => place.includes('std/conv.d'))).not.toEqual([]);
});

test('tells one of very many overloads that call each other from the rest', () => {
  const overload = (_, n) => `struct S${n} {} void ${n === 0 ? '$0' : ''}f(S${n}) { f(S${(n + 1) % 800}()); }`;
  const { workspace, cursors } = openProject({ 'app.d': Array.from({ length: 800 }, overload).join('\n') });
  expect(finish(references(workspace, cursors[0].path, cursors[0].offset, true))).toHaveLength(2);
});
