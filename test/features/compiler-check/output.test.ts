import { parseOutput } from '../../../server/features/compiler-check/output';

const summary = (output) =>
  parseOutput(output).map(({ kind, place, text, notes }) => [
    kind,
    place && `${place.file}|${place.line}|${place.column}`,
    text,
    ...notes.map((note) => note.text),
  ]);

test('the source lines and carets of newer compilers are no messages', () => {
  const output = [
    'a.d(2,5): Error: undefined identifier `x`',
    '    x = "b.d(1): Error: no";',
    '    ^',
    'a.d(7,3):        instantiated from here: `f!int`',
    '  f(1);',
    '   ^',
  ];
  expect(summary(output.join('\r\n'))).toEqual([
    ['error', 'a.d|2|5', 'undefined identifier `x`', 'instantiated from here: `f!int`'],
  ]);
});

test.each([
  ['C:\\my (old)\\a.d(3,4): Warning: unreachable', ['warning', 'C:\\my (old)\\a.d|3|4', 'unreachable']],
  ['C:/a.d:3:4: warning: ‘f’ is old [-Wdeprecated]', ['deprecation', 'C:/a.d|3|4', '`f` is old']],
  ['/a.d:3:4: error: unreachable [-Werror]', ['warning', '/a.d|3|4', 'unreachable']],
  ['/a.d:3:4: error: is old [-Werror=deprecated]', ['deprecation', '/a.d|3|4', 'is old']],
  ['/a.d(3): Error: "b.d:1:2: error: x"', ['error', '/a.d|3|undefined', '"b.d:1:2: error: x"']],
  ['/a.d:3:4: error: "b.d(1): Error: x"', ['error', '/a.d|3|4', '"b.d(1): Error: x"']],
  ['d21: fatal error: no input', ['error', undefined, 'no input']],
  ['Error: out of memory', ['error', undefined, 'out of memory']],
])('%s', (line, expected) => {
  expect(summary(line)).toEqual([expected]);
});

test('what pragma(msg) prints joins no message, and the rest of a static assert does', () => {
  const output =
    'hello\na.d(1,1): Error: bad `"`\nworld\n  indented\na.d(2,1): Error: static assert:  "one\ntwo"\nthree';
  expect(summary(output).map(([, , text]) => text)).toEqual(['bad `"`', 'static assert:  "one two"']);
});
