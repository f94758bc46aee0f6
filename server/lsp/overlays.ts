import type { Work } from '../files/work';
import type { ModuleTable } from '../modules/lookup/module-table';
import { PAST_THE_END, type Span } from '../text/span';
import { locationInHost, sourcesIn } from '../workspace/location';
import type * as lsp from './protocol';
import type { Session } from './session';

/** What a feature has to show in one source. */
interface Shown<Item> {
  readonly items: readonly Item[];
  readonly filesRead: readonly string[];
}

/**
 * Answers requests for what a client lays over a document, and has it ask again when an answer is outdated by anything
 * but an edit of that document, after which it asks by itself.
 */
export class Overlays {
  /** By URI, for open documents. */
  private readonly served = new Map<string, Served>();
  private timer: NodeJS.Timeout | undefined;

  /** `refresh` is absent for a client that cannot be asked. */
  constructor(
    private readonly session: Session,
    private readonly refresh: (() => unknown) | undefined,
  ) {
    session.workspace.subscribe(() => {
      clearTimeout(this.timer);
      if (this.served.size > 0) this.timer = setTimeout(() => this.refreshIfOutdated(), QUIET_MS).unref();
    });
  }

  /** Asks about each source in the document or its range. `convert` gets the position of an offset in that source. */
  *collect<Item>(
    { textDocument, range }: { textDocument: lsp.TextDocumentIdentifier; range?: lsp.Range },
    ask: (path: string, within: Span) => Work<Shown<Item>>,
    convert: (item: Item, positionAt: (offset: number) => lsp.Position) => void,
  ): Work<void> {
    const { workspace, mapper } = this.session;
    const document = mapper.document(textDocument);
    // Guessed import paths and versions would show one thing now and another a moment later.
    yield* workspace.projects();
    const lines = workspace.files.source(document)?.lines;
    if (!lines) return;
    const [from, to] = range ? [lines.offsetAt(range.start), lines.offsetAt(range.end)] : [0, PAST_THE_END];
    let room = MAX_ITEMS;
    for (const { path, text } of sourcesIn(workspace.files, document)) {
      const shift = locationInHost(workspace.files, { path, start: 0, end: 0 });
      const base = path === document ? 0 : shift.start;
      if (to < base || from > base + text.length) continue;
      const { items, filesRead } = yield* ask(path, { start: Math.max(0, from - base), end: to - base });
      this.note(textDocument.uri, path, filesRead);
      for (const item of items.slice(0, room)) {
        convert(item, (offset) => lines.positionAt(base + offset));
        if (--room % 1000 === 0) yield;
      }
    }
  }

  private note(uri: string, path: string, filesRead: readonly string[]): void {
    if (!this.refresh) return;
    const { workspace } = this.session;
    const { revision } = workspace;
    const served = this.served.get(uri) ?? { revision, tables: new Map(), filesRead: new Set() };
    this.served.set(uri, served);
    if (!served.tables.has(path)) served.tables.set(path, workspace.tableFor(path));
    for (const file of filesRead) if (file !== path) served.filesRead.add(file);
  }

  private refreshIfOutdated(): void {
    const { workspace, documents } = this.session;
    for (const uri of this.served.keys()) if (documents.textOf(uri) === undefined) this.served.delete(uri);
    const isOutdated = ({ revision, tables, filesRead }: Served): boolean =>
      [...tables].some(([path, table]) => workspace.tableFor(path) !== table) ||
      workspace.editedSince(revision).some((path) => filesRead.has(path));
    if (![...this.served.values()].some(isOutdated)) return;
    this.served.clear();
    Promise.resolve(this.refresh?.()).catch(() => undefined);
  }
}

interface Served {
  readonly revision: number;
  /** For each source in the document. */
  readonly tables: Map<string, ModuleTable>;
  readonly filesRead: Set<string>;
}

const QUIET_MS = 200;
const MAX_ITEMS = 200_000;
