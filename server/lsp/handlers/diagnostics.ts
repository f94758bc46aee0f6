import type { Extent } from '../../features/diagnostics/diagnostics';
import type { Work } from '../../files/work';
import * as lsp from '../protocol';
import { covers, EMPTY_REPORT, Reports, type Report } from '../reports';
import { handlerFor } from '../requests';
import type { Provider, Session } from '../session';

/**
 * Keeps the client's diagnostics current. Each document's are either pushed or pulled, never both. A client that pulls
 * asks only about its open documents, so the others are pushed until it has asked about the whole workspace.
 */
export const provideDiagnostics: Provider = (session) => {
  const { connection, client, clientInfo, documents, mapper, uris } = session;
  // Neovim 0.10 to 0.12 pull only for the edited buffer, and would miss what an edit does to other open files.
  const pulls = client.textDocument?.diagnostic !== undefined && clientInfo?.name !== 'Neovim';
  const reports = new Reports(session);
  const publisher = new Publisher(session, pulls ? 'open documents' : 'nothing');
  const update = keepCurrent(session, reports, publisher);
  if (!pulls) return {};

  documents.subscribe(update);
  function* ofDocument(params: lsp.DocumentDiagnosticParams): Work<lsp.DocumentDiagnosticReport> {
    const path = mapper.document(params.textDocument);
    // A preview is only for a client that can be told to ask again.
    if (client.workspace?.diagnostics?.refreshSupport && params.previousResultId !== undefined) {
      const preview = (yield* reports.preview([path])).get(path) ?? EMPTY_REPORT;
      if (publisher.changesErrors(path, preview)) {
        publisher.notePulled(path, preview);
        update();
        return pulled(preview, params.previousResultId);
      }
    }
    return pulled((yield* reports.current([path])).get(path), params.previousResultId);
  }
  function* ofWorkspace({ previousResultIds }: lsp.WorkspaceDiagnosticParams): Work<lsp.WorkspaceDiagnosticReport> {
    if (publisher.pulled !== 'everything') update();
    publisher.pulled = 'everything';
    const current = yield* reports.current();
    const known = new Map(previousResultIds.map(({ uri, value }) => [uris.pathOf(uri), value]));
    const items = [...new Set([...known.keys(), ...current.keys()])].map((path) => ({
      uri: uris.uriOf(path),
      version: documents.versionOf(path) ?? null,
      ...pulled(current.get(path), known.get(path)),
    }));
    return { items };
  }
  connection.languages.diagnostics.on(handlerFor(session, ofDocument));
  connection.languages.diagnostics.onWorkspace(handlerFor(session, ofWorkspace));
  return { diagnosticProvider: { identifier: 'dmodls', interFileDependencies: true, workspaceDiagnostics: true } };
};

const DEBOUNCE_MS = 20;
const PROGRESS_AFTER_MS = 300;

/** Tells the client what changed: by sending diagnostics, or by asking it to pull again. */
class Publisher {
  /** By path, for the documents that are open or have diagnostics. */
  private readonly delivered = new Map<string, Delivery>();
  private needsRefresh = false;

  constructor(
    private readonly session: Session,
    public pulled: 'nothing' | 'open documents' | 'everything',
  ) {}

  /** One message at a time, open files first, so that answers to requests do not queue behind hundreds of them. */
  async publish(reports: ReadonlyMap<string, Report>, extent: Extent): Promise<void> {
    const { connection, client, workspace } = this.session;
    const { revision } = workspace;
    for (const path of new Set([...workspace.files.openBuffers(), ...this.delivered.keys(), ...reports.keys()])) {
      if (revision !== workspace.revision) return;
      if (!covers(extent, path)) continue;
      for (const params of this.updatesFor(path, reports.get(path) ?? EMPTY_REPORT))
        await connection.sendDiagnostics(params);
    }
    if (this.needsRefresh && client.workspace?.diagnostics?.refreshSupport)
      Promise.resolve(connection.languages.diagnostics.refresh()).catch(() => undefined);
    this.needsRefresh = false;
  }

  /** Whether the report has more, fewer or other kinds of errors than the client was given. Only then is a preview worth showing. */
  changesErrors(path: string, report = EMPTY_REPORT): boolean {
    const codesOf = ({ items }: Report): string =>
      items.flatMap(({ severity, code }) => (severity === lsp.DiagnosticSeverity.Error ? [code] : [])).join();
    return codesOf(report) !== codesOf(this.delivered.get(path)?.report ?? EMPTY_REPORT);
  }

