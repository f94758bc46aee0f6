import fc from 'fast-check';
import { cCommentOf } from '../../server/syntax/c/display';
import { parseCModule } from '../../server/syntax/c/module';
import { cTextOf } from '../../server/syntax/c/nodes';
import { declarationsOf } from '../../server/syntax/declarations/declarations';
import { signatureOf } from '../../server/syntax/signature';
import { walk } from '../../server/syntax/tree/traversal';

const entriesOf = (node) => [...declarationsOf({ node, role: 'body' }).names.values()].flat();

/** What D can name, with members in braces. `?` is under an undecided `#if`, and `…` stands for unknown members. */
function namesIn(node) {
  const names = entriesOf(node).flatMap(({ node: each, name, condition }) => {
    if (each.modifiers.visibility === 'private') return [];
    const members = each.kind === 'aggregate' || each.kind === 'enum' ? `{${namesIn(each)}}` : '';
    return name.text + (each.kind === 'function' ? '()' : members) + (condition ? '?' : '');
  });
  const isOpen = node.base || declarationsOf({ node, role: 'body' }).stringMixins.length > 0;
  return [...names, ...(isOpen ? ['…'] : [])].join(' ');
}

test.each([
  ['int a, *b = &a, c[2] = {1, 2}, f(void), (*g)(int);', 'a b c f() g'],
  ['static int f(int x) { int local; if (x) { return 1; } }\nint f(int); extern int v; int v = 1;', 'f() v'],
  ['int f(a, b) int a; char *b; { return a; } int g;', 'f() g'],
  ['struct S { int a : 3, : 2, b; union { int u; }; struct In { int i; } n; };', 'S{a b u n} In{i}'],
  ['typedef struct { int x; } A, *P; typedef struct B { int y; } B; typedef struct C C;', 'A{x} P B{y} C{…}'],
  ['struct stat { int n; }; int stat(struct stat *); struct { int x; } point;', 'stat() point'],
  ['enum E { A, B = 2, }; enum { C }; typedef enum { D } F;', 'A B E{A B} C D F{D}'],
  ['int version; struct S { int in, at; };', 'S{at}'],
  [
    '#define A 1\n#define B (A << 2)\n#define S "s"\n#define F(x) x\n#define T unsigned\n#define E\n#define C f(1)',
    'A B S',
  ],
  ['#define A 1\n#undef A\n#define B 1 + \\\n 2 /* x\ny */\nint c;', 'B c'],
  ['#ifndef G\n#define G\nstruct S { int a; };\n#endif', 'S{a}'],
  ['#if !defined(G)\n#define G 1\nint a;\n#endif', 'G a'],
  ["#if 0\nit's { junk\n#if X\nint no;\n#endif\n#else\nint a;\n#endif", 'a'],
  ['#ifdef __cplusplus\nextern "C" {\nclass X {};\n#endif\nint a;\n#ifdef __cplusplus\n}\n#endif', 'a'],
  ['#ifdef W\ntypedef int T;\n#elif V\nint v;\n#else\ntypedef char T;\n#endif\nint a;', 'T? T? v? a'],
  ['#if A\nint f(int a) {\n#else\nint f(void) {\n#endif\nint local; }\nint g;', 'f()? g'],
  ['struct S { int a;\n#if X\nint b;\n#endif\n};', 'S{a b? …}'],
  ['#include <x.h>\nstruct S { int a; };', 'S{a …}'],
  ['struct S { OBJECT_HEAD int a; }; struct T { FIELDS(x); int b; }; enum E { LIST(X), A };', 'S{a …} T{b …} A E{A …}'],
  ['BEGIN_DECLS\n\nAPI int CALL f(void) NOTHROW NONNULL((1)); API handle *CALL g(void);', 'f() g()'],
  ['API(int) f(void); API int (g)(int); API long h OF((int a)); char *NAMED(i)(void);', 'f() g() h() i()'],
  ['DECLARE(x); TEST(y) { int local; } int INLINE(f(int a)) {} _Static_assert(1, ""); int a;', 'a'],
  ['__attribute__((x)) int a __attribute__((y)); [[nodiscard]] int f(void) __asm__("g");', 'a f()'],
  ['int a = ; ) ] int; int f(int;\nint b; struct S { int c;', 'a f() b S{c}'],
])('%j', (text, expected) => {
  for (const ending of ['\n', '\r\n', '\r'])
    expect(namesIn(parseCModule(`\ufeff${text.replaceAll('\n', ending)}`))).toBe(expected);
});

test.each([
  ['/* Adds.\n * Twice. */\nint x( int a, /* b */\n    int b ) { }', 'int x(int a, int b)', 'Adds.\nTwice.'],
  ['// One\n// two\nconst char *a, *x[2] = { 0 };', 'const char *x[2] = { 0 }', 'One\ntwo'],
  ['int a; /* of a */\nint x; ///< own', 'int x', 'own'],
  ['int a; /* of a */\nint x;', 'int x', ''],
  ['/* Licence */\n\nint x;', 'int x', ''],
  ['/** Doc */\nint x(void);\nint x(void) {}', 'int x(void)', 'Doc'],
  ['/** Doc */\ntypedef struct {\n int a;\n} x;', 'typedef struct { … } x', 'Doc'],
  ['/** Doc */\n#  define x (1 << \\\n 2)', '# define x (1 << 2)', 'Doc'],
  ['enum { w, /* of w */\n x = 010, /* of x */ };', 'x = 010', 'of x'],
])('shows %j', (text, signature, comment) => {
  const { node } = entriesOf(parseCModule(text)).find(({ name }) => name.text === 'x');
  expect([signatureOf(text, node).text, cCommentOf(text, node, cTextOf(node))]).toEqual([signature, comment]);
});

test('any text gives a tree whose names are where they say', () => {
  const piece = fc.constantFrom(
    ...'int struct union enum typedef const a b T API OF 1 09 "s" \' " ( ) (( [ ] { } ; , : = * ... /* */ // \\ \n'.split(
      ' ',
    ),
    ...[
      '\n#define ',
      '\n#if a\n',
      '\n#if 0\n',
      '\n#else\n',
      '\n#endif\n',
      '\n#ifndef',
      '__attribute__',
      'int f(',
      'struct S {',
    ],
  );
  const check = (pieces) => {
    const text = pieces.join(' ');
    walk(parseCModule(text), (node) => {
      if (!(node.start >= 0 && node.start <= node.end && node.end <= text.length)) throw Error(`span of ${node.kind}`);
      if (!cTextOf(node)) return;
      const { text: shown, parameters } = signatureOf(text, node);
      expect(parameters.every(({ start, end }) => start <= end && end <= shown.length)).toBe(true);
      if (node.modifiers.visibility !== 'private')
        expect(text.slice(node.name.start, node.name.end)).toBe(node.name.text);
    });
  };
  const numRuns = Number(process.env.FUZZ_RUNS ?? 1500);
  fc.assert(fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), check), { seed: 1, numRuns });
});

test.each([
  'struct {',
  'struct { int x; struct {',
  'int (',
  'int f(',
  '*',
  '[1]',
  '(',
  'A ',
  'A(',
  'int f(a) b ',
  '#if A\n',
  '/*',
  '"\\',
])('reads 20,000 times %j', (opener) => {
  const closers = ')'.repeat(20_000) + '} x;'.repeat(20_000);
  expect(namesIn(parseCModule(`int first;\nint ${opener.repeat(20_000)} y ${closers}`))).toMatch(/^first/);
});
