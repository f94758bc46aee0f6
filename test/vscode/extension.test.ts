// What can be checked of the extension without VS Code. `npm run test:vscode` does the rest.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { uriOf } from '../../client-stub/client';
import { plainLabel, plainMessage } from '../../client-stub/vscode/extension/plain-text';
import project from '../../package.json';
import { readClientSettings } from '../../server/project/settings';
import { clientSettingSchemas } from '../../server/project/settings-schema';
import { BIN, serve } from '../support/product';
import { writeTree } from '../support/tree';

const files = unzipSync(fs.readFileSync(path.join(BIN, '../dmodls.vsix')));
const read = (name) => Buffer.from(files[path.posix.join('extension', name)]).toString();
const manifest = JSON.parse(read('package.json'));
const { properties } = manifest.contributes.configuration;

test('the package ships the .vsix, which holds each file that its manifest names', () => {
  expect(project.files).toContain('dist/dmodls.vsix');
  expect(manifest.version).toBe(project.version);
  const named = [...read('package.json').matchAll(/"(\.\/[^"]+)"/g)].map(([, name]) => name);
  expect(named).toEqual(expect.arrayContaining(['./extension.js', './dmodls.schema.json', './d.tmLanguage.json']));
  for (const name of named) expect(read(name)).not.toBe('');
  expect(read('../extension.vsixmanifest')).toContain(`Id="dmodls" Version="${project.version}"`);
  expect(read('../[Content_Types].xml')).not.toContain('undefined');
});

test('the extension needs nothing but the editor, and carries the licences of what it bundles', () => {
  const required = [...read('extension.js').matchAll(/\brequire\("([^"]+)"\)/g)].map(([, name]) => name);
  expect([...new Set(required.filter((name) => !isBuiltin(name)))]).toEqual(['vscode']);
  const packages = (notices) => [...notices.matchAll(/^=+\n(\S+) \d/gm)].map(([, name]) => name);
  const bundled = packages(read('THIRD-PARTY-NOTICES.txt'));
  expect(bundled).toEqual(expect.arrayContaining(['vscode-languageclient', 'minimatch', 'valibot']));
  expect(bundled).not.toContain('commander');
  const shipped = fs.readFileSync(path.join(BIN, '../THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(packages(shipped)).toEqual(expect.arrayContaining(bundled));
});

test("each of the server's settings is offered, with a description and a default that the server takes", () => {
  const offered = Object.keys(properties).map((key) => key.replace('dmodls.', ''));
  expect([...offered, '$schema', 'archiveUris', 'fixedSettings'].sort()).toEqual(
    [...Object.keys(clientSettingSchemas()), 'compiler'].sort(),
  );
  for (const { description } of Object.values(properties)) expect(description).toMatch(/^[A-Z].*\.$/);
  const defaults = offered.filter((key) => key !== 'compiler').map((key) => [key, properties[`dmodls.${key}`].default]);
  expect(readClientSettings(Object.fromEntries(defaults), '/').problems).toEqual([]);
});

test.each(['compilerCheck', 'compiler', 'dfmt'])('a workspace cannot set %s', (name) => {
  expect(properties[`dmodls.${name}`].scope).toBe('machine');
  expect(manifest.capabilities.untrustedWorkspaces.restrictedConfigurations).toContain(`dmodls.${name}`);
});

test("a project's text is no icon and no link", () => {
  expect(plainLabel('$(BR) $(D x) $(A_B) $(sync~spin)')).toBe('\\$(BR) $(D x) $(A_B) \\$(sync~spin)');
  expect(plainMessage('[a](command:b).d is gone')).not.toContain('](');
});

test('setup vscode prints a command that a shell reads as meant', () => {
  const folder = `${writeTree({})}/it's $HERE`;
  fs.mkdirSync(folder);
  for (const name of ['dmodls.js', 'cli.js', 'cli.bytecode'])
    fs.copyFileSync(path.join(BIN, '..', name), `${folder}/${name}`);
  const { stdout } = spawnSync(process.execPath, [`${folder}/dmodls.js`, 'setup', 'vscode'], { encoding: 'utf8' });
  const words = spawnSync('sh', ['-c', `code() { printf '%s\\n' "$@"; }\n${stdout}`], { encoding: 'utf8' }).stdout;
  expect(words).toBe(`--install-extension\n${folder}/dmodls.vsix\n--force\n`);
});

test('the server inside starts by itself, and answers what the status item and the report ask', async () => {
  const unpacked = writeTree({ 'dmodls.js': read('server/dmodls.js'), 'server.js': read('server/server.js') });
  const root = writeTree({
    'dub.sdl': 'name "shop"\nconfiguration "cli" {\n}\nconfiguration "web" {\n}\n',
    'source/app.d': 'void main() {}\n',
  });
  const compiler = writeTree({ 'bin/dmd': '', 'import/object.d': 'module object;\n' });
  const client = await serve(root, {
    command: [process.execPath, `${unpacked}/dmodls.js`, '--stdio', `--clientProcessId=${process.pid}`],
    settings: { dubConfiguration: 'web', frontend: '2.111' },
    env: { DC: `${compiler}/bin/dmd` },
  });
  const run = (command, file) => client.request('workspace/executeCommand', { command, arguments: [uriOf(file)] });
  const program = `${compiler}/bin/dmd`;
  expect(await run('dmodls.status', `${root}/source/app.d`)).toEqual({
    compiler: { kind: 'dmd', frontend: '2.111', program },
    compilers: expect.arrayContaining([{ kind: 'dmd', command: program, program }]),
    dub: { configuration: 'web', configurations: ['cli', 'web'] },
  });
  expect(await run('dmodls.doctor', root)).toContain('Build: shop (configuration web), 1 file');
  await expect(run('dmodls.doctor', `${root}/dub.sdl`)).rejects.toThrow('is not a folder');
  const commands = manifest.contributes.commands.map(({ command }) => command);
  // The client library registers the server's commands in the editor, where a name can exist only once.
  expect(client.capabilities.executeCommandProvider.commands.filter((name) => commands.includes(name))).toEqual([]);
});
