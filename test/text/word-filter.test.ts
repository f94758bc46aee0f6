import fc from 'fast-check';
import { WordFilter } from '../../server/text/word-filter';

test('no word of the text is denied', () => {
  const word = fc.string({ unit: fc.constantFrom(...'abZ_09é'), minLength: 1 });
  fc.assert(
    fc.property(fc.array(word), fc.constantFrom(' ', '.', '\n'), (words, gap) => {
      const filter = new WordFilter(words.join(gap));
      return words.every((each) => filter.mayHold(each));
    }),
    { seed: 1 },
  );
});

test('most other words are', () => {
  const words = (prefix) => Array.from({ length: 1000 }, (_, index) => `${prefix}${index}`);
  const filter = new WordFilter(words('held').join(' = 0;\n    // a line of the usual length\n'));
  expect(words('other').filter((word) => filter.mayHold(word)).length).toBeLessThan(150);
});
