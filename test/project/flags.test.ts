import { FileStore } from '../../server/files/file-store';
import { emptyBuild } from '../../server/project/build';
import { splitWords } from '../../server/project/command-words';
import { compilerNamed } from '../../server/project/compiler/names';
import { applyFlags, parseFrontend } from '../../server/project/flags';
import { writeTree } from '../support/tree';

const env = { HOME: '/home/me', DFLAGS: '-Ivariable', EXTRA: '-version=Extra' };

function apply(line, folder = '/w', base = {}) {
  const source = { folder, origin: 'test', owner: 'project', env };
  const { build, ...rest } = applyFlags(
    new FileStore(),
    { ...emptyBuild('', folder), ...base },
    splitWords(line),
    source,
  );
  const paths = build.importPaths.map(({ binding, path }) => (binding ? `${binding}=${path}` : path));
  return { ...build, ...rest, paths, faults: rest.faults.map(({ message }) => message) };
}

test.each([
  ['dmd', 'dmd -Ia -I=b:c -version=X -debug=Y -unittest -mv=p.q=r -O -of=out -J. m.d x.o'],
  ['ldc', 'ldc2 -I a -I=b -Ic --d-version=X -d-debug=Y --unittest --mv=p.q=r -O3 -of out m.d -L-lm'],
  [
    'gdc',
    '/usr/bin/gdc-12 -I a -Ib -isystem c -fversion=X -fdebug=Y -funittest -fmodule-file=p.q=r -o out -MF m.deps m.d',
  ],
])("%s's spelling", (compiler, line) => {
  expect(apply(line)).toMatchObject({
    compiler,
    paths: ['/w/a', '/w/b', '/w/c'],
    versions: ['X'],
    debug: ['Y'],
    unittest: true,
    aliases: [{ name: 'p.q', path: 'r' }],
    inputs: ['/w/m.d'],
    faults: [],
  });
});

test.each([
  ['-i', { includePatterns: [] }],
  ['-i=a,-b -i=c', { includePatterns: ['a', '-b', 'c'] }],
  ['-debug', { debug: ['1'] }],
  ['-sar=off', { readsArchives: false }],
  ['--frontend=2.105', { frontend: 105 }],
  ['-extI=a -extIb', { paths: ['/w/a', '/w/b'] }],
  ['-Ja:b -J=c -J d', { stringImportPaths: ['/w/a', '/w/b', '/w/c', '/w/d'] }],
  ['-I~/a:~/b -I~c -J~/v', { paths: ['/home/me/a', '/home/me/b', '/w/~c'], stringImportPaths: ['/home/me/v'] }],
  [`'-I"a:b":c'`, { paths: ['/w/a:b', '/w/c'] }],
  ['-conf=', { configFile: 'none' }],
  ['-nostdinc', { configFile: 'none', inputs: [] }],
  ['-conf my.conf', { configFile: { path: '/w/my.conf' }, inputs: [] }],
  ['ldmd2 m.d', { paths: ['/w/variable'], compiler: 'ldc' }],
  ['ldc2 m.d', { paths: [] }],
  ['-mtriple=aarch64-apple-macos', { target: 'aarch64-apple-macos' }],
  ['-run m.d -Inot other.d', { inputs: ['/w/m.d'], paths: [] }],
  ['-Ia.b=x', { paths: ['/w/a.b=x'] }],
  ['-Ia.b=x --import-bindings', { paths: ['a.b=/w/x'] }],
])('%s', (line, expected) => expect(apply(line)).toMatchObject(expected));

test.each([
  ['-mv=oops', 'package.module=path'],
  ['--frontend=new', 'such as 2.111'],
  ['@missing', 'no such file'],
  ['--import-bindings -Ia=x -Ia.b=y', 'overlap'],
  ['--import-bindings -Ia=https://example.org/a', 'never downloaded'],
])('%s is a fault', (line, message) => expect(apply(line).faults).toEqual([expect.stringContaining(message)]));

test.each([
  ['-preview=dip1000 -fpreview=in -dip1008 -preview=in', { previews: ['dip1000', 'in', 'dip1008'] }],
  ['-revert=dip25 -edition=2024 -extern-std=c++17', { reverts: ['dip25'], edition: '2024', cppStandard: 'c++17' }],
  ['-d -de -wi -w', { deprecations: 'error', warnings: 'error' }],
  ['-betterC -release -m32 -check=in', { betterC: true, release: true, model: '32', preconditions: true }],
  ['-plugin=x.so -Xcc=-Bbin -gcc=bin/cc -P=-E -preview=a;b -check=nonsense -of=x -L-lm', {}],
])('the switches of %s', (line, switches) => expect(apply(line).switches).toEqual(switches));

test.each([
  ['dmd', String.raw`"-version=a b" -version='c -version=d\e -version=\"f # -version=g`, ['a b', "'c", 'd\\e', '"f']],
  ['ldmd2', `# note\r\n"-version=open\r\n-version=b`, ['open', 'b']],
  ['ldc2', String.raw`'-d-version=a b' -d-version=c\ d -d-version=e\f # -d-version=g`, ['a b', 'c d', 'ef', 'g']],
  ['gdc', String.raw`"-fversion=a\"b" '-fversion=c\'d'`, ['a"b', "c'd"]],
])("%s's quoting in a response file", (program, text, versions) => {
  expect(apply(`${program} @flags`, writeTree({ flags: text })).versions).toEqual(versions);
});

test('only DMD takes a response file from a variable', () => {
  expect(apply('dmd @EXTRA').versions).toEqual(['Extra']);
  expect(apply('ldc2 @EXTRA').faults).toHaveLength(1);
});

test('a URL resolves through its longest mirror', () => {
  const mirrors = { 'https://example.org': '/all', 'https://example.org/d': '/d' };
  expect(apply('-Ia=https://example.org/d/a', '/w', { importBindings: true, mirrors }).paths).toEqual(['a=/d/a']);
});

test('response files nest, and a loop ends', () => {
  const root = writeTree({ one: '-version=A # note\r\n@two', two: '"-version=B" @one' });
  expect(apply('@one -version=C', root).versions).toEqual(['A', 'B', 'C']);
});

test('on Windows, a list of import paths is split at semicolons', () => {
  expect(apply(String.raw`-Isrc\lib;d:\kit ..\m.d`, 'C:/w/app')).toMatchObject({
    paths: ['C:/w/app/src/lib', 'D:/kit'],
    inputs: ['C:/w/m.d'],
  });
});

test('program names and front-end versions', () => {
  const programs = ['rdmd', String.raw`C:\D\ldc2.exe`, 'x86_64-linux-gnu-gdc-12', 'gcc', 'dmd.d'];
  expect(programs.map(compilerNamed)).toEqual(['dmd', 'ldc', 'gdc', undefined, undefined]);
  expect(['2.111', 'v2.099.1', '100', '3.1'].map(parseFrontend)).toEqual([111, 99, 100, undefined]);
});

test.each([
  ['a  b\r\n\tc', ['a', 'b', 'c']],
  [`-I"my lib" 'x y' a\\ b`, ['-Imy lib', 'x y', 'a b']],
  [String.raw`"say \"hi\"" C:\src\a.d`, ['say "hi"', String.raw`C:\src\a.d`]],
  ['a#b # note\nc', ['a#b', 'c']],
  ['"open it', ['"open', 'it']],
])('the words of %j', (text, words) => expect(splitWords(text)).toEqual(words));

test('a word of many megabytes is one word', () => {
  expect(splitWords(`"${'a'.repeat(12_000_000)} b`).map((word) => word.length)).toEqual([12_000_001, 1]);
});
