import { callItemAt, incomingCalls, outgoingCalls } from '../../../server/features/call-hierarchy/call-hierarchy';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';

/** For each marker, `name×count` of the calls. */
function callsIn(har, find) {
  const { workspace, cursors } = openProject(har);
  return cursors.map(({ path, offset }) => {
    const item = callItemAt(workspace, path, offset);
    const calls = finish(find(workspace, { path: item.path, offset: item.start, name: item.name }));
    return calls.map(({ item: { name }, places }) => `${name}×${places.length}`).join(' ');
  });
}

test('callers are functions, unit tests and initializers, for the overload that is meant', () => {
  const har = `--- lib.d
int $0twice(int n) => 2 * n;
int twice(bool[] all);
class C { $1this(int n) {} this() { this(1); } }
--- app.d
import lib : twice, C;
alias same = twice;
enum four = twice(2);
void f() { twice(1); 1.twice; auto g = () => twice(3); void inner() { twice(4); } new $2C(1); }
void other() { twice([true]); new C; }
unittest { mixin("twice(5);"); }`;
  expect(callsIn(har, incomingCalls)).toEqual(['four×1 f×3 inner×1 unittest×1', 'f×1 this×1', 'f×1 this×1']);
});

test('a call through a base counts, and one of a sibling does not', () => {
  const har = `--- app.d
interface I { void run(); } class A : I { void $0run() {} } class B : I { void run() {} }
void viaBase(I i) { i.run(); } void direct(A a) { a.run(); } void sibling(B b) { b.run(); }`;
  expect(callsIn(har, incomingCalls)).toEqual(['viaBase×1 direct×1']);
});

test('callees are functions, templates, constructors and what mixins and instances call', () => {
  const har = `--- app.d
struct S { this(int) {} int size() => 1; } void a(int); void a(bool[]); void b(T)(T t) {} void c(); void d();
alias renamed = d;
void $0f(S s) { a(1); a(2); a([true]); s.size.b; S(1); int n; void inner() { c(); } renamed(); mixin("inner();"); }
void $1g(T)(T t) { t.size(); }
$2unittest { g(S(1)); a(`;
  expect(callsIn(har, outgoingCalls)).toEqual(['a×2 a×1 size×1 b×1 this×1 d×1 inner×1', 'size×1', 'g×1 this×1 a×1']);
});

test('a function that a string mixin declares has calls both ways', () => {
  const har = `--- app.d
void a(); mixin(q{ void quoted() { a(); } }); mixin("void comp" ~ "uted() { a(); quoted(); }");
void f() { $0quoted(); $1computed(); }`;
  expect(callsIn(har, outgoingCalls)).toEqual(['a×1', 'a×1 quoted×1']);
  expect(callsIn(har, incomingCalls).map((callers) => callers.split(' ').at(-1))).toEqual(['f×1', 'f×1']);
});

test('there is no item for what is not a function', () => {
  const { workspace, cursors } = openProject({ 'app.d': 'int $0n; struct $1S {} $2' });
  expect(cursors.map(({ path, offset }) => callItemAt(workspace, path, offset))).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});
