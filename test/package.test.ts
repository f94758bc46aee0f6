import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import manifest from '../package.json';

const read = (name) => fs.readFileSync(path.join(__dirname, '..', name), 'utf8');

test('the package needs nothing but Node', () => {
  expect(manifest).not.toHaveProperty('dependencies');
  // The bundler may break a long line inside a string.
  const bundles = ['dmodls', 'cli', 'server'].map((name) => read(`dist/${name}.js`).replaceAll('\\\n', '')).join();
  // `require(…).setup` is the Lua that `dmodls setup nvim` prints.
  const required = [...bundles.matchAll(/\brequire\("([^"]+)"\)(?!\.setup)/g)].map(([, name]) => name);
  expect(required).toContain('node:fs');
  expect(required.filter((name) => !isBuiltin(name))).toEqual([]);
});

test('it ships the licences of what is bundled, directly or not, and of nothing else', () => {
  const notices = read('dist/THIRD-PARTY-NOTICES.txt');
  expect(manifest.files).toContain('dist/THIRD-PARTY-NOTICES.txt');
  for (const name of ['commander/LICENSE', 'vscode-jsonrpc/License.txt']) {
    expect(notices).toContain(read(`node_modules/${name}`).replaceAll('\r\n', '\n').trim());
  }
  expect(notices).not.toMatch(/^(?:jest|esbuild) /m);
});

test('the lock file names no registry', () => {
  expect(read('package-lock.json')).not.toContain('"resolved"');
});
