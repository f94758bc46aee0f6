import type { Diagnostic } from '../../features/diagnostics/diagnostics';
import { displayPath, parentOf } from '../../files/paths';
import { printableLines } from '../../text/markup';
import { locationInHost, type Location } from '../../workspace/location';
import * as lsp from '../protocol';
import type { Session } from '../session';

/** The diagnostics of one document. Past the limit the gravest are kept, and a last one counts the rest. */
export function toProtocolDiagnostics(session: Session, diagnostics: readonly Diagnostic[]): lsp.Diagnostic[] {
  if (diagnostics.length <= MAX_DIAGNOSTICS) return diagnostics.map((each) => toProtocolDiagnostic(session, each));
  const ranked = diagnostics.toSorted((one, other) => SEVERITIES[one.severity] - SEVERITIES[other.severity]);
  const shown = ranked.slice(0, MAX_DIAGNOSTICS + 1).map((each) => toProtocolDiagnostic(session, each));
  const message = `${ranked.length - MAX_DIAGNOSTICS} more problems in this file are not shown. \`dmodls check\` lists them.`;
  const { range } = shown[MAX_DIAGNOSTICS];
  return shown.with(-1, { range, severity: lsp.DiagnosticSeverity.Information, source: 'dmodls', message });
}

/** A note that the client cannot take as related information becomes a line of the message. */
export function toProtocolDiagnostic(session: Session, diagnostic: Diagnostic): lsp.Diagnostic {
  const { mapper, client, workspace } = session;
  const { code, severity, location, message, related } = diagnostic;
  const { publishDiagnostics: pushed, diagnostic: pulled } = client.textDocument ?? {};
  const document = locationInHost(workspace.files, location).path;
  const relatedInformation: lsp.DiagnosticRelatedInformation[] = [];
  const lines = [message];
  for (const note of related.slice(0, MAX_NOTES)) {
    const link = pushed?.relatedInformation || pulled?.relatedInformation ? linkTo(session, note.location) : undefined;
    if (link) relatedInformation.push({ location: link, message: printableLines(note.message) });
    else lines.push(`${placeOf(session, document, note.location)}: ${note.message}`);
  }
  if (related.length > MAX_NOTES) lines.push(`${related.length - MAX_NOTES} more related places are not shown.`);
  const tag = (pushed?.tagSupport ?? pulled?.tagSupport) && TAGS[code];
  return {
    range: mapper.rangeIn(document, location),
    severity: SEVERITIES[severity],
    code,
    source: 'dmodls',
    message: printableLines(lines.join('\n')),
    ...(relatedInformation.length > 0 ? { relatedInformation } : {}),
    ...(tag ? { tags: [tag] } : {}),
  };
}

const MAX_DIAGNOSTICS = 1000;
const MAX_NOTES = 50;
const TAGS: Partial<Record<Diagnostic['code'], lsp.DiagnosticTag>> = {
  'import-deprecated': lsp.DiagnosticTag.Deprecated,
  'import-unused': lsp.DiagnosticTag.Unnecessary,
};
const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  hint: lsp.DiagnosticSeverity.Hint,
};

/** Undefined if the cache cannot take a member's copy. A jump there says why. */
function linkTo({ mapper }: Session, location: Location): lsp.Location | undefined {
  try {
    return mapper.location(location);
  } catch {
    return undefined;
  }
}

/** `path:line`, from the working folder of the document's build. */
function placeOf({ mapper, workspace }: Session, document: string, location: Location): string {
  const { path } = locationInHost(workspace.files, location);
  const working = workspace.homeOf(document)?.workingFolder ?? parentOf(document);
  return `${displayPath(working, path)}:${mapper.rangeIn(path, location).start.line + 1}`;
}
