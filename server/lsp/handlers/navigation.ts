import { hover } from '../../features/hover/hover';
import { definition } from '../../features/navigation/definition';
import { typeDefinition } from '../../features/navigation/type-definition';
import { highlights } from '../../features/references/highlights';
import * as lsp from '../protocol';
import { formatFor, type Provider } from '../session';

export const provideNavigation: Provider = ({ connection, client, workspace, mapper }) => {
  const goTo =
    (find: typeof definition) =>
    (params: lsp.TextDocumentPositionParams): lsp.Location[] | null => {
      const cursor = mapper.cursor(params);
      const found = cursor ? find(workspace, cursor.path, cursor.offset) : [];
      return found.length > 0 ? found.map((location) => mapper.location(location)) : null;
    };
  connection.onDefinition(goTo(definition));
  connection.onDeclaration(goTo(definition));
  connection.onTypeDefinition(goTo(typeDefinition));

  connection.onDocumentHighlight((params) => {
    const cursor = mapper.cursor(params);
    if (!cursor) return null;
    return highlights(workspace, cursor.path, cursor.offset).map(({ start, end, access }) => ({
      range: mapper.rangeIn(cursor.document, { path: cursor.path, start, end }),
      kind: access === 'write' ? lsp.DocumentHighlightKind.Write : lsp.DocumentHighlightKind.Read,
    }));
  });

  const kind = formatFor(client.textDocument?.hover?.contentFormat);
  connection.onHover((params) => {
    const cursor = mapper.cursor(params);
    const found = cursor && hover(workspace, cursor.path, cursor.offset, kind);
    if (!cursor || !found) return null;
    const { start, end } = found.span;
    return {
      contents: { kind, value: found.text },
      range: mapper.rangeIn(cursor.document, { path: cursor.path, start, end }),
    };
  });

  return {
    definitionProvider: true,
    declarationProvider: true,
    typeDefinitionProvider: true,
    documentHighlightProvider: true,
    hoverProvider: true,
  };
};
