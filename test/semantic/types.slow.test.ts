import { withTool } from '../support/tools';
import { expectDefinitions } from './marks';

const POINT = `struct Point { int /*x*/x; } struct Other { int x; }`;

withTool('ldc2')('the type of an expression leads to its members', () => {
  expectDefinitions(`${POINT}
    Point make(); auto guess() { auto made = make(); return made; }
    void f(Point* pointer, Point[] list, Point[string] map, Point[2][] grid, void* raw, Point delegate() lazily) {
      auto copy = make;
      int[] all = [
        copy./*>x*/x, guess()./*>x*/x, Point(1)./*>x*/x, (new Point)./*>x*/x, pointer./*>x*/x, (*pointer)./*>x*/x,
        list[0]./*>x*/x, list[1 .. $][0]./*>x*/x, map["a"]./*>x*/x, ("a" in map)./*>x*/x, grid[0][1]./*>x*/x,
        (cast(Point*) raw)./*>x*/x, lazily()./*>x*/x, (raw ? copy : make())./*>x*/x, (list ~ copy)[0]./*>x*/x,
        [copy][0]./*>x*/x, typeof(copy).init./*>x*/x, (() => copy)()./*>x*/x, (new Point[3])[0]./*>x*/x,
      ];
    }`);
});

test('foreach over arrays, maps, ranges, slices, opApply and delegates', () => {
  expectDefinitions(`${POINT}
    struct Range { Point front; bool empty; void popFront(); }
    struct List { Range opSlice(); }
    struct Tree { int opApply(int delegate(ref Other) body_); int opApply(int delegate(int, ref Point) body_); }
    void f(Point[] array, Other[Point] map, List list, Tree tree, int delegate(int delegate(ref Point)) walk) {
      int n;
      foreach (i, p; array) n += p./*>x*/x;
      foreach (key, value; map) n += key./*>x*/x;
      foreach (p; Range()) n += p./*>x*/x;
      foreach (p; list) n += p./*>x*/x;
      foreach (depth, p; tree) n += p./*>x*/x;
      foreach (p; walk) n += p./*>x*/x;
    }`);
});

test('bases, interfaces, this and super', () => {
  expectDefinitions(`
    interface Named { string /*name*/name(); }
    class Base { /*plain*/this() {} /*sized*/this(int size) {} int /*size*/size; void /*base*/draw() {} }
    abstract class /*Shape*/Shape : Base, Named {
      this() { /*>sized*/super(1); }
      override void /*own*/draw() { super./*>base*/draw(); /*>Shape*/this./*>own*/draw(); /*>size*/size++; /*>name*/name(); }
    }`);
});

test('aliases, alias this and operators', () => {
  expectDefinitions(`${POINT}
    alias /*Place*/Place = Point;
    struct Wrapper { Point inner; alias inner this; int f() { return /*>x*/x; } }
    struct Table { Point opIndex(int); Point opBinary(string op : "+")(Table); Other opBinary(string op : "-")(Table); Point opCall(); }
    struct Proxy { Point opDispatch(string name)() { return Point(); } }
    int f(/*>Place*/Place place, Wrapper wrapper, Table table, Proxy proxy) {
      return place./*>x*/x + wrapper./*>x*/x + table[0]./*>x*/x + (table + table)./*>x*/x + table()./*>x*/x + proxy./*>*/any./*>x*/x;
    }`);
});

test('template arguments are put into members', () => {
  expectDefinitions(`${POINT}
    struct Box(T, U = T[]) { T value; U all; Box self(); static if (is(T == Point)) int /*special*/extra; else int extra; }
    template Pick(bool first, A, B) { static if (first) alias Pick = A; else alias Pick = B; }
    template wrap(alias f) { auto wrap(T)(T value) { return f(value); } }
    T unbox(T)(Box!T box) { return box.value; }
    auto last(Types...)(Types values) { return values[$ - 1]; }
    int f(Box!Point box) {
      return box.value./*>x*/x + box.self.all[0]./*>x*/x + box./*>special*/extra + unbox(box)./*>x*/x +
        Pick!(false, Other, Point).init./*>x*/x + last(1, box.value)./*>x*/x + wrap!(b => b.value)(box)./*>x*/x;
    }`);
});

test('inside a template, only what does not depend on the arguments has an answer', () => {
  expectDefinitions(`${POINT}
    struct Box(T) { T /*value*/value; }
    int length(Point);
    auto f(T)(T any, Point point, Box!T box) { return any./*>*/x + any./*>*/length + point./*>x*/x + box./*>value*/value; }`);
});

test('a lambda takes its parameter types from the delegate that it is given to', () => {
  expectDefinitions(`${POINT}
    void visit(int depth, int delegate(Point) visitor);
    void f() { visit(1, p => p./*>x*/x); (1).visit(p => p./*>x*/x); int delegate(Point) d = p => p./*>x*/x; }`);
});

