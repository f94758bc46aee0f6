import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { findCompiler } from '../../server/project/compiler/installation';
import { gdcLibrary, ldcLibrary, withTool } from '../support/tools';
import { writeTree } from '../support/tree';

/** Searches a tree as if it were a whole computer. `searched` are the folders on its PATH. */
function search(
  tree,
  { searched = [], platform = 'linux', preferred = undefined, env = {}, prepare = (root) => root } = {},
) {
  const root = writeTree(tree);
  prepare(root);
  const PATH = searched.map((folder) => path.join(root, folder)).join(platform === 'win32' ? ';' : ':');
  const machine = { env: { PATH, HOME: `${root}/home`, ...env }, platform, root };
  const { found, tried } = findCompiler(new FileStore(), machine, `${root}/project`, preferred);
  return { root, tried, ...found, paths: found?.importPaths.map((entry) => path.relative(root, entry.path)) };
}

const library = (folder) => ({ [`${folder}/object.d`]: '', [`${folder}/std/stdio.d`]: '' });
const dmdLibrary = (folder) => ({ [`${folder}/druntime/import/object.d`]: '', [`${folder}/phobos/std/stdio.d`]: '' });
const ldcConfig = (importPath) => `default: { switches = []; post-switches = ["-I${importPath}"]; };`;

test('dmd.conf, as the installer in the home folder writes it; the newest release wins', () => {
  const release = (folder) => ({
    [`${folder}/linux/bin64/dmd`]: '',
    [`${folder}/linux/bin64/dmd.conf`]:
      '; comment\n[Environment32]\nDFLAGS=-I/wrong\n[Environment64]\nDFLAGS=-I%@P%/../../src/phobos -I%@P%/../../src/druntime/import -L-L%@P%/../lib64',
    ...dmdLibrary(`${folder}/src`),
  });
  expect(search({ ...release('home/dlang/dmd-2.099.1'), ...release('home/dlang/dmd-2.111.0') })).toMatchObject({
    kind: 'dmd',
    frontend: 111,
    foundBy: 'install place',
    paths: ['home/dlang/dmd-2.111.0/src/phobos', 'home/dlang/dmd-2.111.0/src/druntime/import'],
  });
});

test('sc.ini, with quotes, backslashes and variables', () => {
  const text =
    '[Version]\r\nversion=7.51 Build 020\r\n[Environment]\r\nDFLAGS="-I%@P%\\..\\..\\lib\\phobos" "-I%@P%\\..\\..\\lib\\druntime\\import"\r\n[Environment64]\r\nDFLAGS=%DFLAGS% -I%@P%';
  const tree = { 'D/dmd2/windows/bin64/dmd.exe': '', 'D/dmd2/windows/bin64/sc.ini': text, ...dmdLibrary('D/dmd2/lib') };
  expect(search(tree, { platform: 'win32' })).toMatchObject({
    paths: ['D/dmd2/lib/phobos', 'D/dmd2/lib/druntime/import', 'D/dmd2/windows/bin64'],
  });
});

test('ldc2.conf as a file: comments and the sections of other targets do not count', () => {
  const text = `// "-I/comment"\n${ldcConfig('%%ldcbinarypath%%/../lib" "rary')}\n"^wasm(32|64)-": { post-switches = []; };`;
  const tree = {
    'ldc2-1.40.0-linux/bin/ldc2': '',
    'ldc2-1.40.0-linux/etc/ldc2.conf': text,
    ...library('ldc2-1.40.0-linux/library'),
  };
  expect(search(tree, { searched: ['ldc2-1.40.0-linux/bin'] })).toMatchObject({
    kind: 'ldc',
    frontend: 110,
    paths: ['ldc2-1.40.0-linux/library'],
  });
});

test('ldc2.conf as a folder: its files apply in numeric order, and ~= appends', () => {
  const tree = {
    'ldc/bin/ldc2': '',
    'ldc/etc/ldc2.conf/9-base.conf': ldcConfig('%%ldcconfigpath%%/../../library'),
    'ldc/etc/ldc2.conf/10-more.conf': '"default": { post-switches ~= [ "-I", "%%ldcbinarypath%%/../more" ]; };',
    'ldc/more/extra.d': '',
    ...library('ldc/library'),
  };
  const { paths, importPaths } = search(tree, { searched: ['ldc/bin'] });
  expect(paths).toEqual(['ldc/library', 'ldc/more']);
  expect(importPaths.map(({ owner }) => owner)).toEqual(['stdlib', 'dependency']);
});

