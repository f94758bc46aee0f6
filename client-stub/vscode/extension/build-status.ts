import * as vscode from 'vscode';
import type { BuildStatus as Status } from '../../../server/lsp/handlers/build-status';
import { plainLabel } from './plain-text';
import { activeDocument, type Server } from './server';
import { chosenCompiler } from './settings';

/** The status bar's item for the compiler and the dub configuration of the active document. */
export class BuildStatus implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('build', vscode.StatusBarAlignment.Right, 100);
  private readonly disposable: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.item.name = 'D compiler and dub configuration';
    this.item.command = 'dmodls.switchBuild';
    const update = (): void => void this.update().catch(() => this.item.hide());
    this.disposable = vscode.Disposable.from(
      this.item,
      server.onDidChange(update),
      vscode.window.onDidChangeActiveTextEditor(update),
      // This event also tells of a change of language.
      vscode.workspace.onDidOpenTextDocument(({ uri }) => uri === activeDocument() && update()),
      vscode.workspace.onDidSaveTextDocument(update),
    );
  }

  async pick(): Promise<void> {
    const status = await this.server.execute<Status>('status', activeDocument());
    const choices: Choice[] = [
      ...configurationChoices(status),
      ...compilerChoices(status),
      separator(''),
      {
        label: "$(pulse) Show the doctor's report",
        take: () => vscode.commands.executeCommand('dmodls.showDoctorReport'),
      },
    ];
    const placeHolder = 'Switch the dub configuration or the compiler';
    await (await vscode.window.showQuickPick(choices, { placeHolder }))?.take?.();
  }

  dispose(): void {
    this.disposable.dispose();
  }

  private async update(): Promise<void> {
    const document = activeDocument();
    if (!document) return this.item.hide();
    const { compiler, dub } = await this.server.execute<Status>('status', document);
    if (document !== activeDocument()) return;
    const name = compiler ? `${compiler.kind.toUpperCase()} (D ${compiler.frontend})` : '$(warning) No D compiler';
    this.item.text = dub?.configuration ? `${name} · ${plainLabel(dub.configuration)}` : name;
    this.item.tooltip = [
      compiler?.program && `Compiler: ${compiler.program}`,
      dub?.configuration && `dub configuration: ${dub.configuration}`,
      !vscode.workspace.isTrusted && 'The compiler check is off until you trust this workspace.',
      'Click to switch.',
    ]
      .filter(Boolean)
      .join('\n');
    this.item.show();
  }
}

interface Choice extends vscode.QuickPickItem {
  readonly take?: () => Thenable<unknown>;
}

function configurationChoices({ dub }: Status): Choice[] {
  if (!dub) return [];
  const { Global, Workspace } = vscode.ConfigurationTarget;
  const set = setter('dubConfiguration', vscode.workspace.workspaceFolders ? Workspace : Global);
  const isChosen = Boolean(vscode.workspace.getConfiguration('dmodls').get('dubConfiguration'));
  return [
    separator('dub configuration'),
    ...dub.configurations.map((name) => ({ label: marked(name, name === dub.configuration), take: set(name) })),
    ...(isChosen ? [{ label: '$(discard) The default configuration', take: set(undefined) }] : []),
  ];
}

function compilerChoices({ compiler, compilers }: Status): Choice[] {
  const set = setter('compiler', vscode.ConfigurationTarget.Global);
  return [
    separator('compiler'),
    ...compilers.map(({ kind, command, program }) => ({
      label: marked(kind.toUpperCase(), program === compiler?.program),
      description: plainLabel(command),
      take: set(command),
    })),
    ...(chosenCompiler() ? [{ label: '$(discard) The default compiler', take: set(undefined) }] : []),
  ];
}

function setter(key: string, target: vscode.ConfigurationTarget): (value: string | undefined) => Choice['take'] {
  return (value) => () => vscode.workspace.getConfiguration('dmodls').update(key, value, target);
}

function marked(name: string, isCurrent: boolean): string {
  return `$(${isCurrent ? 'check' : 'blank'}) ${plainLabel(name)}`;
}

function separator(label: string): Choice {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}
