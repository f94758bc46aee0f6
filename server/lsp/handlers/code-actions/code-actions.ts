import type { Action } from '../../../features/code-actions/action';
import type { Work } from '../../../files/work';
import { printable } from '../../../text/markup';
import { APPLY_EDIT, toWorkspaceEdit } from '../../convert/edits';
import * as lsp from '../../protocol';
import type { Provider, Session } from '../../session';
import { REBUILD_ARCHIVE } from '../commands';
import { toProtocolDiagnostic } from '../../convert/diagnostics';
import { handlerFor } from '../../requests';
import { ADD_MISSING_IMPORTS, importAdding, missingImports } from './add-import';
import { missingCode } from './missing-code';
import { importOrganising } from './organise-imports';
import { diagnosticFixes } from './quick-fixes';
import { allUnusedImports, importNarrowing, importRemoving, REMOVE_UNUSED_IMPORTS } from './unused-imports';

export const provideCodeActions: Provider = (session) => {
  session.connection.onCodeAction(handlerFor(session, (params) => offers(session, params)));
  const codeActionKinds = [...new Set(SOURCES.map(({ kind }) => kind))];
  const takesLiterals = session.client.textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  return { codeActionProvider: takesLiterals ? { codeActionKinds } : true };
};

interface ActionSource {
  readonly kind: lsp.CodeActionKind;
  /** Clients ask on every move of the cursor, so finding nothing must be cheap. */
  readonly actionsFor: (session: Session, params: lsp.CodeActionParams) => Work<Action[]>;
}

const SOURCES: readonly ActionSource[] = [
  { kind: lsp.CodeActionKind.QuickFix, actionsFor: diagnosticFixes },
  { kind: lsp.CodeActionKind.QuickFix, actionsFor: missingImports },
  { kind: lsp.CodeActionKind.QuickFix, actionsFor: missingCode },
  { kind: ADD_MISSING_IMPORTS, actionsFor: importAdding },
  { kind: lsp.CodeActionKind.QuickFix, actionsFor: allUnusedImports },
  { kind: REMOVE_UNUSED_IMPORTS, actionsFor: importRemoving },
  { kind: lsp.CodeActionKind.RefactorRewrite, actionsFor: importNarrowing },
  { kind: lsp.CodeActionKind.SourceOrganizeImports, actionsFor: importOrganising },
];

function* offers(session: Session, params: lsp.CodeActionParams): Work<(lsp.CodeAction | lsp.Command)[]> {
  const { only } = params.context;
  const offered = new Map<string, lsp.CodeAction | lsp.Command>();
  for (const { kind, actionsFor } of SOURCES) {
    if (only?.length && !only.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`))) continue;
    for (const action of yield* actionsFor(session, params)) {
      const offer = offered.has(action.title) ? undefined : toOffer(session, kind, action);
      if (offer) offered.set(action.title, offer);
    }
  }
  return [...offered.values()];
}

/** Undefined if the client could not carry the action out. */
function toOffer(session: Session, kind: string, action: Action): lsp.CodeAction | lsp.Command | undefined {
  const { effect, diagnostic, isPreferred } = action;
  const title = printable(action.title);
  const { textDocument, workspace } = session.client;
  const takesLiterals = textDocument?.codeAction?.codeActionLiteralSupport !== undefined;
  const literal: lsp.CodeAction = {
    title,
    kind,
    ...(diagnostic ? { diagnostics: [toProtocolDiagnostic(session, diagnostic)] } : {}),
    ...(isPreferred && textDocument?.codeAction?.isPreferredSupport ? { isPreferred } : {}),
  };
  if (effect.kind === 'rebuild') {
    const command = lsp.Command.create(title, REBUILD_ARCHIVE, session.uris.uriOf(effect.archive));
    return takesLiterals ? { ...literal, command } : command;
  }
  if (effect.kind === 'refusal') {
    return takesLiterals && textDocument.codeAction?.disabledSupport
      ? { ...literal, disabled: { reason: effect.reason } }
      : undefined;
  }
  const converted = toWorkspaceEdit(session, effect);
  if (converted.kind === 'refusal') return undefined;
  const { edit } = converted;
  if (takesLiterals) return { ...literal, edit };
  const command = lsp.Command.create(title, APPLY_EDIT, JSON.stringify(edit));
  // A client that cannot be sent an edit either has only the answer itself to take it from.
  return workspace?.applyEdit ? command : { kind, edit, ...command };
}
