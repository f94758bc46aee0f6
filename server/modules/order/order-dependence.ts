import type { Work } from '../../files/work';
import type { ImportSite } from '../graph/import-graph';
import { replay, type Failure, type Run } from '../loader/loader';
import type { Binding } from '../loader/registry';
import type { Scenario } from '../loader/scenario';
import type { ConflictGroup } from './name-conflicts';
import { orderFavouring, orderReaching, shuffledOrder, type Invocation } from './routes';

/** Two orders that were both replayed and ended differently for one group. */
export interface OrderDependence {
  readonly scenario: Scenario;
  /** The order as written comes first, if it is one of the two. */
  readonly outcomes: readonly [Outcome, Outcome];
}

/** What one order does to the imports of one group. */
export interface Outcome {
  /** In the order in which they happen. */
  readonly bindings: readonly Binding[];
  readonly failure: Failure | undefined;
  readonly isAsWritten: boolean;
}

/**
 * Looks for an order dependence in each group. Each replay is read for all groups at once. A few orders that favour one
 * name of each group settle most of them; only the rest cost replays of their own, a bounded number each.
 */
export function* findOrderDependences(
  invocation: Invocation,
  groups: readonly ConflictGroup[],
  asWritten: Run,
): Work<Map<ConflictGroup, OrderDependence>> {
  const { graph, scenario } = invocation;
  const dependences = new Map<ConflictGroup, OrderDependence>();
  const seen = new Map(groups.map((group): [ConflictGroup, Map<string, Outcome>] => [group, new Map()]));
  const groupOf = groupsBySite(groups);
  function observe(run: Run): void {
    for (const [group, outcome] of outcomesOf(run, groupOf, run === asWritten)) {
      const earlier = seen.get(group);
      if (!earlier || dependences.has(group)) continue;
      const different = [...earlier.values()].find((other) => differenceBetween(other, outcome));
      if (different) dependences.set(group, { scenario, outcomes: [different, outcome] });
      const sequence = nameSequenceOf(group, outcome);
      if (!earlier.has(sequence)) earlier.set(sequence, outcome);
    }
  }
  const isUntried = (group: ConflictGroup, names: readonly string[]): boolean =>
    !dependences.has(group) &&
    ![...(seen.get(group)?.keys() ?? [])].some((sequence) => sequence.startsWith(`${names.join(' ')} `));

  observe(asWritten);
  if (groups.some((group) => group.involvesRoots)) {
    observe(yield* replay(graph, { roots: [...invocation.roots].reverse() }, scenario));
  }
  for (let round = 0; round < SHARED_ROUNDS; round++) {
    const favoured = groups.flatMap((group) => {
      const name = [...group.sitesByName.keys()].at(round);
      return name !== undefined && !dependences.has(group) ? (group.sitesByName.get(name) ?? []) : [];
    });
    if (favoured.length > 0) observe(yield* replay(graph, orderFavouring(invocation, favoured), scenario));
  }
  for (const group of groups) {
    for (const names of openingsOf([...group.sitesByName.keys()])) {
      const order = isUntried(group, names) ? yield* orderReaching(invocation, group, names) : undefined;
      if (order) observe(yield* replay(graph, order, scenario));
    }
  }
  const shuffles = Math.min(MAX_SHUFFLES, Math.floor(LOADS_FOR_SHUFFLES / asWritten.loadCount));
  for (let seed = 1; seed <= shuffles && dependences.size < groups.length; seed++) {
    observe(yield* replay(graph, shuffledOrder(invocation, asWritten, seed), scenario));
  }
  return dependences;
}

/** The import that tells two outcomes apart: the one that fails in just one of them, or one that binds differently. */
export function differenceBetween(one: Outcome, other: Outcome): ImportSite | undefined {
  if (one.failure && other.failure) return undefined;
  const failure = one.failure ?? other.failure;
  if (failure) return failure.binding?.site;
  return rebound(one, other) ?? rebound(other, one);
}

/** An import that both reach, and that `after` binds to another file. Two of one name in one file count as one. */
function rebound(before: Outcome, after: Outcome): ImportSite | undefined {
  const importOf = ({ site }: Binding): string => `${site.name} ${site.file.path}`;
  const bindingOf = (binding: Binding): string => `${importOf(binding)}\n${binding.target?.node.path}`;
  const [imports, bindings] = [importOf, bindingOf].map((keyOf) => new Set(before.bindings.map(keyOf)));
  return after.bindings.find((binding) => imports.has(importOf(binding)) && !bindings.has(bindingOf(binding)))?.site;
}

const SHARED_ROUNDS = 5;
/** Steered orders miss a dependence that needs steps in several files. In a small build, shuffled ones find it. */
const MAX_SHUFFLES = 32;
const LOADS_FOR_SHUFFLES = 4000;
const MAX_OPENINGS = 100;

export function groupsBySite(groups: readonly ConflictGroup[]): Map<ImportSite, ConflictGroup> {
  return new Map(groups.flatMap((group) => [...group.nameOf.keys()].map((site) => [site, group])));
}

/** For the groups that the run meets. */
export function outcomesOf(
  run: Run,
  groupOf: ReadonlyMap<ImportSite, ConflictGroup>,
  isAsWritten: boolean,
): Map<ConflictGroup, Outcome> {
  const outcomes = new Map<
    ConflictGroup,
    { bindings: Binding[]; failure: Failure | undefined; isAsWritten: boolean }
  >();
  for (const binding of run.bindings) {
    const group = groupOf.get(binding.site);
    if (!group || outcomes.get(group)?.bindings.push(binding)) continue;
    outcomes.set(group, { bindings: [binding], failure: undefined, isAsWritten });
  }
  for (const failure of run.failures) {
    const group = failure.binding && groupOf.get(failure.binding.site);
    const outcome = group && outcomes.get(group);
    if (outcome) outcome.failure ??= failure;
  }
  return outcomes;
}

function nameSequenceOf(group: ConflictGroup, { bindings }: Outcome): string {
  return `${[...new Set(bindings.map(({ site }) => group.nameOf.get(site)))].join(' ')} `;
}

/** The ways that a sequence of the names can start, shortest first. */
function openingsOf(names: readonly string[]): string[][] {
  const openings = names.map((name) => [name]);
  for (const opening of openings) {
    if (openings.length >= MAX_OPENINGS) break;
    for (const name of names) if (!opening.includes(name)) openings.push([...opening, name]);
  }
  return openings.slice(0, MAX_OPENINGS);
}
