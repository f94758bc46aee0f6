import fs from 'node:fs';
import path from 'node:path';
import { FileStore } from '../../server/files/file-store';
import { mayRun } from '../../server/project/compiler/may-run';
import { commandLineProject } from '../../server/project/discover';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';

/** `names` are empty files, or links written `from -> to`. */
function treeOf(names) {
  const root = writeTree({});
  for (const name of names) {
    const [from, to] = name.split(' -> ').map((each) => path.join(root, each));
    fs.mkdirSync(path.dirname(from), { recursive: true });
    if (to) fs.symlinkSync(path.relative(path.dirname(from), to), from);
    else fs.writeFileSync(from, '');
  }
  return root;
}

function permission(command, open, names) {
  const root = treeOf(names);
  const openFolders = open.map((folder) => path.join(root, folder));
  return mayRun(new FileStore(), `${root}/${command}`, { env: { HOME: `${root}/home` }, openFolders }).kind;
}

test.each([
  ['in the open folder', 'p/bin/dmd', ['p'], []],
  ['in the package above', 'p/bin/dmd', ['p/a/b'], ['p/dub.sdl']],
  ['in the checkout around a submodule', 'p/bin/dmd', ['p/deps/x'], ['p/.git/HEAD', 'p/deps/x/.git']],
  ['beside a Makefile above', 'p/bin/dmd', ['p/lib'], ['p/Makefile']],
  ['beside the source folder', 'p/bin/dmd', ['p/source/app'], []],
  ['beside sources above', 'p/bin/dmd', ['p/lib'], ['p/build.d']],
  ['in another workspace folder', 'q/bin/dmd', ['p', 'q'], []],
  ['that links into the project', 'bin/dmd', ['p'], ['p/x', 'bin/dmd -> p/x']],
  ['that links out of the project', 'p/bin/dmd', ['p'], ['tools/rm', 'p/bin/dmd -> tools/rm']],
  ['that passes through the project', 'bin/dmd', ['p'], ['tools/rm', 'p/x -> tools/rm', 'bin/dmd -> p/x']],
  ['in a folder that links into the project', 'bin/dmd', ['p'], ['p/bin/dmd', 'bin -> p/bin']],
  ['in a project that is opened through a link', 'p/bin/dmd', ['alias'], ['p/.git', 'p/a/x', 'alias -> p/a']],
  ['that npm put on PATH', 'node_modules/.bin/dmd', ['p'], []],
  ['in a checkout in the open home folder', 'home/code/p/bin/dmd', ['home'], ['home/code/p/.git']],
])('a program %s is not run', (_, command, open, names) => expect(permission(command, open, names)).toBe('refused'));

test.each([
  ['beside the project', 'tools/bin/dmd', ['p/source'], ['p/dub.sdl']],
  ['in a home folder that is a repository', 'home/bin/dmd', ['home/p'], ['home/.git']],
  ['in the open home folder', 'home/dlang/ldc/bin/ldc2', ['home'], []],
  ['of a version manager', 'home/.asdf/shims/dmd', ['home'], ['home/.asdf/.git']],
  ['behind a loop of links', 'bin/dmd', ['p'], ['bin/dmd -> bin/dmd']],
])('a program %s may be run', (_, command, open, names) => expect(permission(command, open, names)).toBe('allowed'));

test('a relative path is not run', () => {
  expect(mayRun(new FileStore(), 'bin/dmd', { env: {}, openFolders: [] }).kind).toBe('refused');
});

withTool('sh')("neither the search nor a wrapper script reaches the project's compiler", () => {
  const root = treeOf(['p/dub.sdl', 'p/sub/a.d', 'p/bin/x', 'wrappers/x']);
  const script = (file, text) => fs.writeFileSync(`${root}/${file}`, `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  for (const file of ['p/bin/dmd', 'p/bin/helper', 'p/sub/dmd']) script(file, `: > '${root}/harm'`);
  script('wrappers/ldc2', `: > '${root}/asked'; helper`);
  const PATH = ['', '.', '../bin', `${root}/p/bin`, `${root}/wrappers`].join(':');
  for (const DC of [undefined, './dmd', '../p/bin/dmd', `${root}/p/bin/dmd`]) {
    const options = { env: { PATH, DC }, workingFolder: `${root}/p/sub`, systemRoot: root, clientSettings: undefined };
    commandLineProject(new FileStore(), [], { ...options, flags: [`${root}/p/bin/dmd`] });
  }
  expect(['asked', 'harm'].filter((mark) => fs.existsSync(`${root}/${mark}`))).toEqual(['asked']);
});
