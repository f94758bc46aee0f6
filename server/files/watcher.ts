import fs from 'node:fs';
import type { FileStore } from './file-store';
import { baseName, isWithin, joinPath, parentOf } from './paths';
import type { Work } from './work';

/**
 * Keeps a file store true to the disk, for editors that send no file events. The system's notifications make it quick;
 * going round everything that the store knows makes it sure, also on network drives and past the limit on watches.
 */
export class Watcher {
  private readonly watches = new Map<string, fs.FSWatcher | undefined>();
  private readonly suspects = new Set<string>();
  private round: string[] = [];
  private watchedCount = -1;
  private settling: NodeJS.Timeout | undefined;

  /** `run` does a piece of work without holding up anything more urgent. */
  constructor(
    private readonly files: FileStore,
    private readonly run: (work: Work<void>) => Promise<void>,
  ) {}

  /** Its timers and watches never keep the process alive. */
  start(): void {
    setTimeout(() => void this.run(this.patrol()).finally(() => this.start()), PATROL_INTERVAL_MS).unref();
  }

  /** Looks at a path soon, and at the folder that it may have entered or left. */
  suspect(path: string): void {
    this.suspects.add(path).add(parentOf(path));
    this.settling ??= setTimeout(() => {
      const paths = [...this.suspects];
      this.suspects.clear();
      this.settling = undefined;
      void this.run(this.verify(paths));
    }, SETTLING_MS).unref();
  }

  private *patrol(): Work<void> {
    if (this.files.knownCount !== this.watchedCount) yield* this.watchNewFolders();
    if (this.round.length === 0) this.round = this.files.knownPaths();
    const isWatched = ![...this.watches.values()].includes(undefined);
    yield* this.verify(this.round.splice(0, isWatched ? PATHS_PER_PATROL : Infinity));
  }

  private *watchNewFolders(): Work<void> {
    this.watchedCount = this.files.knownCount;
    const added = new Set<string>();
    for (const path of this.files.knownPaths()) {
      yield;
      const folder = this.files.folderToWatch(path);
      if (folder === undefined) continue;
      if (!this.watches.has(folder)) {
        this.watch(folder);
        added.add(folder);
      }
      // It may have changed between being read and being watched.
      if (added.has(folder)) this.files.verify(path);
    }
  }

  private watch(folder: string): void {
    try {
      const watch = fs.watch(folder, { persistent: false }, (event, name) => {
        const path = name ? joinPath(folder, name) : folder;
        this.suspect(path);
        if (event !== 'rename') return;
        this.forget(path);
        if (name === baseName(folder)) this.forget(folder);
      });
      watch.on('error', () => this.forget(folder));
      this.watches.set(folder, watch);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') this.watches.set(folder, undefined);
    }
  }

  /** The folder may have been replaced, and its watches would stay with the old one. The next patrol sets new ones. */
  private forget(folder: string): void {
    for (const [path, watch] of this.watches.has(folder) ? this.watches : []) {
      if (!isWithin(folder, path)) continue;
      watch?.close();
      this.watches.delete(path);
      this.watchedCount = -1;
    }
  }

  private *verify(paths: readonly string[]): Work<void> {
    for (const path of paths) yield void this.files.verify(path);
  }
}

const PATROL_INTERVAL_MS = 700;
const PATHS_PER_PATROL = 1000;
const SETTLING_MS = 40;
