import fs from 'node:fs';
import nodePath from 'node:path';
import { structuredPatch } from 'diff';
import { removeAbandonedFiles, stageFile, writeAtomically, type StagedFile } from '../files/atomic-write';
import { causeOf, namingFailure } from '../files/failure-cause';
import { sortedByKey } from '../text/lists';
import type { Draft } from './fix-draft';
import { InputError } from './input-error';
import type { Inputs } from './inputs';

/**
 * All or nothing, since a fix may span several files. Every new text is on the disk before the first file is replaced,
 * and if a replacement or a move then fails, those before it are taken back.
 */
export function writeDraft(draft: Draft, { show }: Inputs): void {
  const files = [...draft.values()];
  for (const folder of new Set(files.map(({ origin }) => nodePath.dirname(origin)))) removeAbandonedFiles(folder);
  const staged = new Map<string, StagedFile>();
  const undoings: Undoing[] = [];
  try {
    for (const { origin, bytes } of files.filter(({ original, bytes }) => !bytes.equals(original))) {
      namingFailure(`${show(origin)} cannot be written`, () => staged.set(origin, stageFile(origin, bytes)));
    }
    for (const { origin, original } of files) {
      const bytes = namingFailure(`${show(origin)} cannot be read`, () => fs.readFileSync(origin));
      if (!bytes.equals(original)) throw new Error(`${show(origin)} changed while it was being fixed`);
    }
    for (const [path, { origin, original }] of draft) {
      namingFailure(`${show(path)} cannot be written`, () => {
        staged.get(origin)?.commit();
        if (staged.delete(origin)) undoings.push({ path: origin, undo: () => writeAtomically(origin, original) });
        if (origin !== path) move(origin, path, undoings);
      });
    }
  } catch (error) {
    for (const file of staged.values()) file.discard();
    const changed = undoAll(undoings).map(show);
    const outcome = changed.length > 0 ? `These could not be restored: ${changed.join(', ')}` : 'Nothing was changed';
    throw new InputError(`${causeOf(error)}. ${outcome}.`, { cause: error });
  }
}

interface Undoing {
  readonly path: string;
  undo(): void;
}

function move(from: string, to: string, undoings: Undoing[]): void {
  const folder = nodePath.dirname(to);
  if (fs.mkdirSync(folder, { recursive: true })) undoings.push({ path: folder, undo: () => fs.rmdirSync(folder) });
  fs.renameSync(from, to);
  undoings.push({ path: to, undo: () => fs.renameSync(to, from) });
}

/** Gives the paths that stay changed. */
function undoAll(undoings: readonly Undoing[]): string[] {
  return undoings.toReversed().flatMap(({ path, undo }) => {
    try {
      undo();
      return [];
    } catch {
      return [path];
    }
  });
}

/**
 * A unified diff of the bytes, for `git apply` or `patch -p1` in the working folder. A move is a removal and an addition:
 * git's own header for it would make the paths count from the top of the repository.
 */
export function diffOf(draft: Draft, { workingFolder }: Inputs): Buffer {
  const label = (side: string, path: string): string =>
    quoted(`${side}/${nodePath.posix.relative(workingFolder, path)}`);
  const nothing = Buffer.alloc(0);
  const parts = sortedByKey(draft).flatMap(([path, { origin, original, bytes }]) =>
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
