import { signatureHelp } from '../../../server/features/signature-help/signature-help';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';

const LIBRARY = `
  /// Adds two numbers.
  int add(int a, int b);
  string add(string a, string b, string c = "");
  private void add(char hidden);
  void log(string format, ...);
  void all(Args...)(int level, Args args);
  T convert(T, S)(S value);
  template each(alias f) { void each(R)(R range, int step); }
  struct Point { int x; static int count; int y = 1; void move(int dx, int dy); }
  struct Box(T) { this(T content); }
  struct Adder { int opCall(int n); }
  class Base { this(string name); this(int id, bool flag); }
  class Plain {}
  alias plus = add;
  void none();`;

function helpAt(text) {
  const { workspace, cursors } = openProject({ 'lib.d': LIBRARY, 'app.d': text });
  return signatureHelp(workspace, cursors[0].path, cursors[0].offset, 'plaintext');
}

/** The active signature, with its active parameter in brackets. */
function shown(text) {
  const help = helpAt(text);
  if (!help) return undefined;
  const { label, parameters, activeParameter } = help.signatures[help.activeSignature];
  if (activeParameter === undefined) return label;
  const { start, end } = parameters[activeParameter];
  return `${label.slice(0, start)}«${label.slice(start, end)}»${label.slice(end)}`;
}

const inBody = (code) => `import lib;\nvoid main() {\n  ${code}\n}\n`;

test.each([
  ['add($0', 'int add(«int a», int b)'],
  ['add($0);', 'int add(«int a», int b)'],
  ['add(1$0, 2);', 'int add(«int a», int b)'],
  ['add(1,$0', 'int add(int a, «int b»)'],
  ['add(1, $0);', 'int add(int a, «int b»)'],
  ['add(1, $0\n  none();', 'int add(int a, «int b»)'],
  ['add("a, b", $0', 'string add(string a, «string b», string c = "")'],
  ['add("a"$0)', 'string add(«string a», string b, string c = "")'],
  ['add(x, y, $0)', 'string add(string a, string b, «string c = ""»)'],
  ['add([1, 2][0], add(1, 2)$0', 'int add(int a, «int b»)'],
  ['log("", add(1, $0));', 'int add(int a, «int b»)'],
  ['add(1, 2, 3, 4$0);', 'int add(int a, int b)'],
  ['plus(1, $0', 'int add(int a, «int b»)'],
  ['add(b: $0', 'int add(int a, «int b»)'],
  ['add(b: "x", $0', 'string add(string a, string b, «string c = ""»)'],
  ['log("", 1, 2, $0', 'void log(string format, «...»)'],
  ['all(1, 2, 3, $0', 'void all(Args...)(int level, «Args args»)'],
  ['int n; n.add($0', 'int add(int a, «int b»)'],
  ['"a".add($0)', 'string add(string a, «string b», string c = "")'],
  ['Point p; p.move(1, $0', 'void move(int dx, «int dy»)'],
  ['convert!(int, $0', 'T convert(T, «S»)(S value)'],
  ['convert!int($0', 'T convert(T, S)(«S value»)'],
  ['[1].each!(x => x)($0', 'void each(R)(R range, «int step»)'],
  ['[1].each!($0', 'template each(«alias f»)'],
  ['Box!($0', 'struct Box(«T»)'],
  ['auto b = Box!int($0', 'this(«T content»)'],
  ['auto p = Point(1, $0', 'Point(int x, «int y = 1»)'],
  ['auto p = new Point(y: $0', 'Point(int x, «int y = 1»)'],
  ['new Base(1, $0', 'this(int id, «bool flag»)'],
  ['new Plain($0', 'Plain()'],
  ['Adder adder; adder($0', 'int opCall(«int n»)'],
  ['bool delegate(int n, char c) test; test(1, $0', 'bool test(int n, «char c»)'],
  ['auto twice = (int n) => 2 * n; twice($0', 'twice(«int n»)'],
  ['none($0', 'void none()'],
  ['add$0(1, 2);', undefined],
  ['add(1, 2)$0;', undefined],
  ['add(1, 2);\n  $0', undefined],
  ['unknown($0', undefined],
  ['all(1, { int x; $0 });', undefined],
  ['// add($0', undefined],
])('%j', (code, expected) => {
  expect(shown(inBody(code))).toBe(expected);
});

test('a constructor calls those of its base', () => {
  expect(shown('import lib; class D : Base { this() { super("a"$0); } }')).toBe('this(«string name»)');
});

test('the overloads keep their order, carry their documentation, and leave out private ones', () => {
  const { signatures, activeSignature } = helpAt(inBody('add("a", $0'));
  expect(signatures.map(({ documentation }) => documentation)).toEqual(['Adds two numbers.', '']);
  expect(activeSignature).toBe(1);
});

withTool('ldc2')('the functions of Phobos', () => {
  const inPhobos = (code) =>
    shown(`import std.stdio, std.algorithm, std.conv, std.array;\nvoid main() {\n  ${code}\n}`);
  expect(inPhobos('writeln(1, 2, $0')).toBe('void writeln(T...)(«T args»)');
  expect(inPhobos('auto f = File("a", $0')).toMatch(/^this\(string name, «.*stdioOpenmode = "rb"»/);
  expect(inPhobos('"a".replace("b", $0')).toMatch(/ replace\(.*«R2 to»\)/);
  expect(inPhobos('to!int($0')).toMatch(/^T to\(/);
  expect(inPhobos('[1].sort!($0')).toMatch(/«alias less = "a < b"»/);
});

describe('in square brackets', () => {
  const GRID = `struct Grid {
    int opIndex(size_t row, size_t column); int opIndex(string name); Grid opSlice(size_t from, size_t to);
    void opIndexAssign(int value, size_t row, size_t column);
  }
  struct Sink { void opIndexAssign(int value, string key); }
  alias size_t = ulong;`;

  test.each([
    ['grid[1, $0', 'int opIndex(size_t row, «size_t column»)'],
    ['x = grid["a"$0];', 'int opIndex(«string name»)'],
    ['x = grid[1$0 .. 2];', 'Grid opSlice(«size_t from», size_t to)'],
    ['x = grid[1 .. $0];', 'Grid opSlice(size_t from, «size_t to»)'],
    ['grid[1, 2$0] = 3;', 'void opIndexAssign(int value, size_t row, «size_t column»)'],
    ['sink[$0]', 'void opIndexAssign(int value, «string key»)'],
    ['add(1, all[all[$0]]);', 'int add(int a, «int b»)'],
    ['x = all[$0];', undefined],
    ['x = grid[1, 2]$0;', undefined],
  ])('%j', (code, expected) => {
    expect(shown(GRID + inBody(`Grid grid; Sink sink; int[] all;\n  ${code}`))).toBe(expected);
  });
});
