import { spawnSync } from 'node:child_process';
import { mixinsIn, Resolver } from '../../../server/semantic';
import { openProject } from '../../support/project';

/** What the evaluator makes of each expression as the argument of a mixin; undefined where it does not know. */
export function evaluatedTexts(declarations, expressions, files = {}, flags = []) {
  const mixins = expressions.map((each) => `void user() { mixin("/+", ${each}, "+/"); }`);
  const project = openProject(
    { 'app.d': `${declarations}\n${mixins.join('\n')}`, ...files },
    { roots: ['app.d'], flags },
  );
  const source = project.files.source(project.pathOf('app.d'));
  const resolver = new Resolver(project.workspace.tableFor(source.path));
  const sites = mixinsIn(resolver, source, { start: declarations.length, end: Infinity });
  return [...sites]
    .filter(({ node }) => node.arguments[0].text === '"/+"')
    .map(({ expansion }) => (expansion && !expansion.isPartial ? expansion.text.slice(2, -2) : undefined));
}

/** What `pragma(msg)` prints for each; undefined where the compiler rejects it. */
export function compiledTexts(declarations, expressions) {
  const pragmas = expressions.map(
    (each, index) => `static if (is(typeof({ enum e = ${each}; }))) pragma(msg, "<<${index}>>", ${each}, "<</>>");`,
  );
  const input = `${declarations}\n${pragmas.join('\n')}`;
  const { stderr } = spawnSync('ldc2', ['-o-', '-d', '-'], { input, encoding: 'utf8', maxBuffer: 1 << 26 });
  if (/Error: /.test(stderr)) throw new Error(stderr.match(/.*Error: .*/g).join('\n'));
  const printed = new Map([...stderr.matchAll(/<<(\d+)>>([^]*?)<<\/>>/g)].map(([, index, text]) => [+index, text]));
  return expressions.map((_, index) => printed.get(index));
}
