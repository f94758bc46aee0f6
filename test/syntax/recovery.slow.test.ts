import { outlineOf } from '../../server/syntax/outline';
import { parseModule, SyntaxChecker, syntaxErrorsOf } from '../../server/syntax/parser/module';
import { MAX_NESTING_DEPTH, MAX_SYNTAX_ERRORS } from '../../server/syntax/parser/parser';
import { pathAt } from '../../server/syntax/tree/traversal';
import { nodesOf, pathAtCursor } from './trees';

const inBody = (lines) => `void f()\n{\n    ${lines.replaceAll('\n', '\n    ')}\n}\n`;
const errorsOf = (text) => syntaxErrorsOf(text).map(({ start, end, message }) => [text.slice(start, end), message]);
const namesIn = (items) =>
  items.map(({ name, children }) => (children.length ? `${name}(${namesIn(children)})` : name)).join(' ');

describe('at the cursor', () => {
  test.each([
    'a.|',
    'a.b.|\nnext = 1;',
    'a.|\nNext next;',
    'a.|\nnext();',
    'g(a.|);',
    'if (a.|) {}',
    'auto x = a[0].|\nreturn;',
  ])('%j is a member without a name', (lines) => {
    const [member, name] = pathAtCursor(inBody(lines)).slice(-2);
    expect(member).toMatchObject({ kind: 'member', object: expect.anything() });
    expect(name).toMatchObject({ kind: 'name', text: '' });
  });

  test.each(['g(x, |', 'g(x, |\nnext = 1;', 'g(x, |\nint next;', 'auto y = g(x, |;', 'h(g(x, |)'])(
    '%j is a call',
    (lines) => {
      const call = pathAtCursor(inBody(lines)).findLast(({ kind }) => kind === 'call');
      expect(call).toMatchObject({
        callee: { text: 'g' },
        arguments: expect.arrayContaining([expect.objectContaining({ text: 'x' })]),
      });
      expect(nodesOf(call, 'identifier')).toHaveLength(2);
    },
  );

  test.each(['a.\n    b();', 'a().\nb();', 'if (c) a.\n    b();'])('the chain %j stays whole', (lines) => {
    expect(nodesOf(parseModule(inBody(lines)), 'member')[0].name.text).toBe('b');
  });

  test('an unclosed function holds the end of the text', () => {
    expect(pathAtCursor('void f() {\n  int a;\n  |').map(({ kind }) => kind)).toEqual(['module', 'function', 'block']);
  });

  test.each(['wri', 'a.', 'a = ', 'g(', 'if (a', 'int', 'auto a = [1,', 'a b c d', ')', 'else', 'foreach (a;'])(
    'the statement behind %j is kept',
    (line) => {
      const variables = nodesOf(parseModule(inBody(`${line}\nKept kept = 1;`)), 'variable');
      expect(variables.at(-1)).toMatchObject({ name: { text: 'kept' }, type: { text: 'Kept' } });
    },
  );
});

test.each([
  ['struct S\n{\n    void f()\n    {\n        a();\n\n    void g() {}\n}\nint z;', 'S(f g) z'],
  ['struct S {\n  void f() {\n    if (a) {\n      b();\n  }\n  int g;\n}\nint z;', 'S(f g) z'],
  ['void f() {\n  a();\n\nvoid g() {\n}\nint z;', 'f g z'],
  ['struct S {\n  int a;\n\nint z;', 'S(a) z'],
  ['struct S {\n  void f() {\n    if (a)\n      b();\n    }\n  }\n  int g;\n}', 'S(f g)'],
  ['int a\nint z;', 'a z'],
  ['Half\nKept z;', 'z'],
  ['import std.\nKept z;', 'z'],
  ['void f(int a,\nint z;', 'f z'],
  ['class\nint z;', 'z'],
  ['enum E {\n  a\n  b,\n  c\n}', 'E(a b c)'],
  ['void f() {\n  g("abc);\n}\nvoid g() {\n  h("d");\n}\nint z;', 'f g z'],
])('keeps the outline of %j', (text, names) => {
  expect(namesIn(outlineOf(text, parseModule(text)))).toBe(names);
  expect(syntaxErrorsOf(text).length).toBeGreaterThan(0);
});

test.each([
  ['int a = 1\nint b;', '1', 'expected `;` after `1`'],
  ['int a = ;', ';', 'expected an expression, not `;`'],
  ['void f() { g(1 2); }', '2', 'expected `)`, not `2`'],
  ['void f() {\n  a();\n', '{', 'this `{` is never closed'],
  ['int a; }', '}', 'this `}` closes nothing'],
  ['int a; /* b\nc', '/* b', 'this comment is never closed'],
  ['void f() {\n  g("abc);\n  h("d");\n}', '"abc);', 'this string is never closed'],
  ['return 1;', 'return', 'expected a declaration, not `return`'],
  ['unittest { try {} }', '}', 'expected `catch` or `finally`, not `}`'],
  ['unittest adds {\n  assert(1);\n  foreach (i; a) {}\n}', 'adds', 'expected `{`, not `adds`'],
  ['void f int a)\nin (a)\n{\n  return;\n}', 'int', 'expected `;`, not `int`'],
  ['void f()\n  if (a) b();\n  return;\n}', ')', 'expected `;` after `)`'],
  ['void f() {\n  a[i}] = 1;\n  return;\n}', '}', 'this `}` closes nothing'],
  ['import a.{b;\nint c;', '{', 'expected a name, not `{`'],
  ['void f() {\n  a();\n  = b();\n}', '=', 'expected an expression, not `=`'],
  ['void f() {\n  (a < b) {\n  }\n  else {\n  }\n  c();\n}', '<', 'expected `)`, not `<`'],
  ['void f() {\n  g((a) { return a;);\n  h();\n}', '{', 'this `{` is never closed'],
  ['void f() { if (a) { b(); } }\nvoid g() {\n  c(); }\n}\nint d;', '}', 'this `}` closes nothing'],
  ['void f() {\n  asm {\n    nop }\n    nop;\n  }\n}', '}', 'this `}` closes nothing'],
  ['void f() {\n  a();\n }\nvoid g() {\n  b(); }\n  return;\n}', '}', 'this `}` closes nothing'],
  ['int “a;', '“', 'the character U+201C has no meaning in D'],
])('reports one error for %j', (text, blamed, message) => {
  expect(errorsOf(text)).toEqual([[blamed, message]]);
});

