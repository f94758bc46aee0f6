import type { Work } from '../../files/work';
import { buildImportGraph, loadedNameOf, rootNameOf, type ImportGraph, type ImportSite } from '../graph/import-graph';
import type { ModuleNode } from '../graph/import-graph';
import type { ModuleTable } from '../lookup/module-table';
import { alternativeScenarios } from '../order/alternatives';
import { findConflictGroups, type ConflictGroup } from '../order/name-conflicts';
import { contestsBySite, findOrderDependences, outcomesOf, type OrderDependence } from '../order/order-dependence';
import { entriesTo } from '../order/routes';
import { replay, type Failure, type Run } from './loader';
import type { Binding, Load } from './registry';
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
  readonly dependences: readonly OrderDependence[];
}

/** Adds each file that the result depends on to `consulted`. */
export function* analyse(table: ModuleTable, consulted: Set<string>): Work<Analysis> {
  const graph = yield* buildImportGraph(table, consulted);
  const certain: Scenario = { follows: 'certain', versions: table.versions, assumes: [] };
  const widest: Scenario = { ...certain, follows: 'remote' };
  const result: Draft = { graph, loads: new Map(), bindings: new Map(), failures: [], dependences: [] };

  const asWritten = yield* replay(graph, { roots: graph.roots }, certain);
  yield* absorb(result, asWritten);
  const wide = asWritten.hasSkipped ? yield* replay(graph, { roots: graph.roots }, widest) : asWritten;
  if (asWritten.hasSkipped) yield* absorb(result, wide);
  // A name that an uncertain import would have registered in time is not surely missing.
  const stillMissing = new Set(wide.failures.map((failure) => failure.binding?.site));
  result.failures = asWritten.failures.filter(
    ({ kind, binding }) => kind !== 'unresolved' || stillMissing.has(binding.site),
  );

  let open = yield* findConflictGroups(graph);
  for (const scenario of open.length > 0 ? [certain, ...(yield* alternativeScenarios(open, table.versions))] : []) {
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
  readonly dependences: OrderDependence[];
}

/** What is known already stays. */
function* absorb({ loads, bindings }: Draft, run: Pick<Run, 'loads' | 'bindings'>): Work<void> {
  let steps = 0;
  for (const load of run.loads) {
    if (!loads.has(load.node)) loads.set(load.node, load);
    if (++steps % 5000 === 0) yield;
  }
  for (const binding of run.bindings) {
    if (!bindings.has(binding.site)) bindings.set(binding.site, binding);
    if (++steps % 5000 === 0) yield;
  }
}

/** Gives the contests that have no race yet. */
function* searchRoots(
  result: Draft,
  contests: ConflictGroup[],
  scenario: Scenario,
  known: Run | undefined,
): Work<ConflictGroup[]> {
  const { graph } = result;
  if (graph.roots.length === 0 || contests.length === 0) return contests;
  const asWritten = known ?? (yield* replay(graph, { roots: graph.roots }, scenario));
  const dependences = yield* findOrderDependences(
    { graph, roots: new Set(graph.roots), scenario },
    contests,
    asWritten,
  );
  for (const race of dependences.values()) result.dependences.push(race);
  return contests.filter((contest) => !dependences.has(contest));
}

/**
 * No command line is known for loose files, so the programs are tried as roots, and then for each contest the nearest
 * files that lead to it. Each such build serves every contest that it meets.
 */
function* searchLooseFiles(result: Draft, contests: ConflictGroup[], scenario: Scenario): Work<ConflictGroup[]> {
  const { graph } = result;
  const open = new Set(contests);
  const met = new Set<ConflictGroup>();
  const tried = new Set<ModuleNode>();
  let loadCount = 0;

  function* tryAsRoot(entry: ModuleNode): Work<void> {
    if (open.size === 0 || tried.has(entry) || graph.table.isRoot(entry.path)) return;
    tried.add(entry);
    const run = yield* replay(graph, { roots: [entry] }, scenario);
    loadCount += run.loads.length;
    const outcomes = yield* outcomesOf(run, contestsBySite([...open]), true);
    const dependences = yield* findOrderDependences(
      { graph, roots: new Set([entry]), scenario },
      [...outcomes.keys()],
      run,
    );
    for (const [contest, { bindings }] of outcomes) {
      if (new Set(bindings.map(({ site }) => contest.claimOf.get(site))).size > 1) met.add(contest);
      const race = dependences.get(contest);
      const failures =
        scenario.follows === 'certain' ? run.failures.filter((each) => isFaultOfContest(each, contest, entry)) : [];
      if (!race && failures.length === 0) continue;
      open.delete(contest);
      if (race) result.dependences.push(race);
      result.failures.push(...failures);
      if (scenario.follows === 'certain') yield* absorb(result, { loads: [], bindings });
    }
  }

  for (const program of graph.looseFiles.filter((node) => node.hasMain).slice(0, PROGRAMS_TRIED_FIRST))
    yield* tryAsRoot(program);
  for (const contest of graph.looseFiles.length > 0 ? open : []) {
    for (const entry of yield* entriesTo(graph, contest, scenario)) {
      if (open.has(contest) && (!met.has(contest) || loadCount < LOADS_FOR_SECOND_OPINIONS)) yield* tryAsRoot(entry);
    }
  }
  return [...open];
}

const PROGRAMS_TRIED_FIRST = 4;
/** Past this, a contest that one build has met without harm is not tried in others. It keeps large projects linear. */
const LOADS_FOR_SECOND_OPINIONS = 100_000;

/** A file without `main` may never be compiled alone, so a failure that only its being a root causes does not count. */
function isFaultOfContest(failure: Failure, contest: ConflictGroup, entry: ModuleNode): boolean {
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
