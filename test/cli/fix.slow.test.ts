import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { encodeText } from '../../server/text/encoding';
import { compilerErrors, textsIn } from '../support/editing';
import { BIN, dmodls } from '../support/product';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';

const RECIPE = { 'dub.json': '{ "name": "demo" }' };
const BROKEN = {
  ...RECIPE,
  'source/app.d': 'import Util, net, net.http, deep.plain;\nvoid main() { Util.value = 1; }',
  'source/util.d': 'module util;\nint value;\n',
  'source/net.d': 'module net;\n',
  'source/net/http.d': 'module http;\r\n',
  'source/deep/plain.d': '#!/usr/bin/env rdmd\nint plain;\n',
};
const bytesOf = (root, name) => fs.readFileSync(path.join(root, name));

withTool('ldc2')('--fix repairs a project in one run, and a second run changes nothing', () => {
  const root = writeTree(BROKEN);
  expect(compilerErrors(root)).not.toBe('');
  const first = dmodls(['check', '--fix', '--format=json'], root);
  const faults = JSON.parse(first.stdout).diagnostics.filter(({ code }) => code !== 'import-unused');
  expect([first.status, faults]).toEqual([0, []]);
  expect(first.stderr).toContain('Fixed source/net.d: Move source/net.d to source/net/package.d\n');
  expect(compilerErrors(root)).toBe('');
  const texts = textsIn(root);
  expect(dmodls(['check', '--fix'], root)).toMatchObject({ status: 0, stderr: '' });
  expect(textsIn(root)).toEqual(texts);
});

withTool('git')('--diff writes nothing, and git apply makes of it what --fix does', () => {
  const files = {
    ...BROKEN,
    'source/wide.d': encodeText('module wrong;\r\n', { encoding: 'utf-16le', byteOrderMark: true }),
    'source/latin.d': Buffer.from('// caf\xe9\nmodule other;', 'latin1'),
  };
  const [fixed, patched] = [0, 1].map(() =>
    writeTree(Object.fromEntries(Object.entries(files).map(([name, text]) => [`a "b"/c d/${name}`, text]))),
  );
  const before = textsIn(patched);
  const diff = spawnSync(process.execPath, [BIN, 'check', '--diff'], { cwd: patched });
  expect([diff.status, textsIn(patched)]).toEqual([1, before]);
  expect(spawnSync('git', ['apply'], { cwd: patched, input: diff.stdout }).status).toBe(0);
  dmodls(['check', '--fix'], fixed);
  expect(textsIn(patched)).toEqual(textsIn(fixed));
  expect(dmodls(['check', '--diff'], patched)).toMatchObject({ status: 0, stdout: '' });
});

test('encoding, byte order mark, line endings, mode and invalid bytes are kept', () => {
  const contents = (nameOf) => {
    const files = {};
    for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be']) {
      for (const byteOrderMark of [false, true]) {
        const stem = `m${Object.keys(files).length}`;
        files[`source/${stem}.d`] = encodeText(`/* é😀\ufffd */\r\nmodule ${nameOf(stem)};\r\n`, {
          encoding,
          byteOrderMark,
        });
      }
    }
    files['source/raw.d'] = Buffer.from(
      `/* \xe9 \xf0\x9f\x98 \xff\xfe \xe2\x82 */module ${nameOf('raw')};// \xc3`,
      'latin1',
    );
    return files;
  };
  const root = writeTree({ ...RECIPE, ...contents((stem) => `wrong_${stem}`) });
  fs.chmodSync(path.join(root, 'source/raw.d'), 0o750);
  expect(dmodls(['check', '--fix'], root).status).toBe(0);
  for (const [name, bytes] of Object.entries(contents((stem) => stem))) expect(bytesOf(root, name)).toEqual(bytes);
  expect(fs.statSync(path.join(root, 'source/raw.d')).mode & 0o777).toBe(0o750);
});

test.each([
  ['swapped names', { 'source/a.d': 'module b;\n', 'source/b.d': 'module a;\n', 'source/app.d': 'import a, b;\n' }],
  ['a declared name that is imported', { 'source/a.d': 'module b;\n', 'source/app.d': 'import b;\n' }],
  ['a declared name that a mixin imports', { 'source/a.d': 'module b;\n', 'source/app.d': 'mixin("import b;");\n' }],
  ['a misspelling', { 'source/helpers.d': 'module helpers;\n', 'source/app.d': 'import helprs;\n' }],
  ['a silenced mismatch', { 'source/a.d': 'module b; // dmodls: ignore\n' }],
  [
    'a name that gives access to a package',
    {
      'source/p/a.d': 'module p.a;\npackage int x;\n',
      'source/friend.d': 'module p.friend;\nimport p.a;\nalias y = x;\n',
    },
  ],
])('--fix leaves %s alone', (_, files) => {
  const root = writeTree({ ...RECIPE, ...files });
  expect(dmodls(['check', '--fix', '--show-unused'], root).stderr).toBe('');
  expect(textsIn(root)).toEqual({ ...RECIPE, ...files });
});

test('a copied file is named unless an import gets it in place of the original', () => {
  const copyAfterFix = (main) => {
    const root = writeTree({ 'main.d': main, 'copy.d': 'module first;\n', 'first.d': 'module first;\n' });
    dmodls(['check', '--fix', 'main.d'], root);
    return textsIn(root)['copy.d'];
  };
  expect(copyAfterFix('import first, copy;\n')).toBe('module copy;\n');
  expect(copyAfterFix('import copy, first;\n')).toBe('module first;\n');
});

test('a fix that would make a working build fail is left out, and the others are made', () => {
  const files = {
    'main.d': 'import alpha, net.http, tidy;\n',
    'alpha.d': 'module net;\nimport net;\n',
    'net/http.d': 'module other;\n',
    'tidy.d': 'module untidy;\n',
  };
  const root = writeTree(files);
  dmodls(['check', '--fix', 'main.d'], root);
  expect(textsIn(root)).toEqual({ ...files, 'tidy.d': 'module tidy;\n' });
});

test('a file that the command line names is not moved', () => {
  const files = { 'net.d': 'module net;\n', 'net/http.d': 'module net.http;\n' };
  const root = writeTree(files);
  expect(dmodls(['check', '--fix', 'net.d', 'net/http.d'], root).status).toBe(1);
  expect(textsIn(root)).toEqual(files);
});

test('a .har is fixed in place, and what remains is reported at its new line', () => {
  const root = writeTree({ 'post.har': '--- main.d\nimport a.b;\nvoid main() {}\n--- a/b.d\nimport gone;\n' });
  const { status, stdout } = dmodls(['check', '--fix', 'post.har'], root);
  expect(textsIn(root)['post.har']).toContain('--- a/b.d\nmodule a.b;\n\nimport gone;\n');
  expect([status, stdout]).toEqual([1, expect.stringContaining('post.har:7:8: error')]);
});
