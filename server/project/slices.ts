import type { Work } from '../files/work';

/** A loop that pauses after every `stride` items. The default suits an action that reads no file. */
export function* forEachYielding<Item>(
  items: Iterable<Item>,
  action: (item: Item) => unknown,
  stride = 2048,
): Work<void> {
  let count = 0;
  for (const item of items) {
    action(item);
    if (++count % stride === 0) yield;
  }
}

/** The stride for an action that reads or scans a file. */
export const FILES_PER_SLICE = 8;
