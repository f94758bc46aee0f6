import { applyEdits, editsByFile } from '../../../server/features/edits/edit';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';

/** Asks for an action at `$0` in app.d. Gives the text after it, the reason of a refusal, or undefined if none is offered. */
export function outcomeOf(action, { app, lib = '' }) {
  const project = openProject({ 'app.d': app, 'lib.d': lib, 'more.d': MORE });
  const [{ path, offset }] = project.cursors;
  const effect = finish(action(project.workspace, path, offset)).at(0)?.effect;
  if (effect?.kind !== 'change') return effect && { refused: effect.reason };
  const text = applyEdits(project.files.source(path).text, editsByFile(effect.edits).get(path));
  return { text, project };
}

const MORE =
  'struct Point {} struct Size {} struct Box(T) {} enum Unit { mm, cm } enum zero = 0; struct Outer { enum In { a } }';

/** Each is `[title, app.d, lib.d, parts of the result]`. The compiler must accept every result. */
export const CLASSES = [
  [
    'attributes',
    'import lib; class $0C : I {}',
    `interface I { @property ref int a() return @safe pure; nothrow @nogc { void b(scope ref int n, lazy bool, int[] all...) const; }
     void c(int n = 1, ...) shared; final void d() {} static void e() {} void f(T)(T t) {} deprecated void g(); }`,
    [
      'override @property ref int a() return @safe pure {',
      'override void b(scope ref int n, lazy bool, int[] all...) const nothrow @nogc',
      'void c(int n = 1, ...) shared',
      'deprecated override void g()',
    ],
  ],
  [
    'attributes around the interface',
    'import lib; class $0C : I, J {}',
    '@safe: shared interface I { void a(); } extern (C++): interface J { void b(); }',
    ['void a() shared @safe', 'extern (C++) override void b() @safe'],
  ],
  [
    'abstract methods and the overloads that they would hide',
    'import lib; class C : $0B { override void done() {} } auto c() { return new C; }',
    'class A { abstract: void one(); void done(); protected int two(int); } abstract class B : A { override void one() {} alias two = A.two; int two(long) { return 1; } }',
    ['alias two = typeof(super).two;', 'protected override int two(int)'],
  ],
  [
    'an interface that an abstract base leaves open',
    'import lib; class $0C : A {} auto c() { return new C; }',
    'interface I { void a(); void b(); } abstract class A : I { void a() {} }',
    ['{\n    override void b()'],
  ],
  [
    'an interface that is named again',
    'import lib; class $0C : A, I {}',
    'interface I { void a(); } class A : I { void a() {} }',
    ['override void a()'],
  ],
  [
    'one method for two interfaces',
    'import lib; class $0C : I, J {}',
    'interface I { Object a() nothrow; void b(); void b() const; } interface J { Exception a() @safe; }',
    ['override Exception a() nothrow @safe', 'void b() {', 'void b() const'],
  ],
  [
    'the missing overload',
    'import lib; class $0C : I { void a(int n) {} void a(void delegate(int) d) {} }',
    'interface I { void a(int); void a(ref long); void a(void delegate(int x) d); void a(bool delegate() d); }',
    ['void a(ref long)', 'void a(bool delegate() d)'],
  ],
  [
    'template arguments',
    'import lib; class $0C : J!(const int, 1 + 1) {}',
    'import more; interface I(T, U = T[]) { Box!T a(U all, typeof(this) other); I b(); } interface J(V, size_t n) : I!(V*) { V[n * 2] c(); }',
    [
      'import more : Box;',
      'Box!(const(int)*) a(const(int)*[] all, I!(const(int)*) other)',
      'const(int)[(1 + 1) * 2] c()',
    ],
  ],
  [
    'the parameters of the class',
    'import lib; class $0C(K) : I!(K[]) { void b(K[] k) {} } C!int c;',
    'interface I(T) { T a(T[string] m); void b(T); void b(int); }',
    ['K[] a(K[][string] m)', 'void b(int)'],
  ],
  [
    'sequences',
    'import lib; class $0C : I!(int, bool), I!long, I!() {}',
    'interface I(A...) { void a(A all); }',
    ['a(AliasSeq!(int, bool) all)', 'a(long all)'],
  ],
  [
    'an alias of an instance',
    'import lib; class $0C : J {}',
    'import more; interface I(T, Unit u) { T a(Unit x = u); } alias J = I!(Box!string[], Unit.cm);',
    ['import more : Box, Unit;', 'Box!string[] a(Unit x = cast(Unit) 1)'],
  ],
  [
    'imports',
    'module app;\n\nimport lib;\n\nclass $0C : I {}',
    'import more : P = Point, Outer; static import more; interface I { struct Own {} P a(more.Size s, Own o, Outer.In i, int n = more.zero); }',
    ['import lib;\nimport more : Outer, Point, Size, zero;\n', 'Point a(Size s, Own o, Outer.In i, int n = zero)'],
  ],
  [
    'names that are hidden',
    'import lib; struct Point {} class $0C : I { int Near; }',
    'import more; struct Near {} interface I { Point a(Near n); }',
    ['imported!"more".Point a(.Near n)'],
  ],
  [
    'a private default value',
    'import lib; class $0C : I {}',
    'private int k(); interface I { void a(int m = 0, int n = k(), int o = 2); }',
    ['a(int m, int n, int o = 2)'],
  ],
  [
    'mixed-in methods',
    'import lib; class $0C : I { mixin Half; }',
    'mixin template Half() { void a() {} } mixin template Asks(T) { T b(); } interface I { void a(); mixin Asks!int; mixin("void c();"); version (none) void d(); }',
    ['int b()', 'void c()'],
  ],
  [
    'an anonymous class',
    'import lib; auto c() { return $0new class I {}; }',
    'interface I { void a(); }',
    ['void a()'],
  ],
  [
    'a class with labels',
    'import lib; class C : I { int a;$0 private: int b; version (none): }',
    'interface I { void f(); }',
    ['}\n\nprivate: int b;'],
  ],
  [
    'a class without a body',
    'import lib;\nclass C : I$0\n',
    'interface I { void f(); }',
    ['class C : I\n{\n    override void f()\n'],
  ],
  [
    'the constructors of a base that needs arguments',
    'import lib; class $0C : A!int {} auto c() @safe { return new C(1, 2); }',
    `import more; abstract class A(T) { @disable this(); private this(bool); this(T, lazy long n, Unit u = Unit.cm) @safe;
     protected this(ref Point p, int[] all...) shared; this(U)(U[] u) {} this(char, ...); abstract void a(); }`,
    [
      'this(int argument1, lazy long n, Unit u = Unit.cm) @safe {\n        super(argument1, n, u);',
      'super(p, all);',
      'void a()',
    ],
  ],
  [
    'methods that take more than is asked',
    'import lib; class $0C : I { void a(in char[] s, const Object o) {} void b(const int n) {} }',
    'interface I { void a(string s, Object o); void b(int n); }',
    ['(const int n) {}\n\n    override void b(int n) {\n        assert(0, "not implemented");\n    }\n}'],
  ],
  [
    'overloads that take less',
    'import lib; class $0C : A {} auto c() { return new C; }',
    'class A { abstract void a(const(char)[]); abstract void a(char[]); void a(string) {} }',
    ['alias a = typeof(super).a;', 'void a(const(char)[])', 'void a(char[])'],
  ],
  [
    'methods from a loop',
    'import lib; class $0C : I {}',
    'alias Seq(A...) = A; interface I { static foreach (T; Seq!(int, string)) void a(T[] all); }',
    ['a(int[] all)', 'a(string[] all)'],
  ],
  [
    'an exception',
    'class $0C : Exception {} void f() pure @safe { throw new C("why"); }',
    '',
    ['this(string msg, string file = __FILE__, size_t line = __LINE__'],
  ],
  [
    'the standard library',
    'import std.range : InputRange; class $0C : InputRange!string {}',
    '',
    ['@property string front()', 'int opApply(scope int delegate(size_t, string))'],
  ],
];

