import fs from 'node:fs';
import v8 from 'node:v8';
import { removeAbandonedFiles } from '../files/atomic-write';
import { crc32, isOwnFile, readLabelled, removeOldest, writeLabelled } from '../files/cache-file';
import { cacheFolder } from '../files/cache-folder';
import type { SourceCache } from '../files/file-store';
import { isDSource, isWithin } from '../files/paths';
import { SourceFile, type Unreadable } from '../files/source-file';
import type { Work } from '../files/work';
import type { IndexedFile } from '../syntax/declarations/module-index';
import { declarationOf } from '../syntax/scan/scan';
import type { Workspace } from './workspace';

/**
 * Keeps the scans and declaration indexes of library modules in the user's cache, a file for each, so that a later
 * server need not decode or parse them. One is used only for the same path, bytes and build of dmodls.
 */
export class SavedIndexes implements SourceCache {
  private readonly modules = new Map<string, LibraryModule>();
  private readonly room = Buffer.allocUnsafe(ROOM_BYTES);
  private readonly folder: string | undefined;
  /** After a failure the folder is still read, as when the disk is full. */
  private isWritable = true;
  private isTidied = false;

  /** `build` changes whenever the code that makes an index does. `onRead` hears of each library module that is read. */
  constructor(
    private readonly workspace: Workspace,
    private readonly build: string,
    private readonly onRead: () => void = () => undefined,
  ) {
    try {
      this.folder = cacheFolder('indexes');
    } catch {
      // The user has no home folder.
    }
  }

  sourceOf(
    path: string,
    bytes: Buffer,
    decode: () => SourceFile | Unreadable,
    reload: () => string,
  ): ReturnType<typeof decode> {
    this.modules.delete(path);
    if (!this.folder || bytes.length < MIN_BYTES || !this.isLibraryModule(path)) return decode();
    const place = `${this.build} ${path}`;
    const file = `${this.folder}/${crc32(Buffer.from(place)).toString(16)}.index`;
    const label = `${place} ${bytes.length} ${crc32(bytes)}`;
    const saved = this.read(file, label);
    const source = saved ? Object.assign(new SourceFile(path, saved.length, reload), saved.parts) : decode();
    if (source.kind === 'source') this.modules.set(path, { source, file, label, saved: saved?.parts ?? {} });
    this.onRead();
    return source;
  }

  /** Writes what has been worked out since the last time. The cache only saves time, so no failure is reported. */
  *save(): Work<void> {
    try {
      for (const module of this.modules.values()) {
        const { source, saved } = module;
        if (this.folder && this.isWritable && (source.index !== saved.index || source.scan !== saved.scan))
          yield* this.write(module, this.folder);
      }
    } catch {
      this.isWritable = false;
    }
  }

  private *write(module: LibraryModule, folder: string): Work<void> {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (!this.isTidied) {
      this.isTidied = true;
      removeAbandonedFiles(folder);
      yield* removeOldest(folder, MAX_FILES);
    }
    const { source, file, label } = module;
    declarationOf(source);
    const { index, scan, head } = source;
    module.saved = { index, scan, head };
    if (!this.isUnchanged(source)) return;
    const contents = serialized({ length: source.length, parts: module.saved });
    if (contents) writeLabelled(file, contents, Buffer.from(label), this.room);
    yield;
  }

  private read(file: string, label: string): Saved | undefined {
    const contents = isOwnFile(file) ? readLabelled(file, Buffer.from(label), this.room) : undefined;
    try {
      return contents && (v8.deserialize(contents) as Saved);
    } catch {
      return undefined;
    }
  }

  /** A text is read again on demand, so an index may be of other bytes than its label tells, unless the file is as it was. */
  private isUnchanged(source: SourceFile): boolean {
    const { files } = this.workspace;
    files.verify(files.memberAt(source.path)?.archive ?? source.path);
    return files.read(source.path) === source;
  }

  private isLibraryModule(path: string): boolean {
    const { files, options } = this.workspace;
    const isOwn = options.openFolders?.some((folder) => isWithin(folder, path)) && !files.memberAt(path);
    return isDSource(path) && !isOwn;
  }
}

type Parts = Pick<IndexedFile, 'index' | 'scan' | 'head'>;

interface Saved {
  /** Of the text. */
  readonly length: number;
  readonly parts: Parts;
}

interface LibraryModule {
  readonly source: SourceFile & Parts;
  readonly file: string;
  readonly label: string;
  saved: Parts;
}

/** Undefined for what is too large, or whose conditions nest deeper than the serializer goes. */
function serialized(saved: Saved): Buffer | undefined {
  try {
    const contents = v8.serialize(saved);
    return contents.length <= MAX_BYTES ? contents : undefined;
  } catch {
    return undefined;
  }
}

/** A shorter module is parsed as fast as its index is read. */
const MIN_BYTES = 2000;
const MAX_BYTES = 1000 * 1000;
const ROOM_BYTES = 256 * 1024;
const MAX_FILES = 4000;
