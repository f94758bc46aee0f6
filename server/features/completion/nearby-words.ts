import { parentOf } from '../../files/paths';
import type { Work } from '../../files/work';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { keyOf, WordCursor, type Lead } from './word-uses';

/**
 * The words of the files around one file: those that are open, then the nearest of the build. It hangs on the table, and
 * is replaced when another file is edited. It only ranks, so it does not follow edits of the neighbours.
 */
export class NearbyWords {
  private readonly counts = new Map<number, number>();
  private pending: string[] | undefined;
  private charactersLeft = MAX_CHARACTERS;

  static of(table: ModuleTable & { [NEARBY]?: NearbyWords }, path: string): NearbyWords {
    return table[NEARBY]?.path === path ? table[NEARBY] : (table[NEARBY] = new NearbyWords(table, path));
  }

  private constructor(
    private readonly table: ModuleTable,
    private readonly path: string,
  ) {}

  /** In how many of the files that are read so far the word stands behind that part of the lead. */
  filesWith(word: number, lead: Lead, part: 0 | 1 | 2): number {
    return this.counts.get(keyOf(lead[part], word)) ?? 0;
  }

  /** Reads on, until about that many characters are read. */
  *read(characters = Infinity): Work<void> {
    this.pending ??= this.neighbours();
    for (const stop = Math.max(0, this.charactersLeft - characters); this.charactersLeft > stop;) {
      const path = this.pending.shift();
      if (path === undefined) return;
      const text = this.table.files.source(path)?.text ?? '';
      const keys = new Set<number>();
      for (const cursor = new WordCursor(text); cursor.nextBefore(MAX_CHARACTERS_OF_FILE);)
        for (const part of cursor.lead) keys.add(keyOf(part, cursor.hash));
      for (const key of keys) this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
      this.charactersLeft -= Math.min(text.length, MAX_CHARACTERS_OF_FILE);
      yield;
    }
  }

  private neighbours(): string[] {
    const { files, build } = this.table;
    const all = [...build.roots, ...build.looseFiles];
    const found = new Set(files.openBuffers().filter((path) => all.includes(path)));
    for (
      let below = this.path, folder = parentOf(below);
      folder !== below;
      [below, folder] = [folder, parentOf(folder)]
    ) {
      const prefix = `${folder}/`;
      for (const path of all) if (found.size <= MAX_FILES && path.startsWith(prefix)) found.add(path);
      if (found.size > MAX_FILES || found.size === all.length) break;
    }
    return [...found].filter((path) => path !== this.path);
  }
}

const MAX_FILES = 50;
const MAX_CHARACTERS = 600_000;
const MAX_CHARACTERS_OF_FILE = 40_000;
const NEARBY = Symbol('nearby words');
