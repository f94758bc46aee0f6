import { realpath } from 'node:fs/promises';
import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { ArchiveFiles } from './archive-files';
import { pathOf, topFolderOf } from './member-uris';

const MAX_FOUND_ARCHIVES = 200;

/** The Explorer's tree of archives: each `.sar` of the workspace, and any archive that was browsed or jumped into. */
export class ArchiveView implements vscode.TreeDataProvider<vscode.Uri>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  /** The top folder of each archive, by its path. */
  private readonly archives = new Map<string, vscode.Uri>();
  private readonly tree = vscode.window.createTreeView('dmodls.archives', {
    treeDataProvider: this,
    showCollapseAll: true,
  });
  private readonly disposable: vscode.Disposable;

  constructor(private readonly files: ArchiveFiles) {
    const watcher = vscode.workspace.createFileSystemWatcher('**/*.sar', false, true);
    watcher.onDidCreate((file) => this.addFile(file));
    watcher.onDidDelete(() => this.changes.fire(undefined));
    this.disposable = vscode.Disposable.from(
      this.tree,
      watcher,
      files.onDidChangeFile(() => this.changes.fire(undefined)),
      vscode.window.onDidChangeActiveTextEditor(() => this.followEditor()),
      vscode.window.registerCustomEditorProvider('dmodls.archive', {
        openCustomDocument: (uri) => ({ uri, dispose: () => undefined }),
        resolveCustomEditor: ({ uri }, { webview }) => this.standInFor(uri, webview),
      }),
    );
    void vscode.workspace
      .findFiles('**/*.sar', undefined, MAX_FOUND_ARCHIVES)
      .then((found) => found.forEach((file) => void this.addFile(file)));
    void this.followEditor();
  }

  /** Unfolds an archive in the tree. Without one, it asks for the file. */
  async browse(given: vscode.Uri | undefined): Promise<void> {
    const filters = { 'D source archives': ['sar', 'har'] };
    const file = given ?? (await vscode.window.showOpenDialog({ title: 'Browse an archive', filters }))?.[0];
    if (!file) return;
    const entries = await this.files.readDirectory(topFolderOf(file));
    // Most archives hold one folder, named like themselves.
    await this.tree.reveal(await this.addFile(file), { expand: entries.length === 1 ? 2 : 1, focus: true });
  }

  async getChildren(folder?: vscode.Uri): Promise<vscode.Uri[]> {
    if (!folder) return this.existingArchives();
    const entries = await this.files.readDirectory(folder);
    return entries
      .sort(([name, type], [otherName, otherType]) => otherType - type || name.localeCompare(otherName))
      .map(([name]) => folder.with({ path: `${folder.path}/${name}` }));
  }

  getParent(uri: vscode.Uri): vscode.Uri | undefined {
    return this.archives.has(pathOf(uri)) ? undefined : uri.with({ path: posix.dirname(uri.path) });
  }

  async getTreeItem(uri: vscode.Uri): Promise<vscode.TreeItem> {
    const item = { id: uri.toString(), resourceUri: uri };
    const folder = { ...item, collapsibleState: vscode.TreeItemCollapsibleState.Collapsed };
    if (this.archives.has(pathOf(uri))) {
      const description = posix.dirname(vscode.workspace.asRelativePath(vscode.Uri.file(pathOf(uri))));
      const iconPath = new vscode.ThemeIcon('package');
      return { ...folder, iconPath, contextValue: 'archive', description: description !== '.' && description };
    }
    if ((await this.files.stat(uri)).type === vscode.FileType.Directory) return folder;
    return { ...item, command: { title: 'Open', command: 'vscode.open', arguments: [uri] } };
  }

  dispose(): void {
    this.disposable.dispose();
  }

  /** The server names a member by its archive's real path. */
  private async addFile(file: vscode.Uri): Promise<vscode.Uri> {
    return this.add(topFolderOf(vscode.Uri.file(await realpath(file.fsPath).catch(() => file.fsPath))));
  }

  private async add(top: vscode.Uri): Promise<vscode.Uri> {
    if (this.archives.has(pathOf(top))) return top;
    this.archives.set(pathOf(top), top);
    this.changes.fire(undefined);
    await vscode.commands.executeCommand('setContext', 'dmodls.hasArchives', true);
    return top;
  }

  private async existingArchives(): Promise<vscode.Uri[]> {
    const existing = [];
    for (const [path, top] of [...this.archives].sort(([one], [other]) => one.localeCompare(other))) {
      const stat = await vscode.workspace.fs.stat(vscode.Uri.file(path)).then(undefined, () => undefined);
      if (stat && stat.type & vscode.FileType.File) existing.push(top);
    }
    return existing;
  }

  private async followEditor(): Promise<void> {
    const member = vscode.window.activeTextEditor?.document.uri;
    if (member?.scheme !== 'sar') return;
    await this.add(await this.files.topOf(member));
    if (this.tree.visible) await this.tree.reveal(member);
  }

  /** Opening a `.sar` unfolds it in the tree, since its bytes are of no use to a reader. */
  private async standInFor(file: vscode.Uri, webview: vscode.Webview): Promise<void> {
    const text = await this.browse(file).then(
      () => 'This is an archive of D sources. Its files are in the Explorer, under D Archives.',
      (error: Error) => error.message,
    );
    const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'">`;
    webview.html = `<!DOCTYPE html>${policy}<p>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</p>`;
  }
}
