import { TextDocument } from 'vscode-languageserver-textdocument';
import type { FileStore } from '../files/file-store';
import type { Uris } from './convert/uris';
import type { Connection } from './protocol';

/** Mirrors the client's open documents into the file store. A member is always read from its archive instead. */
export class Documents {
  onMemberOpened: (uri: string, path: string) => unknown = () => undefined;
  onMemberClosed: (uri: string) => unknown = () => undefined;
  private readonly open = new Map<string, { path: string; document: TextDocument }>();

  constructor(
    private readonly files: FileStore,
    private readonly uris: Uris,
  ) {}

  listen(connection: Connection): void {
    // eglot 1.9 may open a document twice; the later text wins.
    connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
      const path = this.uris.adopt(uri, 'file');
      if (this.files.memberAt(path) || uri.startsWith('sar:')) return void this.onMemberOpened(uri, path);
      this.open.set(uri, { path, document: TextDocument.create(uri, languageId, version, text) });
      this.files.setBuffer(path, text);
    });
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
      const entry = this.open.get(uri);
      if (!entry) return;
      entry.document = TextDocument.update(entry.document, contentChanges, version);
      this.files.setBuffer(entry.path, entry.document.getText());
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
      const path = this.open.get(uri)?.path;
      if (!this.open.delete(uri)) this.onMemberClosed(uri);
      if (path !== undefined && this.versionOf(path) === undefined) this.files.closeBuffer(path);
    });
  }

  /** Undefined for a file that is not open. */
  versionOf(path: string): number | undefined {
    return [...this.open.values()].find((entry) => entry.path === path)?.document.version;
  }
}
