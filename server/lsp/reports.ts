import type { Diagnostic, DiagnosticsByFile, Extent } from '../features/diagnostics/diagnostics';
import type { Work } from '../files/work';
import { addTo, areIdentical } from '../text/lists';
import { locationInHost } from '../workspace/location';
import { toProtocolDiagnostics } from './convert/diagnostics';
import type * as lsp from './protocol';
import type { Session } from './session';

/** The diagnostics of one document in the protocol's form. `resultId` changes when they do. */
export interface Report {
  readonly resultId: string;
  readonly items: lsp.Diagnostic[];
}

export const EMPTY_REPORT: Report = { resultId: 'empty', items: [] };

export function covers(extent: Extent, document: string): boolean {
  return typeof extent === 'string' || extent.includes(document);
}

/** The session's diagnostics by the path of the document that shows them. Only those that changed are converted again. */
export class Reports {
  /** An entry is dropped when one of its `inputs` is another object, or its document has no diagnostics. */
  private readonly converted = new Map<string, { inputs: readonly unknown[]; report: Report }>();
  /** A client may keep its result ids across a restart of the server. */
  private lastId = Date.now() * 1000;

  constructor(private readonly session: Session) {}

  current(extent: Extent = 'all'): Work<Map<string, Report>> {
    return this.reportsOf(this.session.diagnostics.update(extent), extent);
  }

  /** See `Diagnostics.preview`. */
  preview(documents: readonly string[]): Work<Map<string, Report>> {
    return this.reportsOf(this.session.diagnostics.preview(documents), documents);
  }

  private *reportsOf(diagnostics: Work<DiagnosticsByFile>, extent: Extent): Work<Map<string, Report>> {
    const { workspace, uris, compilerResults } = this.session;
    const reports = new Map<string, Report>();
    const byFile = yield* compilerResults.addTo(yield* diagnostics);
    for (const [document, lists] of this.byDocument(byFile)) {
      if (!covers(extent, document)) continue;
      // The members of a `.har` move within it when another one is edited.
      const host = document.endsWith('.har') ? workspace.files.read(document) : undefined;
      const inputs = [uris.memberForm, host, ...lists];
      let known = this.converted.get(document);
      if (!known || !areIdentical(known.inputs, inputs)) {
        this.converted.set(document, (known = { inputs, report: this.convert(lists.flat(), known?.report) }));
        yield;
      }
      reports.set(document, known.report);
    }
    for (const document of this.converted.keys())
      if (covers(extent, document) && !reports.has(document)) this.converted.delete(document);
    return reports;
  }

  private convert(diagnostics: readonly Diagnostic[], before: Report | undefined): Report {
    const items = toProtocolDiagnostics(this.session, diagnostics);
    const isSame = before && JSON.stringify(before.items) === JSON.stringify(items);
    return isSame ? before : { resultId: String(++this.lastId), items };
  }

  /** A `.har` shows the diagnostics of its members. Those of a `.sar` are shown nowhere. */
  private byDocument(byFile: ReadonlyMap<string, readonly Diagnostic[]>): Map<string, (readonly Diagnostic[])[]> {
    const { files } = this.session.workspace;
    const lists = new Map<string, (readonly Diagnostic[])[]>();
    for (const [file, list] of byFile) {
      const { path } = locationInHost(files, { path: file, start: 0, end: 0 });
      if (!files.memberAt(path)) addTo(lists, path, list);
    }
    return lists;
  }
}
