import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BIN } from '../support/product';
import { writeTree } from '../support/tree';
import { filesIn, GEO, unpackSar } from './samples';

function archive(cwd, args, input = '') {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, 'archive', ...args.split(' ')], {
    cwd,
    input,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}
const refusal = (pattern) => ({
  status: 2,
  stdout: '',
  stderr: expect.stringMatching(new RegExp(`^dmodls: .*${pattern}.*\\n$`)),
});
const POST = '--- pkg/a.d\nnew a\n--- pkg/b.d\nnew b\n';

test('create packs the sources beside their folder, without dot-files and links', () => {
  const sources = ['lib/pkg/z.d', 'lib/pkg/sub/a.di', 'lib/pkg/n.c', 'lib/pkg/n.i'];
  const others = ['lib/pkg/.hidden.d', 'lib/pkg/.git/x.d', 'lib/pkg/dub.sdl'];
  const folder = writeTree(Object.fromEntries([...sources, ...others].map((name) => [name, `${name}\n`])));
  fs.symlinkSync('z.d', `${folder}/lib/pkg/link.d`);
  expect(archive(folder, 'create lib/pkg/')).toEqual({
    status: 0,
    stdout: '',
    stderr: 'Packed 4 files into lib/pkg.sar\n',
  });
  expect(archive(folder, 'list lib/pkg.sar').stdout).toBe('pkg/n.c\npkg/n.i\npkg/sub/a.di\npkg/z.d\n');
  expect(archive(folder, 'cat lib/pkg.sar pkg/z.d').stdout).toBe('lib/pkg/z.d\n');
});

test('create writes a whole project as a post, and never packs its own output', () => {
  const folder = writeTree({ 'dub.sdl': 'name "a"', 'source/app.d': 'int x;\n', 'post.har': '--- dub.sdl\n' });
  expect(archive(folder, 'create . --all --no-prefix -o post.har').stderr).toContain(
    'dub.sdl has no final line ending',
  );
  expect(filesIn(folder)['post.har']).toBe('--- dub.sdl\nname "a"\n--- source/app.d\nint x;\n');
});

test('create converts in both directions', () => {
  const folder = writeTree({ 'geo.sar': GEO });
  expect(archive(folder, 'create geo.sar').status).toBe(0);
  expect(archive(folder, 'create geo.har')).toEqual(refusal('geo.sar already exists'));
  expect(archive(folder, 'create - -o back.sar', archive(folder, 'create geo.har -o -').stdout).status).toBe(0);
  expect(unpackSar(fs.readFileSync(`${folder}/back.sar`))).toEqual(unpackSar(GEO));
});

test('create names the members that an overwritten archive lost, and keeps each such archive', () => {
  const folder = writeTree({ 'geo.sar': GEO, 'geo/extra.d': '', 'geo/more.d': '' });
  expect(archive(folder, 'create geo').stderr).toMatch(/no longer holds .*geo\/point\.d.*\nKept .* as geo\.sar\.~1~\n/);
  expect(archive(folder, 'create geo').stderr).toBe('Packed 2 files into geo.sar\n');
  fs.rmSync(`${folder}/geo/more.d`);
  expect(archive(folder, 'create geo').stderr).toContain('no longer holds geo/more.d\n');
  expect(fs.readFileSync(`${folder}/geo.sar.~1~`)).toEqual(GEO);
  expect(archive(folder, 'list geo.sar.~2~').stdout).toBe('geo/extra.d\ngeo/more.d\n');
});

test('create --all packs no backup of its output', () => {
  const folder = writeTree({ 'a.d': '\n', 'post.har': POST });
  for (let run = 0; run < 2; run++) archive(folder, 'create . --all --no-prefix -o post.har');
  expect(filesIn(folder)).toEqual({ 'a.d': '\n', 'post.har': '--- a.d\n\n', 'post.har.~1~': POST });
});

test.each([
  ['create pkg -o http.har', 'http.har', 'is no source archive'],
  ['create pkg -o cut.sar', 'cut.sar', 'is no source archive'],
  ['create pkg --format=har -o app.d', 'app.d', 'is no source archive'],
  ['create pkg --format=har -o pkg/a.d', 'pkg/a.d', 'is an input'],
  ['create post.har -o ./post.har', 'post.har', 'is an input'],
  ['create pkg -o locked.har', 'locked.har', 'is read-only'],
])('`%s` takes --force, and then keeps the old file', (args, output, reason) => {
  const folder = writeTree({
    'pkg/a.d': 'module pkg.a;\n',
    'app.d': 'module app;\n',
    'http.har': '{"log": {}}',
    'cut.sar': GEO.subarray(0, 700),
    'post.har': POST,
    'locked.har': POST,
  });
  fs.chmodSync(`${folder}/locked.har`, 0o444);
  const before = filesIn(folder);
  expect(archive(folder, args)).toEqual(refusal(`${reason}.*--force`));
  expect(filesIn(folder)).toEqual(before);
  expect(archive(folder, `${args} --force`).status).toBe(0);
  expect(filesIn(folder)[`${output}.~1~`]).toBe(before[output]);
});

test('list gives sizes as JSON', () => {
  expect(JSON.parse(archive('.', 'list - --format=json', '--- a.d\nπ\n--- b/\n').stdout)).toEqual({
    members: [
      { name: 'a.d', size: 3 },
      { name: 'b/', size: 0 },
    ],
  });
});

