import { completion } from '../../../server/features/completion/completion';
import { prepareCompletion } from '../../../server/features/completion/preparation';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { withoutPhobos } from './completion-library';

function itemsAt(text, others = {}, options = { settings: withoutPhobos() }) {
  const { workspace, cursors } = openProject({ 'app.d': text, ...others }, options);
  return finish(completion(workspace, cursors[0].path, cursors[0].offset)).items;
}

const namesAt = (...words) => itemsAt(...words).map(({ name }) => name);

test.each([
  ['is used here', 'int zaa(); int zbb(); int x = zbb(); int y = 1 + z$0', 'zbb'],
  ['followed the same tokens', 'void f(int zaa, int zbb) { k(); g(zbb); h(zaa); g(z$0', 'zbb'],
  ['has the expected type', 'void g(bool); void f(bool zbb, int zaa) { g(z$0', 'zbb'],
  ['returns the expected type', 'long zbb(); int zaa(); long f() { return z$0', 'zbb'],
  ['is a type behind new', 'class zbb {} int zaa(); auto x = new z$0', 'zbb'],
  ['starts a statement', 'int f() { g();\n re$0 }', 'return'],
  ['has the case that is typed', 'int Zaa, zbb; int x = Z$0', 'Zaa'],
  ['is the word', 'int zab, za; int x = za$0', 'za'],
  ['has parts that start with the letters', 'int zapLong, zeal; int x = zl$0', 'zapLong'],
])('the first name %s', (_, text, name) => {
  expect(namesAt(text)[0]).toBe(name);
});

test('a name that the files around use comes before its equals', () => {
  const library = { 'lib.d': 'struct S { int zaa, zbb; }' };
  const text = 'import lib; int f(S s) { return s.z$0';
  expect(namesAt(text, library)).toEqual(['zaa', 'zbb']);
  expect(namesAt(text, { ...library, 'other.d': 'import lib; int g(S s) { return s.zbb; }' })).toEqual(['zbb', 'zaa']);
});

describe('the members of an enum', () => {
  const TYPES = `enum Color { red, green } struct Pen { int width; Color color; enum Tip { round } Tip tip; }
    void paint(int x, Color color); void all(Color[] colors...); void tinted(Color color)();\n`;

  test.each([
    'switch (c) { case $0 }',
    'final switch (c) {\n case $0\n}',
    'switch (c) { default: goto case $0; }',
    'paint(1, $0);',
    'paint(1,$0',
    '1.paint($0);',
    'paint(color: $0);',
    'all($0);',
    'tinted!($0);',
    'Pen(1, $0);',
    'Pen p = { color: $0 };',
    'c = $0;',
    'Color d = $0',
    'Color[] d = [$0];',
    'int[Color] m; m[$0] = 1;',
    'if (c == $0) {}',
    'return $0;',
    'return 1 ? $0',
  ])('are offered in %j', (code) => {
    const items = itemsAt(`${TYPES}Color f(Color c) {\n${code}\n}`).filter(({ name }) => name !== 'c');
    expect(items.slice(0, 2)).toMatchObject([{ name: 'Color.red', kind: 'enumMember' }, { name: 'Color.green' }]);
  });

  test.each([
    ['c = gr$0;', 'Color.green'],
    ['c = Col$0;', 'Color.red'],
    ['switch (c) { case Color.red: break; case $0 }', 'Color.green'],
    ['switch (c) { case Color.green: break; case Color.$0 }', 'red'],
    ['with (Color) switch (c) { case $0 }', 'red'],
    ['Pen p; p.tip = r$0;', 'Pen.Tip.round'],
    ['enum E { @disable gone, kept } E e = $0;', 'E.kept'],
  ])('%j starts with %s', (code, name) => {
    expect(namesAt(`${TYPES}void f(Color c) {\n${code}\n}`)[0]).toBe(name);
  });

  test.each(['paint($0);', 'switch (c) { case Color.green: $0 }', 'c = c; $0', 'c = c.$0'])('are not in %j', (code) => {
    expect(namesAt(`${TYPES}void f(Color c) {\n${code}\n}`)).not.toContain('Color.red');
  });

  test('bring the import of their enum, and are left out if no name leads to it', () => {
    const library = { 'lib.d': `module lib; ${TYPES}` };
    const [first] = itemsAt('import lib : paint; void f() { paint(1, r$0', library);
    expect(first).toMatchObject({ name: 'Color.red', importFrom: 'lib', importEdit: { text: 'Color, ' } });
    expect(namesAt('import lib : paint; int Color; void f() { paint(1, r$0', library)).not.toContain('Color.red');
  });
});

test('an alias has the kind of what it stands for', () => {
  const items = itemsAt(`class C {} enum E { a } void g(); int v;
    alias zClass = C; alias zEnum = E; alias zFunction = g; alias zVariable = v; alias zInt = int; alias zLambda = x => x;
    void f(zType)() { z$0 }`);
  expect(Object.fromEntries(items.map(({ name, kind }) => [name, kind]))).toEqual({
    zClass: 'class',
    zEnum: 'enum',
    zFunction: 'function',
    zVariable: 'variable',
    zInt: 'alias',
    zLambda: 'function',
    zType: 'typeParameter',
  });
});

test('a search for imports reads a few modules and says so, until all are prepared', () => {
  const filler = `/* ${'x'.repeat(100_000)} */`;
  const modules = Object.fromEntries(
    [1, 2, 3, 4, 5, 6].map((n) => [`m${n}.d`, `module m${n}; int zap${n}; ${filler}`]),
  );
  const { workspace, cursors } = openProject({ 'app.d': 'int x = zap$0', ...modules }, { settings: withoutPhobos() });
  const ask = () => finish(completion(workspace, cursors[0].path, cursors[0].offset));
  const [first, second] = [ask(), ask()];
  expect([first.items.length, first.isIncomplete, second.items.length]).toEqual([2, true, 4]);
  finish(prepareCompletion(workspace, cursors[0].path));
  expect([ask().items.length, ask().isIncomplete]).toEqual([6, false]);
});

withTool('ldc2')("the runtime's internals are hidden, and its services are not", () => {
  const names = namesAt('void main(string[] args) { args.$0 }', {}, {});
  expect(names[0]).toBe('length');
  expect(names).toEqual(expect.arrayContaining(['dup', 'idup', 'reserve', 'capacity', 'destroy', 'hashOf']));
  expect(names.filter((name) => name === 'aaLiteral' || name.startsWith('_'))).toEqual([]);
  expect(namesAt('import core.sys.posix.unistd; void f() { _ex$0 }', {}, {})).toContain('_exit');
});
