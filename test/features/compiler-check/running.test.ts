// What is run, and how, shown by scripts that stand in for the compiler.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { prepareCall } from '../../../server/features/compiler-check/call';
import { compilationsOf } from '../../../server/features/compiler-check/compilations';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { writeTree } from '../../support/tree';
import { compiled, fakeCompiler } from './checking';

const MAIN = { 'main.d': 'void main() {}\n' };
const posix = process.platform === 'win32' ? describe.skip : describe;

/** A compiler that notes its words, folder and environment. */
function recorder(name = 'ldc2', others = {}) {
  const log = `${writeTree({})}/log`;
  const script = `printf '%s\\n' "$@" > '${log}'; { pwd; ls -A; } > '${log}.folder'; env > '${log}.env'`;
  const read = (ending = '') =>
    fs
      .readFileSync(log + ending, 'utf8')
      .trimEnd()
      .split('\n');
  return { compiler: fakeCompiler(name, script, others), read, hasRun: () => fs.existsSync(log) };
}

posix('a hostile project', () => {
  test('gets no flag through that runs or writes anything', async () => {
    const { compiler, read } = recorder();
    const evil = '-plugin=x.so -L-evil -gcc=./cc -Xcc=-evil -P-evil -of=x -mixin=x -Xf=x -deps=x -cache=x -Hd=x';
    const { root, failures } = await compiled(
      {
        'dmodls.json': JSON.stringify({
          flags: [...evil.split(' '), '@more.rsp', '-conf=ldc2.conf', '-version=A', '-run', '-x.d'],
          versions: ['B -run'],
          roots: ['*.d'],
        }),
        'more.rsp': `${evil} -release`,
        'ldc2.conf': `default: { switches = ["-plugin=x.so", "-d-version=C", "-I${path.dirname(compiler)}/../import"]; };`,
        '@more.rsp.d': 'module a;',
        '-x.d': 'module b;',
      },
      { compiler, env: { DFLAGS: evil, CC: './cc', CPPCMD: './cc', DEPENDENCIES_OUTPUT: 'x', COMPILER_PATH: '.' } },
    );
    expect(failures).toEqual([]);
    expect(read().filter((word) => !word.startsWith('-I/'))).toEqual([
      ...['-o-', '-vcolumns', '-verrors=200', '-conf=', '-d-version=B -run', '-d-version=A', '-d-version=C'],
      ...['-release', `${root}/-x.d`, `${root}/@more.rsp.d`],
    ]);
    const [folder, ...entries] = read('.folder');
    expect([folder.startsWith(root), entries, fs.existsSync(folder)]).toEqual([false, [], false]);
    expect(read('.env').filter((line) => /^(DFLAGS|CC|CPPCMD|DEPENDENCIES_OUTPUT|COMPILER_PATH)=/.test(line))).toEqual(
      [],
    );
  });

  test.each([
    ['a quote in a word', { versions: ['A" "-run'] }, 'would misread the characters'],
    ['a line break in a word', { flags: ['-mtriple=a\n-run'] }, 'would misread the characters'],
    ['string imports from elsewhere', { flags: [`-J${writeTree({})}`] }, 'a folder outside it'],
    ['string imports from above', { flags: ['-J..'] }, 'a folder outside it'],
  ])('is refused for %s', async (_, settings, reason) => {
    const { compiler, hasRun } = recorder();
    const { failures } = await compiled({ ...MAIN, 'dmodls.json': JSON.stringify(settings) }, { compiler });
    expect([failures, hasRun()]).toEqual([[expect.stringContaining(reason)], false]);
  });

  test('cannot make a folder its own by running a compile command there', async () => {
    const { compiler } = recorder();
    const root = writeTree(MAIN);
    const file = `${root}/main.d`;
    const commands = [{ directory: writeTree({}), file, arguments: ['ldc2', '-J.', file] }];
    fs.writeFileSync(`${root}/compile_commands.json`, JSON.stringify(commands));
    const { workspace } = openProject({}, { env: { ...process.env, DC: compiler } });
    workspace.setInputs([root], []);
    const [compilation] = finish(compilationsOf(workspace, () => true));
    expect(prepareCall(compilation, workspace.options).reason).toContain('a folder outside it');
  });

  test('does not get its own compiler run', async () => {
    const { compiler, hasRun } = recorder('ldc2', MAIN);
    const top = path.join(compiler, '../..');
    const { failures } = await compiled(
      { 'dmodls.json': '{}' },
      { compiler, roots: [`../${path.basename(top)}/main.d`] },
    );
    expect([failures, hasRun()]).toEqual([[expect.stringContaining('belongs to the project')], false]);
  });

  test('cannot have another file quoted through #line', async () => {
    const secret = `${writeTree({ key: 'secret' })}/key`;
    const compiler = fakeCompiler('ldc2', `echo '${secret}(1,1): Error: bad' >&2; exit 1`);
    const [only] = (await compiled(MAIN, { compiler })).all();
    expect([path.basename(only.location.path), only.related]).toEqual(['main.d', []]);
  });
});

