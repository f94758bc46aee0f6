import fc from 'fast-check';
import { Lexer } from '../../server/syntax/lexer';
import { commentsBetween } from '../../server/syntax/trivia';

function tokens(text) {
  const lexer = new Lexer(text);
  const found = [];
  while (lexer.next() !== 'end') found.push([lexer.kind, lexer.word]);
  return found;
}
const words = (text) => tokens(text).map(([, word]) => word);

test.each([
  ['string', '"a\\"b"w'],
  ['string', '`a\\`'],
  ['string', 'r"a\\"'],
  ['string', 'x"0A ff"'],
  ['string', 'q"(( ) ")"'],
  ['string', 'q"/a"b/"'],
  ['string', 'q"END\n END"\nEND"'],
  ['string', 'q{ "}" /* } */ q{ { } } }'],
  ['interpolated', 'i"$("a" ~ `"`) \\$( b"'],
  ['interpolated', 'i`$(")`") b`'],
  ['interpolated', 'iq{ $(a) { } }'],
  ['character', "'\\''"],
  ['character', "'\\&amp;'"],
  ['character', "'🙂'"],
  ['number', '0x1.8p-3L'],
  ['number', '1_000.5e+3f'],
  ['number', '.5'],
  ['number', '0b1010UL'],
  ['identifier', 'größe'],
  ['foreach_reverse', 'foreach_reverse'],
  ['>>>=', '>>>='],
])('one %s token: %s', (kind, text) => {
  expect(tokens(`${text} ;`)).toEqual([
    [kind, text],
    [';', ';'],
  ]);
});

test('a dot after a number may be a range or a member', () => {
  expect(words('1..2 1.max 1. 0xA.b')).toEqual(['1', '..', '2', '1', '.', 'max', '1.', '0xA', '.', 'b']);
  expect(words('0_._2 0._2 10._2 00..1')).toEqual(['0_._2', '0', '.', '_2', '10', '.', '_2', '00', '..', '1']);
});

test('comments, the first #! line and #line are no tokens', () => {
  expect(words('#!/bin/x "\na /+ /+ b +/ c +/ /*/ d */ // e\rf\n#line 5 "g"\nh /+/+/ +/ +/ i')).toEqual([
    'a',
    'f',
    'h',
    'i',
  ]);
});

test.each(['__EOF__', '\0', '\x1a'])('the source ends at %j', (ending) => {
  expect(words(`a ${ending} b`)).toEqual(['a']);
});

test.each(['"a', '/+ /+ +/', 'q{ {}', 'i"$(', 'i"$('.repeat(20_000)])(
  'an unclosed form is one invalid token (%#)',
  (text) => {
    expect(tokens(text)).toEqual([['invalid', text]]);
  },
);

test('documentation comments are told from plain ones', () => {
  const text = '/// a\n// b\n/** c */ /**/ /++ d +/';
  expect(commentsBetween(text, 0, text.length).map((c) => c.isDocumentation)).toEqual([true, false, true, false, true]);
});

test('any text is read to its end in tokens that advance', () => {
  const piece = fc.constantFrom(...'q i r x " ` \' { } ( ) $ \\ / + * . 0 e # é \ud83d \n'.split(' '), ' ');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
      const lexer = new Lexer(pieces.join(''));
      while (lexer.next() !== 'end') {
        expect(lexer.start).toBeGreaterThanOrEqual(lexer.previousEnd);
        expect(lexer.end).toBeGreaterThan(lexer.start);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
