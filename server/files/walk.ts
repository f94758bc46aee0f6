import type { EntryKind } from './disk';
import type { FileStore } from './file-store';
import { joinPath } from './paths';
import type { Work } from './work';

export interface WalkedFile {
  /** The real path. */
  readonly path: string;
  /** As reached from the folder that was walked. */
  readonly relativePath: string;
}

/**
 * The files below a folder or in an archive, each folder's files before its subfolders. `accept` chooses files and the
 * folders to enter. Link loops end, and a file or folder that several paths lead to is visited once, by a path without
 * links if it has one.
 */
export function* walk(
  files: FileStore,
  folder: string,
  accept: (name: string, kind: EntryKind, relativePath: string) => boolean,
): Work<WalkedFile[]> {
  const found: WalkedFile[] = [];
  const seen = new Set<string>();
  const direct: Step[] = [{ path: files.realPath(folder), relativePath: '', kind: 'folder' }];
  const linked: Step[] = [];
  for (let step; (step = direct.pop() ?? linked.shift());) {
    if (seen.has(step.path)) continue;
    seen.add(step.path);
    if (step.kind === 'file') {
      found.push(step);
      continue;
    }
    const below: Record<EntryKind, Step[]> = { folder: [], file: [] };
    const isOnDisk = !files.memberAt(joinPath(step.path, '.'));
    let count = 0;
    for (const [name, kind] of files.list(step.path) ?? []) {
      const relativePath: string = step.relativePath ? `${step.relativePath}/${name}` : name;
      if (++count % 500 === 0) yield;
      if (!accept(name, kind, relativePath)) continue;
      const written = joinPath(step.path, name);
      const path = isOnDisk ? files.realPath(written) : written;
      (path === written ? below[kind] : linked).push({ path, relativePath, kind });
    }
    for (const next of [...below.file, ...below.folder].reverse()) direct.push(next);
    yield;
  }
  return found;
}

interface Step extends WalkedFile {
  readonly kind: EntryKind;
}
