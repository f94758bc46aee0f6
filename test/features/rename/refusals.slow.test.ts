import { withTool } from '../../support/tools';
import { openMarked, renameAt } from '../references/marked';

function reasonFor(code, newName = 'fresh') {
  const project = openMarked(code.startsWith('--- ') ? code : `--- a.d\n${code}`);
  const outcome = renameAt(project, project.marks[0], newName);
  return outcome.reason ?? outcome.doubts.at(0)?.reason;
}

test.each([
  ['class', '`class` is a keyword'],
  ['2x', '`2x` is not an identifier'],
  ['', 'not an identifier'],
  ['a.b', 'not an identifier'],
  ['__x', 'reserved'],
  ['main', 'a meaning of its own'],
])('the new name "%s"', (name, reason) => expect(reasonFor('void $1f() {}', name)).toContain(reason));

test.each([
  ['a neighbour', 'int $1x;\nint fresh;', 'clash with the `fresh` declared at a.d:2'],
  ['an overload set', 'void $1f() {}\nvoid fresh(int) {}', 'clash with the `fresh` declared at a.d:2'],
  ['an inactive branch', 'int $1x;\nversion (X) int fresh;', 'declared at a.d:2'],
  ['an inner local', 'void f(int $1x) {\n{ int fresh; } }', 'declared at a.d:2'],
  ['an outer local', 'void f() { int fresh;\nforeach ($1x; 0 .. 1) {} }', 'declared at a.d:1'],
  ['a template parameter', 'void f($1T,\nfresh)() {}', 'declared at a.d:2'],
  ['a parameter of its own', 'void $1f(\nfresh)() {}', 'declared at a.d:2'],
  ['a label', 'void f() { $1x: {\nfresh: } }', 'clash'],
  ['a method of a base', 'class A { void fresh() {} }\nclass B : A { void $1f() {} }', 'declared at a.d:1'],
  ['a method of a subclass', 'class A { void $1f() {} }\nclass B : A { void fresh() {} }', 'declared at a.d:2'],
  ['its own template', 'template fresh() {\nint $1x; }', 'clash'],
  ['an imported name', '--- a.d\nimport b : fresh;\nint $1x;\n--- b.d\nint fresh;', 'declared at b.d:1'],
  ['an imported package', '--- a.d\nimport fresh.b;\nint $1x;\n--- fresh/b.d\nmodule fresh.b;', 'declared at a.d:1'],
])('a clash with %s', (_, code, reason) => expect(reasonFor(code)).toContain(reason));

test.each([
  [
    'a local',
    'int $1long_name;\nint f(int fresh) {\nreturn long_name; }',
    'use at a.d:3 would be captured by the `fresh` declared at a.d:2',
  ],
  ['a member', 'int $1x;\nstruct S { int fresh;\nint f() { return x; } }', 'use at a.d:3 would be captured'],
  ['a with', 'struct S { int fresh; }\nint f(S s, int $1x) { with (s) return x; }', 'use at a.d:2 would be captured'],
  ['another import', '--- a.d\nint $1x;\n--- b.d\nint fresh;\n--- c.d\nimport a, b;\nint y = x;', 'use at c.d:2'],
  ['a method, under UFCS', 'struct S { void fresh() {} }\nvoid $1f(S s) {\ns.f(); }', 'use at a.d:3 would be captured'],
])('a capture by %s', (_, code, reason) => expect(reasonFor(code)).toContain(reason));

test.each([
  [
    'its own name',
    '--- a.d\nvoid $1f() {}\n--- fresh.d\nimport a;\nvoid g() { f(); }',
    'at fresh.d:2, `fresh` is the name of a module',
  ],
  [
    'its own package',
    '--- a.d\nint $1x;\n--- fresh/b.d\nmodule fresh.b;\nvoid g() { import a; x++; }',
    'at fresh/b.d:2',
  ],
  [
    'a package that is imported publicly',
    '--- a.d\nint $1x;\n--- b.d\npublic import fresh.c;\n--- fresh/c.d\nmodule fresh.c;\n--- d.d\nimport a, b;\nint y = x;',
    'at d.d:2',
  ],
  ['an import, under UFCS', '--- fresh.d\nint $1f(int);\n--- b.d\nimport fresh;\nint y = 1.f;', 'at b.d:2'],
])('a module that uses the symbol has the new name as %s', (_, code, reason) =>
  expect(reasonFor(code)).toContain(reason),
);

