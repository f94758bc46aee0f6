import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { outlineOf } from '../../server/syntax/outline';
import { parseModule } from '../../server/syntax/parser/module';
import { LineMap } from '../../server/text/lines';
import { ldcLibrary, withTool } from '../support/tools';

const outline = (text) => outlineOf(text, parseModule(text));
const flat = (items) => items.flatMap((item) => [item, ...flat(item.children)]);

test('lists declarations with their kinds and details', () => {
  const text = `
    import a;
    class C(T) : B { this(int a) {} ~this() {} int m() const { int local; } union { int x, y; } invariant {} }
    enum E : int { one = 1 }
    enum { two }
    version (X) enum three = 3; else private { int v; }
    template T() { void f() {} }
    alias A = int[];
    mixin T!() named;
    @safe unittest {}`;
  expect(flat(outline(text)).map(({ kind, name, detail }) => `${kind} ${name} ${detail}`.trim())).toEqual([
    ...['class C (T) : B', 'constructor this (int a)', 'destructor ~this ()', 'method m int ()', 'field x int'],
    ...['field y int', 'invariant invariant', 'enum E int', 'enumMember one 1', 'enumMember two', 'constant three'],
    ...[
      'variable v int',
      'template T ()',
      'function f void ()',
      'alias A int[]',
      'mixin named T!()',
      'unittest unittest',
    ],
  ]);
  for (const { name, nameSpan } of flat(outline(text))) expect(text.slice(nameSpan.start, nameSpan.end)).toBe(name);
});

test('gives the span, visibility and deprecation', () => {
  expect(outline('private: deprecated struct S { int a; }')).toMatchObject([
    { span: { start: 9, end: 39 }, visibility: 'private', isDeprecated: true, children: [{ visibility: 'public' }] },
  ]);
});

describe.each(['stdio', 'typecons', 'json', 'range/primitives', 'container/rbtree', 'datetime/date', 'socket'])(
  'std/%s.d',
  (name) => {
    withTool('ldc2')('has every declaration that the compiler lists', () => {
      const file = path.join(ldcLibrary(), 'std', `${name}.d`);
      const text = fs.readFileSync(file, 'utf8');
      const lines = new LineMap(text);
      const lineAt = (offset) => lines.positionAt(offset).line + 1;
      const items = flat(outline(text));
      const json = execFileSync('ldc2', ['-o-', '-X', '-Xf=-', file], { encoding: 'utf8', maxBuffer: 1 << 26 });
      // Members with a file of their own come from mixins, and those that their line does not name are generated.
      const listedIn = (members = []) =>
        members.flatMap((member) => (member.file ? [] : [member, ...listedIn(member.members)]));
      const listed = listedIn(JSON.parse(json)[0].members).filter(
        ({ kind, name, line }) =>
          line && !/import|mixin|generated/.test(kind) && lines.lineText(line - 1).includes(name),
      );
      const isOutlined = ({ name, line }) =>
        items.some((item) => item.name === name && lineAt(item.span.start) <= line && line <= lineAt(item.span.end));
      expect(listed.length).toBeGreaterThan(30);
      expect(listed.filter((member) => !isOutlined(member)).map(({ name, line }) => `${name}:${line}`)).toEqual([]);
    });
  },
);
