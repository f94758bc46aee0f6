import { subtypes, supertypes, typeItemAt } from '../../../server/features/type-hierarchy/type-hierarchy';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';

const HAR = `--- lib.d
interface $0I {} interface J(T) : I {} alias Alias = J!int;
template Made(T) { class Made : J!T {} }
struct $1S { class Nested : Alias {} }
--- app.d
import lib;
class Base {} class C : Base, J!long {}
void f(C $2c, $3Alias a) { new class I {}; }`;

const keyOf = ({ path, start, name }) => ({ path, offset: start, name });
const namesOf = (work) =>
  finish(work)
    .map(({ detail, name }) => `${detail}.${name}`)
    .sort();

test('an item is made from a name, an alias or a value, and leads up and down by one step', () => {
  const { workspace, cursors } = openProject(HAR);
  const [i, s, c, j] = cursors.map(({ path, offset }) => typeItemAt(workspace, path, offset));
  expect([i.kind, s, c.name, j.name]).toEqual(['interface', undefined, 'C', 'J']);
  expect(namesOf(supertypes(workspace, keyOf(c)))).toEqual(['app.Base', 'lib.J']);
  expect(namesOf(supertypes(workspace, keyOf(i)))).toEqual([]);
  expect(namesOf(subtypes(workspace, keyOf(i)))).toEqual(['app.f.new class', 'lib.J']);
  expect(namesOf(subtypes(workspace, keyOf(j)))).toEqual(['app.C', 'lib.Made.Made', 'lib.S.Nested']);
});

test('an item outlives an edit above it', () => {
  const { workspace, files, cursors } = openProject(HAR);
  const item = typeItemAt(workspace, cursors[2].path, cursors[2].offset);
  files.setBuffer(item.path, `class Before : Exception {}\n${files.source(item.path).text}`);
  expect(namesOf(supertypes(workspace, keyOf(item)))).toEqual(['app.Base', 'lib.J']);
});
