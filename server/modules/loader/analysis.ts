import { SharedWork, type Work } from '../../files/work';
import { ImportGraph, rootNameOf, type ModuleNode } from '../graph/import-graph';
import { IntList, NONE } from '../graph/int-list';
import { NodeStore } from '../graph/node-store';
import type { ModuleTable } from '../lookup/module-table';
import { alternativeScenarios } from '../order/alternatives';
import { findConflictGroups, type ConflictGroup } from '../order/name-conflicts';
import { findOrderDependences, groupsBySite, outcomesOf, type OrderDependence } from '../order/order-dependence';
import { entriesTo } from '../order/routes';
import { replay, type Failure, type Run } from './loader';
import type { Binding, Load } from './registry';
import { likelihoodOfSite, type Scenario } from './scenario';
import { Trace } from './trace';

/** What the compiler does with one build. */
export interface Analysis {
  readonly graph: ImportGraph;
  /** Every file that the build loads or may load, in the order of loading. */
  readonly loads: Trace['loads'];
  /** Every import that counts, in the order as written. Imports in a branch that is off have no entry. */
  readonly bindings: Trace['bindings'];
  /** Those of the graph's suspects that are loaded, and the bindings of its suspect imports. */
  readonly suspectLoads: readonly Load[];
  readonly suspectBindings: readonly Binding[];
  /** The loads and bindings by number. */
  readonly trace: Trace;
  /** What is sure to stop a build in the order as written. */
  readonly failures: readonly Failure[];
  readonly dependences: readonly OrderDependence[];
}

/** The analysis of one build as its files are edited. An edit to imports reads that file again, and replays the build. */
export class BuildAnalysis {
  private current: SharedWork<Analysis> | undefined;
  private readonly store: NodeStore;
  /** The standard library's own imports matter only when the project takes one of its names. */
  private readonly storeWithLibrary: NodeStore;

  constructor(private readonly table: ModuleTable) {
    this.store = new NodeStore(table, false);
    this.storeWithLibrary = new NodeStore(table, true);
  }

  get work(): SharedWork<Analysis> {
    return (this.current ??= new SharedWork(this.update()));
  }

  /** For an edit that changes a file's scan, but not the name that it declares or whether it is a program. */
  noteEdit(path: string): void {
    for (const store of [this.store, this.storeWithLibrary]) if (store.noteEdit(path)) this.current = undefined;
  }

  private *update(): Work<Analysis> {
    const runtime = this.table.find('object');
    if (runtime === undefined || this.table.ownerOf(runtime) !== 'project') {
      yield* this.store.update();
      const graph = new ImportGraph(this.store);
      if (!graph.inOrder(this.store.namedLikeLibrary).some(intrudesOnLibrary)) return yield* analyse(graph);
    }
    yield* this.storeWithLibrary.update();
    return yield* analyse(new ImportGraph(this.storeWithLibrary));
  }
}

function intrudesOnLibrary(node: ModuleNode): boolean {
  const name = rootNameOf(node);
  const replacesPackage = !name.includes('.') && name !== 'object' && !node.isPackageFile;
  return replacesPackage || name.startsWith('object.') || node.importers.some((site) => site.name !== name);
}

function* analyse(graph: ImportGraph): Work<Analysis> {
  const { table } = graph;
  const trace = new Trace(graph.store);
  const certain: Scenario = { follows: 'certain', versions: table.versions, assumes: [] };
  const widest: Scenario = { ...certain, follows: 'remote' };
  const result: Draft = { graph, trace, failures: [], dependences: [] };

  const asWritten = yield* replay(graph, { roots: graph.roots }, certain, trace);
  const wide = asWritten.hasSkipped ? yield* replay(graph, { roots: graph.roots }, widest, trace) : asWritten;
  // A name that an uncertain import would have registered in time is not surely missing.
  const stillMissing = new Set(wide.failures.map((failure) => failure.binding?.site));
  result.failures = asWritten.failures.filter(
    ({ kind, binding }) => kind !== 'unresolved' || stillMissing.has(binding.site),
  );

  let open = yield* findConflictGroups(graph);
  open = yield* searchLooseFiles(result, yield* searchRoots(result, open, certain, asWritten), certain);
  for (const scenario of open.length > 0 ? alternativeScenarios(graph, open) : []) {
    open = yield* searchLooseFiles(result, yield* searchRoots(result, open, scenario, undefined), scenario);
  }
  yield* bindLooseFiles(result, widest);
  const { loads, bindings } = trace;
  return {
    ...result,
    loads,
    bindings,
    suspectLoads: graph.suspects.flatMap((node) => loads.get(node) ?? []),
    suspectBindings: graph.suspectSites.flatMap((site) => bindings.get(site) ?? []),
  };
}

interface Draft {
  readonly graph: ImportGraph;
  readonly trace: Trace;
  failures: Failure[];
  readonly dependences: OrderDependence[];
}

