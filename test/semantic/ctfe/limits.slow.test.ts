import fs from 'node:fs';
import { definition } from '../../../server/features/navigation/definition';
import { mixinsIn, resolvePath, Resolver } from '../../../server/semantic';
import { pathAt } from '../../../server/syntax/tree/traversal';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { evaluatedTexts } from './texts';

const ENDLESS = 'string endless() { for (;;) {} }';

test.each([
  ['a loop', ENDLESS, 'endless()'],
  ['a goto', 'string f() { again: goto again; }', 'f()'],
  ['a recursion', 'string f(int n) { return f(n + 1) ~ "x"; }', 'f(0)'],
  ['a recursive template', 'template T(int n) { enum T = T!(n + 1) ~ "x"; }', 'T!0'],
  ['a template that doubles its argument', 'template T(string s) { enum T = T!(s ~ s); }', 'T!"x"'],
  ['a function and a template in turns', 'string f(int n)() { enum s = f!(n + 1)(); return s; }', 'f!0()'],
  ['a constant that is its own value', 'enum string a = b; enum string b = a;', 'a'],
  ['a string that doubles', 'string f() { string s = "x"; for (;;) s ~= s; }', 'f()'],
  ['comparisons of a long string', 'bool f() { auto s = new char[500_000]; for (;;) if (s == "") return 1; }', 'f()'],
  ['arrays that hold each other', 'struct S { S[] a; alias a this; }', 'is(typeof(S.init == S.init))'],
  ['a huge array', 'string f() { return new char[uint.max].idup; }', 'f()'],
  ['a huge static array', 'string f() { int[9999][9999] a; return ""; }', 'f()'],
  ['a struct that holds itself', 'struct S { S s; } string f() { S s; return ""; }', 'f()'],
  ['a static foreach', 'string f() { static foreach (i; 0 .. int.max) {} return ""; }', 'f()'],
  ['a mixin of itself', 'enum s = "mixin(s)";', 'mixin(s)'],
  ['a division by zero', 'int zero() { return 0; }', '1 / zero()'],
  ['an index past the end', '', '"ab"[2]'],
  ['a throw', 'string f() { throw new Exception(""); }', 'f()'],
  ['a variable of the program', 'string name = "x";', 'name'],
  ['a function without a body', 'extern (C) int puts(const char*);', 'puts("x")'],
])('%s ends as unknown', (_, declarations, expression) => {
  expect(evaluatedTexts(declarations, [expression, '"next"'])).toEqual([undefined, 'next']);
});

withTool('ldc2')('work within the limits is done', () => {
  const declarations = `
    int depth(int n) { return n == 0 ? 0 : 1 + depth(n - 1); }
    size_t built() { string s; foreach (i; 0 .. 10_000) s ~= "int x;"; return s.length; }
    struct S { immutable(S)[] a; } enum Key(S s) = 1;
    S shared_() { S s; foreach (i; 0 .. 99) s = S([s, s, s, s, s, s]); return s; }
    template Sum(int n) { static if (n == 0) enum Sum = 0; else enum Sum = n + Sum!(n - 1); }`;
  const chain = `(${Array(3000).fill('"a"').join(' ~ ')}).length`;
  expect(evaluatedTexts(declarations, ['depth(50)', 'built()', 'Sum!30', 'Key!(shared_())', chain])).toEqual([
    '50',
    '60000LU',
    '465',
    '1',
    '3000LU',
  ]);
});

test('endless mixins cost a bounded number of steps, and none to a name that does not need them', () => {
  const project = openProject({
    'app.d': `import other; ${ENDLESS} ${'mixin(endless());'.repeat(200)} void f() { $0near(); $1missing(); }`,
    'other.d': 'void near() {}',
  });
  const [near, missing] = project.cursors.map(({ path, offset }) => {
    const source = project.files.source(path);
    const resolver = new Resolver(project.workspace.tableFor(path), { followsGuesses: true });
    resolvePath(resolver, source, pathAt(resolver.treeOf(source), offset + 1)).chosen();
    return resolver.totalSteps;
  });
  expect(near).toBeLessThan(100);
  expect(missing).toBeLessThan(150_000);
  expect(definition(project.workspace, project.cursors[0].path, project.cursors[0].offset).map(project.lineOf)).toEqual(
    ['other.d:1'],
  );
});

test('only a file under a -J folder is read', () => {
  const files = { 'views/in.txt': 'inside', 'out.txt': 'outside' };
  const imports = ['in.txt', '../out.txt', 'out.txt', 'none.txt'].map((name) => `import("${name}")`);
  expect(evaluatedTexts('', imports, files, ['-Jviews'])).toEqual(['inside', undefined, undefined, undefined]);
  expect(evaluatedTexts('', ['import("views/in.txt")'], files)).toEqual([undefined]);

  const project = openProject(
    { 'app.d': 'mixin(import("link.txt"));', ...files },
    { roots: ['app.d'], flags: ['-Jviews'] },
  );
  fs.symlinkSync(project.pathOf('out.txt'), project.pathOf('views/link.txt'));
  const source = project.files.source(project.pathOf('app.d'));
  const [site] = mixinsIn(new Resolver(project.workspace.tableFor(source.path)), source);
  expect(site.expansion).toBeUndefined();
});
