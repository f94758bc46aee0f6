import fs from 'node:fs';
import { isForeignSource } from '../../server/project/inference/foreign-files';
import { discover } from './discovery';

const MAIN = 'void main() {}';

/** File name to declared name. `main` stands for a program with no declaration. */
const modules = (names) =>
  Object.fromEntries(
    Object.entries(names).map(([file, name]) => [file, name === 'main' ? MAIN : name && `module ${name};`]),
  );

test.each([
  [
    'one wrong file among right ones',
    { 'code/shop/a.d': 'shop.a', 'code/shop/b.d': 'shop.b', 'code/shop/c.d': 'c' },
    ['code'],
  ],
  ['a tie', { 'shop/a.d': 'shop.a', 'shop/b.d': 'b' }, ['.']],
  ['one file that names its folder', { 'lib/a.d': 'a', 'lib/b.d': 'b', 'lib/c.d': 'lib.c' }, ['lib']],
  ['forgotten declarations', { 'shop/a.d': 'shop.a', 'shop/b.d': '', 'shop/c.d': '' }, ['.']],
  ['a wrong file alone in a subpackage', { 'x/shop/a.d': 'shop.a', 'x/shop/net/b.d': 'b' }, ['x']],
  [
    'a wrong file alone in a package of src',
    { 'src/main.d': 'main', 'src/shop/a.d': 'shop.a', 'src/net/b.d': 'b' },
    ['src'],
  ],
  ['a wrong stem', { 'x/shop/a.d': 'shop.other' }, ['x']],
  ['a wrong package', { 'x/a.d': 'store.a' }, ['x']],
  ['package files', { 'x/shop/package.d': 'shop', 'x/shop/net/package.d': 'shop.net' }, ['x']],
  ['two libraries', { 'one/a/x.d': 'a.x', 'two/b/y.d': 'b.y' }, ['one', 'two']],
])('import paths with %s', (_, names, importPaths) => {
  expect(discover(modules(names)).builds).toMatchObject([{ importPaths, aliases: [], roots: [], gaps: [] }]);
});

test('an import path may lie above the opened folder', () => {
  expect(discover(modules({ 'x/shop/a.d': 'shop.a' }), { folder: 'x/shop' }).builds[0].importPaths).toEqual(['x']);
});

test('a flat library becomes an alias', () => {
  const { builds } = discover(
    modules({ 'dom.d': 'arsd.dom', 'cgi.d': 'arsd.cgi', 'odd.d': 'odd', 'net/ftp.d': 'arsd.net.ftp' }),
  );
  expect(builds).toMatchObject([{ aliases: ['arsd=.'], importPaths: [] }]);
});

test('an alias does not take over a package that also lives elsewhere', () => {
  const { builds } = discover(modules({ 'src/kit/a.d': 'kit.a', 'tests/b.d': 'kit.b', 'tests/c.d': 'kit.c' }));
  expect(builds[0].aliases).toEqual(['kit.b=tests/b.d', 'kit.c=tests/c.d']);
});

test('separate programs see the libraries of the tree, and not each other', () => {
  const names = {
    'one/app.d': 'main',
    'one/util.d': 'util',
    'two/app.d': 'main',
    'two/util.d': 'util',
    'lib/kit/a.d': 'kit.a',
  };
  const { buildOf } = discover(modules(names));
  expect(buildOf('one/app.d')).toMatchObject({ importPaths: ['one', 'lib'], looseFiles: ['one/app.d', 'one/util.d'] });
  expect(buildOf('two/app.d').importPaths).toEqual(['two', 'lib']);
});

test('a stand-in for object.d serves only its own folder', () => {
  const { buildOf } = discover(modules({ 'bare/object.d': 'object', 'lib/kit/a.d': 'kit.a' }));
  expect(buildOf('lib/kit/a.d').importPaths).toEqual(['lib']);
});

test('programs of one name in one folder get a build each', () => {
  const program = `module app; ${MAIN}`;
  expect(discover({ 'a.d': program, 'b.d': program }).builds.map(({ looseFiles }) => looseFiles)).toEqual([
    ['a.d'],
    ['b.d'],
  ]);
});

test('of two copies of a library, each part of the tree sees the nearer', () => {
  const names = { 'p/lib/kit/a.d': 'kit.a', 'p/ui/x/b.d': 'x.b', 'q/lib/kit/a.d': 'kit.a', 'q/ui/y/c.d': 'y.c' };
  const { buildOf } = discover(modules(names));
  expect(buildOf('p/ui/x/b.d').importPaths.slice(0, 2)).toEqual(['p/ui', 'p/lib']);
  expect(buildOf('q/ui/y/c.d').importPaths.slice(0, 2)).toEqual(['q/ui', 'q/lib']);
});

