import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { quickFixes } from '../../../server/features/code-actions/quick-fixes';
import { silencingFix } from '../../../server/features/code-actions/silencing-fix';
import { declarationEdit } from '../../../server/features/edits/declaration-edit';
import { applyEdits, editsByFile } from '../../../server/features/edits/edit';
import { importEdit } from '../../../server/features/edits/import-edit';
import { sortingEdits } from '../../../server/features/edits/import-sorting';
import { followMoves } from '../../../server/features/move-modules/move-files';
import { prepareModuleRename, renameModule } from '../../../server/features/move-modules/rename-module';
import { SourceFile } from '../../../server/files/source-file';
import { finish } from '../../../server/files/work';
import { Lexer } from '../../../server/syntax/lexer';
import { scanOf } from '../../../server/syntax/scan/scan';
import { commentsBetween } from '../../../server/syntax/trivia';
import { openProject } from '../../support/project';
import { ldcLibrary, withTool } from '../../support/tools';

const RUNS = Number(process.env.FUZZ_RUNS ?? 25);
const FILES = ['std/base64.d', 'std/csv.d', 'std/digest/package.d', 'std/mmfile.d', 'std/signals.d', 'core/time.d'];
const SCRAPS = [
  '',
  'import ',
  'import lib.',
  'module ',
  ' : ',
  ',',
  ';',
  '{',
  '}',
  '/*',
  '"',
  '\r\n',
  'package(lib)',
  'lib.',
];

const mutations = fc.record({
  file: fc.constantFrom(...FILES),
  cut: fc.noBias(fc.integer({ min: 0, max: 30_000 })),
  splices: fc.array(fc.tuple(fc.nat(), fc.nat(40), fc.nat(12), fc.constantFrom(...SCRAPS)), { maxLength: 6 }),
  cursor: fc.tuple(fc.nat(), fc.nat(20)),
});

/** An offset a little behind some `import` or `module`, since that is where these features act. */
function offsetNear(text, choice, shift) {
  const anchors = [0, ...[...text.matchAll(/\b(?:import|module) /g)].map(({ index }) => index)];
  return Math.min(anchors[choice % anchors.length] + shift, text.length);
}

function commentsIn(text) {
  const comments = new Set();
  const lexer = new Lexer(text);
  do {
    lexer.next();
    for (const { start, end } of commentsBetween(text, lexer.previousEnd, lexer.start))
      comments.add(text.slice(start, end));
  } while (lexer.kind !== 'end');
  return comments;
}

const importsIn = (text) => new Set(scanOf({ text }).imports.map(({ name }) => name));

function expectOrderly(files, edits) {
  for (const [file, inFile] of editsByFile(edits)) {
    const offsets = [0, ...inFile.flatMap(({ start, end }) => [start, end]), files.source(file).text.length];
    expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
  }
}

withTool('ldc2')(
  'every edit of a cut and mutated library file lies in its text and overlaps no other',
  () => {
    const library = ldcLibrary();
    const project = openProject({
      'dub.json': '{ "name": "demo" }',
      'source/lib/traits.d': 'module lib.traits;',
      'source/lib/subject.d': '',
    });
    const { files, workspace, pathOf } = project;
    const subject = pathOf('source/lib/subject.d');
    const property = fc.property(mutations, ({ file, cut, splices, cursor }) => {
      let text = fs.readFileSync(path.join(library, file), 'utf8').replaceAll('std.', 'lib.').slice(0, cut);
      for (const [choice, shift, length, scrap] of splices) {
        const at = offsetNear(text, choice, shift);
        text = text.slice(0, at) + scrap + text.slice(at + length);
      }
      files.setBuffer(subject, text);
      const [source, offset] = [files.source(subject), offsetNear(text, ...cursor)];
      const diagnostics = project.diagnostics().slice(0, 3);
      const outcomes = [
        prepareModuleRename(workspace, subject, offset),
        finish(renameModule(workspace, subject, offset, 'fresh.name')),
        finish(followMoves(workspace, [{ from: pathOf('source/lib'), to: pathOf('source/other/place') }])),
        ...diagnostics.flatMap((each) => finish(quickFixes(workspace, each))).map(({ effect }) => effect),
        ...diagnostics.map((each) => silencingFix(workspace, each)?.effect),
        { edits: [importEdit(source, 'lib.traits', 'added', offset) ?? []].flat() },
        { edits: [declarationEdit(source, 'a.b')] },
        { edits: sortingEdits(source) },
      ];
      for (const outcome of outcomes) expectOrderly(files, outcome?.edits ?? []);

      const sorted = applyEdits(text, editsByFile(sortingEdits(source)).get(subject) ?? []);
      expect(commentsIn(sorted)).toEqual(commentsIn(text));
      expect(importsIn(sorted)).toEqual(importsIn(text));
      expect(sortingEdits(new SourceFile(subject, sorted))).toEqual([]);
    });
    fc.assert(property, { seed: 11, numRuns: RUNS });
  },
  RUNS * 2000,
);
