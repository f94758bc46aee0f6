import fc from 'fast-check';
import { distance } from 'fastest-levenshtein';
import { finish } from '../../../server/files/work';
import { listModules } from '../../../server/modules/lookup/module-list';
import { nearMissOf } from '../../../server/modules/lookup/near-miss';
import { similarModules } from '../../../server/modules/lookup/similar-modules';
import { openProject } from '../../support/project';

test('the search for similar names finds what a look at every module finds', () => {
  const word = fc.stringMatching(/^[abC]{1,3}$/);
  const name = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => words.join('.'));
  const names = new Set(fc.sample(name, { seed: 1, numRuns: 150 }));
  const members = Object.fromEntries([...names].map((each) => [`.lib/${each.replaceAll('.', '/')}.d`, '']));
  const { workspace, pathOf } = openProject({ ...members, 'main.d': '' }, { roots: ['main.d'], flags: ['-I.lib'] });
  const table = workspace.tableFor(pathOf('main.d'));
  const all = finish(listModules(table)).map((each) => each.name);
  const property = fc.property(name, (typed) => {
    const near = all.filter((each) => distance(each.toLowerCase(), typed.toLowerCase()) <= 2);
    expect([...finish(similarModules(table, typed, 2)).keys()]).toEqual(near);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('programs that each miss an import share one walk of the tree', () => {
  const listingsFor = (count) => {
    const program = (_, index) => [`program${index}/app.d`, `import absent${index}; void main() {}`];
    const project = openProject(Object.fromEntries(Array.from({ length: count }, program)));
    const list = jest.spyOn(project.files, 'list');
    expect(project.diagnostics().filter(({ code }) => code === 'import-unresolved')).toHaveLength(count);
    return list.mock.calls.length;
  };
  expect(listingsFor(80)).toBeLessThan(listingsFor(20) * 4.5);
});

test('an import path above the checkout does not lead into its neighbours', () => {
  const project = openProject({
    'kit/dub.sdl': 'name "kit"\nsourcePaths "."\nimportPaths ".."',
    'kit/a.d': 'module kit.a; import nowhere.found;',
    'neighbour/source/b.d': 'module nowhere.found;',
  });
  const fresh = openProject({});
  fresh.workspace.setInputs([project.pathOf('kit')]);
  expect(fresh.diagnostics().map(({ code }) => code)).toContain('import-unresolved');
  const own = finish(listModules(fresh.workspace.tableFor(project.pathOf('kit/a.d')))).filter(
    ({ owner }) => owner !== 'stdlib',
  );
  expect(own.map(({ name }) => name)).toEqual(['kit.a']);
  expect(fresh.files.hasRead(project.pathOf('neighbour/source/b.d'))).toBe(false);
});

test('a changed declaration changes the near miss', () => {
  const { workspace, files, pathOf } = openProject({ 'main.d': '', 'lib/x.d': 'module one;' }, { roots: ['main.d'] });
  const missOf = (name) => finish(nearMissOf(workspace.tableFor(pathOf('main.d')), name));
  expect(missOf('other')).toBeUndefined();
  files.setBuffer(pathOf('lib/x.d'), 'module other;');
  expect(missOf('other')).toEqual({ kind: 'declared', path: pathOf('lib/x.d') });
});
