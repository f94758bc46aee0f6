import type { FileStore } from '../../files/file-store';
import { isDSource, pathBelow } from '../../files/paths';
import { outlineOf, type OutlineItem, type OutlineKind } from '../../syntax/outline';
import { parseModule } from '../../syntax/parser/module';
import type { Span } from '../../text/span';
import { membersInHost, sourcesIn } from '../../workspace/location';

export interface OutlineEntry extends Pick<OutlineItem, 'name' | 'detail' | 'span' | 'nameSpan' | 'isDeprecated'> {
  readonly kind: OutlineKind | 'file';
  readonly children: readonly OutlineEntry[];
}

/** A document's declarations. For a `.har`, its members with theirs. */
export function outline(files: FileStore, document: string): readonly OutlineEntry[] {
  if (!document.endsWith('.har'))
    return sourcesIn(files, document).flatMap(({ text }) => outlineOf(text, parseModule(text)));
  const host = files.source(document);
  return membersInHost(files, document).map(({ path, start, end }) => {
    const header = host?.lines.positionAt(start - 1).line ?? 0;
    const nameSpan = { start: host?.lines.lineStart(header) ?? start, end: host?.lines.lineEnd(header) ?? start };
    const children = isDSource(path) ? outline(files, path).map((entry) => shifted(entry, start)) : [];
    const span = { start: nameSpan.start, end: Math.max(nameSpan.end, end - 1, children.at(-1)?.span.end ?? 0) };
    return {
      name: pathBelow(document, path) ?? path,
      kind: 'file',
      detail: '',
      span,
      nameSpan,
      isDeprecated: false,
      children,
    };
  });
}

function shifted(entry: OutlineEntry, by: number): OutlineEntry {
  const move = ({ start, end }: Span): Span => ({ start: start + by, end: end + by });
  return {
    ...entry,
    span: move(entry.span),
    nameSpan: move(entry.nameSpan),
    children: entry.children.map((child) => shifted(child, by)),
  };
}
