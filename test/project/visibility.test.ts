import { openProject } from '../support/project';

const INSTALLED = Object.fromEntries(
  ['object', 'std.file', 'std.stdio', 'core.thread'].map((name) => [
    `.installed/${name.replace('.', '/')}.d`,
    `module ${name};`,
  ]),
);

function open(members) {
  const project = openProject({ ...INSTALLED, ...members }, { settings: { stdlibPaths: ['.installed'] } });
  const found = (importer, name) =>
    project.nameOf(project.workspace.tableFor(project.pathOf(importer)).find(name) ?? '');
  return {
    ...project,
    found,
    faults: project.diagnostics().map(({ location, code }) => `${project.lineOf(location)} ${code}`),
  };
}

test('host tools get the installed library, and programs for the kernel its own', () => {
  const { found, faults } = open({
    'rt/object.d': 'module object;',
    'rt/std/stdio.d': 'module std.stdio;',
    'rt/core/port.d': 'module core.port;',
    'init/app.d': 'import std.stdio, core.port; void main() {}',
    'tools/image.d': 'import std.stdio, std.file; void main() {}',
    'tools/log.d': 'import std.stdio;',
  });
  expect(faults).toEqual([]);
  expect(found('init/app.d', 'std.stdio')).toBe('rt/std/stdio.d');
  for (const tool of ['tools/image.d', 'tools/log.d']) {
    expect([found(tool, 'std.stdio'), found(tool, 'object')]).toEqual([
      '.installed/std/stdio.d',
      '.installed/object.d',
    ]);
  }
});

test('a library with its own object.d serves those that import it, and no others', () => {
  const { found, faults } = open({
    'lib/object.d': 'module object;',
    'lib/stl/vector.d': 'module stl.vector;',
    'kernel/task/run.d': 'module task.run; import stl.vector;',
    'other/kit/a.d': 'module kit.a;',
  });
  expect(faults).toEqual([]);
  expect([found('kernel/task/run.d', 'object'), found('other/kit/a.d', 'object')]).toEqual([
    'lib/object.d',
    '.installed/object.d',
  ]);
});

test("a program sees a library beside its demo, but not another program's helper", () => {
  const { faults } = open({
    'zip/zip.d': 'module zip;',
    'zip/demo.d': 'import zip; void main() {}',
    'one/app.d': 'void main() {}',
    'one/util.d': 'module util;',
    'two/app.d': 'import zip;\nimport util;\nvoid main() {}',
  });
  expect(faults).toEqual(['two/app.d:2 import-unresolved']);
});
