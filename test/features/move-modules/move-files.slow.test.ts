import { followMoves, moveFiles } from '../../../server/features/move-modules/move-files';
import { finish } from '../../../server/files/work';
import { applyChange, compilerErrors, textsIn } from '../../support/editing';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';

const compiled = withTool('ldc2');
const RECIPE = { 'dub.json': '{ "name": "demo" }' };

function plan(files, moves, run = moveFiles) {
  const project = openProject({ ...RECIPE, ...files });
  const asked = Object.entries(moves).map(([from, to]) => ({ from: project.pathOf(from), to: project.pathOf(to) }));
  return { ...project, outcome: finish(run(project.workspace, asked)) };
}

/** The project must compile before and after. */
function moved(files, moves, flags = []) {
  const project = plan(files, moves);
  expect(compilerErrors(project.root, flags)).toBe('');
  applyChange(project, project.outcome);
  expect(compilerErrors(project.root, flags)).toBe('');
  return { texts: textsIn(project.root), caveats: project.outcome.caveats, doubts: project.outcome.doubts };
}

compiled('a moved file is renamed in every form of import and qualified use, and nowhere else', () => {
  const user = (name) => `module app;
    import ${name}, core.stdc.stdlib;
    static import ${name};
    import short_ = ${name};
    import ${name} : area, size = area;
    version (Other) public import ${name};
    // geo.shape in a comment
    enum text = "geo.shape";
    ${name}.Box box;
    class Derived : ${name}.Base {}
    struct Holder(T) { import ${name} : Box; }
    alias whole = ${name};
    int f() { import ${name}; return ${name}.area + .${name}.area + short_.area + __traits(allMembers, ${name}).length; }
    int hidden() { struct G { struct S { int area; } S shape; } G geo; return geo.shape.area; }
    unittest { version (Other) assert(${name}.area); }`;
  const shape = (name) => `module ${name};\nstruct Box {} class Base {} enum area = 1; enum again = ${name}.area;\n`;
  const { texts } = moved(
    { 'source/app.d': user('geo.shape'), 'source/geo/shape.d': shape('geo.shape') },
    { 'source/geo/shape.d': 'source/plane/figure.d' },
    ['-d-version=Other'],
  );
  expect(texts).toEqual({
    ...RECIPE,
    'source/app.d': user('plane.figure'),
    'source/plane/figure.d': shape('plane.figure'),
  });
});

compiled('a moved folder takes its package.d, inner packages and package(…) along', () => {
  const files = (name, folder) => ({
    [`source/${folder}/package.d`]: `module ${name};\npublic import ${name}.tcp;\npackage(${name}) int shared_;\n`,
    [`source/${folder}/tcp.d`]: `module ${name}.tcp;\nstatic import ${name}.deep.ip;\nenum port = ${name}.deep.ip.bits;\n`,
    [`source/${folder}/deep/ip.d`]: `module ${name}.deep.ip;\npackage(${name}) enum bits = 4;\npackage(lib):\nint wide;\n`,
    'source/lib/network.d': `module lib.network;\nimport ${name}.deep.ip;\nalias inner = ${name}.deep;\nint f() { return wide; }\n`,
    'source/app.d': `import ${name};\nvoid main() { auto port = ${name}.port + ${name}.tcp.port; }\n`,
  });
  const { texts, caveats } = moved(files('lib.net', 'lib/net'), { 'source/lib/net': 'source/lib/io/wire' });
  expect(texts).toEqual({ ...RECIPE, ...files('lib.io.wire', 'lib/io/wire') });
  expect(caveats).toEqual([]);
});

compiled('package(…) widens, and says so, when the module leaves that package', () => {
  const files = {
    'source/a/b/m.d': 'module a.b.m;\npackage(a.b) int x;\n',
    'source/a/b/user.d': 'module a.b.user;\nimport a.b.m;\nalias y = x;\n',
  };
  const near = moved(files, { 'source/a/b/m.d': 'source/a/c/m.d' });
  expect(near.texts['source/a/c/m.d']).toBe('module a.c.m;\npackage(a) int x;\n');
  expect(near.caveats).toEqual(['In source/a/c/m.d, `package(a.b)` becomes `package(a)`.']);
  expect(moved(files, { 'source/a/b/m.d': 'source/z/m.d' }).texts['source/z/m.d']).toBe('module z.m;\npublic int x;\n');
});

