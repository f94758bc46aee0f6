import type { FileStore } from '../../files/file-store';
import type { SourceFile } from '../../files/source-file';
import { addTo } from '../../text/lists';
import { shortened } from '../../text/shortened';
import type { Span } from '../../text/span';
import type { Action } from '../code-actions/action';
import type { Diagnostic } from '../diagnostics/diagnostics';
import { changeOf, type TextEdit } from '../edits/edit';
import { importRemovalEdits } from '../edits/import-removal';

/** For the span of an `import-unused`. */
export function removalAction(source: SourceFile, span: Span): Action {
  const written = source.text.slice(span.start, span.end).replace(/\s+/g, ' ');
  const title = `Remove \`${shortened(written, MAX_TITLE_LENGTH)}\`${written.endsWith(';') ? '' : ' from the import'}`;
  return { title, effect: changeOf(importRemovalEdits(source, [span])) };
}

/** By file: the edits that remove all unused imports among the diagnostics, and how many those are. */
export function unusedImportRemovals(
  files: FileStore,
  diagnostics: readonly Diagnostic[],
): Map<string, { count: number; edits: TextEdit[] }> {
  const spans = new Map<string, Span[]>();
  for (const { code, location } of diagnostics) if (code === 'import-unused') addTo(spans, location.path, location);
  return new Map(
    [...spans].flatMap(([path, inFile]) => {
      const source = files.source(path);
      return source ? [[path, { count: inFile.length, edits: importRemovalEdits(source, inFile) }] as const] : [];
    }),
  );
}

const MAX_TITLE_LENGTH = 60;
