import fs from 'node:fs';
import type { FileStore } from './file-store';
import { baseName, isWithin, joinPath, parentOf } from './paths';
import type { Work } from './work';

/**
 * Keeps a file store true to the disk, for editors that send no file events. The system's notifications make it quick;
 * polling everything that the store knows makes it sure, also on network drives and in folders that have no watch.
 */
export class Watcher {
  private readonly watches = new Map<string, fs.FSWatcher | undefined>();
  /** Listed folders that were left to polling, since no file in them had been read. */
  private readonly unwatched = new Set<string>();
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
    setTimeout(() => void this.run(this.poll()).finally(() => this.start()), POLL_INTERVAL_MS).unref();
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

  private *poll(): Work<void> {
    if (this.files.knownCount !== this.watchedCount) yield* this.watchNewFolders();
    if (this.round.length === 0) this.round = this.files.knownPaths();
    const isWatched = ![...this.watches.values()].includes(undefined);
    yield* this.verify(this.round.splice(0, isWatched ? PATHS_PER_POLL : Infinity));
  }

  /**
   * Watches are scarce and shared with every other program. They go to the folders that hold or lead to a file that was
   * read, and then to a few others, nearest the top first. So a folder that has just been made gets one too.
   */
  private *watchNewFolders(): Work<void> {
    this.watchedCount = this.files.knownCount;
    const paths = this.files.knownPaths();
    const [needed, listed] = [new Set<string>(), new Set<string>()];
    for (const path of paths) {
      const knowledge = this.files.knowledgeOf(path);
      if (knowledge === 'listing') listed.add(path);
      else if (knowledge) needed.add(parentOf(path));
      yield;
    }
    for (const folder of needed) if (listed.has(parentOf(folder))) needed.add(parentOf(folder));
    const isNew = (folder: string): boolean => !this.watches.has(folder);
    const others = [...listed].filter((folder) => isNew(folder) && !needed.has(folder) && !this.unwatched.has(folder));
    others.sort((one, other) => one.length - other.length);
    for (const folder of others.splice(MAX_OTHER_WATCHES_PER_POLL)) this.unwatched.add(folder);
    const added = new Set([...[...needed].filter(isNew), ...others].slice(0, MAX_WATCHES - this.watches.size));
    for (const folder of added) yield void this.watch(folder);
    // They may have changed between being read and being watched.
    if (added.size > 0) yield* this.verify(paths.filter((path) => added.has(path) || added.has(parentOf(path))));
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

  /** The folder may have been replaced, and its watches would stay with the old one. The next poll sets new ones. */
  private forget(folder: string): void {
    if (!this.watches.has(folder)) return;
    for (const [path, watch] of this.watches) {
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

const POLL_INTERVAL_MS = 700;
const PATHS_PER_POLL = 1000;
const MAX_WATCHES = 4000;
const MAX_OTHER_WATCHES_PER_POLL = 100;
const SETTLING_MS = 40;
