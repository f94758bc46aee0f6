import type { Unreadable } from '../../files/source-file';
import { pathInBuild } from '../../project/build';
import { addTo } from '../../text/lists';
import { locationInHost, type Location } from '../../workspace/location';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';

/** Replaces the span; an empty span inserts. */
export interface TextEdit extends Location {
  readonly text: string;
}

/** Of a file or a folder. */
export interface FileMove {
  readonly from: string;
  readonly to: string;
}

export interface FileCreation {
  readonly path: string;
  readonly text: string;
}

/** One step of editing. Its edits do not overlap, and name files and offsets as they are before the step. */
export interface Change {
  readonly kind: 'change';
  readonly edits: readonly TextEdit[];
  readonly moves: readonly FileMove[];
  readonly creations: readonly FileCreation[];
  /** What the user should look at afterwards, in whole sentences. */
  readonly caveats: readonly string[];
  /** With any of these, the change may break the build, and is not made unless the user agrees. */
  readonly doubts: readonly Doubt[];
}

/** A place where a change may have missed a use, or may give code another meaning. */
export interface Doubt extends Location {
  /** A whole sentence that names the place. */
  readonly reason: string;
  /** What the span would become if it is a use. Undefined where no edit can be offered. */
  readonly text: string | undefined;
}

export interface Refusal {
  readonly kind: 'refusal';
  /** In whole sentences, for the user. */
  readonly reason: string;
}

export function changeOf(edits: readonly TextEdit[], rest: Partial<Omit<Change, 'kind' | 'edits'>> = {}): Change {
  return { kind: 'change', edits, moves: [], creations: [], caveats: [], doubts: [], ...rest };
}

/** Several changes as one step. */
export function merged(changes: readonly Change[]): Change {
  return changeOf(
    changes.flatMap(({ edits }) => edits),
    {
      moves: changes.flatMap(({ moves }) => moves),
      creations: changes.flatMap(({ creations }) => creations),
      caveats: [...new Set(changes.flatMap(({ caveats }) => caveats))],
      doubts: changes.flatMap(({ doubts }) => doubts),
    },
  );
}

export function refusal(reason: string): Refusal {
  return { kind: 'refusal', reason };
}

/** The refusal to edit a file that is read-only; undefined for the project's own. */
export function readOnlyRefusal(workspace: Workspace, path: string): Refusal | undefined {
  const reason = readOnlyReason(workspace, path);
  return reason && refusal(`${path} belongs to ${reason}.`);
}

/** The warning that a change could not look into that file or folder. */
export function unreadableCaveat(workspace: Workspace, { path, reason }: Unreadable): string {
  return `${shownPath(workspace, path)} cannot be read, so nothing in it is updated: ${reason}.`;
}

/** In the order of the text, with exact repeats dropped. Insertions at one offset keep their order. */
export function editsByFile(edits: readonly TextEdit[]): Map<string, TextEdit[]> {
  const distinct = new Map(edits.map((edit) => [`${edit.path}\n${edit.start}\n${edit.end}\n${edit.text}`, edit]));
  const byFile = new Map<string, TextEdit[]>();
  for (const edit of distinct.values()) addTo(byFile, edit.path, edit);
  for (const list of byFile.values()) list.sort((one, other) => one.start - other.start || one.end - other.end);
  return byFile;
}

/** `edits` are those of one file, as `editsByFile` gives them. */
export function applyEdits(text: string, edits: readonly Omit<TextEdit, 'path'>[]): string {
  const pieces = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? 0, edit.start) + edit.text);
  return pieces.join('') + text.slice(edits.at(-1)?.end ?? 0);
}

/** A file as titles and messages name it. */
export function shownPath(workspace: Workspace, path: string): string {
  return pathInBuild(workspace.tableFor(path).build, path);
}

/** `file:line`, as messages name a place. */
export function shownLine(workspace: Workspace, place: Location): string {
  const { path, start } = locationInHost(workspace.files, place);
  const line = workspace.files.source(path)?.lines.positionAt(start).line ?? 0;
  return `${shownPath(workspace, path)}:${line + 1}`;
}
