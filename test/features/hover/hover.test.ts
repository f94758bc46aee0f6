import { hover } from '../../../server/features/hover/hover';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';

function hovers(har, format = 'markdown', options = {}) {
  const { workspace, cursors } = openProject(har, options);
  return cursors.map(({ path, offset }) => hover(workspace, path, offset, format)?.text);
}

const LIBRARY = {
  'app.d': 'import geo.point; auto d = Point().$0distance(Point());',
  'lib/geo.sar/geo/point.d': `module geo.point;
    struct Point {
      /** The $(B straight) way.
       * Params:
       *   to = the other end
       */
      double distance(Point to) const { return 0; }
    }`,
};

test('shows the signature, the module and archive, and the documentation', () => {
  const [text] = hovers(LIBRARY, 'markdown', { flags: ['-Ilib'] });
  expect(text).toContain('```d\ndouble distance(Point to) const\n```');
  expect(text).toContain('Member of `Point`, from `geo.point` (`geo/point.d` in the archive `lib/geo.sar`).');
  expect(text).toContain('The **straight** way.');
  expect(text).toContain('the other end');
});

test('has no markup for a client without Markdown', () => {
  const [text] = hovers(LIBRARY, 'plaintext', { flags: ['-Ilib'] });
  expect(text).toMatch(/^double distance\(Point to\) const\n\nMember of Point/);
  expect(text).not.toMatch(/[`*]/);
});

withTool('ldc2')('gives variables their inferred types, and leaves the declaration where there is none', () => {
  const texts = hovers(
    {
      'app.d': `struct Box(T) {} enum $0limit = 2 * 4;
        void f(int[string] counts) {
          auto $1box = Box!int(); const $2name = "a"; auto $3both = [1, 2.5]; auto $4odd = mixin("1");
          foreach ($5key, ref $6count; counts) {}
        }`,
    },
    'plaintext',
  );
  expect(texts.map((text) => text.split('\n')[0])).toEqual([
    'enum int limit = 2 * 4',
    'Box!int box',
    'const(string) name',
    'double[] both',
    'auto odd = mixin("1")',
    'string key',
    'ref int count',
  ]);
});

test('lists the overloads only when the choice is unsure', () => {
  const source = 'void f(int); void f(string); void g() { $0f(1); $1f(mixin("1")); }';
  expect(hovers({ 'app.d': source }, 'plaintext').map((text) => text.split('\n\n')[0])).toEqual([
    'void f(int)',
    'void f(int)\nvoid f(string)',
  ]);
});

test('a template shows its eponymous function, and an alias borrows the documentation of its target', () => {
  const [template, alias] = hovers(
    {
      'app.d':
        'template to(T) {\n/// Converts.\nT to(S)(S s); }\n/// A place.\nstruct P {}\nalias Q = P;\nint n = $0to!int(1); $1Q q;',
    },
    'plaintext',
  );
  expect(template).toMatch(/^template to\(T\)\n {4}T to\(S\)\(S s\)\n[^]*Converts\.$/);
  expect(alias).toMatch(/^alias Q = P\n[^]*A place\.$/);
});

withTool('ldc2')('knows the implicit module object by name', () => {
  const [plain, qualified] = hovers({ 'app.d': '$0Throwable a; object.$1Throwable b;' });
  expect(plain).toContain('class Throwable');
  expect(qualified).toBe(plain);
});

test('is silent on keywords, comments and unknown names', () => {
  expect(hovers({ 'app.d': '$0void f() { /* $1f */ $2unknown(); }' })).toEqual([undefined, undefined, undefined]);
});

withTool('ldc2')('follows types through Phobos', () => {
  const texts = hovers({
    'app.d': `import std.algorithm, std.array, std.conv, std.range, std.regex, std.stdio, std.typecons;
      struct P { string name; }
      void f(P[] all, P[int] byId) {
        auto $0names = all.filter!($1p => p.name.length).map!(p => p.name).array;
        auto $2number = "1".to!long;
        auto $3first = byId.byValue.front;
        auto $4word = "a b".split[0].findSplit("=")[2];
        auto $5hit = "a".matchFirst(regex("a")).hit;
        auto $6doubled = iota(3).map!"a * 2.0".front;
        auto $7second = all.enumerate.front.value;
        foreach (i, $8each; all.enumerate) $9writeln(each);
      }`,
  });
  expect(texts.slice(0, 9).map((text) => text.split('\n')[1])).toEqual([
    'string[] names',
    'P p',
    'long number',
    'P first',
    'string word',
    'string hit',
    'double doubled',
    'P second',
    'P each',
  ]);
  expect(texts[9]).toContain('`std.stdio`');
  expect(texts[9]).not.toContain('$(');
});

test('has no control characters, wherever the source has them', () => {
  const source = '/// Red \x1b[31m and \u202e.\ndeprecated("\x07") enum $0bell = "\x1b[2J";';
  for (const format of ['markdown', 'plaintext']) {
    const [text] = hovers({ 'a.d': source }, format);
    expect(text).toContain('Red');
    expect(text).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
  }
});

test('names a .har that is a project of its own', () => {
  const post = '--- main.d\nimport util;\n--- util.d\nmodule util;\n';
  const { workspace, files, pathOf } = openProject({});
  files.setBuffer(pathOf('post.har'), post);
  const { text } = hover(workspace, pathOf('post.har/main.d'), 'import u'.length, 'plaintext');
  expect(text).toContain('From util.d in the archive post.har.');
});
