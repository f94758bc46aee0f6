import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { dmodls } from '../support/product';
import { gdcLibrary, ldcLibrary, withTool } from '../support/tools';
import { writeTree } from '../support/tree';

const PROJECT = {
  'dmodls.json': '{ "severity": { "stdlib-missing": "off" } }',
  'main.d': 'import util;\nimport geo.point;\nvoid main() {}\n',
  'util.d': 'module helpers;\n',
  'lib/geo.sar/geo/point.d': 'module geo.point;\n',
  'lib/util.d': 'module util;\n',
};
const BUILD = ['--frontend=2.100', '-Ilib', 'main.d'];
const run = (args, files = {}, env = {}) => dmodls(args, writeTree({ ...PROJECT, ...files }), env);
const json = (args, files) => JSON.parse(run([...args, '--format=json'], files).stdout);

describe('check', () => {
  test('text shows the place, the line and the related places, in colour only on request', () => {
    const { stdout, status } = run(['check', ...BUILD]);
    expect(stdout).toMatch(
      /^util\.d:1:8: warning: .*\[module-name-mismatch]\n {4}module helpers;\n {11}\^~{6}\nmain\.d:1:8: note: /m,
    );
    expect([status, stdout.includes('\x1b')]).toEqual([0, false]);
    expect(run(['check', ...BUILD], {}, { FORCE_COLOR: '1', NO_COLOR: '' }).stdout).toContain('\x1b[33mwarning:');
  });

  test('JSON has the documented shape', () => {
    expect(json(['check', ...BUILD]).diagnostics).toContainEqual({
      ...{
        file: 'util.d',
        line: 1,
        column: 8,
        endLine: 1,
        endColumn: 15,
        severity: 'warning',
        code: 'module-name-mismatch',
      },
      message: expect.any(String),
      related: [{ file: 'main.d', line: 1, column: 8, message: expect.any(String) }],
    });
  });

  test('SARIF has a rule for each result, and relative URIs', () => {
    const { version, runs } = JSON.parse(
      run(['check', '--format=sarif', 'a b.d'], { 'a b.d': 'module a; import gone;' }).stdout,
    );
    const { ruleId, ruleIndex, level, locations } = runs[0].results.at(-1);
    expect([version, ruleId, level]).toEqual(['2.1.0', runs[0].tool.driver.rules[ruleIndex].id, 'error']);
    expect(locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: 'a%20b.d' },
      region: { startLine: 1, startColumn: 18 },
    });
  });

  test("users' text cannot start a workflow command", () => {
    const files = {
      'a,b.d': 'module a; import old; void main() {}',
      'old.d': 'deprecated("5%\\n::error::x") module old;',
    };
    expect(run(['check', '--format=github', 'a,b.d'], files).stdout).toBe(
      '::warning file=a%2Cb.d,line=1,col=18,endLine=1,endColumn=21,title=import-deprecated::Module `old` is deprecated: 5%25%0A::error::x\n',
    );
  });

  test('a root that cannot be read gives status 2, and the others are still checked', () => {
    const { status, stdout } = run(['check', 'blob.d', ...BUILD], { 'blob.d': '\x01\x02\x03' });
    expect(stdout).toMatch(/blob.d cannot be read[^]*module-name-mismatch/);
    expect(status).toBe(2);
  });

  test('--strict fails on warnings', () => {
    expect(run(['check', '--strict', ...BUILD]).status).toBe(1);
  });

  test('a pasted build line works, with a response file', () => {
    const words = ['gdc', '-O2', '-o', 'app', '-Wall', '@flags.rsp', 'main.d', 'extra.o', '-L', '/nowhere'];
    expect(json(['deps', ...words], { 'flags.rsp': '-I "lib"\r\n' }).imports[1].target).toBe('lib/geo.sar/geo/point.d');
  });

  test('a .har is a project, reported at its own lines, however it was pasted', () => {
    const post =
      '\ufeff\r\n```d\r\n--- main.d\r\nimport util;\r\nvoid main() {}\r\n--- util.d\r\nmodule helpers;\r\n```\r\n';
    const found = json(['check', 'post.har'], { 'post.har': post }).diagnostics.filter(({ code }) =>
      code.endsWith('mismatch'),
    );
    expect(found.map(({ file, line, column }) => `${file}:${line}:${column}`)).toEqual([
      'post.har:4:8',
      'post.har:7:8',
    ]);
  });

  test.each([
    [['check', 'gone.d'], 'gone.d cannot be read'],
    [['check', 'dmodls.json', 'notes.txt'], 'notes.txt cannot be read'],
    [['check', '--format=xml'], 'Allowed choices'],
    [['check', '--strcit'], 'Did you mean --strict'],
    [['check', '--frontend=new'], '--frontend takes'],
    [['check', '@gone.rsp'], 'gone.rsp cannot be read'],
    [['deps', 'notes.sar'], 'notes.sar cannot be read'],
    [['which'], 'name of a module'],
    [['chekc'], 'unknown command'],
  ])('%j is refused with status 2', (args, words) => {
    expect(run(args, { 'notes.txt': '', 'notes.sar': 'text' })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(words),
    });
  });

  withTool('ldc2', 'gdc')("LDC's and GDC's library folders have no error", () => {
    for (const [compiler, folder] of [
      ['ldc2', ldcLibrary()],
      ['gdc', gdcLibrary()],
    ]) {
      // Resolving every name of a library takes half a minute.
      for (const words of [['--modules-only'], ['std/container', 'core/sync']]) {
        const { diagnostics } = JSON.parse(dmodls(['check', compiler, '--format=json', ...words], folder).stdout);
        expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
      }
    }
  });
});

