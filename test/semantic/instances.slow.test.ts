import { completion } from '../../server/features/completion/completion';
import { hover } from '../../server/features/hover/hover';
import { definition } from '../../server/features/navigation/definition';
import { typeDefinition } from '../../server/features/navigation/type-definition';
import { signatureHelp } from '../../server/features/signature-help/signature-help';
import { finish } from '../../server/files/work';
import { Instances, likeliest, resolvedFile, resolveIn, resolveThroughInstances } from '../../server/semantic';
import { pathAt } from '../../server/syntax/tree/traversal';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';
import { expectDefinitions } from './marks';

const TYPES = 'struct A { int /*a*/n; } struct B { int /*b*/n; }\n';
const open = (text) =>
  openProject(typeof text === 'string' && !text.includes('--- ') ? { 'app.d': TYPES + text } : text);

describe('a dependent name leads to its declaration', () => {
  test.each([
    ['in the instance of a call', 'void f(T)(T t) { t./*>a*/n++; } void g() { f(A()); }'],
    ['in each instance', 'void f(T)(T t) { t./*>b,a*/n++; } void g() { f(B()); f(A()); }'],
    ['in a loop outside any template', 'struct S { A a; B b; } void f(S s) { foreach (x; s.tupleof) x./*>a,b*/n++; }'],
    ['with explicit arguments', 'int f(T)() { return T.init./*>b*/n; } enum x = f!B;'],
    ['through UFCS without parentheses', 'int f(T)(T t) { return t./*>a*/n; } int x = A().f;'],
    ['in a struct template', 'struct Box(T) { T t; int get() { return t./*>a*/n; } } Box!A box;'],
    ['in a member template', 'struct S { void put(T)(T t) { t./*>b*/n++; } } void g(S s) { s.put(B()); }'],
    [
      'in a member template that is never called',
      'struct S(T) { T t; void put(U)(U u) { t./*>a*/n++; } } alias X = S!A;',
    ],
    [
      'through other templates, which call each other',
      `void f(T)(T t) { t./*>a*/n++; g(t); } void g(T)(T t) { f(t); }
       void h(T)(T[] ts) { g(ts[0]); } void run(A[] all) { h(all); }`,
    ],
    ['through an alias', 'void f(T)(T t) { t./*>b*/n++; } alias other = f; void g() { other(B()); }'],
    [
      'through an alias argument',
      'void f(T)(T t) { t./*>b*/n++; } void apply(alias work)() { work(B()); } void g() { apply!f(); }',
    ],
    ['in each iteration', 'void f(Ts...)(Ts all) { foreach (each; all) each./*>a,b*/n++; } void g() { f(A(), B()); }'],
    [
      'by the index of an iteration',
      'void f(Ts...)(Ts all) { static foreach (i; 1 .. Ts.length) all[i]./*>b*/n++; } void g() { f(A(), B()); }',
    ],
    [
      'only where its branch is compiled',
      'void f(T)(T t) { static if (!is(T == A)) t./*>b*/n++; } void g() { f(A()); f(B()); }',
    ],
    [
      'only in the overload that is chosen',
      'void f(T)(T t) { t./*>a*/n++; } void f(T)(T t, int) { t./*>b*/n++; } void g() { f(A()); f(B(), 1); }',
    ],
    ['in a constructor', 'struct S { this(T)(T t) { t./*>a,b*/n++; } } void g() { S(A()); S s = B(); }'],
    [
      'in operators',
      `struct S {
         int opBinary(string op, T)(T t) { return t./*>a*/n; }
         bool opEquals(T)(T t) { return t./*>b*/n > 0; }
         void opIndexOpAssign(string op, T)(T t, int) { t./*>a*/n++; }
         int opCall(T)(T t) { return t./*>b*/n; }
       }
       void g(S s) { auto x = s + A(); if (B() == s) s[0] += A(); s(B()); }`,
    ],
    ['under a default', 'struct Box(T = B) { T t; int get() { return t./*>b*/n; } }'],
    ['under a specialization', 'void f(T : A)(T t) { t./*>a*/n++; }'],
    ['under a constraint', 'void f(T)(T t) if (is(T == B)) { t./*>b*/n++; }'],
    ['under a static if', 'void f(T)(T t) { static if (is(immutable T == immutable B)) t./*>b*/n++; }'],
    [
      'in the host of a mixin',
      'mixin template M() { int get() { return /*>c*/own; } } struct S { int /*c*/own; mixin M; }',
    ],
    [
      'in the host of a mixin of a mixin',
      `mixin template M() { int get() { return t./*>b*/n; } } mixin template N() { mixin M; }
       struct S(T) { T t; mixin N; } S!B s;`,
    ],
    ['in a lambda that an alias names', 'alias get = x => x./*>a*/n; int y = get(A());'],
    [
      'in a lambda that is called with two types',
      'void both(alias f)() { f(A()); f(B()); } void g() { both!(x => x./*>a,b*/n); }',
    ],
    ['in a lambda that is appended', 'void g(void delegate(B)[] all) { all ~= (x) { x./*>b*/n++; }; }'],
    ['under a `this` parameter', 'struct S { A a; void f(this This)() { This.init.a./*>a*/n++; } }'],
    [
      'in a slice that a loop takes',
      'struct S(T) { int[] opSlice(U = T)() { U u; u./*>b*/n++; return null; } } void g(S!B s) { foreach (x; s) {} }',
    ],
    [
      'in each field',
      'void f(T)(T t) { foreach (field; t.tupleof) field./*>a,b*/n++; } struct S { A a; B b; } void g() { f(S()); }',
    ],
    [
      'through a sequence that is passed on before it is known',
      `struct S(Ts...) if (Ts.length == 2) { Ts all; int get() { return all[1]./*>b*/n; } }
       auto make(Ts...)(Ts all) { return S!Ts(all); } auto s = make(A(), B());`,
    ],
    ['in a qualified sequence', 'int f(Ts...)() { const(Ts) all; return all[1]./*>b*/n; } int x = f!(A, B);'],
    [
      'through an alias that is assigned again',
      `alias Seq(Ts...) = Ts;
       template Reverse(Ts...) { alias Reverse = Seq!(); static foreach (T; Ts) Reverse = Seq!(T, Reverse); }
       int f(Ts...)() { return Reverse!Ts[0].init./*>b*/n + Reverse!Ts[$ - 1].init./*>a*/n; } int x = f!(A, B);`,
    ],
    [
      'whichever way an undecided branch holds the value',
      `struct S(T) { static if (T.n.offsetof * 0.5 < 1) T t; else const T t; int get() { return t./*>a*/n; } } S!A s;`,
    ],
    ['nowhere without an instance', 'void f(T)(T t) { t./*>*/n++; }'],
  ])('%s', (_, text) => expectDefinitions(TYPES + text));

  withTool('ldc2')('past an index as the compiler rewrites it', () =>
    expectDefinitions(`${TYPES} struct End {} struct Span {}
      struct Grid { Span opSlice(size_t d)(size_t, size_t); size_t opDollar(size_t d)(); A opIndex(Span); B opIndex(size_t); }
      struct Line { End opDollar(); A opSlice(int, End); B opSlice(int, int); B opIndex(int); }
      struct Table { static A opIndex(string); }
      int f(Grid grid, Line line) {
        return grid[1 .. $ - 1]./*>a*/n + grid[$ - 1]./*>b*/n + line[1 .. $]./*>a*/n + line[1 .. 2]./*>b*/n + Table["k"]./*>a*/n;
      }`),
  );

  withTool('ldc2')('past a test for a name that nothing declares', () =>
    expectDefinitions(
      `${TYPES} static if (is(typeof(missing))) alias T = A; else alias T = B; int x = T.init./*>b*/n;`,
    ),
  );

  test('past a template that takes only some types', () =>
    expectDefinitions(`template Only(T) { static if (is(T == int)) alias Only = T; else static assert(0); }
      void /*int*/f(T)(T) if (is(Only!T)) {} void /*other*/f(T)(T) if (!is(Only!T)) {}
      void g() { /*>int*/f(1); /*>other*/f(""); }`));

  test('in an instance that another file makes under another name', () =>
    expectDefinitions(`--- lib.d
      void f(T)(T t) { t./*>a*/n++; }
--- app.d
      import lib : bump = f;
      struct A { int /*a*/n; }
      void g() { bump(A()); }`));

  test('past a mixin that takes a field whose type is an alias', () =>
    expectDefinitions(`${TYPES} mixin template M(alias field) {} alias Same(T) = T;
      struct S(T) { alias R = Same!T; R field; mixin M!field; }
      int x = S!A().field./*>a*/n;`));

  test('after unpacking', () =>
    expectDefinitions(
      `${TYPES} struct Tuple(Ts...) { Ts expand; alias expand this; }
       void call(alias f, T)(T t) { f(t); }
       void g(Tuple!(A, Tuple!(int, B))[] all) {
         auto (x, (i, y)) = all[0];
         x./*>a*/n = y./*>b*/n;
         foreach ((p, (j, q)); all) p./*>a*/n = q./*>b*/n;
         foreach (p, rest; all[0 .. 1]) rest[0]./*>a*/n++;
         call!(((u, v)) => u./*>a*/n)(all[0]);
       }`,
      { compiles: false },
    ));
});

