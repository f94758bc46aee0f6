import type { Location } from '../../workspace/location';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import { refusal, shownLine, type Doubt, type Refusal } from '../edits/edit';
import type { Declared } from '../references/declared';
import type { Importers } from '../references/importers';
import type { Occurrence } from '../references/occurrence';
import type { ReferenceSearch } from '../references/search';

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
  /** All but `certain` are doubts about the first place. A `possible use` is the word, and can be renamed too. */
  readonly kind: 'certain' | 'possible use' | 'possible effect';
  readonly cause: string;
  readonly places: readonly Location[];
}

export function obstacle(cause: string, ...places: Location[]): Obstacle {
  return { kind: 'certain', cause, places };
}

export function possibleUse(cause: string, ...places: [Location, ...Location[]]): Obstacle {
  return { kind: 'possible use', cause, places };
}

export function possibleEffect(cause: string, ...places: [Location, ...Location[]]): Obstacle {
  return { kind: 'possible effect', cause, places };
}

export function refusalFor(workspace: Workspace, name: string, found: Obstacle): Refusal {
  return refusal(`\`${name}\` cannot be renamed: ${causeOf(workspace, found)}.`);
}

export function doubtFor(workspace: Workspace, newName: string, found: Obstacle): Doubt {
  const [{ path, start, end }] = found.places;
  const reason = `${causeOf(workspace, found).replace(/^./, (first) => first.toUpperCase())}.`;
  return { path, start, end, reason, text: found.kind === 'possible use' ? newName : undefined };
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

function causeOf(workspace: Workspace, { cause, places }: Obstacle): string {
  const pending = [...places];
  return cause.replace(/@/g, () => shownLine(workspace, pending.shift() ?? places[0]));
}
