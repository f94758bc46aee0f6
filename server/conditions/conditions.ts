import type { Assignment, Condition } from '../syntax/scan/scan';

/** The identifiers that are on. */
export interface Switches {
  readonly version: ReadonlySet<string>;
  readonly debug: ReadonlySet<string>;
}

/** Adds a module's own `version = X;` and `debug = X;` lines, where they are themselves switched on. */
export function withAssignments(build: Switches, assignments: readonly Assignment[]): Switches {
  if (assignments.length === 0) return build;
  const switches = { version: new Set(build.version), debug: new Set(build.debug) };
  for (const { kind, name, context } of assignments) {
    if (truthOf(context.condition, switches) === 'yes') switches[kind].add(name);
  }
  return switches;
}

/** Whether `version (name)` or `debug (name)` holds. A number is a level; a bare `debug` is level 1. */
export function isSwitchedOn(switches: Switches, kind: 'version' | 'debug', name: string): boolean {
  if (!/^\d/.test(name)) return switches[kind].has(name);
  return Number(name) === 0 || [...switches[kind]].some((level) => Number(level) >= Number(name));
}

/** `maybe` under a `static if`, unless `branch` tells which way it goes. */
export function truthOf(
  innermost: Condition | undefined,
  switches: Switches,
  branch?: (staticIf: string) => boolean,
): 'yes' | 'maybe' | 'no' {
  let truth: 'yes' | 'maybe' = 'yes';
  for (let condition = innermost; condition; condition = condition.outer) {
    const { kind, name, holds } = condition;
    if (kind !== 'static-if') {
      if (isSwitchedOn(switches, kind === 'debug' ? kind : 'version', name) !== holds) return 'no';
    } else if (name === 'true' || name === 'false') {
      if (name !== String(holds)) return 'no';
    } else {
      if (branch && branch(name) !== holds) return 'no';
      truth = 'maybe';
    }
  }
  return truth;
}

/** Innermost first. */
export function conditionsAround(innermost: Condition | undefined): Condition[] {
  const conditions: Condition[] = [];
  for (let condition = innermost; condition; condition = condition.outer) conditions.push(condition);
  return conditions;
}