describe('the answer', () => {
  function answerAt(text) {
    const { workspace, files, cursors } = open(text);
    const [{ path, offset }] = cursors;
    const [instances, source] = [new Instances(workspace), files.source(path)];
    const nodes = pathAt(instances.resolverFor(path).treeOf(source), offset);
    const { answer } = finish(resolveThroughInstances(instances, source, nodes));
    const isSettled = ({ path, scope }) => resolveIn(path, scope).answer.kind !== 'unknown';
    const { isComplete } = finish(instances.placesOf(source, nodes, isSettled));
    return `${answer.kind} ${likeliest(answer).length}${isComplete ? '' : ' incomplete'}`;
  }
  const f = 'void f(T)(T t) { t.$0n++; }';

  test.each([
    [`${f} void g() { f(A()); f(const A()); }`, 'found 1'],
    [`${f} void g() { f(A()); f(B()); }`, 'unknown 2'],
    [`${f} void g() { f(1); }`, 'unknown 0'],
    [`${f} void g() { f(A()); f(1); }`, 'unknown 1'],
    [f, 'unknown 0'],
    [`${f} void g() { f(A()); f(missing); }`, 'unknown 1'],
    [`${f} enum code = "f(B());"; void g() { f(A()); mixin(code ~ missing); }`, 'unknown 1 incomplete'],
    ['struct S { void f(T)(T t) { t.$0n++; } } void g() { S().f(A()); missing.f(B()); }', 'unknown 1 incomplete'],
    ['struct S { void opAssign(T)(T t) { t.$0n++; } } void g(S s) { s = A(); }', 'unknown 1 incomplete'],
    ['void f(T, int i)(T t) { t.$0n++; f!(T, i + 1)(t); } void g() { f!(A, 0)(A()); }', 'unknown 1 incomplete'],
  ])('in `%s` is %s', (text, expected) => expect(answerAt(text)).toBe(expected));
});

