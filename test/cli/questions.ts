import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { applyWorkspaceEdit } from '../support/editing';
import { serve } from '../support/product';

/** Puts the `ask` of a case to a fresh server on `folder`. */
export async function expectAnswers(questions, root, folder, env) {
  const client = await serve(folder, { env });
  const placesOf = (locations) =>
    (locations ?? []).map(({ uri, range }) => `${path.relative(root, fileURLToPath(uri))}:${range.start.line + 1}`);
  const readers = {
    definition: (result) => placesOf(result).slice(0, 1),
    implementation: placesOf,
    completion: (result) => result?.items.map(({ label }) => label) ?? [],
    hover: (result) => result?.contents.value ?? '',
    signatureHelp: (result) => result?.signatures[result.activeSignature].label ?? '',
  };
  for (const { request, at, has = [], lacks = [], to, mayRefuse, compiles } of questions) {
    const [, name, line, text] = /^(.*?):(\d+) (.*)$/.exec(at);
    const file = path.join(root, name);
    const uri = pathToFileURL(file).href;
    const position = {
      line: line - 1,
      character: fs.readFileSync(file, 'utf8').split('\n')[line - 1].lastIndexOf(text),
    };
    await client.open(uri);
    const answer = client.request(`textDocument/${request}`, { textDocument: { uri }, position, newName: to });
    if (request === 'rename') {
      const edit = await (mayRefuse ? answer.catch(() => ({})) : answer);
      applyWorkspaceEdit(edit);
      const { stderr } = spawnSync('ldc2', ['-o-', '-unittest', ...compiles], { cwd: folder, encoding: 'utf8' });
      expect(stderr).not.toContain('Error');
      continue;
    }
    const shown = readers[request](await answer);
    for (const part of has) expect(shown).toContain(part);
    for (const part of lacks) expect(shown).not.toContain(part);
  }
}
