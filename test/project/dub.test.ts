import { matchesPlatform } from '../../server/project/dub/platform';
import { discover } from './discovery';

const MAIN = 'void main() {}\n';

describe('dependencies', () => {
  const app = (dependency, selection = undefined) => ({
    'app/dub.json': `{\n"name": "app",\n"dependencies": {\n"kit": ${JSON.stringify(dependency)}}}`,
    'app/source/app.d': MAIN,
    ...(selection && { 'app/dub.selections.json': JSON.stringify({ fileVersion: 1, versions: { kit: selection } }) }),
  });
  const kitAt = (folder) => ({ [`${folder}/dub.json`]: '{"name":"kit"}', [`${folder}/source/kit.d`]: '' });
  const git = { repository: 'git+https://example.org/kit.git', version: '0123abc' };

  test.each([
    ['home/.dub/packages/kit/1.2.0/kit', '~>1.0', '1.2.0', {}],
    ['home/.dub/packages/kit/1.2.0_build.1/kit', '~>1.0', '1.2.0+build.1', {}],
    ['home/.dub/packages/kit/~master/kit', '~master', undefined, {}],
    ['home/.dub/packages/kit/0123abc/kit', git, undefined, {}],
    ['home/.dub/packages/kit-0123abc/kit', '*', git, {}],
    ['home/.dub/packages/kit/0.3.9/kit', '~>0.3', undefined, {}],
    ['home/.dub/packages/kit/1.4.0/kit', '^1.2.0', undefined, {}],
    ['home/.dub/packages/kit/1.4.0/kit', '==1.4.0', undefined, {}],
    ['app/.dub/packages/kit/1.2.0/kit', '~>1.0', undefined, {}],
    ['store/packages/kit/1.2.0/kit', '~>1.0', undefined, { DUB_HOME: 'store', DPATH: 'unused' }],
    ['d/dub/packages/kit/1.2.0/kit', '~>1.0', undefined, { DPATH: 'd' }],
    ['shelf/kit', '~master', undefined, { DUBPATH: 'shelf' }],
  ])('are found in %s for %j', (folder, dependency, selection, env) => {
    const { builds, problems } = discover({ ...app(dependency, selection), ...kitAt(folder) }, { folder: 'app', env });
    expect(problems).toEqual([]);
    expect(builds[0].dependencyPaths).toEqual([`${folder}/source`]);
  });

  test('one that is not fetched in the selected version is one warning that says what to run', () => {
    const tree = { ...app('~>1.0', '1.2.0'), ...kitAt('home/.dub/packages/kit/1.9.0/kit') };
    const { builds, problems } = discover(tree, { folder: 'app' });
    expect(problems).toEqual([
      expect.stringMatching(/^app\/dub.json:4 warning project-dependency-missing.*`dub fetch kit@1.2.0`/),
    ]);
    expect(builds[0].gaps).toEqual(['reported']);
  });

  test('the faults of a dependency show at the entry that leads to it', () => {
    const run = (recipe) => discover({ ...app({ path: '../kit' }), 'kit/dub.sdl': recipe }, { folder: 'app' }).problems;
    expect(run('name "kit"\ndependency "far:a" version="1.0.0"\ndependency "far:b" version="1.0.0"')).toEqual([
      expect.stringMatching(/^app\/dub.json:4 warning project-dependency-missing.*far 1.0.0/),
    ]);
    expect(run('name kit')).toEqual([expect.stringMatching(/^app\/dub.json:4 warning project-invalid.*kit\/dub.sdl/)]);
  });

  test('a path with no package is reported, and a cycle ends', () => {
    expect(discover(app({ path: 'libs/kit' })).problems).toEqual([expect.stringContaining('should be in libs/kit')]);
    const cycle = { ...app({ path: '../kit' }), 'kit/dub.sdl': 'name "kit"\ndependency "app" path="../app"' };
    expect(discover(cycle, { folder: 'app' }).builds[0].versions).toEqual(['Have_app', 'Have_kit']);
  });

  test('their dflags flow up, and their commands leave a gap', () => {
    const recipe = 'name "kit"\ndflags "-mv=kit.dom=$PACKAGE_DIR/dom.d" "-I$PACKAGE_DIR/more"\npreBuildCommands "gen"';
    const [build] = discover({ ...app({ path: '../kit' }), 'kit/dub.sdl': recipe }, { folder: 'app' }).builds;
    expect(build).toMatchObject({
      aliases: ['kit.dom=kit/dom.d'],
      dependencyPaths: ['kit/more'],
      gaps: ['kit/dub.sdl'],
    });
  });

  test('injected files are roots of the program', () => {
    const kit = { 'kit/dub.sdl': 'name "kit"\ninjectSourceFiles "start.d"', 'kit/start.d': '' };
    const [build] = discover({ ...app({ path: '../kit' }), ...kit }, { folder: 'app' }).builds;
    expect(build.roots).toEqual(['app/source/app.d', 'kit/start.d']);
  });

  test('a neighbour in the workspace is diagnosed in its own build, and a vendored copy is not', () => {
    const neighbour = discover({ ...app({ path: '../kit' }), ...kitAt('kit') });
    expect(neighbour.buildOf('kit/source/kit.d').label).toBe('kit');
    const vendored = discover({ ...app({ path: 'vendor/kit' }), ...kitAt('app/vendor/kit') });
    expect(vendored.buildOf('app/vendor/kit/source/kit.d')).toBeUndefined();
    expect(vendored.otherBuilds.map(({ label }) => label)).toContain('kit');
  });
});