posix('the run', () => {
  test('takes string imports from wherever the user says', async () => {
    const flags = [`-J${writeTree({})}`];
    for (const options of [{ flags }, { settings: { flags } }]) {
      const { compiler, read } = recorder();
      await compiled(MAIN, { compiler, ...options });
      expect(read()).toContain(flags[0]);
    }
  });

  test('is never one of rdmd, which would run the program', async () => {
    const { compiler, read } = recorder('dmd', { 'bin/rdmd': '#!/bin/sh\nexit 9' });
    const { failures } = await compiled(MAIN, { compiler: compiler.replace(/dmd$/, 'rdmd') });
    expect([failures, read()[0]]).toEqual([[], '-o-']);
  });

  test('is left out while a dependency is missing', async () => {
    const { compiler, hasRun } = recorder();
    const files = { 'dub.sdl': 'name "a"\ndependency "nowhere" version="1.0.0"', 'source/app.d': 'import nowhere;' };
    const { failures, all } = await compiled(files, { compiler });
    expect([failures, hasRun()]).toEqual([[expect.stringContaining('a dependency is missing')], false]);
    expect(all().map(({ code }) => code)).toEqual(['project-dependency-missing']);
  });

  test.each([
    ['echo "Error: unknown switch" >&2; exit 1', 'ended with status 1: unknown switch.'],
    ['echo "cannot load libLLVM" >&2; exit 127', 'ended with status 127: cannot load libLLVM.'],
    ['kill -SEGV $$', 'crashed or ran out of memory (SIGSEGV).'],
  ])('fails with one message: %s', async (script, reason) => {
    const compiler = fakeCompiler('ldc2', script);
    const { failures, all } = await compiled(MAIN, { compiler });
    expect([failures, all()]).toEqual([[`The compiler check failed: ${compiler} ${reason}`], []]);
  });

  test('ends at its time limit', async () => {
    const { failures } = await compiled(MAIN, { compiler: fakeCompiler('ldc2', 'sleep 60'), run: { timeLimitMs: 50 } });
    expect(failures).toEqual([expect.stringContaining('was stopped after 0.05 seconds')]);
  });

  test('ends with its children when it is cancelled', async () => {
    const note = `${writeTree({})}/child`;
    const compiler = fakeCompiler('ldc2', `sleep 60 & echo $! > '${note}.new'; mv '${note}.new' '${note}'; wait`);
    const controller = new AbortController();
    const run = compiled(MAIN, { compiler, run: { signal: controller.signal } });
    await until(() => fs.existsSync(note));
    controller.abort();
    expect((await run).failures).toEqual(['cancelled']);
    await until(() => !isRunning(Number(fs.readFileSync(note, 'utf8'))));
  });

  test('says nothing about a file that changed meanwhile', async () => {
    const script = 'for last; do :; done; echo "// more" >> "$last"; echo "$last(1,6): Error: bad" >&2; exit 1';
    const { failures, all } = await compiled(MAIN, { compiler: fakeCompiler('ldc2', script) });
    expect([failures, all()]).toEqual([[], []]);
  });
});

async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 5));
}

/** In a container, nobody may collect an orphan that has ended. */
function isRunning(pid) {
  return /^[^Z]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim());
}
