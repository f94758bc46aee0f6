import { followMoves } from '../../features/move-modules/move-files';
import { parentOf } from '../../files/paths';
import type { Work } from '../../files/work';
import { despiteDoubts, showCaveats, toWorkspaceEdit, warn } from '../convert/edits';
import * as lsp from '../protocol';
import { handlerFor } from '../requests';
import type { Provider, Session } from '../session';

/** Keeps module names in step with the files that the user moves in the editor. */
export const provideFileMoves: Provider = (session) => {
  const { connection, workspace, uris } = session;
  connection.workspace.onWillRenameFiles(handlerFor(session, ({ files }) => editFor(session, files)));
  connection.workspace.onDidRenameFiles(({ files }) => {
    for (const path of files.flatMap(({ oldUri, newUri }) => [uris.pathOf(oldUri), uris.pathOf(newUri)])) {
      workspace.files.verify(parentOf(path));
    }
  });
  const filters: lsp.FileOperationRegistrationOptions['filters'] = [
    { scheme: 'file', pattern: { glob: '**/*.{d,di}', matches: 'file' } },
    { scheme: 'file', pattern: { glob: '**', matches: 'folder' } },
  ];
  return { workspace: { fileOperations: { willRename: { filters }, didRename: { filters } } } };
};

// lsp-mode 9 does not carry out the move when the answer is null.
const NO_EDIT: lsp.WorkspaceEdit = { changes: {} };

/** A server cannot stop the move, so a refusal is only shown, and a doubt holds no edit back. */
function* editFor(session: Session, files: readonly lsp.FileRename[]): Work<lsp.WorkspaceEdit> {
  const { workspace, mapper, uris } = session;
  const moves = files.map(({ oldUri, newUri }) => ({
    from: mapper.document({ uri: oldUri }),
    to: uris.pathOf(newUri),
  }));
  const outcome = yield* followMoves(workspace, moves);
  const change = outcome.kind === 'change' ? despiteDoubts(session, outcome) : outcome;
  const converted = change.kind === 'change' ? toWorkspaceEdit(session, change) : change;
  if (converted.kind === 'refusal') warn(session, `Module names were not updated. ${converted.reason}`);
  if (converted.kind === 'refusal' || change.kind === 'refusal') return NO_EDIT;
  showCaveats(session, change);
  return change.edits.length + change.moves.length > 0 ? converted.edit : NO_EDIT;
}
