// FUZZ_RUNS raises the number of mutated files, and FUZZ_SEED picks other ones.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { hover } from '../../server/features/hover/hover';
import { definition } from '../../server/features/navigation/definition';
import { typeDefinition } from '../../server/features/navigation/type-definition';
import { highlights } from '../../server/features/references/highlights';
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

withTool('ldc2')('every feature answers within the file it names, anywhere in cut and mutated Phobos modules', () => {
  const folder = path.join(ldcLibrary(), 'std');
  const modules = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.d'))
    .sort();
  const { workspace, files, pathOf } = openProject({ 'app.d': '' });
  const file = pathOf('app.d');
  const cursors = fc.array(place, { minLength: 20, maxLength: 20 });
  fc.assert(
    fc.property(place, place, fc.array(edit, { maxLength: 20 }), cursors, (module, cut, edits, offsets) => {
      const whole = fs.readFileSync(path.join(folder, modules[module % modules.length]), 'utf8');
      const start = cut % 2 === 0 ? 0 : cut % Math.max(1, whole.length - LONGEST_EXCERPT);
      const excerpt = whole.slice(start, start + LONGEST_EXCERPT).replace(/^module .*/m, '');
      const text = mutated(`import std.meta, std.range, std.traits;\n${excerpt}`, edits);
      files.setBuffer(file, text);
      for (const offset of offsets.map((each) => each % (text.length + 1))) {
        hover(workspace, file, offset, 'markdown');
        const marked = highlights(workspace, file, offset).map((span) => ({ ...span, path: file }));
        for (const found of [
          ...definition(workspace, file, offset),
          ...typeDefinition(workspace, file, offset),
          ...marked,
        ]) {
          expect(found.start).toBeLessThanOrEqual(found.end);
          expect(found.end).toBeLessThanOrEqual(files.source(found.path).text.length);
        }
      }
    }),
    RUNS,
  );
});
