import { implementMembers } from '../../../server/features/code-actions/implement-members';
import { outcomeOf } from './missing-code';

const lib = 'interface I { int a(); void b(); }';
const textOf = (app) => outcomeOf(implementMembers, { app, lib }).text;

test('the methods follow the members, with the indentation, braces and line endings of the file', () => {
  expect(textOf('import lib;\r\nclass $0C : I {\r\n\tint n; // why\r\n}\r\n')).toBe(
    'import lib;\r\nclass C : I {\r\n\tint n; // why\r\n\r\n\toverride int a() {\r\n\t\tassert(0, "not implemented");\r\n\t}\r\n' +
      '\r\n\toverride void b() {\r\n\t\tassert(0, "not implemented");\r\n\t}\r\n}\r\n',
  );
  expect(
    textOf(
      'import lib;\nstruct S\n{\n  class C : I\n  {\n    void b() \n    {\n    }\n$0\n  private:\n    int n;\n  }\n}',
    ),
  ).toContain('    }\n\n    override int a()\n    {\n      assert(0, "not implemented");\n    }\n\n  private:');
});

test.each([
  ['nothing is missing', 'import lib; class $0C : I { int a() => 1; abstract void b(); }'],
  ['the class has a constructor', 'class A { this(int) {} } class $0C : A { this() { super(1); } }'],
  ['the base needs no arguments', 'class A { this(int) {} this(long n = 0) {} } class $0C : A {}'],
  ['the base takes any arguments', 'class A { this(int) {} this(T...)(T all) {} } class $0C : A {}'],
  ['the base has no constructor', 'class A { this(int) {} this() {} } class B : A {} class $0C : B {}'],
  ['a base is not known', 'import lib; class $0C : Missing, I {}'],
  ['the cursor is in a member', 'import lib; class C : I { void f() { $0 } }'],
  ['it is an interface', 'import lib; interface $0J : I {}'],
])('it is not offered if %s', (_, app) => {
  expect(outcomeOf(implementMembers, { app, lib })).toBeUndefined();
});

test('it is refused where the result might not compile', () => {
  const mixin = outcomeOf(implementMembers, { app: 'import lib; class $0C : I { mixin(missing()); }', lib });
  expect(mixin.refused).toContain('mixin');
  const hidden = { app: 'import lib; class $0C : I {}', lib: 'private struct P {} interface I { P a(); }' };
  expect(outcomeOf(implementMembers, hidden).refused).toContain('signature of a');
});

test('a default value that is an array from a template argument is left out', () => {
  const lib = 'interface I(int[] values) { void a(int[] given = values); } alias Base = I!([1, 2]);';
  expect(outcomeOf(implementMembers, { app: 'import lib; class $0C : Base {}', lib }).text).toContain('a(int[] given)');
});
