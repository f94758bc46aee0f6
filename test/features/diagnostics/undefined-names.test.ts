import fs from 'node:fs';
import { missingImportEdits } from '../../../server/features/code-actions/add-all-imports';
import { quickFixes } from '../../../server/features/code-actions/quick-fixes';
import { diagnose, Diagnostics } from '../../../server/features/diagnostics/diagnostics';
import { applyEdits } from '../../../server/features/edits/edit';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withoutPhobos } from '../completion/completion-library';

const LIBRARY = {
  'geo.d': `module geo;
    struct Point { int x; private int secret; }
    Point moved(Point point) { return point; }
    private int concealed;
    version (Other) int elsewhere;`,
  'text.d': 'module text; import geo; int width(Point point) { return point.x; }',
};

const isAboutName = ({ code }) => code.endsWith('-undefined');

/** `main.d` as a loose file, or with `roots` on a command line. */
function open(text, others = LIBRARY, options = {}) {
  const project = openProject({ ...others, 'main.d': text }, { settings: withoutPhobos(), ...options });
  const found = () => project.diagnostics().filter(isAboutName);
  const wordOf = ({ path, start, end }) => project.files.source(path).text.slice(start, end);
  return { ...project, found, words: () => found().map(({ severity, location }) => `${severity} ${wordOf(location)}`) };
}

const AS_ROOT = { roots: ['main.d'] };

describe('the message gives the way out', () => {
  test.each([
    ['int f(int count) { return cuont; }', 'name', '`cuont` is not defined. Did you mean `count`?'],
    ['Point origin;', 'name', '`Point` is not defined. Import `Point` from `geo`.'],
    ['import geo; int a = concealed;', 'name', '`concealed` is private to module `geo`.'],
    ['import geo : moevd;', 'name', 'Module `geo` has no `moevd`. Did you mean `moved`?'],
    ['import geo : width;', 'name', 'Module `geo` has no `width`. It is in `text`.'],
    ['void f() { late++; int late; }', 'name', '`late` is used before it is declared.'],
    ['import geo; int a = elsewhere;', 'name', 'in a branch that is off in this build'],
    ['import geo; int f(Point p) { return p.secret; }', 'member', '`secret` is private to module `geo`.'],
    ['import geo; int f(Point p) { return p.width; }', 'member', 'no member `width`. Import `width` from `text`.'],
    ['enum Side { left } auto side = Side.lfet;', 'member', '`Side` has no member `lfet`. Did you mean `left`?'],
    ['int f(int[] items) { return items.lenght; }', 'member', 'Did you mean `length`?'],
    ['static import geo; geo.Piont origin;', 'member', 'Module `geo` has no `Piont`. Did you mean `Point`?'],
  ])('%s', (text, kind, message) => {
    expect(open(text, LIBRARY, AS_ROOT).found()).toMatchObject([
      { code: `${kind}-undefined`, severity: 'error', message: expect.stringContaining(message) },
    ]);
  });

  test('a module in an archive', () => {
    const project = open('Packed value;', { 'kit.sar/kit/packed.d': 'module kit.packed; struct Packed {}' });
    expect(project.found()[0].message).toContain('Import `Packed` from `kit.packed`.');
  });
});

describe('in a template', () => {
  const TEMPLATE = 'import geo; int f(T)(T value) { return missing; }';

  test.each([
    ['', 'hint'],
    ['enum isFine = __traits(compiles, f(1));', 'hint'],
    ['version (Other) int a() { return f(1); }', 'hint'],
    ['int outer(T)(T value) { return f(value); }', 'hint'],
    ['int a() { return f(1); }', 'error'],
    ['int outer(T)(T value) { return f(value); } int a() { return outer(1); }', 'error'],
  ])('the use `%s` gives: %s', (use, severity) => {
    expect(open(TEMPLATE + use).words()).toEqual([`${severity} missing`]);
  });

  test('a member of a dependent type is judged in the instances', () => {
    const template = 'import geo; int f(T)(T value) { return value.heigth; }';
    expect(open(template).words()).toEqual([]);
    expect(open(`${template} int a() { return f(Point()); }`).found()).toMatchObject([
      { severity: 'error', message: '`Point` has no member `heigth`.' },
    ]);
  });

  test('a name in a mixin template is judged in its hosts', () => {
    const template = 'mixin template Getter() { int get() { return hosted; } }';
    expect(open(template).words()).toEqual([]);
    expect(open(`${template} struct Host { mixin Getter; }`).words()).toEqual(['error hosted']);
  });
});

