import { decodeText } from '../text/encoding';
import { readFolder, readWholeFile, realPathOf, reusedBytes, stateOf, TOO_LARGE } from './disk';
import type { DiskFolder, DiskRead, DiskState, EntryKind } from './disk';
import { openHar, openSar, type Archive, type ArchiveState } from './open-archive';
import { baseName, isArchivePath, joinPath, parentOf, pathBelow } from './paths';
import { looksBinary, MAX_SOURCE_BYTES, SourceFile, type Unreadable } from './source-file';

export type FileChange =
  /** A file that had been read has another text now. */
  | { readonly kind: 'text'; readonly path: string; readonly before: SourceFile | Unreadable }
  /** Something appeared or vanished there, or an archive has other members. */
  | { readonly kind: 'entry'; readonly path: string; readonly entry: EntryKind };

export interface MemberPlace {
  readonly archive: string;
  readonly member: string;
}

/** Knows of files what an earlier process worked out. */
export interface SourceCache {
  /** The file that has these bytes: from the cache, with `reload` to get its text, or else from `decode`. */
  sourceOf(
    path: string,
    bytes: Buffer,
    decode: () => SourceFile | Unreadable,
    reload: () => string,
  ): SourceFile | Unreadable;
}

/**
 * One view over the disk, the editor's buffers (which win) and archive members. It remembers all that it has read, and
 * forgets an entry only when `verify` finds it changed on disk or its buffer changes. Either tells `onChange`.
 */
export class FileStore {
  onChange: (change: FileChange) => void = () => undefined;
  cache: SourceCache | undefined;
  private readonly records = new Map<string, DiskRecord>();
  private readonly buffers = new Map<string, SourceFile | Unreadable>();
  private readonly archives = new Map<string, OpenArchive>();
  private readonly realPaths = new Map<string, string>();
  /** Where each link led when it was first followed. An entry is dropped when `verify` finds that it leads elsewhere. */
  private readonly links = new Map<string, string>();
  private readonly unlisted = new Map<string, SourceFile | Unreadable>();
  /** The open buffers that have no file on disk. */
  private readonly unsaved = new Set<string>();
  private bufferCount = 0;

  /** An archive is a file, although `list` and `read` see into it. */
  kindOf(path: string): EntryKind | undefined {
    if (this.buffers.has(path)) return 'file';
    const parent = parentOf(path);
    if (this.records.get(parent)?.folder || this.memberAt(path)) {
      const entries = this.list(parent);
      if (entries && parent !== path) return entries.get(baseName(path));
    }
    return this.record(path).state.kind ?? (this.unsavedBelow(path).length > 0 ? 'folder' : undefined);
  }

