import { completion, type CompletionItem } from '../../features/completion/completion';
import type { SuggestionKind } from '../../features/completion/suggestion';
import { documentationOfItem } from '../../features/completion/documentation';
import { prepareCompletion } from '../../features/completion/preparation';
import { isDSource } from '../../files/paths';
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Work } from '../../files/work';
import { toTextEdits } from '../convert/edits';
import type { Cursor } from '../convert/mapper';
import { LineMap } from '../../text/lines';
import { printable } from '../../text/markup';
import { discoveryWithDeadline } from '../deadline';
import * as lsp from '../protocol';
import { handlerFor } from '../requests';
import { formatFor, type Provider, type Session } from '../session';

/** Completion, and the documentation of its items. */
export const provideCompletion: Provider = (session) => {
  const { connection, client, workspace, mapper } = session;
  const prepare = keepPrepared(session);

  function* complete(params: lsp.CompletionParams): Work<lsp.CompletionList | null> {
    const cursor = mapper.cursor(params);
    if (!cursor) return null;
    prepare(cursor.path);
    const isDiscovered = (yield* discoveryWithDeadline(workspace)) !== undefined;
    let found = yield* completion(workspace, cursor.path, cursor.offset);
    // From guessed import paths, a list may lack names, and an empty one is not worth giving.
    const isGuess = !isDiscovered && found.items.length > 0;
    if (!isDiscovered && !isGuess) {
      yield* workspace.projects();
      found = yield* completion(workspace, cursor.path, cursor.offset);
    }
    const items = found.items.map((item, index) => toItem(session, cursor, found.word, item, index));
    return { isIncomplete: found.isIncomplete || isGuess, items };
  }
  connection.onCompletion(handlerFor(session, complete, isTypingOn));

  const formats = client.textDocument?.completion?.completionItem?.documentationFormat;
  connection.onCompletionResolve((item) => {
    if (!isItemData(item.data)) return item;
    const { path, name = item.label, offset } = item.data;
    const kind = formatFor(formats);
    const value = documentationOfItem(workspace, { name, path, offset }, kind);
    return value === undefined ? item : { ...item, documentation: formats ? { kind, value } : value };
  });

  return { completionProvider: { triggerCharacters: ['.', '@'], resolveProvider: true } };
};

/**
 * Prepares completion in idle time for the document that was opened last, or for the file that the returned function
 * was given last. It does so again when that file gets another table.
 */
function keepPrepared({ workspace, documents, mapper, scheduler, log }: Session): (path: string) => void {
  let wanted: string | undefined;
  let prepared: { path: string; table: ModuleTable } | undefined;
  let isRunning = false;
  const isCurrent = (): boolean =>
    wanted === undefined || (prepared?.path === wanted && prepared.table === workspace.tableFor(wanted));
  const run = async (): Promise<void> => {
    await new Promise((resolve) => setTimeout(resolve, HEAD_START_MS).unref());
    await scheduler.inBackground('preparation', workspace.projects());
    while (wanted !== undefined && !isCurrent()) {
      prepared = { path: wanted, table: workspace.tableFor(wanted) };
      await scheduler.inBackground('preparation', prepareCompletion(workspace, wanted), () => !isCurrent());
    }
  };
  const prepare = (path: string | undefined): void => {
    wanted = path;
    if (isRunning || path === undefined) return;
    isRunning = true;
    run()
      .catch((error: unknown) => log.failure('Preparing completion', error))
      .finally(() => (isRunning = false));
  };
  workspace.subscribe(() => prepare(wanted));
  documents.subscribe((uri) => {
    const path = mapper.document({ uri });
    if (documents.textOf(uri) === undefined) prepare(path === wanted ? undefined : wanted);
    else if (isDSource(path) && workspace.files.hasBuffer(path)) prepare(path);
  });
  return prepare;
}

/** The first requests and the first diagnostics go first. */
const HEAD_START_MS = 250;

/** Editors keep a request open while the word is typed on, and filter its answer themselves. */
function isTypingOn({ position }: lsp.CompletionParams, before: string, now: string): boolean {
  return now.startsWith(before.slice(0, new LineMap(before).offsetAt(position)));
}

