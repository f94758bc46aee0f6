import type { Action } from '../../../features/code-actions/action';
import { organiseImports } from '../../../features/code-actions/organise-imports';
import type { Work } from '../../../files/work';
import { scanOf } from '../../../syntax/scan/scan';
import { sourcesIn } from '../../../workspace/location';
import { warn } from '../../convert/edits';
import type * as lsp from '../../protocol';
import type { Session } from '../../session';
import { withDeadline } from '../../deadline';
import { asksForSourceActions, isUnasked, shareLine } from './request';

export function* importOrganising(
  session: Session,
  { textDocument, range, context }: lsp.CodeActionParams,
): Work<Action[]> {
  const { workspace, mapper, client } = session;
  const document = mapper.document(textDocument);
  const sources = sourcesIn(workspace.files, document);
  const isAsked = asksForSourceActions(context);
  const isOnImport = sources.some((source) =>
    scanOf(source).imports.some(({ start, end }) =>
      shareLine(mapper.rangeIn(document, { path: source.path, start, end }), range),
    ),
  );
  if (!isAsked && !isOnImport && isUnasked(context)) return [];

  const work = organiseImports(workspace, sources);
  const effect = isAsked ? yield* work : yield* withDeadline(workspace, work);
  if (!effect || (effect.kind === 'change' && effect.edits.length === 0)) return [];
  if (effect.kind === 'refusal' && isAsked && !client.textDocument?.codeAction?.disabledSupport)
    warn(session, effect.reason);
  return [{ title: 'Organise imports', effect }];
}
