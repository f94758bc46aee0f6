import { completion, MAX_ITEMS } from '../../../server/features/completion/completion';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { withoutPhobos } from './completion-library';

/** The completions at the markers of the project. */
function complete(har, options = {}) {
  const { workspace, cursors } = openProject(har, { settings: withoutPhobos(), ...options });
  return cursors.map(({ path, offset }) => finish(completion(workspace, path, offset)));
}

function names(har, options = {}) {
  return complete(har, options).map(({ items }) => items.filter((item) => !item.importFrom).map(({ name }) => name));
}

/** Those at the one marker of a file, without keywords, built-in properties and what the runtime declares. */
function declared(text, others = {}) {
  const [{ items }] = complete({ 'app.d': text, ...others });
  return items
    .filter((item) => !item.importFrom && item.origin && !item.origin.path.endsWith('/object.d'))
    .map(({ name }) => name);
}

const namesIn = (text) => names({ 'app.d': text })[0];

const LIBRARY = {
  'geo/package.d': 'module geo; public import geo.point;',
  'geo/point.d': `module geo.point;
    import geo.old;
    struct Point { int x, y; private int cache; package int packed; }
    private int secret;
    package int shared_;
    version (none) int never;
    double distance(Point a, Point b);`,
  'geo/old.d': 'deprecated module geo.old; int ancient;',
  'geo/shapes/circle.d': 'module geo.shapes.circle; struct Circle {}',
};

describe('module names', () => {
  test.each([
    'import geo.$0',
    'import geo.$0;\nvoid main() {}',
    'import geo.$0\nvoid main() {}',
    'static import geo.$0',
    'public import a, geo.$0',
    'import g = geo.$0',
    'import a,\n  /* note */ geo . $0',
    'void main() {\n  import geo.$0\n  int x;\n}',
    'struct S { version (X) import geo.$0 }',
    'version (X) {} else import geo.$0',
  ])('come a component at a time in %j', (text) => {
    expect(names({ ...LIBRARY, 'app.d': text })[0]).toEqual(['point', 'shapes', 'old']);
  });

  test('tell modules from folders, and mark deprecated ones', () => {
    const [{ items }] = complete({ ...LIBRARY, 'app.d': 'import geo.$0' });
    expect(items).toMatchObject([
      { kind: 'module', detail: 'geo.point', isDeprecated: false },
      { kind: 'package', detail: 'geo.shapes' },
      { kind: 'module', isDeprecated: true },
    ]);
  });

  test('come from archives too, and never name the file itself', () => {
    const project = { 'lib/z.sar/zoo/ape.d': 'module zoo.ape;', 'zap.d': 'module zap; import z$0; import zoo.$1' };
    expect(names(project, { flags: ['-Ilib'] })).toEqual([['zoo'], ['ape']]);
  });

  test('after `module` are the rest of the one that the path gives', () => {
    const project = {
      'source/net/a.d': 'module $0',
      'source/net/b.d': 'module net.$1;',
      'source/net/c.d': 'module x.$2',
    };
    expect(names({ ...project, 'dub.json': '{"name":"x"}' })).toEqual([['net.a'], ['b'], []]);
  });
});

describe('a selective import', () => {
  test.each([
    ['import geo : $0', ['distance', 'Point']],
    ['import a, g = geo.point : $0;', ['distance', 'Point']],
    ['import geo.point : Point, $0', ['distance']],
    ['import geo.point : Point, P = Po$0', ['Point']],
    ['import nowhere : $0', []],
  ])('offers what can be imported in %j', (text, expected) => {
    expect(names({ ...LIBRARY, 'app.d': text })[0]).toEqual(expected);
  });

  test('offers package members inside the package', () => {
    expect(names({ ...LIBRARY, 'geo/new_.d': 'module geo.new_; import geo.point : s$0' })[0]).toEqual(['shared_']);
  });
});

