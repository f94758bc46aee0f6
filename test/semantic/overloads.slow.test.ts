import { spawnSync } from 'node:child_process';
import { likeliest, resolvePath, Resolver } from '../../server/semantic';
import { pathAt } from '../../server/syntax/tree/traversal';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';

const DECLARATIONS = `struct Box(T) {} class Base {} class Leaf : Base {}
  __gshared { int number; int[] list; string text; Box!int box; Leaf leaf; }`;

// prettier-ignore
const FUNCTIONS = ['(int x)', '(long x)', '(ref int x)', '(const(int)[] x)', '(Base x)', '(int[] x...)', '(T)(T x)',
  '(T)(ref T x)', '(T)(const T x)', '(T)(T[] x)', '(T)(const T[] x)', '(T : long)(T x)', '(T : Base)(T x)', '(T)(Box!T x)',
  '(Ts...)(Ts x)', '(T, Ts...)(T x, Ts rest)', '(T)(T x, int y = 0)', '()(int x)'];
const CALLS = ['(1)', '(number)', '(list)', '(text)', '(box)', '(leaf)'];
// prettier-ignore
const TEMPLATES = ['(T)', '(alias a)', '(Ts...)', '(T, Ts...)', '(T : long)', '(T : U[], U)', '(T : Base)', '(T : Box!U, U)',
  '(int n)', '(long n)', '(int n : 1)', '(string s)', '(T, U = int)'];
const ARGUMENTS = ['!int', '!(int[])', '!Leaf', '!(Box!int)', '!1', '!"s"', '!number'];

const SORTS = [
  ['functions', FUNCTIONS, CALLS, (name, head, result) => `${result} ${name}${head} { return 0; }`],
  [
    'templates',
    TEMPLATES,
    ARGUMENTS,
    (name, head, result) => `template ${name}${head} { enum ${name} = ${result}.init; }`,
  ],
];

for (const [sort, ...parts] of SORTS)
  withTool('ldc2')(`of two ${sort}, the one that is found is the choice of the compiler`, () => compare(...parts));

function compare(heads, uses, declare) {
  const pairs = heads.flatMap((one) => heads.filter((other) => other !== one).map((other) => [one, other]));
  const declarations = pairs.map(
    ([one, other], at) => `${declare(`f${at}`, one, 'byte')}\n${declare(`f${at}`, other, 'short')}`,
  );
  const cases = pairs.flatMap((pair, at) => uses.map((use) => ({ pair, use, code: `f${at}${use}` })));
  const lines = cases.map(
    ({ code }, at) => `static if (is(typeof(${code}))) pragma(msg, "${at} ", typeof(/*${at}*/${code}));`,
  );
  const text = [DECLARATIONS, ...declarations, ...lines].join('\n');
  const { workspace, files, pathOf, root } = openProject({ 'app.d': text });
  const { stderr } = spawnSync('ldc2', ['-o-', '-d', 'app.d'], { cwd: root, encoding: 'utf8' });

  const source = files.source(pathOf('app.d'));
  const resolver = new Resolver(workspace.tableFor(source.path));
  const results = [...stderr.matchAll(/^(\d+) (byte|short)$/gm)].map(([, at, result]) => {
    const offset = text.indexOf(`/*${at}*/`) + at.length + 5;
    const answer = resolvePath(resolver, source, pathAt(resolver.treeOf(source), offset)).chosen();
    const { start, end } = likeliest(answer)[0].node;
    return { ...cases[at], kind: answer.kind, isRight: text.slice(start, end).includes(result), result };
  });
  const wrong = results.filter(({ kind, isRight }) => kind === 'found' && !isRight);
  const described = ({ pair, use, result }) =>
    `${use} takes ${(result === 'byte' ? pair : pair.toReversed()).join(', not ')}`;
  expect(wrong.map(described)).toEqual([]);
  expect(results.length).toBeGreaterThan(0.3 * cases.length);
  expect(results.filter(({ kind }) => kind === 'found').length).toBeGreaterThan(0.9 * results.length);
}
