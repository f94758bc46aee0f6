import { outline, type OutlineEntry } from '../../features/symbols/outline';
import { workspaceSymbols, type WorkspaceSymbol } from '../../features/symbols/workspace-symbols';
import type { Work } from '../../files/work';
import {
  SymbolKind,
  SymbolTag,
  type DocumentSymbol,
  type SymbolInformation,
  type WorkspaceSymbolParams,
} from '../protocol';
import { handlerFor } from '../requests';
import type { Provider } from '../session';

/** The outline of a document, and workspace symbols. */
export const provideSymbols: Provider = (session) => {
  const { connection, client, workspace, mapper } = session;
  const { files } = workspace;
  const documentSymbol = client.textDocument?.documentSymbol;
  const outlineKind = kindMapper(documentSymbol?.symbolKind?.valueSet);
  const searchKind = kindMapper(client.workspace?.symbol?.symbolKind?.valueSet);

  connection.onDocumentSymbol(({ textDocument }) => {
    const path = mapper.document(textDocument);
    const nested = (entry: OutlineEntry): DocumentSymbol => ({
      name: entry.name,
      detail: entry.detail,
      kind: outlineKind(entry.kind),
      range: mapper.rangeIn(path, { path, ...entry.span }),
      selectionRange: mapper.rangeIn(path, { path, ...entry.nameSpan }),
      children: entry.children.map(nested),
      ...(entry.isDeprecated && documentSymbol?.tagSupport ? { tags: [SymbolTag.Deprecated] } : {}),
    });
    const flat = (
      { name, kind, range, children = [] }: DocumentSymbol,
      containerName?: string,
    ): SymbolInformation[] => [
      { name, kind, containerName, location: { uri: textDocument.uri, range } },
      ...children.flatMap((child) => flat(child, name)),
    ];
    const symbols = outline(files, path).map(nested);
    return documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : symbols.flatMap((symbol) => flat(symbol));
  });

  function* search({ query }: WorkspaceSymbolParams): Work<SymbolInformation[]> {
    const symbols: SymbolInformation[] = [];
    for (const { name, kind, container, location } of yield* workspaceSymbols(workspace, query)) {
      symbols.push({ name, kind: searchKind(kind), containerName: container, location: mapper.location(location) });
      yield;
    }
    return symbols;
  }
  connection.onWorkspaceSymbol(handlerFor(session, search));

  return { documentSymbolProvider: true, workspaceSymbolProvider: true };
};

type Kind = OutlineEntry['kind'] | WorkspaceSymbol['kind'];

export const SYMBOL_KINDS: Record<Kind, SymbolKind> = {
  file: SymbolKind.File,
  module: SymbolKind.Module,
  class: SymbolKind.Class,
  interface: SymbolKind.Interface,
  struct: SymbolKind.Struct,
  union: SymbolKind.Struct,
  enum: SymbolKind.Enum,
  enumMember: SymbolKind.EnumMember,
  template: SymbolKind.Namespace,
  mixin: SymbolKind.Namespace,
  alias: SymbolKind.TypeParameter,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  constructor: SymbolKind.Constructor,
  destructor: SymbolKind.Method,
  variable: SymbolKind.Variable,
  field: SymbolKind.Field,
  constant: SymbolKind.Constant,
  unittest: SymbolKind.Function,
  invariant: SymbolKind.Method,
};

/** A client that lists no kinds knows only those up to `Array`. */
function kindMapper(known: readonly SymbolKind[] | undefined): (kind: Kind) => SymbolKind {
  return (kind) =>
    known || SYMBOL_KINDS[kind] <= SymbolKind.Array
      ? SYMBOL_KINDS[kind]
      : kind === 'enumMember'
        ? SymbolKind.Constant
        : SymbolKind.Class;
}
