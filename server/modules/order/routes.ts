import type { Work } from '../../files/work';
import type { Phase } from '../../syntax/scan/scan';
import { rootNameOf, type ImportGraph, type ImportSite, type ModuleNode } from '../graph/import-graph';
import { isIncluded } from '../graph/include-patterns';
import type { Order, Run } from '../loader/loader';
import { likelihoodOf, type Scenario } from '../loader/scenario';
import type { ConflictGroup } from './name-conflicts';

/** The roots of one build and an assumption about its conditions. */
export interface Setting {
  readonly graph: ImportGraph;
  readonly roots: ReadonlySet<ModuleNode>;
  readonly scenario: Scenario;
}

/**
 * An order that heads straight for each of the claims in turn, passing no other claim of the contest on the way.
 * Undefined if there is no such way. It is a proposal: only a replay tells what happens in it.
 */
export function* orderReaching(
  setting: Setting,
  contest: ConflictGroup,
  claims: readonly string[],
): Work<Order | undefined> {
  const routes: ImportSite[][] = [];
  for (const [position, claim] of claims.entries()) {
    const isOpen = (site: ImportSite): boolean =>
      claims.slice(0, position + 1).includes(contest.claimOf.get(site) ?? claim);
    let route: ImportSite[] | undefined;
    for (const phases of PHASE_LIMITS) {
      route ??= yield* routeTo(
        setting,
        contest.claims.get(claim) ?? [],
        (site) => phases.includes(site.context.phase) && isOpen(site),
      );
    }
    if (!route) return undefined;
    routes.push(route);
  }
  return orderFavouring(setting, routes.flat());
}

/** The order in which these imports come first in their files, and those files first on the command line. */
export function orderFavouring({ roots }: Setting, sites: readonly ImportSite[]): Order {
  const first = new Map<ModuleNode, ImportSite[]>();
  for (const site of sites) first.set(site.file, [...(first.get(site.file) ?? []), site]);
  return { roots: [...new Set([...[...first.keys()].filter((node) => roots.has(node)), ...roots])], first };
}

/** The roots, and the imports of the files that a run loaded, in an order that depends on the seed alone. */
export function shuffledOrder({ roots }: Setting, { loads }: Run, seed: number): Order {
  let state = Math.imul(seed, 0x9e3779b1);
  const random = (): number => (state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 1);
  const shuffled = <Item>(items: readonly Item[]): Item[] =>
    items
      .map((item) => ({ item, rank: random() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  return { roots: shuffled([...roots]), first: new Map(loads.map(({ node }) => [node, shuffled(node.sites)])) };
}

/** The loose files nearest to a contest that lead to two of its claims. */
export function* entriesTo(graph: ImportGraph, contest: ConflictGroup, scenario: Scenario): Work<ModuleNode[]> {
  const reached = new Map<ModuleNode, Set<string>>();
  const queue = [...contest.claimOf];
  const entries: ModuleNode[] = [];
  let steps = 0;
  for (const [site, claim] of queue) {
    if (++steps % STEPS_PER_YIELD === 0) yield;
    const claims = reached.get(site.file) ?? new Set();
    if (claims.size === 2 || claims.has(claim) || !likelihoodOf(site, true, scenario)) continue;
    reached.set(site.file, claims.add(claim));
    if (claims.size === 2 && site.file.owner === 'project' && entries.push(site.file) === MAX_ENTRIES) break;
    for (const importer of site.file.importers) queue.push([importer, claim]);
  }
  // A program is a build that surely happens.
  return [...entries.filter((node) => node.hasMain), ...entries.filter((node) => !node.hasMain)];
}

/** An earlier pass wins whatever the order, so a route through earlier passes is tried first. */
const PHASE_LIMITS: readonly (readonly Phase[])[] = [['module'], ['module', 'member'], ['module', 'member', 'body']];
const STEPS_PER_YIELD = 2000;
const MAX_ENTRIES = 4;

/** The shortest chain of imports from a root to one of the goals, found backwards. */
function* routeTo(
  { graph, roots, scenario }: Setting,
  goals: readonly ImportSite[],
  isOpen: (site: ImportSite) => boolean,
): Work<ImportSite[] | undefined> {
  const onward = new Map<ModuleNode, { site: ImportSite; next: ModuleNode | undefined }>();
  const queue: [ImportSite, ModuleNode | undefined][] = goals.map((site) => [site, undefined]);
  let steps = 0;
  for (const [site, next] of queue) {
    if (++steps % STEPS_PER_YIELD === 0) yield;
    const { file } = site;
    if (onward.has(file) || !isOpen(site)) continue;
    const isCompiled = roots.has(file) || isIncluded(graph.table.build, rootNameOf(file), file.path);
    if (!likelihoodOf(site, isCompiled, scenario)) continue;
    onward.set(file, { site, next });
    if (roots.has(file)) {
      const route: ImportSite[] = [];
      for (let step = onward.get(file); step; step = step.next && onward.get(step.next)) route.push(step.site);
      return route;
    }
    for (const importer of file.importers) queue.push([importer, file]);
  }
  return undefined;
}
