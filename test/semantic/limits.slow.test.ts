import { hover } from '../../server/features/hover/hover';
import { definition } from '../../server/features/navigation/definition';
import { highlights } from '../../server/features/references/highlights';
import { treeOf } from '../../server/syntax/tree-cache';
import { openProject } from '../support/project';
import { writeInto } from '../support/tree';
import { expectDefinitions } from './marks';

const broken = { compiles: false };
const times = (count, part) => Array.from({ length: count }, (_, index) => part(index)).join('');

describe('cycles end', () => {
  test.each([
    ['aliases', 'alias A = B; alias B = A; A a;'],
    ['inferred types', 'auto a = b; auto b = a;'],
    ['inferred results', 'auto a() { return b(); } auto b() { return a(); }'],
    ['base classes', 'class A : B {} class B : A {} A a;'],
    ['enum bases', 'enum A : B { p } enum B : A { q } A a;'],
    ['alias this', 'struct A { B b(); alias b this; } struct B { A a(); alias a this; } A a;'],
    ['a growing alias this', 'struct A(T) { A!(A!T) next(); alias next this; } A!int a;'],
    ['a growing base', 'class A(T) : A!(T[]) {} A!int a;'],
    ['a recursive template', 'template A(int n) { alias A = A!(n + 1); } A!0 a;'],
    ['a branching template', 'template A(T...) { alias A = A!(A!(T, int), A!(T, T, long)); } A!int a;'],
    [
      'a recursive constraint',
      'auto g(T)(T t) if (is(typeof(g([t]))) && is(typeof(g(&t)))) { return g([t]); } auto a = g(1);',
    ],
    [
      'mixins',
      'mixin template M() { mixin N; mixin N; } mixin template N() { mixin M; mixin M; } struct A { mixin M; } A a;',
    ],
    ['opCall', 'struct A { A opCall; alias opDispatch = opCall; } auto a = A()()();'],
    ['doubling types', `alias T0 = int;${times(60, (n) => `alias T${n + 1} = T${n}[T${n}];`)} T60 a;`],
    ['long alias chains', `alias T0 = int;${times(5000, (n) => `alias T${n + 1} = T${n};`)} T5000 a;`],
  ])('%s', (_, declarations) => {
    expectDefinitions(`${declarations} int /*n*/n; void f() { a./*>*/missing = /*>n*/n; }`, broken);
  });

  test('public and selective imports', () => {
    expectDefinitions(
      `
      --- app.d
      import a; void f() { /*>found*/found(); /*>*/missing(); /*>binding*/circular(); }
      --- a.d
      public import b; public import b : circular;
      --- b.d
      public import a; public import a : /*binding*/circular; void /*found*/found();`,
      broken,
    );
  });
});

describe('long input is answered', () => {
  test('a chain of calls', () => {
    const chain = times(3000, () => '.next()');
    expectDefinitions(
      `struct S { S /*next*/next(); int /*x*/x; } int f(S s) { return s./*>next*/next()${chain}./*>x*/x; }`,
      broken,
    );
  });

  test.each(['~', '=', '&&', '? s :', ','])('a chain of `%s`', (operator) => {
    const chain = times(20_000, () => ` ${operator} s`);
    const project = openProject({
      'app.d': `void f(int[] s) { auto all = ($0s${chain} ${operator} $1s); $2all.length; }`,
    });
    const { workspace, cursors } = project;
    expect(cursors.map(({ path, offset }) => definition(workspace, path, offset).length)).toEqual([1, 1, 1]);
    expect(hover(workspace, cursors[2].path, cursors[2].offset, 'plaintext').text).toContain('all');
    expect(highlights(workspace, cursors[0].path, cursors[0].offset).length).toBeGreaterThan(1);
  });

  test('a chain of public imports', () => {
    const modules = times(2000, (n) => `--- m${n}.d\npublic import m${n + 1};\n`);
    expectDefinitions(
      `--- app.d\nimport m0; int n = /*>last*/last;\n${modules}--- m2000.d\nenum /*last*/last = 1;`,
      broken,
    );
  });

  test('a chain of conditions', () => {
    const branches = times(3000, (n) => `static if (size == ${n + 10}) int x; else `);
    expectDefinitions(`enum size = 1; ${branches} int /*x*/x; int n = /*>x*/x;`, broken);
  });

  test('a chain of versions, and one of returns', () => {
    const versions = times(20_000, (n) => `version (V${n}) int x; else `);
    expectDefinitions(`${versions} int /*x*/x; int n = /*>x*/x;`, broken);
    const returns = times(5000, () => 'static if (false) return 1; else ');
    expectDefinitions(`struct S { int /*x*/x; } auto f() { ${returns} return S(); } int n = f()./*>x*/x;`, broken);
  });

  test('a long list of template parameters', () => {
    const parameters = times(5000, (n) => `T${n} = int, `);
    expectDefinitions(`struct S(${parameters}) { int /*x*/x; } S!() s; int n = s./*>x*/x;`, broken);
  });

  test('deep nesting', () => {
    expectDefinitions(`int /*x*/x; void f() ${'{'.repeat(100)} /*>x*/x++; ${'}'.repeat(100)}`, broken);
  });
});

describe('no answer is stale', () => {
  const PROJECT = `
    --- app.d
    import middle; int n = make().$0size;
    --- middle.d
    public import shapes; auto make() { return Round(); }
    --- shapes.d
    struct Round { int size; }
    struct Square { int size; }`;

  test('after an edit of another file, in a buffer or on disk', () => {
    const { workspace, files, cursors, pathOf, lineOf, root } = openProject(PROJECT);
    const answer = () => definition(workspace, cursors[0].path, cursors[0].offset).map(lineOf);
    expect(answer()).toEqual(['shapes.d:1']);
    files.setBuffer(pathOf('middle.d'), 'public import shapes; auto make() { return Square(); }');
    expect(answer()).toEqual(['shapes.d:2']);
    writeInto(root, { 'shapes.d': '\n\nstruct Square { int size; }' });
    files.verify(pathOf('shapes.d'));
    expect(answer()).toEqual(['shapes.d:3']);
    files.setBuffer(pathOf('middle.d'), 'public import shapes;');
    expect(answer()).toEqual([]);
  });

  test('a tree is kept until its file changes or others crowd it out', () => {
    const filler = `//${'x'.repeat(1_500_000)}`;
    const { files, pathOf } = openProject({ 'a.d': 'int a;', 'b.d': filler, 'c.d': filler, 'd.d': filler });
    const tree = (name) => treeOf(files.source(pathOf(name)));
    const first = tree('a.d');
    expect(tree('a.d')).toBe(first);
    files.setBuffer(pathOf('a.d'), 'int b;');
    const second = tree('a.d');
    expect(second.members[0].name.text).toBe('b');
    ['b.d', 'c.d', 'd.d'].forEach(tree);
    expect(tree('a.d')).not.toBe(second);
  });
});
