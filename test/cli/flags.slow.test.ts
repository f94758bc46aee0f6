import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { dmodls } from '../support/product';
import { withTool } from '../support/tools';
import { writeInto, writeTree } from '../support/tree';

const cache = writeTree({});
const flags = (root, args, DC = 'ldc2') => dmodls(['flags', ...args], root, { DC, XDG_CACHE_HOME: cache });

/** Writes the response file, compiles with it, and gives what the compiler said. */
function compile(root, args, compiler = 'ldc2', rest = [compiler === 'gdc' ? '-fsyntax-only' : '-o-', 'main.d']) {
  const { stdout, status } = flags(root, args, compiler);
  expect(status).toBe(0);
  fs.writeFileSync(`${root}/build.rsp`, stdout);
  return spawnSync(compiler, ['@build.rsp', ...rest], { cwd: root, encoding: 'utf8' }).stderr;
}

const unit = (name, from) => `module ${name}; enum from = "${from}";`;
const expecting = (bindings) =>
  Object.entries(bindings)
    .map(([name, from]) => `static import ${name}; static assert(${name}.from == "${from}");\n`)
    .join('');

withTool('ldc2')('a project with a .sar builds and runs, also after the archive has changed', () => {
  const root = writeTree({
    'dmodls.json': '{ "importPaths": ["my lib"] }',
    'main.d': 'import geo.point; int main() { return answer(); }',
  });
  for (const answer of [7, 8]) {
    writeInto(root, { 'my lib/geo.sar/geo/point.d': `module geo.point; int answer() { return ${answer}; }` });
    expect(compile(root, ['main.d'], 'ldc2', ['-i', 'main.d'])).toBe('');
    expect(spawnSync(`${root}/main`).status).toBe(answer);
  }
});

describe.each(['ldc2', 'ldmd2', 'gdc'])('%s', (compiler) => {
  const it = withTool(compiler);

  it('binds as dmodls does where archives and folders compete', () => {
    const root = writeTree({
      'main.d': expecting({ 'geo.point': 'a.sar', 'geo.old': 'later', 'net.http': 'a.sar', 'net.ftp': 'b.sar' }),
      'lib/a.sar/geo/point.d': unit('geo.point', 'a.sar'),
      'lib/a.sar/net/http.d': unit('net.http', 'a.sar'),
      'lib/b.sar/net/http.d': unit('net.http', 'b.sar'),
      'lib/b.sar/net/ftp.d': unit('net.ftp', 'b.sar'),
      'lib/geo/point.d': unit('geo.point', 'hidden'),
      'lib/geo/old.d': unit('geo.old', 'hidden'),
      'later/geo/old.d': unit('geo.old', 'later'),
    });
    expect(compile(root, ['main.d', '-Ilib', '-Ilater'], compiler)).toBe('');
    expect(compile(root, ['main.d', '-Ilib'], compiler)).toMatch(/unable to read module|cannot be read/);
  });

  it('passes on versions, string imports, aliases and bound import paths', () => {
    const root = writeTree({
      'main.d': `${expecting({ 'a.b': 'alias', 'acme.dom': 'bound', 'acme.util': 'package' })}
        version (Fast) debug (Log) version (unittest) enum text = import("text");
        static assert(text == "hi");`,
      'views/text': 'hi',
      'odd.sar/x/y.d': unit('a.b', 'alias'),
      'vendor/dom.d': unit('acme.dom', 'bound'),
      'vendor/util/package.d': unit('acme.util', 'package'),
    });
    const given = '-version=Fast -debug=Log -unittest -Jviews -mv=a.b=odd.sar/x/y.d --import-bindings -Iacme=vendor';
    expect(compile(root, ['main.d', ...given.split(' ')], compiler)).toBe('');
  });

  it('lists the members of an archive that is an input', () => {
    const root = writeTree({ 'main.d': expecting({ 'a.b': 'root' }), 'all.sar/anywhere.d': unit('a.b', 'root') });
    expect(compile(root, ['main.d', 'all.sar'], compiler)).toBe('');
  });
});

withTool('ldc2')('a dub package gives the flags of its build', () => {
  const root = writeTree({ 'dub.sdl': 'name "app"\nversions "Fast"', 'source/app.d': 'void main() {}' });
  expect(JSON.parse(flags(root, ['--format=json']).stdout).flags).toEqual([
    `-I${root}/source`,
    '-d-version=Have_app',
    '-d-version=Fast',
    '-d-debug',
    '-w',
  ]);
});

test.each([
  [{ 'lib/bad.sar': 'rubbish' }, '-Ilib', 'lib/bad.sar cannot be read'],
  [{}, '-Ja\\b', 'would misread'],
])('what cannot be passed on is an error: %j', (files, flag, message) => {
  const { status, stdout, stderr } = flags(writeTree({ 'main.d': '', ...files }), ['main.d', flag]);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
});
