import fs from 'node:fs';
import { Lexer } from '../../server/syntax/lexer';
import { parseModule, syntaxErrorsOf } from '../../server/syntax/parser/module';
import { pathAt, walk } from '../../server/syntax/tree/traversal';
import { gdcLibrary, ldcLibrary, withTool } from '../support/tools';
import { declared, nodesOf, pathAtCursor, shapeOf, sourcesIn } from './trees';

const GRAMMAR = fs.readFileSync(`${__dirname}/../../fixtures/syntax/grammar.d`, 'utf8');

function shapesOf(text, members = (tree) => tree.members) {
  expect(syntaxErrorsOf(text)).toEqual([]);
  return members(parseModule(text))
    .map((node) => shapeOf(text, node))
    .join(' ');
}

test.each([
  ['a + b * c - d', '-(+(a *(b c)) d)'],
  ['a = b += c', '=(a +=(b c))'],
  ['a ? b : c ? d : e', 'ternary(a b ternary(c d e))'],
  ['-a ^^ b', '-(^^(a b))'],
  ['a !is b && c !in d', '&&(!is(a b) !in(c d))'],
  ['a.b!c[d].e(f: 1)', 'call(member(index(instance(member(a b) c) d) e) namedArgument(f 1))'],
  ['a!(int*, b * c, d[])', 'instance(a pointerType(int) *(b c) index(d))'],
  ['.a[1 .. $]', 'index(member(a) range(1 $))'],
  ['cast(int) a + b', '+(cast(int a) b)'],
  ['(a, int b) => a', 'lambda(parameter(a) parameter(int b) a)'],
  ['(a) * b', '*(parenthesized(a) b)'],
  ['const(a).b * c', '*(member(qualifiedType(a) b) c)'],
  ['is(a b : c[d], d)', 'is(a templateParameter(b) index(c d) templateParameter(d))'],
  ['a.new B(c)', 'new(a B c)'],
  ['new class (a) B { int c; }', 'newClass(a aggregate(B variable(int c)))'],
  ['i"$(a + b) \\$(no) $(c)"', 'interpolated(+(a b) c)'],
  ['iq{ $(a) "$(no)" }', 'interpolated(a)'],
  ['{ a: 1, [2: {}] }', 'structInitializer(namedArgument(a 1) array(keyValue(2 {})))'],
  ['{ a(); }', 'lambda(block(expressionStatement(call(a))))'],
])('reads the value %s', (value, shape) => {
  expect(shapesOf(`auto x = ${value};`, (tree) => [tree.members[0].initializer])).toBe(shape);
});

test.each([
  ['a * b;', 'variable(pointerType(a) b)'],
  ['a * b + c;', 'expressionStatement(+(*(a b) c))'],
  ['a * b(1);', 'expressionStatement(*(a call(b 1)))'],
  ['a* b(c d) {}', 'function(pointerType(a) b parameter(c d) block())'],
  ['a[b] c = d, e;', 'variable(index(a b) c d) variable(e)'],
  ['a[b] = c;', 'expressionStatement(=(index(a b) c))'],
  ['l: a;', 'label(l) expressionStatement(a)'],
  [
    'if (A a = b) {} else if (c) {} else {}',
    'if(ifBranch(variable(A a b) block()) ifBranch(c block()) ifBranch(block()))',
  ],
  ['foreach (a, B c; 0 .. d) {}', 'foreach(parameter(a) parameter(B c) range(0 d) block())'],
  ['with (auto a = b) {}', 'guarded(variable(auto a b) block())'],
  ['switch (a) { case 1: b; default: }', 'guarded(a block(case(1 expressionStatement(b)) default: ))'],
  ['try {} catch (A b) {}', 'try(block() catch(parameter(A b) block()))'],
  ['mixin("int") a;', 'variable(intrinsic("int") a)'],
  ['asm { "a" : "=r" (b.c); }', 'asm(member(b c))'],
])('reads the statement %s', (statement, shape) => {
  expect(shapesOf(`void f() { ${statement} }`, (tree) => tree.members[0].body.statements)).toBe(shape);
});

