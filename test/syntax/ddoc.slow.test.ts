import { documentationBefore, documentationOf } from '../../server/syntax/ddoc/documentation';
import { renderDdoc } from '../../server/syntax/ddoc/render';
import { parseModule } from '../../server/syntax/parser/module';
import { walk } from '../../server/syntax/tree/traversal';
import { ldcLibrary, withTool } from '../support/tools';
import { declared, sourcesIn } from './trees';

const markdown = (body) => renderDdoc([`/++\n${body}\n+/`], 'markdown');
const plain = (body) => renderDdoc([`/++\n${body}\n+/`], 'plaintext');

test.each([
  ['/// One\n/// two.\nint a;', 'One\ntwo.'],
  ['/**\r\n * One\r\n * two.\r\n ******/\r\nint a;', 'One\ntwo.'],
  ['/++ One. +/\n// No.\nint a; /// Two.', 'One.\n\nTwo.'],
  ['int z; /// No.\nint a;', ''],
  ['int z; /** One. */ int a;', 'One.'],
  ['/**/ int a; /* No. */', ''],
  ['enum E {\n  z, /// No.\n  a, /// One.\n  y /// No.\n}', 'One.'],
  ['enum E {\n  /// One.\n  a\n}', 'One.'],
  ['struct S { /// No.\n  int a;\n}', ''],
  ['/// One.\nint z, a;', 'One.'],
  ['@safe\n/// One.\nvoid a() {}', 'One.'],
  ['/// One.\nversion (X) int a;', 'One.'],
  ['/// One.\ntemplate a(T) { enum a = 1; }', 'One.'],
  ['/// No.\nstruct S { int a; }', ''],
  ['/// One.\nint z;\n/// ditto\nint y;\n///\nunittest {}\nint x;\nint a; /** Ditto */', 'One.'],
  ['version (X) {\n/// One.\nint z;\n}\nprivate {\n/// ditto\nint a;\n}', 'One.'],
  ['/// One.\nint z;\n/// ditto\ntemplate a(T) { int a; }', 'One.'],
  ['/// No.\nint z;\nstruct S {\n/// ditto\nint a;\n}', ''],
  ['/** Macros: M = <i>$0</i> */\nmodule m;\n/// $(M One)\nint a;', '*One*'],
  ['/// One.\ndeprecated module a;', 'One.'],
])('finds the documentation in %j', (text, expected) => {
  const { tree, node } = declared(text, 'a');
  expect(documentationOf({ text }, tree, node, 'markdown')).toBe(expected);
});

test("gives a module's documentation without a tree", () => {
  const text = '#!/bin/rdmd\n// No.\n/** $(B One). */\ndeprecated module m;\n/// No.\nint a;';
  expect(documentationBefore(text, text.indexOf('deprecated'), 'markdown')).toBe('**One**.');
  expect(documentationBefore('module m;', 0, 'plaintext')).toBe('');
});

test('renders sections, parameters and code', () => {
  const body = `
    Adds $(D a) to _b.

    Params:
        a = the first,
            on two lines
        b = the second
    Returns: the sum
    See_Also: $(HTTPS example.org, a page)
    ---
    if (a)
        Label: f(i"$(HOME)", $(LT));
    ---`;
  expect(markdown(body)).toBe(
    'Adds `a` to b.\n\n**Params:**\n\n- `a` — the first,\n  on two lines\n- `b` — the second\n\n**Returns:** the sum\n\n' +
      '**See Also:** [a page](https://example.org)\n\n```d\nif (a)\n    Label: f(i"$(HOME)", <);\n```',
  );
  expect(plain(body)).toBe(
    'Adds a to b.\n\nParams:\n\n- a — the first,\n  on two lines\n- b — the second\n\nReturns: the sum\n\n' +
      'See Also: a page (https://example.org)\n\n    if (a)\n        Label: f(i"$(HOME)", <);',
  );
});