  /** The entries of a folder, of an archive or of a folder inside one. Undefined for anything else. */
  list(path: string): ReadonlyMap<string, EntryKind> | undefined {
    const place = isArchivePath(path) && this.isFile(path) ? { archive: path, member: '' } : this.memberAt(path);
    if (place) return this.validArchive(place.archive)?.folders.get(place.member);
    const onDisk = this.diskFolder(path);
    const entries = onDisk && 'value' in onDisk ? onDisk.value.entries : undefined;
    const added = this.unsavedBelow(path);
    if (added.length === 0) return entries;
    return new Map([...(entries ?? []), ...added].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  /** Why a folder that exists cannot be listed. */
  faultOfFolder(path: string): string | undefined {
    const folder = this.diskFolder(path);
    return folder && 'reason' in folder ? folder.reason : undefined;
  }

  read(path: string): SourceFile | Unreadable {
    const known = this.buffers.get(path) ?? this.records.get(path)?.source ?? this.unlisted.get(path);
    if (known) return known;
    const place = this.memberAt(path);
    if (place) return this.readMember(path, place);
    const state = stateOf(path);
    const record = this.record(path, state);
    return (record.source = this.decode(path, readWholeFile(path, state, reusedBytes), () => textOnDisk(path)));
  }

  /** `read`, for callers that need no reason. */
  source(path: string): SourceFile | undefined {
    const file = this.read(path);
    return file.kind === 'source' ? file : undefined;
  }

  /** What the file holds on disk now, whatever its buffer does. */
  savedText(path: string): string | undefined {
    const text = textOnDisk(path);
    return 'value' in text ? text.value : undefined;
  }

  archive(path: string): ArchiveState {
    let open = this.archives.get(path);
    if (!open) this.archives.set(path, (open = { state: this.openArchive(path), sources: new Map() }));
    return open.state;
  }

  /** The archive that the path runs through, whether or not it has such a member. */
  memberAt(path: string): MemberPlace | undefined {
    for (let at = path.indexOf('ar/'); at >= 0; at = path.indexOf('ar/', at + 1)) {
      const archive = path.slice(0, at + 2);
      if (isArchivePath(archive) && this.isFile(archive)) return { archive, member: path.slice(at + 3) };
    }
    return undefined;
  }

  /** The path with all links resolved: the one identity of a file. What does not exist keeps its name. */
  realPath(path: string): string {
    const parent = parentOf(path);
    if (parent === path) return path;
    const name = baseName(path);
    const folder = this.records.get(parent)?.folder;
    if (folder && 'value' in folder && !folder.value.links.has(name)) {
      const realParent = this.realPath(parent);
      return realParent === parent ? path : joinPath(realParent, name);
    }
    let real = this.realPaths.get(path);
    if (!real) this.realPaths.set(path, (real = this.followLink(joinPath(this.realPath(parent), name))));
    return real;
  }

  hasRead(path: string): boolean {
    if (this.buffers.has(path) || this.records.get(path)?.source) return true;
    const place = this.memberAt(path);
    return place !== undefined && this.archives.get(place.archive)?.sources.has(path) === true;
  }

  hasBuffer(path: string): boolean {
    return this.buffers.has(path);
  }

  openBuffers(): string[] {
    return [...this.buffers.keys()];
  }

  setBuffer(path: string, text: string): void {
    const isNew = this.kindOf(path) === undefined;
    const before = isNew ? undefined : this.read(path);
    if (before?.kind === 'source' && before.text === text && this.buffers.has(path)) return;
    if (!this.buffers.has(path) && this.record(path).state.kind === undefined) this.unsaved.add(path);
    this.buffers.set(path, sourceFromEditor(path, text));
    this.bufferCount++;
    this.announce(path, before);
  }

  closeBuffer(path: string): void {
    const before = this.buffers.get(path);
    if (!before) return;
    this.verify(path);
    this.buffers.delete(path);
    this.announce(path, this.unsaved.delete(path) ? undefined : before);
  }

  /** Keeps a text that only `read` finds, so that it changes no other answer. Undefined drops it. */
  setUnlisted(path: string, text: string | undefined): void {
    if (text === undefined) this.unlisted.delete(path);
    else this.unlisted.set(path, sourceFromEditor(path, text));
  }

  get knownCount(): number {
    return this.records.size + this.links.size;
  }

  /** Every disk path that something was learnt about. */
  knownPaths(): string[] {
    return [...this.records.keys(), ...this.links.keys()];
  }

  /** What was learnt at that path, beyond whether it exists. */
  knowledgeOf(path: string): 'contents' | 'listing' | undefined {
    const record = this.records.get(path);
    if (record?.source || this.archives.has(path) || this.links.has(path) || this.buffers.has(path)) return 'contents';
    return record?.folder && 'listing';
  }

  /** Looks at the disk again for one path, if anything is remembered of it. */
  verify(path: string): void {
    this.verifyLink(path);
    const record = this.records.get(path);
    if (!record) return;
    const state = stateOf(path);
    const isSame = state.stamp === record.state.stamp;
    if (isSame && !record.state.isUnsettled) return;
    this.records.set(path, { state });
    if (this.buffers.has(path)) {
      if (state.kind) this.unsaved.delete(path);
      else this.unsaved.add(path);
    } else if (state.kind !== record.state.kind) {
      this.archives.delete(path);
      this.announceEntry(path, state.kind ?? record.state.kind ?? 'file');
    } else if (record.folder) {
      this.compareFolder(path, record.folder);
    } else if (record.source || (!isSame && this.archives.has(path))) {
      this.announce(path, record.source);
    }
  }

  /** Cheap enough to run before each request, so that no answer comes from a replaced archive. */
  verifyArchives(): void {
    for (const path of [...this.archives.keys()]) this.verify(path);
  }

  /** `path` has no link before its last name. */
  private followLink(path: string): string {
    const target = realPathOf(path) ?? path;
    if (target !== path && !this.links.has(path)) this.links.set(path, target);
    return target;
  }

  private verifyLink(path: string): void {
    const before = this.links.get(path);
    if (before === undefined || before === realPathOf(path)) return;
    this.links.delete(path);
    this.announceEntry(path, 'folder');
  }

  private compareFolder(path: string, before: DiskRead<DiskFolder>): void {
    const [old, fresh] = [before, this.diskFolder(path)].map((read) =>
      read && 'value' in read ? read.value : undefined,
    );
    // A link may have been pointed elsewhere, which its name does not show.
    if (!old || !fresh || old.links.size > 0) this.announceEntry(path, 'folder');
    for (const [name, entry] of new Map([...(old?.entries ?? []), ...(fresh?.entries ?? [])])) {
      if (old?.entries.get(name) === fresh?.entries.get(name)) continue;
      this.verify(joinPath(path, name));
      this.announceEntry(joinPath(path, name), entry);
    }
  }

  private announce(path: string, before: SourceFile | Unreadable | undefined): void {
    if (this.archives.delete(path) || !before) this.announceEntry(path, 'file');
    else this.onChange({ kind: 'text', path, before });
  }

  private announceEntry(path: string, entry: EntryKind): void {
    this.realPaths.clear();
    this.onChange({ kind: 'entry', path, entry });
  }

  private record(path: string, state?: DiskState): DiskRecord {
    let record = this.records.get(path);
    if (!record) this.records.set(path, (record = { state: state ?? stateOf(path) }));
    return record;
  }

  private diskFolder(path: string): DiskRead<DiskFolder> | undefined {
    const record = this.record(path);
    return record.state.kind === 'folder' ? (record.folder ??= readFolder(path)) : undefined;
  }

  private isFile(path: string): boolean {
    return this.buffers.has(path) || this.record(path).state.kind === 'file';
  }

  private unsavedBelow(folder: string): [string, EntryKind][] {
    if (this.unsaved.size === 0) return [];
    const names = [...this.unsaved].flatMap((path) => pathBelow(folder, path) ?? []);
    return names.map((rest) => [rest.split('/', 1)[0], rest.includes('/') ? 'folder' : 'file']);
  }

  private validArchive(path: string): Archive | undefined {
    const archive = this.archive(path);
    return archive.kind === 'archive' ? archive : undefined;
  }

  private openArchive(path: string): ArchiveState {
    const { state } = this.record(path);
    if (!this.isFile(path)) return { kind: 'invalid', reason: 'there is no such file', offset: 0 };
    if (!path.endsWith('.har')) return openSar(path, state);
    const host = this.read(path);
    if (host.kind === 'unreadable') return { kind: 'invalid', reason: host.reason, offset: 0 };
    return openHar(host, this.buffers.has(path) ? `buffer-${this.bufferCount}` : state.stamp);
  }

  private readMember(path: string, place: MemberPlace): SourceFile | Unreadable {
    const archive = this.validArchive(place.archive);
    const member = archive?.members.get(place.member);
    const sources = this.archives.get(place.archive)?.sources;
    if (!archive || !member || !sources) return { kind: 'unreadable', path, reason: 'its archive has no such member' };
    let source = sources.get(path);
    if (source) return source;
    const again = (): DiskRead<string> => archive.textOf(member);
    source = place.archive.endsWith('.har')
      ? sourceFrom(path, again(), reloader(again))
      : this.decode(path, archive.bytesOf(member, reusedBytes), again);
    sources.set(path, source);
    return source;
  }

  private decode(path: string, bytes: DiskRead<Buffer>, again: () => DiskRead<string>): SourceFile | Unreadable {
    if ('reason' in bytes) return sourceFrom(path, bytes);
    const reload = reloader(again);
    const decode = (): SourceFile | Unreadable => sourceFrom(path, { value: decodeText(bytes.value).text }, reload);
    return this.cache?.sourceOf(path, bytes.value, decode, reload) ?? decode();
  }
}

interface DiskRecord {
  readonly state: DiskState;
  folder?: DiskRead<DiskFolder>;
  source?: SourceFile | Unreadable;
}

interface OpenArchive {
  readonly state: ArchiveState;
  readonly sources: Map<string, SourceFile | Unreadable>;
}

function textOnDisk(path: string): DiskRead<string> {
  const bytes = readWholeFile(path, stateOf(path), reusedBytes);
  return 'value' in bytes ? { value: decodeText(bytes.value).text } : bytes;
}

function sourceFromEditor(path: string, text: string): SourceFile | Unreadable {
  return sourceFrom(path, text.length > MAX_SOURCE_BYTES ? { reason: TOO_LARGE } : { value: text });
}

function sourceFrom(path: string, text: DiskRead<string>, reload?: () => string): SourceFile | Unreadable {
  if ('reason' in text) return { kind: 'unreadable', path, reason: text.reason, isTooLarge: text.reason === TOO_LARGE };
  if (looksBinary(text.value)) return { kind: 'unreadable', path, reason: 'it holds binary data, not text' };
  return new SourceFile(path, text.value, reload);
}

// A function of its own, so that the closure does not hold on to the first text.
function reloader(again: () => DiskRead<string>): () => string {
  return () => {
    const text = again();
    return 'value' in text ? text.value : '';
  };
}
