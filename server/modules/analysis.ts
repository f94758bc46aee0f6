import type { Work } from '../files/work';
import { alternativeScenarios } from './alternatives';
import { findContests, type Contest } from './contests';
import { buildImportGraph, loadedNameOf, rootNameOf } from './import-graph';
import type { ImportGraph, ImportSite, ModuleNode } from './import-graph';
import { replay, type Failure, type Run } from './loader';
import type { ModuleTable } from './module-table';
import { findRaces, type Race } from './races';
import type { Binding, Load } from './registry';
import { entriesTo } from './routes';
import { likelihoodOf, type Scenario } from './scenario';

/** What the compiler does with one build. */
export interface Analysis {
  readonly graph: ImportGraph;
  /** Every file that the build loads or may load, in the order of loading. */
  readonly loads: ReadonlyMap<ModuleNode, Load>;
  /** Every import that counts, in the order as written. Imports in a branch that is off have no entry. */
  readonly bindings: ReadonlyMap<ImportSite, Binding>;
  /** What is sure to stop a build in the order as written. */
  readonly failures: readonly Failure[];
  readonly races: readonly Race[];
}

/** Adds each file that the result depends on to `consulted`. */
export function* analyse(table: ModuleTable, consulted: Set<string>): Work<Analysis> {
  const graph = yield* buildImportGraph(table, consulted);
  const certain: Scenario = { follows: 'certain', switches: table.switches, assumes: [] };
  const widest: Scenario = { ...certain, follows: 'remote' };
  const result: Draft = { graph, loads: new Map(), bindings: new Map(), failures: [], races: [] };

  const asWritten = yield* replay(graph, { roots: graph.roots }, certain);
  yield* absorb(result, asWritten);
  const mayLoadMore = asWritten.loads.some(({ node, isCompiled }) =>
    node.sites.some((site) => !result.bindings.has(site) && likelihoodOf(site, isCompiled, widest)),
  );
  const wide = mayLoadMore ? yield* replay(graph, { roots: graph.roots }, widest) : asWritten;
  if (mayLoadMore) yield* absorb(result, wide);
  // A name that an uncertain import would have registered in time is not surely missing.
  const stillMissing = new Set(wide.failures.map((failure) => failure.binding?.site));
  result.failures = asWritten.failures.filter(
    ({ kind, binding }) => kind !== 'unresolved' || stillMissing.has(binding.site),
  );

  let open = yield* findContests(graph);
  for (const scenario of open.length > 0 ? [certain, ...(yield* alternativeScenarios(open, table.switches))] : []) {
    open = yield* searchRoots(result, open, scenario, scenario === certain ? asWritten : undefined);
    open = yield* searchLooseFiles(result, open, scenario);
  }
  yield* bindLooseFiles(result, widest);
  return result;
}

interface Draft extends Analysis {
  readonly loads: Map<ModuleNode, Load>;
  readonly bindings: Map<ImportSite, Binding>;
  failures: Failure[];
  readonly races: Race[];
}

/** What is known already stays. */
function* absorb({ loads, bindings }: Draft, run: Run): Work<void> {
  for (const load of run.loads) if (!loads.has(load.node)) loads.set(load.node, load);
  let steps = 0;
  for (const binding of run.bindings) {
    if (!bindings.has(binding.site)) bindings.set(binding.site, binding);
    if (++steps % 5000 === 0) yield;
  }
}

/** Gives the contests that have no race yet. */
function* searchRoots(result: Draft, contests: Contest[], scenario: Scenario, known: Run | undefined): Work<Contest[]> {
  const { graph } = result;
  const contested = contests.filter((contest) => contest.claims.size > 1 || contest.hasRivalRoots);
  if (graph.roots.length === 0 || contested.length === 0) return contests;
  const asWritten = known ?? (yield* replay(graph, { roots: graph.roots }, scenario));
  const races = yield* findRaces({ graph, roots: new Set(graph.roots), scenario }, contested, asWritten);
  for (const race of races.values()) result.races.push(race);
  return contests.filter((contest) => !races.has(contest));
}

/** No command line is known for loose files, so each contest is tried in the smallest builds that contain it. */
function* searchLooseFiles(result: Draft, contests: Contest[], scenario: Scenario): Work<Contest[]> {
  const { graph } = result;
  if (graph.looseFiles.length === 0) return contests;
  const open = new Set(contests);
  for (const contest of contests) {
    for (const entry of yield* entriesTo(graph, contest, scenario)) {
      if (graph.table.isRoot(entry.path)) continue;
      const run = yield* replay(graph, { roots: [entry] }, scenario);
      const race = (yield* findRaces({ graph, roots: new Set([entry]), scenario }, [contest], run)).get(contest);
      const isSure = scenario.follows === 'certain';
      const failures = run.failures.filter((failure) => isFaultOfContest(failure, contest, entry));
      if (!race && !(isSure && failures.length > 0)) continue;
      if (race) result.races.push(race);
      if (isSure) {
        result.failures.push(...failures);
        yield* absorb(result, {
          ...run,
          loads: [],
          bindings: run.bindings.filter(({ site }) => contest.claimOf.has(site)),
        });
      }
      open.delete(contest);
      break;
    }
  }
  return [...open];
}

/** A file without `main` may never be compiled alone, so a failure that only its being a root causes does not count. */
function isFaultOfContest(failure: Failure, contest: Contest, entry: ModuleNode): boolean {
  if (failure.kind === 'unresolved' || !failure.binding || !contest.claimOf.has(failure.binding.site)) return false;
  return entry.hasMain || failure.load.node !== entry;
}

/** Outside the contests, an import binds to what lookup finds, whichever file is compiled. */
function* bindLooseFiles({ graph, loads, bindings, failures }: Draft, scenario: Scenario): Work<void> {
  const queue = graph.looseFiles.map((node): Load => ({
    node,
    name: rootNameOf(node),
    via: undefined,
    isCompiled: true,
  }));
  for (const load of queue) if (!loads.has(load.node)) loads.set(load.node, load);
  for (const importer of queue) {
    for (const site of importer.node.sites) {
      const likelihood = likelihoodOf(site, importer.isCompiled, scenario);
      const isCertain = likelihood === 'certain' && (importer.via?.isCertain ?? true);
      const known = bindings.get(site);
      if (!likelihood || (known && (known.isCertain || !isCertain) && known.target)) continue;
      if (known?.isCertain && graph.roots.length > 0) continue;
      const node = site.target;
      const binding: Binding = { site, importer, isCertain, target: node && loads.get(node) };
      bindings.set(site, binding);
      if (!node && isCertain) failures.push({ kind: 'unresolved', binding });
      if (!node || binding.target) continue;
      binding.target = { node, name: loadedNameOf(node, site.name), via: binding, isCompiled: false };
      loads.set(node, binding.target);
      queue.push(binding.target);
    }
    yield;
  }
}