test('Homebrew, through the link in its bin folder', () => {
  const cellar = 'opt/homebrew/Cellar/ldc/1.41.0';
  const tree = { [`${cellar}/bin/ldc2`]: '', 'opt/homebrew/bin/brew': '', ...library(`${cellar}/include/dlang/ldc`) };
  const prepare = (root) => fs.symlinkSync(`${root}/${cellar}/bin/ldc2`, `${root}/opt/homebrew/bin/ldc2`);
  expect(search(tree, { platform: 'darwin', prepare })).toMatchObject({
    frontend: 111,
    paths: [`${cellar}/include/dlang/ldc`],
  });
});

test("GDC's include folder is that of its own version", () => {
  const folder = (version) => `usr/lib/gcc/x86_64-linux-gnu/${version}/include/d`;
  const tree = { 'usr/bin/gdc-13': '', ...library(folder(13)), ...library(folder(14)) };
  expect(search(tree, { searched: ['usr/bin'], env: { DC: 'gdc-13' } })).toMatchObject({
    frontend: 103,
    paths: [folder(13)],
  });
});

test('a library without its compiler counts, and its files tell the front end', () => {
  const tree = {
    'usr/bin/ls': '',
    ...dmdLibrary('usr/include/dmd'),
    'usr/include/dmd/druntime/import/core/interpolation.d': '',
  };
  expect(search(tree)).toMatchObject({ kind: 'dmd', program: undefined, frontend: 108 });
});

test('PATH decides between compilers, unless one kind is preferred', () => {
  const tree = { 'a/bin/ldc2': '', ...library('a/import'), 'b/bin/dmd': '', ...dmdLibrary('b/src') };
  const kindFor = (preferred) => search(tree, { searched: ['a/bin', 'b/bin'], preferred }).kind;
  expect([undefined, 'dmd', 'gdc'].map(kindFor)).toEqual(['ldc', 'dmd', 'ldc']);
});

test('with no library, the search says what it tried', () => {
  const { root, paths, tried } = search(
    { 'x/bin/dmd': '', 'x/bin/dmd.conf': '[Environment]\nDFLAGS=-Igone' },
    { searched: ['x/bin'] },
  );
  expect(paths).toBeUndefined();
  expect(tried.slice(0, 2)).toEqual([
    `${root}/x/bin/dmd.conf: none of its import paths holds object.d`,
    `${root}/x/bin/dmd: no standard library belongs to it`,
  ]);
});

describe('a wrapper script', () => {
  const run = (folder) => {
    const script = (root) =>
      `#!/bin/sh\n: > ran\necho "version   1.38.0 (DMD v2.108.1)"\necho "import    object\t(${root}/hidden/object.d)"\n`;
    const prepare = (root) => fs.writeFileSync(`${root}/${folder}/ldc2`, script(root), { mode: 0o755 });
    const found = search({ [`${folder}/other`]: '', ...library('hidden') }, { searched: [folder], prepare });
    return { ...found, hasRun: fs.existsSync(`${found.root}/${folder}/ran`) };
  };

  withTool('sh')('is asked as a last resort', () => {
    expect(run('wrappers')).toMatchObject({ hasRun: true, frontend: 108, paths: ['hidden'] });
  });

  withTool('sh')('is asked again after it has changed', () => {
    const { root, program } = run('wrappers');
    fs.writeFileSync(program, `${fs.readFileSync(program, 'utf8').replace('2.108', '2.111')}\n`);
    const machine = { env: { PATH: `${root}/wrappers` }, platform: 'linux', root };
    expect(findCompiler(new FileStore(), machine, `${root}/project`).found.frontend).toBe(111);
  });

  withTool('sh')('is never run from inside the project', () => {
    expect(run('project/bin')).toMatchObject({ hasRun: false, paths: undefined });
  });
});

for (const [program, libraryOf] of [
  ['ldc2', ldcLibrary],
  ['gdc', gdcLibrary],
]) {
  withTool(program)(`the installed ${program} has the library and the lookup rules that were found for it`, () => {
    const folder = writeTree({ 'probe.d': 'pragma(msg, __VERSION__);' });
    const machine = { env: { ...process.env, DC: program }, platform: process.platform, root: '/' };
    const { found } = findCompiler(new FileStore(), machine, folder);
    expect(found.importPaths[0].path).toBe(fs.realpathSync(libraryOf()));
    const words = [program === 'gdc' ? '-fsyntax-only' : '-o-', 'probe.d'];
    const real = parseInt(spawnSync(program, words, { cwd: folder, encoding: 'utf8' }).stderr) - 2000;
    expect([real, real - 1]).toContain(found.frontend);
  });
}