describe('a package', () => {
  const PACKAGE = `
    --- dub.sdl
    name "kit"
    importPaths "source" "headers"
    excludedSourceFiles "source/kit/old.d"
    sourcePaths "exotic" platform="solaris"
    configuration "library" {
    }
    configuration "unittest" {
      sourcePaths "checks"
      dependency "runner" version="~>1.0"
    }
    --- source/kit/core.d
    module kit.core;
    --- source/kit/old.d
    --- headers/c_kit.di
    --- exotic/term.d
    --- checks/all.d
    --- examples/demo.d
    import kit.core;
    void main() {}
    --- examples/script.d
    /+ dub.json: { "name": "script", "versions": ["Scripted"] } +/
    void main() {}
  `;

  test('is diagnosed in one configuration and navigated in all', () => {
    const { builds, otherBuilds, problems } = discover(PACKAGE);
    expect(problems).toEqual([]);
    expect(builds[0]).toMatchObject({ roots: ['source/kit/core.d'], looseFiles: ['headers/c_kit.di'], gaps: [] });
    expect(otherBuilds[0]).toMatchObject({ roots: ['checks/all.d', 'source/kit/core.d'], unittest: true });
    expect(otherBuilds.flatMap(({ looseFiles }) => looseFiles).sort()).toEqual(['exotic/term.d', 'source/kit/old.d']);
  });

  test('lends its import paths to the files that it does not compile', () => {
    const { buildOf } = discover(PACKAGE);
    expect(buildOf('examples/demo.d').importPaths.slice(0, 3)).toEqual(['examples', 'source', 'headers']);
    expect(buildOf('examples/script.d')).toMatchObject({ versions: ['Have_script', 'Scripted'], importPaths: [] });
  });

  test('is used for a folder inside it', () => {
    expect(discover(PACKAGE, { folder: 'source/kit' }).builds[0].label).toBe('kit (configuration library)');
  });

  test('takes its configuration from the settings', () => {
    const amongSeveral = { clientSettings: { dubConfiguration: 'other' }, openFolders: ['/one', '/two'] };
    expect(discover(PACKAGE, amongSeveral).problems).toEqual([]);
    const choose = (dubConfiguration) => discover(PACKAGE, { clientSettings: { dubConfiguration } }).problems;
    expect(choose('unittest')).toEqual([expect.stringContaining('dub.sdl:9 warning project-dependency-missing')]);
    expect(choose('tests')).toEqual([expect.stringContaining('no configuration "tests". It has: library, unittest.')]);
  });

  test('that is a subpackage finds its siblings when opened alone', () => {
    const tree = {
      'dub.sdl': 'name "suite"\nsubPackage "a"\nsubPackage "./b/"',
      'a/dub.sdl': 'name "a"\ndependency "suite:b" version="*"',
      'b/dub.sdl': 'name "b"',
      'b/source/b.d': '',
    };
    expect(discover(tree, { folder: 'a' }).builds[0]).toMatchObject({ label: 'suite:a', importPaths: ['b/source'] });
  });
});

