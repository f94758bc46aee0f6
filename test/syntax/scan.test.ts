import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { conditionsAround } from '../../server/conditions/condition';
import { cDeclarationOf } from '../../server/syntax/scan/c-declaration';
import { recipeCommentOf } from '../../server/syntax/scan/recipe-comment';
import { scanOf } from '../../server/syntax/scan/scan';

/** Each import as `name phase conditions…`, with `?` if speculative. */
function importsIn(text) {
  return scanOf({ text }).imports.map(({ name, context }) => {
    const conditions = conditionsAround(context.condition)
      .reverse()
      .map(({ kind, name, holds }) => `${holds ? '' : '!'}${kind === 'static-if' ? 'if' : name}`);
    return [name + (context.isSpeculative ? '?' : ''), context.phase, ...conditions].join(' ');
  });
}

test.each([
  ['public static import a . b, c = d.e, f : g, h = i;', ['a.b module', 'd.e module', 'f module']],
  [
    'version (A) import a; else version (B) import b; else import c;',
    ['a module A', 'b module !A B', 'c module !A !B'],
  ],
  ['private { version (A): import a; } import b;', ['a module A', 'b module']],
  ['version (A) {} else: import a;', ['a module !A']],
  ['version (A) extern (C): import a;', ['a module A']],
  ['debug import a; debug (X) { import b; }', ['a module 1', 'b module X']],
  ['version (A) int[] x = [1, 2]; import a;', ['a module']],
  ['version (A) S s = { a: 1 }; else import a;', ['a module !A']],
  [
    'version (A) void f() in { import a; } out (r) { } do { import b; } import c;',
    ['a body A', 'b body A', 'c module'],
  ],
  ['void f() { version (A) if (x) { } else { import a; } import b; }', ['a body A', 'b body']],
  ['void f() { version (A) try { } catch (E e) { import a; } finally { import b; } }', ['a body A', 'b body A']],
  ['void f() { switch (x) { version (A) { case 1: } default: import a; } l: import b; }', ['a body', 'b body']],
  ['void f() { scope (exit) { import a; } do { import b; } while (x); import c; }', ['a body', 'b body', 'c body']],
  ['class C : B { import a; this() { import b; } } unittest { import c; }', ['a member', 'b body', 'c body unittest']],
  [
    'struct S(T) { import a; } mixin template M() { import b; } void f(T)(T t) { import c; }',
    ['a? member', 'b? member', 'c? body'],
  ],
  ['const(char)[] f(int x) { import a; } Foo!(int) g() @uda(1) { import b; }', ['a body', 'b body']],
  [
    'enum e(T) = () { import a; }(); enum f = () { import b; }(); alias g = (x) { import c; };',
    ['a? body', 'b body', 'c? body'],
  ],
  ['static if (is(typeof({ import a; }))) import b; else import c;', ['a? body', 'b member if', 'c member !if']],
  ['enum ok = __traits(compiles, { import a; }); static foreach (x; xs) import b;', ['a? body', 'b? member']],
  ['enum text = import("file"); void f() { import("x").g(); }', []],
])('%s', (text, expected) => {
  expect(importsIn(text)).toEqual(expected);
});

test('half-typed code keeps the imports around it', () => {
  expect(importsIn('import a\nimport std.\nint x = f(\nimport b;\n} import c; void f() { import d;')).toEqual([
    'a module',
    'b module',
    'c module',
    'd body',
  ]);
});

test('the declaration is found behind attributes, with its edition and deprecation', () => {
  const text = '#!rdmd\n@("x") @a!(b)(c) deprecated("use " ~ `new`) module a /* */ . b 2024; import c;';
  const { declaration } = scanOf({ text });
  expect(declaration).toMatchObject({ name: 'a.b', deprecation: 'use new' });
  expect(text.slice(declaration.start, declaration.end)).toBe('a /* */ . b');
  expect(scanOf({ text: 'deprecated import a;' })).toMatchObject({
    declaration: undefined,
    imports: [{ context: { isDeprecated: true } }],
  });
});