test('a `package` widens for a module that would lose sight of it', () => {
  const { outcome } = plan(
    {
      'source/a/m.d': 'module a.m;\nimport a.other;\npackage int mine, unused;\nalias y = theirs;\n',
      'source/a/other.d': 'module a.other;\nimport a.m;\npackage int theirs;\nalias z = mine;\n',
      'source/app.d': 'mixin("import a.m;");\n',
    },
    { 'source/a/m.d': 'source/b/m.d' },
  );
  expect(outcome.caveats).toEqual([
    'In source/b/m.d, `package` becomes `public`, for source/a/other.d.',
    'In source/a/other.d, `package` becomes `public`, for source/b/m.d.',
  ]);
});

compiled('names that hide a one-word module are told from the module', () => {
  const user = (name) => `import ${name}, base;
    struct S { int value; }
    int parameter(S util) { return util.value; }
    int before() { auto a = ${name}.value; S util; return a + util.value; }
    class Derived : Base { int f() { return util.value; } }
    int opened(Base b) { with (b) return util.value; }`;
  const files = {
    'source/util.d': 'module util;\nint value;\n',
    'source/base.d': 'module base;\nstruct Field { int value; }\nclass Base { Field util; }\n',
    'source/global.d': 'module global;\nimport base;\nField util;\nint f() { return util.value; }\n',
  };
  const { texts } = moved({ ...files, 'source/app.d': user('util') }, { 'source/util.d': 'source/tools.d' });
  expect(texts['source/app.d']).toBe(user('tools'));
  expect(texts['source/global.d']).toBe(files['source/global.d']);
});

compiled('a use that a public import makes possible is found, and a dot reaches past a local of the new name', () => {
  const { texts } = moved(
    {
      'source/util.d': 'module util;\nint value;\n',
      'source/all.d': 'module all;\npublic import util;\n',
      'source/app.d': 'import all;\nint f(int tools) { return util.value + tools; }\n',
    },
    { 'source/util.d': 'source/tools.d' },
  );
  expect(texts['source/app.d']).toBe('import all;\nint f(int tools) { return .tools.value + tools; }\n');
});

compiled('a file without a declaration gets one only where its new name needs it', () => {
  const files = { 'source/util.d': 'int value;\r\n', 'source/app.d': 'import util;\nvoid main() {}\n' };
  expect(moved(files, { 'source/util.d': 'source/tools.d' }).texts['source/tools.d']).toBe('int value;\r\n');
  expect(moved(files, { 'source/util.d': 'source/a/util.d' }).texts['source/a/util.d']).toBe(
    'module a.util;\r\n\r\nint value;\r\n',
  );
  expect(moved(files, { 'source/util.d': 'source/util/package.d' }).texts['source/util/package.d']).toMatch(
    /^module util;/,
  );
  expect(moved(files, { 'source/app.d': 'source/a/main.d' }).texts['source/a/main.d']).toBe(files['source/app.d']);
});

compiled('an interface file moves with its source', () => {
  const { texts } = moved(
    {
      'source/a.d': 'module a;\nint f() { return 1; }\n',
      'source/a.di': 'module a;\nint f();\n',
      'source/app.d': 'import a;\n',
    },
    { 'source/a.d': 'source/b.d' },
  );
  expect(texts).toMatchObject({ 'source/b.di': 'module b;\nint f();\n', 'source/app.d': 'import b;\n' });
});

compiled('two files can swap names', () => {
  const project = plan(
    {
      'source/a.d': 'module a;\nint one;\n',
      'source/b.d': 'module b;\nint two;\n',
      'source/app.d': 'import a : one;\nimport b : two;\n',
    },
    { 'source/a.d': 'source/b.d', 'source/b.d': 'source/a.d' },
    followMoves,
  );
  applyChange(project, project.outcome);
  expect(textsIn(project.root)['source/app.d']).toBe('import b : one;\nimport a : two;\n');
  expect(compilerErrors(project.root)).toBe('');
});

compiled('a deliberate mismatch keeps its declaration and the imports of that', () => {
  const files = { 'source/posix.d': 'module platform;\n', 'source/app.d': 'import platform;\n' };
  const { texts } = moved(files, { 'source/posix.d': 'source/os/unix.d' });
  expect(texts).toMatchObject({ 'source/os/unix.d': 'module platform;\n', 'source/app.d': 'import platform;\n' });
});

