import { spawnSync } from 'node:child_process';
import { completion } from '../../../server/features/completion/completion';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { writeTree } from '../../support/tree';

const IMPORTS = 'import std.algorithm, std.array, std.ascii, std.math, std.path, std.range, std.string, std.utf;';
const TYPES = ['int[]', 'string', 'double', 'int', 'char[4]', 'int[string]', 'typeof(iota(3))'];
const ARGUMENTS = ['', 'value', '1'];

withTool('ldc2')('every function of Phobos that the compiler lets a value call is offered', () => {
  const uses = [...TYPES, 'Unknown'].map((type, at) => `void use${at}(${type} value) { value.$${at}; }`);
  const { workspace, cursors } = openProject({ 'app.d': [IMPORTS, ...uses].join('\n') });
  const lists = cursors.map(({ path, offset }) =>
    finish(completion(workspace, path, offset)).items.map(({ name, kind }) => ({ name, kind })),
  );
  const functions = lists.at(-1).filter(({ name, kind }) => kind === 'function' && !name.startsWith('_'));
  const probes = TYPES.map((type, at) => {
    const hidden = functions.filter(({ name }) => !lists[at].some((item) => item.name === name));
    expect(hidden.length).toBeGreaterThan(50);
    const calls = hidden.flatMap(({ name }) => ARGUMENTS.map((rest) => `value.${name}(${rest})`));
    const lines = calls.map((call) => `static if (__traits(compiles, ${call})) pragma(msg, "${type} ${call}");`);
    return `void use${at}(${type} value) {\n${lines.join('\n')}\n}`;
  });
  const cwd = writeTree({ 'probe.d': [IMPORTS, ...probes].join('\n') });
  const { status, stderr } = spawnSync('ldc2', ['-o-', '-d', 'probe.d'], { cwd, encoding: 'utf8' });
  expect([status, stderr]).toEqual([0, '']);
});
