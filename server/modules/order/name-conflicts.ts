import type { Work } from '../../files/work';
import { packagesOf } from '../../syntax/dotted-names';
import { loadedNameOf, rootNameOf, type ImportGraph, type ImportSite } from '../graph/import-graph';

/**
 * Imports whose outcomes can depend on each other, because of a misnamed file or a name that is both a module and a
 * package. Every import outside a contest has the same outcome in every order.
 */
export interface ConflictGroup {
  /** By claim: one name, or `a.*` for all the other names that make `a` a package. */
  readonly claims: ReadonlyMap<string, readonly ImportSite[]>;
  readonly claimOf: ReadonlyMap<ImportSite, string>;
  /** A root's place on the command line matters: it is a second `package.d` of a name, or a module that is also a package. */
  readonly involvesRoots: boolean;
}

export function* findConflictGroups(graph: ImportGraph): Work<ConflictGroup[]> {
  const groups = new NameGroups();
  const plainNames = new Set<string>();
  const packages = new Set<string>();
  const notePackages = (name: string): void => {
    if (!packages.has(name.slice(0, name.lastIndexOf('.'))))
      for (const prefix of packagesOf(name)) packages.add(prefix);
  };
  for (const node of graph.nodes.values()) {
    if (node.importers.length === 0 && !graph.table.isRoot(node.path)) continue;
    for (const name of new Set(node.importers.map((site) => site.name))) {
      if (loadedNameOf(node, name) !== name) groups.join(name, loadedNameOf(node, name));
      if (!node.isPackageFile) plainNames.add(name);
      notePackages(name);
    }
    notePackages(rootNameOf(node));
    yield;
  }
  for (const name of plainNames) if (packages.has(name)) groups.join(name, name);
  const rivalled = graph.roots
    .filter((root) =>
      root.isPackageFile ? graph.rootsByName.get(rootNameOf(root)) !== root : packages.has(rootNameOf(root)),
    )
    .map(rootNameOf);
  for (const name of rivalled) groups.join(name, name);
  if (groups.size === 0) return [];
  for (const name of groups.names()) {
    for (const prefix of packagesOf(name)) if (groups.has(prefix)) groups.join(prefix, name);
  }

  const contests = new Map<string, { claims: Map<string, ImportSite[]>; claimOf: Map<ImportSite, string> }>();
  for (const node of graph.nodes.values()) {
    for (const site of node.sites) {
      const name = groups.has(site.name) ? site.name : packagesOf(site.name).findLast((prefix) => groups.has(prefix));
      if (name === undefined) continue;
      const claim = name === site.name ? name : `${name}.*`;
      const contest = contests.get(groups.leaderOf(name)) ?? { claims: new Map(), claimOf: new Map() };
      contests.set(groups.leaderOf(name), contest);
      if (!contest.claims.get(claim)?.push(site)) contest.claims.set(claim, [site]);
      contest.claimOf.set(site, claim);
    }
    yield;
  }
  return [...contests.values()]
    .map((contest) => ({
      ...contest,
      involvesRoots: rivalled.some((name) => contests.get(groups.leaderOf(name)) === contest),
    }))
    .filter((contest) => contest.claims.size > 1 || contest.involvesRoots);
}

/** Union-find over names. */
class NameGroups {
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