test.each([
  ['to its own package.d', { 'source/a/m.d': 'source/a/m/package.d' }],
  ['of the import path itself', { source: 'src' }],
  ['of a file that is no D', { 'source/notes.txt': 'source/notes.md' }],
  ['to itself', { 'source/a/m.d': 'source/a/m.d' }],
  ['of a file that does not exist', { 'source/gone.d': 'source/other.d' }],
])('a move %s changes nothing', (_, moves) => {
  const files = { 'source/a/m.d': 'module a.m;\n', 'source/app.d': 'import a.m;\n', 'source/notes.txt': 'a.m' };
  expect(plan(files, moves, followMoves).outcome).toMatchObject({ edits: [], moves: [], caveats: [] });
});

test.each([
  ['source/my-util.d', '`my-util` is no identifier'],
  ['source/version/util.d', '`version` is no identifier'],
  ['source/other/package.d', '`other` is the name of source/other.d already'],
  ['source/other/util.d', '`other` is the module in source/other.d'],
  ['source/total.d', 'would clash with another `total` at source/app.d:2'],
  ['source/helper.d', 'would clash with another `helper` at source/app.d:3'],
  ['source/chained.d', 'would clash with another `chained` at source/app.d:4'],
])('a move to %s is refused', (to, reason) => {
  const files = {
    'source/util.d': 'module util;\n',
    'source/other.d': 'module other;\nint helper();\nint chained(int);\n',
    'source/app.d': 'import util, other;\nint total;\nint f() { return helper(); }\nint g() { return 1.chained; }\n',
  };
  expect(plan(files, { 'source/util.d': to }).outcome).toEqual({
    kind: 'refusal',
    reason: expect.stringContaining(reason),
  });
});

test('a file that leaves the import paths keeps its name', () => {
  const { outcome } = plan(
    { 'source/util.d': 'module util;\n', 'source/app.d': 'import util;\n' },
    { 'source/util.d': 'attic/util.d' },
  );
  expect(outcome).toMatchObject({ edits: [], caveats: [expect.stringContaining('is on no import path')] });
});

test('paths in a recipe follow, and a build script is reported', () => {
  const recipe = (folder) =>
    `{ "name": "net", "sourceFiles": ["./source/${folder}/a.d"], "excludedSourceFiles": ["source/${folder}/old*", "source/network.d"] }`;
  const project = plan(
    { 'dub.json': recipe('net'), 'source/net/a.d': 'module net.a;\n', Makefile: 'all: source/net/a.d\n' },
    { 'source/net': 'source/web' },
  );
  applyChange(project, project.outcome);
  expect(textsIn(project.root)['dub.json']).toBe(recipe('web'));
  expect(project.outcome.caveats).toEqual(['Makefile seems to name source/net; correct it by hand.']);
});

test("another project's module of the same name, archives and other configurations", () => {
  const project = openProject({
    'one/dub.json': '{ "name": "one", "configurations": [{ "name": "a" }, { "name": "b", "sourcePaths": ["extra"] }] }',
    'one/source/util.d': 'module util;\n',
    'one/source/lib.sar/lib/user.d': 'module lib.user;\nimport util;\n',
    'one/extra/tool.d': 'import util;\n',
    'two/dub.json': '{ "name": "two" }',
    'two/source/util.d': 'module util;\n',
    'two/source/app.d': 'import util;\n',
  });
  const moves = [{ from: project.pathOf('one/source/util.d'), to: project.pathOf('one/source/tools.d') }];
  const { edits } = finish(followMoves(project.workspace, moves));
  expect(edits.map(project.lineOf).sort()).toEqual(['one/extra/tool.d:1', 'one/source/util.d:1']);
});

withTool('ldc2')('a `package` member that is reached without an import stays in sight', () => {
  const { texts } = moved(
    {
      'source/a/b/cell.d': 'module a.b.cell;\nstruct Cell { package int unused; package: int value; }\n',
      'source/a/b/make.d': 'module a.b.make;\nimport a.b.cell;\nCell make();\n',
      'source/a/b/user.d': 'module a.b.user;\nimport a.b.make : make;\nint f(int unused) { return make().value; }\n',
    },
    { 'source/a/b/user.d': 'source/a/c/user.d' },
  );
  expect(texts['source/a/b/cell.d']).toContain('{ package int unused; package(a): int value; }');
});

