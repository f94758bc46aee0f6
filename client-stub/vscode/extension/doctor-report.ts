import * as vscode from 'vscode';
import type { Server } from './server';

const REPORT = vscode.Uri.from({ scheme: 'dmodls-report', path: 'dmodls doctor' });

/** What `dmodls doctor` prints, for the workspace's folders and with the editor's settings, as a read-only document. */
export class DoctorReport implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly disposable: vscode.Disposable;
  /** Stands for the workspace while no folder is open. */
  private document: vscode.Uri | undefined;

  constructor(private readonly server: Server) {
    this.disposable = vscode.Disposable.from(
      vscode.workspace.registerTextDocumentContentProvider(REPORT.scheme, this),
      server.onDidChange(() => this.changes.fire(REPORT)),
    );
  }

  async show(): Promise<void> {
    const active = vscode.window.activeTextEditor?.document.uri;
    if (active?.scheme === 'file') this.document = active;
    this.changes.fire(REPORT);
    await vscode.window.showTextDocument(REPORT);
  }

  async provideTextDocumentContent(): Promise<string> {
    const folders = vscode.workspace.workspaceFolders?.map(({ uri }) => uri) ?? [];
    if (folders.length === 0 && this.document) folders.push(vscode.Uri.joinPath(this.document, '..'));
    const reports = await Promise.all(folders.map((folder) => this.server.execute<string>('doctor', folder)));
    return reports.join('\n') || 'Open a folder or a D file first.\n';
  }

  dispose(): void {
    this.disposable.dispose();
  }
}
