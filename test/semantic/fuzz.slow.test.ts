// FUZZ_RUNS raises the number of mutated files, and FUZZ_SEED picks other ones.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { callItemAt, incomingCalls, outgoingCalls } from '../../server/features/call-hierarchy/call-hierarchy';
import { fillSwitch } from '../../server/features/code-actions/fill-switch';
import { implementMembers } from '../../server/features/code-actions/implement-members';
import { editsByFile } from '../../server/features/edits/edit';
import { hover } from '../../server/features/hover/hover';
import { implementations } from '../../server/features/implementations/implementations';
import { inlayHints } from '../../server/features/inlay-hints/inlay-hints';
import { definition } from '../../server/features/navigation/definition';
import { typeDefinition } from '../../server/features/navigation/type-definition';
import { highlights } from '../../server/features/references/highlights';
import { selectionRanges } from '../../server/features/selection-ranges/selection-ranges';
import { semanticTokens } from '../../server/features/semantic-tokens/semantic-tokens';
import { subtypes, supertypes, typeItemAt } from '../../server/features/type-hierarchy/type-hierarchy';
import { finish } from '../../server/files/work';
import { openProject } from '../support/project';
import { ldcLibrary, withTool } from '../support/tools';

const RUNS = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 25),
  seed: Number(process.env.FUZZ_SEED ?? 1),
  endOnFailure: true,
};
const LONGEST_EXCERPT = 30_000;
const PIECES = ['', '.', '!', '(', ')', '{', '}', '[', ']', ';', ',', '=>', 'alias ', 'this', 'mixin ', 'is(', 'auto '];

const place = fc.noBias(fc.nat());
const edit = fc.record({ at: place, removed: fc.nat(12), inserted: fc.oneof(fc.constantFrom(...PIECES), place) });

/** A number inserts a word from elsewhere in the text, which makes cycles and misfits. */
function mutated(text, edits) {
  const words = [...text.matchAll(/\w+/g)];
  return edits.reduce((result, { at, removed, inserted }) => {
    const { index, 0: word } = words[at % words.length];
    if (typeof inserted === 'string') return result.slice(0, index) + inserted + result.slice(index + removed);
    const other = words[inserted % words.length][0];
    return removed < 3
      ? result.replaceAll(word, other)
      : result.slice(0, index) + other + result.slice(index + word.length);
  }, text);
}

/** Asks about cut and mutated copies of the Phobos modules that pass the filter. `ask` gives the places of its answers. */
function fuzz(isWanted, cursorCount, runs, ask) {
  const folder = path.join(ldcLibrary(), 'std');
  const modules = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.d') && isWanted(name))
    .sort();
  const { workspace, files, pathOf } = openProject({ 'app.d': '' });
  const file = pathOf('app.d');
  const cursors = fc.array(place, { minLength: cursorCount, maxLength: cursorCount });
  fc.assert(
    fc.property(place, place, fc.array(edit, { maxLength: 20 }), cursors, (module, cut, edits, choices) => {
      const whole = fs.readFileSync(path.join(folder, modules[module % modules.length]), 'utf8');
      const start = cut % 2 === 0 ? 0 : cut % Math.max(1, whole.length - LONGEST_EXCERPT);
      const excerpt = whole.slice(start, start + LONGEST_EXCERPT).replace(/^module .*/m, '');
      const text = mutated(`import std.meta, std.range, std.traits;\n${excerpt}`, edits);
      files.setBuffer(file, text);
      for (const choice of choices) {
        for (const found of ask(workspace, file, text, choice)) {
          expect(found.start).toBeLessThanOrEqual(found.end);
          expect(found.end).toBeLessThanOrEqual(files.source(found.path ?? file).text.length);
        }
      }
    }),
    { ...RUNS, numRuns: Math.ceil(runs) },
  );
}

function expectAscending(offsets) {
  expect(offsets).toEqual(offsets.toSorted((one, other) => one - other));
}

const boundsOf = (spans) => spans.flatMap(({ start, end }) => [start, end]);

withTool('ldc2')('every feature answers within the file it names, anywhere in cut and mutated Phobos modules', () => {
  fuzz(Boolean, 20, RUNS.numRuns, (workspace, file, text, choice) => {
    const offset = choice % (text.length + 1);
    hover(workspace, file, offset, 'markdown');
    const within = { start: offset, end: offset + 300 };
    const { items: tokens } = finish(semanticTokens(workspace, file, within));
    expectAscending(boundsOf(tokens));
    expect(tokens.filter(({ start, end }) => /[\r\n]/.test(text.slice(start, end)))).toEqual([]);
    const { items: hints } = finish(inlayHints(workspace, file, within, { types: true, parameters: true }));
    const selections = selectionRanges(workspace.files, file, offset);
    expectAscending([...selections.map(({ start }) => start).reverse(), offset, ...selections.map(({ end }) => end)]);
    return [
      ...definition(workspace, file, offset),
      ...typeDefinition(workspace, file, offset),
      ...highlights(workspace, file, offset),
      ...tokens,
      ...hints.map((hint) => ({ start: hint.offset, end: hint.offset })),
      ...selections,
    ];
  });
});

withTool('ldc2')(
  'hierarchies and missing code stay within their files, at the classes, switches and calls there',
  () => {
    const isWanted = (name) => /^(?:range\/interfaces|socket|concurrency|json|digest\/package)\.d$/.test(name);
    fuzz(isWanted, 6, RUNS.numRuns / 2, (workspace, file, text, choice) => {
      const anchors = [...text.matchAll([/\b(?:class|interface) /g, /\bswitch/g, /(?=\b\w+\()/g][choice % 3])];
      const anchor = anchors.at(Math.floor(choice / 3) % anchors.length);
      const offset = anchor ? anchor.index + anchor[0].length : 0;
      const keyOf = ({ path, start, name }) => ({ path, offset: start, name });
      const [call, type] = [callItemAt, typeItemAt].map((find) => find(workspace, file, offset));
      // A search that starts in the library would read all of it.
      const isOwn = (item) => item?.path === file;
      const calls = isOwn(call)
        ? [incomingCalls, outgoingCalls].flatMap((find) => finish(find(workspace, keyOf(call))))
        : [];
      const types = isOwn(type) ? [supertypes, subtypes].flatMap((find) => finish(find(workspace, keyOf(type)))) : [];
      const items = [call ?? [], type ?? [], types, calls.map(({ item }) => item)].flat();
      for (const { extent, start, end } of items) expectAscending([extent.start, start, end, extent.end]);
      const actions = [implementMembers, fillSwitch].flatMap((action) => finish(action(workspace, file, offset)));
      const changes = actions.map(({ effect }) => editsByFile(effect.edits ?? []).get(file) ?? []);
      for (const edits of changes) expectAscending(boundsOf(edits));
      return [
        ...items,
        ...calls.flatMap(({ places }) => places),
        ...changes.flat(),
        ...finish(implementations(workspace, file, offset)),
      ];
    });
  },
);
