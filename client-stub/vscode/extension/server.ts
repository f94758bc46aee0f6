import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { toEditorUri, toServerUri } from './member-uris';
import { plainMessage } from './plain-text';
import { chosenCompiler, serverSettings } from './settings';

const DOCUMENTS = ['d', 'har'].flatMap((language) =>
  ['file', 'untitled', 'sar'].map((scheme) => ({ language, scheme })),
);

const FORMATTING: string[] = [lsp.DocumentFormattingRequest.method, lsp.DocumentRangeFormattingRequest.method];

/** The one server of a window. It is the bundle in the extension, run by the editor's own runtime. */
export class Server extends lsp.LanguageClient {
  private readonly changes = new vscode.EventEmitter<void>();
  /** Fires when it has started, and when it has been told of other settings. */
  readonly onDidChange = this.changes.event;
  private readonly environment: { DC?: string };
  private launch: Promise<void>;

  constructor(context: vscode.ExtensionContext) {
    const settings = (): object => serverSettings(context.extension.packageJSON);
    const env = {};
    const module = context.asAbsolutePath('server/dmodls.js');
    super(
      'dmodls',
      'dmodls',
      { module, transport: lsp.TransportKind.stdio, options: { env } },
      {
        documentSelector: DOCUMENTS,
        initializationOptions: settings,
        middleware: {
          workspace: { configuration: ({ items }) => items.map(settings) },
          sendRequest: (type, params, token, next) =>
            next(type, params, token).catch((error) =>
              explainFailure(typeof type === 'string' ? type : type.method, error),
            ),
        },
        uriConverters: { code2Protocol: toServerUri, protocol2Code: toEditorUri },
        revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      },
    );
    this.environment = env;
    this.launch = this.startWithChosenCompiler();
    const follow = async (): Promise<void> => {
      if (chosenCompiler() !== (this.environment.DC ?? '')) return this.relaunch();
      await this.launch;
      await this.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: { dmodls: settings() } });
      this.changes.fire();
    };
    context.subscriptions.push(
      vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('dmodls') && follow()),
      vscode.workspace.onDidGrantWorkspaceTrust(follow),
    );
  }

  /** Runs one of the commands in docs/editors.md. */
  async execute<Result>(name: string, ...words: (string | vscode.Uri | undefined)[]): Promise<Result> {
    await this.launch;
    const given = words.map((word) => (word instanceof vscode.Uri ? toServerUri(word) : word));
    return this.sendRequest(lsp.ExecuteCommandRequest.type, { command: `dmodls.${name}`, arguments: given });
  }

  async memberText(uri: vscode.Uri): Promise<string> {
    await this.launch;
    return (await this.sendRequest(lsp.TextDocumentContentRequest.type, { uri: toServerUri(uri) })).text;
  }

  relaunch(): Promise<void> {
    const stopped = this.launch.then(() => this.stop()).catch(() => undefined);
    return (this.launch = stopped.then(() => this.startWithChosenCompiler()));
  }

  protected override fillInitializeParams(params: lsp.InitializeParams): void {
    super.fillInitializeParams(params);
    // The library would ask about the whole workspace every two seconds. Pushed diagnostics cost nothing at rest.
    delete params.capabilities.textDocument?.diagnostic;
    // It would also tell of each change of any setting, even while the server restarts.
    delete params.capabilities.workspace?.didChangeConfiguration;
  }

  private async startWithChosenCompiler(): Promise<void> {
    if (chosenCompiler()) this.environment.DC = chosenCompiler();
    else delete this.environment.DC;
    await this.start();
    this.onNotification(lsp.ShowMessageNotification.type, showMessage);
    this.changes.fire();
  }
}

/** The document that the user works in, if the server serves it. */
export function activeDocument(): vscode.Uri | undefined {
  const document = vscode.window.activeTextEditor?.document;
  return document && vscode.languages.match(DOCUMENTS, document) > 0 ? document.uri : undefined;
}

/** The editor shows the reason for a refusal as a notification, except that for formatting it only logs it. */
function explainFailure(method: string, error: lsp.ResponseError): never {
  error.message = plainMessage(error.message);
  if (FORMATTING.includes(method) && error.code === lsp.LSPErrorCodes.RequestFailed)
    void vscode.window.showWarningMessage(error.message);
  throw error;
}

function showMessage({ type, message }: lsp.ShowMessageParams): void {
  const text = plainMessage(message);
  if (type === lsp.MessageType.Error) void vscode.window.showErrorMessage(text);
  else if (type === lsp.MessageType.Warning) void vscode.window.showWarningMessage(text);
  else void vscode.window.showInformationMessage(text);
}
