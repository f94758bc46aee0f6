import { openProject } from '../../support/project';

/** `file:line severity code` for each diagnostic, and their messages as one text. */
function check(members, roots = [], flags = []) {
  const project = openProject(members, { roots, flags });
  const { diagnostics } = project;
  const lines = () => diagnostics().map((each) => `${project.lineOf(each.location)} ${each.severity} ${each.code}`);
  return {
    ...project,
    lines,
    text: () =>
      diagnostics()
        .map(({ message }) => message)
        .join('\n'),
  };
}

const RECIPE = { 'dub.sdl': 'name "kit"' };

describe('the message stands on the file that is wrong', () => {
  test.each(['a_copy', 'z_copy'])('the copy %s, and not its original', (copy) => {
    const { lines, text } = check({
      ...RECIPE,
      'source/wc/stats.d': 'module wc.stats;',
      [`source/wc/${copy}.d`]: 'module wc.stats;',
    });
    expect(lines()).toEqual([`source/wc/${copy}.d:1 error module-duplicate`]);
    expect(text()).toContain(`Declare \`module wc.${copy};\` in source/wc/${copy}.d`);
  });

  test('each of several copies, once', () => {
    const members = Object.fromEntries(
      ['a', 'b', 'stats', 'y', 'z'].map((stem) => [`source/wc/${stem}.d`, 'module wc.stats;']),
    );
    const expected = ['a', 'b', 'y', 'z'].map((stem) => `source/wc/${stem}.d:1 error module-duplicate`);
    expect(check({ ...RECIPE, ...members }).lines()).toEqual(expected);
  });

  test('one of the many imports of a file that lies off the import paths', () => {
    const importers = Object.fromEntries(
      ['a', 'b', 'c', 'd', 'e'].map((name) => [`${name}.d`, `module ${name}; import log;`]),
    );
    const { lines, text } = check({ ...importers, 'old.d': 'module log;' });
    expect(lines()).toEqual(['a.d:1 warning import-unresolved', 'old.d:1 warning module-name-mismatch']);
    expect(text()).toContain('4 more imports');
  });

  const MODULES = { 'tests/ut/one.d': 'module ut.one;', 'tests/ut/two.d': 'module ut.two;' };
  test.each([
    ['dub.sdl', 'name "kit"\nsourcePaths "tests/ut"\nimportPaths "tests/ut"'],
    ['dub.json', '{ "name": "kit", "sourcePaths": ["tests/ut"],\r\n"importPaths": [\r\n"./tests/ut/"] }'],
  ])('%s, and not each module that its import path misnames', (recipe, contents) => {
    const { lines, text } = check({ ...MODULES, [recipe]: contents });
    expect(lines()).toEqual([`${recipe}:3 warning module-name-mismatch`]);
    expect(text()).toContain('Make "tests" an import path');
  });

  test('a single misnamed file, and not the recipe', () => {
    const recipe = 'name "kit"\nsourcePaths "tests/ut"\nimportPaths "tests/ut"';
    const { lines } = check({ ...MODULES, 'tests/ut/two.d': 'module two;', 'dub.sdl': recipe });
    expect(lines()).toEqual(['tests/ut/one.d:1 warning module-name-mismatch']);
  });
});

describe('a git submodule that is not checked out', () => {
  const GITMODULES = '[submodule "docs"]\n\tpath = docs\n[submodule "zip"]\n\tpath = ext/zip\n';

  test.each([GITMODULES, `\ufeff${GITMODULES.replaceAll('\n', '\r\n')}`])(
    'is reported once, until it is there',
    (text) => {
      const project = check({ '.gitmodules': text, 'a.d': 'import zip.read;', 'b.d': 'import zip.write;' });
      expect(project.lines()).toEqual(['.gitmodules:4 warning project-dependency-missing']);
      expect(project.text()).toContain('git submodule update --init');
      for (const name of ['read', 'write'])
        project.files.setBuffer(project.pathOf(`ext/zip/${name}.d`), `module zip.${name};`);
      expect(project.lines()).toEqual([]);
    },
  );

  test("does not excuse a module that the project's own package lacks", () => {
    const members = { '.gitmodules': GITMODULES, 'kit/a.d': 'module kit.a; import kit.missing;' };
    expect(check(members).lines()).toEqual(['kit/a.d:1 error import-unresolved']);
  });

  test('is no concern while every import is found', () => {
    expect(check({ '.gitmodules': GITMODULES, 'a.d': '' }).lines()).toEqual([]);
  });

  test('excuses nothing in a build that does not search it', () => {
    const members = { '.gitmodules': GITMODULES, 'a.d': 'import zip;' };
    expect(check(members, ['a.d']).lines()).toEqual(['a.d:1 error import-unresolved']);
    expect(check(members, ['a.d'], ['-Iext/zip/src']).lines()).toEqual([
      '.gitmodules:4 warning project-dependency-missing',
    ]);
  });
});