test.each([
  ['$(REF map, std, algorithm) $(MREF std, range) $(LREF a)', '`map` `std.range` `a`'],
  ['$(REF_ALTTEXT an $(I input) range, isInputRange, std)', 'an *input* range'],
  ['$(BIGOH n$(SUPERSCRIPT 2)) $(D f(a, b))', 'O(n²) `f(a, b)`'],
  ['$(UL $(LI a $(UL $(LI b)))\n$(LI c))', '- a\n  - b\n- c'],
  ['$(TABLE $(TR $(TH a) $(TH b))\n$(TR $(TD 1, 2) $(TD 3)))', '- **a** — **b**\n- 1, 2 — 3'],
  ['$(T a, b, c)\nMacros:\n  T = $1: $+', 'a: b, c'],
  ['$(UNKNOWN a, b) $(NAME) $(B open', 'a, b NAME open'],
  ['# Title\n  - *a*\n    - [b](https://example.org/a_b)', '# Title\n- *a*\n   - [b](https://example.org/a_b)'],
  ['a &lt; b, \\*c\\*, snake_case, __d__', 'a \\< b, \\*c\\*, snake_case, \\_\\_d\\_\\_'],
  ['See http://example.org: here', 'See http://example.org: here'],
  ['```json\n{}\n```', '```json\n{}\n```'],
])('renders %j', (body, expected) => {
  expect(markdown(body)).toBe(expected);
});

test.each([
  ['<img src=x> Array<T>', '\\<img src=x> Array\\<T>'],
  ['$(LT)script$(GT) &#60;b>', '\\<script> \\<b>'],
  ['![a](https://example.org/a.png)', '[a](https://example.org/a.png)'],
  ['!$(LINK2 https://example.org, a)', '\\![a](https://example.org)'],
  ['[a](command:run) $(LINK2 javascript:run, b)', '[a]\\(command:run) b'],
  ['![a]\n\n[a]: https://example.org', '![a]\n\n[a]\\: https://example.org'],
  ['$(LINK2 https://example.org/$(RPAREN), a])', '[a\\]](https://example.org/%29)'],
  ['http://example.org/<img>', 'http://example.org/ \\<img>'],
  ['---\n```\n<img>\n---', '````d\n```\n<img>\n````'],
  ['$(BACKTICK)$(BACKTICK)$(BACKTICK)\n$(TILDE)~~', '\\`\\`\\`\n\\~\\~~'],
  ['$(D a)$(D $(BACKTICK)<img>)', '`` a`<img> ``'],
  ['a | `b|<img>`\n-|-', 'a | `b\\|<img>`\n-|-'],
  ['$(D a\n---\n<img>\n---\n)', '`a <img>`'],
  ['\uf780<img>', '\ufffd\\<img>'],
])('keeps %j as text', (body, expected) => {
  expect(markdown(body)).toBe(expected);
});

test.each([
  ['a macro that calls itself twice', 'Kept. $(A x)\nMacros:\nA = $(A $0$0)$(A $0$0)'],
  ['a macro that multiplies its argument', `Kept. $(M $(M $(M $(M x))))\nMacros:\nM = ${'$0'.repeat(5000)}`],
  ['deep calls', `Kept. ${'$(LI '.repeat(20_000)}${')'.repeat(20_000)}`],
  ['unclosed calls', `Kept. ${'$(B '.repeat(100_000)}`],
])('bounds %s', (_, body) => {
  expect(markdown(body)).toMatch(/^Kept\./);
  expect(markdown(body).length).toBeLessThan(2_100_000);
});

withTool('ldc2')('leaves no macro call in the documentation of the standard library', () => {
  const faults = [];
  let count = 0;
  for (const [name, text] of sourcesIn(ldcLibrary())) {
    if (!text.includes('$(')) continue;
    const tree = parseModule(text);
    walk(tree, (node) => {
      const isNamed = node.modifiers && node.name && node.kind !== 'parameter';
      const rendered = isNamed ? documentationOf({ text }, tree, node, 'markdown') : '';
      if (rendered !== '') count++;
      if (/\$\(|[\uf700-\uf78f]/.test(rendered)) faults.push(`${name}: ${node.name.text}`);
      return node.kind !== 'block';
    });
  }
  expect(count).toBeGreaterThan(5000);
  expect(faults).toEqual([]);
});
