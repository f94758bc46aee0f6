// Projects in which a rename from any `$1` replaces exactly the words marked so, each with the flags it compiles under.
export const RENAMES: [title: string, har: string, ...flags: string[][]][] = [
  [
    'a function across files, in every form of use',
    `--- lib.d
     module lib;
     /// area
     int $1area(int side) { return side * side; }
     unittest { assert($1area(2) == 4, "area"); }
     --- app.d
     import lib;
     import io = lib;
     struct Room { int area; }
     int f(Room room) { auto p = &$1area; return 2.$1area + lib.$1area(3) + io.$1area(1) + .$1area(room.area); }
     int g(int area) { return area; }`,
  ],
  [
    'all overloads, but not those of another module',
    `--- a.d
     void $1show(int) {}
     void $1show(T)(T[]) {}
     --- b.d
     struct B {}
     void show(B) {}
     --- app.d
     import a, b;
     void f() { $1show(1); $1show([1]); show(B()); }`,
  ],
  [
    'an eponymous template',
    `--- app.d
     template $1Count(int n) { static if (n == 0) enum $1Count = 0; else enum $1Count = $1Count!(n - 1) + 1; }
     static assert($1Count!3 == 3);`,
  ],
  [
    'overrides, interface methods and anonymous classes',
    `--- shapes.d
     interface Shape { int $1area(); }
     interface Plot { int $1area(); }
     class Square : Shape, Plot { int $1area() { return 1; } }
     class Other { int area() { return 0; } }
     --- app.d
     import shapes;
     class Cube : Square { override int $1area() { return 6 * super.$1area(); } }
     int f(Plot plot, Other other) {
       Shape shape = new class Shape { int $1area() { return 2; } };
       return plot.$1area + other.area + shape.$1area();
     }`,
  ],
  [
    'an interface method that a class implements by inheritance',
    `--- a.d
     interface Task { void $1run(); }
     interface Chore : Task {}
     class Runner { void $1run() {} }
     --- b.d
     import a;
     class Job : Runner, Chore {}`,
  ],
  [
    'the members that the rounds of a loop over a sequence mean',
    `--- app.d
     alias Sequence(T...) = T;
     struct A { int $1x; }
     struct B { int $1x; }
     struct C { int x; }
     void f() { foreach (T; Sequence!(A, B)) { T t; t.$1x++; } }`,
  ],
  [
    'a private member beside a token string of another module',
    `--- a.d\nstruct S { private int $1x; }\n--- b.d\nimport a;\nenum code = q{ int x; };\nmixin(code);`,
  ],
  [
    'the same name in several version branches',
    `--- app.d
     version (Fast) struct Timer { int $1ticks; } else struct Timer { long $1ticks; }
     long f(Timer timer) { version (Fast) return timer.$1ticks; else return timer.$1ticks / 2; }`,
    [],
    ['-d-version=Fast'],
  ],
  [
    'counterparts in modules that a version chooses between',
    `--- fast.d
     struct Engine { void $1start() {} }
     --- slow.d
     struct Engine { void $1start() {} }
     --- engine.d
     version (Fast) public import fast; else public import slow;
     --- app.d
     import engine;
     void f(Engine motor) { motor.$1start(); }`,
    [],
    ['-d-version=Fast'],
  ],
  [
    'an interface file beside its implementation',
    `--- lib/geo.di
     module lib.geo;
     struct Point { int $1norm(); }
     --- lib/geo.d
     module lib.geo;
     struct Point { int $1norm() { return 1; } }
     --- app.d
     import lib.geo;
     int f(Point point) { return point.$1norm(); }`,
  ],
  [
    'selective, public and renaming imports',
    `--- a.d
     int $1limit;
     --- b.d
     public import a : $1limit;
     --- app.d
     import b : $1limit, bound = $1limit;
     int f() { return $1limit + bound; }`,
  ],
  [
    'the new name of a renaming import',
    `--- app.d
     import std.ascii : $1digit = isDigit;
     bool f() { return $1digit('1') && '2'.$1digit; }`,
  ],
  ['the alias of a module', `--- app.d\nimport $1text = std.ascii;\nbool f() { return $1text.isDigit('1'); }`],
  [
    'an alias without its target',
    `--- app.d
     static import std.ascii;
     alias $1isDigit = std.ascii.isDigit;
     bool f() { return $1isDigit('1'); }`,
  ],
  [
    'a type, where it is built and named',
    `--- app.d
     class $1Node(T) { $1Node next; this(T) {} static $1Node!int make() { return new $1Node!int(1); } }
     alias List = $1Node!int;
     @($1Node!int) List f(Object o) { return is(List == $1Node!U, U) ? cast($1Node!int) o : new List(2); }`,
  ],
  [
    'a field in initialisers, with, alias this and contracts',
    `--- app.d
     struct Box { int $1size; alias $1size this; invariant($1size >= 0); this(int size) { this.$1size = size; } }
     struct Shelf { Box box; alias box this; int size(int) { return box.$1size; } }
     int f(Box* box) in (box.$1size > 0) { with (box) return $1size; }`,
  ],
  [
    'a field in nested struct initialisers',
    `--- app.d
     struct Point { int $1x; }
     struct Line { Point from; int x; }
     Line line = { from: { $1x: 1 }, x: 2 };
     Line bare = { { $1x: 1 }, 2 };
     Point[] points = [{ $1x: 3 }];`,
  ],
  [
    'an enum member',
    `--- app.d
     enum Colour { $1red, crimson = $1red }
     enum Wine { red }
     int f(Colour colour) { with (Colour) switch (colour) { case $1red: return Wine.red; default: return Colour.$1red; } }`,
  ],
  [
    'a label',
    `--- app.d
     void f(int outer) { $1outer: while (outer) { if (outer) break $1outer; goto $1outer; } }
     void g() { outer: for (;;) continue outer; }`,
  ],
  [
    'a local, and no other of its name',
    `--- app.d
     int f() { int sum; foreach ($1i; 0 .. 3) sum += (() => $1i)(); foreach (i; 0 .. 2) sum += i; return sum; }
     int g(T)(T t) { return t.i + mixin("t.i"); }`,
  ],
  ['a template parameter', `--- app.d\nstruct Box($1T) if (is($1T : int)) { $1T held; }\nT f(T)(Box!T box);`],
  [
    'the members that a mixin template uses of its hosts',
    `--- getter.d
     mixin template Getter() { int get() { return $1value + this.$1value; } }
     --- app.d
     import getter;
     struct A { int $1value; mixin Getter; }
     struct B { int $1value; mixin Getter!(); }
     struct C { int value; }`,
  ],
  [
    'a method that a mixin template overrides',
    `--- app.d
     mixin template Named() { override string $1title() { return ""; } }
     class Base { string $1title() { return ""; } }
     class Derived : Base { mixin Named; }`,
  ],
  [
    'a free function that a template calls on whatever it is given',
    `--- app.d
     int $1doubled(int value) { return 2 * value; }
     auto f(T)(T value) { return value.$1doubled; }
     enum four = f(2);`,
  ],
  [
    'a member beside unresolved uses that cannot be it',
    `--- a.d
     struct Account { private int $1balance; int get() { return $1balance; } }
     --- b.d
     import a;
     int f(T)(T other) { return other.balance + balance; }
     string message = "no balance";`,
  ],
  [
    'a method with the name of a range primitive, in a type that is no range',
    `--- app.d\nstruct Bag { bool $1empty() { return true; } }\nbool f(Bag bag) { return bag.$1empty; }`,
  ],
  [
    'a function behind an empty extern (C) block',
    `--- app.d\nextern (C) {}\nint $1own(int);\nint f() { return $1own(1); }`,
  ],
  [
    'an extern (C) function with a fixed mangling',
    `--- app.d\npragma(mangle, "abs") extern (C) int $1magnitude(int);\nint f() { return $1magnitude(1); }`,
  ],
  [
    'a member in the lambdas of a pipeline',
    `--- app.d
     import std.algorithm;
     struct Item { int $1price; }
     int f(Item[] items) { return items.filter!(a => a.$1price > 0).map!(a => a.$1price).sum; }`,
  ],
  [
    'the member that the only instance of a template means',
    `--- app.d
     struct Box { int $1size; }
     struct Bag { int size; }
     int measure(T)(T t) { return t.$1size; }
     int f() { return measure(Box()) + Bag().size; }`,
  ],
  [
    'the members that the instances of a template mean, through another template',
    `--- a.d
     int inner(T)(T t) { return t.$1size; }
     int outer(T)(T t) { return inner(t); }
     --- app.d
     import a;
     struct Box { int $1size; }
     struct Bag { int $1size; }
     struct Jar { int size; }
     int f() { return outer(Box()) + inner(Bag()); }`,
  ],
  [
    'a member of a template that a string mixes in',
    `--- app.d\nmixin template M() { int $1size; }\nstruct S { mixin("mixin M;"); int f() { return this.$1size; } }`,
  ],
  [
    'a function that is reached through an inline import',
    `--- a.d
     int $1first() { return 1; }
     --- app.d
     template from(string name) { mixin("import from = " ~ name ~ ";"); }
     static assert(from!"a".$1first() + imported!"a".$1first() == 2);`,
  ],
  [
    'a word in a string mixin, but not in its messages and comments',
    `--- app.d
     struct $1Package {}
     string note() { mixin(q{ $1Package p; /* Package */ return "Package not found"; }); }
     int size() { return mixin("1 +" ~ " $1Package.sizeof"); }`,
  ],
  [
    'a name that reaches a mixin through a table',
    `--- a.d
     mixin template Dispatch(alias names) { mixin("int run() { return " ~ names[0] ~ "(); }"); }
     --- app.d
     import a;
     enum handlers = ["$1lexWord"];
     struct Lexer { mixin Dispatch!handlers; int $1lexWord() { return 1; } }`,
  ],
  [
    'the locals that one token string means in several functions',
    `--- app.d
     enum step = q{ $1count++; };
     void f() { int $1count; mixin(step); }
     void g(int $1count) { mixin(step); }
     void h() { int count; }`,
  ],
  [
    'what a token string declares',
    `--- app.d
     mixin(q{ int $1twice(int x) { return 2 * x; } });
     int $1twice(string) { return $1twice(1); }`,
  ],
  [
    'a field that a mixin finds by reflection',
    `--- app.d
     struct S { int $1width, height; }
     int sum(S s) { int total = s.$1width; static foreach (name; __traits(allMembers, S)) total += mixin("s." ~ name); return total; }`,
  ],
  [
    'a name that is a piece of another in a mixin',
    `--- app.d
     struct $1Symbol {}
     $1Symbol parseSymbol();
     string call(string what) { return "parse" ~ what ~ "();"; }
     void f() { mixin(call("Symbol")); }`,
  ],
  [
    'the members that a use means under two nested versions',
    `--- app.d
     struct A { int $1x; }
     struct B { int $1x; }
     version (X) { version (Y) alias T = B; else alias T = A; } else alias T = A;
     int f(T t) { return t.$1x; }`,
    [],
    ['-d-version=X', '-d-version=Y'],
  ],
  [
    'the members that a mixin in a template means in its instances',
    `--- app.d
     struct A { int $1x; }
     struct B { int $1x; }
     struct C { int x; }
     int get(T)(T t) { return mixin("t.$1x"); }
     int f() { return get(A()) + get(B()); }`,
  ],
];
