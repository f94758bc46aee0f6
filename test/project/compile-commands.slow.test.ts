import { spawnSync } from 'node:child_process';
import { withTool } from '../support/tools';
import { discover } from './discovery';

const SOURCES = `
--- app/main.d
import kit.io;
void main() {}
--- lib/kit/io.d
module kit.io;
`;
const withCommands = (file, entries, more = '', options = undefined) =>
  discover(`${SOURCES}${more}--- ${file}\n${JSON.stringify(entries)}\n`, options);
const single = (file) => ({
  directory: '@ROOT@/build',
  command: `ldc2 -I=../lib -d-version=Fast -of=x.o -c ../${file}`,
  file: `../${file}`,
});

test.each([
  'compile_commands.json',
  'build/compile_commands.json',
  'debug/compile_commands.json',
  'build/release/compile_commands.json',
])('files compiled one by one with the same flags share a build, from %s', (file) => {
  const c = { directory: '@ROOT@', command: 'cc -Iother -c a.c', file: 'a.c' };
  const { builds } = withCommands(
    file,
    [single('app/main.d'), c, single('lib/kit/io.d'), 7],
    '--- .gitignore\nbuild\n',
  );
  expect(builds).toMatchObject([
    { importPaths: ['lib'], versions: ['Fast'], looseFiles: ['app/main.d', 'lib/kit/io.d'], roots: [], gaps: [] },
  ]);
});

test('files on one command line are roots', () => {
  const entry = {
    directory: '@ROOT@',
    arguments: ['gdc', 'app/main.d', 'lib/kit/io.d', '-o', 'app'],
    file: 'app/main.d',
  };
  expect(withCommands('compile_commands.json', [entry]).builds).toMatchObject([
    { roots: ['app/main.d', 'lib/kit/io.d'] },
  ]);
});

test('a file that no command names borrows their flags, and an input yet to be generated leaves a gap', () => {
  const { buildOf } = withCommands('build/compile_commands.json', [single('app/main.d'), single('build/config.d')]);
  expect(buildOf('app/main.d').gaps).toEqual(['build/compile_commands.json']);
  expect(buildOf('lib/kit/io.d').versions).toEqual(['Fast']);
});

test('a recipe comes first, unless its dependencies are missing', () => {
  const labelWith = (recipe) =>
    withCommands('build/compile_commands.json', [single('app/main.d')], `--- dub.sdl\nname "x"\n${recipe}\n`).builds[0]
      .label;
  expect(labelWith('')).toBe('x');
  expect(labelWith('dependency "kit" version="1.0.0"')).toBe('build/compile_commands.json');
});

test('a malformed file is reported at its line, and import paths are inferred instead', () => {
  const { problems, buildOf } = discover(`${SOURCES}--- compile_commands.json\n[\n{"file" 1}]`);
  expect(problems).toEqual([expect.stringContaining('compile_commands.json:2 error project-invalid')]);
  expect(buildOf('app/main.d')).toMatchObject({ importPaths: ['app', 'lib'], gaps: ['reported'] });
});

withTool(
  'meson',
  'ninja',
  'ldc2',
)('a build folder that Meson has set up', () => {
  const recipe = `project('x', 'd')\nexecutable('x', 'app/main.d', 'lib/kit/io.d', include_directories: 'lib', d_module_versions: ['Fast'])`;
  const env = { ...process.env, DC: 'ldc2' };
  const prepare = (cwd) => expect(spawnSync('meson', ['setup', 'work'], { cwd, env }).status).toBe(0);
  const [build] = discover(`${SOURCES}--- meson.build\n${recipe}\n`, { prepare, folder: 'app' }).builds;
  expect(build).toMatchObject({
    versions: ['Fast'],
    looseFiles: ['app/main.d', 'lib/kit/io.d'],
    workingFolder: 'work',
    gaps: [],
  });
  expect(build.importPaths).toContain('lib');
});
