import type { Action } from '../../../features/code-actions/action';
import { quickFixes } from '../../../features/code-actions/quick-fixes';
import { silencingFix } from '../../../features/code-actions/silencing-fix';
import type { Diagnostic } from '../../../features/diagnostics/diagnostics';
import type { Work } from '../../../files/work';
import { scanOf } from '../../../syntax/scan/scan';
import { locationInHost, membersInHost, sourcesIn, type Location } from '../../../workspace/location';
import { withDeadline } from '../../deadline';
import type * as lsp from '../../protocol';
import type { Session } from '../../session';
import { allMissingImports } from './add-import';
import { isUnasked, shareLine } from './request';

/** The quick fixes of the diagnostics on the lines of the range. Those that the client names come first. */
export function* diagnosticFixes(
  session: Session,
  { textDocument, range, context }: lsp.CodeActionParams,
): Work<Action[]> {
  const { workspace, mapper } = session;
  const { files } = workspace;
  const document = mapper.document(textDocument);
  const isOnLines = (location: Location): boolean =>
    locationInHost(files, location).path === document && shareLine(mapper.rangeIn(document, location), range);
  const mayHaveFix = sourcesIn(files, document).some((source) => {
    const { declaration, imports, constructors, importPathPragmas } = scanOf(source);
    const places = [{ start: 0, end: 0 }, declaration ?? [], imports, constructors, importPathPragmas].flat();
    return places.some(({ start, end }) => isOnLines({ path: source.path, start, end }));
  });
  const paths = [document, ...membersInHost(files, document).map(({ path }) => path)];
  const named = (context.diagnostics ?? []).filter(({ source = 'dmodls' }) => source === 'dmodls');
  const isExpected = named.length > 0 || paths.some((path) => session.diagnostics.last.has(path));
  if (!mayHaveFix && !isExpected && isUnasked(context)) return [];

  const isNamed = ({ code, location }: Diagnostic): boolean => {
    const { line, character } = mapper.rangeIn(document, location).start;
    return named.some(
      (each) => each.code === code && each.range.start.line === line && each.range.start.character === character,
    );
  };
  const work = session.diagnostics.update([document]);
  const byFile = isExpected ? yield* work : yield* withDeadline(workspace, work);
  const diagnostics = paths.flatMap((path) => byFile?.get(path) ?? []).filter(({ location }) => isOnLines(location));
  diagnostics.sort((one, other) => Number(isNamed(other)) - Number(isNamed(one)));
  const actions: Action[] = [];
  for (const diagnostic of diagnostics.slice(0, MAX_DIAGNOSTICS))
    actions.push(...(yield* quickFixes(workspace, diagnostic)));
  // Not every client has a menu of source actions.
  if (diagnostics.some(({ remedies }) => remedies.at(0)?.kind === 'add-import'))
    actions.push(...(yield* allMissingImports(session, document, 2)));
  return [...actions, ...diagnostics.slice(0, MAX_DIAGNOSTICS).flatMap((each) => silencingFix(workspace, each) ?? [])];
}

const MAX_DIAGNOSTICS = 50;
