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

test('a definition inside a template follows an edit of the file that instantiates it', () => {
  const { workspace, files, cursors, pathOf, lineOf } = openProject(`
--- area.d
int area(T)(T shape) { return shape.$0size; }
--- app.d
import area;
struct Small { int size; }
struct Large { int size; }
void main() { area.area(Small()); }
`);
  const ask = () => definition(workspace, cursors[0].path, cursors[0].offset).map(lineOf);
  expect(ask()).toEqual(['app.d:2']);
  files.setBuffer(pathOf('app.d'), files.source(pathOf('app.d')).text.replace('Small()', 'Large()'));
  expect(ask()).toEqual(['app.d:3']);
});

test('a search for instances goes equally far whatever was asked before', () => {
  const numbers = Array.from({ length: 60 }, (_, index) => index);
  const { workspace, cursors } = openProject(`
--- app.d
int area(T)(T shape) { return shape.$0size; }
template Steps(int n, int k) { static if (n) enum Steps = Steps!(n - 1, k); else enum Steps = k; }
${numbers.map((n) => `struct S${n}(int k) { int size; } unittest { area(S${n}!(Steps!(8, ${n}))()); }`).join('\n')}
`);
  const ask = () => definition(workspace, cursors[0].path, cursors[0].offset);
  const first = ask();
  expect(first.length).toBeGreaterThan(1);
  expect(first.length).toBeLessThan(numbers.length);
  expect([ask(), ask()]).toEqual([first, first]);
});