describe('names in scope', () => {
  test('come nearest first, and locals only behind their declaration', () => {
    const text = `import lib; int vGlobal;
      class Base { int vBase; }
      class C : Base { int vField; void f(int vParameter) { int vOuter; { int vInner; v$0 } int vLater; } }`;
    const found = declared(text, { 'lib.d': 'int vImported;' });
    expect(found).toEqual(['vInner', 'vOuter', 'vParameter', 'vField', 'vBase', 'vGlobal', 'vImported']);
  });

  test.each([
    ['void f() { foreach (item; [1]) it$0 }', 'item'],
    ['void f() { if (auto found = g()) { fo$0 } }', 'found'],
    ['void f() { int count; g(1, co$0', 'count'],
    ['void f() { int count;\n  co$0\n  g();\n}', 'count'],
    ['void f() { int count;\n  other\n  co$0\n}', 'count'],
    ['void f() { int input; g(in$0) }', 'input'],
    ['void f() { g!(value => va$0', 'value'],
    ['void f(Type)(Ty$0', 'Type'],
    ['struct Thing {}\nconst Th$0', 'Thing'],
    ['struct Thing {}\n@safe Th$0', 'Thing'],
    ['struct Thing {}\nenum Th$0 x = Thing();', 'Thing'],
    ['struct S { int field; } void f(S s) { with (s) { fi$0 } }', 'field'],
    ['mixin template M() { int mixed; } mixin M; int x = mi$0', 'mixed'],
    ['int global; void f() { int gl; x = .gl$0; }', 'global'],
    ['int größe; int x = grö$0', 'größe'],
    ['int someLongName; int x = sln$0', 'someLongName'],
  ])('are found in %j', (text, name) => {
    expect(declared(text)).toEqual([name]);
  });

  test.each([
    ['Line l = { z$0 };', ['zFrom', 'zGlobal']],
    ['Line l = { zFrom: { zX: 1, z$0 } };', ['zY', 'zX', 'zGlobal']],
    ['Point[] all = [{ z$0: 1 }];', ['zX', 'zY', 'zGlobal']],
    ['Line l = { zFrom: z$0 };', ['zGlobal']],
  ])('follow the fields in %j', (text, expected) => {
    expect(declared(`struct Point { int zX, zY; } struct Line { Point zFrom; } int zGlobal; ${text}`)).toEqual(
      expected,
    );
  });

  test('follow each form of import', () => {
    const at = (imports) => declared(`${imports} void f() { $0 }`, LIBRARY);
    expect(at('import geo;')).toEqual(['f', 'geo', 'Point', 'distance']);
    expect(at('import geo : P = Point;')).toEqual(['f', 'P']);
    expect(at('static import geo.point;')).toEqual(['f', 'geo']);
    expect(at('import g = geo.point; void other() { import geo; }')).toEqual(['f', 'other', 'g']);
  });

  test('include what an imported module mixes in', () => {
    const library = { 'lib.d': 'mixin template M() { int zMixed; } mixin M; int zOwn;' };
    expect(declared('import lib; int x = z$0;', library)).toEqual(['zOwn', 'zMixed']);
  });

  test('follow the branch that the cursor is in', () => {
    const library = { 'lib.d': 'version (Extra) int extra; else int exact;' };
    expect(declared('import lib; int x = ex$0;', library)).toEqual(['exact']);
    expect(declared('import lib; version (Extra) int x = ex$0;', library)).toEqual(['extra']);
  });

  test('carry kinds, details and deprecation', () => {
    const [{ items }] = complete({
      'lib.d': `int zAdd(int a, int b); long zAdd(long a); deprecated int zOld; enum zMax = 3; class zClass {}
        template zMap(alias f) { auto zMap(R)(R range); } alias zSize = ulong;`,
      'app.d': 'import lib; void f() { auto zLocal = [1.5]; z$0 }',
    });
    expect(items.map(({ name, kind, detail, isDeprecated }) => [name, kind, detail, isDeprecated])).toEqual([
      ['zLocal', 'variable', 'double[]', false],
      ['zMax', 'constant', '', false],
      ['zSize', 'alias', 'ulong', false],
      ['zClass', 'class', '', false],
      ['zAdd', 'function', 'int zAdd(int a, int b) (+1 overload)', false],
      ['zMap', 'function', 'auto zMap(alias f)(R range)', false],
      ['zOld', 'variable', 'int', true],
    ]);
  });

  test('follow an edit of the imported file', () => {
    const { workspace, files, pathOf, cursors } = openProject({
      'lib.d': 'int zOne;',
      'app.d': 'import lib; int x = z$0',
    });
    const ask = () => finish(completion(workspace, cursors[0].path, cursors[0].offset)).items.map(({ name }) => name);
    expect(ask()).toEqual(['zOne']);
    files.setBuffer(pathOf('lib.d'), 'int zTwo;');
    expect(ask()).toEqual(['zTwo']);
  });

  test('are capped, and then marked incomplete', () => {
    const many = Array.from({ length: MAX_ITEMS + 1 }, (_, index) => `int z${index};`).join('');
    const [{ items, isIncomplete }] = complete({ 'lib.d': many, 'app.d': 'import lib : z$0' });
    expect([items.length, isIncomplete]).toEqual([MAX_ITEMS, true]);
  });

  test('end where public imports and bindings form a cycle', () => {
    const cycle = {
      'a.d': 'public import b; public import b : zx; int za;',
      'b.d': 'public import a; public import a : zx;',
    };
    expect(declared('import a; int x = z$0', cycle)).toEqual(['za', 'zx']);
  });
});