describe("in the pass, a member of a lambda's parameter", () => {
  function kindAt({ workspace, files, cursors: [{ path, offset }] }) {
    const file = resolvedFile(workspace.tableFor(path), files.source(path));
    return finish(file.names({ within: { start: offset, end: offset + 1 } }))[0].answer.kind;
  }
  const use = 'void g() { run!(x => x.$0n)(A()); }';

  withTool('ldc2').each([
    ['void run(alias f, T)(T t) { f(t); }', 'found'],
    ['void run(alias f, T)(T t) { alias h = f; inner!h(t); } void inner(alias f, T)(T t) { f(t); }', 'found'],
    ['auto run(alias f, T)(T t) { struct R { T t; auto front() { return f(t); } } return R(t); }', 'found'],
    ['void run(alias f, T)(T t) { static if (is(T == A)) f(t); else f(B()); }', 'found'],
    ['void run(alias f, T)(T t) { f(1); }', 'absent'],
    ['void run(alias f, T)(T t) { f(t); f(B()); }', 'unknown'],
    ['void run(alias f, T)(T t) { f(t); f(missing); }', 'unknown'],
    ['void run(alias f, T)(T t) { f(t); mixin(missing); }', 'unknown'],
    ['void run(alias f, T)(T t) { f(t); void delegate(B) kept = f; }', 'unknown'],
    ['auto run(alias f, T)(T t) { f(t); struct R { void put(U)(U u) { f(u); } } return R(); }', 'unknown'],
    ['void run(alias f, T)(T t) { static if (__traits(compiles, f(1))) f(1); }', 'unknown'],
    ['void run(alias f, T)(T t) {}', 'unknown'],
  ])('given to `%s` is %s', (callee, kind) => expect(kindAt(open(callee + use))).toBe(kind));

  withTool('ldc2')('follows an edit of the body of the callee', () => {
    const project = open({ 'app.d': `import lib; ${TYPES} ${use}`, 'lib.d': 'void run(alias f, T)(T t) { f(t); }' });
    expect(kindAt(project)).toBe('found');
    project.files.setBuffer(project.pathOf('lib.d'), 'void run(alias f, T)(T t) { f(1); }');
    expect(kindAt(project)).toBe('absent');
  });
});

