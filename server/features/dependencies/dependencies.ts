import type { Work } from '../../files/work';
import type { Owner } from '../../project/build';
import { scanOf } from '../../syntax/scan/scan';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';

export interface Dependencies {
  /** Those of every loaded module outside the standard library, each file's in the order as written. */
  readonly imports: readonly BoundImport[];
  readonly modules: readonly LoadedModule[];
}

export interface BoundImport {
  readonly location: Location;
  readonly name: string;
  readonly target: string | undefined;
  /** False where the compiler may never get to it, as in a template. */
  readonly isCertain: boolean;
}

export interface LoadedModule {
  readonly name: string;
  readonly path: string;
  readonly owner: Owner;
  readonly isRoot: boolean;
  readonly isCompiled: boolean;
  readonly isCertain: boolean;
}

/** What each import binds to. A file that several builds load is listed as its own build loads it. */
export function* dependencies(workspace: Workspace): Work<Dependencies> {
  const listed = new Map<string, { module: LoadedModule; imports: BoundImport[] }>();
  for (const build of (yield* workspace.projects()).flatMap((project) => project.builds)) {
    const { loads, bindings } = yield* workspace.analysisOf(workspace.tableOf(build)).wait();
    for (const [{ path, owner, sites }, load] of loads) {
      const { name, via } = load;
      const isCompiled = load.isCompiled && !path.endsWith('.di');
      if ((owner === 'stdlib' && !isCompiled) || (listed.has(path) && workspace.homeOf(path) !== build)) continue;
      const source = owner === 'stdlib' || sites.length === 0 ? undefined : workspace.files.source(path);
      const imports = sites.flatMap((site) => {
        const binding = bindings.get(site);
        const span = source && scanOf(source)[site.list][site.index];
        if (!binding || !span) return [];
        const location = { path, start: span.start, end: span.end };
        return [{ location, name: site.name, target: binding.target?.node.path, isCertain: binding.isCertain }];
      });
      listed.set(path, {
        module: { name, path, owner, isRoot: !via, isCompiled, isCertain: via?.isCertain ?? true },
        imports,
      });
      yield;
    }
  }
  const entries = [...listed.values()];
  return { imports: entries.flatMap(({ imports }) => imports), modules: entries.map(({ module }) => module) };
}
