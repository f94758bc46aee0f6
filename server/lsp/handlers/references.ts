import { refusal } from '../../features/edits/edit';
import { references } from '../../features/references/references';
import { prepareRename, rename } from '../../features/rename/rename';
import type { Work } from '../../files/work';
import { answerWith } from '../convert/edits';
import * as lsp from '../protocol';
import type { Provider } from '../session';

/** References and rename, of symbols and of modules. */
export const provideReferences: Provider = (session) => {
  const { connection, client, workspace, mapper, scheduler } = session;

  function* find(params: lsp.ReferenceParams): Work<lsp.Location[]> {
    const cursor = mapper.cursor(params);
    const includeDeclaration = params.context?.includeDeclaration ?? true;
    const locations: lsp.Location[] = [];
    for (const location of cursor ? yield* references(workspace, cursor.path, cursor.offset, includeDeclaration) : []) {
      locations.push(mapper.location(location));
      yield;
    }
    return locations;
  }
  connection.onReferences((params, token) => scheduler.answer(() => find(params), token));

  connection.onPrepareRename((params) => {
    const cursor = mapper.cursor(params);
    const found = cursor && prepareRename(workspace, cursor.path, cursor.offset);
    if (!cursor || !found) return null;
    if (found.kind === 'refusal') throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, found.reason);
    return { range: mapper.rangeIn(cursor.document, found), placeholder: found.name };
  });

  function* change(params: lsp.RenameParams): Work<lsp.WorkspaceEdit> {
    const cursor = mapper.cursor(params);
    const outcome = cursor && (yield* rename(workspace, cursor.path, cursor.offset, params.newName));
    return answerWith(session, outcome ?? refusal('There is no name at the cursor.'));
  }
  connection.onRenameRequest((params, token) => scheduler.answer(() => change(params), token));

  // The protocol allows the options only for a client that can prepare.
  const canPrepare = client.textDocument?.rename?.prepareSupport;
  return { referencesProvider: true, renameProvider: canPrepare ? { prepareProvider: true } : true };
};
