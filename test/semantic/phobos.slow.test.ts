import fs from 'node:fs';
import path from 'node:path';
import { writeSar } from '../../server/archive/sar';
import { definition } from '../../server/features/navigation/definition';
import { packFolder } from '../../server/files/pack-folder';
import { openProject } from '../support/project';
import { hasTool, ldcLibrary, withTool } from '../support/tools';
import { writeTree } from '../support/tree';
import { fitsLibrary, outcomeOf, readSample } from './sample';

const uses = readSample().filter((_, index) => index % 4 === 0);

/** For each use, its answers as `file:line` from the top of the library. */
function answersIn(library, std) {
  const { workspace, files } = openProject({}, { settings: { stdlibPaths: [library] } });
  return uses.map(({ name, position }) => {
    const source = files.source(path.join(std, name));
    if (!source) return [];
    return definition(workspace, source.path, source.lines.offsetAt(position)).map((location) => {
      const { line } = files.source(location.path).lines.positionAt(location.start);
      return `${path.relative(library, location.path).replace('std.sar/', '')}:${line + 1}`;
    });
  });
}

const withSampledRelease = hasTool('ldc2') && fitsLibrary(uses, ldcLibrary()) ? test : test.skip;

withSampledRelease('agrees with the compiler on Phobos (needs LDC 1.30)', () => {
  const outcomes = answersIn(ldcLibrary(), ldcLibrary()).map((answers, index) =>
    outcomeOf(answers, uses[index].targets),
  );
  const share = (outcome) => outcomes.filter((each) => each === outcome).length / outcomes.length;
  expect(share('first')).toBeGreaterThan(0.98);
  expect(share('wrong')).toBeLessThan(0.01);
});

withTool('ldc2')('gives the same answers with std packed into an archive', () => {
  const library = ldcLibrary();
  const members = packFolder(path.join(library, 'std'), 'std/').map(({ name, read }) => ({ name, contents: read() }));
  const packed = writeTree({ 'std.sar': writeSar(members) });
  for (const name of fs.readdirSync(library).filter((entry) => entry !== 'std')) {
    fs.cpSync(path.join(library, name), path.join(packed, name), { recursive: true });
  }
  const fromFolder = answersIn(library, library);
  expect(fromFolder.flat().length).toBeGreaterThan(50);
  expect(answersIn(packed, path.join(packed, 'std.sar'))).toEqual(fromFolder);
});