test('a known import path is not second-guessed', () => {
  const tree = { 'dmodls.json': '{"importPaths": ["code"]}', ...modules({ 'code/net/a.d': 'a', 'code/net/b.d': 'b' }) };
  expect(discover(tree).builds).toMatchObject([{ importPaths: ['code'] }]);
});

test('a build script leaves a gap for the files that it may compile', () => {
  const { buildOf } = discover({ 'one/Makefile': '', 'one/src/a.d': MAIN, 'two/b.d': MAIN, 'docs/Makefile': '' });
  expect(buildOf('one/src/a.d').gaps).toEqual(['one/Makefile']);
  expect(buildOf('two/b.d').gaps).toEqual([]);
  expect(discover({ 'meson.build': '', 'src/a.d': MAIN }, { folder: 'src' }).builds[0].gaps).toEqual(['meson.build']);
});

test('ignored, excluded and hidden files are left out', () => {
  const names = [
    'a.d',
    'x.gen.d',
    'keep.gen.d',
    'out/b.d',
    'sub/c.d',
    'sub/d.d',
    'old/e.d',
    '.cache/f.d',
    'node_modules/g.d',
  ];
  const tree = {
    ...Object.fromEntries(names.map((name) => [`app/${name}`, ''])),
    '.git/HEAD': '',
    '.gitignore': '*.gen.d\nout/\n*.d\n',
    'app/.gitignore': '!keep.gen.d',
    'app/sub/.gitignore': '/d.d',
    'app/dmodls.json': '{"exclude": ["old"]}',
  };
  const found = (folder) =>
    discover(tree, { folder })
      .builds.flatMap(({ looseFiles }) => looseFiles)
      .sort();
  expect(found('app')).toEqual(['app/a.d', 'app/keep.gen.d', 'app/sub/c.d']);
  expect(found('app/out')).toContain('app/out/b.d');
});

test('link loops end, and a file with two paths is one', () => {
  const prepare = (root) => {
    fs.symlinkSync(root, `${root}/kit/loop`);
    fs.symlinkSync(`${root}/kit`, `${root}/again`);
  };
  expect(discover(modules({ 'kit/a.d': 'kit.a' }), { prepare }).builds).toMatchObject([{ looseFiles: ['kit/a.d'] }]);
});

test('a .har file is a project of its own', () => {
  const tree = { 'dub.json': '{}', 'post.har': `--- main.d\n${MAIN}\n--- kit/a.d\nmodule kit.a;\n` };
  expect(discover(tree, { folder: 'post.har' }).builds).toMatchObject([
    { importPaths: ['post.har'], looseFiles: ['post.har/main.d', 'post.har/kit/a.d'] },
  ]);
});

test('a standard library that is opened is the project, with no other beside it', () => {
  const { builds } = discover(modules({ 'object.d': 'object', 'std/stdio.d': 'std.stdio', 'gcc/deh.d': 'gcc.deh' }));
  expect(builds).toMatchObject([{ importPaths: ['.'], library: [], compiler: 'gdc' }]);
});

test.each([
  'build/a.o: src/a.c src/a.h \\\n include/config.h\n',
  'a.o a.d: \\\n a.c',
  'C:\\obj\\a.obj: C:\\src\\a.c',
  '/work/target/debug/app: /work/src/main.rs',
  '# generated\n$(OUT)/a.o: a.c',
  'tool: tool.c',
  '#!/usr/sbin/dtrace -s\nBEGIN {}',
  '/* licence */\n#pragma D option quiet',
  'provider app {\n probe start();\n};',
  'syscall::open:entry\n{\n}',
  'dtrace:::BEGIN { }',
])('%j is not D', (text) => expect(isForeignSource(text)).toBe(true));

test.each([
  '',
  'private:\nint x;',
  '@safe: int x;',
  'extern (C): nothrow:',
  'pure:nothrow:\nint f();',
  'import std.stdio : writeln,\n write;',
  'import std.stdio:\n writeln;',
  '// see a.o: a.c\nint x;',
  '/+ a /+ nested +/ a.o: a.c +/',
  '#!/usr/bin/env rdmd\nvoid main() {}',
  '#line 1 "a.d"\nint x;',
  'version (linux):',
])('%j is D', (text) => expect(isForeignSource(text)).toBe(false));
