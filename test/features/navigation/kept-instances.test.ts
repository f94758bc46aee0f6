import { definition } from '../../../server/features/navigation/definition';
import { openProject } from '../../support/project';

test('a definition that is asked for again follows an edit of another file', () => {
  const { workspace, files, cursors, pathOf, lineOf } = openProject(`
    --- app.d
    import shapes;
    int f() { return make().$0size; }
    --- shapes.d
    struct Small { int size; }
    struct Large { int size; }
    auto make() { return Small(); }`);
  const ask = () => definition(workspace, cursors[0].path, cursors[0].offset).map(lineOf);
  expect([ask(), ask()]).toEqual([['shapes.d:1'], ['shapes.d:1']]);
  files.setBuffer(pathOf('shapes.d'), files.source(pathOf('shapes.d')).text.replace('Small()', 'Large()'));
  expect(ask()).toEqual(['shapes.d:2']);
});