test.each([
  ['toString', 'struct S { int $1x; }', '`toString` of formatting'],
  ['put', 'struct S { void $1add(int); }', 'an output range'],
  ['length', 'struct R { int front, $1count; bool empty; void popFront(); }', '`length` of a range'],
  ['popFront', 'struct R { int front; bool empty; void $1next(); }', 'a range'],
  ['object', 'int $1x;', 'a meaning of its own'],
  ['close', 'struct S { void $1f(); }\nenum closes(T) = is(typeof(T.init.close()));', '`close` used at a.d:2'],
])('the new name `%s` is one that is looked for', (name, code, reason) =>
  expect(reasonFor(code, name)).toContain(reason),
);

test('a member may take the name of a range primitive in a type that is no range', () => {
  expect(reasonFor('struct S { int $1count; }', 'length')).toBeUndefined();
});

test('a capture by a built-in property', () => {
  expect(reasonFor('int $1size(int[] a) {\nreturn a.size; }', 'length')).toContain('at a.d:2, `length` would mean');
});

test.each([
  ['a global', 'int fresh;\nint f(int $1x) {\nreturn fresh; }', 'capture the `fresh` used at a.d:3'],
  ['an import', '--- a.d\nimport b;\nint $1x;\nint y = fresh;\n--- b.d\nenum fresh = 1;', 'used at a.d:3'],
  ['a UFCS call', 'struct S { void $1f() {} }\nvoid fresh(S s) {\ns.fresh(); }', 'used at a.d:3'],
  ['a UFCS call in a template', 'struct S { void $1f() {} }\nvoid fresh(T)(T t) {\nt.fresh(); }', 'used at a.d:3'],
  [
    'a word in generated code',
    'enum code = "fresh";\nint fresh;\nint f(int $1x) { return mixin(code); }',
    'used at a.d:1',
  ],
  ['the answer of a trait', 'struct S { int $1x; }\nenum has = __traits(hasMember, S, "fresh");', 'string at a.d:2'],
  ['a word in a mixin', 'int fresh;\nint f(int $1x) {\nreturn mixin("fresh"); }', 'used at a.d:3'],
])('a capture of %s', (_, code, reason) => expect(reasonFor(code)).toContain(reason));

test.each([
  ['a template', 'struct S { int $1x; }\nint f(T)(T t) { return t.x; }', 'use at a.d:2 may mean it'],
  ['a with', 'struct S { int $1x; }\nint x;\nint f(T)(T t) { with (t) return x; }', 'use at a.d:3 may mean it'],
  ['opDispatch', 'struct S { int $1x; }\nstruct W { int opDispatch(string s)(); }\nint y = W().x;', 'use at a.d:3'],
  ['an unused mixin template', 'struct S { int $1x; }\nmixin template M() { int y = x; }', 'use at a.d:2'],
  ['a member or a function', 'struct S { int f; }\nint $1f(int);\nint g(T)(T t) { return t.f; }', 'member at a.d:1'],
  ['an unknown base', 'import missing;\nclass C : Widget { override void $1paint() {} }', 'base that is not known'],
  ['a missing declaration', 'int y = $1x;', 'its declaration is not found'],
  ['a missing module', 'import missing : x;\nint y = $1x;', 'not found'],
  [
    'two modules',
    '--- a.d\nvoid $1f(int);\n--- b.d\nvoid f(string);\n--- c.d\nimport a, b;\nvoid g(T)(T t) { f(t); }',
    'use at c.d:2 may as well mean the declaration at b.d:1',
  ],
])('a use that is in doubt: %s', (_, code, reason) => expect(reasonFor(code)).toContain(reason));

