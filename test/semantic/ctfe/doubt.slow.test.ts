// Cases in which the obvious answer is not the compiler's.
import { withTool } from '../../support/tools';
import { compiledTexts, evaluatedTexts } from './texts';

const DECLARATIONS = `import std.algorithm, std.array, std.conv, std.format, std.random, std.range, std.traits, std.typecons;
struct S { int n; void change() {} int read() const { return n; } @disable void off(); }
struct Made { this(string) {} } struct Unique { @disable this(this); } struct Refers { int* p; }
struct Number { int n; alias n this; } struct Sized(uint n) {} struct List(Ts...) {}
struct Sliced { bool empty = true; int front; void popFront() {} int[] opSlice() { return [9]; } }
struct Endless { int front; enum empty = "a".length > 1; void popFront() {} }
interface I {} enum E { a } enum one = 1; enum uint all = -1; enum string none = null;
class Base { string who() { return "base"; } private string own() { return "base"; } string viaOwn() { return own(); } }
class Leaf : Base { override string who() { return "leaf"; } private string own() { return "leaf"; }
  string above() { return Base.who(); } }
__gshared { int i; const int fixed; double real_; int[] list; S s; const S constant; Number number; Base base; Leaf leaf; }
void byReference(ref int) {} void fails(T)(T t) { t.missing(); } template Checked(T) { static assert(is(T == int)); enum Checked = 1; }
int system() { return 1; } string pick(bool) { return "bool"; } string pick(long) { return "long"; }
template Holds(alias c) { static if (c) enum Holds = "yes"; else enum Holds = "no"; }
enum isForeign = __traits(getLinkage, system) == "C";
int open(T)(T) if (isForeign) { return 1; }
auto open(T)(T) if (!isForeign) { return __traits(getLinkage, system); }
mixin template Part(T) if (isForeign) { int part; }
mixin template Part(T) if (!isForeign) { long part; } struct Whole { mixin Part!Number; }
struct Opaque; struct Link(T) { Link!T* next; } struct Picky(T) { static assert(is(T == int)); alias Item = T; }
struct Field(T) { T.Missing field; } alias Through(T) = Picky!T;
enum Text : string { a = "a" } const int small = 1; void narrow(ubyte) {} __gshared int function() pointer;
extern (C++) class Cpp { void f() {} } class CppLeaf : Cpp {} mixin template Inner() { class Mixed {} }
extern (C++) { struct Outer { class Nested {} extern (D) class Own {} } mixin Inner; interface Callback {} }
struct Labels { extern (C++): class First {} extern (D): class Second {} extern (C++) {} class Third {} } class Listener : Callback {}
extern (C++) mixin template Marked() { class Unmarked {} } mixin Marked;
interface IUnknown {} class Com : IUnknown {} extern (C++) auto local() { static class Local {} return new Local; }
struct Failing { bool empty; int front()() { static assert(0); } void popFront() {} size_t length()() { static assert(0); } }
struct Odd { bool empty; int front; void popFront() {} int save; int length; } struct Holder { Unique[2] pair; }
struct Stuck { bool empty; int front; void popFront(int) {} }
void tie(int, const int[]) {} void tie(const int, const int[]) {} void nothing() {} __gshared int[3] three;`;

const run = (body) => `(() { ${body} }())`;
const items = (text) => text.trim().split(/\s*\n\s*| {2,}/);

