import { renameModule } from '../../server/features/move-modules/rename-module';
import { finish } from '../../server/files/work';
import { applyChange, textsIn } from '../support/editing';
import { openProject } from '../support/project';

const SOURCES = `
--- source/app.d
import $0shapes;
--- geo/source/shapes.d
module $1shapes;
--- geo/source/lines.d
module lines;
import shapes;
import nowhere;
`;
const RECIPES = {
  'in a folder': 'subPackage "geo"\n--- geo/dub.sdl\nname "geo"',
  'that is a source library': 'subPackage "geo"\n--- geo/dub.sdl\nname "geo"\ntargetType "sourceLibrary"',
  'in the recipe':
    'subPackage {\nname "geo"\ntargetType "sourceLibrary"\nsourcePaths "geo/source"\nimportPaths "geo/source"\n}',
};

const reportsOf = ({ diagnostics, lineOf }) =>
  [...diagnostics().values()].flat().map(({ location, code }) => `${lineOf(location)} ${code}`);

describe.each(Object.entries(RECIPES))('a subpackage %s', (_, recipe) => {
  const open = () => openProject(`--- dub.sdl\nname "app"\ndependency ":geo" version="*"\n${recipe}${SOURCES}`);

  test.each([0, 1])('has its module renamed from marker %d', (marker) => {
    const project = open();
    const { path, offset } = project.cursors[marker];
    applyChange(project, finish(renameModule(project.workspace, path, offset, 'forms')));
    expect(textsIn(project.root)).toMatchObject({
      'source/app.d': 'import forms;\n',
      'geo/source/forms.d': 'module forms;\n',
      'geo/source/lines.d': expect.stringContaining('import forms;'),
    });
  });

  test('has each fault reported once', () => {
    expect(reportsOf(open())).toEqual(['geo/source/lines.d:3 import-unresolved']);
  });
});

test('a script with no ending is read as a single-file package', () => {
  const project = openProject({
    'tools/run': '#!/usr/bin/env dub\n/++ dub.sdl:\ndependency "kit" path="../kit"\n+/\nimport kit;\nimport nowhere;\n',
    'tools/notes': 'import nowhere;\n',
    'kit/dub.sdl': 'name "kit"',
    'kit/source/kit.d': 'module kit;',
  });
  expect(reportsOf(project)).toEqual(['tools/run:6 import-unresolved']);
});
