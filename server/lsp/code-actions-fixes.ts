import type * as lsp from 'vscode-languageserver/node';
import { diagnose, type Diagnostic } from '../features/diagnostics';
import type { Action } from '../features/edits/action';
import { locationInHost, sourcesIn, type Location } from '../features/location';
import { quickFixes } from '../features/quick-fixes';
import { SharedWork, type Work } from '../files/work';
import type { Workspace } from '../modules/workspace';
import { scanOf } from '../syntax/scan/scan';
import type { Session } from './session';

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
  const work = diagnosticsOf(workspace);
  const diagnostics = (named.length > 0 ? yield* work.wait() : yield* briefly(work)).filter(({ location }) =>
    isOnLines(location),
  );
  diagnostics.sort((one, other) => Number(isNamed(other)) - Number(isNamed(one)));
  return diagnostics.flatMap((diagnostic) => quickFixes(workspace, diagnostic));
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

const BRIEF_STEPS = 400;
const BRIEF_MS = 40;

/** A small project is always seen through, however slow the machine. A large one gives nothing until it has been read. */
function* briefly(work: SharedWork<Diagnostic[]>): Work<Diagnostic[]> {
  const deadline = performance.now() + BRIEF_MS;
  const waiting = work.wait();
  for (let steps = 0; steps < BRIEF_STEPS || performance.now() < deadline; steps++) {
    const step = waiting.next();
    if (step.done) return step.value;
    yield;
  }
  return [];
}
