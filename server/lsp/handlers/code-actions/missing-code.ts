import type { Action } from '../../../features/code-actions/action';
import { fillSwitch } from '../../../features/code-actions/fill-switch';
import { implementMembers } from '../../../features/code-actions/implement-members';
import type { Work } from '../../../files/work';
import type * as lsp from '../../protocol';
import type { Session } from '../../session';
import { isDiscovered } from './request';

/** The methods that the class at the start of the range lacks, and the cases that the switch there lacks. */
export function* missingCode(
  { workspace, mapper }: Session,
  { textDocument, range, context }: lsp.CodeActionParams,
): Work<Action[]> {
  const cursor = mapper.cursor({ textDocument, position: range.start });
  if (!cursor || !(yield* isDiscovered(workspace, context))) return [];
  const { path } = cursor;
  // A cursor in the indentation, or a selection of whole lines, means the code on that line.
  const rest = workspace.files.source(path)?.text.slice(cursor.offset, cursor.offset + MAX_INDENTATION) ?? '';
  const offset = cursor.offset + (/^[ \t]*(?=\w)/.exec(rest)?.[0].length ?? 0);
  return [...(yield* implementMembers(workspace, path, offset)), ...(yield* fillSwitch(workspace, path, offset))];
}

const MAX_INDENTATION = 200;
