import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { discoverProjects } from '../../server/project/discover';
import { membersOf, writeTree } from '../support/tree';

const RUNS = Number(process.env.FUZZ_RUNS ?? 60);
const fixtures = path.join(__dirname, '../../fixtures');
const recipesNamed = (name) =>
  fs
    .readdirSync(`${fixtures}/dub`)
    .flatMap((har) => Object.entries(membersOf(fs.readFileSync(`${fixtures}/dub/${har}`, 'utf8'))))
    .flatMap(([file, text]) => (file.endsWith(name) ? text : []));

const FLAGS = 'ldc2 -I"a b" -I=source -mv=a.b=c -i=a,-b --import-bindings -Ia.b=x @flags.rsp -version=X source/app.d';
const SEEDS = {
  'app/dub.sdl': recipesNamed('app/dub.sdl'),
  'app/dub.json': recipesNamed('dub.json'),
  'app/script.d': recipesNamed('script.d'),
  'app/dub.selections.json': recipesNamed('dub.selections.json'),
  'home/.dub/packages/local-packages.json': recipesNamed('local-packages.json'),
  'app/dmodls.json': [fs.readFileSync(`${fixtures}/settings/dmodls.json`, 'utf8')],
  'app/compile_commands.json': [JSON.stringify([{ directory: '.', command: FLAGS, file: 'source/app.d' }])],
  'app/flags.rsp': [FLAGS],
  'app/.gitignore': ['*.o\n/build/\n!keep/**/[a-z].d\n\\#x'],
  'bin/dmd.conf': ['[Environment64]\nA=%@P%/..\nDFLAGS=%DFLAGS% "-I%A%/library" -fPIC'],
  'bin/ldc2.conf': [
    'default: { switches ~= ["-I%%ldcbinarypath%%/../library", /* c */]; };\n"^wasm(32|64)-": { a = "b"; };',
  ],
};
const PIECES = [
  ...'"\'`{}[](),:;=\\/*#$%@~-\n\0',
  '/*',
  'null',
  '7',
  '{}',
  '[]',
  '""',
  '__proto__',
  '\ud800',
  '${',
  '.',
  '**',
];

const edit = fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom('', ...PIECES), fc.constantFrom(1, 1, 1, 1, 2, 2000));
const mutationsOf = (seeds) =>
  fc.tuple(fc.constantFrom(...seeds), fc.array(edit, { minLength: 1, maxLength: 5 })).map(([seed, edits]) =>
    edits.reduce((text, [place, cut, piece, count]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + piece.repeat(count) + text.slice(at + cut);
    }, seed),
  );

test.each(Object.keys(SEEDS))(
  'a mutated %s gives a project, with its problems inside their files',
  (name) => {
    const hasRecipe = /selections|local-packages/.test(name);
    const root = writeTree({
      [name.endsWith('ldc2.conf') ? 'bin/ldc2' : 'bin/dmd']: '',
      'import/object.d': '',
      'library/object.d': '',
      'app/source/app.d': 'void main() {}',
      ...(hasRecipe && { 'app/dub.sdl': 'dependency "kit" version="~>1.0"' }),
    });
    const env = { PATH: `${root}/bin`, HOME: `${root}/home` };
    const options = { env, workingFolder: `${root}/app`, flags: ['@flags.rsp'], clientSettings: undefined };
    const property = fc.property(mutationsOf(SEEDS[name]), (text) => {
      const files = new FileStore();
      files.setBuffer(`${root}/${name}`, text);
      const [project] = finish(discoverProjects(files, `${root}/app`, options));
      expect(project.builds.length).toBeGreaterThan(0);
      for (const { file, span } of project.problems) {
        expect(span.start).toBeLessThanOrEqual(span.end);
        expect(span.end).toBeLessThanOrEqual(files.source(file ?? '/')?.text.length ?? 0);
      }
    });
    fc.assert(property, { seed: 4, numRuns: RUNS, endOnFailure: true });
  },
  RUNS * 1000,
);
