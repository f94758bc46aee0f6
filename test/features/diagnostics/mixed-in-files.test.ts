import { finish } from '../../../server/files/work';
import { Diagnostics } from '../../../server/features/diagnostics/diagnostics';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';

withTool('ldc2')('a file that another mixes in is excused, however many lie between them', () => {
  const others = Array.from({ length: 250 }, (_, index) => [`m${index}.d`, `module m${index};`]);
  const { diagnostics, files, pathOf } = openProject({
    ...Object.fromEntries(others),
    'zhost.d': 'module zhost; int base; mixin(import("part.d"));',
    'part.d': 'int f() { return base; }',
  });
  expect(diagnostics()).toEqual([]);
  files.setBuffer(pathOf('zhost.d'), 'module zhost; int base;');
  expect(diagnostics()).toMatchObject([{ code: 'name-undefined' }]);
});

withTool('ldc2')('a generator that never ended is run again once it is mended', () => {
  const generator = (step) => `module gen; string make() { for (int i; i < 9; i += ${step}) {} return "int made;"; }`;
  const { workspace, files, pathOf } = openProject({
    'gen.d': generator(0),
    'app.d': 'module app; import gen; mixin(make()); int a = made + gone;',
  });
  const diagnostics = new Diagnostics(workspace);
  const messages = (each) => (finish(each.update()).get(pathOf('app.d')) ?? []).map(({ message }) => message);
  expect(messages(new Diagnostics(workspace))).toEqual([]);
  expect(messages(diagnostics)).toEqual([]);
  files.setBuffer(pathOf('gen.d'), generator(1));
  expect(messages(diagnostics)).toEqual(['`gone` is not defined.']);
});