test('extract takes a pasted post', () => {
  const folder = writeTree({});
  expect(archive(folder, 'extract - -o new/out', `\ufeff\n\`\`\`d\n${POST}--- empty/\n\`\`\`\n`).status).toBe(0);
  expect(filesIn(folder)).toEqual({ 'new/out/pkg/a.d': 'new a\n', 'new/out/pkg/b.d': 'new b\n' });
  expect(fs.readdirSync(`${folder}/new/out/empty`)).toEqual([]);
});

test('extract overwrites only with --force, and otherwise writes nothing at all', () => {
  const folder = writeTree({ 'pkg/b.d': 'mine' });
  expect(archive(folder, 'extract -', POST)).toEqual(refusal('b.d already exists: use --force'));
  expect(filesIn(folder)).toEqual({ 'pkg/b.d': 'mine' });
  expect(archive(folder, 'extract - --force', POST).status).toBe(0);
  expect(filesIn(folder)).toEqual({ 'pkg/a.d': 'new a\n', 'pkg/b.d': 'new b\n' });
});

test.each([
  ['out/pkg', '../outside'],
  ['out/pkg/b.d', '../../outside/b.d'],
  ['out/pkg/b.d', '../../outside/missing.d'],
])('extract does not write through the link %s to %s', (link, target) => {
  const folder = writeTree({ 'outside/b.d': 'mine' });
  fs.mkdirSync(path.dirname(`${folder}/${link}`), { recursive: true });
  fs.symlinkSync(target, `${folder}/${link}`);
  expect(archive(folder, 'extract - -o out --force', POST)).toEqual(refusal('is a link'));
  expect(filesIn(`${folder}/outside`)).toEqual({ 'b.d': 'mine' });
});

test('extract does not write through a hard link', () => {
  const folder = writeTree({ 'mine.d': 'mine', 'out/pkg/a.d': '' });
  fs.linkSync(`${folder}/mine.d`, `${folder}/out/pkg/b.d`);
  expect(archive(folder, 'extract - -o out --force', POST).status).toBe(0);
  expect(filesIn(folder)['mine.d']).toBe('mine');
});

test('extract takes back what it wrote when the disk refuses a member', () => {
  const folder = writeTree({});
  expect(archive(folder, 'extract - -o out', `${POST}--- pkg/${'n'.repeat(300)}.d\n`)).toEqual(
    refusal('name too long'),
  );
  expect(fs.readdirSync(folder)).toEqual([]);
});

test.each([
  ['extract cut.sar', 'cut.sar: the file is cut short'],
  ['create cut.sar', 'cut.sar: the file is cut short'],
  ['list foreign.sar', 'foreign.sar: not a D source archive'],
  ['extract escape.har', 'escape.har: line 3: .* is unsafe'],
  ['list http.har', 'http.har: this is JSON'],
  ['list missing.sar', 'missing.sar: no such file'],
  ['list docs', 'docs: not a file'],
  ['cat geo.sar geo/piont.d', 'geo.sar: no member is named "geo/piont.d"; the nearest is "geo/point.d"'],
  ['create docs', 'docs: no .d, .di, .c or .i files'],
  ['create geo.sar -o geo.zip', 'geo.zip: give the archive the ending'],
  ['create geo.sar -o missing/geo.har', 'missing/geo.har: no such file'],
])('refuses `%s` in one line, and writes nothing', (args, message) => {
  const folder = writeTree({
    'geo.sar': GEO,
    'cut.sar': GEO.subarray(0, 700),
    'foreign.sar': 'PK\x03\x04 and more bytes',
    'escape.har': '--- a.d\n\n--- ../b.d\n',
    'http.har': '{"log": {}}',
    'docs/readme.txt': '',
  });
  const before = filesIn(folder);
  expect(archive(folder, args)).toEqual(refusal(message));
  expect(filesIn(folder)).toEqual(before);
});

test('grep prints the first match of each line, in any encoding, and no control character', () => {
  const folder = writeTree({
    'pkg/a.d': 'int one;\r\n\tint two, twofold; // \x1b[2J\r\n',
    'pkg/b.d': Buffer.from('\ufeffint TWO;', 'utf16le'),
    'pkg/data.c': 'two\0\0\0\0',
  });
  archive(folder, 'create pkg');
  const first = 'pkg.sar/pkg/a.d:2:6:\tint two, twofold; // \ufffd[2J\n';
  expect(archive(folder, 'grep tw. pkg.sar')).toEqual({ status: 0, stdout: first, stderr: '' });
  expect(archive(folder, 'grep -i two pkg.sar').stdout).toBe(`${first}pkg.sar/pkg/b.d:1:5:int TWO;\n`);
  expect(archive(folder, 'grep \\p{Lu}{3} pkg.sar').stdout).toBe('pkg.sar/pkg/b.d:1:5:int TWO;\n');
  expect(archive(folder, 'grep -F [2J pkg.sar').status).toBe(0);
  expect(archive(folder, 'grep -F tw. pkg.sar')).toEqual({ status: 1, stdout: '', stderr: '' });
  expect(archive(folder, 'grep b$ -', POST).stdout).toBe('-/pkg/b.d:1:5:new b\n');
});

test('grep goes on after a bad archive, and refuses a wrong or endless pattern', () => {
  const folder = writeTree({ 'cut.sar': GEO.subarray(0, 200), 'post.har': `${POST}${'a'.repeat(60)}!\n` });
  expect(archive(folder, 'grep b$ cut.sar post.har')).toEqual({
    ...refusal('cut.sar.*cut short'),
    stdout: 'post.har/pkg/b.d:1:5:new b\n',
  });
  expect(archive(folder, 'grep [ post.har')).toEqual(refusal('is no regular expression'));
  expect(archive(folder, 'grep ^(a+)+$ post.har')).toEqual(refusal('takes too long'));
});
