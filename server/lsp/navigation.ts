import type * as lsp from 'vscode-languageserver/node';
import { definition } from '../features/definition';
import { hover } from '../features/hover';
import { formatFor, type Provider } from './session';

export const provideNavigation: Provider = ({ connection, client, workspace, mapper }) => {
  const goToDefinition = (params: lsp.TextDocumentPositionParams): lsp.Location[] | null => {
    const cursor = mapper.cursor(params);
    const found = cursor ? definition(workspace, cursor.path, cursor.offset) : [];
    return found.length > 0 ? found.map((location) => mapper.location(location)) : null;
  };
  connection.onDefinition(goToDefinition);
  connection.onDeclaration(goToDefinition);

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

  return { definitionProvider: true, declarationProvider: true, hoverProvider: true };
};
