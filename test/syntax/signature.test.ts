import { signatureOf } from '../../server/syntax/signature';
import { declared } from './trees';

const signature = (text) => signatureOf(text, declared(text, 'a').node);

test.each([
  ['@safe  int a( int b, // first\n  int c ) const\nin (b) { return 1; }', '@safe int a(int b, int c) const'],
  ['int a(T)(T b) if (c) => b;', 'int a(T)(T b) if (c)'],
  ['final class a(T) : B,C { int d; }', 'final class a(T) : B, C'],
  ['enum a : int { b }', 'enum a : int'],
  ['enum E { z, a = 2 }', 'a = 2'],
  ['static int[] z = [1], a = [2];', 'static int[] a = [2]'],
  ['alias z = int, a(T) = T[];', 'alias a(T) = T[]'],
  ['alias int z, a;', 'alias int a'],
  ['void f(ref int a = 1) {}', 'ref int a = 1'],
  ['string a = "one\n```two";', 'string a = "one…'],
  [`int[] a = [${'1000, '.repeat(1000)}];`, expect.stringMatching(/^int\[\] a = \[[10, ]{100,120}…$/)],
  [`void a(T)(T b) if (${'c && '.repeat(15)}d) {}`, `void a(T)(T b)\nif (${'c && '.repeat(15)}d)`],
])('shows %.60j', (text, expected) => {
  expect(signature(text).text).toEqual(expected);
});

test.each([
  [
    'void a(T, int n = 1)(  ref T b,\n int c = f(1, 2), ...);',
    ['T', 'int n = 1'],
    ['ref T b', 'int c = f(1, 2)', '...'],
  ],
  ['int delegate(int b, C) a;', [], ['int b', 'C']],
  ['alias a = int function(int b);', [], ['int b']],
])('marks the parameters of %j', (source, templateParameters, parameters) => {
  const found = signature(source);
  const shown = (spans) => spans.map(({ start, end }) => found.text.slice(start, end));
  expect(shown(found.templateParameters)).toEqual(templateParameters);
  expect(shown(found.parameters)).toEqual(parameters);
});