describe('advice', () => {
  test.each(['Kit', 'kit-master'])('does not name a package after the checkout %s', (folder) => {
    const { lines } = check({
      [`${folder}/dub.sdl`]: 'name "kit"\nsourcePaths "."\nimportPaths ".."',
      [`${folder}/package.d`]: 'module kit;',
      [`${folder}/net/http.d`]: 'module kit.net.http;',
    });
    expect(lines()).toEqual([]);
  });

  test('corrects the rest of a name in such a checkout', () => {
    const { text } = check({
      'Kit/dub.sdl': 'name "kit"\nsourcePaths "."\nimportPaths ".."',
      'Kit/net/http.d': 'module kit.nte.http;',
    });
    expect(text()).toContain('Declare `module kit.net.http;`');
  });

  test('does not move a file into a second folder of the top package', () => {
    const { text } = check({
      'kit-2.0/dub.sdl': 'name "kit"\nsourcePaths "."\nimportPaths ".."',
      'kit-2.0/list.d': 'module kit.lists;',
    });
    expect(text()).toMatch(/Declare `module kit\.list;`\.$/);
  });

  test('says that imports must follow a new name', () => {
    const { text } = check({
      ...RECIPE,
      'source/app.d': 'import tools; void main() {}',
      'source/util.d': 'module tools;',
    });
    expect(text()).toContain(
      'Move the file to source/tools.d, or declare `module util;` and change every `import tools`.',
    );
  });

  test('leaves a name alone that other imports use', () => {
    const members = {
      'main.d': 'import a, b;',
      'a.d': 'import geo.point;',
      'b.d': 'import lib.geo.point;',
      'lib/geo/point.d': 'module geo.point;',
    };
    const found = check(members, ['main.d'], ['-Ilib'])
      .diagnostics()
      .find(({ code }) => code === 'import-name-mismatch');
    expect(found.message).toMatch(/Import `geo.point`\.$/);
    expect(found.remedies.map(({ kind }) => kind)).toEqual(['import']);
  });

  test.each([
    [{ 'main.d': 'import c.zip;', 'c/zip.c': '' }, ['main.d', 'c/zip.c']],
    [{ 'a/zip.c': '', 'b/zip.c': '' }, ['a/zip.c', 'b/zip.c']],
    [{ 'zip.c': '', 'zip/read.d': 'module zip.read;' }, ['zip.c', 'zip/read.d']],
  ])('for a C file has no D in it: %j', (members, roots) => {
    const { text, diagnostics } = check(members, roots);
    expect(text()).toContain('zip.c');
    expect(text()).not.toMatch(/`module |package\.[cd]|module declaration|its path implies/);
    expect(diagnostics().flatMap(({ remedies }) => remedies.filter(({ kind }) => kind !== 'import'))).toEqual([]);
  });

  test('does not rebuild an archive that a rebuild would leave as it is', () => {
    const members = {
      'main.d': 'import geo.a;',
      'lib/geo/a.d': 'module geo.a;',
      'lib/geo.sar/geo/a.d': 'module geo.a;',
      'lib/geo.sar/geo/b.d': '',
    };
    const [stale] = check(members, ['main.d'], ['-Ilib']).diagnostics();
    expect(stale).toMatchObject({
      code: 'archive-stale',
      remedies: [],
      message: expect.stringContaining('archive create lib/geo'),
    });
  });
});

describe('a module that the standard library has moved', () => {
  const LIBRARY = [
    'core/stdc/stdio',
    'core/sys/posix/termios',
    'core/sys/windows/com',
    'std/stdio',
    'std/regex/package',
    'std/experimental/logger/package',
  ];
  const library = Object.fromEntries(['object', ...LIBRARY].map((name) => [`.lib/${name}.d`, '']));

  test.each([
    ['std.c.stdio', 'core.stdc.stdio'],
    ['std.c.linux.termios', 'core.sys.posix.termios'],
    ['std.c.windows.com', 'core.sys.windows.com'],
    ['std.regexp', 'std.regex'],
    ['std.logger', 'std.experimental.logger'],
  ])('%s leads to %s', (old, now) => {
    const [found] = check({ ...library, 'main.d': `import ${old};` }, ['main.d'], ['-I.lib']).diagnostics();
    expect(found).toMatchObject({ severity: 'error', remedies: [{ kind: 'import', name: now, isSure: false }] });
    expect(found.message).toContain(`\`${now}\``);
  });

  test('or to the package that keeps it', () => {
    expect(check({ ...library, 'main.d': 'import std.xml;' }, ['main.d'], ['-I.lib']).text()).toContain('`undead.xml`');
  });
});

test('a program whose main comes from a mixin may have any name, unless the build has a main', () => {
  const members = { ...RECIPE, 'source/demo.d': 'module tool;\nmixin Entry;' };
  expect(check(members).lines()).toEqual([]);
  expect(check({ ...members, 'source/app.d': 'void main() {}' }).lines()).toEqual([
    'source/demo.d:1 warning module-name-mismatch',
  ]);
});

test('a build.d may supply modules, like any build script', () => {
  expect(check({ 'build.d': 'void main() {}', 'src/a.d': 'import generated;' }).lines()).toEqual([
    'src/a.d:1 hint import-unresolved',
  ]);
});

test('a deprecated import is reported only in a branch that is known to be on', () => {
  const main = 'static if (x) import old;\nstatic if (true) import old;\nenum x = __traits(isPOD, Object);';
  expect(check({ 'main.d': main, 'old.d': 'deprecated module old;' }, ['main.d']).lines()).toEqual([
    'main.d:2 warning import-deprecated',
  ]);
});
