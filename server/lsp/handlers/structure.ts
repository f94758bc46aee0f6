import { folding } from '../../features/folding/folding';
import { links } from '../../features/navigation/links';
import { outline, type OutlineEntry } from '../../features/symbols/outline';
import { workspaceSymbols, type WorkspaceSymbol } from '../../features/symbols/workspace-symbols';
import type { Work } from '../../files/work';
import { SymbolKind, SymbolTag, type DocumentSymbol, type SymbolInformation } from '../protocol';
import type { Provider } from '../session';

/** Outline, folding, links and workspace symbols. */
export const provideStructure: Provider = ({ connection, client, workspace, mapper, scheduler }) => {
  const { files } = workspace;
  const { documentSymbol, foldingRange } = client.textDocument ?? {};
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
    const symbols = outline(files, path).slice(0, MAX_TOP_LEVEL_SYMBOLS).map(nested);
    return documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : symbols.flatMap((symbol) => flat(symbol));
  });

  connection.onFoldingRanges(({ textDocument }) =>
    folding(files, mapper.document(textDocument))
      .slice(0, foldingRange?.rangeLimit)
      .map(({ kind, startLine, endLine }) => ({ startLine, endLine, kind: kind === 'block' ? undefined : kind })),
  );

  connection.onDocumentLinks(({ textDocument }) => {
    const document = mapper.document(textDocument);
    return links(workspace, document).map(({ location, target }) => {
      const { uri, range } = mapper.location({ path: target, start: 0, end: 0 });
      return {
        range: mapper.rangeIn(document, location),
        target: range.start.line > 0 ? `${uri}#L${range.start.line + 1}` : uri,
      };
    });
  });

  function* search(query: string): Work<SymbolInformation[]> {
    const symbols: SymbolInformation[] = [];
    for (const { name, kind, container, location } of yield* workspaceSymbols(workspace, query)) {
      symbols.push({ name, kind: searchKind(kind), containerName: container, location: mapper.location(location) });
      yield;
    }
    return symbols;
  }
  connection.onWorkspaceSymbol(({ query }, token) => scheduler.answer(() => search(query), token));

  return {
    documentSymbolProvider: true,
    foldingRangeProvider: true,
    documentLinkProvider: { resolveProvider: false },
    workspaceSymbolProvider: true,
  };
};

const MAX_TOP_LEVEL_SYMBOLS = 50_000;

type Kind = OutlineEntry['kind'] | WorkspaceSymbol['kind'];

const KINDS: Record<Kind, SymbolKind> = {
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
    known || KINDS[kind] <= SymbolKind.Array
      ? KINDS[kind]
      : kind === 'enumMember'
        ? SymbolKind.Constant
        : SymbolKind.Class;
}
