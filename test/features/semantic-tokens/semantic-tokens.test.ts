import { semanticTokens } from '../../../server/features/semantic-tokens/semantic-tokens';
import { finish } from '../../../server/files/work';
import { resolvedFile } from '../../../server/semantic';
import { openProject } from '../../support/project';

/** Each token of app.d as `text:type.modifier`, between the markers if there are any. */
function tokensIn(text, others = {}, options = undefined) {
  const { workspace, files, pathOf, cursors } = openProject({ 'app.d': text, ...others }, options);
  const within = cursors.length > 0 ? { start: cursors[0].offset, end: cursors[1].offset } : undefined;
  const source = files.source(pathOf('app.d'));
  const { items } = finish(semanticTokens(workspace, source.path, within));
  const shown = items.map(
    ({ start, end, type, modifiers }) => `${source.text.slice(start, end)}:${[type, ...modifiers].join('.')}`,
  );
  return Object.defineProperty(shown, 'resolved', {
    value: resolvedFile(workspace.tableFor(source.path), source).size,
  });
}

const having = (modifier, tokens) =>
  tokens.filter((each) => each.includes(`.${modifier}`)).map((each) => each.replace(/:\w+[.\w]*$/, ''));

test('a use has the kind of its declaration', () => {
  const lib = `module geo.lib;
    class C { int field; static int shared_; void method(); } interface I {} struct S {} union U {} enum E { one }
    enum limit = 1; void free(int); template each(T) { void each(T) {} } template Space() { int x; }
    alias Number = int; alias other = free;`;
  const app = `import geo.lib;
    void f(T)(C c, const T t) { $0 c.field; c.shared_; c.method(); I; S; U; E.one; limit; t.free; each(1); Space!().x;
      Number.sizeof; other(1); geo.lib.free(1); T; nothing; $1}`;
  expect(tokensIn(app, { 'geo/lib.d': lib }).join(' ')).toBe(
    'c:parameter field:property c:parameter shared_:property.static c:parameter method:method I:interface S:struct ' +
      'U:struct E:enum one:enumMember limit:variable.readonly t:parameter.readonly each:function Space:macro x:variable ' +
      'Number:type sizeof:property other:function geo:namespace lib:namespace free:function T:typeParameter',
  );
});

test('declarations, attributes and modules are marked, and constructors and labels are not', () => {
  expect(tokensIn('module a.b; struct A { this(int n) { again: } } class B { @A(1) abstract void f(); }')).toEqual([
    'a:namespace',
    'b:namespace',
    'A:struct.declaration',
    'n:parameter.declaration',
    'B:class.declaration',
    'A:decorator',
    'f:method.abstract.declaration',
  ]);
});

test('a name is struck only where the deprecated declaration is the one that is meant', () => {
  const lib = `deprecated void f(int); void f(bool, bool); deprecated("no") struct Old {} deprecated alias was = g; void g();
    enum E { deprecated a, b } template t(T) { deprecated void t(T) {} } deprecated: int labelled;`;
  const app = `import lib, old; void main() { f(1); f(true, true); Old o; was(); g(); E.a; E.b; t(1); labelled = 1; }
    void h(A...)(A xs) { f(xs); }`;
  const tokens = tokensIn(app, { 'lib.d': lib, 'old.d': 'deprecated module old;' });
  expect(having('deprecated', tokens)).toEqual(['old', 'f', 'Old', 'was', 'a', 't', 'labelled']);
});

test('the lines of a branch that is off are dimmed, and hold no other token', () => {
  const text =
    'version (Mine) { int on; } else {\r\n  int off; // why\r\n\r\n  version (all) int inner;\r\n}\r\nstatic if (1 > 2) int never;';
  expect(tokensIn(text, {}, { flags: ['-version=Mine'] })).toEqual([
    'on:variable.declaration',
    'int off; // why:comment.inactive',
    'version (all) int inner;:comment.inactive',
    'int never;:comment.inactive',
  ]);
});

test.each([
  ['a test of a template parameter', 'void f(T)() { static if (is(T == int)) int a; else int b; }'],
  ['a test of a name that is not found', 'static if (missing) int a; else int b;'],
  ['unit tests', 'version (unittest) int a; else int b;'],
  ['a version that the tests set', 'version (unittest) version = Testing; version (Testing) int a;'],
  ['a version that a static if sets', 'static if (missing) version = V; version (V) int a;'],
  [
    'an item of a sequence',
    'alias Seq(A...) = A; void f() { foreach (T; Seq!(int, bool)) static if (is(T == bool)) f(); }',
  ],
  ['a loop variable', 'static foreach (i; 0 .. 2) static if (i == 1) int a;'],
])('nothing is dimmed by %s', (_, text) => {
  expect(having('inactive', tokensIn(text))).toEqual([]);
});

test('a range resolves only its own names, and is dimmed by a condition above it', () => {
  const tokens = tokensIn('int a, b;\nversion (none) {\nint c;\n$0int d;\n}\nint e = a;$1\nint f = b;');
  expect(tokens).toEqual(['int d;:comment.inactive', 'e:variable.declaration', 'a:variable']);
  expect(tokens.resolved).toBe(2);
});

test('half-typed code keeps the tokens around it', () => {
  expect(tokensIn('struct S { int x; }\nvoid f(S s) {\n  $0s.\n  if (s.x$1').slice(-2)).toEqual([
    's:parameter',
    'x:property',
  ]);
});
