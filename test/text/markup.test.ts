import { codeBlock, literal, paragraphs, printable, printableLines } from '../../server/text/markup';

test('a line keeps its length and tabs, and loses what would act on a terminal', () => {
  expect(printable('a\tb\r\n\x1b[2J\x07\x9b\x7f\u202eé😀\u2028')).toBe('a\tb  \ufffd[2J\ufffd\ufffd\ufffd\ufffdé😀 ');
});

test('several lines keep their breaks', () => {
  expect(printableLines('a\r\nb\rc\n\0\u2029d')).toBe('a\nb\nc\n\ufffd\nd');
});

test.each(['markdown', 'plaintext'])('no control character passes into %s', (format) => {
  for (const text of [literal('a\x1b', format), codeBlock('a\x1b', format), paragraphs('a\x1b', undefined, 'b')]) {
    expect(text).toContain('a\ufffd');
  }
});

test('backticks cannot end a literal or a code block', () => {
  expect(literal('a`b', 'markdown')).toBe('`` a`b ``');
  expect(codeBlock('```', 'markdown')).toBe('````d\n```\n````');
});
