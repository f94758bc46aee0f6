import type { Action } from '../../../features/code-actions/action';
import { quickFixes } from '../../../features/code-actions/quick-fixes';
import { silencingFix } from '../../../features/code-actions/silencing-fix';
import { findingsOf } from '../../../features/diagnostics/checks/build-findings';
import { diagnose, type Diagnostic } from '../../../features/diagnostics/diagnostics';
import { SharedWork, type Work } from '../../../files/work';
import { scanOf } from '../../../syntax/scan/scan';
import { locationInHost, sourcesIn, type Location } from '../../../workspace/location';
import type { Workspace } from '../../../workspace/workspace';
import type * as lsp from '../../protocol';
import type { Session } from '../../session';
import { briefly } from './deadline';

/** The quick fixes of the diagnostics on the lines of the range. Those that the client names come first. */
export function* diagnosticFixes(
  session: Session,
  { textDocument, range, context }: lsp.CodeActionParams,
): Work<Action[]> {
  const { workspace, mapper } = session;
  const { files } = workspace;
  const document = mapper.document(textDocument);
  const isOnLines = (location: Location): boolean => {
    if (locationInHost(files, location).path !== document) return false;
    const { start, end } = mapper.rangeIn(document, location);
    return start.line <= range.end.line && range.start.line <= end.line;
  };
  const mayHaveFix = sourcesIn(files, document).some((source) => {
    const { declaration, imports, constructors, importPathPragmas } = scanOf(source);
    const places = [{ start: 0, end: 0 }, declaration ?? [], imports, constructors, importPathPragmas].flat();
    return places.some(({ start, end }) => isOnLines({ path: source.path, start, end }));
  });
  if (!mayHaveFix) return [];

  const named = (context.diagnostics ?? []).filter(({ source = 'dmodls' }) => source === 'dmodls');
  const isNamed = ({ code, location }: Diagnostic): boolean => {
    const { line, character } = mapper.rangeIn(document, location).start;
    return named.some(
      (each) => each.code === code && each.range.start.line === line && each.range.start.character === character,
    );
  };
  const work = diagnosticsOf(workspace).wait();
  const isExpected = named.length > 0 || (yield* briefly(workspace, isKnownFaulty(workspace, document)));
  const all = isExpected ? yield* work : yield* briefly(workspace, work);
  const diagnostics = all?.filter(({ location }) => isOnLines(location)) ?? [];
  diagnostics.sort((one, other) => Number(isNamed(other)) - Number(isNamed(one)));
  const actions: Action[] = [];
  for (const diagnostic of diagnostics.slice(0, MAX_DIAGNOSTICS))
    actions.push(...(yield* quickFixes(workspace, diagnostic)));
  return [...actions, ...diagnostics.slice(0, MAX_DIAGNOSTICS).flatMap((each) => silencingFix(workspace, each) ?? [])];
}

const MAX_DIAGNOSTICS = 50;

/** From an analysis that is done already. */
function* isKnownFaulty(workspace: Workspace, path: string): Work<boolean> {
  const build = workspace.homeOf(path);
  const analysis = build && workspace.analysisOf(workspace.tableOf(build)).result;
  return analysis !== undefined && (yield* findingsOf(analysis)).some(({ place }) => place.path === path);
}

/** Dropped with the workspace's revision. */
const latest = new WeakMap<Workspace, { revision: number; work: SharedWork<Diagnostic[]> }>();

function diagnosticsOf(workspace: Workspace): SharedWork<Diagnostic[]> {
  const { revision } = workspace;
  let known = latest.get(workspace);
  if (known?.revision !== revision)
    latest.set(workspace, (known = { revision, work: new SharedWork(diagnose(workspace)) }));
  return known.work;
}
