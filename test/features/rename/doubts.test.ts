import { withTool } from '../../support/tools';
import { openMarked, renameAt } from '../references/marked';

function doubtsFor(code, newName = 'fresh') {
  const project = openMarked(code.startsWith('--- ') ? code : `--- a.d\n${code}`);
  return renameAt(project, project.marks[0], newName).doubts.map(({ reason }) => reason);
}

describe('a template of the standard library that asks a type which is no range', () => {
  const TYPE = 'import std.range; struct S { size_t $1length; }\n';

  for (const [code, trait] of [
    ['static assert(hasLength!S);', 'hasLength'],
    ['bool f(S s) { return s.empty; }', 'empty'],
    ['bool f(S s) { return std.range.empty(s); }', 'empty'],
    ['void f(T)(T t) if (hasLength!T) {} void g() { f(S()); }', 'hasLength'],
    ['import std.meta; static assert(allSatisfy!(hasLength, S));', 'hasLength'],
    ['import std.range : isSized = hasLength;', 'hasLength'],
    ['mixin("static assert(hasLength!S);");', 'hasLength'],
  ]) {
    withTool('ldc2')(`is named in ${code}`, () =>
      expect(doubtsFor(TYPE + code)).toEqual([`The \`${trait}\` at a.d:2 may ask its type for a \`length\`.`]),
    );
  }

  withTool('ldc2')('is named for a front, and for the new name', () => {
    expect(doubtsFor('import std.range; struct S { int $1front; } ElementType!S x;')).toHaveLength(1);
    expect(doubtsFor('import std.range; struct S { size_t $1n; } enum b = hasLength!S;', 'length')).toHaveLength(1);
  });

  withTool('ldc2')('is no obstacle where it gets other types', () => {
    const code = 'void f(T)(T t) if (hasLength!T) {} bool g(string s) { f([1]); return s.empty; }';
    expect(doubtsFor(TYPE + code)).toEqual([]);
  });
});

test('a copy of the standard library in the project counts as that', () => {
  const code = `--- a.d
    import std.sized; struct S { size_t $1length; } enum isSized = hasLength!S;
    --- std.sar/std/sized.d
    module std.sized; enum hasLength(T) = is(typeof(T.length));`;
  expect(doubtsFor(code)).toEqual([expect.stringContaining('`hasLength` at a.d:1')]);
});

const READER = 'int f(U)(U u) { return u.x; }';

withTool('ldc2').each([
  ['a sibling of an eponymous member', `template T() { enum $1x = 1; enum T = x; } ${READER}`],
  [
    'a type of a test that does not import it',
    `--- a.d\nunittest { struct S { int $1x; } }\n--- b.d\nimport a; ${READER}`,
  ],
  ['anything, if its type is not declared', 'struct S { int $1x; } int f(U)() { Lost!U lost; return lost.x; }'],
])('a use in a template cannot mean %s', (_, code) => expect(doubtsFor(code)).toEqual([]));

test.each([
  ['a sibling that is mixed in', `template T() { enum $1x = 1; enum T = x; } struct S { mixin T; } ${READER}`],
  ['a type of a test that imports it', `--- a.d\nunittest { import b; struct S { int $1x; } }\n--- b.d\n${READER}`],
  [
    'a type of a test in a template',
    `--- a.d\nstruct W(T) { unittest { struct S { int $1x; } } }\n--- b.d\nimport a; ${READER}`,
  ],
])('a use in a template may mean %s', (_, code) =>
  expect(doubtsFor(code)).toEqual([expect.stringContaining('may mean it')]),
);

test('a name with one known letter is no sign', () => {
  expect(doubtsFor('int $1append;\nint f(string row)() { return mixin("a" ~ row); }')).toEqual([]);
});

test('the instructions of an asm statement are no code for a mixin', () => {
  expect(doubtsFor('int $1nop() { asm { "nop"; } return 1; } void g() { mixin(lost(&nop)); }')).toEqual([]);
});

test('a template gets a field without the const of the method', () => {
  const code = `template each(alias a) {
      static if (is(typeof(a) == int[])) enum each = "foreach (i; items) w.visit(i);"; else enum each = "";
    }
    struct W { void $1visit(int) {} }
    struct H { int[] items; void accept(W w) const { mixin(each!items); } }`;
  expect(doubtsFor(code)).toEqual([]);
});

test('a name that reaches a mixin as the argument of a type whose instances are not all known', () => {
  const code = `int $1one() { return 1; } struct S(string code) { mixin(code); } enum text = "int x = one();"; S!text s;
    struct Q { void opBinary(string op)(int) { S!(op == "+" ? "" : "") other; } }`;
  expect(doubtsFor(code)).toEqual([expect.stringContaining('would keep the old one')]);
});
