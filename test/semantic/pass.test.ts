import fc from 'fast-check';
import { SourceFile } from '../../server/files/source-file';
import { finish } from '../../server/files/work';
import { impactOfEdit } from '../../server/modules/graph/scan-changes';
import { resolvedFile, ResolvedFile, Resolver } from '../../server/semantic';
import { bodyEditBetween } from '../../server/semantic/pass/body-edit';
import { scanOf } from '../../server/syntax/scan/scan';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';

const PROJECT = {
  'app.d': `import lib;
int one() { int a = plain(); return a + Point().x; }
auto two() { return inferred(); }
int three() { return two().x + later; }
unittest { auto p = two(); assert(p.x); }
int later;
`,
  'lib.d': `int plain() { return 1; }
auto inferred() { return Point(); }
struct Point { int x; int twice() { return 2 * x; } }
struct Other { long x; }
`,
  'other.d': 'int apart;\n',
};

function open() {
  const { workspace, files, pathOf } = openProject(PROJECT);
  const argumentsFor = (name) => [workspace.tableFor(pathOf(name)), files.source(pathOf(name))];
  const namesOf = (file) => finish(file.names({ choosesOverloads: true }));
  return {
    kept: (name) => resolvedFile(...argumentsFor(name)),
    fresh: (name) => new ResolvedFile(...argumentsFor(name)),
    namesOf,
    edit: (name, change) => files.setBuffer(pathOf(name), change(files.source(pathOf(name)).text)),
  };
}

test.each([
  ['a file that it did not read', 'other.d', 'apart', 'aside', 0],
  ['a body elsewhere', 'lib.d', 'return 1;', 'return 1 + 1;', 0],
  ['one of its own bodies', 'app.d', 'return a +', 'return a + a +', 5],
  ['a body that a type was inferred through', 'lib.d', 'return Point()', 'return Other()', Infinity],
  ['a declaration that it read', 'lib.d', 'int x;', 'int y;', Infinity],
  ['a body that loses its closing brace', 'lib.d', 'return 1;', '{ return 1;', Infinity],
])('an edit of %s drops no more than it must', (_, name, from, to, lost) => {
  const { kept, fresh, namesOf, edit } = open();
  const { length } = namesOf(kept('app.d'));
  edit(name, (text) => text.replace(from, to));
  expect(kept('app.d').size).toBe(Math.max(0, length - lost));
  expect(namesOf(kept('app.d'))).toEqual(namesOf(fresh('app.d')));
});

withTool('ldc2').each([
  ['the body of a generator', 'lib.d', 'return "int "', 'return "Point "'],
  ['a function that the generator calls', 'lib.d', 'return "made"', 'return "other"'],
  ['a body in an imported string', 'views/code.d', 'return Point()', 'return 1'],
])('an edit of %s reaches the names that it declares', (_, name, from, to) => {
  const { workspace, files, pathOf } = openProject(
    {
      'app.d': 'import lib; mixin(declared()); mixin(import("code.d")); int f() { return made.x + read().x; }',
      'lib.d': `struct Point { int x; } string word() { return "made"; }
        string declared() { return "int " ~ word() ~ ";"; }`,
      'views/code.d': 'auto read() { return Point(); }',
    },
    { roots: ['app.d'], flags: ['-Jviews'] },
  );
  const parts = () => [workspace.tableFor(pathOf('app.d')), files.source(pathOf('app.d'))];
  const before = finish(resolvedFile(...parts()).names());
  files.setBuffer(pathOf(name), files.source(pathOf(name)).text.replace(from, to));
  const after = finish(resolvedFile(...parts()).names());
  expect(after).not.toEqual(before);
  expect(after).toEqual(finish(new ResolvedFile(...parts()).names()));
});

