import type { Workspace } from '../../workspace/workspace';
import type { DSymbol } from '../../semantic/model';
import { resolveAt, type Resolution } from '../../semantic/lookup/resolve';
import { Resolver } from '../../semantic/resolver';
import type { Location } from '../../workspace/location';

/** What the name at the cursor refers to. Undefined if there is no name, or the file cannot be read. */
export function resolutionAt(workspace: Workspace, path: string, offset: number): Resolution | undefined {
  const source = workspace.files.source(path);
  return source && resolveAt(new Resolver(workspace.tableFor(path)), source, offset);
}

export function locationOfSymbol({ scope, name }: DSymbol): Location {
  return { path: scope.source.path, start: name.start, end: name.end };
}
