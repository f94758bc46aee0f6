// `npm start`: drives the built server over a folder as an editor would, and prints what it finds.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as lsp from 'vscode-languageserver/node';
import { Client, uriOf } from './client';

async function tour(folder: string): Promise<void> {
  const client = await Client.start({
    command: [process.execPath, path.resolve('dist/dmodls.js'), '--stdio'],
    folders: [folder],
    capabilities: { textDocument: { diagnostic: {} } },
    settings: { archiveUris: 'virtual' },
  });
  const show = (uri: string): string =>
    uri.startsWith('file:') ? path.relative(folder, fileURLToPath(uri)) || '.' : uri;

  const report = await client.request<lsp.WorkspaceDiagnosticReport>('workspace/diagnostic', { previousResultIds: [] });
  const found = report.items.flatMap((file) =>
    file.kind === 'full' ? file.items.map((item) => ({ ...item, uri: file.uri })) : [],
  );
  print(`Diagnostics in ${folder}: ${found.length}`);
  for (const { uri, range, severity, code, message } of found) {
    print(
      `\n  ${show(uri)}:${range.start.line + 1} ${SEVERITIES[severity ?? 1]} ${code}\n    ${typeof message === 'string' ? message : message.value}`,
    );
  }

  const sources = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.d'));
  for (const name of sources.sort()) {
    const uri = uriOf(path.join(folder, name));
    const links = await client.request<lsp.DocumentLink[]>('textDocument/documentLink', { textDocument: { uri } });
    if (links.length === 0) continue;
    print(`\nWhere the imports of ${name} lead:\n`);
    const lines = (await client.open(uri)).split(/\r\n?|\n/);
    for (const { range } of links.slice(0, MAX_IMPORTS_SHOWN)) {
      const [target] = await client.definition(uri, range.end);
      const text = (await client.readDocument(target.uri)).split(/\r\n?|\n/)[target.range.start.line];
      print(`  ${lines[range.end.line].trim()}\n    -> ${show(target.uri)}:${target.range.start.line + 1}  ${text}`);
    }
    break;
  }
  await client.stop();
}

const SEVERITIES = ['', 'error', 'warning', 'information', 'hint'];
const MAX_IMPORTS_SHOWN = 10;

function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

const given = process.argv[2];
const folder =
  given === undefined ? path.resolve('fixtures/example') : path.resolve(process.env.INIT_CWD ?? '.', given);
if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
  void tour(folder);
} else {
  process.stderr.write(`${folder} is not a folder.\n`);
  process.exitCode = 2;
}
