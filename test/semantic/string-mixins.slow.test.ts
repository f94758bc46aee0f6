import { definition } from '../../server/features/navigation/definition';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';
import { expectDefinitions } from './marks';

const errorsOf = (har, options = {}) =>
  openProject(har.includes('--- ') ? har : { 'app.d': har }, { roots: ['app.d'], ...options })
    .diagnostics()
    .map(({ code }) => code);

test('a name leads to the token string that holds it, or else to the mixin', () => {
  expectDefinitions(`
    enum fields = q{ int /*depth*/depth; };
    string getter(string name) { return "int get" ~ name ~ "() { return " ~ q{ /*>depth*/depth } ~ "; }"; }
    struct S { mixin(fields); /*width*/mixin(getter("Width")); }
    int f(S s) { return s./*>depth*/depth + s./*>width*/getWidth; }`);
});

test('a name that passes through templates keeps its place', () => {
  expectDefinitions(`
    template Field(string name) { enum Field = "int " ~ name ~ ";"; }
    struct A { mixin(Field!q{/*a*/size}); } struct B { mixin(Field!q{/*b*/size}); }
    int f(A a, B b) { return a./*>a*/size + b./*>b*/size; }`);
});

withTool('ldc2')('reflection over the members of the aggregate that is being built', () => {
  expectDefinitions(`
    string getters(T)() {
      string code;
      foreach (name; __traits(allMembers, T)) static if (name[0] == '_') code ~= "auto " ~ name[1 .. $] ~ "() { return " ~ name ~ "; }";
      return code;
    }
    struct Inner { int /*n*/n; }
    struct S { Inner _inner; /*made*/mixin(getters!S); }
    int f(S s) { return s./*>made*/inner./*>n*/n; }`);
});

withTool('ldc2')('an inner mixin hides an outer name that it does not spell', () => {
  const project = `--- app.d
    import make;
    struct Outer { int outer; } struct Inner { int /*inner*/inner; }
    Outer item1;
    struct S { /*member*/mixin(declare(1)); int f() { return /*>member*/item1./*>inner*/inner; } }
    int g() { /*local*/mixin(declare(1)); auto copy = /*>local*/item1; return copy./*>inner*/inner; }
--- make.d
    string declare(int n) { return "Inner item" ~ cast(char) ('0' + n) ~ ";"; }`;
  expectDefinitions(project);
  expect(errorsOf(project)).toEqual([]);
});

withTool('ldc2')('a mixin may hold an alias this, spelled or computed', () => {
  const project = `--- app.d
    import make;
    struct Inner { int /*n*/n; }
    struct A { Inner x; mixin("alias x this;"); } struct B { Inner x; mixin(forwardTo("x")); }
    int f(A a, B b) { Inner c = b; return a./*>n*/n + b./*>n*/n; }
    static if (is(B : Inner)) int /*converts*/y; else int y;
    int g() { return /*>converts*/y; }
--- make.d
    string forwardTo(string name) { return "alias " ~ name ~ " this;"; }`;
  expectDefinitions(project);
  expect(errorsOf(project)).toEqual([]);
});

withTool('ldc2')('a member under an undecided static if gives no type where a free function may be meant', () => {
  const text = `
    struct A { int a; } struct B { int b; }
    struct S { static if (__DATE__.length == 0) A part; } B part(S) { return B(); }
    struct T { static if (__DATE__.length == 0) mixin("A part;"); } B part(T) { return B(); }
    int f(S s, T t) { return s.part.b + t.part.b; }`;
  expect(errorsOf(text)).toEqual([]);
});

withTool('ldc2')('a name is an error only where every mixin around is known in full', () => {
  const generator = 'string make(string name) { return "int " ~ name ~ ";"; }';
  const use = (argument) => `${generator} struct S { mixin(make(${argument})); } int f(S s) { return s.other; }`;
  expect(errorsOf(use('"one"'))).toEqual(['member-undefined']);
  expect(errorsOf(use('__VENDOR__'))).toEqual([]);
});

