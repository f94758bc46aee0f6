import type { Work } from '../../files/work';
import type { ImportGraph, ImportSite, ModuleNode } from '../graph/import-graph';
import { IntList } from '../graph/int-list';
import { PASSES } from '../graph/node-store';
import type { Order, Run } from '../loader/loader';
import { likelihoodOfSite, type Scenario } from '../loader/scenario';
import type { ConflictGroup } from './name-conflicts';

/** The roots of one build and an assumption about its conditions. */
export interface Invocation {
  readonly graph: ImportGraph;
  readonly roots: ReadonlySet<ModuleNode>;
  readonly scenario: Scenario;
}

/**
 * An order that heads straight for each of the names in turn, passing no other name of the group on the way.
 * Undefined if there is no such way. It is a proposal: only a replay tells what happens in it.
 */
export function* orderReaching(
  invocation: Invocation,
  group: ConflictGroup,
  names: readonly string[],
): Work<Order | undefined> {
  const routes: ImportSite[][] = [];
  for (const [position, name] of names.entries()) {
    const ahead = names.slice(0, position + 1);
    const closed = new Set([...group.nameOf].flatMap(([site, each]) => (ahead.includes(each) ? [] : site.id)));
    let route: ImportSite[] | undefined;
    // An earlier pass wins whatever the order, so a route through earlier passes is tried first.
    for (let pass = PASSES.module; !route && pass <= PASSES.body; pass++) {
      const isOpen = (site: number): boolean => invocation.graph.store.sitePass.get(site) <= pass && !closed.has(site);
      route = routeTo(invocation, group.sitesByName.get(name) ?? [], isOpen);
      yield;
    }
    if (!route) return undefined;
    routes.push(route);
  }
  return orderFavouring(invocation, routes.flat());
}

/** The order in which these imports come first in their files, and those files first on the command line. */
export function orderFavouring({ roots }: Invocation, sites: readonly ImportSite[]): Order {
  const first = new Map<ModuleNode, ImportSite[]>();
  for (const site of sites) first.set(site.file, [...(first.get(site.file) ?? []), site]);
  const front = [...first.keys()].filter((node) => roots.has(node));
  return { roots: front.concat([...roots].filter((node) => !first.has(node))), first };
}

/** The roots, and the imports of the files that a run loaded, in an order that depends on the seed alone. */
export function shuffledOrder({ roots }: Invocation, { trace }: Run, seed: number): Order {
  let state = Math.imul(seed, 0x9e3779b1);
  const random = (): number => (state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 1);
  const shuffled = <Item>(items: readonly Item[]): Item[] =>
    items
      .map((item) => ({ item, rank: random() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  return {
    roots: shuffled([...roots]),
    first: new Map(trace.loads.keys().map((node) => [node, shuffled(node.sites)])),
  };
}

/** The loose files nearest to a group that lead to two of its names. */
export function entriesTo(graph: ImportGraph, group: ConflictGroup, scenario: Scenario): ModuleNode[] {
  const { store } = graph;
  const names = [...group.sitesByName.keys()];
  /** By node: 0 if it leads to no name yet, else one more than the index of the first, and -1 once it leads to two. */
  const leadsTo = new Int32Array(store.nodes.length);
  const queue = [...group.nameOf].flatMap(([site, name]) => [site.id, names.indexOf(name) + 1]);
  const entries: ModuleNode[] = [];
  for (let at = 0; at < queue.length && entries.length < MAX_ENTRIES; at += 2) {
    const name = queue[at + 1];
    const file = store.siteFile.get(queue[at]);
    if (leadsTo[file] < 0 || leadsTo[file] === name || !likelihoodOfSite(store, queue[at], true, scenario)) continue;
    leadsTo[file] = leadsTo[file] === 0 ? name : -1;
    if (leadsTo[file] < 0 && store.nodes[file].owner === 'project') entries.push(store.nodes[file]);
    graph.forEachImporter(file, (site) => queue.push(site, name));
  }
  // A program is a build that surely happens.
  return [...entries.filter((node) => node.hasMain), ...entries.filter((node) => !node.hasMain)];
}

const MAX_ENTRIES = 4;

/** The shortest chain of imports from a root to one of the goals, found backwards. */
function routeTo(
  { graph, roots, scenario }: Invocation,
  goals: readonly ImportSite[],
  isOpen: (site: number) => boolean,
): ImportSite[] | undefined {
  const { store } = graph;
  /** By node: one more than the number of its import that leads on. */
  const onward = new Int32Array(store.nodes.length);
  const queue = new IntList();
  const enqueue = (site: number): unknown => onward[store.siteFile.get(site)] || queue.push(site);
  for (const { id } of goals) enqueue(id);
  for (let at = 0; at < queue.length; at++) {
    const site = queue.get(at);
    const file = store.siteFile.get(site);
    if (onward[file] > 0 || !isOpen(site)) continue;
    const isRoot = roots.has(store.nodes[file]);
    if (!likelihoodOfSite(store, site, isRoot || store.isIncluded(file), scenario)) continue;
    onward[file] = site + 1;
    if (isRoot) {
      const route = [store.sites[site]];
      const ends = new Set(goals);
      for (const step of route) if (!ends.has(step)) route.push(store.sites[onward[store.siteTarget.get(step.id)] - 1]);
      return route;
    }
    graph.forEachImporter(file, enqueue);
  }
  return undefined;
}