const KNOWN = items(`
  is(Unmarked : Object)
  is(typeof(s.n))  is(typeof(s.missing))  is(typeof(constant.read()))  is(typeof(system(1)))  is(typeof(i + 1 < i))
  is(const S : S)  is(I : Object)  is(const(int)* : void*)  is(int** : const(int)**)  is(Leaf* : const(Base)*)
  is(List!1 == List!T, T)  is(int[] == U[], U : string)  is(Sized!all == Sized!(uint.max))  isInfinite!Endless
  is(Cpp : Object)  is(CppLeaf : Object)  is(Outer.Nested : Object)  is(Outer.Own : Object)  is(Mixed : Object)
  is(Labels.First : Object)  is(Labels.Second : Object)  is(Labels.Third : Object)  is(Listener : Object)  is(Com : Object)
  is(typeof(local()) : Object)  __traits(hasMember, Cpp, "opEquals")  __traits(compiles, Cpp.toString)
  isInputRange!Odd  isInputRange!(Unique*[])  is(Unqual!(const int) == int)  is(Unsigned!int == uint)
  typeof(i && nothing()).stringof  __traits(hasMember, int, "narrow")  __traits(hasMember, i, "missing")
  is(int[one])  is(int[string]*)  is(Picky!int == struct)  is(Picky!int.Item)  is(Link!int == struct)
  is(int function() : string function())  is(const(int)[3] == const(int[3]))  pick(one)  format("é%s"d, 1).length
  typeof(E.a << 1).stringof  typeof('ﬁ').stringof  typeof(number++).stringof  [-1].canFind(uint.max)`).concat(
  [
    'Base b = new Leaf; return b.viaOwn ~ b.who;',
    'auto a = S(1).repeat(2).array; auto b = a.array; a[0].n = 5; return text(a[1].n, b[0].n);',
    'int n; int[] a = [0, 0]; a[n++] = n++; return a.text;',
  ].map(run),
);

const DOUBTFUL = items(`
  S("a")  Made(1)  int("a")  s.off()  constant.change()  list["a"]  real_<<1  s<s  1=2  [1,"a"]  byReference(fixed)
  fails(1)  Checked!long  import("missing")  ()@safe=>system()`)
  .map((each) => `is(typeof(${each}))`)
  .concat(
    items(`
      is(const Refers : Refers)  is(void delegate() : void function())  is(List!1.0 == List!2.0)  Holds!none
      is(int[i])  is(int[-1])  is(int[void])  is(int[i][])  is(missing*)  is(void function(missing))  is(typeof(system)[])
      is(Picky!long == struct)  is(Picky!long.Item)  is(Through!long*)  is(Field!int == struct)
      __traits(compiles, S.n + 1)  __traits(compiles, Text.max)  __traits(compiles, string.length)  __traits(compiles, I.toString)
      __traits(compiles, narrow(small))  __traits(compiles, pointer.ptr)  __traits(hasMember, I, "toString")
      is(typeof(*pointer) == function)  __traits(compiles, void.init)  __traits(compiles, Opaque.sizeof)  __traits(compiles, (int[i]).sizeof)
      __traits(compiles, fails!int)  __traits(isIntegral, int, float)  __traits(hasMember, Made, "__ctor")
      __traits(hasMember, Unique, "opAssign")  __traits(hasMember, Number, "max")  isInputRange!(const Sliced)
      isOutputRange!(char[], char)  typeof([leaf] ~ base).stringof  typeof(open(number)).stringof
      isInputRange!Failing  hasLength!Failing  is(ElementType!Failing == int)  isForwardRange!Odd  hasLength!Odd
      isInputRange!Stuck  isInputRange!(Unique[])  isRandomAccessRange!(Holder[])  isIterable!(Unique[])
      is(Tuple!(int, "a", int, "a") == struct)  __traits(compiles, tie(1, list))  __traits(compiles, three.tupleof)
      __traits(hasMember, i, "byReference")  __traits(isFloating, cfloat)  is(ifloat : idouble)
      is(LinearCongruentialEngine!(uint, 9, 0, 5) == struct)  __traits(compiles, cfloat.nan)  is(typeof(Cpp.init == CppLeaf.init))
      typeof(Whole.part).stringof  (new Leaf).above`),
    [
      'Base b = new Leaf; return b.own;',
      'int[] a = [1, 2]; foreach (ref x; a.retro) x++; return a.text;',
      'string t; foreach (ref at, x; [1, 2, 3]) { t ~= x.text; at++; } return t;',
      'string t; foreach (x; Sliced()) t ~= x.text; return t;',
    ].map(run),
  );

withTool('ldc2')('a result is the compiler’s or unknown', () => {
  const expressions = [...KNOWN, ...DOUBTFUL];
  const [ours, wanted] = [evaluatedTexts, compiledTexts].map((texts) => texts(DECLARATIONS, expressions));
  const rows = expressions.map((expression, index) => ({ expression, ours: ours[index], wanted: wanted[index] }));
  const isRight = ({ expression, ours, wanted }) =>
    wanted !== undefined && (ours === wanted || (ours === undefined && DOUBTFUL.includes(expression)));
  expect(rows.filter((row) => !isRight(row))).toEqual([]);
});
