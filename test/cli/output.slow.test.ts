import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { BIN, dmodls } from '../support/product';
import { writeTree } from '../support/tree';

const PROJECT = {
  'dmodls.json': '{ "severity": { "stdlib-missing": "off" } }',
  'main.d': 'import util;\nvoid main() {}\n',
  'util.d': 'module helpers;\n',
  'geo.sar/geo/point.d': `module geo.point;\n${'//\n'.repeat(100_000)}`,
};

/** In `script`, `dmodls` is the built bin. */
function shell(script, cwd) {
  const defined = `dmodls() { "$NODE" "$BIN" "$@"; }; set -o pipefail; ${script}`;
  const env = { ...process.env, NODE: process.execPath, BIN };
  return spawnSync('bash', ['-c', defined], { cwd, env, encoding: 'utf8' });
}

const onLinux = process.platform === 'linux' ? describe : describe.skip;

onLinux('a failed write', () => {
  test.each([
    'check',
    'check --diff',
    'deps',
    'which util',
    'modules',
    'doctor',
    'setup nvim',
    'archive create geo.sar -o -',
    'archive list geo.sar',
    'archive cat geo.sar geo/point.d',
    '--version',
    'check --help',
  ])('fails `%s`', (words) => {
    expect(shell(`dmodls ${words} >/dev/full`, writeTree(PROJECT))).toMatchObject({
      status: 2,
      stderr: 'dmodls: cannot write to standard output: no space left on device\n',
    });
  });

  test('is noticed when the first part fits', () => {
    const script = 'trap "" XFSZ; ulimit -f 8; dmodls archive cat geo.sar geo/point.d >out';
    expect(shell(script, writeTree(PROJECT))).toMatchObject({ status: 2, stderr: expect.stringContaining('large') });
  });

  test('is quiet for a closed pipe', () => {
    const script = 'dmodls archive cat geo.sar geo/point.d | head -1';
    expect(shell(script, writeTree(PROJECT))).toMatchObject({ status: 0, stdout: 'module geo.point;\n', stderr: '' });
  });

  test('to standard error keeps the exit status', () => {
    expect(shell('dmodls check gone.d 2>/dev/full', writeTree({})).status).toBe(2);
  });
});

onLinux('names that are not UTF-8', () => {
  const BROKEN = 'echo "import gone; void main() {}"';

  test.each([
    ['the working folder', `mkdir $'caf\\xe9'; cd $'caf\\xe9'; ${BROKEN} >app.d; dmodls check`],
    ['a folder above it', `mkdir -p $'caf\\xe9'/p; cd $'caf\\xe9'/p; ${BROKEN} >app.d; dmodls check app.d`],
    ['an input', `mkdir $'caf\\xe9'; ${BROKEN} >$'caf\\xe9'/app.d; dmodls check $'caf\\xe9'`],
    ['a folder below', `mkdir $'caf\\xe9'; ${BROKEN} >$'caf\\xe9'/app.d; dmodls check`],
    ['a file', `${BROKEN} >$'caf\\xe9.d'; dmodls check`],
  ])('%s is checked', (_, script) => {
    expect(shell(script, writeTree({}))).toMatchObject({ status: 1, stdout: expect.stringContaining('`gone`') });
  });

  test('two that look alike are not taken for each other', () => {
    const twins = `mkdir $'\\xe8' $'\\xe9'; ${BROKEN} >$'\\xe9'/app.d`;
    expect(shell(`${twins}; dmodls check`, writeTree({})).stdout).toMatch(/not valid UTF-8.*file-unreadable/);
    expect(shell(`${twins}; cd $'\\xe9'; dmodls check`, writeTree({}))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not valid UTF-8'),
    });
  });

  test.each(['check --fix', 'archive create . -o out.sar'])('`%s` says why it does not write', (words) => {
    const { stderr } = shell(`mkdir $'\\xe9'; cp *.d $'\\xe9'; dmodls ${words}`, writeTree(PROJECT));
    expect(stderr).toContain('not valid UTF-8');
  });

  test('a deleted working folder is refused', () => {
    expect(shell('mkdir a; cd a; rmdir ../a; dmodls check', writeTree({}))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('The working folder cannot be read'),
    });
  });
});

describe('control characters', () => {
  const ODD = '\x1b[2J\x07\x7f\x9b\u202e';
  const files = {
    [`a${ODD}.d`]: `module a; import old; /* ${ODD} */ void main() {}`,
    'old.d': `deprecated("${ODD}") module old;`,
  };
  const formats = {
    check: ['text', 'json', 'sarif', 'github'],
    deps: ['text', 'json', 'make', 'dot', 'mermaid'],
    modules: ['text', 'json'],
  };

  test.each([
    ...Object.entries(formats).flatMap(([command, each]) => each.map((form) => [command, `--format=${form}`])),
    ['check', `gone${ODD}.d`],
    ['check', `--format=${ODD}`],
    ['archive', 'list', ODD],
  ])('do not pass through %s %j', (...words) => {
    const root = writeTree(files);
    const { stdout, stderr } = dmodls(words[0] === 'archive' ? words : [...words, `a${ODD}.d`], root);
    expect(stdout + stderr).toMatch(/^(?:[^\p{Cc}\u202e]|\n)+$/u);
  });

  test('JSON keeps their value', () => {
    const { stdout } = dmodls(['deps', '--format=json'], writeTree(files));
    expect(JSON.parse(stdout).imports[0].file).toBe(`a${ODD}.d`);
  });
});

describe('paths for a code host', () => {
  const tree = (more) => writeTree({ 'repo/sub/app.d': 'import gone; void main() {}', ...more });
  const annotated = (cwd, inputs = [], GITHUB_WORKSPACE = '') =>
    /^::error file=(.*?),/m.exec(dmodls(['check', '--format=github', ...inputs], cwd, { GITHUB_WORKSPACE }).stdout)[1];

  test.each([{ 'repo/.git/HEAD': '' }, { 'repo/.git': 'gitdir: elsewhere' }])('count from the root of %j', (git) => {
    const root = tree(git);
    expect([annotated(`${root}/repo/sub`), annotated(root, ['repo/sub'])]).toEqual(['sub/app.d', 'sub/app.d']);
    const [run] = JSON.parse(dmodls(['check', '--format=sarif'], `${root}/repo/sub`).stdout).runs;
    expect(run.results.at(-1).locations[0].physicalLocation.artifactLocation.uri).toBe('sub/app.d');
    expect(fs.existsSync(new URL('sub/app.d', run.originalUriBaseIds.SRCROOT.uri))).toBe(true);
  });

  test("count from a workflow's checkout, around a submodule or without git", () => {
    for (const root of [tree({ 'repo/.git/HEAD': '', 'repo/sub/.git': '' }), tree({})]) {
      expect(annotated(`${root}/repo/sub`, [], `${root}/repo`)).toBe('sub/app.d');
    }
  });

  test('count from a repository that is checked out below the workspace', () => {
    const root = tree({ 'repo/.git/HEAD': '' });
    expect(annotated(`${root}/repo/sub`, [], root)).toBe('sub/app.d');
  });
});
