import { finish } from '../../files/work';
import { Instances, likeliest, resolveThroughInstances, type DSymbol, type Resolution } from '../../semantic';
import { pathAt } from '../../syntax/tree/traversal';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';

/** What a name most likely refers to. Any of it may be a guess, so it is for showing only. */
export interface LikelyMeaning extends Pick<Resolution, 'span' | 'type'> {
  /** Best first. */
  readonly symbols: readonly DSymbol[];
}

/** Undefined if there is no name at the cursor, or the file cannot be read. */
export function resolutionAt(workspace: Workspace, path: string, offset: number): LikelyMeaning | undefined {
  const source = workspace.files.source(path);
  if (!source) return undefined;
  const instances = new Instances(workspace, { followsGuesses: true });
  const resolver = instances.resolverFor(path);
  const resolution = finish(resolveThroughInstances(instances, source, pathAt(resolver.treeOf(source), offset)));
  return resolution && { span: resolution.span, type: resolution.type, symbols: likeliest(resolution.chosen()) };
}

export function locationOfSymbol({ scope, name }: DSymbol): Location {
  return { path: scope.source.path, start: name.start, end: name.end };
}
