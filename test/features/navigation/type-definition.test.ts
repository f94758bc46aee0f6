import { typeDefinition } from '../../../server/features/navigation/type-definition';
import { openProject } from '../../support/project';

test('leads to the type of a variable, a field, a call and an alias, through arrays and pointers', () => {
  const { workspace, cursors, lineOf } = openProject(`
    --- app.d
    import shapes;
    alias Place = Point;
    void f(Line[] $0lines, $1Place place, int $2count) {
      auto $3from = &lines[0].$4from;
      $5middle(lines[0]);
      auto side = Side.$6left;
    }
    --- shapes.d
    struct Point {}
    struct Line { Point from; }
    enum Side { left }
    Point $7middle(Line line);`);
  expect(cursors.map(({ path, offset }) => typeDefinition(workspace, path, offset).map(lineOf).join())).toEqual([
    'shapes.d:2',
    'shapes.d:1',
    '',
    'shapes.d:1',
    'shapes.d:1',
    'shapes.d:1',
    'shapes.d:3',
    'shapes.d:1',
  ]);
});
