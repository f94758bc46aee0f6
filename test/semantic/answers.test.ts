import { finish } from '../../server/files/work';
import { likeliest, ResolvedFile } from '../../server/semantic';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';

/** The answer for the name at `$0`, as its kind or reason and the lines of its symbols. */
function answerAt(har) {
  const { workspace, files, cursors, lineOf } = openProject(har.includes('--- ') ? har : { 'app.d': har });
  const [{ path, offset }] = cursors;
  const file = new ResolvedFile(workspace.tableFor(path), files.source(path));
  const [{ answer }] = finish(file.names({ within: { start: offset, end: offset + 1 } }));
  const lines = likeliest(answer).map((target) => lineOf({ path: target.path, start: target.offset }));
  return { text: [answer.reason ?? answer.kind, ...lines].join(' '), answer, lineOf };
}

withTool('ldc2').each([
  ['int a;\nint b = $0a;', 'found app.d:1'],
  ['enum n = int.$0sizeof;', 'found'],
  ['enum b = $0__ctfe;', 'found'],
  ['int x, y;\nvoid f() { auto (x, y) = tuple($0x, y); }', 'found app.d:1'],
  ['int x, y;\nvoid f() { auto (x, y) = tuple(x, y); $0x++; }', 'found app.d:2'],
  [
    '--- app.d\nimport lib;\nint a;\nclass C : B { int f() => $0a; }\n--- lib.d\nclass B { private int a; }',
    'found app.d:2',
  ],
  ['--- app.d\nimport lib;\nclass C : B { int f() => $0a; }\n--- lib.d\nclass B { private int a; }', 'absent lib.d:1'],
  [
    '--- app.d\nstruct S { public import lib; }\nint f(S s) { with (s) return $0a; }\n--- lib.d\nenum a = 1;',
    'found lib.d:1',
  ],
  ['struct S { public import gone; }\nint b = S.$0a;', 'unresolved import'],
  [
    'struct A { int a; }\nmixin template N() { A x; alias x this; }\nmixin template M() { mixin N; }\nstruct S { mixin M; }\nint f(S s) => s.$0a;',
    'found app.d:1',
  ],
  [
    'struct A { int a; }\nstruct S(bool b) { int x; A y; static if (b) alias x this; else alias y this;\nint f() => this.$0a; }',
    'unknown type',
  ],
  ['--- app.d\nimport lib;\nint f() => $0one.two.a();\n--- lib.d\nextern (C++, one.two) int a();', 'C++ namespace'],
  ['extern (C++, "one") int a();\nint f() => $0one.a();', 'absent'],
  ['struct S(bool b) { static if (b) int a; int f() => this.$0a; }\nint a(T)(T t);', 'static if app.d:1 app.d:2'],
  ['struct S(bool b) { static if (b) int a; int f() => this.$0a; }\nint a(string s);', 'found app.d:1'],
  ['void f() { synchronized final class C {} $0C c; }', 'found app.d:1'],
  ['int b = $0a;', 'absent'],
  ['struct S { int a; }\nint f(S s) => s.$0b;', 'absent'],
  ['version (none) int a;\nint b = $0a;', 'absent app.d:1'],
  ['--- app.d\nimport lib : $0b;\n--- lib.d\nint a;', 'absent'],
  ['--- app.d\nimport lib;\nint c = lib.$0b;\n--- lib.d\nint a;', 'absent'],
  ['--- app.d\nimport lib;\nint f(S s) => s.$0a;\n--- lib.d\nstruct S { private int a; }', 'absent lib.d:1'],
  ['import gone;\nint b = $0a;', 'unresolved import'],
  ['--- app.d\nimport lib;\nint b = $0a;\n--- lib.d\npublic import gone;', 'unresolved import'],
  ['import gone;\nstruct S {}\nint f(S s) => s.$0b;', 'unresolved import'],
  ['import gone : code;\nmixin(code);\nint b = $0a;', 'unexpanded mixin'],
  ['import gone : M;\nstruct S { mixin M; }\nint f(S s) => s.$0b;', 'unexpanded mixin'],
  ['--- app.d\nimport lib;\nint b = $0a;\n--- lib.d\nimport gone : code;\nmixin(code);', 'unexpanded mixin'],
  ['mixin template M() { int b = $0a; }', 'mixin host'],
  ['int a;\nmixin template M() { int b = $0a; }', 'mixin host app.d:1'],
  ['int f(T)(T t) => t.$0a;', 'unknown type'],
  ['int a;\nint f(T)(T t) { with (t) return $0a; }', 'unknown type app.d:1'],
  ['int a;\nclass C(B) : B { int f() => $0a; }', 'unknown type app.d:1'],
  ['struct S { int opDispatch(string s)() => 1; }\nint f(S s) => s.$0a;', 'opDispatch'],
  ['int a;\nstruct S(bool b) { static if (b) int a;\nint f() => $0a; }', 'static if app.d:2 app.d:1'],
  ['struct S(bool b) { static if (b) int a;\nint f() => $0a; }', 'found app.d:1'],
  ['int a;\nstruct S(bool b) { static if (b) int a;\nelse long a;\nint f() => $0a; }', 'found app.d:2 app.d:3'],
  ['int a;\nstruct S(bool b) { static if (b) { int a;\nint f() => $0a; } }', 'found app.d:2'],
])('%j is %s', (har, expected) => expect(answerAt(har).text).toBe(expected));

test('a guess lends its type to nothing behind it', () => {
  const text = 'struct S { int a; }\nS wrap(T)(T t) => S();\nint f(T)(T t) => t.wrap.$0a;';
  expect(answerAt(text).text).toBe('unknown type');
});

test('a name records the import that supplied it', () => {
  const { answer, lineOf } = answerAt(
    '--- app.d\nimport one;\nimport two;\nint b = $0a;\n--- one.d\n--- two.d\npublic import three;\n--- three.d\nint a;',
  );
  const [{ supplier }] = answer.symbols;
  expect(lineOf({ path: supplier.path, start: supplier.offset })).toBe('app.d:2');
});

test('a decided `static if` switches a public import too', () => {
  const library = 'enum isNew = 1 > 2;\nstatic if (isNew) public import a; else public import b;';
  const har = `--- app.d\nimport lib;\nint c = $0run;\n--- lib.d\n${library}\n--- a.d\nint run;\n--- b.d\nint run;`;
  expect(answerAt(har).text).toBe('found b.d:1');
});
