import type { FileStore } from '../../files/file-store';
import { isDSource, pathBelow } from '../../files/paths';
import { outlineOf, type OutlineItem, type OutlineKind } from '../../syntax/outline';
import { parseModule } from '../../syntax/parser/module';
import { printable } from '../../text/markup';
import { shortened } from '../../text/shortened';
import type { Span } from '../../text/span';
import { membersInHost, sourcesIn } from '../../workspace/location';

export interface OutlineEntry extends Pick<OutlineItem, 'name' | 'detail' | 'span' | 'nameSpan' | 'isDeprecated'> {
  readonly kind: OutlineKind | 'file';
  readonly children: readonly OutlineEntry[];
}

/**
 * A document's declarations. For a `.har`, its members with theirs. In a huge document, outer declarations go before
 * inner ones, and an entry whose list was cut says so in its detail.
 */
export function outline(files: FileStore, document: string): readonly OutlineEntry[] {
  const top: OutlineEntry[] = [];
  const queue = [{ entries: wholeOutline(files, document).slice(0, MAX_ENTRIES), into: top }];
  let room = MAX_ENTRIES - queue[0].entries.length;
  for (const { entries, into } of queue) {
    for (const entry of entries) {
      const [kept, children] = [entry.children.slice(0, Math.min(room, MAX_CHILDREN)), [] as OutlineEntry[]];
      room -= kept.length;
      const cut = kept.length < entry.children.length ? ` (${kept.length} of ${entry.children.length} shown)` : '';
      const detail = printable(entry.detail + cut).trimStart();
      into.push({ ...entry, name: printable(shortened(entry.name, MAX_NAME_LENGTH)), detail, children });
      if (kept.length > 0) queue.push({ entries: kept, into: children });
    }
  }
  return top;
}

const MAX_ENTRIES = 50_000;
const MAX_CHILDREN = 5000;
const MAX_NAME_LENGTH = 200;

function wholeOutline(files: FileStore, document: string): readonly OutlineEntry[] {
  if (!document.endsWith('.har'))
    return sourcesIn(files, document).flatMap(({ text }) => outlineOf(text, parseModule(text)));
  const host = files.source(document);
  return membersInHost(files, document).map(({ path, start, end }) => {
    const header = host?.lines.positionAt(start - 1).line ?? 0;
    const nameSpan = { start: host?.lines.lineStart(header) ?? start, end: host?.lines.lineEnd(header) ?? start };
    const children = isDSource(path) ? wholeOutline(files, path).map((entry) => shifted(entry, start)) : [];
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
