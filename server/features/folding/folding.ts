import type { FileStore } from '../../files/file-store';
import { isDSource } from '../../files/paths';
import { foldingRangesOf, type FoldingRange } from '../../syntax/folding';
import { membersInHost, sourcesIn } from '../../workspace/location';

/** In a `.har`, each member folds as well. */
export function folding(files: FileStore, document: string): FoldingRange[] {
  if (!document.endsWith('.har')) return sourcesIn(files, document).flatMap(({ text }) => foldingRangesOf(text));
  const lineAt = (offset: number): number => files.source(document)?.lines.positionAt(offset).line ?? 0;
  return membersInHost(files, document).flatMap(({ path, start, end }): FoldingRange[] => {
    if (start === end) return [];
    const first = lineAt(start);
    const inner = isDSource(path) ? folding(files, path) : [];
    return [
      { kind: 'block', startLine: first - 1, endLine: lineAt(end - 1) },
      ...inner.map(({ kind, startLine, endLine }) => ({
        kind,
        startLine: startLine + first,
        endLine: endLine + first,
      })),
    ];
  });
}
