import { spawnSync } from 'node:child_process';
import { finish } from '../../server/files/work';
import { evaluate, ResolvedFile, Resolver, typeText, valueOf } from '../../server/semantic';
import { openProject } from '../support/project';
import { withTool } from '../support/tools';
import { expectDefinitions } from './marks';

// Each use compiles only if the variable has the one type with that member.
const USES = `
  ps.map!(a => a.age).filter!(a => a > 1); ps.filter!(a => a.age > 1).map!(a => a.age); ps.map!(a => a, a => a.age);
  ps.map!(a => [a]).joiner.map!(a => a.age); ps.sort!((a, b) => a.age < b.age).map!(a => a.age);
  ps.each!(a => a.age); ps.each!((a) { a.age++; }); ps.any!(a => a.age > 1); ps.all!(a => a.age > 1);
  ps.canFind!((a, b) => a.age == b.id)(Q()); ps.find!(a => a.age > 1); ps.count!(a => a.age > 1);
  ps.until!(a => a.age > 1); ps.fold!((a, b) => Q(a.id + b.age))(Q()); reduce!((a, b) => Q(a.id + b.age))(Q(), ps);
  ps.reduce!((a, b) => a.age > b.age ? a : b); ps.maxElement!(a => a.age); ps.uniq!((a, b) => a.age == b.age);
  ps.chunkBy!(a => a.age); ps.remove!(a => a.age > 1); ps.schwartzSort!(a => a.age);
  ps.multiSort!((a, b) => a.age < b.age, (a, b) => a.age > b.age); ps.equal!((a, b) => a.age == b.id)(qs);
  ps.filter!(not!(a => a.age > 1)); ordered!((a, b) => a.age > b.age)(ps[0], ps[1]); maybe.apply!(a => a.age);
  table.byValue.map!(a => a.age); ps.enumerate.map!(a => a.value.age); chain(ps, ps).map!(a => a.age);
  sum.match!(a => a.age, b => b.id); sum.match!((P p) => 1, (b) { return b.id; });
  match!((P a, b) => 0, (a, P b) => a.id, (a, b) => b.id)(sum, sum); either.visit!(b => b.id, (P p) => 1);
  foreach (a, b; zip(ps, qs)) a.age = b.id;
  foreach (i, a; ps.enumerate) a.age++;
  foreach (key, a; table.byPair) a.age++;
  foreach (a, count; ps.group) a.age++;`;
const PROGRAM = `import std.algorithm, std.array, std.functional, std.range, std.sumtype, std.typecons, std.variant;
  struct P { int /*age*/age; } struct Q { int /*id*/id; }
  void f(P[] ps, Q[] qs, SumType!(P, Q) sum, Algebraic!(P, Q) either, Nullable!P maybe, P[string] table) {
    ${USES.replace(/\.(age|id)\b/g, './*>$1*/$1')}
  }`;

withTool('ldc2')('lambdas, handlers and unpacked elements get the types that the compiler gives them', () =>
  expectDefinitions(PROGRAM),
);

withTool('ldc2')('a value keeps its type through forward', () =>
  expectDefinitions(`import core.lifetime; struct P { int /*age*/age; }
    int inner(T)(T t) { return t./*>age*/age; } int outer(Ts...)(auto ref Ts all) { return inner(forward!all); }
    int x = outer(P());`),
);

withTool('ldc2')('the types of lambdas, handlers and elements are facts, not guesses', () => {
  const { workspace, files, pathOf } = openProject({ 'app.d': PROGRAM });
  const source = files.source(pathOf('app.d'));
  const doubtful = finish(new ResolvedFile(workspace.tableFor(source.path), source).names())
    .filter(({ start, end, answer }) => answer.kind !== 'found' && /^(?:age|id)$/.test(source.text.slice(start, end)))
    .map(({ start }) => source.text.slice(start - 50, start + 3));
  expect(doubtful).toEqual([]);
});

