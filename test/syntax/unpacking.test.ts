import { parseModule, syntaxErrorsOf } from '../../server/syntax/parser/module';
import { declared, nodesOf, shapeOf } from './trees';

test.each([
  ['auto (a, b) = t;', 'a b'],
  ['(int a, const(char)[] b) = t;', 'a b'],
  ['((auto a, T!(1, 2) b), immutable (c,)) = t;', 'a b c'],
  ['const (a, b) = t, c = 1, (d, e) = u;', 'a b c d e'],
  ['enum a = 1, (b, c) = t;', 'a b c'],
  ['scope (a, b) = t; ref (c, d) = t; static shared (e, f) = t;', 'a b c d e f'],
  ['alias f = (ref (a, (b, int c)), d, const (e,)) => a;', 'a b c e'],
  ['static foreach (i, (a, b); all) {}', 'a b'],
  ['auto[$] a = [1]; static auto[$][$] b = [[1]]; int[$] c = [1];', 'a b c'],
])('%s declares variables, in a module and in a function', (code, names) => {
  for (const text of [code, `void f() { ${code} }`]) {
    expect(syntaxErrorsOf(text)).toEqual([]);
    const variables = nodesOf(parseModule(text), 'variable');
    expect(variables.map(({ name }) => name.text).join(' ')).toBe(names);
  }
});

test.each(['(a, b) = t;', 'scope (exit) (a) = t;', 'const(T!(A, B)).x = t;', 'foreach (const(T) a, b; all) {}'])(
  '%s is no unpacking',
  (code) => {
    const text = `void f() { ${code} }`;
    expect(syntaxErrorsOf(text)).toEqual([]);
    expect(nodesOf(parseModule(text), 'variable')).toEqual([]);
  },
);

test('a variable has the attributes of the patterns around it, and the value is in the tree', () => {
  const text = 'private static (a, const (b, int c)) = f(x);';
  const { tree, node } = declared(text, 'c');
  expect(node.modifiers).toMatchObject({ visibility: 'private', storage: ['static', 'const'] });
  expect(node.unpackingEnd).toBe(text.indexOf(';'));
  expect(shapeOf(text, tree.members[0])).toBe(
    'attributeBlock(private static variable(a) variable(b) variable(int c) expressionStatement(call(f x)))',
  );
});

test.each(['auto (a) = t;', 'auto (a, b);', 'auto (a b c, d) = t;', 'const[$] a = [1];', 'void f((a, b)) {}'])(
  '%s is one error',
  (text) => expect(syntaxErrorsOf(text)).toHaveLength(1),
);
