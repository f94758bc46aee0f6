import * as vscode from 'vscode';
import type { CommandName } from '../packaging/manifest';
import { ArchiveFiles } from './archive-files';
import { ArchiveView } from './archive-view';
import { BuildStatus } from './build-status';
import { DoctorReport } from './doctor-report';
import { openModule, searchArchives } from './pickers';
import { plainMessage } from './plain-text';
import { Server } from './server';

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const files = new ArchiveFiles(server);
  const view = new ArchiveView(files);
  const status = new BuildStatus(server);
  const report = new DoctorReport(server);
  const commands: Record<CommandName, (target?: vscode.Uri) => Promise<unknown>> = {
    openModule: () => openModule(server),
    browseArchive: (archive) => view.browse(archive),
    searchArchives: (archive) => searchArchives(server, archive),
    switchBuild: () => status.pick(),
    showDoctorReport: () => report.show(),
    restartServer: () => server.relaunch(),
  };
  for (const [name, run] of Object.entries(commands)) {
    const command = (target: unknown): Promise<unknown> =>
      run(target instanceof vscode.Uri ? target : undefined).catch(
        (error: Error) => void vscode.window.showErrorMessage(plainMessage(error.message)),
      );
    context.subscriptions.push(vscode.commands.registerCommand(`dmodls.${name}`, command));
  }
  context.subscriptions.push(
    files,
    view,
    status,
    report,
    vscode.workspace.onDidOpenTextDocument(leaveHttpArchiveToJson),
  );
  vscode.workspace.textDocuments.forEach(leaveHttpArchiveToJson);
}

export function deactivate(): Promise<void> | undefined {
  return running?.dispose();
}

/** Browsers save their traffic under the same ending. */
function leaveHttpArchiveToJson(document: vscode.TextDocument): void {
  if (document.languageId === 'har' && /^\s*\{\s*["}]/.test(document.getText(new vscode.Range(0, 0, 20, 0))))
    void vscode.languages.setTextDocumentLanguage(document, 'json');
}