test.each([
  ['a token string', 'int $1x;\nenum code = q{ x++; };', 'token string at a.d:2'],
  [
    'a branch that a generator does not take',
    'int $1x;\nstring code(bool on) { return on ? "x++;" : ""; }\nvoid f() { mixin(code(false)); }',
    'string at a.d:2',
  ],
  [
    'a generator that cannot be run',
    '--- a.d\nimport b;\nint $1x;\nvoid f() { mixin(outer()); }\n--- b.d\nstring lost(string);\nauto outer() { return lost("x++;"); }',
    'string at b.d:2',
  ],
  [
    'a table that reaches such a generator',
    'string lost(string);\nenum names = ["x"];\nint $1x;\nvoid f(alias list)() { mixin(lost(list[0])); }\nalias g = f!names;',
    'string at a.d:2',
  ],
  ['getMember', 'struct S { int $1x; }\nint f(S s) { return __traits(getMember, s, "x"); }', 'trait at a.d:2'],
  ['hasMember', 'struct S { int $1x; }\nenum has(T) = __traits(hasMember, T, "x");', 'trait at a.d:2'],
  [
    'a list of members',
    'struct S { int $1x; }\nstatic foreach (n; ["x"]) pragma(msg, __traits(getMember, S, n).sizeof);',
    'a.d:2',
  ],
  [
    'the argument of a mixin',
    'void run(string code)() { mixin(lost(code)); }\nint $1x;\nalias go = run!"x++;";',
    'string at a.d:3',
  ],
  ['a conversion to an enum', 'enum E { $1a }\nenum e = "a".to!E;', 'converted at a.d:2'],
  ['code that does not parse', 'int $1x;\nvoid f() { goto a b c x; }', 'at a.d:2, where the code does not parse'],
  ['a string lambda', 'struct S { int $1x; }\nalias sorted = sort!"a.x < b.x";', 'template is given at a.d:2'],
])('the word in %s', (_, code, reason) => expect(reasonFor(code)).toContain(reason));

test.each([
  ['main', 'void $1main() {}', 'the compiler looks for that name'],
  ['an operator', 'struct S { void $1opIndexOpAssign(string s)(int) {} }', 'the compiler looks for that name'],
  ['toString', 'struct S { string $1toString(); }', 'formatting'],
  ['a range primitive', 'struct R { int $1front; bool empty; void popFront(); }', 'a range'],
  ['a C function', 'extern (C) int $1abs(int);', '`extern (C)` at a.d:1'],
  ['a C variable behind a label', 'extern (C):\nversion (all) { __gshared int $1count; }', '`extern (C)` at a.d:2'],
  ['a C++ method', 'extern (C++) class C { void $1f(); }', '`extern (C++)`'],
  ['a constructor', 'struct S { $1this(int) {} }', 'Rename its type'],
  ['an interface file alone', '--- b.di\nvoid $1f();\n--- a.d\nimport b;', 'interface file, at b.di:1'],
])('a fixed name: %s', (_, code, reason) => expect(reasonFor(code)).toContain(reason));

describe('what is not the project', () => {
  const archived = (library, app) =>
    `--- dmodls.json\n{ "importPaths": [".", "lib.sar"] }\n--- app.d\n${app}\n--- lib.sar/lib.d\n${library}`;

  test('a declaration in an archive', () => {
    expect(reasonFor(archived('int x;', 'import lib; int y = $1x;'))).toMatch(
      /declared in a read-only archive, at .*lib\.d:1/,
    );
  });

  test('an overridden method in an archive', () => {
    const code = archived('interface I { void f(); }', 'import lib; class C : I { void $1f() {} }');
    expect(reasonFor(code)).toContain('the name of a method in a read-only archive');
  });

  test('a use in an archive', () => {
    expect(reasonFor(archived('import app; int y = x;', 'enum $1x = 1;'))).toContain('used in a read-only archive');
  });

  test("a method that a library's template calls", () => {
    const code = archived('void save(T)(T t) { t.toJson(); }', 'import lib; struct S { void $1toJson() {} }');
    expect(reasonFor(code)).toMatch(/use at .*lib\.d:1 may mean it/);
  });

  test("a field that an instance of a library's template reads", () => {
    const code = archived('int get(T)(T t) { return t.id; }', 'import lib; struct S { int $1id; } int y = get(S());');
    expect(reasonFor(code)).toMatch(/used in a read-only archive, at .*lib\.d:1/);
  });

  withTool('ldc2')('a method of the standard library', () => {
    const code = 'import core.sync.mutex;\nclass M : Mutex { override void $1lock() @trusted {} }';
    expect(reasonFor(code)).toMatch(/in the standard library, at .*mutex\.d:\d+/);
  });
});

