import type { Action } from '../../../features/code-actions/action';
import type { Diagnostic } from '../../../features/diagnostics/diagnostics';
import { changeOf } from '../../../features/edits/edit';
import { unusedImportRemovals } from '../../../features/unused-imports/removal';
import { selectiveImportAction } from '../../../features/unused-imports/selective-import';
import type { Work } from '../../../files/work';
import { scanOf } from '../../../syntax/scan/scan';
import { sourcesIn } from '../../../workspace/location';
import type * as lsp from '../../protocol';
import type { Session } from '../../session';
import { asksForSourceActions, isDiscovered, shareLine } from './request';

export const REMOVE_UNUSED_IMPORTS = 'source.removeUnusedImports';

/** Offered only to a client that asks for source actions, since it needs the document's diagnostics. */
export function* importRemoving(session: Session, { textDocument, context }: lsp.CodeActionParams): Work<Action[]> {
  return asksForSourceActions(context)
    ? removalOf(session, yield* unusedIn(session, session.mapper.document(textDocument)))
    : [];
}

/** The same as a quick fix on one of several unused imports, since not every client has a menu of source actions. */
export function* allUnusedImports(
  session: Session,
  { textDocument, range, context }: lsp.CodeActionParams,
): Work<Action[]> {
  const { mapper, workspace, diagnostics } = session;
  const document = mapper.document(textDocument);
  const isInRange = ({ location }: Diagnostic): boolean => shareLine(mapper.rangeIn(document, location), range);
  const known = sourcesIn(workspace.files, document).flatMap(({ path }) => diagnostics.last.get(path) ?? []);
  if (asksForSourceActions(context) || !known.some(({ code }) => code === 'import-unused')) return [];
  const unused = yield* unusedIn(session, document);
  return unused.length > 1 && unused.some(isInRange) ? removalOf(session, unused) : [];
}

/** For the import on the line where the range starts. */
export function* importNarrowing(
  { workspace, mapper }: Session,
  { textDocument, range, context }: lsp.CodeActionParams,
): Work<Action[]> {
  const cursor = mapper.cursor({ textDocument, position: range.start });
  const source = cursor && workspace.files.source(cursor.path);
  if (!cursor || !source) return [];
  const lineOf = (offset: number): number => source.lines.positionAt(offset).line;
  const onLine = scanOf(source).imports.filter(({ start }) => lineOf(start) === lineOf(cursor.offset));
  const module = onLine.find(({ end }) => cursor.offset <= end) ?? onLine.at(-1);
  if (!module || !(yield* isDiscovered(workspace, context))) return [];
  const action = yield* selectiveImportAction(workspace, source, module.start);
  return action ? [action] : [];
}

function* unusedIn({ diagnostics }: Session, document: string): Work<Diagnostic[]> {
  const byFile = yield* diagnostics.update([document]);
  return [...byFile.values()].flat().filter(({ code }) => code === 'import-unused');
}

function removalOf({ workspace }: Session, unused: readonly Diagnostic[]): Action[] {
  const edits = [...unusedImportRemovals(workspace.files, unused).values()].flatMap((each) => each.edits);
  return edits.length > 0 ? [{ title: 'Remove all unused imports', effect: changeOf(edits) }] : [];
}
