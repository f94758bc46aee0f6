// Part of the build: given `server` or `cli`, it runs that bundle on the example project and on a dub package, and
// saves the bytecode of the functions that this needed. Loading only those is faster than loading all of them, or than
// compiling the source.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { saveBesideBundle } from './server/files/saved-bytecode';

const [front] = process.argv.slice(2);
const script = new vm.Script(fs.readFileSync(`dist/${front}.js`, 'utf8'), { filename: `${front}.js` });
const bundle = { exports: {} };
script.runInThisContext()(bundle, require);
process.on('exit', () => {
  saveBesideBundle(`dist/${front}.js`, script);
  fs.rmSync(dubPackage, { recursive: true });
  process.exitCode = 0;
});

const example = path.resolve('fixtures/example');
const dubPackage = fs.mkdtempSync(path.join(os.tmpdir(), 'dmodls-build-'));
const PROGRAM =
  'import std.algorithm, std.stdio;\nvoid main() { auto list = [1]; writeln(list.map!(n => n + 1).front); }\n';
process.env.XDG_CACHE_HOME = path.join(dubPackage, '.cache');
fs.mkdirSync(path.join(dubPackage, 'part/source'), { recursive: true });
fs.mkdirSync(path.join(dubPackage, 'source'));
fs.writeFileSync(
  path.join(dubPackage, 'dub.json'),
  '{ "name": "app", "dependencies": { "part": { "path": "part" } } }',
);
fs.writeFileSync(path.join(dubPackage, 'part/dub.sdl'), 'name "part"\nimportPaths "source"\n');
fs.writeFileSync(path.join(dubPackage, 'source/app.d'), PROGRAM);

// Background work starts from timers. Without it the bytecode is smaller, and the same on a slow machine as on a fast one.
globalThis.setTimeout = () => ({ unref: () => undefined });

if (front === 'cli') void bundle.exports.runCommandLine(['check', example, dubPackage]);
else bundle.exports.startServer(Readable.from(oneByOne(session())), 'rehearsal');

function session() {
  const uriOf = (...parts) => pathToFileURL(path.join(...parts)).href;
  const unsaved = 'import geo;\nvoid main() { Point().distance(Point()); }\n';
  let id = 0;
  const visit = (uri, text, words) => [
    { method: 'textDocument/didOpen', params: { textDocument: { uri, languageId: 'd', version: 1, text } } },
    ...words.map((word) => {
      const lines = text.slice(0, text.indexOf(word)).split('\n');
      const position = { line: lines.length - 1, character: lines.at(-1).length };
      return { id: ++id, method: 'textDocument/definition', params: { textDocument: { uri }, position } };
    }),
  ];
  const workspaceFolders = [example, dubPackage].map((folder) => ({ uri: uriOf(folder), name: folder }));
  const initializationOptions = { archiveUris: 'virtual' };
  return [
    { id, method: 'initialize', params: { workspaceFolders, capabilities: {}, initializationOptions } },
    { method: 'initialized', params: {} },
    ...visit(uriOf(example, 'source/unsaved.d'), unsaved, ['geo', 'distance']),
    ...visit(uriOf(dubPackage, 'source/app.d'), PROGRAM, ['std.stdio', 'writeln']),
    { id: ++id, method: 'shutdown' },
    { method: 'exit' },
  ];
}

/** Waits for each answer, since the server would not finish a request that `exit` follows at once. */
async function* oneByOne(messages) {
  let onWrite = () => undefined;
  process.stdout.write = (chunk, ...rest) => {
    onWrite(String(chunk));
    rest.findLast((each) => typeof each === 'function')?.();
    return true;
  };
  for (const message of messages) {
    const answered = new Promise((resolve) => {
      onWrite = (text) => text.includes(`"id":${message.id},`) && resolve();
    });
    yield framed(message);
    if ('id' in message) await answered;
  }
}

function framed(message) {
  const body = JSON.stringify({ jsonrpc: '2.0', ...message });
  return Buffer.from(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
}
