import fs from 'node:fs';
import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { discoverProjects } from '../../server/project/discover';
import { dubSettings } from '../../server/project/dub/dub-settings';
import { globMatcher } from '../../server/project/dub/glob-match';
import { byPreference, parseRange } from '../../server/project/dub/versions';
import { writeTree } from '../support/tree';
import { discover, optionsFor, viewOf } from './discovery';

const kitAt = (folder, recipe = '') => ({
  [`${folder}/dub.sdl`]: `name "kit"\n${recipe}`,
  [`${folder}/source/kit.d`]: '',
});
const app = (recipe) => ({ 'app/dub.sdl': `name "app"\n${recipe}`, 'app/source/app.d': 'void main() {}' });
const buildOf = (tree, options = {}) => discover(tree, { folder: 'app', ...options }).builds[0];

test.each([
  ['*.d', ['a.d', 'x/y/a.d', '.d'], ['a.di']],
  ['os_[!lw]*', ['os_mac'], ['os_linux', 'os_']],
  ['[a-c]?', ['a/', '-x', 'cx'], ['bx', 'a']],
  ['{a,b*,}.d', ['a.d', 'bee.d', '.d'], ['c.d']],
  ['x/**/a.d', ['x/y/a.d'], ['x/a.d']],
  ['!(a)+[', ['!(a)+['], ['b']],
  [`${'*a'.repeat(40)}b`, [], ['a'.repeat(200)]],
])('the glob %s', (pattern, matches, others) => {
  expect([...matches, ...others].filter(globMatcher(pattern))).toEqual(matches);
});

describe('versions', () => {
  const ALL = '2.0.0 1.10.0 1.2.3+b 1.2.0 0.1.5 0.1.4 2.0.0-rc.10 2.0.0-rc.2 1.3.0-beta ~master ~next'.split(' ');

  test('are tried with releases first and branches last', () => {
    expect(ALL.toReversed().sort(byPreference)).toEqual(ALL);
  });

  test.each([
    ['~>1.2', '1.10.0 1.2.3+b 1.2.0 1.3.0-beta'],
    ['~>1.2.0', '1.2.3+b 1.2.0'],
    ['^0.1.4', '0.1.4'],
    ['==1.2.3', '1.2.3+b'],
    ['>1.10.0 <2.0.0', '2.0.0-rc.10 2.0.0-rc.2'],
    ['<=0.1.4', '0.1.4'],
    ['~next', '~next'],
    ['*', ALL.join(' ')],
  ])('in %s are %s', (range, fitting) => {
    expect(ALL.filter(parseRange(range)).join(' ')).toBe(fitting);
  });

  test.each(['', '1.2', '1.x', '>= 1.0.0', '~>1.0 || ~>2.0'])('%j is a fault of the recipe', (range) => {
    const { problems } = discover({
      ...app(`dependency "kit" version="${range}"`),
      ...kitAt('app/.dub/packages/kit/1.2.0/kit'),
    });
    expect(problems).toEqual([expect.stringMatching(/dub.sdl:2 error project-invalid: .* is no version range/)]);
  });

  test('fit the ranges of all users, also while another package is missing', () => {
    const tree = {
      ...app('dependency "absent" version="*"\ndependency "kit" version="*"\ndependency "mid" path="../mid"'),
      'mid/dub.sdl': 'name "mid"\ndependency "kit" version="~>1.0"',
      ...kitAt('home/.dub/packages/kit/1.1.0/kit'),
      ...kitAt('home/.dub/packages/kit/2.0.0/kit'),
    };
    expect(buildOf(tree).dependencyPaths).toEqual(['home/.dub/packages/kit/1.1.0/kit/source']);
  });

  test('give way to a path that another user names', () => {
    const tree = {
      ...app('dependency "kit" version="~>1.0"\ndependency "mid" path="../mid"'),
      'mid/dub.sdl': 'name "mid"\ndependency "kit" path="../fork"',
      ...kitAt('home/.dub/packages/kit/1.1.0/kit'),
      ...kitAt('fork'),
    };
    expect(buildOf(tree).dependencyPaths).toEqual(['fork/source']);
  });

  test.each(['kit/~fix/leak/kit', 'kit-fix/leak/kit'])('may be a branch with a slash, cloned to %s', (folder) => {
    const recipe = 'dependency "kit" repository="git+https://example.org/kit.git" version="~fix/leak"';
    const tree = { ...app(recipe), ...kitAt(`home/.dub/packages/${folder}`) };
    expect(buildOf(tree).dependencyPaths).toEqual([`home/.dub/packages/${folder}/source`]);
  });

  test('may be overridden', () => {
    const tree = {
      ...app('dependency "kit" version="~>1.0"'),
      ...kitAt('home/.dub/packages/kit/1.1.0/kit'),
      ...kitAt('fork'),
      'home/.dub/packages/local-overrides.json': '[{"name": "kit", "version": "~>1.1", "targetPath": "../fork"}]',
    };
    expect(buildOf(tree).dependencyPaths).toEqual(['fork/source']);
  });
});

