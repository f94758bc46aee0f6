import path from 'node:path';
import { diagnose } from '../../server/features/diagnostics/diagnostics';
import { FileStore } from '../../server/files/file-store';
import { finish } from '../../server/files/work';
import { Workspace } from '../../server/workspace/workspace';
import { membersOf, writeTree } from './tree';

/**
 * Writes a project from HAR text (or a name-to-contents object) and opens it as the server does. `$0` to `$9` in the
 * text are cursor markers. With `roots`, those files are a command line instead, and `flags` are compiler flags.
 */
export function openProject(
  har,
  { roots = [], flags = [], settings = undefined, env = process.env, systemRoot = undefined } = {},
) {
  const members = typeof har === 'string' ? membersOf(har) : { ...har };
  const marked = [];
  for (const [name, contents] of Object.entries(members)) {
    if (typeof contents !== 'string') continue;
    let removed = 0;
    members[name] = contents.replace(/\$(\d)/g, (_, index, offset) => {
      marked[index] = { name, offset: offset - 2 * removed++ };
      return '';
    });
  }
  const root = writeTree(members);
  const pathOf = (name) => path.join(root, name);
  const files = new FileStore();
  const workspace = new Workspace(files, { env, workingFolder: root, flags, clientSettings: settings, systemRoot });
  workspace.setInputs(roots.length > 0 ? [] : [root], roots.map(pathOf));
  finish(workspace.projects());

  const nameOf = (file) => (file.startsWith(`${root}/`) ? file.slice(root.length + 1) : file);
  return {
    root,
    files,
    workspace,
    pathOf,
    nameOf,
    /** The markers by number, each `{ path, offset }`. */
    cursors: marked.map(({ name, offset }) => ({ path: pathOf(name), offset })),
    /** `file:line` of a location. */
    lineOf: ({ path: file, start }) => `${nameOf(file)}:${(files.source(file)?.lines.positionAt(start).line ?? 0) + 1}`,
    /** Without the hints of unused imports, which a small project is full of, and whether this machine has a library. */
    diagnostics: () =>
      finish(diagnose(workspace)).filter(
        ({ code }) => code !== 'import-unused' && (code !== 'stdlib-missing' || systemRoot !== undefined),
      ),
    unusedImports: () => finish(diagnose(workspace)).filter(({ code }) => code === 'import-unused'),
  };
}
