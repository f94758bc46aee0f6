import { SharedWork } from '../files/work';
import { SavedIndexes } from '../workspace/saved-indexes';
import type { Workspace } from '../workspace/workspace';
import type { Scheduler } from './scheduler';

/**
 * Gives the workspace's files their saved indexes, and saves in the background soon after library modules are read.
 * The function that it gives saves at once, for a moment.
 */
export function keepIndexesSaved(workspace: Workspace, scheduler: Scheduler, build: string): () => void {
  let timer: NodeJS.Timeout | undefined;
  const indexes = new SavedIndexes(workspace, build, () => {
    timer ??= setTimeout(() => {
      timer = undefined;
      void scheduler.inBackground('preparation', indexes.save());
    }, DELAY_MS).unref();
  });
  workspace.files.cache = indexes;
  return () => new SharedWork(indexes.save()).advance(LAST_SAVE_MS);
}

/** Hundreds of modules at a time would raise the peak memory, since the serializer's buffers are collected late. */
const DELAY_MS = 100;
const LAST_SAVE_MS = 50;
