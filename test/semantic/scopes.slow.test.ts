import { expectDefinitions } from './marks';

test('a local is visible from its declaration on, and hides outer names', () => {
  expectDefinitions(`
    int /*global*/x;
    struct S {
      int /*field*/x;
      void f() { /*>field*/x++; ./*>global*/x++; { int /*local*/x; /*>local*/x++; } /*>field*/x++; }
      void g(int /*parameter*/x) { this./*>field*/x = /*>parameter*/x; }
    }
    void early() { /*>late*/late(); /*>global*/x++; int /*own*/x; /*>own*/x++; }
    void /*late*/late() {}`);
});

test('statements declare variables for their own bodies', () => {
  expectDefinitions(`
    int[] /*items*/items; int /*outer*/n;
    int f(int a) out (/*result*/r; /*>result*/r > 0) {
      foreach (/*index*/i, /*item*/items; /*>items*/items) a += /*>index*/i + /*>item*/items;
      for (int /*counter*/n; /*>counter*/n < 3;) {}
      if (auto /*tested*/n = a) a = /*>tested*/n; else a = /*>outer*/n;
      try {} catch (Exception /*caught*/e) { throw /*>caught*/e; }
      switch (a) { case 1: int /*inCase*/n; a = /*>inCase*/n; break; default: a = /*>outer*/n; }
      auto twice = (int /*lambda*/n) => /*>lambda*/n * 2;
      /*again*/again: while (a) { continue /*>again*/again; }
      return 1;
    }`);
});

test('the type of a parameter is looked up outside the function', () => {
  expectDefinitions(`struct /*type*/Item {} void f(/*>type*/Item /*name*/Item) { auto copy = /*>name*/Item; }`);
});

test('template parameters and the names that an is expression declares', () => {
  expectDefinitions(`
    /*>T*/T first(/*T*/T, size_t /*n*/n)(/*>T*/T[/*>n*/n] /*all*/all) if (is(typeof(/*>all*/all[0]))) {
      static if (is(T : /*>E*/E[], /*E*/E)) { /*>E*/E element; }
      return all[0];
    }`);
});

test('with opens a value, an enum and a template instance', () => {
  expectDefinitions(`
    enum Colour { /*red*/red } struct P { int /*x*/x; } template Box(T) { T /*held*/held; }
    void f(P p, int /*y*/y) {
      with (p) with (Colour) with (Box!int) /*>x*/x = /*>red*/red + /*>held*/held + /*>y*/y;
    }`);
});

test('anonymous enums and unions add to the scope around them', () => {
  expectDefinitions(`
    enum { /*one*/one = 1 } struct S { union { int /*a*/a; float b; } }
    int f(S s) { return s./*>a*/a + /*>one*/one; }`);
});

test('every form of import', () => {
  expectDefinitions(`
    --- app.d
    import lib.whole;
    import lib.parts : /*>picked*/picked, renamed = /*>other*/other;
    static import lib.still;
    import /*short*/brief = lib.named;
    void f() {
      /*>whole*/everything(); /*>picked*/picked(); /*>other*/renamed();
      lib./*>module*/still./*>still*/quiet(); /*>short*/brief./*>named*/called();
      import lib.local;
      /*>local*/everything2();
    }
    --- lib/whole.d
    module lib.whole; void /*whole*/everything() {}
    --- lib/parts.d
    module lib.parts; void /*picked*/picked() {} void /*other*/other() {}
    --- lib/still.d
    module /*module*/lib.still; void /*still*/quiet() {}
    --- lib/named.d
    module lib.named; void /*named*/called() {}
    --- lib/local.d
    module lib.local; void /*local*/everything2() {}`);
});

test('what an import does not bring in has no answer', () => {
  expectDefinitions(
    `
    --- app.d
    import a, pkg.inner; import b : picked; static import c;
    void f() { /*>*/hidden(); /*>*/behind(); /*>*/unpicked(); /*>*/still(); /*>*/packaged(); /*>*/late(); import e; }
    --- a.d
    import d; private void hidden() {}
    --- b.d
    void picked() {} void unpicked() {}
    --- c.d
    void still() {}
    --- d.d
    void behind() {}
    --- e.d
    void late() {}
    --- pkg/inner.d
    module pkg.inner; package void packaged() {}`,
    { compiles: false },
  );
});

