import { diagnose, type Diagnostic } from '../../features/diagnostics/diagnostics';
import type { Work } from '../../files/work';
import { locationInHost } from '../../workspace/location';
import * as lsp from '../protocol';
import type { Provider, Session } from '../session';

/** Keeps the client's diagnostics current: pushed, or for a client that pulls them, on request. Never both. */
export const provideDiagnostics: Provider = (session) => {
  const { connection, client, clientInfo, workspace, mapper, uris, scheduler } = session;
  const canRefresh = client.workspace?.diagnostics?.refreshSupport === true;
  // Neovim 0.10 to 0.12 pull only for the edited buffer, and would miss what an edit does to other open files.
  const isPulled = client.textDocument?.diagnostic !== undefined && clientInfo?.name !== 'Neovim';
  const published = new Map<string, { uri: string; content: string }>();
  let latest: { revision: number; reports: Reports } | undefined;

  function* currentReports(): Work<Reports> {
    const { revision } = workspace;
    if (latest?.revision !== revision) latest = { revision, reports: yield* reportsOf(session) };
    return latest.reports;
  }

  let hasChanged = false;
  // One message at a time, open files first, so that answers to requests do not queue behind hundreds of them.
  const publish = async (reports: Reports): Promise<void> => {
    const { revision } = workspace;
    for (const path of new Set([...workspace.files.openBuffers(), ...published.keys(), ...reports.keys()])) {
      if (revision !== workspace.revision) return;
      const diagnostics = reports.get(path) ?? [];
      const version = session.documents.versionOf(path);
      const [uri, content] = [uris.uriOf(path), JSON.stringify([version, diagnostics])];
      const before = published.get(path);
      if (before?.uri === uri && before.content === content) continue;
      hasChanged = true;
      if (diagnostics.length > 0 || version !== undefined) published.set(path, { uri, content });
      else published.delete(path);
      if (isPulled) continue;
      if (before && before.uri !== uri) void connection.sendDiagnostics({ uri: before.uri, diagnostics: [] });
      await connection.sendDiagnostics({ uri, version, diagnostics });
    }
    if (hasChanged && isPulled && canRefresh)
      Promise.resolve(connection.languages.diagnostics.refresh()).catch(() => undefined);
    hasChanged = false;
  };
  keepCurrent(session, currentReports, publish);
  if (!isPulled) return {};

  connection.languages.diagnostics.on(async ({ textDocument, previousResultId }, token) => {
    const path = mapper.document(textDocument);
    return pulled((await scheduler.answer(currentReports, token)).get(path) ?? [], previousResultId);
  });
  connection.languages.diagnostics.onWorkspace(async ({ previousResultIds }, token) => {
    const reports = await scheduler.answer(currentReports, token);
    const known = new Map(previousResultIds.map(({ uri, value }) => [uris.pathOf(uri), value]));
    const items = [...new Set([...known.keys(), ...reports.keys()])].map((path) => ({
      uri: uris.uriOf(path),
      version: session.documents.versionOf(path) ?? null,
      ...pulled(reports.get(path) ?? [], known.get(path)),
    }));
    return { items };
  });
  return { diagnosticProvider: { identifier: 'dmodls', interFileDependencies: true, workspaceDiagnostics: true } };
};

export function toProtocolDiagnostic({ mapper, client, workspace }: Session, diagnostic: Diagnostic): lsp.Diagnostic {
  const { code, severity, location, message, related } = diagnostic;
  const relatedInformation = related.flatMap((note) => {
    try {
      return [{ location: mapper.location(note.location), message: note.message }];
    } catch {
      // The cache cannot take a member's copy. A jump there says so; the diagnostic does without the link.
      return [];
    }
  });
  const isStruckOut = code === 'import-deprecated' && client.textDocument?.publishDiagnostics?.tagSupport;
  return {
    range: mapper.rangeIn(locationInHost(workspace.files, location).path, location),
    severity: SEVERITIES[severity],
    code,
    source: 'dmodls',
    message,
    ...(relatedInformation.length > 0 ? { relatedInformation } : {}),
    ...(isStruckOut ? { tags: [lsp.DiagnosticTag.Deprecated] } : {}),
  };
}

/** By the path of the document that shows them. */
type Reports = ReadonlyMap<string, lsp.Diagnostic[]>;

const DEBOUNCE_MS = 20;
/** The client's first messages, and its first request, go before the first diagnostics. */
const HEAD_START_MS = 60;
const PROGRESS_AFTER_MS = 300;
const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  hint: lsp.DiagnosticSeverity.Hint,
};

function* reportsOf(session: Session): Work<Reports> {
  const { files } = session.workspace;
  const reports = new Map<string, lsp.Diagnostic[]>();
  for (const diagnostic of yield* diagnose(session.workspace)) {
    const { path } = locationInHost(files, diagnostic.location);
    if (files.memberAt(path)) continue;
    const converted = toProtocolDiagnostic(session, diagnostic);
    if (!reports.get(path)?.push(converted)) reports.set(path, [converted]);
    yield;
  }
  return reports;
}

/** Recomputes in the background after each change, and shows progress when that takes a while. */
function keepCurrent(
  session: Session,
  compute: () => Work<Reports>,
  deliver: (reports: Reports) => Promise<void>,
): void {
  const { connection, workspace, scheduler } = session;
  const notBefore = performance.now() + HEAD_START_MS;
  let isRunning = false;
  const run = async (): Promise<void> => {
    let progress: Promise<lsp.WorkDoneProgressServerReporter | undefined> | undefined;
    const timer = setTimeout(() => {
      progress = connection.window.createWorkDoneProgress().catch(() => undefined);
      void progress.then((reporter) => reporter?.begin('dmodls', undefined, 'Reading modules'));
    }, PROGRESS_AFTER_MS);
    try {
      for (let revision = -1; revision !== workspace.revision;) {
        await new Promise((resolve) => setTimeout(resolve, Math.max(DEBOUNCE_MS, notBefore - performance.now())));
        revision = workspace.revision;
        const reports = await scheduler.inBackground(compute(), () => revision !== workspace.revision);
        if (reports && revision === workspace.revision) await deliver(reports);
      }
    } catch (error) {
      connection.console.error(`Diagnostics failed: ${error instanceof Error ? error.stack : String(error)}`);
    } finally {
      isRunning = false;
      clearTimeout(timer);
      void progress?.then((reporter) => reporter?.done());
    }
  };
  workspace.subscribe(() => {
    if (!isRunning) void run();
    isRunning = true;
  });
}

function pulled(items: lsp.Diagnostic[], previousResultId: string | undefined): lsp.DocumentDiagnosticReport {
  const content = JSON.stringify(items);
  let hash = 0;
  for (let at = 0; at < content.length; at++) hash = (Math.imul(hash, 31) + content.charCodeAt(at)) | 0;
  const resultId = `${content.length}:${hash}`;
  return resultId === previousResultId ? { kind: 'unchanged', resultId } : { kind: 'full', resultId, items };
}
