import fc from 'fast-check';
import { scanOf } from '../../server/syntax/scan/scan';

/** Each as `form name phase`, with `?` if speculative. Its span must be that of the name. */
function quotedIn(text) {
  return scanOf({ text }).quotedImports.map(({ form, name, template, start, end, context }) => {
    expect(text.slice(start, end)).toBe(name);
    const label = template ? `${form} ${template}` : form;
    return `${label} ${name}${context.isSpeculative ? '?' : ''} ${context.phase}`;
  });
}

test.each([
  ['mixin("import a.b;");', ['mixin a.b member']],
  ['mixin(q{ static import a, x = b : c; });', ['mixin a member', 'mixin b member']],
  ['mixin(`import a;`c); mixin(r"import b;");', ['mixin a member', 'mixin b member']],
  ['mixin(q"(import a;)"); mixin(q"END\nimport b;\nEND");', ['mixin a member', 'mixin b member']],
  ['mixin("// x\\nimport a;\\timport b;");', ['mixin a member', 'mixin b member']],
  ['void f() { mixin("import a;"); }', ['mixin a body']],
  ['mixin(q{ void f() { import a; } void g(T)() { import b; } });', ['mixin a body', 'mixin b? body']],
  ['mixin(q{ mixin("import a;"); });', ['mixin a member']],
  ['mixin("enum x = from!\\"a\\".y;");', ['inline from a member']],
  ['mixin("import a : " ~ name ~ ";");', ['mixin a? member']],
  ['mixin(c ? "import a;" : format!"import b : %s;"(x));', ['mixin a? member', 'mixin b? member']],
  ['enum ok = __traits(compiles, { mixin("import a;"); });', ['mixin a? body']],
  ['enum ok = is(typeof(mixin(q{ imported!"a".x })));', ['inline imported a? member']],
  ['enum code = q{ import a; };', ['string a? member']],
  ['void f() { write("import a;", `imported!"b".x`); }', ['string a? body', 'string imported b? body']],
  ['mixin("import a" ~ rest ~ ";"); mixin("import a." ~ b ~ ";"); mixin(format("import a%s;", x));', []],
  ['enum text = "cannot import a: no such file", other = "import a instead";', []],
  ['mixin("// import a;"); mixin(import("a.d"));', []],

  ['enum x = imported!"a.b".y;', ['inline imported a.b member']],
  ['alias m = from!(`a`);', ['inline from a member']],
  [
    'from!"a".T f(from!"b".T x) { from!"c".g(); }',
    ['inline from a member', 'inline from b member', 'inline from c body'],
  ],
  [
    'from!"a".T f(T = from!"b".T)(T x) if (from!"c".ok) {}',
    ['a', 'b', 'c'].map((name) => `inline from ${name}? member`),
  ],
  ['from!"a".T x(T) = from!"b".y;', ['inline from a? member', 'inline from b? member']],
  ['class C : from!"a".Base {} mixin from!"b".M;', ['inline from a member', 'inline from b member']],
  ['@from!"a".Tag int x;', ['inline from a? member']],
  ['void f() { switch (x) { case from!"a".y: break; } }', ['inline from a body']],
  [
    'alias f = x => from!"a".g(x); enum y = map!(x => from!"b".g(x));',
    ['inline from a? member', 'inline from b? member'],
  ],
  ['static assert(true || imported!"a".x);', ['inline imported a? member']],
  ['enum x = y.from!"a".z;', ['inline from a? member']],
  ['enum x = dur!"msecs"(1) + f!("a", "b").y + g!"a + b".y;', []],
  ['enum imported(string name) = 1; enum x = imported!"a";', []],
  ['enum imported(alias name) = 1; enum x = imported!"a";', []],
  ['void f() { from.a.b.g(); x.from.a.b; from.x; }', ['inline from. a.b.g? body']],
])('%s', (text, expected) => {
  expect(quotedIn(text)).toEqual(expected);
  expect(scanOf({ text }).imports).toEqual([]);
});

test('the conditions outside and inside a mixin both hold', () => {
  const [{ context }] = scanOf({ text: 'version (A) mixin(q{ version (B) {} else import a; });' }).quotedImports;
  expect(context.condition).toMatchObject({ name: 'B', holds: false, outer: { name: 'A', holds: true } });
});

test.each([
  ['template from(string m) { mixin("import from = " ~ m ~ ";"); }', ['from']],
  ['template use(string m) { mixin(q{public import use = }, m, q{;}); }', ['use']],
  ['mixin template Import(string m, int n = 0) { mixin("static import " ~ m ~ ";"); }', ['Import']],
  ['template from(string m) { static if (ok!m) mixin("import from = " ~ m ~ ";"); }', ['from?']],
  ['template has(string m) { enum has = __traits(compiles, { mixin("import " ~ m ~ ";"); }); }', ['has?']],
  ['alias from = imported; alias use(string m) = object.imported!m; alias x = imported!y;', ['from', 'use']],
  [
    'struct from { template opDispatch(string m) { mixin("import opDispatch = " ~ m ~ ";"); } }',
    ['opDispatch?', 'from.?'],
  ],
  ['template from(string m) { mixin("import from = std." ~ m ~ ";"); }', []],
  ['template from(string m) { mixin("import from = " ~ m ~ ".all;"); }', []],
  ['template from(string m) { mixin("import from = " ~ other ~ ";"); }', []],
  ['template from(string m) { enum from = "import " ~ m ~ ";"; }', []],
])('import templates in %s', (text, expected) => {
  const { importTemplates } = scanOf({ text });
  expect(importTemplates.map(({ name, isCertain }) => name + (isCertain ? '' : '?'))).toEqual(expected);
});

test('any text gives spans that hold the names', () => {
  // prettier-ignore
  const piece = fc.constantFrom(
    'mixin', '(', ')', '"', '\\"', '\\', '`', 'q{', 'q"', '{', '}', 'import ', 'a', '.', ';', ' ', '\n', '~', 'from', '!', 'é',
    'mixin("import a;")', 'from!"a"', 'template t(string a)',
  );
  const check = (pieces) => {
    const text = pieces.join('');
    for (const { name, start, end } of scanOf({ text }).quotedImports)
      expect(text.slice(start, end).replace(/\\.|\s/gs, '')).toBe(name);
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), check), { seed: 1, numRuns: 1000 });
});

test('deeply nested and very many strings are read', () => {
  expect(quotedIn(`${'mixin(q{'.repeat(20_000)}import a;${'});'.repeat(20_000)}`)).toEqual([]);
  expect(scanOf({ text: `enum x = ${'from!"a".b(c) + '.repeat(20_000)}1;` }).quotedImports).toHaveLength(20_000);
});