test('public imports pass names on, and a module hides those that it imports', () => {
  expectDefinitions(`
    --- app.d
    import pkg;
    void f() { /*>deep*/deep(); /*>own*/both(); /*>chosen*/chosen(); /*>labelled*/labelled(); }
    --- pkg/package.d
    module pkg;
    public import pkg.a; public import pkg.b : chosen;
    void /*own*/both() {}
    version (all) { public: struct S {} import pkg.c; }
    --- pkg/a.d
    module pkg.a; import pkg.b; void /*deep*/deep() { /*>friend*/friend(); } void both() {}
    --- pkg/b.d
    module pkg.b; void /*chosen*/chosen() {} package void /*friend*/friend() {}
    --- pkg/c.d
    module pkg.c; void /*labelled*/labelled() {}`);
});

test('a declaration of an outer scope hides a local import', () => {
  expectDefinitions(`
    --- app.d
    int /*own*/text; void f() { import lib; /*>own*/text++; }
    --- lib.d
    int text;`);
});

test('an aggregate passes on its public imports, and an alias of a type is no rival to it', () => {
  expectDefinitions(`
    --- app.d
    import lib, old;
    struct Tree { public import lib; } Tree./*>Leaf*/Leaf a; /*>Leaf*/Leaf b;
    --- lib.d
    struct /*Leaf*/Leaf {}
    --- old.d
    static import lib; alias Leaf = lib.Leaf;`);
});

test('a module can name itself in full', () => {
  expectDefinitions(`
    --- a/b.d
    module a.b; void /*f*/f() { a.b./*>f*/f(); }`);
});

test('the branch that is on comes first, and inside a branch that is off its own names do', () => {
  expectDefinitions(`
    version = Chosen;
    version (Other) { int /*off*/x; int /*only*/onlyOff; } else version (Chosen) int /*on*/x; else int x;
    void f() { /*>on*/x++; version (Other) { /*>off*/x++; /*>only*/onlyOff++; } }`);
  expectDefinitions(`
    enum size = 2 * 4;
    static if (size > 64) int y; else int /*decided*/y;
    bool computed() { return __DATE__.length > 0; }
    static if (computed()) int /*first*/z; else long /*second*/z;
    void f() { /*>decided*/y++; /*>first,second*/z++; }`);
});

test('the versions of the build count', () => {
  expectDefinitions(`version (Fast) int /*fast*/x; else int x; int f() { return /*>fast*/x; }`, {
    flags: ['-version=Fast'],
  });
});

test('a mixin template adds members, which see the scope of the mixin', () => {
  expectDefinitions(`
    --- app.d
    import lib;
    struct Item { int /*id*/id; }
    struct S { mixin Holder!Item; mixin Holder!int /*named*/numbers; int /*own*/count; }
    class C { alias Kind = Item; mixin Uses; }
    void f(S s, C c) { s./*>own*/count++; s./*>named*/numbers./*>held*/held++; c./*>kind*/kind./*>id*/id++; }
    --- lib.d
    mixin template Holder(T) { T /*held*/held; int count; }
    mixin template Uses() { Kind /*kind*/kind; }`);
});

test('named arguments and struct initializers', () => {
  expectDefinitions(
    `struct P { int /*x*/x; } struct L { static int n; P /*from*/from; int /*own*/x; }
    L a = { /*>from*/from: { /*>x*/x: 1 }, /*>own*/x: 2 };
    L[] b = [{ { /*>x*/x: 1 }, 2 }];
    void draw(int /*width*/width) { draw(/*>width*/width: 1); auto p = P(/*>x*/x: 1); }`,
    { compiles: false },
  );
});

test('the plain declarations of an imported C file are found', () => {
  expectDefinitions(
    `
    --- app.d
    import sums; int n = /*>add*/add(1, 2);
    --- sums.c
    int /*add*/add(int a, int b) { return a + b; }`,
    { compiles: false },
  );
});

test('half-typed code keeps its answers', () => {
  expectDefinitions(
    `struct P { int /*x*/x; }
    void f(P /*p*/p) {
      if (/*>p*/p.
      p./*>x*/x = ;
    void g(P q) { q./*>x*/x`,
    { compiles: false },
  );
});