test('UFCS yields to members, and never calls a local or a member of the caller', () => {
  expectDefinitions(`
    struct P { int /*member*/size(); }
    int size(P); int /*free*/area(P);
    struct Caller { int area(); int f(P p) { int area; return p./*>member*/size + p./*>free*/area; } }`);
});

withTool('ldc2')('overloads are told apart by count and type', () => {
  expectDefinitions(`
    class A {} class B : A {} enum E { e }
    void /*none*/f(); void /*int*/f(int); void /*long*/f(long); void /*double*/f(double); void /*text*/f(const(char)[]);
    void /*wide*/f(wstring); void /*A*/f(A); void /*E*/f(E); void /*two*/f(int, int, int = 0); void /*many*/f(bool, string[]...);
    void /*ref*/g(ref int); void /*value*/g(int);
    void main() {
      /*>none*/f(); /*>int*/f(1); /*>long*/f(1L); /*>double*/f(1.5f); /*>text*/f("a"); /*>wide*/f("a"w); /*>A*/f(new B);
      /*>E*/f(E.e); /*>two*/f(1, 2); /*>many*/f(true, "a", "b"); short s; /*>int*/f(s); (1)./*>two*/f(2);
      int n; /*>ref*/g(n); /*>value*/g(n + 1);
    }`);
});

test('lambdas are told apart by their parameters and by whether they return a value', () => {
  expectDefinitions(`
    void /*void*/each(void delegate(int)); void /*int*/each(int delegate(int)); void /*two*/each(void delegate(int, int));
    void f(int n) { /*>void*/each((a) { n++; }); /*>int*/each((a) { return n; }); /*>two*/each((a, b) { n++; }); }`);
});

test('getters, setters and const methods', () => {
  expectDefinitions(`
    struct S { int /*get*/size(); void /*set*/size(int); void /*mutable*/look(); void /*const*/look() const; }
    void f(S s, const S c) { s./*>set*/size = s./*>get*/size; s./*>mutable*/look(); c./*>const*/look(); }`);
});

withTool('ldc2')('templates are told apart by constraints and specializations, and yield to a plain function', () => {
  expectDefinitions(`
    struct Range { int front; }
    enum hasFront(T) = is(typeof(T.init.front));
    void /*range*/f(T)(T) if (hasFront!T) {} void /*rest*/f(T)(T) if (!hasFront!T && !is(T : E[], E)) {} void /*array*/f(T)(T[]) {}
    struct /*any*/Box(T) {} struct /*pointer*/Box(T : U*, U) {}
    enum wide(wstring s) = 2; enum /*narrow*/wide(string s) = 1; enum n = /*>narrow*/wide!"a";
    void /*generic*/g(T)(T) {} void /*plain*/g(long) {}
    void main() {
      /*>range*/f(Range()); /*>rest*/f(1); /*>array*/f([1]); /*>any*/Box!int a; /*>pointer*/Box!(int*) b;
      /*>plain*/g(1); /*>generic*/g("a");
    }`);
});

withTool('ldc2')('overloads join across modules and through an alias', () => {
  expectDefinitions(`
    --- app.d
    import a, b;
    class Base { void /*base*/put(int) {} void put(string) {} }
    class Derived : Base { alias put = Base.put; override void /*derived*/put(string) {} }
    void f(Derived d) { /*>a*/write(1); /*>b*/write("a"); d./*>base*/put(1); d./*>derived*/put("a"); }
    --- a.d
    void /*a*/write(int);
    --- b.d
    void /*b*/write(string);`);
});

test('where the choice cannot be made, the candidates are listed', () => {
  expectDefinitions(`
    void /*number*/f(int); void /*text*/f(string); void f(int, int);
    void main() { /*>number,text*/f(mixin(__DATE__[7 .. $])); }`);
});

test('a member that a string mixin declares wins over a free function', () => {
  expectDefinitions(`struct S { mixin("int /*size*/size;"); } int size(int); int /*area*/area(S);
 int f(S s) { return s./*>size*/size + s./*>area*/area; }`);
});

test('a loop takes the opApply that suits the qualifier of its subject', () => {
  expectDefinitions(`struct P { int /*p*/n; } struct Q { int /*q*/n; }
    struct T { int opApply(int delegate(ref P)); int opApply(int delegate(Q)) const; }
    void f(T t, const T fixed) { foreach (each; t) each./*>p*/n++; foreach (each; fixed) each./*>q*/n++; }`);
});

test('a result is inferred from the iteration that returns it', () => {
  expectDefinitions(`struct P { int /*p*/n; } struct Q { int /*q*/n; }
    auto last(Ts...)() { static foreach (i, T; Ts) static if (i + 1 == Ts.length) return T(); }
    int x = last!(P, Q)()./*>q*/n;`);
});

withTool('ldc2')('a template is instantiated where an alias of it is imported too', () => {
  expectDefinitions(`
    --- app.d
    import a, b;
    struct P { int /*n*/n; }
    int f(Same!P p) { return p./*>n*/n; }
    --- a.d
    alias Same(T) = T;
    --- b.d
    static import a;
    alias Same = a.Same;`);
});
