import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { dmodls } from '../support/product';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';

const VIEWS = ['first/a.txt', 'second/a.txt', 'second/b c.txt', 'second/sub/d.txt', 'first/e.txt', 'first/unused.txt'];
const FILES = {
  ...Object.fromEntries(VIEWS.map((name) => [name, ''])),
  'main.d': `import util;
    enum a = import("a.txt"), b = import /* raw */ (\`b c.txt\`);
    // import("unused.txt")
    enum text = \`import("unused.txt")\`;
    static if (__traits(compiles, import("gone.txt"))) {}
    mixin(q{ enum e = import("e.txt"); });`,
  'util.d': 'enum d = import("sub/" ~ "d.txt");',
};
const FLAGS = ['-Jfirst', '-J=second', 'main.d'];
const viewsIn = (rule) => VIEWS.filter((name) => rule.includes(name.replace(' ', '\\ ')));

withTool('ldc2')('the make rule has the string imports that the compiler reads', () => {
  const root = writeTree(FILES);
  expect(spawnSync('ldc2', ['-c', '--makedeps=rule', ...FLAGS], { cwd: root }).status).toBe(0);
  const { stdout, stderr } = dmodls(['deps', '--format=make', ...FLAGS], root);
  expect(viewsIn(stdout)).toEqual(viewsIn(fs.readFileSync(`${root}/rule`, 'utf8')));
  expect([viewsIn(stdout).length, stdout.includes('gone.txt'), stderr]).toEqual([4, false, '']);
});

test('a computed name is reported', () => {
  const root = writeTree({ ...FILES, 'util.d': 'enum d(string name) = import(name ~ ".txt");' });
  expect(dmodls(['deps', '--format=make', ...FLAGS], root)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^util\.d:1:23: warning: .*computed/),
  });
});
