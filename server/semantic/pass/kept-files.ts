import type { SourceFile } from '../../files/source-file';
import { ModuleTable } from '../../modules/lookup/module-table';
import { ResolvedFile } from './resolved-file';

/**
 * The names of a file, with all that earlier runs found and no edit since has touched. What is kept goes with the
 * table, and the least recently used files go once their names pass a budget together.
 */
export function resolvedFile(table: ModuleTable, source: SourceFile): ResolvedFile {
  const kept = byTable.get(table) ?? new Map<string, ResolvedFile>();
  byTable.set(table, kept);
  const current = kept.get(source.path)?.current();
  const file = current?.source === source ? current : new ResolvedFile(table, source);
  kept.delete(source.path);
  let size = 0;
  for (const [path, each] of [...kept].reverse()) {
    size += each.size + NAMES_PER_FILE;
    if (size > MAX_NAMES) kept.delete(path);
  }
  kept.set(source.path, file);
  return file;
}

const MAX_NAMES = 150_000;
/** What a file costs beyond its names, which bounds their number too. */
const NAMES_PER_FILE = 300;
/** A table cannot hold these itself, since its layer knows nothing of this one. */
const byTable = new WeakMap<ModuleTable, Map<string, ResolvedFile>>();
