import type { SourceFile } from '../../files/source-file';
import { candidatesFor } from './lookup';
import type { ModuleTable } from './module-table';

/** How lookup went for one name. */
export interface Trail {
  /** The files of that name other than the winner. */
  readonly hidden: readonly string[];
  /** The paths that the compiler tries, up to the winner. */
  readonly tried: readonly string[];
}

export function trailOf(table: ModuleTable, name: string, winner: string | undefined, importer?: SourceFile): Trail {
  const candidates = [...candidatesFor(table.searchFrom(importer), name, false)];
  const existing = new Set(candidates.filter(({ exists }) => exists).map(({ path }) => table.files.realPath(path)));
  const visible = candidates.filter(({ hiddenBy }) => !hiddenBy);
  const found = visible.findIndex(({ exists }) => exists);
  return {
    hidden: [...existing].filter((path) => path !== winner),
    tried: [...new Set(visible.slice(0, found < 0 ? undefined : found + 1).map(({ path }) => path))],
  };
}