const E = 'enum E { a, b, c, d }';

export const SWITCHES = [
  [
    'an empty switch',
    'import lib; void f(E e) { $0switch (e) {} }',
    E,
    ['case E.a:', 'case E.d:\n        break;\n    default:'],
  ],
  [
    'a final switch that returns',
    'import lib; int f(const E e) { final swi$0tch (e) { case E.b: return 1; } }',
    E,
    ['case E.a: assert(0, "not implemented");'],
  ],
  [
    'a default',
    'import lib; int f(E e) { switch (e) {$0 case E.a: return 1; case E.b: default: return 2; } }',
    E,
    ['return 1;\n    case E.c: goto default;\n    case E.d: goto default;\n    case E.b: default:'],
  ],
  [
    'lists and ranges',
    'import lib; void f(E e) { $0switch (e) { case E.a: .. case E.c: break; default: } }',
    E,
    ['break;\n    case E.d: goto default;\n    default:'],
  ],
  [
    'a with inside',
    'import lib; void f(E e) { $0final switch (e) with (E) { case a, b: break; } }',
    E,
    ['case c: break;'],
  ],
  [
    'a with around',
    'import lib; void f(E e) { with (E) $0final switch (e) { case a: break; } }',
    E,
    ['case b: break;'],
  ],
  ['an alias', 'import lib; alias F = E; void f(E e) { $0final switch (e) { case F.a: break; } }', E, ['case F.b:']],
  [
    'equal values',
    'import lib; void f(E e) { $0final switch (e) { case E.first: break; } }',
    'enum E { a = 1, first = a, deprecated old = 1 << 1, b = 2, last = b }',
    ['break;\n    case E.b: break;\n}'],
  ],
  [
    'values that are computed',
    'import lib; void f(E e) { $0final switch (e) { case E.a: break; case cast(E) 10: break; } }',
    "ulong g() { return 1; } enum E : ulong { a = 1 | 0, one = g(), line = '\\n', top = ulong.max, near = top - 1 }",
    ['10: break;\n    case E.top: break;\n    case E.near: break;\n}'],
  ],
  [
    'a value that the base type changes',
    'import lib; void f(E e) { $0final switch (e) { case E.all: break; } }',
    'enum E : uint { all = ~0, top = uint.max, none = 0 }',
    ['all: break;\n    case E.none: break;\n}'],
  ],
  [
    'strings',
    'import lib; void f(E e) { $0final switch (e) { case E.b: break; } }',
    'enum E : string { a = "x", b = "y", c = "x" }',
    ['break;\n    case E.a: break;\n}'],
  ],
  [
    'a last case that runs out',
    'import lib; void f(E e) { $0final switch (e) { case E.a: f(e); goto case; case E.b: f(e); } }',
    E,
    ['{\n    case E.c: break;\n    case E.d: break;\n    case E.a:'],
  ],
  [
    'an enum that is not imported',
    'import lib; void f() { $0final switch (g()) {} }',
    'import more; Outer.In g();',
    ['import more : Outer;', 'case Outer.In.a:'],
  ],
  [
    'a private enum',
    'import lib; void f() { $0final switch (g()) {} }',
    'private enum E { a } E g();',
    ['case typeof(g()).a:'],
  ],
  [
    'a switch inside',
    'import lib; void f(E e) { $0final switch (e) { case E.a: switch (e) { case E.b: break; default: } break; } }',
    E,
    ['case E.b: break;\n    case E.c'],
  ],
  [
    'a switch without a body',
    'import lib;\nvoid f(E e)\n{\n    final switch (e)$0\n    f(e);\n}',
    E,
    ['(e)\n    {\n        case E.a:\n            break;', '    }\n    f(e);'],
  ],
];
