import { selectionRanges } from '../../../server/features/selection-ranges/selection-ranges';
import { openProject } from '../../support/project';

/** The selected texts, without the last one, which is the whole file. */
function growthIn(marked) {
  const { files, cursors } = openProject({ 'app.d': `${marked}\n` });
  const [{ path, offset }] = cursors;
  const { text } = files.source(path);
  const texts = selectionRanges(files, path, offset).map(({ start, end }) => text.slice(start, end));
  expect(texts.pop()).toBe(text);
  return texts;
}

test('a selection grows through expressions, lists, statements and declarations', () => {
  expect(growthIn('int a; void f() { g(1, b.na$0me + 2); h(); }').slice(0, 9)).toEqual([
    'name',
    'b.name',
    'b.name + 2',
    '1, b.name + 2',
    'g(1, b.name + 2)',
    'g(1, b.name + 2);',
    'g(1, b.name + 2); h();',
    '{ g(1, b.name + 2); h(); }',
    'void f() { g(1, b.name + 2); h(); }',
  ]);
});

test.each([
  ['a string', 'auto s = "two wo$0rds";', ['words', 'two words', '"two words"']],
  [
    'a comment',
    'struct S { int a; /* two wo$0rds */ }',
    ['words', '/* two words */', 'struct S { int a; /* two words */ }'],
  ],
  [
    'a case',
    'void f() { switch (1) { ca$0se 1: break;\n default: } }',
    ['case', 'case 1: break;', 'case 1: break;\n default:'],
  ],
  ['an unclosed call', 'void f() { g(a, b$0', ['b', 'a, b', 'g(a, b']],
])('in %s', (_, marked, expected) => {
  expect(growthIn(marked).slice(0, 3)).toEqual(expected);
});

test('a long chain gives a bounded list', () => {
  expect(growthIn(`auto s = a$0${' ~ a'.repeat(5000)};`)).toHaveLength(200);
});
