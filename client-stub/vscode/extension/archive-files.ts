import * as vscode from 'vscode';
import { pathOf, topFolderOf } from './member-uris';
import type { Server } from './server';

/** The scheme `sar:` as a read-only file system, in which an archive is a folder. The server does the reading. */
export class ArchiveFiles implements vscode.FileSystemProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changes.event;
  /** By the archive's path. One is replaced when the archive's time or size differs. */
  private readonly listings = new Map<string, { stamp: string; folders: Promise<Folders> }>();
  private readonly disposables: vscode.Disposable[];

  constructor(private readonly server: Server) {
    const options = { isCaseSensitive: true, isReadonly: READ_ONLY };
    this.disposables = [vscode.workspace.registerFileSystemProvider('sar', this, options)];
  }

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    const { folders, name, mtime } = await this.find(uri);
    if (folders.has(name)) return { type: vscode.FileType.Directory, size: 0, ctime: mtime, mtime };
    const [parent, base] = splitName(name);
    const size = folders.get(parent)?.get(base);
    if (typeof size !== 'number') throw vscode.FileSystemError.FileNotFound(uri);
    return { type: vscode.FileType.File, size, ctime: mtime, mtime };
  }

  async readDirectory(uri: vscode.Uri): Promise<[string, vscode.FileType][]> {
    const { folders, name } = await this.find(uri);
    const entries = folders.get(name);
    if (!entries) throw vscode.FileSystemError.FileNotFound(uri);
    return [...entries].map(([base, size]) => [
      base,
      size === 'folder' ? vscode.FileType.Directory : vscode.FileType.File,
    ]);
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    return Buffer.from(await this.server.memberText(uri));
  }

  /** The top folder of the archive that holds a member. */
  async topOf(member: vscode.Uri): Promise<vscode.Uri> {
    return topFolderOf((await this.find(member)).archive);
  }

  /** Each archive is watched from its first use. */
  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  readonly createDirectory = refuse;
  readonly writeFile = refuse;
  readonly delete = refuse;
  readonly rename = refuse;

  dispose(): void {
    vscode.Disposable.from(...this.disposables).dispose();
  }

  /** `name` is the path within the archive, and empty for its top folder. */
  private async find(uri: vscode.Uri): Promise<{ archive: vscode.Uri; folders: Folders; name: string; mtime: number }> {
    const path = pathOf(uri);
    // A folder on the way may be named like an archive.
    for (const { index } of path.matchAll(/(?<=\.[sh]ar)(?:\/|$)/g)) {
      const archive = vscode.Uri.file(path.slice(0, index));
      const { type, mtime, size } = await vscode.workspace.fs.stat(archive);
      if (type & vscode.FileType.Directory) continue;
      const name = path.slice(index + 1).replace(/\/$/, '');
      return { archive, folders: await this.foldersOf(archive, `${mtime} ${size}`), name, mtime };
    }
    throw vscode.FileSystemError.FileNotFound(uri);
  }

  private foldersOf(archive: vscode.Uri, stamp: string): Promise<Folders> {
    let listing = this.listings.get(archive.fsPath);
    if (!listing) this.watchArchive(archive);
    if (listing?.stamp !== stamp) {
      const made = { stamp, folders: this.server.execute<Member[]>('listArchive', archive).then(intoFolders) };
      made.folders.catch(() => (made.stamp = 'failed'));
      this.listings.set(archive.fsPath, (listing = made));
    }
    return listing.folders;
  }

  private watchArchive(archive: vscode.Uri): void {
    const pattern = new vscode.RelativePattern(vscode.Uri.joinPath(archive, '..'), '*.{sar,har}');
    const watcher = vscode.workspace.createFileSystemWatcher(pattern);
    const top = topFolderOf(archive);
    const announce = (changed: vscode.Uri): void => {
      if (changed.fsPath !== archive.fsPath) return;
      const members = vscode.workspace.textDocuments
        .map(({ uri }) => uri)
        .filter((uri) => uri.scheme === 'sar' && pathOf(uri).startsWith(`${pathOf(top)}/`));
      this.changes.fire([top, ...members].map((uri) => ({ type: vscode.FileChangeType.Changed, uri })));
    };
    for (const on of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) on(announce);
    this.disposables.push(watcher);
  }
}

const READ_ONLY = new vscode.MarkdownString('A member of an archive is read-only.');

interface Member {
  readonly name: string;
  readonly size: number;
}

/** For each folder of an archive, its entries with their sizes. */
type Folders = ReadonlyMap<string, ReadonlyMap<string, number | 'folder'>>;

function intoFolders(members: readonly Member[]): Folders {
  const folders = new Map([['', new Map<string, number | 'folder'>()]]);
  for (const member of members) {
    for (let name = member.name; name !== '';) {
      const [parent, base] = splitName(name);
      const entries = folders.get(parent) ?? new Map<string, number | 'folder'>();
      folders.set(parent, entries.set(base, name === member.name ? member.size : 'folder'));
      name = parent;
    }
  }
  return folders;
}

function splitName(name: string): [parent: string, base: string] {
  const slash = name.lastIndexOf('/');
  return [name.slice(0, Math.max(0, slash)), name.slice(slash + 1)];
}

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions(READ_ONLY.value);
}
