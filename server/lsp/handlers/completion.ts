import { completion, type CompletionItem } from '../../features/completion/completion';
import type { SuggestionKind } from '../../features/completion/suggestion';
import { documentationOfItem } from '../../features/completion/documentation';
import type { Work } from '../../files/work';
import { toTextEdits } from '../convert/edits';
import type { Cursor } from '../convert/mapper';
import * as lsp from '../protocol';
import { formatFor, type Provider, type Session } from '../session';
import { provideSignatureHelp } from './signature-help';

/** Completion, the documentation of its items, and signature help. */
export const provideCompletion: Provider = (session) => {
  const { connection, client, workspace, mapper, scheduler } = session;

  function* complete(params: lsp.CompletionParams): Work<lsp.CompletionList | null> {
    const cursor = mapper.cursor(params);
    if (!cursor) return null;
    const { items, isIncomplete } = yield* completion(workspace, cursor.path, cursor.offset);
    return { isIncomplete, items: items.map((item, index) => toItem(session, cursor, item, index)) };
  }
  connection.onCompletion((params, token) => scheduler.answer(() => complete(params), token));

  const formats = client.textDocument?.completion?.completionItem?.documentationFormat;
  connection.onCompletionResolve((item) => {
    if (!isItemData(item.data)) return item;
    const { path, name = item.label, offset } = item.data;
    const kind = formatFor(formats);
    const value = documentationOfItem(workspace, { name, path, offset }, kind);
    return value === undefined ? item : { ...item, documentation: formats ? { kind, value } : value };
  });

  return {
    completionProvider: { triggerCharacters: ['.', '@'], resolveProvider: true },
    ...provideSignatureHelp(session),
  };
};

/** What an item carries to its resolve request. A module has its whole name, and no offset. */
interface ItemData {
  readonly path: string;
  readonly name?: string;
  readonly offset?: number;
}

function toItem(session: Session, cursor: Cursor, item: CompletionItem, index: number): lsp.CompletionItem {
  const { completionItem, completionItemKind } = session.client.textDocument?.completion ?? {};
  const { name, kind, detail, isDeprecated, importFrom, importEdit } = item;
  const shown: lsp.CompletionItem = {
    label: name,
    kind: kindFor(kind, completionItemKind?.valueSet),
    detail: importFrom ? `${detail} (import ${importFrom})`.trimStart() : detail || undefined,
    sortText: String(index).padStart(4, '0'),
    data: dataOf(session, cursor, item),
  };
  if (importEdit) shown.additionalTextEdits = toTextEdits(session, cursor.document, [importEdit]);
  if (importFrom && completionItem?.labelDetailsSupport) shown.labelDetails = { description: importFrom };
  if (isDeprecated && completionItem?.tagSupport?.valueSet?.includes(lsp.CompletionItemTag.Deprecated)) {
    shown.tags = [lsp.CompletionItemTag.Deprecated];
  } else if (isDeprecated && completionItem?.deprecatedSupport) {
    shown.deprecated = true;
  }
  return shown;
}

function dataOf({ workspace }: Session, cursor: Cursor, { origin, detail }: CompletionItem): ItemData | undefined {
  if (!origin) return undefined;
  const { path, offset } = origin;
  if (offset === undefined) return { path, name: detail };
  const isBelowCursor = path === cursor.path && offset > cursor.offset;
  return { path, offset: offset - (isBelowCursor ? (workspace.files.source(path)?.text.length ?? 0) : 0) };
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
  alias: [Kind.TypeParameter, Kind.Reference],
  function: [Kind.Function],
  method: [Kind.Method],
  variable: [Kind.Variable],
  field: [Kind.Field],
  constant: [Kind.Constant, Kind.Value],
  property: [Kind.Property],
  keyword: [Kind.Keyword],
  label: [Kind.Reference],
};
