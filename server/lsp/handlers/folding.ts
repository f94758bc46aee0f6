import { folding } from '../../features/folding/folding';
import type { FoldingRange } from '../../syntax/folding';
import type { Provider } from '../session';

export const provideFolding: Provider = ({ connection, client, workspace, mapper }) => {
  const limit = Math.min(client.textDocument?.foldingRange?.rangeLimit ?? MAX_RANGES, MAX_RANGES);
  connection.onFoldingRanges(({ textDocument }) =>
    longest(folding(workspace.files, mapper.document(textDocument)), limit).map(({ kind, startLine, endLine }) => ({
      startLine,
      endLine,
      kind: kind === 'block' ? undefined : kind,
    })),
  );
  return { foldingRangeProvider: true };
};

const MAX_RANGES = 50_000;

/** They keep their order. */
function longest(ranges: readonly FoldingRange[], count: number): readonly FoldingRange[] {
  if (ranges.length <= count) return ranges;
  const lengthOf = ({ startLine, endLine }: FoldingRange): number => endLine - startLine;
  const kept = new Set(ranges.toSorted((one, other) => lengthOf(other) - lengthOf(one)).slice(0, count));
  return ranges.filter((range) => kept.has(range));
}
