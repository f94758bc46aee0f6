import type { Action } from '../../../features/code-actions/action';
import { addImportActions } from '../../../features/code-actions/add-import';
import type { Work } from '../../../files/work';
import { discoveryWithDeadline } from '../../deadline';
import * as lsp from '../../protocol';
import type { Session } from '../../session';

/** The imports that the unknown names in the range need. */
export function* missingImports(
  { workspace, mapper }: Session,
  { textDocument, range, context }: lsp.CodeActionParams,
): Work<Action[]> {
  const [first, last] = [range.start, range.end].map((position) => mapper.cursor({ textDocument, position }));
  if (!first) return [];
  // Under guessed import paths, a name may only seem to be unknown.
  const isUnasked = context.triggerKind === lsp.CodeActionTriggerKind.Automatic;
  if (!(yield* isUnasked ? discoveryWithDeadline(workspace) : workspace.projects())) return [];
  const end = last?.path === first.path ? last.offset : Infinity;
  return yield* addImportActions(workspace, first.path, { start: first.offset, end });
}
