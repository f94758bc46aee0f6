import fc from 'fast-check';
import { CompiledText } from '../../../server/features/compiler-check/marks';

test.each([
  ['columns count bytes', '\t/* é😀 */ int i = "a";', { line: 1, column: 23 }, '"a"'],
  ['a call is marked at its name', 'a.call(1);', { line: 1, column: 7 }, 'call'],
  ['a dot is marked at the member', 'a.member;', { line: 1, column: 2 }, 'member'],
  ['a line separator ends a line', 'a;\u2028b;\r\nc;', { line: 3, column: 1 }, 'c'],
  ['with no column, the line', 'a;\n  b + c; \n', { line: 2 }, 'b + c;'],
  ['a column past the end', 'a;', { line: 1, column: 90 }, 'a;'],
  ['a line past the end', 'a;', { line: 9, column: 1 }, undefined],
  ['in a literal mixin', 'mixin(q{\n  a = b;\n});', { line: 2, column: 7, mixinLine: 1 }, 'b'],
  ['in a computed mixin', 'mixin(q{\n  a = b;\n} ~ c);', { line: 2, column: 7, mixinLine: 1 }, 'mixin(q{'],
])('%s', (_, text, place, expected) => {
  const mark = new CompiledText('a.d', text).markAt(place);
  expect(mark && text.slice(mark.start, mark.end)).toBe(expected);
});

test('a mark stays on its word through edits of other lines, and goes when its own changes', () => {
  const edit = fc.constantFrom('keep', 'keep', 'indent', 'insert', 'change', 'delete');
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 30 }), fc.boolean(), (edits, isCrlf) => {
    const lines = edits.map((_, index) => `  x = word${index};`);
    const text = new CompiledText('a.d', lines.join('\n'));
    const forms = (line) => ({ keep: line, indent: `\t${line}`, insert: ['}', line], change: `${line}//`, delete: [] });
    const edited = lines.flatMap((line, index) => forms(line)[edits[index]]).join(isCrlf ? '\r\n' : '\n');
    for (const [index, kind] of edits.entries()) {
      const span = text.moved(text.markAt({ line: index + 1, column: 7 }), edited);
      const isGone = kind === 'change' || kind === 'delete';
      expect(span && edited.slice(span.start, span.end)).toBe(isGone ? undefined : `word${index}`);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
