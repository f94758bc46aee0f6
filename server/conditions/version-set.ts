import { versionsImpliedBy } from './predefined-versions';

/** The `version` and `debug` identifiers that are set. */
export interface VersionSet {
  readonly version: ReadonlySet<string>;
  readonly debug: ReadonlySet<string>;
}

/** Whether `version (name)` or `debug (name)` holds. A number is a level; a bare `debug` is level 1. */
export function isSet(versions: VersionSet, keyword: keyof VersionSet, name: string): boolean {
  if (!/^\d/.test(name)) return versions[keyword].has(name);
  return Number(name) === 0 || [...versions[keyword]].some((level) => Number(level) >= Number(name));
}

/** The set of a build in which the identifier is set, or is not. Setting `Windows` takes `Posix` away, and so on. */
export function withIdentifier(
  versions: VersionSet,
  keyword: keyof VersionSet,
  name: string,
  shallBeSet: boolean,
): VersionSet {
  const changed = new Set(versions[keyword]);
  const changes = shallBeSet && keyword === 'version' ? versionsImpliedBy(name) : [[name, shallBeSet] as const];
  for (const [each, isAdded] of changes) {
    if (isAdded) changed.add(each);
    else changed.delete(each);
  }
  return { ...versions, [keyword]: changed };
}
