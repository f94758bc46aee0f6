import type { FileStore } from '../../files/file-store';
import { joinPath, resolvePath, withSlashes } from '../../files/paths';
import type { ProjectProblem } from '../build';
import { isRecord, parseJson } from '../json-file';
import { ancestorsOf } from '../places';
import { invalid, unreadable } from '../problems';
import type { Package } from './packages';

export const SELECTIONS_FILE = 'dub.selections.json';

export type Selection =
  | { readonly kind: 'path'; readonly folder: string }
  | { readonly kind: 'version' | 'commit'; readonly version: string };

export interface Selections {
  /** By package name. Undefined when there is no selections file. */
  readonly chosen: ReadonlyMap<string, Selection> | undefined;
  readonly problems: readonly ProjectProblem[];
}

/** The package's own selections, else its parent's, else the nearest above it if they are marked as inheritable. */
export function selectionsOf(files: FileStore, { folder, parent }: Package): Selections {
  for (const above of ancestorsOf(folder)) {
    const file = joinPath(above, SELECTIONS_FILE);
    if (files.kindOf(file) !== 'file') continue;
    const source = files.read(file);
    const { value, fault } = parseJson(source.kind === 'source' ? source.text : '');
    const { versions, inheritable } = isRecord(value) ? value : { versions: undefined, inheritable: false };
    if (above !== folder && above !== parent?.folder && inheritable !== true) break;
    if (source.kind === 'unreadable') return { chosen: undefined, problems: [unreadable(source)] };
    const chosen = new Map<string, Selection>();
    for (const [name, entry] of Object.entries(isRecord(versions) ? versions : {})) {
      const selection = selectionOf(entry, above);
      if (selection) chosen.set(name, selection);
    }
    return { chosen, problems: fault ? [invalid(file, fault)] : [] };
  }
  return { chosen: undefined, problems: [] };
}

function selectionOf(entry: unknown, base: string): Selection | undefined {
  const { path, version, repository } = isRecord(entry)
    ? entry
    : { path: undefined, version: entry, repository: undefined };
  if (typeof path === 'string') return { kind: 'path', folder: resolvePath(base, withSlashes(path)) };
  return typeof version === 'string' ? { kind: repository ? 'commit' : 'version', version } : undefined;
}
