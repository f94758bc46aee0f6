import fs from 'node:fs';
import nodePath from 'node:path';
import { structuredPatch } from 'diff';
import { writeAtomically } from '../files/atomic-write';
import { causeOf } from '../files/failure-cause';
import { readBytes, type Draft } from './fix-draft';
import { InputError } from './input-error';
import type { Inputs } from './inputs';

/** Each file changes in one step. If one cannot, those before it are restored, since a fix may span several. */
export function writeDraft(draft: Draft, { show }: Inputs): void {
  const stale = [...draft.values()].find(({ origin, original }) => !readBytes(origin).equals(original));
  if (stale) throw new InputError(`${show(stale.origin)} changed while it was being fixed. Nothing was written.`);
  const undoings: (() => void)[] = [];
  for (const [path, { origin, original, bytes }] of draft) {
    try {
      if (!bytes.equals(original)) {
        writeAtomically(origin, bytes);
        undoings.push(() => writeAtomically(origin, original));
      }
      if (origin !== path) {
        fs.mkdirSync(nodePath.dirname(path), { recursive: true });
        fs.renameSync(origin, path);
        undoings.push(() => fs.renameSync(path, origin));
      }
    } catch (error) {
      for (const undo of undoings.reverse()) undo();
      throw new InputError(`${show(path)} cannot be written: ${causeOf(error)}. Nothing was changed.`);
    }
  }
}

/**
 * A unified diff of the bytes, for `git apply` or `patch -p1` in the working folder. A move is a removal and an addition:
 * git's own header for it would make the paths count from the top of the repository.
 */
export function diffOf(draft: Draft, { workingFolder }: Inputs): Buffer {
  const label = (side: string, path: string): string =>
    quoted(`${side}/${nodePath.posix.relative(workingFolder, path)}`);
  const nothing = Buffer.alloc(0);
  const parts = [...draft]
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .flatMap(([path, { origin, original, bytes }]) =>
      origin === path
        ? [fileDiff(label('a', path), original, label('b', path), bytes)]
        : [
            fileDiff(label('a', origin), original, '/dev/null', nothing),
            fileDiff('/dev/null', nothing, label('b', path), bytes),
          ],
    );
  return Buffer.concat(parts);
}

function fileDiff(oldLabel: string, before: Buffer, newLabel: string, after: Buffer): Buffer {
  // Latin-1 maps each byte to one character and back.
  const { hunks } = structuredPatch('', '', before.toString('latin1'), after.toString('latin1'), '', '', {
    context: 3,
  });
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  const lines = hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  if (lines.length === 0) return Buffer.alloc(0);
  return Buffer.concat([
    Buffer.from(`--- ${oldLabel}\n+++ ${newLabel}\n`),
    Buffer.from(`${lines.join('\n')}\n`, 'latin1'),
  ]);
}

/** As git writes a file name: a tab ends one that holds a space. */
function quoted(name: string): string {
  const escaped = name.replace(
    /(?=[\0-\x7f])[\p{Cc}"\\]/gu,
    (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return escaped !== name ? `"${escaped}"` : name.includes(' ') ? `${name}\t` : name;
}
