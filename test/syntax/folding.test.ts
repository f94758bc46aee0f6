import { foldingRangesOf } from '../../server/syntax/folding';

test.each([
  ['void f()\n{\n  if (a) {\n    b();\n  }\n}', ['block 0-4', 'block 2-3']],
  ['void f() {\n}\nvoid g() { }', []],
  ['int[] a = [\n  1,\n];\nstring b = q{\n  c\n};', ['block 0-1', 'block 3-4']],
  ['/**\n * a\n */\nint a; // b\n// c\n// d\n\n// e', ['comment 0-2', 'comment 4-5']],
  ['import a;\npublic import b :\n  c;\nint d;\nimport e;', ['imports 0-2']],
  ['void f() {\n  a();\n  b();\nint c;', ['block 0-2']],
])('folds %j', (text, expected) => {
  for (const ending of ['\n', '\r\n']) {
    const ranges = foldingRangesOf(text.replaceAll('\n', ending));
    expect(ranges.map(({ kind, startLine, endLine }) => `${kind} ${startLine}-${endLine}`)).toEqual(expected);
  }
});
