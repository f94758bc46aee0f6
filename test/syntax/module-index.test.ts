import v8 from 'node:v8';
import { hasIndexRows, indexOf, indexRowsOf, mayOffer } from '../../server/syntax/declarations/module-index';
import { exportsIn, searchForLetters } from '../../server/syntax/declarations/rows';

const fileOf = (text) => ({ path: '/lib.d', text });
const all = () => true;
const exportsOf = (text) => exportsIn('/lib.d', indexRowsOf(fileOf(text)), all, all);

const TEXT = `module lib; version = Own; static if (x) public import a; import b : hidden; mixin("int z;");
  struct Box { int inner; void act() { int local; } } version (Own) package int shared_; private int mine;`;

test('skimming and parsing agree, and only parsing gives rows', () => {
  const [skimmed, parsed] = [fileOf(TEXT), fileOf(TEXT)];
  indexRowsOf(parsed);
  for (const file of [skimmed, parsed]) {
    const { names, ...rest } = indexOf(file);
    expect(['Box', 'shared_', 'hidden', 'inner'].filter((name) => names.has(name))).toEqual(['Box', 'shared_']);
    expect(rest).toMatchObject({
      hasStringMixin: true,
      hasTemplateMixin: false,
      reexports: [{ node: { name: 'a' }, condition: { kind: 'static-if' } }],
      specifications: [{ name: 'Own' }],
    });
  }
  expect([hasIndexRows(skimmed), hasIndexRows(parsed)]).toEqual([false, true]);
});

test('is plain data without syntax', () => {
  const file = fileOf(TEXT);
  indexRowsOf(file);
  const copy = v8.deserialize(v8.serialize(indexOf(file)));
  expect(exportsIn('/lib.d', copy.rows, all, all).map(({ name }) => name)).toEqual(['Box', 'shared_', 'z']);
  expect(JSON.stringify(copy)).not.toContain('"start"');
});

test('has members, and nothing inside a function', () => {
  const found = searchForLetters('')(indexRowsOf(fileOf(TEXT))).map(({ container, name }) => `${container}:${name}`);
  expect(found).toEqual([':Box', ':shared_', ':z', ':lib', 'Box:inner', 'Box:act', ':mine']);
});

test('a tab in a literal stays inside its field', () => {
  expect(exportsOf('void f(int a, string b = "\t");')).toMatchObject([
    { detail: 'void f(int a, string b = " ")', isDeprecated: false, firstParameters: ['(int)'] },
  ]);
});

test.each([
  ['int other;', false],
  ['int wanted;', true],
  ['public import a;', true],
  ['mixin Names;', true],
  ['mixin(names());', false],
])('%j may offer a name: %s', (text, expected) => {
  expect(mayOffer(fileOf(text), 'wanted')).toBe(expected);
});

test.each([
  ['void f(scope const char[] text, int more);', '(const char[])'],
  ['void f(ref const(Box!int)[] boxes);', 'Box'],
  ['void f(T)(T box) if (is(T == Box));', 'Box'],
  ['void f(K, V, U)(auto ref V[K] map, U other);', '(T0,T1)(T1[T0])'],
  ['void f(R, E)(R r, E e) if (isA!R && isB!(R, E) && is(typeof(r.x)));', '(T0)(T0) if (isA!T0)'],
  ['template f(alias p) { void f(R)(R r) if (isA!R || p!R); }', '(T0)(T0) if ((isA!T0 || __undecided))'],
  ['void f(R...)(R all) if (R.length > 1);', '(T0...)(T0)'],
])('the first parameter of %j is %j', (text, expected) => {
  expect(exportsOf(text)[0].firstParameters).toEqual([expected]);
});
