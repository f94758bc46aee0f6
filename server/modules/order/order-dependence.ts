import type { Work } from '../../files/work';
import type { ImportSite } from '../graph/import-graph';
import { replay, type Failure, type Run } from '../loader/loader';
import type { Binding } from '../loader/registry';
import type { Scenario } from '../loader/scenario';
import type { ConflictGroup } from './name-conflicts';
import { orderFavouring, orderReaching, shuffledOrder, type Setting } from './routes';

/** Two orders that were both replayed and ended differently for one contest. */
export interface OrderDependence {
  readonly scenario: Scenario;
  /** The order as written comes first, if it is one of the two. */
  readonly outcomes: readonly [Outcome, Outcome];
}

/** What one order does to the imports of one contest. */
export interface Outcome {
  /** In the order in which they happen. */
  readonly bindings: readonly Binding[];
  readonly failure: Failure | undefined;
  readonly isAsWritten: boolean;
}

/**
 * Looks for a race in each contest. Each replay is read for all contests at once, and a few orders that favour one claim
 * of each settle most of them; only the rest cost replays of their own, a bounded number each.
 */
export function* findOrderDependences(
  setting: Setting,
  contests: readonly ConflictGroup[],
  asWritten: Run,
): Work<Map<ConflictGroup, OrderDependence>> {
  const { graph, scenario } = setting;
  const dependences = new Map<ConflictGroup, OrderDependence>();
  const seen = new Map(contests.map((contest): [ConflictGroup, Map<string, Outcome>] => [contest, new Map()]));
  const contestOf = contestsBySite(contests);
  function* observe(run: Run): Work<void> {
    for (const [contest, outcome] of yield* outcomesOf(run, contestOf, run === asWritten)) {
      const earlier = seen.get(contest);
      if (!earlier || dependences.has(contest)) continue;
      const rival = [...earlier.values()].find((other) => differenceBetween(other, outcome));
      if (rival) dependences.set(contest, { scenario, outcomes: [rival, outcome] });
      const sequence = claimSequenceOf(contest, outcome);
      if (!earlier.has(sequence)) earlier.set(sequence, outcome);
    }
  }
  const isUntried = (contest: ConflictGroup, claims: readonly string[]): boolean =>
    !dependences.has(contest) &&
    ![...(seen.get(contest)?.keys() ?? [])].some((sequence) => sequence.startsWith(`${claims.join(' ')} `));

  yield* observe(asWritten);
  if (contests.some((contest) => contest.involvesRoots)) {
    yield* observe(yield* replay(graph, { roots: [...setting.roots].reverse() }, scenario));
  }
  for (let round = 0; round < SHARED_ROUNDS; round++) {
    const favoured = contests.flatMap((contest) => {
      const claim = [...contest.claims.keys()].at(round);
      return claim !== undefined && !dependences.has(contest) ? (contest.claims.get(claim) ?? []) : [];
    });
    if (favoured.length > 0) yield* observe(yield* replay(graph, orderFavouring(setting, favoured), scenario));
  }
  for (const contest of contests) {
    for (const claims of openingsOf([...contest.claims.keys()])) {
      const order = isUntried(contest, claims) ? yield* orderReaching(setting, contest, claims) : undefined;
      if (order) yield* observe(yield* replay(graph, order, scenario));
    }
  }
  const shuffles = Math.min(MAX_SHUFFLES, Math.floor(LOADS_FOR_SHUFFLES / asWritten.loads.length));
  for (let seed = 1; seed <= shuffles && dependences.size < contests.length; seed++) {
    yield* observe(yield* replay(graph, shuffledOrder(setting, asWritten, seed), scenario));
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

/** Two imports of one name in one file are not told apart. */
function rebound(before: Outcome, after: Outcome): ImportSite | undefined {
  const importOf = ({ site }: Binding): string => `${site.name} ${site.file.path}`;
  const bindingOf = (binding: Binding): string => `${importOf(binding)}\n${binding.target?.node.path}`;
  const [imports, bindings] = [importOf, bindingOf].map((keyOf) => new Set(before.bindings.map(keyOf)));
  return after.bindings.find((binding) => imports.has(importOf(binding)) && !bindings.has(bindingOf(binding)))?.site;
}

const SHARED_ROUNDS = 5;
/** Steering misses the rare race that needs several steps in different files. In a small build, chance finds those. */
const MAX_SHUFFLES = 32;
const LOADS_FOR_SHUFFLES = 4000;
const MAX_OPENINGS = 100;

export function contestsBySite(contests: readonly ConflictGroup[]): Map<ImportSite, ConflictGroup> {
  return new Map(contests.flatMap((contest) => [...contest.claimOf.keys()].map((site) => [site, contest])));
}

/** For the contests that the run meets. */
export function* outcomesOf(
  run: Run,
  contestOf: ReadonlyMap<ImportSite, ConflictGroup>,
  isAsWritten: boolean,
): Work<Map<ConflictGroup, Outcome>> {
  const outcomes = new Map<
    ConflictGroup,
    { bindings: Binding[]; failure: Failure | undefined; isAsWritten: boolean }
  >();
  let steps = 0;
  for (const binding of run.bindings) {
    if (++steps % 10_000 === 0) yield;
    const contest = contestOf.get(binding.site);
    if (!contest || outcomes.get(contest)?.bindings.push(binding)) continue;
    outcomes.set(contest, { bindings: [binding], failure: undefined, isAsWritten });
  }
  for (const failure of run.failures) {
    const contest = failure.binding && contestOf.get(failure.binding.site);
    const outcome = contest && outcomes.get(contest);
    if (outcome) outcome.failure ??= failure;
  }
  return outcomes;
}

function claimSequenceOf(contest: ConflictGroup, { bindings }: Outcome): string {
  return `${[...new Set(bindings.map(({ site }) => contest.claimOf.get(site)))].join(' ')} `;
}

/** The ways that a sequence of the claims can start, shortest first. */
function openingsOf(claims: readonly string[]): string[][] {
  const openings = claims.map((claim) => [claim]);
  for (const opening of openings) {
    if (openings.length >= MAX_OPENINGS) break;
    for (const claim of claims) if (!opening.includes(claim)) openings.push([...opening, claim]);
  }
  return openings.slice(0, MAX_OPENINGS);
}