describe('a malformed recipe is reported at its line, and the rest still counts', () => {
  test.each([
    ['dub.json', '{\n"versions": ["Kept"]\n"name": "app"\n}', 3, 'comma expected'],
    ['dub.json', '{"versions": ["Kept"],\n"importPaths": "lib"}', 2, '"importPaths" must be a list'],
    ['dub.json', '{"versions": ["Kept",\n7]}', 2, 'must be a string'],
    ['dub.json', '{"versions": ["Kept"],\n"dependencies": {"kit": 1}}', 2, 'needs a version'],
    ['dub.json', '{"versions": ["Kept"],\n"targetType": "exe"}', 2, 'no target type'],
    ['dub.sdl', 'name "app"\ndescription "cut\nversions "Kept"', 2, 'never closed'],
    ['dub.sdl', 'versions "Kept"\nname app', 2, 'needs double quotes'],
    ['dub.sdl', 'versions "Kept"\n\nconfiguration "a" {', 3, 'never closed'],
    ['dub.sdl', 'versions "Kept"\n}', 2, 'closes nothing'],
    ['dub.sdl', 'versions "Kept"\nconfiguration "a"\n{\n}', 3, 'on the line of its tag'],
    ['dub.sdl', 'versions "Kept"\ndependency version="1.0.0"', 2, 'needs the name'],
    ['source/app.d', '/+ dub.sdl:\nversions "Kept"\nname app\n+/', 3, 'needs double quotes'],
  ])('%s: %j', (file, text, line, message) => {
    const { problems, buildOf } = discover({ 'source/app.d': MAIN, [file]: text });
    expect(problems).toEqual([expect.stringMatching(`^${file}:${line} error project-invalid: .*${message}`)]);
    expect(buildOf('source/app.d').versions).toContain('Kept');
    expect(buildOf('source/app.d').gaps).toEqual(['reported']);
  });

  test.each([[''], ['[]'], ['/*'], ['['.repeat(100_000)], [Buffer.alloc(300, 1)]])(
    'dub.json that is no object (%#)',
    (text) => {
      const { problems, builds } = discover({ 'dub.json': text, 'source/app.d': MAIN });
      expect(problems).toEqual([expect.stringContaining('dub.json:1 error project-invalid')]);
      expect(builds[0].roots).toEqual(['source/app.d']);
    },
  );
});

test.each([
  ['a BOM', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('project files saved with %s read the same', (_, save) => {
  const tree = {
    'dub.sdl': '// app\nname "app"\ndependency "kit" \\\n  version="~>1.0"\n',
    'dub.selections.json': '{\n"versions": {"kit": {"path": "kit"}}\n}\n',
    'kit/dub.json': '{\n"name": "kit",\n"importPaths": ["lib"]\n}\n',
    'dmodls.json': '// settings\n{\n"versions": ["Set"]\n}\n',
    '.gitignore': 'old/\nolder/\n',
    'old/gone.d': MAIN,
    'source/app.d': MAIN,
  };
  const { builds, problems, buildOf } = discover(
    Object.fromEntries(Object.entries(tree).map(([name, text]) => [name, save(text)])),
  );
  expect(problems).toEqual([]);
  expect(builds[0]).toMatchObject({ importPaths: ['source', 'kit/lib'], versions: ['Set', 'Have_app', 'Have_kit'] });
  expect(buildOf('old/gone.d')).toBeUndefined();
});

test('platform suffixes name system, architecture and compiler in that order', () => {
  const platform = { systems: ['posix', 'linux'], architectures: ['x86_64'], compiler: 'ldc' };
  const suffixes = ['', 'posix', 'linux-ldc', 'x86_64', 'linux-x86_64-ldc', 'ldc-linux', 'windows', 'linux-dmd', 'x86'];
  expect(suffixes.filter((suffix) => matchesPlatform(platform, suffix))).toEqual(suffixes.slice(0, 5));
});
