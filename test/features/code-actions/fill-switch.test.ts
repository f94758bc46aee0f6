import { fillSwitch } from '../../../server/features/code-actions/fill-switch';
import { outcomeOf } from './missing-code';

const lib = 'enum E { a, b }';

test('new cases are laid out like the present ones', () => {
  const app = 'import lib;\nvoid f(E e)\n{\n\tswitch (e)\n\t{\n\tcase$0 E.a:\n\t\tbreak; // why\n\t}\n}';
  expect(outcomeOf(fillSwitch, { app, lib }).text).toContain(
    '\t\tbreak; // why\n\tcase E.b:\n\t\tbreak;\n\tdefault:\n\t\tbreak;\n\t}\n}',
  );
});

test.each([
  ['all values have a case', 'void f(E e) { $0switch (e) { case E.a: case E.b: default: } }'],
  ['the subject is no enum', 'void f(int n) { $0switch (n) {} }'],
  ['the subject is not typed yet', 'void f() { $0switch ('],
  ['the cursor is on a statement in a case', 'void f(E e) { switch (e) { case E.a: f($0e); } }'],
])('it is not offered if %s', (_, code) => {
  expect(outcomeOf(fillSwitch, { app: `import lib; ${code}`, lib })).toBeUndefined();
});

test.each([
  ['a member', 'enum F { a = missing, b = 1 } void f(F e) { $0switch (e) {} }'],
  ['a case', 'void f(E e) { $0switch (e) { case missing: break; } }'],
  [
    'a loop',
    'alias Seq(A...) = A; void f(E e) { $0switch (e) { static foreach (m; Seq!(E.a, E.b)) case m: return; } }',
  ],
  ['a mixin', 'void f(E e) { $0switch (e) { mixin(missing); } }'],
])('it is refused if %s might repeat a value', (_, code) => {
  expect(outcomeOf(fillSwitch, { app: `import lib; ${code}`, lib }).refused).toContain('not known');
});
