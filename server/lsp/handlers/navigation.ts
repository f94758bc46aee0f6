import { definition } from '../../features/navigation/definition';
import { links, type Link } from '../../features/navigation/links';
import { typeDefinition } from '../../features/navigation/type-definition';
import type { Work } from '../../files/work';
import { scanOf } from '../../syntax/scan/scan';
import { sourcesIn } from '../../workspace/location';
import type * as lsp from '../protocol';
import { cursorHandler, guessFirst, handlerFor, type Handler } from '../requests';
import type { Provider, Session } from '../session';

/** Definitions, and links from imports. */
export const provideNavigation: Provider = (session) => {
  const { connection, workspace, mapper } = session;
  const goTo = (find: typeof definition): Handler<lsp.TextDocumentPositionParams, lsp.Location[] | null> =>
    cursorHandler(session, ({ path, offset }) => {
      const found = find(workspace, path, offset).slice(0, MAX_DEFINITIONS);
      return found.length > 0 ? found.map((location) => mapper.location(location)) : null;
    });
  connection.onDefinition(goTo(definition));
  connection.onDeclaration(goTo(definition));
  connection.onTypeDefinition(goTo(typeDefinition));
  connection.onDocumentLinks(handlerFor(session, (params) => linksIn(session, params)));

  return {
    definitionProvider: true,
    declarationProvider: true,
    typeDefinitionProvider: true,
    documentLinkProvider: { resolveProvider: false },
  };
};

const MAX_DEFINITIONS = 1000;
const MAX_LINKS = 10_000;

function* linksIn(session: Session, { textDocument }: lsp.DocumentLinkParams): Work<lsp.DocumentLink[]> {
  const { workspace, mapper } = session;
  const document = mapper.document(textDocument);
  const importCount = sourcesIn(workspace.files, document).reduce((sum, each) => sum + scanOf(each).imports.length, 0);
  const isWhole = (found: Link[]): boolean => found.length === importCount;
  const found = yield* guessFirst(session, document, () => links(workspace, document), isWhole);
  const converted: lsp.DocumentLink[] = [];
  for (const { location, target } of found.slice(0, MAX_LINKS)) {
    const { uri, range } = mapper.location({ path: target, start: 0, end: 0 });
    converted.push({
      range: mapper.rangeIn(document, location),
      target: range.start.line > 0 ? `${uri}#L${range.start.line + 1}` : uri,
    });
    yield;
  }
  return converted;
}