describe('a module in a string', () => {
  const filesWith = (code) => ({ 'source/a/m.d': 'module a.m;\nint f();\n', 'source/app.d': code });
  const MOVE = { 'source/a/m.d': 'source/a/n.d' };
  const movedWith = (code) => moved(filesWith(code), MOVE);

  for (const code of [
    'template from(string s) { mixin("import from = " ~ s ~ ";"); } auto x = &from!"a.m".f;',
    'auto x = &imported!"a.m".f;',
    'mixin("import a.m;");',
    'static import a.m; int g() { return mixin("a.m.f() + 1"); }',
    'enum code = q{ import a.m; auto x = &a.m.f; }; mixin(code);',
    'enum names = ["a.m"]; static foreach (name; names) mixin("import " ~ name ~ ";");',
  ]) {
    compiled(`follows: ${code}`, () => {
      const { texts, doubts } = movedWith(code);
      expect([texts['source/app.d'], doubts]).toEqual([code.replaceAll('a.m', 'a.n'), []]);
    });
  }

  test.each([
    ['mixin("import a." ~ "m" ~ ";");', 'put the name `a.m` together'],
    ['template of(string s) { mixin("import of = a." ~ s ~ ";"); }', 'put the name `a.m` together'],
    ['mixin(import("lost.txt"));', 'put the name `a.m` together'],
    ['static assert(__MODULE__ != "a.m");', 'may name the module `a.m`'],
    ['static import a.m; alias s = a; auto x = &s.m.f;', 'through the package at source/app.d:1'],
    ['enum code = q{ import a.m; };', 'may name the module `a.m`'],
    ['string lost(string); mixin(lost("a.m"));', 'may name the module `a.m`'],
    [
      'static import a.m; struct S(string s) { mixin(s); } enum code = "auto x = &a.m.f;"; S!code v;',
      'may name the module `a.m`',
    ],
  ])('is in doubt: %s', (code, reason) => {
    expect(plan(filesWith(code), MOVE).outcome.doubts).toMatchObject([{ reason: expect.stringContaining(reason) }]);
  });

  compiled('is left alone in a message, and where a variable is meant', () => {
    const code = 'struct S { int m; } int g(S a) { auto text = "see a.m"; return mixin("a.m"); }';
    expect(movedWith(code)).toMatchObject({ texts: { 'source/app.d': code }, doubts: [] });
  });
});

test('a new package that a local hides in a mixin is in doubt', () => {
  const files = {
    'source/a/m.d': 'module a.m; int f();',
    'source/app.d': 'import a.m; int g(int b) { return mixin("a.m.f()"); }',
  };
  const { doubts } = plan(files, { 'source/a/m.d': 'source/b/m.d' }).outcome;
  expect(doubts).toMatchObject([{ reason: expect.stringContaining('`b` means something other') }]);
});

compiled('a module that a mixin template names through its host follows', () => {
  const files = {
    'source/m.d': 'module m; int f();',
    'source/parts.d': 'mixin template M() { int g() { return m.f(); } }',
    'source/app.d': 'import parts; static import m; mixin M;',
  };
  expect(moved(files, { 'source/m.d': 'source/n.d' }).texts['source/parts.d']).toContain('n.f()');
});

describe('a `package` and a mixin', () => {
  const filesWith = (declarer, parts, user) => ({
    'source/a/m.d': `module a.m; import parts; ${declarer}`,
    'source/parts.d': parts,
    'source/a/user.d': `module a.user; import a.m, parts; ${user}`,
  });
  const MOVE = { 'source/a/m.d': 'source/b/m.d' };

  for (const [parts, user] of [
    ['enum code = "return v;";', 'int f() { mixin(code); }'],
    ['mixin template M() { int f() { return v; } }', 'mixin M;'],
  ]) {
    compiled(`it widens for ${parts}`, () => {
      expect(moved(filesWith('package int v;', parts, user), MOVE).texts['source/b/m.d']).toContain('public int v;');
    });
  }

  test.each([
    ['mixin("package int v;");', ''],
    ['mixin M;', 'mixin template M() { package int v; }'],
  ])('it is in doubt in %s', (declarer, parts) => {
    const { doubts } = plan(filesWith(declarer, parts, 'int f() { return v; }'), MOVE).outcome;
    expect(doubts).toMatchObject([{ reason: expect.stringContaining('source/a/user.d may lose sight') }]);
  });
});