describe('behind a dot', () => {
  const TYPES = `struct Inner { int deep; }
    struct S { int field; static int count; void method(); this(int); Inner inner; alias inner this; }
    interface I { void act(); } class Base { int inherited; } class C : Base, I { int own; }
    enum Color { red, green }
    S make();\n`;
  const OF_S = ['field', 'inner', 'method', 'deep', 'count'];

  test.each([
    ['S s; s.$0', OF_S],
    ['S* p; p.$0', OF_S],
    ['make.$0', OF_S],
    ['S[] all; all[0].$0\n  int next;', OF_S],
    ['foo(1, make()\n    .$0', OF_S],
    ['S s; if (s.$0) {}', OF_S],
    ['S s; s.in$0', ['inner']],
    ['S.$0', ['count', 'deep', 'field', 'inner', 'method']],
    ['auto c = new C; c.$0', ['own', 'act', 'inherited']],
    ['Color.$0', ['green', 'red']],
    ['Color c; c.$0', []],
  ])('%j has its members', (code, expected) => {
    expect(declared(`${TYPES}void f() {\n  ${code}\n}`)).toEqual(expected);
  });

  test.each([
    ['int[] a; a.$0', ['length', 'ptr', 'sizeof']],
    ['int[string] m; m.$0', ['length', 'remove']],
    ['x = double.$0', ['nan', 'epsilon', 'max']],
    ['x = "text".$0', ['length']],
  ])('%j has built-in properties', (code, expected) => {
    expect(namesIn(`void f() { ${code} }`)).toEqual(expect.arrayContaining(expected));
  });

  test('hidden members are left out', () => {
    const library = { ...LIBRARY, 'base.d': 'class Base { protected int guarded; private int mine; int open; }' };
    expect(declared('import geo; void f(Point p) { p.$0 }', library)).toEqual(['x', 'y', 'distance', 'f']);
    expect(declared('import base; void f() { new Base().$0 }', library)).toEqual(['open']);
    expect(declared('import base; class D : Base { this() { super.$0 } }', library)).toEqual(['guarded', 'open']);
    expect(declared('import base; class D : Base { this() { mi$0 } }', library)).toEqual([]);
  });

  test('a member that is switched off does not hide a mixed-in one', () => {
    const text = 'mixin template M() { int both; } struct S { mixin M; version (none) int both; } auto x = S().$0';
    expect(declared(text)).toEqual(['both']);
  });

  test('a package has what is imported of it', () => {
    expect(declared('import geo.shapes.circle, geo.old; auto x = geo.$0', LIBRARY)).toEqual(['old']);
    expect(names({ ...LIBRARY, 'app.d': 'import geo.shapes.circle; auto x = geo.$0' })[0]).toEqual(['shapes']);
    expect(declared('import geo; auto x = geo.$0', LIBRARY)).toEqual(['point', 'distance', 'Point']);
    expect(declared('import p = geo.point; p.$0', LIBRARY)).toEqual(['distance', 'Point']);
  });

  const FUNCTIONS = {
    'lib.d': `class Base {} class Derived : Base {} struct Box(T) {} alias Id = int; alias Text = string;
      void ofBase(Base); void ofInt(int); void ofId(Id); void ofDouble(double); void ofText(Text); void ofInts(in int[]);
      void ofArray(T)(T[]); void ofBox(T)(ref Box!T); void ofMap(K, V)(V[K]); void ofAny(T)(T); void ofNothing();
      enum isSmall(T) = is(T == int); void ofSmall(T)(T) if (isSmall!T); void ofPointer(Box!int*);
      private void ofHidden(int);`,
  };

  test.each([
    ['Derived', ['ofBase', 'ofAny']],
    ['int', ['ofId', 'ofInt', 'ofAny', 'ofSmall', 'ofDouble']],
    ['string', ['ofText', 'ofArray', 'ofAny']],
    ['int[]', ['ofInts', 'ofArray', 'ofAny']],
    ['Box!int', ['ofBox', 'ofAny']],
    ['Box!int*', ['ofPointer', 'ofAny']],
    ['int[string]', ['ofMap', 'ofAny']],
  ])('a value of type %s has the functions that take it', (type, expected) => {
    expect(declared(`import lib; void f(${type} value) { void ofLocal(${type}); value.of$0 }`, FUNCTIONS)).toEqual(
      expected,
    );
  });

  test('a function is left out if the value is too wide for it, or is no lvalue', () => {
    const library = { 'lib.d': 'void ofByte(byte); void ofRef(ref int); void ofLong(long); int make();' };
    expect(declared('import lib; int i; auto x = i.of$0', library)).toEqual(['ofRef', 'ofLong']);
    expect(declared('import lib; auto x = make().of$0', library)).not.toContain('ofRef');
  });

  withTool('ldc2')('the functions of Phobos follow an edit of the type', () => {
    const text = 'import lib, std.algorithm.iteration; void f(S s) { s.filte$0 }';
    const { workspace, files, pathOf, cursors } = openProject({ 'app.d': text, 'lib.d': 'struct S {}' });
    const ask = () => finish(completion(workspace, cursors[0].path, cursors[0].offset)).items.map(({ name }) => name);
    expect(ask()).not.toContain('filter');
    files.setBuffer(pathOf('lib.d'), 'struct S { int front; bool empty; void popFront(); }');
    expect(ask()).toContain('filter');
  });

  test('a name from a module that is not found may be a function', () => {
    expect(declared('import nowhere : ofAll; auto x = 1.5.of$0')).toEqual(['ofAll']);
  });

  withTool('ldc2')('Phobos offers what suits a range, a string and a number', () => {
    const [range, text, number, file] = names(
      {
        'app.d': `import std;
        void main() { iota(3).map!(x => x * 2).$0; "a".$1; double d; d.$2; stdout.$3; }`,
      },
      { settings: undefined },
    );
    expect(range).toEqual(expect.arrayContaining(['front', 'filter', 'array', 'sum', 'each', 'writeln', 'to']));
    expect(text).toEqual(
      expect.arrayContaining(['strip', 'toUpper', 'split', 'startsWith', 'idup', 'format', 'exists']),
    );
    expect(number).toEqual(expect.arrayContaining(['sqrt', 'abs', 'isNaN', 'to']));
    expect(file).toEqual(expect.arrayContaining(['writeln', 'flush']));
    for (const name of ['sqrt', 'toStringz']) expect(range).not.toContain(name);
    for (const name of ['filter', 'toUpper']) expect(number).not.toContain(name);
  });
});