describe('in a lambda with untyped parameters', () => {
  test.each([
    ['g(1);', 'error'],
    ['relay!g();', 'error'],
    ['', 'hint'],
    ['debug g(1);', 'hint'],
    ['alias later = y => g(y);', 'hint'],
    ['static if (is(typeof(g(1)))) g(1);', 'hint'],
  ])('a callee whose body is `%s` gives: %s', (body, severity) => {
    const callee = `void relay(alias g)() { g(1); } void take(alias g)() { ${body} }`;
    expect(open(`${callee} void a() { take!(x => missing)(); }`).words()).toEqual([`${severity} missing`]);
    const through = 'void inner(T)(T value) { missing(); } void a() { take!(x => inner(1))(); }';
    expect(open(callee + through).words()).toEqual([`${severity} missing`]);
  });
});

test("a bare name does not go to its own aggregate's opDispatch", () => {
  const text = 'struct Bag { int opDispatch(string name)(); int f() { return this.any + bare; } }';
  expect(open(text).words()).toEqual(['error bare']);
});

describe('nothing is reported', () => {
  test.each([
    ['while an import is missing', 'import gone; Thing thing;'],
    ['on a line that does not parse', 'void f() {\n  int a = coun +\n}'],
    ['for a word that a broken line may declare', 'void f() {\n  int total = ;;(\n  total++;\n}'],
    ['for the assignment that the compiler generates', 'struct S { ~this() {} } void f(S s) { s.opAssign(s); }'],
    [
      'for the elements that `foreach_reverse` gets',
      `struct Last { int last; }
      struct Range { int front; Last back; }
      struct List { int opApply(int delegate(int) each); int opApplyReverse(int delegate(Last) each); }
      void f(Range range, List list) { foreach_reverse (a; range) a.last++; foreach_reverse (b; list) b.last++; }`,
    ],
    ['in a contract that the compiler drops', 'interface I { void f(); } class C : I { void f() in (gone) {} }'],
    [
      'for what an overloaded assignment gives',
      `struct Done { int done; }
      struct S { int size(); Done size(int); Done opAssign(int); int opIndex(int); Done opIndexAssign(int, int); }
      int f(S s) { return (s.size = 1).done + (s = 1).done + (s[0] = 1).done; }`,
    ],
    ['under a test of a type that cannot exist', 'int count; static if (is(int[count])) int a = gone;'],
    [
      'under a test of an instance that a `static assert` stops',
      'template Two(Ts...) { static assert(Ts.length == 2); alias Two = Ts[0 .. 1]; } static if (__traits(compiles, Two!int)) int a = gone;',
    ],
    [
      'under a test of what the function forbids',
      'int g(); void f() pure { static if (__traits(compiles, g())) gone(); }',
    ],
    ['for a version that a loose file may be built with', 'import geo; int a = elsewhere;'],
    [
      'in unit tests whose helpers another configuration mixes in',
      'version (Testing) mixin Helpers; unittest { Helper h; }',
    ],
  ])('%s', (_, text) => {
    expect(open(text).words()).toEqual([]);
  });

  test('in a file for another system', () => {
    const other = { 'core/sys/other/api.d': 'module core.sys.other.api; version (Other): struct Handle {}' };
    expect(open('import core.sys.other.api; Handle handle; Generated more;', other).words()).toEqual([]);
  });

  test('for a member of another type, where the type comes out of templates', () => {
    const text = `struct Box { int size; } struct Bag { int weight; }
      auto make(T)() { return T(); }
      int a() { return make!Box().weight + make!Box().nowhere; }`;
    expect(open(text).words()).toEqual(['error nowhere']);
  });

  test('in unit tests that the command line leaves out', () => {
    const { workspace } = open('unittest { missing(); }', {}, AS_ROOT);
    expect(finish(diagnose(workspace, { unitTestsAsBuilt: true })).filter(isAboutName)).toEqual([]);
    expect(finish(diagnose(workspace)).filter(isAboutName)).toHaveLength(1);
  });

  test('when only modules are checked', () => {
    expect(finish(diagnose(open('Thing thing;').workspace, { modulesOnly: true })).filter(isAboutName)).toEqual([]);
  });
});

test('a module that only the other branch imports excuses nothing in a unit test', () => {
  expect(open('version (Have_kit) import kit; else: unittest { Thing thing; }').words()).toEqual(['error Thing']);
});

test('the other lines are judged while one is being typed', () => {
  expect(open('void f() {\n  int a = coun +\n}\n\nThing thing;').words()).toEqual(['error Thing']);
});

