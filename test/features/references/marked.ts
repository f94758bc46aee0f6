import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { applyEdits, editsByFile } from '../../../server/features/edits/edit';
import { rename } from '../../../server/features/rename/rename';
import { finish } from '../../../server/files/work';
import { openProject } from '../../support/project';
import { membersOf } from '../../support/tree';

/** Opens a project in which `$1` stands before each word of interest. `marks` are their places, in order of the text. */
export function openMarked(indented) {
  const har = indented.replace(/^ +/gm, '');
  const project = openProject(har.replaceAll('$1', ''));
  const marks = Object.entries(membersOf(har)).flatMap(([name, text]) =>
    [...text.matchAll(/\$1/g)].map(({ index }, before) => ({ path: project.pathOf(name), offset: index - 2 * before })),
  );
  return { ...project, marks };
}

/** As `file:line:column`, sorted. */
export function placesOf(project, locations) {
  return locations
    .map(({ path, start, offset = start }) => {
      const { line, character } = project.files.source(path).lines.positionAt(offset);
      return `${project.nameOf(path)}:${line + 1}:${character + 1}`;
    })
    .sort();
}

export function renameAt(project, { path, offset }, newName = 'fresh') {
  return finish(rename(project.workspace, path, offset, newName));
}

export function writeEdits({ files }, { edits }) {
  for (const [path, list] of editsByFile(edits)) fs.writeFileSync(path, applyEdits(files.source(path).text, list));
}

/** What `ldc2` says about the project's top-level `.d` files. */
export function compilerErrors({ root }, flags = []) {
  const sources = fs.readdirSync(root).filter((name) => name.endsWith('.d'));
  return spawnSync('ldc2', ['-o-', '-unittest', '-i', ...flags, ...sources], { cwd: root, encoding: 'utf8' }).stderr;
}
