import { highlights } from '../../features/references/highlights';
import { references } from '../../features/references/references';
import type { Work } from '../../files/work';
import { showMessage } from '../messages';
import * as lsp from '../protocol';
import { cursorHandler, handlerFor } from '../requests';
import type { Provider } from '../session';

/** References in the workspace, and highlights in one document. */
export const provideReferences: Provider = (session) => {
  const { connection, workspace, mapper } = session;

  function* find(params: lsp.ReferenceParams): Work<lsp.Location[]> {
    const cursor = mapper.cursor(params);
    const includeDeclaration = params.context?.includeDeclaration ?? true;
    const found = cursor ? yield* references(workspace, cursor.path, cursor.offset, includeDeclaration) : [];
    const locations: lsp.Location[] = [];
    for (const location of found.slice(0, MAX_REFERENCES)) yield void locations.push(mapper.location(location));
    if (found.length > MAX_REFERENCES) {
      const notice = `These are the first ${MAX_REFERENCES} of ${found.length} references.`;
      showMessage(connection, lsp.MessageType.Warning, notice);
    }
    return locations;
  }
  connection.onReferences(handlerFor(session, find));

  connection.onDocumentHighlight(
    cursorHandler(
      session,
      ({ document, path, offset }) =>
        highlights(workspace, path, offset).map(({ start, end, access }) => ({
          range: mapper.rangeIn(document, { path, start, end }),
          kind: access === 'write' ? lsp.DocumentHighlightKind.Write : lsp.DocumentHighlightKind.Read,
        })),
      (found) => found.length > 0,
    ),
  );

  return { referencesProvider: true, documentHighlightProvider: true };
};

const MAX_REFERENCES = 100_000;
