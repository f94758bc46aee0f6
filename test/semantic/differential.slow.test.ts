import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { resolvePath, Resolver, typeText } from '../../server/semantic';
import { pathAt } from '../../server/syntax/tree/traversal';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';

const DECLARATIONS = `
interface I {} class Base {} class Left : Base, I {} class Right : Base {}
struct S { int n; const(char)[] text; static int count; int[] list; inout(int)[] view() inout { return list; } }
enum E { a, b } enum Small : ubyte { c } enum Word : string { w = "w" }
T same(T)(T value) { return value; } T first(T)(T[] values) { return values[0]; }`;
// prettier-ignore
const TYPES = {
  number: ['bool', 'byte', 'ubyte', 'short', 'char', 'wchar', 'dchar', 'int', 'uint', 'long', 'ulong', 'float', 'double',
    'real', 'const int', 'immutable long', 'shared int', 'shared const int', 'E', 'Small', 'size_t', 'ptrdiff_t'],
  array: ['int[]', 'const(int)[]', 'const int[]', 'immutable(int)[]', 'long[]', 'int[3]', 'string', 'char[]', 'wstring',
    'shared(const(int))[]', 'Left[]', 'Base[]', 'int[][]', 'Word'],
  pointer: ['int*', 'const(int)*', 'void*', 'char*', 'immutable(int)*'],
  object: ['Base', 'Left', 'Right', 'I', 'const Left', 'immutable Right', 'Object'],
  record: ['S', 'const S', 'shared S', 'immutable S', 'shared const S', 'S*'],
  table: ['int[string]', 'const(int[string])'],
};
const variablesOf = (sort) => TYPES[sort].map((_, index) => `${sort}${index}`);
const form = (text, ...parts) => fc.tuple(...parts).map((values) => text.replace(/#(\d)/g, (_, at) => values[at]));
const pick = (words) => fc.constantFrom(...words.split(' '));

const { any: expression } = fc.letrec((tie) => {
  const [number, array, pointer, object] = ['number', 'array', 'pointer', 'object'].map(tie);
  const [record, table] = ['record', 'table'].map((sort) => fc.constantFrom(...variablesOf(sort)));
  const sort = (name, literals, ...forms) =>
    fc.oneof(
      { maxDepth: 2, depthIdentifier: 'expression' },
      { weight: forms.length, arbitrary: fc.oneof(fc.constantFrom(...variablesOf(name)), pick(literals)) },
      form('(bool_ ? #0 : #1)', tie(name), tie(name)),
      form('(() { if (bool_) return #0; return #1; }())', tie(name), tie(name)),
      form('same(#0)', tie(name)),
      ...forms,
    );
  return {
    number: sort(
      'number',
      `1 2u 3L 0x80000000 4294967296 0b1 1.5 2f 1e3L 'a' 'é' '\\u20ac' '\\xff' true E.a __LINE__ int.max byte.min`,
      form('(#0 #1 #2)', number, pick('+ - * / % & | ^ << >> ^^ == <'), number),
      form('(#0#1)', pick('- ~ ! +'), number),
      form('(#0 - #1)', pointer, pointer),
      form('#0.#1', array, pick('length sizeof')),
      form('#0[0]', array),
      form('first(#0)', array),
      form('(*#0)', pointer),
      form('#0.#1', record, pick('n count')),
      form('#0["k"]', table),
      form('(cast(#0) #1)', fc.constantFrom('', 'const', 'shared', 'shared const', 'byte', 'size_t'), number),
    ),
    array: sort(
      'array',
      '"é" "w"w "d"d null [] [1,2,3,4,5,6,7,8,9.5]',
      form('[#0, #1]', number, number),
      form('[#0, #1]', object, object),
      form('[#0, #1]', array, array),
      form('(#0 ~ #1)', array, fc.oneof(array, number)),
      form('#0#1', array, pick('[] [0..1] .dup .idup')),
      form('#0.#1', record, pick('text list view()')),
      form('#0.#1', table, pick('keys values')),
      form('(new int[#0])', pick('1 2')),
    ),
    pointer: sort(
      'pointer',
      'null',
      form('(#0 + #1)', pointer, number),
      form('#0.ptr', array),
      form('("k" in #0)', table),
    ),
    object: sort('object', 'null', form('(new #0)', pick('Base Left Right'))),
    any: fc.oneof(number, array, pointer, object, form('[#0: #1, #2: #3]', number, number, number, number)),
  };
});

for (const flag of ['-m64', '-m32']) {
  withTool('ldc2')(`an inferred type is the compiler's or unknown (${flag})`, () => {
    const expressions = [
      ...new Set(fc.sample(expression, { seed: 12, numRuns: Number(process.env.FUZZ_RUNS ?? 4000) })),
    ];
    const parameters = Object.entries(TYPES).flatMap(([sort, types]) =>
      types.map((type, at) => `${type} ${sort}${at}`),
    );
    const lines = expressions.map(
      (each, index) =>
        `static if (is(typeof(${each}))) { alias T${index} = typeof(${each}); pragma(msg, "${index} ", T${index}); }`,
    );
    const text = `${DECLARATIONS}\nvoid f(bool bool_, ${parameters.join(', ')}) {\n${lines.join('\n')}\n}`;
    const { workspace, files, pathOf, root } = openProject({ 'app.d': text }, { flags: [flag] });
    const { stderr } = spawnSync('ldc2', ['-o-', '-d', flag, 'app.d'], { cwd: root, encoding: 'utf8' });
    const judged = [...stderr.matchAll(/^(\d+) (.*)$/gm)];

    const source = files.source(pathOf('app.d'));
    const resolver = new Resolver(workspace.tableFor(source.path));
    const known = judged.flatMap(([, index, expected]) => {
      const path = pathAt(resolver.treeOf(source), text.indexOf(`T${index} =`));
      const inferred = typeText(resolvePath(resolver, source, path).type());
      return inferred ? [{ expression: expressions[index], inferred, expected }] : [];
    });
    const wrong = known.filter(({ inferred, expected }) => inferred !== expected);
    expect(wrong.map((each) => `${each.expression} is ${each.expected}, not ${each.inferred}`)).toEqual([]);
    // Skipped: what the compiler rejects, and what is left unknown.
    expect(judged.length / expressions.length).toBeGreaterThan(0.6);
    expect(known.length / judged.length).toBeGreaterThan(0.85);
  });
}