withTool('ldc2')('a text that is known in part still gives its other names, and a guess at the rest', () => {
  expectDefinitions(
    `string make() { string code = q{ int /*known*/known; }; foreach (c; __VENDOR__) code ~= "int get" ~ c ~ ";"; return code; }
    struct S { /*made*/mixin(make()); }
    int f(S s) { return s./*>known*/known + s./*>made*/getL + s./*>*/other; }`,
    { compiles: false },
  );
});

test('a template may mix itself in with other arguments', () => {
  expectDefinitions(`
    mixin template Fields(int n) { /*made*/mixin("int f", n, ";"); static if (n > 0) mixin Fields!(n - 1); }
    struct S { mixin Fields!3; }
    int f(S s) { return s./*>made*/f0 + s./*>made*/f3; }`);
});

test('a condition may call a function', () => {
  expectDefinitions(`
    bool isPrime(int n) { foreach (d; 2 .. n) if (n % d == 0) return false; return true; }
    static if (isPrime(91)) int x; else int /*composite*/x;
    int f(int n)() if (isPrime(n)) { return 1; } int /*other*/f(int n)() if (!isPrime(n)) { return 0; }
    int g() { return /*>composite*/x + /*>other*/f!(3 * 3)(); }`);
});

withTool('ldc2')('an imported string is mixed in, and an edit of it is seen', () => {
  const project = openProject(
    { 'app.d': 'mixin(import("code.txt")); int g() { return $0one; }', 'views/code.txt': '\nint one() { return 1; }' },
    { roots: ['app.d'], flags: ['-Jviews'] },
  );
  const [{ path, offset }] = project.cursors;
  expect(definition(project.workspace, path, offset).map(project.lineOf)).toEqual(['views/code.txt:2']);
  expect(project.diagnostics()).toEqual([]);
  project.files.setBuffer(project.pathOf('views/code.txt'), 'int two() { return 1; }');
  expect(project.diagnostics().map(({ code }) => code)).toEqual(['name-undefined']);
});

withTool('ldc2')('an edit in the body of a generator is seen by the files that use what it makes', () => {
  const generator = (name) => `string make() { return "int ${name};"; }`;
  const project = openProject(
    {
      'app.d': 'import a; int f(S s) { return s.one; }',
      'a.d': 'import b; struct S { mixin(make()); }',
      'b.d': generator('one'),
    },
    { roots: ['app.d'] },
  );
  expect(project.diagnostics()).toEqual([]);
  project.files.setBuffer(project.pathOf('b.d'), generator('two'));
  expect(project.diagnostics().map(({ code }) => code)).toEqual(['member-undefined']);
  project.files.setBuffer(project.pathOf('b.d'), generator('one'));
  expect(project.diagnostics()).toEqual([]);
});

test('a name that a string takes from its mixins leads to what it is at each of them', () => {
  expectDefinitions(`
    int /*limit*/limit;
    enum check = q{ int /*own*/own; if (/*>one,other*/value > /*>limit*/limit) return /*>own*/own; };
    int f(int /*one*/value) { mixin(check); return 1; }
    int g(long /*other*/value) { mixin(check); return 2; }`);
});

test('a name that is found nowhere leads to the unknown mixin that fits it best', () => {
  const generator = 'string run(string code) { return code[0 .. cast(size_t) ($ * 1.0)]; }';
  expectDefinitions(`${generator}
    struct Spelled { mixin(run("int a;")); /*b*/mixin(run("int b;")); }
    struct Joined { /*any*/mixin("int ", run("x"), ";"); /*get*/mixin("int get", run("X"), ";"); }
    struct Called { /*field*/mixin("int ", run("n" ~ "1"), ";"); /*method*/mixin("void ", run("m" ~ "1"), "(int) {}"); }
    struct Opaque { mixin("int known;"); /*opaque*/mixin(run("int c" ~ "1;")); }
    void f(Spelled s, Joined j, Called c, Opaque o) { s./*>b*/b++; j./*>get,any*/getX++; c./*>method,field*/m1(1); o./*>opaque*/c1++; }`);
});
