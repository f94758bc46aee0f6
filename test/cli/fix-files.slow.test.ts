import fs from 'node:fs';
import { textsIn } from '../support/editing';
import { dmodls } from '../support/product';
import { writeTree } from '../support/tree';

const PROJECT = {
  'dub.json': '{ "name": "demo" }',
  'source/a.d': 'module wrong_a;\n',
  'source/b.d': 'module wrong_b;\n',
  'source/net.d': 'module net;\n',
  'source/net/http.d': 'module net.http;\n',
};
const FIXED = {
  'dub.json': PROJECT['dub.json'],
  'source/a.d': 'module a;\n',
  'source/b.d': 'module b;\n',
  'source/net/package.d': 'module net;\n',
  'source/net/http.d': 'module net.http;\n',
};
const fix = (root, env = {}) => dmodls(['check', '--fix'], root, env);
const namesIn = (root) => fs.readdirSync(root, { recursive: true }).sort();

/** An environment in which `code` runs before each call of that function of `fs`, with `count` and `args`. */
function before(call, code) {
  const folder = writeTree({
    'hook.js': `const fs = require('fs'), real = fs.${call};
      let count = 0;
      fs.${call} = (...args) => { count++; ${code}; return real(...args); };`,
  });
  return { NODE_OPTIONS: `--require ${JSON.stringify(`${folder}/hook.js`)}` };
}

test.each([
  ['a read-only file', (root) => fs.chmodSync(`${root}/source/a.d`, 0o444), 'source/a.d is read-only'],
  ['a file with two names', (root) => fs.linkSync(`${root}/source/a.d`, `${root}/a.txt`), 'hard links'],
])('%s is left and named, and the rest is fixed', (_, prepare, reason) => {
  const root = writeTree(PROJECT);
  prepare(root);
  expect(dmodls(['check', '--diff'], root).stdout).not.toContain('wrong_a');
  const { stdout, stderr } = fix(root);
  expect(stderr).toMatch(new RegExp(`^Not fixed: source/a.d: .*${reason}`, 'm'));
  expect(stdout).toContain('module-name-mismatch');
  expect(textsIn(root)).toMatchObject({ ...FIXED, 'source/a.d': PROJECT['source/a.d'] });
});

test('a fix that a file and its importer both ask for is named once', () => {
  const root = writeTree({ ...PROJECT, 'source/app.d': 'import kit.c; void main() {}', 'source/kit/c.d': '' });
  fs.chmodSync(`${root}/source/kit/c.d`, 0o444);
  expect(fix(root).stderr.match(/^Not fixed: .*/gm)).toEqual([expect.stringContaining('module kit.c;')]);
});

test('nothing is moved into a read-only folder', () => {
  const root = writeTree(PROJECT);
  fs.chmodSync(`${root}/source/net`, 0o555);
  expect(fix(root).stderr).toContain('source/net is read-only');
  fs.chmodSync(`${root}/source/net`, 0o755);
  expect(fs.existsSync(`${root}/source/net.d`)).toBe(true);
});

test.each([
  ['source/net.d', '../shared/net.d'],
  ['other/net.d', '../source/net.d'],
])('the link %s to %s still leads to its file', (link, target) => {
  const root = writeTree({ ...PROJECT, 'shared/net.d': 'module net;\n', 'other/notes.txt': '' });
  fs.rmSync(`${root}/${link}`, { force: true });
  fs.symlinkSync(target, `${root}/${link}`);
  expect(fix(root).stderr).toContain(`${link} is a link`);
  expect([fs.readlinkSync(`${root}/${link}`), fs.readFileSync(`${root}/${link}`, 'utf8')]).toEqual([
    target,
    'module net;\n',
  ]);
});

test('a move replaces no link that leads nowhere', () => {
  const root = writeTree(PROJECT);
  fs.symlinkSync('gone.d', `${root}/source/net/package.d`);
  expect(fix(root).stderr).toContain('source/net/package.d already exists');
  expect(fs.readlinkSync(`${root}/source/net/package.d`)).toBe('gone.d');
});

test.each([
  ['c.d', 'c.d', 'c'],
  ['theirs', '.', 'theirs.c'],
])('a file of another project is not edited through the link %s', (link, target, name) => {
  const [root, other] = [writeTree({ 'app.d': `import ${name};` }), writeTree({ 'c.d': 'module other.c;\n' })];
  fs.symlinkSync(`${other}/${target}`, `${root}/${link}`);
  expect(dmodls(['check', '--fix', '-I.', 'app.d'], root).stderr).toContain(`${link} is a link that leads out`);
  expect(textsIn(other)).toEqual({ 'c.d': 'module other.c;\n' });
});

test.each([
  ['fsyncSync', 2],
  ['renameSync', 2],
  ['renameSync', 3],
])('a failure of %s at call %d leaves all as it was', (call, count) => {
  const root = writeTree(PROJECT);
  const names = namesIn(root);
  expect(fix(root, before(call, `if (count === ${count}) throw new Error('no room')`))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^dmodls: source\/.* cannot be written: no room\. Nothing was changed\.\n$/),
  });
  expect([textsIn(root), namesIn(root)]).toEqual([PROJECT, names]);
});

test('what cannot be restored is named', () => {
  const { stderr } = fix(writeTree(PROJECT), before('renameSync', `if (count > 1) throw new Error('no room')`));
  expect(stderr).toMatch(/These could not be restored: source\/\w+\.d\./);
});

test('a file that is saved meanwhile is not overwritten', () => {
  const root = writeTree(PROJECT);
  const { stderr } = fix(root, before('fsyncSync', `fs.writeFileSync('source/a.d', 'mine')`));
  expect(stderr).toContain('source/a.d changed while it was being fixed');
  expect(textsIn(root)).toEqual({ ...PROJECT, 'source/a.d': 'mine' });
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s takes effect once all is written', (signal) => {
  const root = writeTree(PROJECT);
  expect(fix(root, before('fsyncSync', `process.kill(process.pid, '${signal}')`)).signal).toBe(signal);
  expect(textsIn(root)).toEqual(FIXED);
  expect(namesIn(root).join()).not.toContain('.tmp');
});

test('SIGKILL while writing changes no file, and the next run clears up', () => {
  const root = writeTree(PROJECT);
  fix(root, before('fsyncSync', `if (count === 2) process.kill(process.pid, 'SIGKILL')`));
  expect(textsIn(root)).toMatchObject(PROJECT);
  expect(namesIn(root).join()).toContain('.tmp');
  fix(root);
  expect(textsIn(root)).toEqual(FIXED);
  expect(namesIn(root).join()).not.toContain('.tmp');
});