describe('deps', () => {
  test('JSON gives bindings, and what -i compiles', () => {
    expect(json(['deps', '-i=geo', ...BUILD])).toEqual({
      imports: [
        { file: 'main.d', line: 1, name: 'util', target: 'util.d' },
        { file: 'main.d', line: 2, name: 'geo.point', target: 'lib/geo.sar/geo/point.d' },
      ],
      modules: [
        { name: 'main', file: 'main.d', compiled: true },
        { name: 'helpers', file: 'util.d', compiled: false },
        { name: 'geo.point', file: 'lib/geo.sar/geo/point.d', compiled: true },
      ],
    });
    expect(run(['deps', ...BUILD]).stdout).toContain('main.d:1:8: util -> util.d\n');
  });

  withTool('make')('make rebuilds when the archive changes, whatever its folder is called', () => {
    const folder = 'a $(b) #c%=d';
    const root = writeTree({ 'main.d': 'import geo.point;', [`${folder}/geo.sar/geo/point.d`]: 'module geo.point;' });
    const { stdout } = dmodls(['deps', '--format=make', '-of=app', `-I${folder}`, 'main.d'], root);
    fs.writeFileSync(path.join(root, 'Makefile'), `${stdout}\napp:\n\ttouch app\n`);
    const make = (...args) => spawnSync('make', args, { cwd: root }).status;
    expect([make('app'), make('-q', 'app')]).toEqual([0, 0]);
    fs.utimesSync(path.join(root, folder, 'geo.sar'), new Date(), new Date(Date.now() + 5000));
    expect(make('-q', 'app')).toBe(1);
  });

  const ODD = { 'a"<b>\\.d': 'module a; import gone, util; void main() {}' };
  withTool('dot')('Graphviz reads the graph, with faults marked and names intact', () => {
    const { stdout } = run(['deps', '--format=dot', 'a"<b>\\.d'], ODD);
    const svg = spawnSync('dot', ['-Tsvg'], { input: stdout, encoding: 'utf8' }).stdout;
    expect(svg).toContain('a&quot;&lt;b&gt;\\.d');
    expect(stdout).toMatch(/m0 -> m\d \[label="import-unresolved", color="red"/);
  });

  test('the Mermaid graph escapes names and marks faults', () => {
    const { stdout } = run(['deps', '--format=mermaid', 'a"<b>\\.d'], ODD);
    expect(stdout).toContain('m0["a<br/>a#34;#60;b#62;#92;.d"]');
    expect(stdout).toContain('linkStyle 0 stroke:red');
  });

  withTool('ldc2')("Phobos' imports bind to the files that ldc2 -deps names", () => {
    const [library, output] = [ldcLibrary(), path.join(writeTree({}), 'deps')];
    spawnSync('ldc2', ['-o-', `-deps=${output}`, 'std/package.d'], { cwd: library });
    const local = (file) => path.relative(library, path.resolve(library, file));
    const real = [...fs.readFileSync(output, 'utf8').matchAll(/^\S+ \((.*?)\) : [^:]* : (\S+) \((.*?)\)/gm)];
    const { imports } = JSON.parse(dmodls(['deps', '--format=json', 'std/package.d'], library).stdout);
    const targets = new Map(imports.map(({ name, target }) => [name, target]));
    const expected = new Map(
      real.filter(([, , name]) => name !== 'object').map(([, , name, file]) => [name, local(file)]),
    );
    expect(expected.size).toBeGreaterThan(200);
    expect([...expected].filter(([name, file]) => targets.get(name) !== file)).toEqual([]);
  });
});

test('which gives the winner, what it hides, and the places tried', () => {
  expect(json(['which', 'util', '--frontend=2.100', '-I', 'lib', 'main.d'])).toEqual({
    name: 'util',
    file: 'util.d',
    hides: ['lib/util.d'],
    tried: ['util.di', 'util.d'],
  });
  expect(run(['which', 'geo.piont', '-Ilib'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Did you mean `geo.point`'),
  });
});

test('which says so when there is no standard library', () => {
  expect(run(['which', 'std.stdio', '-conf=']).stdout).toContain('No D standard library was found.');
});

test('the help names the manual of this installation', () => {
  const [, manual] = /^The manual starts at (.*)$/m.exec(run(['--help']).stdout);
  expect(fs.readFileSync(manual, 'utf8')).toMatch(/^# dmodls/);
});

test('modules lists folders and archives in one table', () => {
  expect(json(['modules', '-Ilib']).modules).toContainEqual({
    name: 'geo.point',
    file: 'lib/geo.sar/geo/point.d',
    owner: 'dependency',
  });
  expect(run(['modules', '-Ilib']).stdout).toMatch(/^main +main\.d$/m);
});