describe('the build', () => {
  test('has the paths of dflags first, string imports of all packages, and no C import path', () => {
    const recipe = 'dflags "-Ifirst" "-I../far"\ncImportPaths "include"\ndependency "kit" path="../kit"';
    const tree = { ...app(recipe), 'app/views/a.txt': '', ...kitAt('kit', 'stringImportPaths "text"') };
    const { root, builds } = discover(tree, { folder: 'app' });
    expect(builds[0]).toMatchObject({
      importPaths: ['app/first', 'far', 'app/source', 'kit/source'],
      dependencyPaths: ['far', 'kit/source'],
      stringImportPaths: [`${root}/app/views`, `${root}/kit/text`],
    });
  });

  test('has the build options of the root alone', () => {
    const recipe = 'buildOptions "optimize"\nbuildRequirements "allowWarnings"\ndependency "kit" path="../kit"';
    const { switches } = buildOf({ ...app(recipe), ...kitAt('kit', 'dflags "-betterC" "-preview=in"') });
    expect(switches).toEqual({ optimize: true, warnings: 'warn', previews: ['in'] });
  });

  test('keeps the import paths of a dependency that has only headers', () => {
    const tree = { ...app('dependency "kit" path="../kit"'), 'kit/dub.sdl': 'name "kit"', 'kit/source/kit.di': '' };
    expect(buildOf(tree).dependencyPaths).toEqual(['kit/source']);
  });

  test('owns its subpackages, and not its other dependencies', () => {
    const tree = {
      ...app('subPackage "lib"\nsubPackage "text"\ndependency ":lib" version="*"\ndependency ":text" version="*"'),
      'app/lib/dub.sdl': 'name "lib"\ndependency "kit" path="../../kit"',
      'app/lib/source/lib.d': '',
      'app/text/dub.sdl': 'name "text"\ntargetType "sourceLibrary"',
      'app/text/source/text.d': '',
      ...kitAt('kit'),
    };
    expect(buildOf(tree)).toMatchObject({ dependencyPaths: ['kit/source'], dependencyFolders: [] });
  });
});

