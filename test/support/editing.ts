import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { applyEdits, editsByFile } from '../../server/features/edits/edit';
import { hostedChange } from '../../server/features/edits/hosted-change';

/** Carries a change out on disk. A refusal throws. */
export function applyChange({ workspace }, outcome) {
  const change = outcome.kind === 'change' ? hostedChange(workspace, outcome) : outcome;
  if (change.kind !== 'change') throw new Error(`Refused: ${change.reason}`);
  for (const [file, edits] of editsByFile(change.edits)) {
    fs.writeFileSync(file, applyEdits(fs.readFileSync(file, 'utf8'), edits));
  }
  for (const { path: file, text } of change.creations) fs.writeFileSync(file, text);
  for (const { from, to } of change.moves) move(from, to);
}

/** Does with a `WorkspaceEdit` what an editor would, and saves. */
export function applyWorkspaceEdit({ changes = {}, documentChanges = [] }) {
  const plain = Object.entries(changes).map(([uri, edits]) => ({ textDocument: { uri }, edits }));
  for (const step of [...plain, ...documentChanges]) {
    if (step.kind === 'rename') move(fileURLToPath(step.oldUri), fileURLToPath(step.newUri));
    else if (step.kind === 'create') fs.writeFileSync(fileURLToPath(step.uri), '');
    else {
      const file = fileURLToPath(step.textDocument.uri);
      const document = TextDocument.create(file, 'd', 0, fs.readFileSync(file, 'utf8'));
      fs.writeFileSync(file, TextDocument.applyEdits(document, step.edits));
    }
  }
}

export function move(from, to) {
  fs.mkdirSync(path.dirname(to), { recursive: true });
  fs.renameSync(from, to);
}

/** The text of every file below the folder, by name. */
export function textsIn(root) {
  const names = fs.readdirSync(root, { recursive: true }).filter((name) => fs.statSync(path.join(root, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, fs.readFileSync(path.join(root, name), 'utf8')]));
}

/** What ldc2 says against all `.d` files under `source/` compiled together, as dub does; empty if they compile. */
export function compilerErrors(root, flags = []) {
  const roots = Object.keys(textsIn(root)).filter((name) => /^source\/.*\.d$/.test(name));
  const words = ['-o-', '-de', '-unittest', '-Isource', ...flags, ...roots];
  const { status, stderr } = spawnSync('ldc2', words, { cwd: root, encoding: 'utf8' });
  return status === 0 ? '' : stderr || 'ldc2 failed';
}