describe('fixed words', () => {
  test.each([
    ['void f() { fore$0 }', 'foreach'],
    ['version (lin$0', 'linux'],
    ['version = Mine; version (M$0) {}', 'Mine'],
    ['debug = Trace; void f() { debug ($0) {} }', 'Trace'],
    ['void f() @sa$0 {}', 'safe'],
    ['struct zTag {} @z$0 int x;', 'zTag'],
    ['enum x = __traits(hasM$0', 'hasMember'],
    ['void f() { scope ($0', 'exit'],
    ['pragma(ms$0', 'msg'],
    ['extern ($0) void f();', 'C'],
    ['void f() { outer: while (1) { break $0 } }', 'outer'],
  ])('%j starts with the right one', (text, first) => {
    expect(namesIn(text)[0]).toBe(first);
  });
});

describe('nothing is offered', () => {
  test.each([
    '// i$0',
    '// import $0\nint x;',
    'int x; /* i$0 */',
    '/+ /+ +/ i$0 +/',
    'void f() { /* x.$0',
    '#!/usr/bin/env r$0\n',
    'auto s = "i$0";',
    'auto s = "x.$0',
    'auto s = `\ni$0`;',
    'auto s = q{ i$0 };',
    "auto c = 'i$0",
    'auto n = a[0..$0',
    'auto n = 1$0',
    'auto n = 1.$0',
    '__EOF__\ni$0',
    'int $0',
    'int i$0 = 1;',
    'int a, $0',
    'int a, i$0;',
    'void f() { auto i$0 }',
    'void f() { Thing t$0 }',
    'void f() { Thing[] $0 }',
    'void f() { Thing* t$0; }',
    'void f() { const(char) c$0; }',
    'void f(int a, Thing $0) {}',
    'void f() { foreach (i$0; all) {} }',
    'struct S$0',
    'class $0 {}',
    'enum E { a, $0 }',
    'enum E {\n  a,\n  i$0\n}',
    'alias A$0 = int;',
    'version = V$0;',
  ])('in %j', (text) => {
    expect(namesIn(text)).toEqual([]);
  });
});
