import fs from 'node:fs';
import { openProject } from '../../support/project';

/** `file:line severity code` for each diagnostic, and the messages. The standard library plays no part. */
function check(har, ...words) {
  const roots = words.filter((word) => !word.startsWith('-'));
  const project = openProject(har, { roots, flags: words.filter((word) => word.startsWith('-')) });
  const diagnostics = project.diagnostics();
  const lines = diagnostics.map(({ location, severity, code }) => `${project.lineOf(location)} ${severity} ${code}`);
  const only = (code) => diagnostics.filter((each) => each.code === code);
  return { ...project, lines, only, linesOf: (code) => lines.filter((line) => line.endsWith(code)) };
}

const SWAPPED = { 'left.d': 'module right;', 'right.d': 'module left;' };
const ORDER = 'import-order-dependent';

describe('order', () => {
  test('a finding stands where the two orders part, and leads to the declarations', () => {
    const { only, lineOf } = check(
      { ...SWAPPED, 'main.d': 'import a;\nimport b;', 'a.d': 'import left;', 'b.d': 'import right;' },
      'main.d',
    );
    const [{ location, message, related }] = only(ORDER);
    expect(lineOf(location)).toBe('main.d:2');
    expect(message).toMatch(
      /`import left` in a.d is reached first, as it is now, `right` gets left.d.*`right` gets right.d/,
    );
    expect(related.map((note) => lineOf(note.location))).toEqual(['a.d:1', 'b.d:1', 'left.d:1', 'right.d:1']);
  });

  test.each([
    [
      'the only way to one import leads through the other',
      { 'main.d': 'import left;', 'left.d': 'module right; import right;' },
    ],
    ['an earlier pass always comes first', { 'main.d': 'void f() { import right; } import left;' }],
    ['the imports are in two branches of a static if', { 'main.d': 'static if (x) import left; else import right;' }],
    ['the imports are for two systems', { 'main.d': 'version (Windows) import left; version (OSX) import right;' }],
    ['nothing switches the branch on', { 'main.d': 'version (none) { import left, right; }' }],
  ])('there is none if %s', (_, files) => {
    expect(check({ ...SWAPPED, ...files }, 'main.d').only(ORDER)).toEqual([]);
  });

  test.each([
    ['version (Windows) { import left, right; }', '`version (Windows)`'],
    ['version (A) import left; version (B) import right;', '`version (A)` and `version (B)`'],
    ['debug { import left, right; }', '`debug`'],
    ['unittest { import left, right; }', '`unittest`'],
  ])('%s is a warning that names the switch', (main, words) => {
    expect(check({ ...SWAPPED, 'main.d': main }, 'main.d').only(ORDER)).toMatchObject([
      { severity: 'warning', message: expect.stringContaining(words) },
    ]);
  });

  test('imports in a function count fully once its module is compiled', () => {
    const files = { ...SWAPPED, 'main.d': 'import a;', 'a.d': 'void f() { import left, right; }' };
    expect(check(files, 'main.d').linesOf(ORDER)).toEqual([`a.d:1 warning ${ORDER}`]);
    expect(check(files, 'main.d', '-i').linesOf(ORDER)).toEqual([`a.d:1 error ${ORDER}`]);
  });

  test('a middle branch of a static if chain is tried', () => {
    const main = 'static if (a) {} else static if (b) { import left, right; } else {}';
    expect(check({ ...SWAPPED, 'main.d': main }, 'main.d').linesOf(ORDER)).toEqual([`main.d:1 error ${ORDER}`]);
  });

  test('it is found in a folder with no build file, once for each tangle', () => {
    const files = {
      ...SWAPPED,
      'up.d': 'module down;',
      'down.d': 'module up;',
      'main.d': 'import left, right;\nimport up, down;\nvoid main() {}',
    };
    expect(check(files).linesOf(ORDER)).toEqual([`main.d:1 error ${ORDER}`, `main.d:2 error ${ORDER}`]);
  });
});

