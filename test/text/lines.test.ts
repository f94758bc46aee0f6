import { LineMap } from '../../server/text/lines';

const lines = new LineMap('a\r\n🙂b\rc\n');

test('every line ending starts a line, and columns count UTF-16 units', () => {
  expect(lines.positionAt(5)).toEqual({ line: 1, character: 2 });
  expect([0, 1, 2, 3].map((line) => lines.lineText(line))).toEqual(['a', '🙂b', 'c', '']);
});

test('a position past an end means that end', () => {
  expect(lines.offsetAt({ line: 0, character: 99 })).toBe(1);
  expect(lines.offsetAt({ line: 99, character: 0 })).toBe(9);
});
