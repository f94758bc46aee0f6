import { prepareRename, rename } from '../../features/rename/rename';
import { isWithin } from '../../files/paths';
import type { Work } from '../../files/work';
import { answerWith, despiteDoubts } from '../convert/edits';
import { requestFailure } from '../messages';
import type * as lsp from '../protocol';
import { guessFirst, handlerFor } from '../requests';
import type { Provider } from '../session';

/** Rename, of symbols and of modules. */
export const provideRename: Provider = (session) => {
  const { connection, client, workspace, mapper } = session;

  function* prepare(params: lsp.PrepareRenameParams): Work<lsp.PrepareRenameResult | null> {
    const cursor = mapper.cursor(params);
    if (!cursor) return null;
    const ask = (): ReturnType<typeof prepareRename> => prepareRename(workspace, cursor.path, cursor.offset);
    const found = yield* guessFirst(session, cursor.path, ask, (each) => each !== undefined && each.kind !== 'refusal');
    if (!found) return null;
    if (found.kind === 'refusal') throw requestFailure(found.reason);
    return { range: mapper.rangeIn(cursor.document, found), placeholder: found.name };
  }
  connection.onPrepareRename(handlerFor(session, prepare));

  function* change(params: lsp.RenameParams): Work<lsp.WorkspaceEdit> {
    const cursor = mapper.cursor(params);
    const outcome = cursor && (yield* rename(workspace, cursor.path, cursor.offset, params.newName));
    if (!cursor || !outcome) throw requestFailure('There is no name at the cursor.');
    const around = (yield* workspace.projects()).filter(({ folder }) => isWithin(folder, cursor.path));
    const project = around.toSorted((one, other) => one.folder.length - other.folder.length).at(-1);
    const goesAhead = outcome.kind === 'change' && project?.uncertainRename === 'warn';
    return answerWith(session, goesAhead ? despiteDoubts(session, outcome) : outcome);
  }
  connection.onRenameRequest(handlerFor(session, change));

  // The protocol allows the options only for a client that can prepare.
  const canPrepare = client.textDocument?.rename?.prepareSupport;
  return { renameProvider: canPrepare ? { prepareProvider: true } : true };
};