describe('inside a template', () => {
  const ask = (request, text, ...rest) => {
    const { workspace, cursors } = open(text);
    return request(workspace, cursors[0].path, cursors[0].offset, ...rest);
  };
  const offered = (text) => finish(ask(completion, text)).items.map(({ name }) => name);
  const calls = 'struct C { void only(int times); } void g() { f(A()); f(C()); }';

  test('completion offers the members of every instance', () =>
    expect(offered(`void f(T)(T t) { t.$0 } ${calls}`)).toEqual(expect.arrayContaining(['n', 'only'])));

  test('completion offers what the host of a mixin declares', () =>
    expect(offered('mixin template M() { void f() { ow$0 } } struct S { int own; mixin M; }')).toContain('own'));

  test('a hover tells the types that a variable has', () =>
    expect(ask(hover, `void f(T)(T t) { auto $0copy = t; } ${calls}`, 'plaintext').text).toContain(
      'In instances: A, C.',
    ));

  test('type definition lists them', () => expect(ask(typeDefinition, `void f(T)(T $0t) {} ${calls}`)).toHaveLength(2));

  test('signature help shows the function of an instance', () =>
    expect(ask(signatureHelp, `void f(T)(T t) { t.only($0); } ${calls}`, 'plaintext').signatures[0].label).toContain(
      'only(int times)',
    ));

  test('a search ends within its steps, however many iterations a place has', () => {
    const { workspace, files, cursors } = open(`alias Seq(Ts...) = Ts;
      template Slow(int i, int depth) { alias Slow = Seq!(Slow!(2 * i, depth + 1), Slow!(2 * i + 1, depth + 1)); }
      void f(T)() { static foreach (i; 0 .. T.count) Slow!(i, 0)[0].$0n++; }
      struct C { enum count = 200; } void g() { f!C(); }`);
    const [{ path, offset }] = cursors;
    const instances = new Instances(workspace, { followsGuesses: true });
    const [resolver, source] = [instances.resolverFor(path), files.source(path)];
    finish(resolveThroughInstances(instances, source, pathAt(resolver.treeOf(source), offset)));
    expect(resolver.totalSteps).toBeGreaterThan(20_000);
    expect(resolver.totalSteps).toBeLessThan(100_000);
  });

  test('templates that multiply their instances end the search', () => {
    const text = `void f(T)(T t) { t.$0n++; f([t]); f(&t); f(W!T()); } struct W(T) {} void g() { f(A()); }`;
    expect(ask(definition, text)).toHaveLength(1);
  });
});

test('the test of a static if is read in the instances that reach it, however it turns out', () => {
  expectDefinitions(`
    struct A { enum size = 1; } struct B { enum /*size*/size = 2; }
    void f(T)() { static if (T.size == 1) {} else static if (T./*>size*/size == 3) {} }
    void g() { f!A; f!B; }`);
});

test('navigation follows a template that an is expression takes from a type', () => {
  expectDefinitions(`
    struct Box(T) { T item; } struct P { int /*age*/age; }
    template Refilled(T) { static if (is(T == U!V, alias U, V...)) alias Refilled = U!P; }
    int f(Refilled!(Box!int) box) { return box.item./*>age*/age; }`);
});

test('navigation takes a list as it stands where it cannot tell whether a template reorders it', () => {
  expectDefinitions(`
    struct P { int /*age*/age; } struct Q {}
    template Sorted(Ts...) {
      static if (Ts[0].age.offsetof * 0.5 < 1) alias Sorted = Ts; else alias Sorted = .Sorted!(Ts[1], Ts[0]);
    }
    int f(Sorted!(P, Q)[0] first) { return first./*>age*/age; }`);
});