describe('names', () => {
  test('a root outside every given import path is judged by its neighbours', () => {
    const files = {
      'src/app/a.d': 'module app.a;',
      'src/app/b.d': 'module app.b;',
      'src/app/c.d': 'module c;',
      'tool/x.d': 'module x;',
    };
    const { lines, only } = check(files, ...Object.keys(files));
    expect(lines).toEqual(['src/app/c.d:1 warning module-name-mismatch']);
    expect(only('module-name-mismatch')[0].message).toContain('`module app.c;`');
  });

  test.each([
    ['its importer', { 'main.d': 'import net.http; void main() {}', 'net/http.d': '' }],
    ['a given import path', { 'dmodls.json': '{ "importPaths": ["."] }', 'net/http.d': 'module web.client;' }],
  ])('a file alone in its folder is judged by %s', (_, files) => {
    const { diagnostics } = check(files);
    expect(diagnostics().at(-1).message).toContain('`module net.http;`');
  });

  test('an import that needs a joint build says so', () => {
    const { only } = check({ 'main.d': 'import mesh;', 'mesh_io.d': 'module mesh;' }, 'main.d', 'mesh_io.d');
    expect(only('module-name-mismatch')[0].message).toContain('only if this file is compiled together');
  });

  test('a fault inside an archive shows at the import that leads there', () => {
    const { lines, only } = check(
      { 'main.d': '\nimport geo.a;', 'lib/geo.sar/geo/a.d': 'module geo.a; import gone; int = ;' },
      'main.d',
      '-Ilib',
    );
    expect(lines).toEqual(['main.d:2 error import-unresolved']);
    expect(only('import-unresolved')[0].message).toContain('which lib/geo.sar/geo/a.d imports');
  });

  test('a module and a package of one name that are not loaded together are a warning', () => {
    const { lines } = check(
      { 'main.d': 'import net;', 'net.d': 'module net;', 'net/http.d': 'module net.http;' },
      'main.d',
    );
    expect(lines).toEqual(['net.d:1 warning module-package-conflict']);
  });

  test('a module named like a package of the runtime conflicts with it', () => {
    const files = {
      'main.d': 'import core;',
      'core.d': 'module core;',
      'rt/object.d': 'module object; import core.x;',
      'rt/core/x.d': 'module core.x;',
    };
    const project = openProject(files, { roots: ['main.d', 'core.d'], settings: { stdlibPaths: ['rt'] } });
    expect(project.diagnostics().map(({ code }) => code)).toContain('module-package-conflict');
  });

  test('two archives with the same member clash', () => {
    const files = {
      'main.d': 'import geo.a;',
      'lib/one.sar/geo/a.d': 'module geo.a;',
      'lib/two.sar/geo/a.d': 'module geo.a;',
    };
    expect(check(files, 'main.d', '-Ilib').lines).toEqual(['lib/two.sar:1 warning module-shadowed']);
  });

  test.each(['2.100', '2.112'])('an archive over its own folder is no fault, with front end %s', (frontend) => {
    const files = { 'main.d': 'import geo.a;', 'geo.sar/geo/a.d': 'module geo.a;', 'geo/a.d': 'module geo.a;' };
    expect(check(files, 'main.d', '-I.', `--frontend=${frontend}`).lines).toEqual([]);
  });

  test('deprecated code may import a deprecated module', () => {
    expect(
      check({ 'main.d': 'deprecated void f() { import old; }', 'old.d': 'deprecated module old;' }, 'main.d').lines,
    ).toEqual([]);
  });
});

describe('unresolved imports', () => {
  test.each([
    ['import shop.itme;', 'Did you mean `shop.item`'],
    ['import shop;', 'no package.d'],
    ['import beside;', 'Add src to the import paths'],
    ['import nothing.like.it;', 'No import path has nothing/like/it.d'],
  ])('%s', (main, words) => {
    const files = { 'src/main.d': main, 'src/beside.d': '', 'shop/item.d': 'module shop.item;' };
    expect(check(files, 'src/main.d').only('import-unresolved')).toMatchObject([
      { severity: 'error', message: expect.stringContaining(words) },
    ]);
  });

  test('conditions follow the target and the compiler', () => {
    const files = {
      'main.d': 'version (Win64) import a;\nversion (GNU) import b;\nversion (assert) import c;\ndebug (2) import d;',
    };
    expect(check(files, 'main.d', '-mtriple=x86_64-windows-msvc', '-release', '-d-debug=3').lines).toEqual([
      'main.d:1 error import-unresolved',
      'main.d:4 error import-unresolved',
    ]);
  });

  test('an unread build file makes a foreign import a hint', () => {
    expect(
      check({ Makefile: 'all:\n\tdmd -I../gtk main.d', 'main.d': 'import gtk.Main; void main() {}' }).lines,
    ).toEqual(['main.d:1 hint import-unresolved']);
  });
});

