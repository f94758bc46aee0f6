import fs from 'node:fs';
import { applyEdits, editsByFile, type Change, type TextEdit } from '../features/edits/edit';
import type { EntryKind } from '../files/disk';
import { causeOf } from '../files/failure-cause';
import { FileStore } from '../files/file-store';
import { baseName, parentOf } from '../files/paths';
import { SourceFile, type Unreadable } from '../files/source-file';
import { decodeText, encodeText, type Encoding } from '../text/encoding';
import { sortedByKey } from '../text/lists';
import { InputError } from './input-error';

export interface DraftFile {
  /** Where it lies on disk. */
  readonly origin: string;
  readonly original: Buffer;
  readonly bytes: Buffer;
}

/** Fixes that are not written yet, by the path that each file will have. */
export type Draft = ReadonlyMap<string, DraftFile>;

/** `change` speaks of real files, and moves none deeper than into one new folder. */
export function withChange(draft: Draft, { edits, moves }: Change): Draft {
  const next = new Map(draft);
  const fileAt = (path: string): DraftFile => {
    const known = next.get(path);
    const original = known?.original ?? readBytes(path);
    return known ?? { origin: path, original, bytes: original };
  };
  for (const [path, inFile] of editsByFile(edits)) {
    const file = fileAt(path);
    next.set(path, { ...file, bytes: editedBytes(path, file.bytes, inFile) });
  }
  for (const { from, to } of moves) next.set(to, fileAt(from)).delete(from);
  return next;
}

/** The disk as it will be once the draft is written. */
export class DraftStore extends FileStore {
  private readonly sources = new Map<string, SourceFile>();
  /** The paths that gain or lose their entry. */
  private readonly entries = new Map<string, EntryKind | undefined>();

  constructor(draft: Draft) {
    super();
    for (const [path, { origin, bytes }] of draft) {
      this.sources.set(path, new SourceFile(path, decodeText(bytes).text));
      if (origin !== path) this.entries.set(origin, undefined).set(parentOf(path), 'folder').set(path, 'file');
    }
  }

  override kindOf(path: string): EntryKind | undefined {
    return this.entries.has(path) ? this.entries.get(path) : super.kindOf(path);
  }

  override list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    const listed = super.list(folder);
    const changed = [...this.entries].filter(([path]) => parentOf(path) === folder);
    if (changed.length === 0) return listed;
    const entries = new Map(listed);
    for (const [path, kind] of changed) {
      if (kind) entries.set(baseName(path), kind);
      else entries.delete(baseName(path));
    }
    return new Map(sortedByKey(entries));
  }

  override read(path: string): SourceFile | Unreadable {
    return this.sources.get(path) ?? super.read(path);
  }
}

function readBytes(path: string): Buffer {
  try {
    return fs.readFileSync(path);
  } catch (error) {
    throw new InputError(`${path} cannot be read: ${causeOf(error)}. Nothing was changed.`);
  }
}

/** Only the edited stretches are encoded anew, so bytes that are no valid text survive. */
function editedBytes(path: string, bytes: Buffer, edits: readonly TextEdit[]): Buffer {
  const { text, encoding, byteOrderMark } = decodeText(bytes);
  const pieces: Buffer[] = [];
  let [offset, at, copied] = [0, encodeText('', { encoding, byteOrderMark }).length, 0];
  const advanceTo = (target: number): number => {
    for (const character of text.slice(offset, target)) at += widthAt(bytes, at, character, encoding);
    offset = target;
    return at;
  };
  for (const edit of edits) {
    pieces.push(
      bytes.subarray(copied, advanceTo(edit.start)),
      encodeText(edit.text, { encoding, byteOrderMark: false }),
    );
    copied = advanceTo(edit.end);
  }
  const edited = Buffer.concat([...pieces, bytes.subarray(copied)]);
  if (decodeText(edited).text === applyEdits(text, edits)) return edited;
  throw new InputError(`${path} cannot be edited: it is not valid ${encoding.toUpperCase()}. Nothing was changed.`);
}

/** How many bytes that character was decoded from. */
function widthAt(bytes: Buffer, at: number, character: string, encoding: Encoding): number {
  if (encoding !== 'utf-8') return encoding.startsWith('utf-32') ? 4 : 2 * character.length;
  if (character !== '\ufffd') return Buffer.byteLength(character);
  return (
    [3, 2].find((width) => at + width <= bytes.length && bytes.toString('utf8', at, at + width) === character) ?? 1
  );
}
