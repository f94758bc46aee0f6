import type { Work } from '../../files/work';
import { packagesOf } from '../../syntax/dotted-names';
import { addTo } from '../../text/lists';
import { loadedNameOf, rootNameOf, type ImportGraph, type ImportSite } from '../graph/import-graph';

/**
 * Imports whose outcomes can depend on each other, because of a misnamed file or a name that is both a module and a
 * package. Every import outside a group has the same outcome in every order.
 */
export interface ConflictGroup {
  /** By imported name, with `a.*` for all the other names that make `a` a package. */
  readonly sitesByName: ReadonlyMap<string, readonly ImportSite[]>;
  readonly nameOf: ReadonlyMap<ImportSite, string>;
  /** A root's place on the command line matters: it is a second `package.d` of a name, or a module that is also a package. */
  readonly involvesRoots: boolean;
}

export function* findConflictGroups(graph: ImportGraph): Work<ConflictGroup[]> {
  const linked = new LinkedNames();
  const plainNames = new Set<string>();
  const packages = new Set<string>();
  const notePackages = (name: string): void => {
    if (!packages.has(name.slice(0, name.lastIndexOf('.'))))
      for (const prefix of packagesOf(name)) packages.add(prefix);
  };
  for (const node of graph.suspects) {
    if (node.importers.length === 0 && !graph.table.isRoot(node.path)) continue;
    for (const name of new Set(node.importers.map((site) => site.name))) {
      if (loadedNameOf(node, name) !== name) linked.join(name, loadedNameOf(node, name));
      if (!node.isPackageFile) plainNames.add(name);
      notePackages(name);
    }
    notePackages(rootNameOf(node));
    yield;
  }
  for (const name of plainNames) if (packages.has(name)) linked.join(name, name);
  const conflictingRoots = graph.suspects
    .filter((node) => graph.store.roots.has(node))
    .filter((root) =>
      root.isPackageFile ? graph.rootsByName.get(rootNameOf(root)) !== root : packages.has(rootNameOf(root)),
    )
    .map(rootNameOf);
  for (const name of conflictingRoots) linked.join(name, name);
  if (linked.size === 0) return [];
  for (const name of linked.names()) {
    for (const prefix of packagesOf(name)) if (linked.has(prefix)) linked.join(prefix, name);
  }

  const groups = new Map<string, { sitesByName: Map<string, ImportSite[]>; nameOf: Map<ImportSite, string> }>();
  for (const site of graph.suspectSites) {
    const name = linked.has(site.name) ? site.name : packagesOf(site.name).findLast((prefix) => linked.has(prefix));
    if (name === undefined) continue;
    const imported = name === site.name ? name : `${name}.*`;
    const group = groups.get(linked.leaderOf(name)) ?? { sitesByName: new Map(), nameOf: new Map() };
    groups.set(linked.leaderOf(name), group);
    addTo(group.sitesByName, imported, site);
    group.nameOf.set(site, imported);
    yield;
  }
  return [...groups.values()]
    .map((group) => ({
      ...group,
      involvesRoots: conflictingRoots.some((name) => groups.get(linked.leaderOf(name)) === group),
    }))
    .filter((group) => group.sitesByName.size > 1 || group.involvesRoots);
}

/** Union-find over names. */
class LinkedNames {
  private readonly parents = new Map<string, string>();

  get size(): number {
    return this.parents.size;
  }

  has(name: string): boolean {
    return this.parents.has(name);
  }

  names(): string[] {
    return [...this.parents.keys()];
  }

  join(one: string, other: string): void {
    const leader = this.leaderOf(one);
    this.parents.set(this.leaderOf(other), leader).set(leader, leader);
  }

  leaderOf(name: string): string {
    let leader = name;
    for (let parent; (parent = this.parents.get(leader) ?? leader) !== leader;) leader = parent;
    if (leader !== name) this.parents.set(name, leader);
    return leader;
  }
}
