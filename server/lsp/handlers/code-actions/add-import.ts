import type { Action } from '../../../features/code-actions/action';
import { missingImportEdits } from '../../../features/code-actions/add-all-imports';
import { addImportActions } from '../../../features/code-actions/add-import';
import { changeOf, type TextEdit } from '../../../features/edits/edit';
import type { Work } from '../../../files/work';
import { sourcesIn } from '../../../workspace/location';
import { PAST_THE_END } from '../../../text/span';
import type * as lsp from '../../protocol';
import type { Session } from '../../session';
import { asksForSourceActions, isDiscovered } from './request';

/** The imports that the unknown names in the range need. */
export function* missingImports(
  { workspace, mapper }: Session,
  { textDocument, range, context }: lsp.CodeActionParams,
): Work<Action[]> {
  const [first, last] = [range.start, range.end].map((position) => mapper.cursor({ textDocument, position }));
  if (!first) return [];
  // Under guessed import paths, a name may only seem to be unknown.
  if (!(yield* isDiscovered(workspace, context))) return [];
  const end = last?.path === first.path ? last.offset : PAST_THE_END;
  return yield* addImportActions(workspace, first.path, { start: first.offset, end });
}

export const ADD_MISSING_IMPORTS = 'source.addMissingImports';

/** Offered only to a client that asks for source actions, since it needs the document's diagnostics. */
export function* importAdding(session: Session, { textDocument, context }: lsp.CodeActionParams): Work<Action[]> {
  return asksForSourceActions(context)
    ? yield* allMissingImports(session, session.mapper.document(textDocument), 1)
    : [];
}

/** The action that adds all imports that the document lacks, if it lacks at least that many. */
export function* allMissingImports(
  { workspace, diagnostics }: Session,
  document: string,
  least: number,
): Work<Action[]> {
  const byFile = yield* diagnostics.update([document]);
  const edits: TextEdit[] = [];
  let count = 0;
  for (const source of sourcesIn(workspace.files, document)) {
    const added = yield* missingImportEdits(workspace, source, byFile.get(source.path) ?? []);
    edits.push(...added.edits);
    count += added.count;
  }
  return count < least ? [] : [{ title: 'Add all missing imports', effect: changeOf(edits) }];
}
