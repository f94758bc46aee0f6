import { resolveAt, Resolver, type DSymbol, type Resolution } from '../../semantic';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';

/** What the name at the cursor refers to. Undefined if there is no name, or the file cannot be read. */
export function resolutionAt(workspace: Workspace, path: string, offset: number): Resolution | undefined {
  const source = workspace.files.source(path);
  return source && resolveAt(new Resolver(workspace.tableFor(path)), source, offset);
}

export function locationOfSymbol({ scope, name }: DSymbol): Location {
  return { path: scope.source.path, start: name.start, end: name.end };
}