describe('fixes', () => {
  test.each([
    ['int f(int count) { return cuont; }', 'int f(int count) { return count; }'],
    ['Point origin;', expect.stringMatching(/^import geo\b.*;\s+Point origin;$/)],
  ])('the preferred one for %s', (text, expected) => {
    const { workspace, found } = open(text);
    const { effect } = finish(quickFixes(workspace, found()[0])).find(({ isPreferred }) => isPreferred);
    expect(applyEdits(text, effect.edits)).toEqual(expected);
  });

  test('one action adds all imports, also those that only then come to light', () => {
    const text = 'int f() { return Point().moved.width; }';
    const { workspace, files, pathOf, found } = open(text);
    const { edits } = finish(missingImportEdits(workspace, files.source(pathOf('main.d')), found()));
    const fixed = applyEdits(text, edits);
    expect(fixed).toMatch(/import geo\b[^]*import text\b/);
    expect(open(fixed).words()).toEqual([]);
  });

  test('that action keeps the imports for a version inside it', () => {
    const text = 'int a = width(1);\nversion (all) int f() { return Point().x; }';
    const { workspace, files, pathOf, found } = open(text);
    const { edits } = finish(missingImportEdits(workspace, files.source(pathOf('main.d')), found()));
    expect(applyEdits(text, edits)).toMatch(/^import text : width;[^]*f\(\) \{ import geo : Point; return/);
  });
});

describe('while files are edited', () => {
  const MAIN = 'import geo;\nint a() { return 1; }\nint b(Point p) { return p.x + wrong; }';

  test('each update equals a fresh start', () => {
    const { workspace, files, pathOf, found } = open(MAIN);
    const diagnostics = new Diagnostics(workspace);
    const counts = [
      ['main.d', MAIN],
      ['main.d', MAIN.replace('1', 'another + 1')],
      ['geo.d', `${LIBRARY['geo.d']} int wrong;`],
      ['geo.d', LIBRARY['geo.d'].replace('int x;', '')],
      ['main.d', MAIN],
      ['geo.d', LIBRARY['geo.d']],
    ].map(([name, text]) => {
      files.setBuffer(pathOf(name), text);
      const kept = (finish(diagnostics.update()).get(pathOf('main.d')) ?? []).filter(isAboutName);
      expect(kept).toEqual(found().filter(({ location }) => location.path === pathOf('main.d')));
      return kept.length;
    });
    expect(counts).toEqual([1, 2, 1, 3, 2, 1]);
  });

  test('open files are checked before the others', () => {
    const { workspace, files, pathOf, nameOf } = open(MAIN, { ...LIBRARY, 'closed.d': 'Thing thing;' });
    files.setBuffer(pathOf('main.d'), MAIN);
    const diagnostics = new Diagnostics(workspace);
    const faulty = (extent) =>
      [...finish(diagnostics.update(extent))].flatMap(([path, list]) => (list.some(isAboutName) ? nameOf(path) : []));
    expect(faulty('open')).toEqual(['main.d']);
    expect(faulty('all').sort()).toEqual(['closed.d', 'main.d']);
  });
});

test('a C++ class has none of the members of `Object`', () => {
  const text = `extern (C++) class Widget {} class Own {} int toHash(Widget) { return 0; }
    static if (is(Widget : Object)) int a = skipped; else int b = compiled;
    void f(Widget widget, Own own) { own.toString(); widget.toHash(); widget.opCmp(widget); }`;
  const object = 'module object; class Object { int toString(); int toHash(); int opCmp(Object); }';
  expect(open(text, { 'object.d': object }, AS_ROOT).words()).toEqual(['error compiled', 'error opCmp']);
});

test('a file that is imported as a string counts as soon as it appears or vanishes', () => {
  const options = { ...AS_ROOT, flags: ['-Jfirst', '-Jsecond'] };
  const others = { 'first/other.txt': '', 'second/code.txt': 'enum old = 1;' };
  const { workspace, files, pathOf } = open('mixin(import("code.txt")); int a = fresh;', others, options);
  const diagnostics = new Diagnostics(workspace);
  const count = () => [...finish(diagnostics.update()).values()].flat().filter(isAboutName).length;
  const path = pathOf('first/code.txt');
  expect(count()).toBe(1);
  fs.writeFileSync(path, 'enum fresh = 1;');
  for (const known of files.knownPaths()) files.verify(known);
  expect(count()).toBe(0);
  fs.rmSync(path);
  for (const known of files.knownPaths()) files.verify(known);
  expect(count()).toBe(1);
});
