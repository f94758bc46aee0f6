import { selectionRanges } from '../../features/selection-ranges/selection-ranges';
import type { Work } from '../../files/work';
import type * as lsp from '../protocol';
import { handlerFor } from '../requests';
import type { Provider } from '../session';

export const provideSelectionRanges: Provider = (session) => {
  const { connection, workspace, mapper } = session;

  function rangeAt(params: lsp.TextDocumentPositionParams): lsp.SelectionRange | undefined {
    const cursor = mapper.cursor(params);
    if (!cursor) return undefined;
    const { document, path, offset } = cursor;
    return selectionRanges(workspace.files, path, offset).reduceRight<lsp.SelectionRange | undefined>(
      (parent, span) => ({ range: mapper.rangeIn(document, { path, ...span }), parent }),
      undefined,
    );
  }
  function* rangesAt({ textDocument, positions }: lsp.SelectionRangeParams): Work<lsp.SelectionRange[]> {
    const ranges: lsp.SelectionRange[] = [];
    for (const position of positions) {
      ranges.push(rangeAt({ textDocument, position }) ?? { range: { start: position, end: position } });
      yield;
    }
    return ranges;
  }
  connection.onSelectionRanges(handlerFor(session, rangesAt));
  return { selectionRangeProvider: true };
};