// prettier-ignore
const SUBJECTS = ['int', 'const ubyte', 'bool', 'dchar', 'double', 'E', 'Word', 'int*', 'int[]', 'const(int[])', 'void[]',
  'string', 'char[]', 'dstring', 'char[3]', 'int[string]', 'S', 'C', 'Input', 'Input*', 'Endless', 'Wrapper', 'Applied',
  'typeof(iota(3))', 'typeof([1].map!"a")', 'typeof("a".filter!"true")', 'typeof(repeat(1))', 'void function(int)'];
const TRAITS = `isInputRange isForwardRange isBidirectionalRange isRandomAccessRange isInfinite hasLength hasSlicing
  hasIndirections isSomeString isNarrowString isAutodecodableString isConvertibleToString isSomeChar isBoolean isIntegral
  isFloatingPoint isNumeric isUnsigned isSigned isArray isDynamicArray isPointer isAggregateType isIterable isCallable
  isSomeFunction Unqual ElementType ElementEncodingType ForeachType OriginalType`.split(/\s+/);
// prettier-ignore
const FORMS = ['isOutputRange!(#, int)', 'CommonType!(#, long)', 'allSatisfy!(isIntegral, int, #)',
  'anySatisfy!(isArray, int, #)', 'ReturnType!(# function())', 'Parameters!(void function(#))[0]',
  'staticMap!(Unqual, int, #)[1]', 'substInout!(#)', 'substInout!(inout(#)[])',
  'ReturnType!(SetFunctionAttributes!(# function(), "C", FunctionAttribute.safe))'];
const DECLARATIONS = `import std.algorithm, std.meta, std.range, std.traits, core.internal.traits : substInout;
  enum E { a } enum Word : string { w = "w" } struct S { int n; } class C {}
  struct Input { int front; bool empty; void popFront() {} }
  struct Endless { int front; enum empty = false; void popFront() {} Endless save() { return this; } }
  struct Wrapper { string text; alias text this; }
  struct Applied { int opApply(int delegate(long)) { return 0; } }
  template shown(x...) { enum shown = x[0].stringof; }`;

withTool('ldc2')('the common traits, built in or instantiated, give the answer of the compiler, or none', () => {
  const instances = SUBJECTS.flatMap((subject) => [
    ...TRAITS.map((trait) => `${trait}!(${subject})`),
    ...FORMS.map((form) => form.replace('#', subject)),
  ]);
  const lines = instances.map(
    (each) => `static if (__traits(compiles, shown!(${each}))) pragma(msg, ${each}); else pragma(msg, "-");`,
  );
  const { workspace, files, pathOf, root } = openProject({
    'app.d': `${DECLARATIONS}\n${instances.map((each, index) => `alias x${index} = ${each};`).join('\n')}`,
    'judge.d': `${DECLARATIONS}\n${lines.join('\n')}`,
  });
  const judged = spawnSync('ldc2', ['-o-', '-d', 'judge.d'], { cwd: root, encoding: 'utf8' }).stderr.trim().split('\n');
  expect(judged).toHaveLength(instances.length);

  const resolver = new Resolver(workspace.tableFor(pathOf('app.d')));
  const scope = resolver.moduleScope(files.source(pathOf('app.d')));
  const ours = scope.node.members.slice(-instances.length).map(({ target }) => {
    resolver.begin();
    const { kind, type, constant } = valueOf(evaluate(target, scope));
    return kind === 'type' ? typeText(type) : constant === undefined ? undefined : String(Boolean(constant));
  });
  const isComparable = (index) =>
    ours[index] !== undefined &&
    judged[index] !== '-' &&
    !/[!(]/.test(judged[index].replace(/const\(|immutable\(/g, ''));
  const compared = instances.map((_, index) => index).filter(isComparable);
  const wrong = compared.filter((index) => ours[index] !== judged[index]);
  expect(wrong.map((index) => `${instances[index]} is ${judged[index]}, not ${ours[index]}`)).toEqual([]);
  expect(compared.length).toBeGreaterThan(0.85 * instances.length);
});
