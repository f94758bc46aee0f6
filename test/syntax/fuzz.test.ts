// FUZZ_RUNS raises the number of mutated texts, and FUZZ_SEED picks other ones.
import fs from 'node:fs';
import fc from 'fast-check';
import { documentationOf } from '../../server/syntax/ddoc/documentation';
import { renderDdoc } from '../../server/syntax/ddoc/render';
import { foldingRangesOf } from '../../server/syntax/folding';
import { outlineOf } from '../../server/syntax/outline';
import { parseModule, SyntaxChecker, syntaxErrorsOf } from '../../server/syntax/parser/module';
import { signatureOf } from '../../server/syntax/signature';
import { KEYWORDS, OPERATORS } from '../../server/syntax/tokens';
import { walk } from '../../server/syntax/tree/traversal';

const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 200), seed: Number(process.env.FUZZ_SEED ?? 1) };
const GRAMMAR = fs.readFileSync(`${__dirname}/../../fixtures/syntax/grammar.d`, 'utf8');
const CODE_PIECES = [
  ...KEYWORDS,
  ...OPERATORS,
  ...'{}()"\'`\\\n\r\0é🙂',
  '/*',
  '/+',
  '///',
  'q{',
  'q"',
  'i"$(',
  '#line',
  'a',
];
// prettier-ignore
const DDOC_PIECES = [
  ...'()[]<>`*_\\|,!& \n', '$(B ', '$(D ', '$(LI ', '$(TR ', '$(TD ', '$(M ', '$(PRE ', '$(LINK2 https://a.b,', '$0', '$+',
  '$(LT)', '$(BACKTICK)', '\n---\n', '\n```\n', '\nParams:\na =', '\nMacros:\nM =', '<img>', '](', '&#60;', 'word', '- ',
];

const mutation = fc.record({
  at: fc.noBias(fc.nat(GRAMMAR.length)),
  removed: fc.oneof(fc.nat(3), fc.nat(60), fc.nat(3), fc.nat(GRAMMAR.length)),
  inserted: fc.oneof(
    fc.array(fc.constantFrom(...CODE_PIECES), { maxLength: 4 }).map((pieces) => pieces.join(' ')),
    fc.noBias(fc.nat(GRAMMAR.length)).map((from) => GRAMMAR.slice(from, from + 40)),
  ),
});
const mutatedCode = fc
  .array(mutation, { minLength: 1, maxLength: 6 })
  .map((all) =>
    all.reduce((text, { at, removed, inserted }) => text.slice(0, at) + inserted + text.slice(at + removed), GRAMMAR),
  );

const holds = (outer, inner) => outer.start <= inner.start && inner.start <= inner.end && inner.end <= outer.end;

test('mutated code gives nested spans, and nothing throws', () => {
  const checker = new SyntaxChecker();
  fc.assert(
    fc.property(mutatedCode, (text) => {
      const tree = parseModule(text);
      const misplaced = [];
      walk(tree, (node, ancestors) => {
        if (!holds(ancestors.at(-1) ?? tree, node)) misplaced.push([ancestors.at(-1).kind, node.kind, node.start]);
        if (!node.modifiers) return;
        signatureOf(text, node);
        documentationOf({ text }, tree, node, 'markdown');
      });
      for (const items = outlineOf(text, tree); items.length > 0;) {
        const item = items.pop();
        if (!holds(item.span, item.nameSpan)) misplaced.push(item);
        items.push(...item.children);
      }
      const errors = syntaxErrorsOf(text);
      misplaced.push(...errors.filter((error) => !holds(tree, error)));
      misplaced.push(...foldingRangesOf(text).filter(({ startLine, endLine }) => startLine >= endLine));
      expect(misplaced).toEqual([]);
      expect(checker.errorsOf(text)).toEqual(errors);
    }),
    RUNS,
  );
});

test('any Ddoc renders without HTML, images or inner marks', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...DDOC_PIECES), { maxLength: 40, size: 'max' }), (pieces) => {
      const comments = [`/++${pieces.join('')} +/`];
      const markdown = renderDdoc(comments, 'markdown');
      expect(markdown + renderDdoc(comments, 'plaintext')).not.toMatch(/[\uf700-\uf78f]/);
      const outsideBlocks = markdown.replace(/^(`{3,})\w*\n[^]*?\n\1$/gm, '');
      const prose = outsideBlocks.replace(/\\.|(`+)(?!`).*?(?<!`)\1(?!`)/g, ' ');
      expect(prose).not.toMatch(/[<`]|\]\((?!https?:)|!\[[^[\]]*\]\(/);
    }),
    RUNS,
  );
});
