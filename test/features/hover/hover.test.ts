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

test('shows the signature, the documentation, and last the module and archive', () => {
  const [text] = hovers(LIBRARY, 'markdown', { flags: ['-Ilib'] });
  expect(text).toContain('```d\ndouble distance(Point to) const\n```');
  expect(text.split('\n').at(-1)).toBe('Member of `Point`, from `geo.point` (`geo.sar/geo/point.d`).');
  expect(text).toContain('The **straight** way.');
  expect(text).toContain('the other end');
});

test('has no markup for a client without Markdown', () => {
  const [text] = hovers(LIBRARY, 'plaintext', { flags: ['-Ilib'] });
  expect(text).toMatch(/^double distance\(Point to\) const\n\nThe straight way/);
  expect(text).not.toMatch(/[`*]/);
});

withTool('ldc2')('gives variables their inferred types, and leaves the declaration where there is none', () => {
  const texts = hovers(
    {
      'app.d': `struct Box(T) {} enum $0limit = 2 * 4;
        void f(int[string] counts) {
          auto $1box = Box!int(); const $2name = "a"; auto $3both = [1, 2.5]; auto $4odd = mixin(missing);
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
    'auto odd = mixin(missing)',
    'string key',
    'ref int count',
  ]);
});

test('lists the overloads only when the choice is unsure', () => {
  const source = 'void f(int); void f(string); void g() { $0f(1); $1f(mixin(missing)); }';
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
  expect(template).toMatch(/^template to\(T\)\n {4}T to\(S\)\(S s\)\n[^]*Converts\./);
  expect(alias).toMatch(/^alias Q = P\n[^]*A place\./);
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
  expect(texts[9]).toContain('From `std.stdio` (`std/stdio.d`).');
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
  expect(text).toContain('From post.har/util.d.');
});

/** The first paragraph of each hover. */
const signatures = (har) => hovers(har, 'plaintext').map((text) => text?.split('\n\n')[0]);

test('shows the fields that the cursor may use, and the members of an enum', () => {
  const many = Array.from({ length: 15 }, (_, index) => `m${index}`);
  const [point, box, color, long, empty] = signatures({
    'lib.d': `struct Point { int x, y = 2; private int cache; static int count; void move(); }
      struct Box(T) { static if (T.sizeof) T item; else T[] item; } enum Color { red, green = 4 }
      enum Long { ${many} } struct Empty {}`,
    'app.d': 'import lib; $0Point p; $1Box!int b; $2Color c; $3Long l; $4Empty e;',
  });
  expect(point).toBe('struct Point\n{\n    int x;\n    int y = 2;\n}');
  expect(box).toBe('struct Box(T)\n{\n    T item;\n}');
  expect(color).toBe('enum Color\n{\n    red,\n    green = 4,\n}');
  expect(long).toContain('    m11,\n    // and 3 more\n}');
  expect(empty).toBe('struct Empty');
});

test('a default value stays inside the code block', () => {
  const [text] = hovers({ 'app.d': 'struct $0S { string s = "```[x](y)"; }' });
  expect(text).toMatch(/^````d\n[^]*\[x\]\(y\)";\n\}\n````\n/);
});

test('shows the constructor that a call chooses', () => {
  const texts = hovers(
    {
      'app.d': `/// A grid.
        struct Grid { int n; this(int size) {} /** Reads. */ this(string text) {} }
        class C(T) { this(T first) {} this() {} }
        void f() { $0Grid("x"); app.$1Grid(1); $2Grid(); new $3C!int(1); new $4C!int; $5Grid(1, 2); }`,
    },
    'plaintext',
  );
  expect(texts.map((text) => text.replace(/\n\nFrom .*/, ''))).toEqual([
    'struct Grid\nthis(string text)\n\nReads.',
    'struct Grid\nthis(int size)\n\nA grid.',
    'struct Grid\n{\n    int n;\n}\n\nA grid.',
    'class C(T)\nthis(T first)',
    'class C(T)\nthis()',
    'struct Grid\nthis(int size)\nthis(string text)\n\nA grid.',
  ]);
});

withTool('ldc2')('shows built-in properties, and size_t by that name', () => {
  const source = `struct S { int length; }
    void f(string[] args, int[string] map, S s, size_t at, ulong big) {
      auto $0count = args.$1length; auto $2next = at + 1; auto $3same = big; foreach ($4i, arg; args) {}
      int.$5sizeof; double.$6nan; map.$7remove("a"); s.$8length; s.$9ptr;
    }`;
  expect(signatures({ 'app.d': source })).toEqual([
    'size_t count',
    'size_t length',
    'size_t next',
    'ulong same',
    'size_t i',
    'size_t sizeof = 4',
    'double nan',
    'bool remove(string key)',
    'int length',
    undefined,
  ]);
});

withTool('ldc2')('tells what a range holds', () => {
  const [variable, call, array] = hovers({
    'app.d': 'import std.algorithm; void f(int[] $2all) { auto $0sq = all.$1map!(n => n * 0.5); }',
  });
  expect(variable).toContain('A range of `double`.');
  expect(call).toContain('Gives a range of `double`.');
  expect(array).not.toContain('range');
});
