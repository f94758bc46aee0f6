import fs from 'node:fs';
import { withTool } from '../../support/tools';
import { compiled } from './checking';

describe.each(['ldc2', 'ldmd2', 'gdc'])('%s', (compiler) => {
  const check = (har, options = {}) => compiled(har, { compiler, roots: ['main.d'], ...options });
  const it = withTool(compiler);

  it('marks each message, and gives traces and candidates as notes', async () => {
    const { shown, all, notesOf, root } = await check(`
      --- main.d
      import lib, std.algorithm.iteration;
      deprecated void old() {}
      pragma(msg, "main.d(1,1): no message");
      void main() {
        /* é */ int i = "a";
        old();
        outer("s");
        only(1.5);
        auto m = [1].map!(a => a.length);
        mixin(q{
          int j = null;
        });
      }
      --- lib.d
      void outer(T)(T x) { inner(x); }
      void inner(T)(T x) { int y = x; }
      void only(T)(T x) if (is(T == int)) {}
    `);
    expect(shown().sort()).toEqual([
      'lib.d:2 [x] compiler',
      'main.d:11 [null] compiler',
      'main.d:5 ["a"] compiler',
      'main.d:6 [old] compiler',
      'main.d:8 [only] compiler',
      expect.stringMatching(/^main.d:9 /),
    ]);
    const at = (text) => all().find(({ message }) => message.includes(text));
    expect(notesOf(at('expression `x`'))).toEqual(['lib.d:1', 'main.d:7']);
    expect(at('overloads').related[0].message).toContain('is(T == int)');
    expect(at('deprecated').severity).toBe('warning');
    expect(fs.readdirSync(root)).toEqual(['lib.d', 'main.d']);
  });

  it("shows a library's error where the project instantiates it", async () => {
    const { shown, all, notesOf } = await check({ 'main.d': 'import std.conv;\nauto x = to!(int*)(1.5);\n' });
    expect(shown()).toEqual([expect.stringMatching(/^main.d:2 /)]);
    expect(notesOf(all()[0])[0]).toMatch(/std\/conv.d:\d+$/);
  });

  it('takes the versions, string imports and warnings of a dub package', async () => {
    const { all, lineOf } = await check(
      {
        'dub.sdl': 'name "app"\nversions "Fast"',
        'views/text': 'hi',
        'source/app.d': `version (Fast) debug version (Have_app) enum text = import("text");
          static assert(text == "hi");
          void main() { return;
          main(); }`,
      },
      { roots: [] },
    );
    expect(all().map(({ location, severity }) => [lineOf(location), severity])).toEqual([['source/app.d:4', 'error']]);
  });

  for (const [fault, meeting] of [
    ['int half(T)(T x) { return x; }', 'main.d:2 [half]'],
    ['enum x = "s"; int half = x;', 'main.d:1 [geo.point]'],
  ]) {
    it(`reports in a member, or else at ${meeting}`, async () => {
      const files = {
        'main.d': 'import geo.point;\nvoid main() { half("s"); }\n',
        'lib/geo.sar/geo/point.d': `module geo.point;\n${fault}`,
      };
      expect((await check(files, { flags: ['-Ilib'] })).shown()).toEqual(['lib/geo.sar/geo/point.d:2 [x] compiler']);
      const { shown, all, notesOf } = await check(files, { flags: ['-Ilib'], showsMembers: false });
      expect([shown(), notesOf(all()[0])[0]]).toEqual([[`${meeting} compiler`], 'lib/geo.sar/geo/point.d:2']);
    });
  }

  for (const [code, files, roots = ['main.d']] of [
    ['syntax-error', { 'main.d': 'void main() { int x = ; foo(; }\n' }],
    ['import-unresolved', { 'main.d': 'void main() {\n import nowhere;\n nowhere.f(); int x = g(); }' }],
    ['import-unresolved', { 'main.d': 'void f() {}\nvoid main() { imported!"no.where".f(); }' }],
    [
      'import-unresolved',
      {
        'main.d': 'import lib;\nvoid t()() { from!"nowhere".f(); }\nvoid main() { from!"nowhere".f(); }',
        'lib.d': 'template from(string name) { mixin("import from = " ~ name ~ ";"); }',
      },
    ],
    ['import-deprecated', { 'main.d': 'import old;', 'old.d': 'deprecated module old;' }],
    ['import-name-mismatch', { 'main.d': 'import a.b;', 'a/b.d': 'module c.d;' }, ['main.d', 'a/b.d']],
    ['module-duplicate', { 'main.d': 'module a;', 'other.d': 'module a;' }, ['main.d', 'other.d']],
    ['name-undefined', { 'main.d': 'void main() {\n Strng\n  name;\n f(1,\n cuont); }\nvoid f(int, int) {}' }],
    ['member-undefined', { 'main.d': 'struct P { int x; }\nvoid main() { P p;\n p\n .z = 1; }' }],
  ]) {
    it(`does not repeat ${code}`, async () => {
      const { all, failures } = await check(files, { roots });
      const codes = all().map((each) => each.code);
      expect([failures, codes.includes('compiler'), codes.includes(code)]).toEqual([[], false, true]);
    });
  }

  it('takes a command line of any length', async () => {
    const versions = Array.from({ length: 2000 }, (_, index) => `-version=Version${index}`);
    const { shown } = await check({ 'main.d': 'version (Version1999) int x = "a";' }, { flags: versions });
    expect(shown()).toEqual(['main.d:1 ["a"] compiler']);
  });

  it('names a flag that the compiler refuses', async () => {
    const { failures, all } = await check({ 'main.d': '' }, { flags: ['-preview=nonsense'] });
    expect([failures, all()]).toEqual([[expect.stringMatching(/ended with status 1: .*nonsense/)], []]);
  });
});

