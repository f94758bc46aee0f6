import { TextDocument } from 'vscode-languageserver-textdocument';
import type { FileStore } from '../files/file-store';
import type { Uris } from './convert/uris';
import type { Connection } from './protocol';

/**
 * The client's open documents. A file's text goes into the file store as a buffer. A member's does not, since the
 * project is built from the archive whatever an editor shows.
 */
export class Documents {
  private readonly open = new Map<string, OpenDocument>();
  private readonly listeners: ((uri: string) => void)[] = [];
  private readonly saveListeners: ((path: string) => void)[] = [];

  constructor(
    private readonly files: FileStore,
    private readonly uris: Uris,
  ) {}

  listen(connection: Connection): void {
    // eglot 1.9 may open a document twice; the later text wins.
    connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
      const path = this.uris.adopt(uri, 'file');
      const isMember = this.files.memberAt(path) !== undefined || this.uris.namesMember(uri);
      this.keep(uri, { path, isMember, document: TextDocument.create(uri, languageId, version, text), earlier: [] });
      for (const listener of this.listeners) listener(uri);
    });
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
      const entry = this.open.get(uri);
      if (!entry) return;
      const replaced = { text: entry.document.getText(), until: performance.now() };
      const earlier = [...entry.earlier.filter(isRecent), replaced].slice(-MAX_EARLIER_TEXTS);
      this.keep(uri, { ...entry, earlier, document: TextDocument.update(entry.document, contentChanges, version) });
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
      const entry = this.open.get(uri);
      this.open.delete(uri);
      if (entry && this.versionOf(entry.path) === undefined) this.files.closeBuffer(entry.path);
      for (const listener of this.listeners) listener(uri);
    });
  }

  /** The listener is called after a document is opened or closed. */
  subscribe(listener: (uri: string) => void): void {
    this.listeners.push(listener);
  }

  onSave(listener: (path: string) => void): void {
    this.saveListeners.push(listener);
  }

  noteSave(uri: string, text: string | undefined): void {
    this.correct(uri, text);
    for (const listener of this.saveListeners) listener(this.uris.pathOf(uri));
  }

  /** Puts right a document that went out of step with the editor. Without `text`, the saved file has it. */
  private correct(uri: string, text: string | undefined): void {
    const entry = this.open.get(uri);
    if (!entry || entry.isMember) return;
    const { document, path } = entry;
    const saved = text ?? this.files.savedText(path);
    if (saved === undefined || saved === document.getText()) return;
    // Helix saves in the background, and reports the text that it saved after the edits that were typed meanwhile.
    if (entry.earlier.some((each) => isRecent(each) && each.text === saved)) return;
    const corrected = TextDocument.create(uri, document.languageId, document.version, saved);
    this.keep(uri, { ...entry, document: corrected });
  }

  /** Undefined for a document that is not open. */
  textOf(uri: string): string | undefined {
    return this.open.get(uri)?.document.getText();
  }

  /** The path of an open member. Undefined for any other document. */
  memberOf(uri: string): string | undefined {
    const entry = this.open.get(uri);
    return entry?.isMember ? entry.path : undefined;
  }

  /** Undefined for a file that is not open. */
  versionOf(path: string): number | undefined {
    for (const entry of this.open.values()) if (entry.path === path && !entry.isMember) return entry.document.version;
    return undefined;
  }

  private keep(uri: string, entry: OpenDocument): void {
    this.open.set(uri, entry);
    if (!entry.isMember) this.files.setBuffer(entry.path, entry.document.getText());
  }
}

interface OpenDocument {
  readonly path: string;
  readonly isMember: boolean;
  readonly document: TextDocument;
  /** The texts that the latest edits replaced. */
  readonly earlier: readonly EarlierText[];
}

interface EarlierText {
  readonly text: string;
  /** When it was replaced, as a value of `performance.now()`. */
  readonly until: number;
}

const LONGEST_SAVE_MS = 5000;
const MAX_EARLIER_TEXTS = 16;

function isRecent({ until }: EarlierText): boolean {
  return performance.now() - until < LONGEST_SAVE_MS;
}
