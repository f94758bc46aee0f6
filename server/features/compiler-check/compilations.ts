import type { Work } from '../../files/work';
import type { ImportGraph, ImportSite, ModuleNode } from '../../modules/graph/import-graph';
import type { Build, Project } from '../../project/build';
import { isDModule } from '../../workspace/inputs';
import type { Workspace } from '../../workspace/workspace';

/** One run of the compiler: the roots of a build together, or one of its loose files alone. */
export interface Compilation {
  /** The same for the same run after any edit. */
  readonly key: string;
  readonly project: Project;
  readonly build: Build;
  readonly graph: ImportGraph;
  readonly sources: readonly string[];
}

/** The compilations of the diagnosed builds that `isWanted`, less those whose sources are all excluded. */
export function* compilationsOf(
  workspace: Workspace,
  isWanted: (compilation: Omit<Compilation, 'graph'>) => boolean,
): Work<Compilation[]> {
  const compilations: Compilation[] = [];
  for (const project of yield* workspace.projects()) {
    for (const build of project.builds) {
      const loose = build.looseFiles
        .filter((path) => workspace.homeOf(path) === build && isDModule(workspace.files, path))
        .map((path) => ({ key: path, project, build, sources: [path] }));
      const together = { key: `${build.label} (${build.roots[0]})`, project, build, sources: build.roots };
      const wanted = [together, ...loose].filter(
        (each) => each.sources.some((path) => !project.excludes(path)) && isWanted(each),
      );
      if (wanted.length === 0) continue;
      const { graph } = yield* workspace.analysisOf(workspace.tableOf(build)).wait();
      for (const each of wanted) compilations.push({ ...each, graph });
    }
  }
  return compilations;
}

/** The files that the compiler may load, in any branch, each with an import in the project that leads there. */
export function filesOf({ graph, sources }: Compilation): Map<ModuleNode, ImportSite | undefined> {
  const reached = new Map<ModuleNode, ImportSite | undefined>();
  for (const node of sources.flatMap((path) => graph.nodes.get(path) ?? [])) reached.set(node, undefined);
  for (const [node, via] of reached) {
    for (const site of node.sites) {
      if (site.target && !reached.has(site.target)) reached.set(site.target, node.owner === 'project' ? site : via);
    }
  }
  return reached;
}