describe('constructor cycles', () => {
  const cycle = (a, b, main = '') =>
    check({ 'main.d': `import a; ${main}`, 'a.d': `import b; ${a}`, 'b.d': b }, 'main.d').only(
      'module-constructor-cycle',
    );

  test('an import in a function closes the cycle, and each module gets the message', () => {
    const found = cycle('static this() {}', 'static ~this() { import a; }');
    expect(found.map(({ message }) => /: (\S+ -> .*?)\./.exec(message)[1])).toEqual([
      'a* -> b* -> a*',
      'b* -> a* -> b*',
    ]);
  });

  test.each([
    ['standalone', 'import a; @standalone shared static this() {}', ''],
    ['switched off', 'import a; version (none) shared static this() {}', ''],
    ['in a template', 'import a; struct S(T) { shared static this() {} }', ''],
    [
      'tolerated',
      'import a; shared static this() {}',
      'extern (C) __gshared string[] rt_options = ["oncycle=ignore"];',
    ],
  ])('a constructor that is %s does not count', (_, b, main) => {
    expect(cycle('shared static this() {}', b, main)).toEqual([]);
  });
});

describe('bound import paths', () => {
  const files = { 'main.d': 'import a.b, a.b.c;', 'vendor/package.d': 'module a.b;', 'vendor/c.d': 'module a.b.c;' };

  test('-Ia.b=path serves that package, behind its switch', () => {
    expect(check(files, 'main.d', '--import-bindings', '-Ia.b=vendor').lines).toEqual([]);
    expect(check(files, 'main.d', '-Ia.b=vendor').only('import-unresolved')).toHaveLength(2);
  });

  test('pragma(importpath) serves its own file, wherever it stands', () => {
    const project = {
      'main.d': 'import x, other;\npragma(importpath, "lib");',
      'other.d': 'import y;',
      'lib/x.d': '',
      'lib/y.d': '',
    };
    expect(check(project, 'main.d', '--import-bindings').lines).toEqual(['other.d:1 error import-unresolved']);
  });

  test('a URL needs a mirror, and is one message without it', () => {
    const project = {
      'main.d': 'pragma(importpath, "https://example.org/d/kit");\nimport x, y;',
      'copy/kit/x.d': '',
      'copy/kit/y.d': '',
    };
    expect(check(project, 'main.d', '--import-bindings').lines).toEqual([
      'main.d:1 warning project-dependency-missing',
    ]);
    const mirrored = { ...project, 'dmodls.json': '{ "mirrors": { "https://example.org/d": "copy" } }' };
    expect(check(mirrored, 'main.d', '--import-bindings').lines).toEqual([]);
  });
});

test('a comment silences the codes that it names, on its line or the next', () => {
  const main =
    'import a; // dmodls: ignore import-unresolved\n// dmodls: ignore\nimport b;\nimport c; // dmodls: ignore import-deprecated\nimport d;';
  expect(check({ 'main.d': main }, 'main.d').lines).toEqual([
    'main.d:4 error import-unresolved',
    'main.d:5 error import-unresolved',
  ]);
});

test('a binary file and a huge file are one message each, and the rest is checked', () => {
  const project = openProject(
    { 'main.d': 'import blob, huge, gone;', 'blob.d': Buffer.from('\x7fELF\x02\x01\x01\0\0', 'latin1'), 'huge.d': '' },
    { roots: ['main.d'] },
  );
  fs.truncateSync(project.pathOf('huge.d'), 17 * 1024 * 1024);
  expect(project.diagnostics().map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/blob.d .* binary/),
      expect.stringMatching(/huge.d .* limit of 16 MiB/),
      expect.stringMatching(/`gone`/),
    ]),
  );
});

test('a chain of 20,000 imports with a cycle of constructors is followed to its end', () => {
  const members = Array.from(
    { length: 20_000 },
    (_, index) => `--- m${index}.d\nimport m${(index + 1) % 20_000};${index % 10_000 ? '' : ' static this() {}'}\n`,
  );
  const { only } = check({ 'main.d': 'import m0;', 'all.har': members.join('') }, 'main.d', '-Iall.har');
  expect(only('module-constructor-cycle')).toHaveLength(2);
});