describe("dub's settings", () => {
  const settingsOf = (tree, variables = {}) => {
    const root = writeTree({ 'bin/ldc2': '', 'bin/gdc': '', ...tree });
    const env = { HOME: `${root}/home`, PATH: `${root}/bin`, ...variables };
    const settings = dubSettings(new FileStore(), { env, systemRoot: root }, `${root}/app`);
    return JSON.parse(JSON.stringify(settings).replaceAll(`${root}/`, ''));
  };
  const personal = { 'home/.dub/settings.json': '{"defaultCompiler": "~/tools/dmd"}' };

  test.each([
    ['nowhere if nobody chose one', {}, {}, undefined],
    ['the folder of dub', { 'bin/dub': '' }, {}, 'bin/gdc'],
    ['the user', personal, {}, 'home/tools/dmd'],
    ['DC', personal, { DC: 'ldc2' }, 'ldc2'],
    ['the system', { 'var/lib/dub/settings.json': '{"defaultCompiler": "ldc2"}' }, {}, 'ldc2'],
    [
      'the project, but only by name',
      { ...personal, 'app/dub.settings.json': '{"defaultCompiler": "/opt/x/ldc2"}' },
      {},
      'ldc2',
    ],
    ['nothing that is malformed', { 'home/.dub/settings.json': '{"defaultCompiler": 7' }, {}, undefined],
  ])('take the compiler from %s', (_, tree, variables, compiler) => {
    expect(settingsOf(tree, variables).compiler).toBe(compiler);
  });

  test('move and add package folders', () => {
    const tree = { 'home/.dub/settings.json': '{"dubHome": "$HOME/d", "customCachePaths": ["../cache"]}' };
    expect(settingsOf(tree).packageCaches).toEqual([
      'app/.dub/packages',
      'home/d/packages',
      'var/lib/dub/packages',
      'cache',
    ]);
  });

  test('give the architecture and variables', () => {
    const settings = '{"defaultArchitecture": "x86", "defaultEnvironments": {"LOOK": "dark"}}';
    const recipe = 'versions "Small_$LOOK" platform="x86"\nversions "Large" platform="x86_64"';
    expect(buildOf({ ...app(recipe), 'app/dub.settings.json': settings }).versions).toEqual(['Have_app', 'Small_dark']);
  });

  test.each([
    ['', '', 'ldc'],
    ['', 'gdc', 'gdc'],
    ['toolchainRequirements ldc="no"', '', 'gdc'],
  ])('choose the compiler of a build with the recipe %j and the default %j', (recipe, defaultCompiler, compiler) => {
    const root = writeTree({
      ...app(`${recipe}\nversions "By_gdc" platform="gdc"\nversions "By_ldc" platform="ldc"`),
      'home/.dub/settings.json': JSON.stringify({ defaultCompiler }),
      ...{ 'bin/ldc2': '', 'import/object.d': '', 'bin/gdc': '', 'include/dlang/gdc/object.d': '' },
    });
    const options = { ...optionsFor(root), env: { PATH: `${root}/bin`, HOME: `${root}/home` } };
    const [{ builds }] = finish(discoverProjects(new FileStore(), `${root}/app`, options));
    expect(builds[0]).toMatchObject({ compiler, versions: ['Have_app', `By_${compiler}`] });
  });

  test('are read anew when they change', () => {
    const root = writeTree({
      ...app('versions "$LOOK"'),
      'app/dub.settings.json': '{"defaultEnvironments": {"LOOK": "dark"}}',
    });
    const files = new FileStore();
    const versions = () =>
      viewOf(files, root, finish(discoverProjects(files, root, optionsFor(root)))).buildOf('app/source/app.d').versions;
    expect(versions()).toContain('dark');
    fs.writeFileSync(path.join(root, 'app/dub.settings.json'), '{"defaultEnvironments": {"LOOK": "light"}}');
    files.verify(path.join(root, 'app/dub.settings.json'));
    expect(versions()).toContain('light');
  });
});

describe('what is missing', () => {
  test('is reported once for all packages that need it', () => {
    const tree = {
      ...app('dependency "far" version="~>1.0"'),
      'app/examples/demo/dub.sdl': 'name "demo"\ndependency "far:part" version="*"',
      'app/examples/demo/source/app.d': '',
      ...kitAt('kit', 'dependency "far" version="1.2.0"'),
    };
    const { problems, buildOf } = discover(tree);
    expect(problems).toEqual([expect.stringMatching(/^app\/dub.sdl:2 warning project-dependency-missing/)]);
    expect(buildOf('kit/source/kit.d').gaps).toEqual(['reported']);
  });

  test.each([
    'dependency "kit" path="libs/kit"',
    'subPackage "libs/kit"\ndependency ":kit" version="*"',
    'importPaths "source" "libs/kit/src"\nsourceFiles "libs/kit/src/kit.d"',
  ])('is named as a git submodule for %j', (recipe) => {
    const tree = { ...app(recipe), '.gitmodules': '[submodule "kit"]\r\n\tpath = app/libs/kit\r\n\turl = ../kit\r\n' };
    const prepare = (root) => fs.mkdirSync(path.join(root, 'app/libs/kit'), { recursive: true });
    const { problems, builds } = discover(tree, { folder: 'app', prepare });
    expect(problems).toEqual([
      expect.stringMatching(
        /^app\/dub.sdl:2 warning project-dependency-missing: The git submodule app\/libs\/kit is not checked out/,
      ),
    ]);
    expect(builds[0].gaps).toEqual(['reported']);
  });
});
