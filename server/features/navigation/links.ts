import { importsOf } from '../../modules/lookup/imports';
import { sourcesIn, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { importTarget } from './module-reference';

export interface Link {
  readonly location: Location;
  readonly target: string;
}

/** Each import that finds a file, in every branch. */
export function links(workspace: Workspace, document: string): Link[] {
  return sourcesIn(workspace.files, document).flatMap((source) => {
    const table = workspace.tableFor(source.path);
    const targets = new Map<string, string | undefined>();
    return importsOf(table, source).flatMap(({ name, start, end }) => {
      if (!targets.has(name)) targets.set(name, importTarget(workspace, table, name, source));
      const target = targets.get(name);
      return target === undefined ? [] : [{ location: { path: source.path, start, end }, target }];
    });
  });
}