test('what is kept through any edits equals a fresh start', () => {
  const pieces = ['', ' ', '\n', '{', '}', '"', '/*', 'x', 'later', 'int later;', 'return Other();', 'import other;'];
  const edits = fc.array(fc.tuple(fc.constantFrom('app.d', 'lib.d'), fc.nat(), fc.nat(3), fc.constantFrom(...pieces)), {
    maxLength: 6,
  });
  const { kept, fresh, namesOf, edit } = open();
  const property = fc.property(edits, (steps) => {
    for (const name of ['app.d', 'lib.d']) edit(name, () => PROJECT[name]);
    for (const [name, place, length, piece] of steps) {
      namesOf(kept('app.d'));
      edit(name, (text) => text.slice(0, place % text.length) + piece + text.slice((place % text.length) + length));
      expect(namesOf(kept('app.d'))).toEqual(namesOf(fresh('app.d')));
    }
  });
  fc.assert(property, { seed: 12, numRuns: 150 });
});

withTool('ldc2')('a module that appears and then changes is seen', () => {
  const { workspace, files, pathOf } = openProject({ 'app.d': 'import late;\nint b = a;', 'other.d': 'int a;' });
  const path = pathOf('app.d');
  const kindOfUse = () =>
    finish(resolvedFile(workspace.tableFor(path), files.source(path)).names({ word: 'a' }))[0].answer.kind;
  expect(kindOfUse()).toBe('unknown');
  files.setBuffer(pathOf('late.d'), 'int a;');
  expect(kindOfUse()).toBe('found');
  files.setBuffer(pathOf('late.d'), 'int c;');
  expect(kindOfUse()).toBe('absent');
});

test('a text that was read again does not pass for the one that names were worked out from', () => {
  const [old, text] = ['import a;', 'import b;'];
  const before = new SourceFile('/lib.d', old, () => text);
  scanOf(before);
  // This one takes up the memory budget, so that the first is dropped.
  new SourceFile('/large.d', ' '.repeat(7e6), () => '');
  expect(before.text).toBe(text);
  const after = new SourceFile('/lib.d', text);
  expect(bodyEditBetween(before, after)).toBeUndefined();
  expect(impactOfEdit(before, after)).toBe('graph');
});

function targetsIn(text, word) {
  const { workspace, files, pathOf } = openProject({ 'app.d': text });
  const file = resolvedFile(workspace.tableFor(pathOf('app.d')), files.source(pathOf('app.d')));
  const work = file.names({ word });
  let [step, pauses] = [work.next(), 0];
  for (; !step.done; step = work.next()) pauses++;
  const answers = step.value.filter(({ isDeclaration }) => !isDeclaration).map(({ answer }) => answer);
  return { pauses, offsets: answers.map((answer) => answer.kind === 'found' && answer.symbols[0].offset) };
}

test('templates without parameters each have their own scope', () => {
  const text = 'mixin template M() { int b = a; } void f()() { a = 1; } int a;';
  expect(targetsIn(text, 'a').offsets).toEqual([false, text.lastIndexOf('a;')]);
});

test('the work on one name pauses, and still finds it', () => {
  const parts = Array.from({ length: 100 }, (_, index) => `Depth!(20, ${index})`);
  const text = `struct S { int size; }
    template Depth(int n, int k) { static if (n) enum Depth = Depth!(n / 2, k); else enum Depth = k; }
    auto make() { static if (${parts.join(' + ')} == 4950) return S(); else return 0; }
    int x = make().size;`;
  const { pauses, offsets } = targetsIn(text, 'size');
  expect(offsets).toEqual([text.indexOf('size')]);
  expect(pauses).toBeGreaterThan(8);
});

test('pauses at most double work that has much to repeat after each', () => {
  const { workspace, pathOf } = openProject({ 'app.d': '' });
  const resolver = new Resolver(workspace.tableFor(pathOf('app.d')));
  let done = 0;
  const work = resolver.pausing(() => {
    resolver.begin();
    resolver.spend(5000);
    while (done < 2000) {
      done++;
      resolver.spend(5);
      resolver.mayPause();
    }
  });
  expect([...work].length).toBeGreaterThan(1);
  expect(resolver.totalSteps).toBeLessThanOrEqual(2 * (5000 + 2000 * 5));
});
