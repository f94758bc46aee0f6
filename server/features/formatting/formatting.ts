import { stateOf } from '../../files/disk';
import { parentOf } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { ancestorsOf } from '../../project/places';
import type { ProgramExit } from '../../project/run-program';
import { lineEndingOf } from '../../text/lines';
import { shortened } from '../../text/shortened';
import type { Span } from '../../text/span';
import { locationInHost, sourcesIn } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { refusal, shownLine, shownPath, type Refusal, type TextEdit } from '../edits/edit';
import { findDfmt, runDfmt } from './dfmt';
import { whiteSpaceEdits } from './white-space-edits';

export type Formatting =
  /** In the document itself, also for the members of a `.har`. */
  | { readonly kind: 'edits'; readonly edits: readonly TextEdit[] }
  /** There is no dfmt. */
  | { readonly kind: 'missing' }
  | { readonly kind: 'cancelled' }
  | Refusal;

/** What the user's dfmt makes of a document as it is now, or only its edits on the lines of `range`. */
export async function formatting(
  workspace: Workspace,
  document: string,
  { range, signal }: { readonly range?: Span; readonly signal?: AbortSignal } = {},
): Promise<Formatting> {
  const { files, options } = workspace;
  const whole = files.source(document);
  if (!whole || files.memberAt(document)) return { kind: 'edits', edits: [] };
  const { lines } = whole;
  const start = range ? lines.lineStart(lines.positionAt(range.start).line) : 0;
  const end = range ? lines.lineEnd(lines.positionAt(Math.max(range.start, range.end - 1)).line) : Infinity;
  const parts = sourcesIn(files, document)
    .map((source) => ({ source, at: locationInHost(files, { path: source.path, start: 0, end: source.text.length }) }))
    .filter(({ at }) => at.start < at.end && at.start <= end && start < at.end);

  // dfmt takes only a folder on disk. A buffer that has no name yet takes the style of the workspace.
  const own = ancestorsOf(parentOf(document)).find((above) => stateOf(above).kind === 'folder');
  const folder = own !== undefined && own !== parentOf(own) ? own : options.workingFolder;
  const dfmt = findDfmt(files, options, folder);
  if (dfmt.kind !== 'dfmt') return dfmt;

  const edits: TextEdit[] = [];
  for (const { source, at } of parts) {
    const exit = await runDfmt(dfmt, source.text, folder, signal);
    if (exit.kind === 'cancelled') return exit;
    // dfmt 0.15.1 ends with status 0 after a syntax error, and lays the rest out wrongly.
    if (exit.kind === 'failed' || exit.status !== 0 || SYNTAX_ERROR.test(exit.stderr))
      return refusal(failureOf(workspace, source, dfmt.command, exit));
    const compared = whiteSpaceEdits(source.text, exit.stdout, lineEndingOf(whole.text));
    if (compared.kind === 'different') {
      const place = shownLine(workspace, { path: source.path, start: compared.offset, end: compared.offset });
      return refusal(`Nothing was formatted, since dfmt would change more than white space at ${place}.`);
    }
    for (const edit of compared.edits)
      edits.push({ path: document, start: at.start + edit.start, end: at.start + edit.end, text: edit.text });
  }
  return { kind: 'edits', edits: edits.filter((edit) => start <= edit.end && edit.start <= end) };
}

const SYNTAX_ERROR = /^stdin\((\d+):\d+\)\[error\]: (.*)/m;
const MAX_QUOTED = 300;

function failureOf(
  workspace: Workspace,
  { path, lines }: SourceFile,
  command: string,
  exit: Exclude<ProgramExit, { kind: 'cancelled' }>,
): string {
  const opening = `${shownPath(workspace, path)} was not formatted: ${command}`;
  if (exit.kind === 'failed') return `${opening} ${exit.reason}.`;
  const [, line, fault] = SYNTAX_ERROR.exec(exit.stderr) ?? [];
  const said = shortened((fault ?? exit.stderr.trim().split('\n')[0]).trim(), MAX_QUOTED).replace(/\.$/, '');
  if (line === undefined) return `${opening} ended with status ${exit.status}${said && `: ${said}`}.`;
  const start = lines.lineStart(Number(line) - 1);
  return `dfmt cannot read ${shownLine(workspace, { path, start, end: start })}: ${said}.`;
}
