import { hover } from '../../../server/features/hover/hover';
import { definition } from '../../../server/features/navigation/definition';
import { links } from '../../../server/features/navigation/links';
import { openProject } from '../../support/project';

const LIBRARY = {
  'lib/geo.sar/geo/package.d': '/// Plane *geometry*.\nmodule geo;\npublic import geo.$9point;',
  'lib/geo.sar/geo/point.d': '\n\nmodule geo.point;',
  'lib/geo.sar/geo/shapes/circle.d': 'module geo.shapes.circle;',
  'lib/geo/point.d': 'module geo.point;',
};

function open(main, more = {}) {
  const project = openProject({ ...LIBRARY, 'main.d': main, ...more }, { roots: ['main.d'], flags: ['-Ilib'] });
  const at = (marker) => [project.workspace, project.cursors[marker].path, project.cursors[marker].offset];
  return {
    ...project,
    jump: (marker) => definition(...at(marker)).map(project.lineOf),
    hoverAt: (marker) => hover(...at(marker), 'markdown').text,
  };
}

test.each([
  'import geo.$0point;',
  'alias m = imported!"geo.po$0int";',
  'mixin("import geo.po$0int;");',
  'static import p = geo . point$0, geo;',
  'void f() { version (none) import geo.po$0int : x; }',
])('%s leads to the declaration in the archive', (main) => {
  expect(open(main).jump(0)).toEqual(['lib/geo.sar/geo/point.d:3']);
});

test('a package component leads to its package.d, and imports work inside a member', () => {
  const { jump, hoverAt } = open('import g$0eo.sh$1apes.circle;');
  expect(jump(0)).toEqual(['lib/geo.sar/geo/package.d:2']);
  expect(jump(1)).toEqual([]);
  expect(hoverAt(1)).toContain('package geo.shapes');
  expect(jump(9)).toEqual(['lib/geo.sar/geo/point.d:3']);
});

test('hover gives the documentation, the origin, and what is hidden', () => {
  const { hoverAt } = open('import $0geo, geo.$1point, $2gone;');
  expect(hoverAt(0)).toContain('Plane *geometry*.');
  expect(hoverAt(1)).toContain('From `lib/geo.sar/geo/point.d`.\n\nHides `lib/geo/point.d`.');
  expect(hoverAt(2)).toMatch(/not found[^]*`lib\/gone.d`/);
});

test("users' text stays text in a hover", () => {
  const { hoverAt } = open('import $0old;', { 'old.d': 'deprecated("`![x](y)<b>") module old;' });
  expect(hoverAt(0)).toContain('Deprecated: `` `![x](y)<b> ``');
});

test('an import that a misnamed file captures leads where the compiler goes', () => {
  const { jump, diagnostics } = open('import left, $0right;', { 'left.d': 'module right;', 'right.d': 'module left;' });
  diagnostics();
  expect(jump(0)).toEqual(['left.d:1']);
});

test('each import that finds a file is a link', () => {
  const { workspace, pathOf, nameOf } = open('import geo, gone;\nversion (none) import geo.point;');
  expect(links(workspace, pathOf('main.d')).map(({ target }) => nameOf(target))).toEqual([
    'lib/geo.sar/geo/package.d',
    'lib/geo.sar/geo/point.d',
  ]);
});
