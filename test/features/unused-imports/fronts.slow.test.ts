import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { uriOf } from '../../../client-stub/client';
import { applyEdits } from '../../../server/features/edits/edit';
import { unusedImportRemovals } from '../../../server/features/unused-imports/removal';
import { encodeText } from '../../../server/text/encoding';
import { dmodls, serve } from '../../support/product';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { writeTree } from '../../support/tree';
import { SAMPLES } from './samples';

const MAIN = 'import a;\r\nimport b;\r\nimport c;\r\nint f() { return one; } // é\r\n';
const FILES = { 'a.d': 'int one;', 'b.d': '', 'c.d': '', 'main.d': MAIN };

for (const { name, har } of SAMPLES) {
  withTool('ldc2')(`it compiles for two systems without its unused imports: ${name}`, () => {
    const { root, files, unusedImports } = openProject(har, { roots: ['main.d'], flags: ['-i'] });
    for (const [file, { edits }] of unusedImportRemovals(files, unusedImports()))
      fs.writeFileSync(file, applyEdits(files.source(file).text, edits));
    for (const triple of ['x86_64-linux-gnu', 'x86_64-pc-windows-msvc']) {
      const flags = ['-o-', '-i', '-unittest', `-mtriple=${triple}`, 'main.d'];
      expect(spawnSync('ldc2', flags, { cwd: root, encoding: 'utf8' }).stderr).toBe('');
    }
  });
}

withTool('ldc2')('only --fix --remove-unused removes, and it keeps the encoding and line endings', () => {
  const encoded = (text) => encodeText(text, { encoding: 'utf-16le', byteOrderMark: true });
  const root = writeTree({ ...FILES, 'main.d': encoded(MAIN) });
  const bytes = () => fs.readFileSync(path.join(root, 'main.d'));
  expect(dmodls(['check', '--strict', '--fix'], root)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 hints'),
  });
  expect(dmodls(['check', '--remove-unused'], root)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs --fix'),
  });
  expect(bytes()).toEqual(encoded(MAIN));
  expect(dmodls(['check', '--fix', '--remove-unused'], root)).toMatchObject({
    status: 0,
    stdout: '',
    stderr: 'Fixed main.d: Remove 2 unused imports\n',
  });
  expect(bytes()).toEqual(encoded(MAIN.replace(/import [bc];\r\n/g, '')));
});

withTool('ldc2')('beside an error, the hints are only counted', () => {
  const root = writeTree({ ...FILES, 'broken.d': 'int x = y;' });
  const { stdout, stderr } = dmodls(['check'], root);
  expect(stdout).not.toContain('import-unused');
  expect(stderr).toContain('2 unused imports are not shown');
  expect(dmodls(['check', '--show-unused'], root).stdout).toContain('1 error, 2 hints');
});

test('an editor gets faded hints, and the actions', async () => {
  const root = writeTree(FILES);
  const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } };
  const textDocumentCapabilities = { codeAction, diagnostic: { tagSupport: { valueSet: [1] } } };
  const client = await serve(root, { capabilities: { textDocument: textDocumentCapabilities } });
  const textDocument = { uri: uriOf(path.join(root, 'main.d')) };
  await client.open(textDocument.uri);
  const { items } = await client.request('textDocument/diagnostic', { textDocument });
  expect(items).toMatchObject([1, 2].map((line) => ({ severity: 4, tags: [1], range: { start: { line } } })));
  const titlesAt = async (line, kind) => {
    const range = { start: { line, character: 0 }, end: { line, character: 0 } };
    const context = { diagnostics: [], only: [kind] };
    return (await client.request('textDocument/codeAction', { textDocument, range, context })).map(
      ({ title }) => title,
    );
  };
  expect(await titlesAt(1, 'quickfix')).toEqual([
    'Remove `import b;`',
    'Ignore import-unused on line 2',
    'Remove all unused imports',
  ]);
  expect(await titlesAt(3, 'source.removeUnusedImports')).toEqual(['Remove all unused imports']);
  expect(await titlesAt(0, 'refactor')).toEqual(['Import only the used names of `a`']);
});
