import type { Owner } from '../project/build';
import type { Workspace } from './workspace';

/** Where a file is that must not be edited. It completes "the file is in …". */
export type ReadOnlyReason = 'the standard library' | 'a read-only archive' | 'a dependency';

/** Undefined for the project's own files and folders. The path need not exist. */
export function readOnlyReason(workspace: Workspace, path: string): ReadOnlyReason | undefined {
  const owner = workspace.tableFor(path).ownerOf(path);
  if (owner === 'stdlib') return 'the standard library';
  if (workspace.files.memberAt(path)?.archive.endsWith('.sar')) return 'a read-only archive';
  return owner === 'dependency' ? 'a dependency' : undefined;
}

/** `project` exactly if the file may be edited: a member of a `.sar` counts as a dependency wherever it lies. */
export function ownerOfFile(workspace: Workspace, path: string): Owner {
  const reason = readOnlyReason(workspace, path);
  return reason === undefined ? 'project' : reason === 'the standard library' ? 'stdlib' : 'dependency';
}