const it = withTool('ldc2');

it('messages move with edits, go with their line, and return with an undo', async () => {
  const { shown, edit } = await compiled({ 'main.d': 'int a = "a";\nint b = "b";\n' });
  edit('main.d', (text) => `// one\n${text.replace('int b', '\n\tint b')}void half(`);
  expect(shown().slice(0, 2)).toEqual(['main.d:2 ["a"] compiler', 'main.d:4 ["b"] compiler']);
  edit('main.d', () => 'int a = 1;\nint b = "b";\n');
  expect(shown()).toEqual(['main.d:2 ["b"] compiler']);
  edit('main.d', () => 'int a = "a";\n');
  expect(shown()).toEqual(['main.d:1 ["a"] compiler']);
});

it('loose files are compiled one by one, and a fault that several meet is shown once', async () => {
  const program = 'import lib;\nvoid main() {}';
  const { shown } = await compiled({ 'one.d': program, 'two.d': program, 'lib.d': 'int x = "a";' });
  expect(shown()).toEqual(['lib.d:1 ["a"] compiler']);
});

it('settings and comments silence it', async () => {
  const { all, lineOf } = await compiled({
    'dmodls.json': '{ "exclude": ["old.d"], "severity": { "compiler": "hint" } }',
    'main.d': 'import old;\nint a = "a"; // dmodls: ignore\nint b = c ~ 1;',
    'old.d': 'int c = 1;\nint d = "d";',
  });
  expect(all().map(({ location, severity }) => [lineOf(location), severity])).toEqual([['main.d:3', 'hint']]);
});

it('a module that a Makefile may provide is no error, and no success either', async () => {
  const { failures, all } = await compiled({
    Makefile: 'all:\n\tldc2 -I../x a.d\n',
    'a.d': 'import ext;\nint x = f();',
  });
  expect(failures).toEqual([expect.stringContaining('stopped at the module `ext`, which Makefile may provide')]);
  expect(all().map(({ severity }) => severity)).toEqual(['hint']);
});

it('a dub script needs no ending', async () => {
  const script = '#!/usr/bin/env dub\n/+ dub.sdl:\nname "tool"\n+/\nint x = "a";\nvoid main() {}';
  expect((await compiled({ 'my-tool': script }, { roots: ['my-tool'] })).shown()).toEqual(['my-tool:5 ["a"] compiler']);
});

for (const [form, save] of Object.entries({
  'a byte order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
})) {
  it(`places are right in a file with ${form}`, async () => {
    const { shown } = await compiled({ 'main.d': save('/* é */ int a = "a";\n/*\n é */ int b = "b";\n') });
    expect(shown()).toEqual(['main.d:1 ["a"] compiler', 'main.d:3 ["b"] compiler']);
  });
}