test('module constructors are told by kind', () => {
  const text =
    'static this() {} shared static ~this() {} @standalone shared static this() {} struct S { this(int) {} static: int f(); }';
  expect(scanOf({ text }).constructors.map(({ isShared, isStandalone }) => [isShared, isStandalone])).toEqual([
    [false, false],
    [true, false],
    [true, true],
  ]);
});

test('the `static` of a `static foreach` makes no constructor static', () => {
  expect(scanOf({ text: 'struct S { static foreach (T; Ts) { this(T t) {} } }' }).constructors).toEqual([]);
});

test('code knows its template, if nothing else makes it speculative', () => {
  const { constructors, templates } = scanOf({
    text: `
      mixin template M() {
        version (A) struct S { static this() {} }
        struct T(U) { static this() {} }
        template Inner() { static this() {} }
        static foreach (x; xs) static this() {}
      }
      static if (x) template N() { shared static this() {} }
      struct Outer { mixin template Member() { static this() {} } }
      template N(T) {}`,
  });
  expect(constructors.map(({ context }) => context.template ?? '-').join('')).toBe('M---N-');
  expect(templates).toEqual(['M', 'N', 'N']);
});

test.each([
  ['mixin a.b.X!(int, 1) id; mixin Y; mixin .Z!int; mixin id = W!();', ['a.b.X', 'Y', 'Z', 'W'], true],
  ['mixin("int x;"); mixin typeof(x).X; mixin A!int.B;', [], true],
  ['struct S { mixin X; } void f() { mixin Y; import a; } mixin template M() { mixin Z; }', ['X', 'Z'], false],
])('the mixins of %s', (text, names, hasModuleMixin) => {
  const scan = scanOf({ text });
  expect(scan.mixins.map(({ name, start, end }) => [name, text.slice(start, end)])).toEqual(names.map((n) => [n, n]));
  expect(scan.hasModuleMixin).toBe(hasModuleMixin);
});

test.each([
  ['/+ dub.sdl: x +/ a +/', 'sdl', ' x '],
  ['#!/usr/bin/env dub\r\n\r\n/++ dub.json:{}+/', 'json', '{}'],
  ['/+\n  app.sdl:\nname "a"', 'sdl', '\nname "a"'],
  ['/+ dub.sdl +/ private:', undefined, undefined],
  ['/+ notes +/ /+ dub.sdl: +/', undefined, undefined],
  ['/+ See\ndub.sdl: +/', undefined, undefined],
])('the recipe comment of %j', (text, format, body) => {
  const comment = recipeCommentOf(text);
  expect([comment?.format, comment && text.slice(comment.body.start, comment.body.end)]).toEqual([format, body]);
});

test.each([
  ['#include <a.h>\r\n#if __IMPORTC__\r\n__module a . b;\r\n#endif\r\n__module c;', 'a.b'],
  ['/* __module a; */ // __module b;\nchar q = \'"\', *s = "\\"__module c;\\\\"; __module d;', 'd'],
  ['#define M \\\n __module a;\nint my__module, __module_count;', undefined],
  ['// old line endings\r__module a;\r', 'a'],
  ['__module a.;', undefined],
])('the module of the C text %j', (text, name) => {
  expect(cDeclarationOf(text)?.name).toBe(name);
});

test.each(['{', '(', 'version (A) ', 'if (x) ', 'f({', 'version (A) {} else ', 'struct S {'])(
  '50,000 times %j does not overflow the stack',
  (opener) => {
    expect(scanOf({ text: `import a; ${opener.repeat(50_000)}` }).imports).toHaveLength(1);
  },
);

test('cut and spliced source gives imports that lie in the text', () => {
  const source = fs.readFileSync(path.join(__dirname, '../../fixtures/syntax/grammar.d'), 'utf8');
  const offset = fc.noBias(fc.nat(source.length));
  fc.assert(
    fc.property(fc.array(fc.tuple(offset, fc.nat(300)), { maxLength: 12 }), (pieces) => {
      const text = pieces.map(([start, length]) => source.slice(start, start + length)).join('');
      for (const { name, start, end } of scanOf({ text }).imports)
        expect(text.slice(start, end)).toContain(name.split('.')[0]);
    }),
    { seed: 2, numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
  );
});
