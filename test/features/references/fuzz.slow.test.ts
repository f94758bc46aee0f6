// FUZZ_RUNS raises the number of damaged texts, and FUZZ_SEED picks other ones.
import fs from 'node:fs';
import fc from 'fast-check';
import { references } from '../../../server/features/references/references';
import { prepareRename, rename } from '../../../server/features/rename/rename';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { ldcLibrary, withTool } from '../../support/tools';

const RUNS = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 30),
  seed: Number(process.env.FUZZ_SEED ?? 1),
  endOnFailure: true,
};
const PIECES = ['', '.', '(', '!', '{', '}', '"', 'q{', 'mixin ', 'mixin(', 'with (', 'alias ', 'import ', ':', '🙂'];

/** Every answer must be a place in the text, and a rename must replace one word only. */
function askAll({ workspace, files, pathOf }, text, offset, newName) {
  const path = pathOf('app.d');
  files.setBuffer(path, text);
  const found = finish(references(workspace, path, offset, true));
  expect(found.filter((each) => !(each.start <= each.end && each.end <= files.source(each.path).text.length))).toEqual(
    [],
  );
  expect(new Set(found.map((each) => `${each.path} ${each.start}`)).size).toBe(found.length);

  const prepared = prepareRename(workspace, path, offset);
  const outcome = finish(rename(workspace, path, offset, newName));
  if (outcome.kind === 'refusal') return expect(outcome.reason).toMatch(/^[^@]+\.$/);
  expect(prepared.kind).toBe('renamable');
  const isModule = /\b(?:module|import)\b[^;]*$/.test(text.slice(0, offset));
  if (isModule || newName === prepared.name) return;
  expect(new Set(outcome.edits.map(({ start, end }) => text.slice(start, end)))).toEqual(new Set([prepared.name]));
  expect(outcome.edits.map(({ start }) => start)).toContain(prepared.start);
}

function fuzz(texts) {
  const project = openProject({ 'app.d': '' });
  const place = fc.noBias(fc.nat(1_000_000));
  const damage = fc.record({
    at: place,
    removed: fc.constantFrom(0, 1, 20, 300, Infinity),
    piece: fc.constantFrom(...PIECES),
  });
  const property = fc.property(
    fc.nat(texts.length - 1),
    damage,
    place,
    fc.option(place, { freq: 2 }),
    (which, { at, removed, piece }, cursor, other) => {
      const start = at % texts[which].length;
      const text = texts[which].slice(0, start) + piece + texts[which].slice(start + removed);
      const words = [...`${text} end`.matchAll(/[A-Za-z_]\w*/g)];
      const offset = Math.min(words[cursor % words.length].index, text.length);
      askAll(project, text, offset, other === null ? 'fresh' : words[other % words.length][0]);
    },
  );
  fc.assert(property, RUNS);
}

test('any word in a damaged sample of the grammar has an answer', () => {
  fuzz([fs.readFileSync(`${__dirname}/../../../fixtures/syntax/grammar.d`, 'utf8')]);
});

withTool('ldc2')('any word in a damaged module of Phobos has an answer', () => {
  const read = (name) => fs.readFileSync(`${ldcLibrary()}/std/${name}.d`, 'utf8');
  const asOwn = (text) => text.replace(/\/\*\*[^]*?\*\/|^module .*/gm, '');
  fuzz(['json', 'csv', 'zip', 'signals', 'container/dlist'].map(read).map(asOwn));
});

test.each([
  ['a long chain', `struct S { S x; } S s; auto y = s${'.x'.repeat(1500)};`],
  ['a long sum', `int x; int y = ${'x + '.repeat(1500)}1;`],
  ['deep nesting', `int x; int y = ${'('.repeat(20_000)}x`],
  ['many overloads', `${'void x(int);'.repeat(1000)} auto y = x(1);`],
  ['cyclic types', 'class C : D { override void x(); alias x this; } class D : C { override void x(); }'],
  [
    'mixins of themselves',
    'int x; mixin template M() { mixin M; mixin N; int y = x; } mixin template N() { mixin M; } mixin M;',
  ],
])('%s has an answer', (_, text) => askAll(openProject({ 'app.d': '' }), text, text.search(/\bx\b/), 'fresh'));
