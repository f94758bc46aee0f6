import { spawnSync } from 'node:child_process';

import { BIN } from '../support/product';
import { writeTree } from '../support/tree';
import { fakeCompiler } from './discovery';

function doctor(...words) {
  const cwd = writeTree({
    'app/dub.sdl':
      'name "app"\nimportPaths "source" "gone"\ndependency "kit" version="1.2.0"\npreBuildCommands "false"',
    'app/source/app.d': 'void main() {}',
  });
  const env = { PATH: fakeCompiler(), HOME: `${cwd}/home` };

  return spawnSync(process.execPath, [BIN, 'doctor', ...words], { cwd, env, encoding: 'utf8' });
}

test('says what was found, from where, and what to do', () => {
  const { status, stdout } = doctor('app');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Compiler: .*\/bin\/dmd\n {2}found by: PATH/);
  expect(stdout).toMatch(/standard library: .*\/library \(.*\/dmd\.conf\)/);
  expect(stdout).toContain('import path: app/source (dub.sdl)');
  expect(stdout).toContain('import path: app/gone (dub.sdl; does not exist)');
  expect(stdout).toContain('home/.dub/packages');
  expect(stdout).toContain('not run: app/dub.sdl');
  expect(stdout).toMatch(/app\/dub.sdl:3: warning: .*`dub fetch kit@1.2.0`/);
});

test('says the same as JSON', () => {
  expect(JSON.parse(doctor('app', '--format=json').stdout)).toMatchObject({
    compiler: { kind: 'dmd', foundBy: 'PATH', frontend: '2.100' },
    projects: [
      {
        folder: 'app',
        recipe: 'app/dub.sdl',
        settings: null,
        builds: [{ diagnosed: true, roots: 1, compiler: 'dmd' }, { diagnosed: false }],
      },
    ],
    problems: [{ file: 'app/dub.sdl', line: 3, code: 'project-dependency-missing' }],
  });
});

test.each([
  ['nowhere', 'there is no such folder'],
  ['app/dub.sdl', 'it is not a folder'],
])('refuses %s', (folder, reason) => {
  expect(doctor(folder)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(`${folder} cannot be read: ${reason}`),
  });
});
