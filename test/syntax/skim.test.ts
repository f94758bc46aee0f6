import fs from 'node:fs';
import path from 'node:path';
import { conditionsAround } from '../../server/conditions/condition';
import { declarationsOf } from '../../server/syntax/declarations/declarations';
import { skim } from '../../server/syntax/declarations/skim';
import { parseModule } from '../../server/syntax/parser/module';
import { ldcLibrary, withTool } from '../support/tools';

const topLevelOf = (text) => declarationsOf({ node: parseModule(text), role: 'body' });

function structureOf({ imports, mixins, specifications }) {
  const conditions = (innermost) =>
    conditionsAround(innermost).map(({ kind, name, holds }) => [kind, kind === 'static-if' ? '' : name, holds]);
  return [
    imports.map(({ node, condition }) => [node.name.text, node.modifiers.visibility, conditions(condition)]),
    specifications.map(({ name, condition }) => [name, conditions(condition)]),
    mixins.length,
  ];
}

function expectAgreement(text) {
  const { words, skeleton } = skim(text);
  const parsed = topLevelOf(text);
  const names = [...parsed.names].filter(
    ([name, [{ owner }]]) => !name.endsWith('this') && (!owner || owner.kind === 'enum'),
  );
  expect(names.map(([name]) => name).filter((name) => !words.has(name))).toEqual([]);
  expect(structureOf(topLevelOf(skeleton))).toEqual(structureOf(parsed));
}

test('sees into blocks that open no scope, and into no others', () => {
  const text = `
    version (A) void f() { int local; } else public import a.b, c : d = e;
    @safe @tag(1) extern (C++, space) { enum : Base!(int) { one, two = 2 } int three, four; }
    static if (x) { struct S { int field; } } else: package: mixin M!int named;
    auto g = () { int inLambda; }; union { int five; } import last;`;
  expectAgreement(text);
  expect(['local', 'field', 'inLambda'].filter((name) => skim(text).words.has(name))).toEqual([]);
});

test('leaves out the names that are only used', () => {
  const text = `import a : imported; string f(); Type[] all = value + more, rest; alias Name = Target;
    class C : Base, Face {} enum E : Kind { member } Box!Item* box;`;
  expect([...skim(text).words]).toEqual(['f', 'all', 'rest', 'Name', 'C', 'E', 'box']);
});

test.each(['void f() {', 'int x; }', 'void f(int x;', 'auto (a, b) = t;', '(int a, int b) = t;'])(
  'leaves `%s` to the parser',
  (text) => {
    expect(skim(text)).toBeUndefined();
  },
);

withTool('ldc2')('agrees with the parser on Phobos', () => {
  const folder = path.join(ldcLibrary(), 'std');
  for (const name of fs.readdirSync(folder).filter((each) => each.endsWith('.d'))) {
    expectAgreement(fs.readFileSync(path.join(folder, name), 'utf8'));
  }
});