test.each([
  ['a mixin of a parameter', 'mixin template M() { int $1size; }\nstruct S(alias T) { mixin T; int f() => size; }'],
  [
    'one of two `alias this`',
    'struct A { int size; } struct B { int $1size; }\nstruct S(bool c) { A a; B b; static if (c) alias a this; else alias b this; int f() => this.size; }',
  ],
])('a member that may be used through %s', (_, code) => expect(reasonFor(code)).toContain('use at a.d:2 may mean it'));

withTool('ldc2').each([
  [
    'puts the name together',
    'void $1parseA() {}\nvoid f() { mixin("parse" ~ "A();"); }',
    'mixin at a.d:2 puts the name together',
  ],
  [
    'makes a name of it that is used',
    'struct S { int $1size;\nmixin("int get_" ~ size.stringof ~ "();"); }\nint y = S().get_size;',
    'mixin at a.d:2 would no longer make the name `get_size`',
  ],
  [
    'uses its literal for a second name',
    'string both(string name) { return name ~ "++; " ~ name ~ "Count++;"; }\nint $1hit, hitCount;\nvoid f() { mixin(both("hit")); }',
    'no longer make the name `hitCount`',
  ],
  ['may put it together', 'void $1parseA() {}\nvoid f(string s)() { mixin("parse" ~ s ~ "();"); }', 'form `parse…`'],
  [
    'may make a name of it',
    'struct $1A {}\nvoid parseA() {}\nvoid f(T)() { mixin("parse" ~ T.stringof ~ "();"); }',
    'may make `parseA`',
  ],
  ['puts the new name together', 'int fresh;\nint f(int $1x) { return mixin("fre" ~ "sh"); }', 'mixin at a.d:2 makes'],
  ['computes its declaration', 'mixin("int co" ~ "unt;");\nint y = $1count;', 'generated, from what stands at a.d:1'],
])('a mixin %s', (_, code, reason) => expect(reasonFor(code)).toContain(reason));

test('a use that is a built-in property in another instance', () => {
  const code = 'struct S { int $1length; }\nauto f(T)(T t) { return t.length; }\nenum sum = f(S()) + f([1]);';
  expect(reasonFor(code)).toContain('a.d:2 also means a built-in property');
});

withTool('ldc2')('a literal that is both a name and a text is renamed with a warning', () => {
  const project = openMarked(
    '--- a.d\nstring shown(string s) { return `"` ~ s ~ `:", ` ~ s; }\nvoid g(string, int);\nvoid f(int $1x) { mixin("g(" ~ shown("x") ~ ");"); }',
  );
  const { edits, doubts, caveats } = renameAt(project, project.marks[0]);
  expect([edits.length, doubts, caveats]).toEqual([2, [], [expect.stringContaining('a.d:3 also goes into a string')]]);
});

const EACH_OF_A = 'void copy(A a, B b) { static foreach (n; __traits(allMembers, A))\n';

test.each([
  ['is put together', 'struct S { int $1getX(); }\nint f(S s) { return __traits(getMember, s, "get" ~ "X"); }'],
  [
    "is that of another type's member",
    `struct A { int $1x; } struct B { int x; } ${EACH_OF_A}__traits(getMember, b, n)++; }`,
  ],
  [
    'was filtered out by its form',
    `struct A { int x; void $1_skip(); } struct B {} ${EACH_OF_A}static if (n[0] != '_') __traits(getMember, a, n)++; }`,
  ],
])('a trait asks for a name that %s', (_, code) => expect(reasonFor(code)).toContain('trait at a.d:2 works out'));