test.each([
  ['import a = b.c : d = e;', 'import(importedModule(a moduleName(b c) importBinding(d e)))'],
  ['auto f(T)(T a) if (b) => a;', 'function(auto f templateParameter(T) parameter(T a) b a)'],
  ['enum a(T) = 1;', 'variable(enum a templateParameter(T) 1)'],
  ['alias a.b c;', 'alias(member(a b) c)'],
  ['alias this = a;', 'aliasThis(a)'],
  ['int a : 3 = 1;', 'variable(int a 3 1)'],
  ['version (A): int b;', 'conditional(conditionalBranch(A variable(int b)))'],
  ['@a!b(c) { int d; }', 'attributeBlock(attribute(call(instance(a b) c)) variable(int d))'],
  ['struct A(T) if (is(typeof({ b; })) && c(d)) { int e; }', expect.stringContaining('variable(int e)')],
])('reads the declaration %s', (text, shape) => {
  expect(shapesOf(text)).toEqual(shape);
});

test.each([
  'Ddoc\nAny text {',
  'void f() in {} body {} int body;',
  'void f() { delete a.b; }',
  'void f(int g(int));',
  'enum E { a,, b }',
  '#line /*\n*/ 42\nint ¨a;',
  'int a; __EOF__ }',
  'void f() {\n    a.\n    b();\n}',
])('accepts the rare form %j', (text) => {
  expect(syntaxErrorsOf(text)).toEqual([]);
});

test.each([
  ['private: static { @safe: int a() const; }', { visibility: 'private', storage: ['static', '@safe', 'const'] }],
  ['@safe: @trusted int a();', { storage: ['@trusted'] }],
  ['package(b.c) deprecated("no") int z, a;', { visibility: 'package', packageName: 'b.c', isDeprecated: true }],
  ['package(b): package int a;', { packageName: undefined }],
  ['private version (X) { int a; }', { visibility: 'private' }],
  ['version (X) { private: } int a;', { visibility: undefined }],
  ['private static struct S { int a; }', { visibility: undefined, storage: [] }],
  ['private enum { a }', { visibility: 'private' }],
  ['extern (C) int a;', { storage: [] }],
])('gives the modifiers that hold in %s', (text, modifiers) => {
  expect(declared(text, 'a').node.modifiers).toMatchObject(modifiers);
});

test.each(['\n', '\r\n'])('makes every word of the grammar a node at its own offset, with %j', (ending) => {
  const text = GRAMMAR.replaceAll('\n', ending);
  expect(syntaxErrorsOf(text)).toEqual([]);
  const tree = parseModule(text);
  const others = new Set();
  for (const lexer = new Lexer(text); lexer.next() !== 'end';) {
    if (lexer.kind === 'identifier' && pathAt(tree, lexer.start).at(-1).text !== lexer.word) others.add(lexer.word);
  }
  expect([...others]).toEqual(['safe', 'mov', 'body', 'C']);
});

test('prefers the name at a boundary between nodes', () => {
  expect(pathAtCursor('int[] a = b|[1];').at(-1).text).toBe('b');
  expect(pathAtCursor('int[]|a;').at(-1).text).toBe('a');
});

test.each([
  '"}"',
  "'}'",
  '`}`',
  'r"\\"',
  'q"(")"',
  'q{ { } }',
  'i"$("}")"',
  '1 /* } */',
  '1 /+ /+ +/ } +/',
  '1 // }\n',
])('finds the end of a body that holds %j', (value) => {
  const { members } = parseModule(`void f() {\n a = ${value};\n}\nint b;`);
  expect(members.map(({ name }) => name.text)).toEqual(['f', 'b']);
  expect(members[0].body.statements).toHaveLength(1);
  expect(members[0].body.statements).toBe(members[0].body.statements);
});

test('walks parents first, and leaves out what the visitor declines', () => {
  const seen = [];
  walk(parseModule('int f() { hidden; } int a;'), (node, ancestors) => {
    seen.push(`${ancestors.length} ${node.kind}`);
    return node.kind !== 'function';
  });
  expect(seen).toEqual(['0 module', '1 function', '1 variable', '2 basicType', '2 name']);
});

describe.each([
  ['ldc2', ldcLibrary],
  ['gdc', gdcLibrary],
])('the library of %s', (tool, library) => {
  withTool(tool)('has no syntax error and no gap in its trees', () => {
    const faults = [];
    let count = 0;
    for (const [name, text] of sourcesIn(library())) {
      count++;
      if (syntaxErrorsOf(text).length > 0 || nodesOf(parseModule(text), 'missing').length > 0) faults.push(name);
    }
    expect(count).toBeGreaterThan(500);
    expect(faults).toEqual([]);
  });
});