/** What an item carries to its resolve request. A module has its whole name, and no offset; `Color.red` has `red`. */
interface ItemData {
  readonly path: string;
  readonly name?: string;
  readonly offset?: number;
}

function toItem(
  session: Session,
  cursor: Cursor,
  word: string,
  item: CompletionItem,
  index: number,
): lsp.CompletionItem {
  const { completionItem, completionItemKind } = session.client.textDocument?.completion ?? {};
  const { name, matchedName = name, kind, detail, isDeprecated, importFrom, importEdit } = item;
  const shown: lsp.CompletionItem = {
    label: name,
    kind: kindFor(kind, completionItemKind?.valueSet),
    detail: printable(importFrom ? `${detail} (import ${importFrom})`.trimStart() : detail) || undefined,
    sortText: String(index).padStart(4, '0'),
    data: dataOf(session, cursor, item),
  };
  // Editors filter the list again, some by exact case, and VS Code sorts by how well the text matches before it looks at
  // `sortText`. So each name that starts with the word is shown to start with it exactly.
  const isPrefix = matchedName.slice(0, word.length).toLowerCase() === word.toLowerCase();
  const filterText = isPrefix ? word + matchedName.slice(word.length) : matchedName;
  if (filterText !== name) shown.filterText = filterText;
  if (index === 0 && completionItem?.preselectSupport) shown.preselect = true;
  if (importEdit) shown.additionalTextEdits = toTextEdits(session, cursor.document, [importEdit]);
  if (importFrom && completionItem?.labelDetailsSupport) shown.labelDetails = { description: importFrom };
  if (isDeprecated && completionItem?.tagSupport?.valueSet?.includes(lsp.CompletionItemTag.Deprecated)) {
    shown.tags = [lsp.CompletionItemTag.Deprecated];
  } else if (isDeprecated && completionItem?.deprecatedSupport) {
    shown.deprecated = true;
  }
  return shown;
}

function dataOf(
  { workspace }: Session,
  cursor: Cursor,
  { name, origin, detail }: CompletionItem,
): ItemData | undefined {
  if (!origin) return undefined;
  const { path, offset } = origin;
  if (offset === undefined) return { path, name: detail };
  const isBelowCursor = path === cursor.path && offset > cursor.offset;
  const data = { path, offset: offset - (isBelowCursor ? (workspace.files.source(path)?.text.length ?? 0) : 0) };
  return name.includes('.') ? { ...data, name: name.slice(name.lastIndexOf('.') + 1) } : data;
}

function isItemData(data: Partial<Record<keyof ItemData, unknown>> | null | undefined): data is ItemData {
  return typeof data?.path === 'string' && typeof (data.name ?? '') === 'string' && Number.isInteger(data.offset ?? 0);
}

/** A client that lists no kinds knows only those up to `Reference`. */
function kindFor(kind: SuggestionKind, known: readonly lsp.CompletionItemKind[] | undefined): lsp.CompletionItemKind {
  const [best, older = best] = KINDS[kind];
  return (known ? known.includes(best) : best <= Kind.Reference) ? best : older;
}

const Kind = lsp.CompletionItemKind;

const KINDS: Record<SuggestionKind, readonly [lsp.CompletionItemKind, lsp.CompletionItemKind?]> = {
  module: [Kind.Module],
  package: [Kind.Folder, Kind.Module],
  class: [Kind.Class],
  interface: [Kind.Interface],
  struct: [Kind.Struct, Kind.Class],
  union: [Kind.Struct, Kind.Class],
  enum: [Kind.Enum],
  enumMember: [Kind.EnumMember, Kind.Value],
  template: [Kind.Function],
  mixin: [Kind.Module],
  alias: [Kind.Struct, Kind.Class],
  typeParameter: [Kind.TypeParameter, Kind.Class],
  function: [Kind.Function],
  method: [Kind.Method],
  variable: [Kind.Variable],
  field: [Kind.Field],
  constant: [Kind.Constant, Kind.Value],
  property: [Kind.Property],
  keyword: [Kind.Keyword],
  label: [Kind.Reference],
};
