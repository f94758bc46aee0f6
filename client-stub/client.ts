import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver/node';

export interface ClientOptions {
  /** The server's program and arguments. */
  readonly command: readonly string[];
  readonly folders: readonly string[];
  readonly capabilities?: lsp.ClientCapabilities;
  /** Sent as `initializationOptions`. */
  readonly settings?: object;
  readonly env?: NodeJS.ProcessEnv;
}

/** A small client for dmodls. `readDocument` shows all that an editor needs to open an archive member. */
export class Client {
  capabilities: lsp.ServerCapabilities = {};
  /** The latest that were published, by URI. */
  readonly diagnostics = new Map<string, lsp.Diagnostic[]>();
  /** The server's requests, and its notifications other than diagnostics. */
  readonly received: { method: string; params: unknown }[] = [];
  readonly connection: lsp.MessageConnection;
  readonly process: ChildProcess;
  /** Settles with the server's exit status. */
  readonly exited: Promise<number | null>;
  private readonly waiting = new Set<() => void>();
  private version = 0;

  /** Starts the process only. `start` also performs the handshake. */
  constructor({ command, folders, env }: ClientOptions) {
    const child = spawn(command[0], command.slice(1), {
      cwd: folders[0],
      env: env ?? process.env,
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    this.process = child;
    this.exited = new Promise((resolve) => child.on('exit', resolve));
    this.connection = lsp.createMessageConnection(child.stdout, child.stdin);
    const note = (method: string, params: unknown): null => {
      const published =
        method === 'textDocument/publishDiagnostics' ? (params as lsp.PublishDiagnosticsParams) : undefined;
      if (published) this.diagnostics.set(published.uri, published.diagnostics);
      else this.received.push({ method, params });
      for (const check of this.waiting) check();
      return null;
    };
    this.connection.onNotification((method, params) => void note(method, params));
    this.connection.onRequest(note);
    this.connection.onUnhandledProgress((params) => note('$/progress', params));
    this.connection.onClose(() => this.connection.dispose());
    this.connection.listen();
  }

  static async start(options: ClientOptions): Promise<Client> {
    const client = new Client(options);
    const result = await client.connection.sendRequest(lsp.InitializeRequest.type, {
      processId: process.pid,
      rootUri: options.folders.length > 0 ? uriOf(options.folders[0]) : null,
      workspaceFolders: options.folders.map((folder) => ({ uri: uriOf(folder), name: folder })),
      capabilities: options.capabilities ?? {},
      initializationOptions: options.settings,
    });
    client.capabilities = result.capabilities;
    await client.connection.sendNotification(lsp.InitializedNotification.type, {});
    return client;
  }

  /** A `file:` URI is a real file, also for a member. For a `sar:` URI the server supplies the text. */
  async readDocument(uri: string): Promise<string> {
    if (uri.startsWith('file:')) return fs.readFileSync(fileURLToPath(uri), 'utf8');
    return (await this.connection.sendRequest(lsp.TextDocumentContentRequest.type, { uri })).text;
  }

  /** Gives the text that was opened. */
  async open(uri: string, text?: string): Promise<string> {
    const textDocument = {
      uri,
      languageId: 'd',
      version: ++this.version,
      text: text ?? (await this.readDocument(uri)),
    };
    await this.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument });
    return textDocument.text;
  }

  /** Replaces the range, or with none the whole text. */
  change(uri: string, text: string, range?: lsp.Range): Promise<void> {
    const params = {
      textDocument: { uri, version: ++this.version },
      contentChanges: [range ? { range, text } : { text }],
    };
    return this.connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, params);
  }

  close(uri: string): Promise<void> {
    return this.connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument: { uri } });
  }

  request<Result>(method: string, params: object): Promise<Result> {
    return this.connection.sendRequest<Result>(method, params);
  }

  async definition(uri: string, position: lsp.Position): Promise<lsp.Location[]> {
    return (
      (await this.request<lsp.Location[] | null>('textDocument/definition', { textDocument: { uri }, position })) ?? []
    );
  }

  hover(uri: string, position: lsp.Position): Promise<lsp.Hover | null> {
    return this.request('textDocument/hover', { textDocument: { uri }, position });
  }

  /** Settles once the condition holds, which is checked now and after each message from the server. */
  until(condition: () => unknown, timeoutMs = 30_000): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.waiting.delete(check);
        reject(
          new Error(`Still waiting for ${String(condition)}; diagnostics: ${JSON.stringify([...this.diagnostics])}`),
        );
      }, timeoutMs);
      const check = (): void => {
        if (!condition()) return;
        clearTimeout(timer);
        this.waiting.delete(check);
        resolve();
      };
      this.waiting.add(check);
      check();
    });
  }

  /** Gives the server's exit status. */
  async stop(): Promise<number | null> {
    await this.connection.sendRequest(lsp.ShutdownRequest.type);
    await this.connection.sendNotification(lsp.ExitNotification.type);
    return this.exited;
  }
}

export function uriOf(path: string): string {
  return pathToFileURL(path).href;
}
