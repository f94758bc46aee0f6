import type { FileStore } from '../../files/file-store';
import { SourceFile } from '../../files/source-file';
import type { Span } from '../../text/span';
import { Expansion, fileOf } from '../mixins/expansion';
import { bodyEditBetween, offsetAfter, type BodyEdit } from './body-edit';

/** What some answers were worked out from: the declarations of files, and single function bodies. */
export class Dependencies {
  private readonly files = new Map<string, FileRead>();
  /** Two versions of one file were read. */
  private isMixed = false;

  addFile(source: SourceFile): void {
    this.readOf(fileOf(source));
  }

  /** For a file of which every character counts, as when it is imported as a string. */
  addText(source: SourceFile): void {
    this.readOf(source).isWhole = true;
  }

  addAll(other: Dependencies): void {
    for (const { source, bodies, isWhole } of other.files.values()) {
      const read = this.readOf(source);
      read.isWhole ||= isWhole;
      for (const start of bodies ?? []) (read.bodies ??= new Set()).add(start);
    }
  }

  has(path: string): boolean {
    return this.files.has(path);
  }

  paths(): string[] {
    return [...this.files.keys()];
  }

  /** For a body whose statements bear on what is outside it, as when a return type is inferred. */
  addBody(source: SourceFile, body: Span): void {
    // A body in the text of a mixin changes only with what that text was worked out from.
    if (!(source instanceof Expansion)) (this.readOf(source).bodies ??= new Set()).add(body.start);
  }

  /**
   * The edits since then, by path, if all lie in function bodies that were not read: the answers then still hold outside
   * those bodies. Undefined if an answer may have changed.
   */
  harmlessEdits(store: FileStore): Map<string, BodyEdit> | undefined {
    const edits = new Map<string, BodyEdit>();
    for (const [path, { source, bodies, isWhole }] of this.files) {
      const current = store.source(path);
      if (current === source) continue;
      const edit = current && !isWhole && bodyEditBetween(source, current);
      if (!edit || bodies?.has(edit.start)) return undefined;
      edits.set(path, edit);
    }
    return this.isMixed ? undefined : edits;
  }

  /** The same dependencies, on the files as those edits left them. */
  after(edits: ReadonlyMap<string, BodyEdit>): Dependencies {
    const moved = new Dependencies();
    for (const [path, { source, bodies, isWhole }] of this.files) {
      const edit = edits.get(path);
      const starts = bodies && new Set([...bodies].flatMap((start) => offsetAfter(edit, start) ?? []));
      moved.files.set(path, { source: edit?.source ?? source, bodies: starts, isWhole });
    }
    return moved;
  }

  private readOf(source: SourceFile): FileRead {
    let read = this.files.get(source.path);
    if (!read) this.files.set(source.path, (read = { source, bodies: undefined, isWhole: false }));
    this.isMixed ||= read.source !== source;
    return read;
  }
}

interface FileRead {
  readonly source: SourceFile;
  /** By the offset at which each starts. */
  bodies: Set<number> | undefined;
  isWhole: boolean;
}
