import { highlights } from '../../../server/features/references/highlights';
import { openProject } from '../../support/project';

/** The text with `<…>` around each read and `[…]` around each write. */
function highlighted(source, others = {}) {
  const { workspace, files, cursors } = openProject({ 'app.d': source, ...others });
  const [{ path, offset }] = cursors;
  return highlights(workspace, path, offset).reduceRight((text, { start, end, access }) => {
    const [open, close] = access === 'write' ? '[]' : '<>';
    return text.slice(0, start) + open + text.slice(start, end) + close + text.slice(end);
  }, files.source(path).text);
}

test('marks one variable, not its namesakes, and tells writes from reads', () => {
  expect(highlighted('int n; void f() { n++; int n = 1; $0n += n; n--; if (n <= 2) g("n"); } // n')).toBe(
    'int n; void f() { n++; int [n] = 1; [n] += <n>; [n]--; if (<n> <= 2) g("n"); } // n',
  );
});

test('marks a field across functions', () => {
  expect(highlighted('struct A { int $0x; } struct B { int x; } void f(A a, B b) { a.x = b.x; b.x = a.x; }')).toBe(
    'struct A { int <x>; } struct B { int x; } void f(A a, B b) { a.[x] = b.x; b.x = a.<x>; }',
  );
});

test('marks one overload, and the import that names it', () => {
  const library = { 'lib.d': 'void put(int); void put(string);' };
  expect(highlighted('import lib : put; void f() { $0put(1); put("a"); 2.put; }', library)).toBe(
    'import lib : <put>; void f() { <put>(1); put("a"); 2.<put>; }',
  );
});

test('marks a renamed import from either end', () => {
  const library = { 'lib.d': 'void put(int);' };
  const expected = 'import lib : <add> = put; void f() { <add>(1); }';
  expect(highlighted('import lib : $0add = put; void f() { add(1); }', library)).toBe(expected);
  expect(highlighted('import lib : add = put; void f() { $0add(1); }', library)).toBe(expected);
});
