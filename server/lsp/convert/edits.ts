import { editsByFile, refusal, type Change, type Doubt, type Refusal, type TextEdit } from '../../features/edits/edit';
import { hostedChange } from '../../features/edits/hosted-change';
import type { Work } from '../../files/work';
import { requestFailure, showMessage } from '../messages';
import * as lsp from '../protocol';
import type { Session } from '../session';
import { withDoubts } from './annotations';

/**
 * The change in the richest form that the client takes. Refused if it needs more, touches a file that is not the
 * project's, or has doubts that the client cannot have confirmed.
 */
export function toWorkspaceEdit(session: Session, change: Change): { kind: 'edit'; edit: lsp.WorkspaceEdit } | Refusal {
  const { client, workspace, documents, uris } = session;
  const hosted = hostedChange(workspace, change);
  if (hosted.kind === 'refusal') return hosted;
  const { moves, creations, doubts } = hosted;
  if (doubts.length > 0 && !canConfirm(session)) {
    return refusal(
      `This may break the build. ${listed(reasonsOf(doubts))} To go ahead, set \`uncertainRename\` to "warn".`,
    );
  }
  const { documentChanges, resourceOperations = [] } = client.workspace?.workspaceEdit ?? {};
  if (moves.length > 0 && !resourceOperations.includes('rename')) {
    const steps = moves.map(({ from, to }) => `${from} to ${to}`).join(' and ');
    return refusal(`This editor does not let a server move files, and the change needs to move ${steps}.`);
  }
  if (creations.length > 0 && !resourceOperations.includes('create')) {
    return refusal(`This editor does not let a server create files, and the change needs ${creations[0].path}.`);
  }

  const annotated = withDoubts(workspace.files, hosted);
  const edited = [...editsByFile(annotated.edits)].map(([path, edits]) => ({
    textDocument: { uri: uris.uriOf(path), version: documents.versionOf(path) ?? null },
    edits: toTextEdits(session, path, edits).map((edit, index) => ({
      ...edit,
      ...annotated.annotationOf(edits[index]),
    })),
  }));
  if (!documentChanges && moves.length + creations.length === 0) {
    const changes = Object.fromEntries(edited.map(({ textDocument, edits }) => [textDocument.uri, edits]));
    return { kind: 'edit', edit: { changes } };
  }
  const created = creations.flatMap(({ path, text }) => {
    const uri = uris.uriOf(path);
    const edits = [lsp.TextEdit.insert({ line: 0, character: 0 }, text)];
    return [lsp.CreateFile.create(uri), { textDocument: { uri, version: null }, edits }];
  });
  const moved = moves.map(({ from, to }) => lsp.RenameFile.create(uris.uriOf(from), uris.uriOf(to)));
  const annotations = doubts.length > 0 ? { changeAnnotations: annotated.annotations } : {};
  return { kind: 'edit', edit: { documentChanges: [...edited, ...created, ...moved], ...annotations } };
}

/** The answer to a request such as a rename: a refusal becomes the request's error, and caveats are shown. */
export function answerWith(session: Session, outcome: Change | Refusal): lsp.WorkspaceEdit {
  const converted = outcome.kind === 'change' ? toWorkspaceEdit(session, outcome) : outcome;
  if (converted.kind === 'refusal') throw requestFailure(converted.reason);
  if (outcome.kind === 'change') showCaveats(session, outcome);
  return converted.edit;
}

/** For edits that all lie in one document, or in its members. */
export function toTextEdits({ mapper }: Session, document: string, edits: readonly TextEdit[]): lsp.TextEdit[] {
  return edits.map((edit) => ({ range: mapper.rangeIn(document, edit), newText: edit.text }));
}

/** For a client that cannot have doubts confirmed, the change with a warning in place of each. */
export function despiteDoubts(session: Session, change: Change): Change {
  if (canConfirm(session)) return change;
  return { ...change, doubts: [], caveats: [...reasonsOf(change.doubts), ...change.caveats] };
}

export function showCaveats(session: Session, { caveats }: Change): void {
  if (caveats.length > 0) warn(session, listed(caveats));
  if (caveats.length > MAX_LISTED) session.log.write('warning', caveats.join('\n'));
}

function canConfirm({ client }: Session): boolean {
  const { documentChanges, changeAnnotationSupport } = client.workspace?.workspaceEdit ?? {};
  return Boolean(documentChanges && changeAnnotationSupport);
}

function reasonsOf(doubts: readonly Doubt[]): string[] {
  return [...new Set(doubts.map(({ reason }) => reason))];
}

function listed(sentences: readonly string[]): string {
  const rest = sentences.length - MAX_LISTED;
  return rest > 1
    ? `${sentences.slice(0, MAX_LISTED).join(' ')} There are ${rest} more such places.`
    : sentences.join(' ');
}

const MAX_LISTED = 5;

export function warn({ connection }: Session, message: string): void {
  showMessage(connection, lsp.MessageType.Warning, message);
}

/** Carries a code action for a client that takes only commands. Its argument is the workspace edit as JSON text. */
export const APPLY_EDIT = 'dmodls.applyEdit';

export function* applyEdit({ connection }: Session, [json]: readonly (string | undefined)[]): Work<Promise<null>> {
  const edit = parsedEdit(json ?? '');
  if (!edit)
    throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, "The command's argument is an edit as JSON text.");
  yield;
  return connection.workspace.applyEdit(edit).then(() => null);
}

function parsedEdit(json: string): lsp.WorkspaceEdit | undefined {
  try {
    const value: unknown = JSON.parse(json);
    return lsp.WorkspaceEdit.is(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