/** Gives the groups in which it finds no order dependence. */
function* searchRoots(
  result: Draft,
  groups: ConflictGroup[],
  scenario: Scenario,
  known: Run | undefined,
): Work<ConflictGroup[]> {
  const { graph } = result;
  if (graph.roots.length === 0 || groups.length === 0) return groups;
  const asWritten = known ?? (yield* replay(graph, { roots: graph.roots }, scenario));
  const dependences = yield* findOrderDependences({ graph, roots: graph.store.roots, scenario }, groups, asWritten);
  for (const dependence of dependences.values()) result.dependences.push(dependence);
  return groups.filter((group) => !dependences.has(group));
}

/**
 * No command line is known for loose files, so the programs are tried as roots, and then for each group the nearest
 * files that lead to it. Each such build serves every group that it meets.
 */
function* searchLooseFiles(result: Draft, groups: ConflictGroup[], scenario: Scenario): Work<ConflictGroup[]> {
  const { graph } = result;
  const open = new Set(groups);
  const met = new Set<ConflictGroup>();
  const tried = new Set<ModuleNode>();
  let loadCount = 0;

  function* tryAsRoot(entry: ModuleNode): Work<void> {
    if (open.size === 0 || tried.has(entry) || graph.table.isRoot(entry.path)) return;
    tried.add(entry);
    const run = yield* replay(graph, { roots: [entry] }, scenario);
    loadCount += run.loadCount;
    const outcomes = outcomesOf(run, groupsBySite([...open]), true);
    const dependences = yield* findOrderDependences(
      { graph, roots: new Set([entry]), scenario },
      [...outcomes.keys()],
      run,
    );
    for (const [group, { bindings }] of outcomes) {
      if (new Set(bindings.map(({ site }) => group.nameOf.get(site))).size > 1) met.add(group);
      const dependence = dependences.get(group);
      const failures =
        scenario.follows === 'certain' ? run.failures.filter((each) => isFaultOfGroup(each, group, entry)) : [];
      if (!dependence && failures.length === 0) continue;
      open.delete(group);
      if (dependence) result.dependences.push(dependence);
      result.failures.push(...failures);
      if (scenario.follows === 'certain') for (const binding of bindings) result.trace.adopt(binding);
    }
  }

  for (const program of graph.store.programs.slice(0, PROGRAMS_TRIED_FIRST)) yield* tryAsRoot(program);
  for (const group of graph.store.looseFiles.size > 0 ? open : []) {
    yield;
    for (const entry of entriesTo(graph, group, scenario)) {
      if (open.has(group) && (!met.has(group) || loadCount < LOADS_FOR_FURTHER_BUILDS)) yield* tryAsRoot(entry);
    }
  }
  return [...open];
}

const PROGRAMS_TRIED_FIRST = 4;
/** Past this, a group that one build has met without harm is not tried in others. It keeps large projects linear. */
const LOADS_FOR_FURTHER_BUILDS = 100_000;

/** A file without `main` may never be compiled alone, so a failure that only its being a root causes does not count. */
function isFaultOfGroup(failure: Failure, group: ConflictGroup, entry: ModuleNode): boolean {
  if (failure.kind === 'unresolved' || !failure.binding || !group.nameOf.has(failure.binding.site)) return false;
  return entry.hasMain || failure.load.node !== entry;
}

/** Outside the conflict groups, an import binds to what lookup finds, whichever file is compiled. */
function* bindLooseFiles({ graph: { store, roots }, trace, failures }: Draft, scenario: Scenario): Work<void> {
  const queue = new IntList();
  const enqueue = (load: number): void => {
    trace.keep(load);
    queue.push(load);
  };
  for (const { id } of store.looseFiles) enqueue(trace.addLoad(id, NONE, true));
  for (let index = 0; index < queue.length; index++) {
    const importer = queue.get(index);
    const file = trace.loadNode.get(importer);
    for (let site = store.firstSite.get(file); site < store.endSite.get(file); site++) {
      const likelihood = likelihoodOfSite(store, site, trace.loadIsCompiled.get(importer) === 1, scenario);
      if (!likelihood) continue;
      const isCertain = likelihood === 'certain' && trace.isCertain(importer);
      const known = trace.bindingOf(site);
      if (known !== NONE) {
        const wasCertain = trace.bindingIsCertain.get(known) === 1;
        const hasTarget = trace.bindingTarget.get(known) !== NONE;
        if (wasCertain ? hasTarget || roots.length > 0 : hasTarget && !isCertain) continue;
      }
      const binding = trace.addBinding(site, importer, isCertain, true);
      const node = store.siteTarget.get(site);
      if (node === NONE) {
        if (isCertain) failures.push({ kind: 'unresolved', binding: trace.binding(binding) });
        continue;
      }
      if (trace.loadOf(node) === NONE) enqueue(trace.addLoad(node, binding, false));
      trace.bindingTarget.set(binding, trace.loadOf(node));
    }
    if (index % FILES_PER_YIELD === 0) yield;
  }
}

const FILES_PER_YIELD = 5000;