test('a trait that goes through all members is no obstacle', () => {
  expect(reasonFor(`struct A { int $1x; } struct B {} ${EACH_OF_A}__traits(getMember, a, n)++; }`)).toBeUndefined();
});

test.each([
  [
    'uses it for another type',
    `struct A { int $1x; } struct B { int x; } ${EACH_OF_A}mixin("b." ~ n ~ "++;"); }`,
    'mixin at a.d:2 would use the new name',
  ],
  [
    'declares a member after it',
    'struct S { int $1x; } struct P { static foreach (n; __traits(allMembers, S)) mixin("int " ~ n ~ ";"); }\nint y = P().x;',
    'use at a.d:2 means what the mixin at a.d:1 declares',
  ],
  ['imports a text that is not found', 'int $1x;\nmixin(import("code.txt"));', 'text that the mixin at a.d:2 imports'],
])('a mixin %s', (_, code, reason) => expect(reasonFor(code)).toContain(reason));

test.each([
  ['`.stringof`', 'struct $1S {} struct W(T) {}\nstatic assert(W!S.stringof == "W!(S)");'],
  ['a loop over members', `struct A { int $1x; } struct B {} ${EACH_OF_A}static if (n != "x") static assert(0); }`],
  [
    'a literal that is renamed',
    'enum name = "x"; int $1x; void f() { mixin(name ~ "++;"); }\nstatic assert(name == "x");',
  ],
])('a string that is compared with %s', (_, code) =>
  expect(reasonFor(code)).toMatch(/compared with the \w+ at a\.d:2/),
);

test.each([
  ['a base', 'class B { int $1front; }\nclass R : B { bool empty; void popFront() {} }'],
  ['a mixin template', 'mixin template F() { int $1front; }\nstruct R { mixin F; bool empty; void popFront(); }'],
])('a range primitive that comes from %s', (_, code) => expect(reasonFor(code)).toContain('`popFront` at a.d:2'));

test.each([
  ['a template', 'int g(U)(U u) { return u.x; } int f(T t) { return g(t); }'],
  ['a mixin', 'int f(T t) { return mixin("t.x"); }'],
])('a use in %s that gets another type under another version', (_, code) => {
  const types = 'struct A { int $1x; } struct B { int x; }\nversion (X) alias T = B; else alias T = A;\n';
  expect(reasonFor(types + code)).toContain('Under another version, the use at a.d:3');
});

test('a function of what may be a module', () => {
  const code =
    '--- a.d\nint $1f();\n--- b.d\ntemplate from(string s) { mixin("import from = " ~ s ~ ";" ~ lost); }\nint y = from!"a".f();';
  expect(reasonFor(code)).toContain('use at b.d:2 may mean it');
});

test("a member of a unit test's type is not meant outside it", () => {
  expect(
    reasonFor('unittest { struct S { int $1x; } }\nint y = lost().x;\nunittest { lost!(a => a.x, "x"); }'),
  ).toBeUndefined();
});

test.each([
  ['a member that is out of its scope', 'struct S { int $1x; }'],
  ['a local of another function', 'mixin template M() {}\nvoid f(int $1x) { mixin M; }'],
])('a string for a generator cannot mean %s', (_, code) => {
  expect(
    reasonFor(`${code}\nstring code() { return lost("int x; x++;"); }\nvoid g() { mixin(code); }`),
  ).toBeUndefined();
});

test('a use in a template that reflection calls with another type', () => {
  const code = `struct A { int x; } struct B { int $1x; }
    struct H { int get(T)(T t) { return t.x; } }
    void f(H h) { h.get(A()); static foreach (n; __traits(allMembers, H)) __traits(getMember, h, n)(B()); }`;
  expect(reasonFor(code)).toContain('a.d:2 stands in a template that is also reached by reflection');
});

test('a use that a gap in the text of its mixin makes read as a declaration', () => {
  expect(reasonFor('int $1x;\nvoid f(string indent)() { mixin(indent ~ " x = 1;"); }')).toContain('a.d:2');
});
