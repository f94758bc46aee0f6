import fc from 'fast-check';
import { Lexer } from '../../server/syntax/lexer';
import { syntaxErrorsOf } from '../../server/syntax/parser/module';
import { ldcLibrary, withTool } from '../support/tools';
import { sourcesIn } from './trees';

const STRAYS = ['', '', 'word', '1', '"s"', 'int', 'if', 'else', 'struct', 'return', ...';,.:=()[]{}'];

withTool('ldc2')('one token that is lost, added or replaced nearly always gives one error', () => {
  const texts = [...sourcesIn(`${ldcLibrary()}/std`)]
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(([, text]) => text)
    .filter(({ length }) => length > 4000 && length < 25_000);
  const place = fc.noBias(fc.nat());
  const damages = fc.tuple(place, place, fc.constantFrom(...STRAYS), fc.boolean());
  const counts = fc.sample(damages, { seed: 1, numRuns: 500 }).map(([file, token, stray, isReplaced]) => {
    const text = texts[file % texts.length];
    const tokens = [];
    for (const lexer = new Lexer(text); lexer.next() !== 'end';) tokens.push([lexer.start, lexer.end]);
    const [start, end] = tokens[token % tokens.length];
    return syntaxErrorsOf(`${text.slice(0, start)}${stray} ${text.slice(isReplaced ? end : start)}`).length;
  });
  const faulty = counts.filter((count) => count > 0);
  expect(faulty.length).toBeGreaterThan(350);
  expect(faulty.filter((count) => count > 1).length / faulty.length).toBeLessThan(0.03);
});
