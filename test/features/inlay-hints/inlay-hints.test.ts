import { applyEdits } from '../../../server/features/edits/edit';
import { inlayHints } from '../../../server/features/inlay-hints/inlay-hints';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';

/** The text must get exactly the hints that it holds in ‹ ›. */
function expectHints(marked, wanted = { types: true, parameters: true }) {
  const { workspace, files, pathOf, cursors } = openProject({ 'app.d': marked.replace(/‹.*?›/g, '') });
  const within = { start: cursors[0]?.offset ?? 0, end: cursors[1]?.offset ?? Infinity };
  const { items } = finish(inlayHints(workspace, pathOf('app.d'), within, wanted));
  const edits = items.map(({ offset, text }) => ({ start: offset, end: offset, text: `‹${text}›` }));
  expect(applyEdits(files.source(pathOf('app.d')).text, edits)).toBe(marked.replace(/\$\d/g, ''));
}

test.each([
  [
    'variables',
    'double g(); void f() { auto a‹double› = g(); const b‹const(int[])› = [1]; if (auto c‹bool› = a > 1) {} int d = 1; }',
  ],
  ['loops', 'void f(bool[char] m) { foreach (k‹char›, ref v‹bool›; m) {} foreach (int i; 0 .. 2) {} }'],
  ['lambdas', 'void g(void delegate(long) d); void f() { g((n‹long›) {}); }'],
  ['functions', 'struct S { auto f(int a = (1))‹double› const { return 1.0; } this(int) {} }'],
  [
    'fields without a dot',
    `struct S { int n; static int all; void f() const { auto a‹const(int)› = n; auto b‹int› = all; } void g() { auto c‹int› = n; } }
     void h(immutable S s) { with (s) { auto d‹immutable(int)› = n; } }`,
  ],
  ['instances', 'struct Box(T) {} Box!T box(T)(T t); auto b‹Box!int› = box(1);'],
  [
    'a range without a useful name',
    'auto r()‹range of int› { struct Result { int front; bool empty; void popFront(); } return Result(); } auto x‹range of int› = r();',
  ],
  [
    'nothing where the value spells the type',
    `class C {} struct S {} enum E { a } T to(T)(int n);
     void f() { auto a = new C; auto b = S(); auto c = cast(long) 1; auto d = E.a; auto e = 1.to!long; const g = S.init; }`,
  ],
  [
    'nothing that is not known',
    'struct Box(T) {} void f(T)(T t) { auto a = t; auto b = missing(); Box!T box; auto c = box; auto d = () => 1; auto e = }',
  ],
  [
    'in a loop that is unrolled, only what all iterations share',
    `alias Seq(A...) = A; void f() { foreach (T; Seq!(int, bool)) { T t; auto a = t; } foreach (x; Seq!(1, "")) auto a = x;
     foreach (i‹size_t›, x‹int›; Seq!(1, 2)) { auto a‹int› = x; auto b = Seq!(1, "")[i]; } }`,
  ],
  [
    'the result of the iteration that returns',
    'alias Seq(A...) = A; auto f()‹bool› { foreach (T; Seq!(int, bool)) static if (is(T == bool)) return T.init; }',
  ],
  ['nothing in a branch that is off', 'version (none) auto a = 1; else auto b‹int› = 1;'],
])('types: %s', (_, marked) => expectHints(marked));

test.each([
  [
    'calls',
    'void move(int x, int y, bool fast = false); void f() { move(‹x›1, ‹y›2, ‹fast›true); 1.move(‹y›2, ‹fast›true); }',
  ],
  [
    'overloads',
    'void g(int count); void g(bool[] flags); void f() { g(‹count›1); g(‹flags›[true]); g(missing()); g(1, 2); }',
  ],
  ['overloads that agree', 'void g(int one, int two); void g(int one, long three); void f() { g(‹one›1, missing()); }'],
  [
    'constructors and literals',
    'class C { this(int size) {} } struct P { int x, y; } void f() { new C(‹size›1); P(‹x›1, ‹y›2); }',
  ],
  ['nothing for the fields of a union', 'struct P { union { int one; long two; } int three; } void f() { P(1, 2); }'],
  [
    'up to a variadic',
    'void g(A...)(int level, A rest); void h(int[] all...); void f() { g(‹level›1, 2, 3); h(1, 2); }',
  ],
  ['up to a sequence', 'void g(int x, int y, int z); void f(A...)(A both) { g(‹x›1, both, 3); }'],
  ['up to a named argument', 'void g(int x, int y, int z); void f() { g(‹x›1, z: 2, y: 3); }'],
  [
    'nothing that has been said',
    `void g(int width, int height); void setSize(int size); void put(int value); void h(int p1, int); void log(string msg);
     void f(int width, int maxHeight) { g(width, maxHeight); g(/* w */ 1, ‹height›width); setSize(1); put(1); h(1, 2); log("a"); }`,
  ],
  ['a call that is being typed', 'void g(int width, int height); void f() { g(‹width›1, '],
])('parameters: %s', (_, marked) => expectHints(marked));

test('each kind can be turned off', () => {
  expectHints('int g(int size); auto a‹int› = g(1);', { types: true, parameters: false });
  expectHints('int g(int size); auto a = g(‹size›1);', { types: false, parameters: true });
});

test('a range gets the hints in it, also of a call that starts above it', () => {
  expectHints('int g(int x, int y); auto a = g(1,\n$0‹y›2);\nauto b‹int› = a;$1\nauto c = a;');
});
