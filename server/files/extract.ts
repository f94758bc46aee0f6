import fs from 'node:fs';
import nodePath from 'node:path';
import { replaceFile } from './atomic-write';
import { namingFailure } from './failure-cause';
import type { Entry } from './whole-archive';

/**
 * Writes the entries below `folder`. Every target is checked before the first is written, and a failure after that
 * removes what was created. No link below `folder` is ever followed, and only `overwrite` lets a file be replaced.
 */
export function extractEntries(entries: readonly Entry[], folder: string, overwrite: boolean): void {
  const missingFolders = new Set<string>();
  const targets = entries.map((entry) => {
    const path = nodePath.join(folder, entry.name);
    const exists = namingFailure(path, () => checkTarget(entry, folder, missingFolders));
    if (exists && !overwrite) throw new Error(`${path} already exists: use --force to overwrite it`);
    return { entry, path, exists };
  });

  const outermost = namingFailure(folder, () => fs.mkdirSync(folder, { recursive: true }));
  const created = outermost === undefined ? [] : [outermost];
  try {
    for (const path of missingFolders) {
      namingFailure(path, () => fs.mkdirSync(path));
      created.push(path);
    }
    // Replacing cannot be undone, so it comes last.
    for (const { entry, path, exists } of targets.sort((left, right) => Number(left.exists) - Number(right.exists))) {
      if (entry.isFolder) continue;
      namingFailure(path, () => {
        if (exists) return replaceFile(path, entry.read(), fs.lstatSync(path).mode);
        // The exclusive flag also stops two names that differ only in letter case from sharing a file.
        const descriptor = fs.openSync(path, 'wx');
        created.push(path);
        try {
          fs.writeFileSync(descriptor, entry.read());
        } finally {
          fs.closeSync(descriptor);
        }
      });
    }
  } catch (error) {
    for (const path of created.reverse()) fs.rmSync(path, { recursive: true, force: true });
    throw error;
  }
}

/** Whether a file is in the entry's place. Adds the folders that it needs, outermost first, and throws at an obstacle. */
function checkTarget({ name, isFolder }: Entry, folder: string, missingFolders: Set<string>): boolean {
  // Windows reads "a:b" as a stream, drops a final dot or space, and has devices in every folder.
  if (process.platform === 'win32' && /:|[. ](\/|$)|(^|\/)(con|prn|aux|nul|com\d|lpt\d)([./]|$)/i.test(name)) {
    throw new Error('Windows allows no file of that name');
  }
  const segments = name.split('/');
  let path = folder;
  for (const [index, segment] of segments.entries()) {
    const parentIsMissing = missingFolders.has(path);
    path = nodePath.join(path, segment);
    const found = parentIsMissing ? undefined : fs.lstatSync(path, { throwIfNoEntry: false });
    const isLast = index === segments.length - 1;
    if (found?.isSymbolicLink()) throw new Error(`${isLast ? 'it' : path} is a link, and no link is written through`);
    if (isLast && !isFolder) {
      if (found && !found.isFile()) throw new Error('something that is not a file is in its place');
      return found !== undefined;
    }
    if (!found) missingFolders.add(path);
    else if (!found.isDirectory()) throw new Error(`${path} is not a folder`);
  }
  return false;
}
