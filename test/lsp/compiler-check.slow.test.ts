import fs from 'node:fs';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { fakeCompiler } from '../features/compiler-check/checking';
import { dmodls, serve } from '../support/product';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';

const it = withTool('ldc2');

async function start(files, { compiler = 'ldc2', settings = { compilerCheck: 'save' } } = {}) {
  const root = writeTree(files);
  const client = await serve(root, { env: { DC: compiler }, settings: { ...settings, logLevel: 'debug' } });
  const uri = (name) => uriOf(path.join(root, name));
  const shown = (name) =>
    (client.diagnostics.get(uri(name)) ?? []).map(({ range, code }) => `${range.start.line + 1} ${code}`);
  const said = (method) => client.received.filter((each) => each.method === method).map(({ params }) => params.message);
  const notify = (method, params) => client.connection.sendNotification(method, params);
  const save = async (name, text) => {
    fs.writeFileSync(path.join(root, name), text);
    await client.change(uri(name), text);
    await notify('textDocument/didSave', { textDocument: { uri: uri(name) }, text });
  };
  const shows = (name, ...expected) => client.until(() => shown(name).join() === expected.join());
  const runs = () => said('window/logMessage').filter((line) => /^(?:The c|C)ompiler check/.test(line)).length;
  for (const name of Object.keys(files).filter((each) => each.endsWith('.d'))) await client.open(uri(name));
  return { root, client, uri, shown, shows, said, save, notify, runs };
}

it('messages come with a save, follow edits, and go when the setting is turned off', async () => {
  const { client, uri, shows, save, notify } = await start({ 'main.d': '' });
  await save('main.d', 'int a = "a";\nint b = "b";\n');
  await shows('main.d', '1 compiler', '2 compiler');
  await client.change(uri('main.d'), '\n\nint a = 1;\nint b = "b";\n');
  await shows('main.d', '4 compiler');
  await notify('workspace/didChangeConfiguration', { settings: { dmodls: { compilerCheck: 'off' } } });
  await shows('main.d');
});

it('saving a module checks the open files that import it', async () => {
  const { shows, save } = await start({ 'main.d': 'import lib;\nint a = b;', 'lib.d': 'enum b = 1;' });
  await save('lib.d', 'enum b = "b";');
  await shows('main.d', '2 compiler');
  await save('lib.d', 'enum b = 2;');
  await shows('main.d');
});

it('a fault that we show does not come back as a message once it is mended', async () => {
  const { client, uri, shows, save } = await start({ 'main.d': '' });
  const text = 'int x = "a";\nvoid main() {\n  writeln(1);\n}\n';
  await save('main.d', text);
  await shows('main.d', '1 compiler', '3 name-undefined');
  await client.change(uri('main.d'), `import std.stdio;\n${text}`);
  await shows('main.d', '2 compiler');
});

it('a newer save cancels the run before it', async () => {
  const note = `${writeTree({})}/started`;
  const script = `for last; do :; done
    if grep -q slow "$last"; then touch '${note}'; sleep 600; fi
    echo "$last(1,1): Error: bad" >&2; exit 1`;
  const { shows, save, runs } = await start({ 'main.d': '' }, { compiler: fakeCompiler('ldc2', script) });
  await save('main.d', 'int slow;');
  while (!fs.existsSync(note)) await new Promise((resolve) => setTimeout(resolve, 5));
  await save('main.d', 'int quick;');
  await shows('main.d', '1 compiler');
  expect(runs()).toBe(1);
});

it('a server that is told to end takes the compiler and its folder with it', async () => {
  const note = `${writeTree({})}/folder`;
  const compiler = fakeCompiler('ldc2', `pwd > '${note}.new'; mv '${note}.new' '${note}'; sleep 600`);
  const { client, save } = await start({ 'main.d': '' }, { compiler });
  await save('main.d', 'int x;');
  while (!fs.existsSync(note)) await new Promise((resolve) => setTimeout(resolve, 5));
  client.process.kill('SIGTERM');
  await client.exited;
  expect(fs.existsSync(fs.readFileSync(note, 'utf8').trim())).toBe(false);
});

it('a failure is told once', async () => {
  const compiler = fakeCompiler('ldc2', 'echo "Error: broken" >&2; exit 1');
  const { client, save, said, runs } = await start({ 'main.d': '' }, { compiler });
  for (const count of [1, 2]) {
    await save('main.d', `int x${count};`);
    await client.until(() => runs() === count);
  }
  await client.stop();
  expect(said('window/showMessage')).toEqual([`The compiler check failed: ${compiler} ended with status 1: broken.`]);
});

it('no file of the project turns it on, and opening runs nothing', async () => {
  const note = `${writeTree({})}/ran`;
  const compiler = fakeCompiler('ldc2', `touch '${note}'`);
  const files = { 'dmodls.json': '{ "compilerCheck": "save", "flags": ["--compile"] }', 'main.d': '' };
  const [off, on] = [await start(files, { compiler, settings: {} }), await start(files, { compiler })];
  await off.save('main.d', 'import nowhere;');
  await off.shows('main.d', '1 import-unresolved');
  await on.shows('dmodls.json', '1 project-invalid');
  expect(dmodls(['check'], off.root, { DC: compiler }).stdout).toContain('A project cannot turn the compiler check on');
  expect(fs.existsSync(note)).toBe(false);
});

it('check --compile ends with 0, 1 or 2', () => {
  const root = writeTree({ 'good.d': 'void main() {}', 'bad.d': 'int x = "a";' });
  const check = (...args) => dmodls(['check', '--compile', ...args], root, { DC: 'ldc2' });
  expect(check('good.d')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(check('bad.d')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^bad.d:1:9: error: .*\[compiler\]/),
  });
  expect(check('good.d', '-preview=x')).toMatchObject({ status: 2, stderr: expect.stringMatching(/^dmodls: .*\n$/) });
});
