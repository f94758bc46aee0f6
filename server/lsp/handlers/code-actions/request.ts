// What a request for code actions asks for.
import type { Work } from '../../../files/work';
import type { Workspace } from '../../../workspace/workspace';
import { discoveryWithDeadline } from '../../deadline';
import * as lsp from '../../protocol';

/** The editor asks by itself, as it does on each move of the cursor. */
export function isUnasked({ triggerKind }: lsp.CodeActionContext): boolean {
  return triggerKind === lsp.CodeActionTriggerKind.Automatic;
}

export function asksForSourceActions({ only }: lsp.CodeActionContext): boolean {
  return only?.some((kind) => kind.startsWith(lsp.CodeActionKind.Source)) === true;
}

/** Waits for the real import paths. False if the user did not ask, and they take long to find. */
export function* isDiscovered(workspace: Workspace, context: lsp.CodeActionContext): Work<boolean> {
  return (yield* isUnasked(context) ? discoveryWithDeadline(workspace) : workspace.projects()) !== undefined;
}

export function shareLine(one: lsp.Range, other: lsp.Range): boolean {
  return one.start.line <= other.end.line && other.start.line <= one.end.line;
}
