import type { Change, TextEdit } from '../../features/edits/edit';
import type { FileStore } from '../../files/file-store';
import { keyOfLocation } from '../../workspace/location';
import type * as lsp from '../protocol';

export interface AnnotatedEdits {
  readonly edits: readonly TextEdit[];
  readonly annotations: Record<string, lsp.ChangeAnnotation>;
  annotationOf(edit: TextEdit): { annotationId: string } | undefined;
}

/**
 * The edits of a change, with one to confirm at each doubtful place: the change's own if it has one there, else the one
 * that the doubt offers, else one that leaves the text as it is.
 */
export function withDoubts(files: FileStore, { edits, doubts }: Change): AnnotatedEdits {
  const all = [...edits];
  const edited = new Set(doubts.length > 0 ? edits.map(keyOfLocation) : []);
  const ids = new Map<string, string>();
  const annotations: Record<string, lsp.ChangeAnnotation> = {};
  for (const doubt of doubts) {
    const { path, start, end, reason, text } = doubt;
    const key = keyOfLocation(doubt);
    const shared = annotations[ids.get(key) ?? ''];
    if (shared) {
      if (!shared.description?.includes(reason)) shared.description += ` ${reason}`;
      continue;
    }
    const id = `doubt-${ids.size + 1}`;
    const isEdited = edited.has(key);
    const label = isEdited || text !== undefined ? 'May be a use' : 'Check by hand';
    ids.set(key, id);
    annotations[id] = { label, description: reason, needsConfirmation: true };
    if (!isEdited) all.push({ path, start, end, text: text ?? files.source(path)?.text.slice(start, end) ?? '' });
  }
  const annotationOf = (edit: TextEdit): { annotationId: string } | undefined => {
    const annotationId = ids.get(keyOfLocation(edit));
    return annotationId === undefined ? undefined : { annotationId };
  };
  return { edits: all, annotations, annotationOf };
}