  /** The client is told to ask again if the next report that is published is another. */
  notePulled(path: string, report: Report): void {
    const before = this.delivered.get(path);
    if (before && !before.isPushed) this.delivered.set(path, { ...before, report });
    else this.needsRefresh = true;
  }

  /** What must be sent for the client to show that report. It counts as sent. */
  private updatesFor(path: string, report: Report): lsp.PublishDiagnosticsParams[] {
    const { workspace, documents, uris } = this.session;
    const version = workspace.files.hasBuffer(path) ? documents.versionOf(path) : undefined;
    const isOpen = version !== undefined;
    const isPushed = this.pulled === 'nothing' || (this.pulled === 'open documents' && !isOpen);
    const before = this.delivered.get(path);
    if (before?.report === report && before.version === version && before.isPushed === isPushed) return [];

    const uri = uris.uriOf(path);
    if (report !== EMPTY_REPORT || isOpen) this.delivered.set(path, { uri, version, report, isPushed });
    else this.delivered.delete(path);
    this.needsRefresh ||= !isPushed && report !== (before?.report ?? EMPTY_REPORT);
    const isLeftOver = before?.isPushed && (before.uri !== uri || !isPushed);
    return [
      ...(isLeftOver ? [{ uri: before.uri, diagnostics: [] }] : []),
      ...(isPushed ? [{ uri, version, diagnostics: report.items }] : []),
    ];
  }
}

interface Delivery {
  readonly uri: string;
  readonly version: number | undefined;
  readonly report: Report;
  readonly isPushed: boolean;
}

/**
 * Publishes in the background after each change of the workspace, and shows progress when that takes a while: first
 * a preview of the open documents, then all for them, then what needs no names for the others, then the rest. The
 * function that it gives does the same for any other reason.
 */
function keepCurrent(session: Session, reports: Reports, publisher: Publisher): () => void {
  const { connection, workspace, scheduler, log } = session;
  let [isRunning, isDue] = [false, false];
  const run = async (): Promise<void> => {
    let progress: Promise<lsp.WorkDoneProgressServerReporter | undefined> | undefined;
    const timer = setTimeout(() => {
      progress = connection.window.createWorkDoneProgress().catch(() => undefined);
      void progress.then((reporter) => reporter?.begin('dmodls', undefined, 'Reading modules'));
    }, PROGRESS_AFTER_MS);
    try {
      while (isDue) {
        await new Promise((resolve) => setTimeout(resolve, DEBOUNCE_MS));
        isDue = false;
        const [start, { revision }] = [performance.now(), workspace];
        const isObsolete = (): boolean => isDue || revision !== workspace.revision;
        const open = workspace.files.openBuffers();
        const preview = async (): Promise<void> => {
          const previews = await scheduler.inBackground('open documents', reports.preview(open), isObsolete);
          if (!previews || revision !== workspace.revision) return;
          await publisher.publish(
            previews,
            open.filter((path) => publisher.changesErrors(path, previews.get(path))),
          );
        };
        if (publisher.pulled === 'nothing') {
          const isGuessed = open.some((path) => workspace.guessedProjectOf(path));
          await preview();
          if (isGuessed && (await scheduler.inBackground('open documents', workspace.projects(), isObsolete)))
            await preview();
        }
        for (const extent of [open, 'open', 'all'] as const) {
          const urgency = extent === 'all' ? 'rest' : 'open documents';
          const current = await scheduler.inBackground(urgency, reports.current(extent), isObsolete);
          if (!current || revision !== workspace.revision) break;
          await publisher.publish(current, extent);
          if (extent === 'all') log.timed(`Diagnostics: problems in ${current.size} files`, start);
        }
      }
    } catch (error) {
      log.failure('Diagnostics', error);
    } finally {
      isRunning = false;
      clearTimeout(timer);
      void progress?.then((reporter) => reporter?.done());
    }
  };
  const update = (): void => {
    isDue = true;
    if (!isRunning) void run();
    isRunning = true;
  };
  workspace.subscribe(update);
  session.compilerResults.subscribe(update);
  return update;
}

function pulled(report: Report | undefined, previousResultId: string | undefined): lsp.DocumentDiagnosticReport {
  const { resultId, items } = report ?? EMPTY_REPORT;
  return resultId === previousResultId ? { kind: 'unchanged', resultId } : { kind: 'full', resultId, items };
}
