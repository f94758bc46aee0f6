// FUZZ_RUNS raises the number of damaged texts, and FUZZ_SEED picks other ones.
import fs from 'node:fs';
import fc from 'fast-check';
import { addImportActions } from '../../../server/features/code-actions/add-import';
import { completion } from '../../../server/features/completion/completion';
import { documentationOfItem } from '../../../server/features/completion/documentation';
import { signatureHelp } from '../../../server/features/signature-help/signature-help';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { ldcLibrary, withTool } from '../../support/tools';
import { withoutPhobos } from './completion-library';

const RUNS = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 60),
  seed: Number(process.env.FUZZ_SEED ?? 1),
  endOnFailure: true,
};
const TYPED = [
  '',
  '.',
  '.fi',
  '(',
  '!(',
  ', ',
  'wri',
  'import ',
  'import std.',
  ' : ',
  '@',
  '"',
  '{',
  '}',
  ')',
  'new ',
  '🙂',
];

/** Asks everything at one place, and checks that the answers fit the text. */
function askAll({ workspace, files, pathOf }, text, offset) {
  const path = pathOf('app.d');
  files.setBuffer(path, text);
  const { items } = finish(completion(workspace, path, offset));
  expect(items.filter(({ name }) => name === '')).toEqual([]);
  for (const { name, origin } of items.slice(0, 2))
    if (origin) documentationOfItem(workspace, { name, ...origin }, 'markdown');

  const actions = finish(addImportActions(workspace, path, { start: offset, end: offset }));
  const edits = [...items.flatMap((item) => item.importEdit ?? []), ...actions.flatMap(({ effect }) => effect.edits)];
  expect(edits.filter(({ start, end }) => !(start >= 0 && start <= end && end <= text.length))).toEqual([]);

  const help = signatureHelp(workspace, path, offset, 'markdown');
  if (help) expect(help.signatures[help.activeSignature]).toBeDefined();
  for (const { label, parameters } of help?.signatures ?? []) {
    expect(parameters.filter(({ start, end }) => !(start <= end && end <= label.length))).toEqual([]);
  }
}

function fuzz(project, texts) {
  const place = fc.noBias(fc.nat(1_000_000));
  const removal = fc.constantFrom(0, 0, 1, 20, 300, Infinity);
  fc.assert(
    fc.property(
      fc.constantFrom(...texts.keys()),
      place,
      removal,
      fc.constantFrom(...TYPED),
      place,
      (which, at, removed, typed, lost) => {
        const whole = texts[which];
        const text = whole.slice(0, lost % whole.length) + whole.slice((lost % whole.length) + 1);
        const start = at % text.length;
        askAll(project, text.slice(0, start) + typed + text.slice(start + removed), start + typed.length);
      },
    ),
    RUNS,
  );
}

test('any place in a damaged sample of the grammar has an answer', () => {
  const grammar = fs.readFileSync(`${__dirname}/../../../fixtures/syntax/grammar.d`, 'utf8');
  fuzz(openProject({ 'app.d': '' }, { settings: withoutPhobos() }), [grammar]);
});

withTool('ldc2')('any place in a damaged module of Phobos has an answer', () => {
  const names = ['json', 'csv', 'getopt', 'zip', 'container/dlist', 'algorithm/setops'];
  const withoutComments = (text) => text.replace(/\/\*\*[^]*?\*\//g, '');
  fuzz(
    openProject({ 'app.d': '' }),
    names.map((name) => withoutComments(fs.readFileSync(`${ldcLibrary()}/std/${name}.d`, 'utf8'))),
  );
});

test.each([
  ['a long chain', `void f() { a${'.b()'.repeat(20_000)}.`],
  ['a long sum', `int x = ${'a ~ '.repeat(20_000)}a`],
  ['deep nesting', `int x = ${'f('.repeat(20_000)}a`],
  ['many overloads', `${'void f(int);'.repeat(5000)} int x = 1.f(f`],
  ['a long word', `int x = ${'a'.repeat(100_000)}`],
  ['cyclic types', 'alias A = B; alias B = A; class C : C { C c; alias c this; } void g(A); void f(C c) { c.'],
])('%s has an answer', (_, text) => {
  askAll(openProject({ 'app.d': '' }, { settings: withoutPhobos() }), text, text.length);
});
