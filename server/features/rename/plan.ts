import { locationInHost, type Location } from '../../workspace/location';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { refusal, shownPath, type Refusal } from '../edits/edit';
import type { Declared } from '../references/declared';
import type { Importers } from '../references/importers';
import type { Occurrence, ReferenceSearch } from '../references/search';

/** A rename that has yet to be shown safe. */
export interface Plan {
  readonly search: ReferenceSearch;
  /** The declaring scopes of the declarations. */
  readonly group: ReadonlySet<string>;
  readonly declarations: readonly Declared[];
  /** What would be replaced, the declarations included. */
  readonly mentions: readonly Occurrence[];
  readonly importers: Importers;
}

/** `cause` completes "… cannot be renamed: ". Each `@` in it stands for the next of the places. */
export interface Obstacle {
  readonly cause: string;
  readonly places: readonly Location[];
}

export function obstacle(cause: string, ...places: Location[]): Obstacle {
  return { cause, places };
}

export function describeObstacle(workspace: Workspace, name: string, { cause, places }: Obstacle): Refusal {
  const pending = [...places];
  const text = cause.replace(/@/g, () => describeLine(workspace, pending.shift() ?? places[0]));
  return refusal(`\`${name}\` cannot be renamed: ${text}.`);
}

/** The obstacle that a place is if its file may not be edited. */
export function readOnlyObstacle(
  workspace: Workspace,
  place: Location,
  verb: 'declared' | 'overridden' | 'used',
): Obstacle | undefined {
  const holder = readOnlyReason(workspace, place.path);
  if (!holder) return undefined;
  const claim = verb === 'overridden' ? 'it must keep the name of a method' : `it is ${verb}`;
  return obstacle(`${claim} in ${holder}, at @`, place);
}

function describeLine(workspace: Workspace, place: Location): string {
  const { path, start } = locationInHost(workspace.files, place);
  const line = workspace.files.source(path)?.lines.positionAt(start).line ?? 0;
  return `${shownPath(workspace, path)}:${line + 1}`;
}
