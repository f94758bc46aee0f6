// Part of the build: given `server` or `cli`, it runs that bundle on the example project and saves the bytecode of the
// functions that this needed. Loading only those is faster than loading all of them, or than compiling the source.
import fs from 'node:fs';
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
  process.exitCode = 0;
});

const example = path.resolve('fixtures/example');
if (front === 'cli') void bundle.exports.runCommandLine(['check', example]);
else bundle.exports.startServer(Readable.from(session().map(framed)));

function session() {
  const uri = pathToFileURL(path.join(example, 'source/unsaved.d')).href;
  const text = 'import geo, std.algorithm, std.stdio;\nvoid main() { writeln(Point().distance(Point())); }\n';
  const at = (line, character) => ({ textDocument: { uri }, position: { line, character } });
  const settings = { archiveUris: 'virtual' };
  return [
    {
      id: 0,
      method: 'initialize',
      params: { rootUri: pathToFileURL(example).href, capabilities: {}, initializationOptions: settings },
    },
    { method: 'initialized', params: {} },
    { method: 'textDocument/didOpen', params: { textDocument: { uri, languageId: 'd', version: 1, text } } },
    ...[at(0, 8), at(1, 15), at(1, 32)].map((params, index) => ({
      id: 1 + index,
      method: 'textDocument/definition',
      params,
    })),
    { id: 4, method: 'shutdown' },
    { method: 'exit' },
  ];
}

function framed(message) {
  const body = JSON.stringify({ jsonrpc: '2.0', ...message });
  return Buffer.from(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
}