test.each(['unittest adds {', 'void f() conts {', 'struct S extends T {'])(
  'the braces behind %j keep their contents',
  (head) => {
    const { members } = parseModule(`${head}\n  int inner;\n}`);
    expect(members).toHaveLength(1);
    expect(nodesOf(members[0], 'variable')).toHaveLength(1);
  },
);

test('a declaration that ends with a contract does not take the next braces', () => {
  expect(errorsOf('interface I { void f() in {} void g() in {} }')).toEqual([]);
});

test('a fault in a header hides neither those in the body nor those behind', () => {
  expect(errorsOf('unittest adds {\n  a = ;\n}\nint b = ;\nint c\nint d = ;')).toHaveLength(5);
});

test('reports each faulty statement, up to a limit', () => {
  expect(errorsOf(inBody('a = ;\nb();\nc = ;'))).toHaveLength(2);
  expect(errorsOf(inBody('a = ;\n'.repeat(60)).repeat(9))).toHaveLength(MAX_SYNTAX_ERRORS);
});

test('a checker follows the edits of a document', () => {
  const checker = new SyntaxChecker();
  const versions = ['a();', 'a(;', 'a(;', 'a(); {', 'a();'].map(
    (line, index) => ' '.repeat(index) + inBody('b();') + inBody(line),
  );
  expect(versions.map((text) => checker.errorsOf(text))).toEqual(versions.map(syntaxErrorsOf));
  expect(versions.map((text) => checker.errorsOf(text).length > 0)).toEqual([false, true, true, true, false]);
});

describe('limits', () => {
  const LONG = 30_000;

  test.each([
    ['parentheses', (n) => `int a = ${'('.repeat(n)}1${')'.repeat(n)};`],
    ['calls', (n) => `int a = ${'f('.repeat(n)}1${')'.repeat(n)};`],
    ['arrays', (n) => `int a = ${'['.repeat(n)}${']'.repeat(n)};`],
    ['prefixes', (n) => `int a = ${'!'.repeat(n)}b;`],
    ['choices', (n) => `int a = ${'b ? '.repeat(n)}c${' : d'.repeat(n)};`],
    ['lambdas', (n) => `int a = ${'b => '.repeat(n)}c;`],
    ['instances', (n) => `${'A!('.repeat(n)}B${')'.repeat(n)} a;`],
    ['qualifiers', (n) => `${'const('.repeat(n)}B${')'.repeat(n)} a;`],
    ['parameters', (n) => `void f(${'int a('.repeat(n)}${')'.repeat(n)});`],
    ['patterns', (n) => `auto ${'('.repeat(n)}a${',)'.repeat(n)} = b;`],
    ['blocks', (n) => `void f() ${'{'.repeat(n)}${'}'.repeat(n)}`],
    ['structs', (n) => `${'struct S {'.repeat(n)}${'}'.repeat(n)}`],
    ['conditions', (n) => `${'version (A) '.repeat(n)}int a;`],
    ['attributes', (n) => `${'@(function('.repeat(n / 4)}@a${' int b) {}) '.repeat(n / 4)} int a;`],
  ])('deep %s give one error', (_, nest) => {
    expect(errorsOf(nest(200))).toEqual([]);
    const text = nest(LONG);
    expect(errorsOf(text)).toEqual([
      [expect.any(String), `the code is nested more than ${MAX_NESTING_DEPTH} levels deep`],
    ]);
    expect(nodesOf(parseModule(text)).length).toBeGreaterThan(1);
  });

  test.each([
    ['concatenation', `x = a${' ~ a'.repeat(LONG)};`],
    ['assignment', `${'a = '.repeat(LONG)}a;`],
    ['choice', `x = ${'a ? b : '.repeat(LONG)}c;`],
    ['call', `a${'.b()'.repeat(LONG)};`],
    ['else if', `${'if (a) {} else '.repeat(LONG)}{}`],
    ['else static if', `${'static if (a) {} else '.repeat(LONG)}{}`],
    ['label', `if (a) ${'b: '.repeat(LONG)}{}`],
  ])('a long %s chain is no nesting', (_, statement) => {
    const text = inBody(statement);
    expect(errorsOf(text)).toEqual([]);
    const tree = parseModule(text);
    expect(nodesOf(tree).length).toBeGreaterThan(LONG);
    expect(pathAt(tree, text.search(/\ba\b/)).at(-1).text).toBe('a');
  });
});
