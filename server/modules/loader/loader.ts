import type { Work } from '../../files/work';
import { loadedNameOf, type ImportGraph, type ImportSite, type ModuleNode } from '../graph/import-graph';
import { isIncluded } from '../graph/include-patterns';
import { IntList, NONE } from '../graph/int-list';
import { NodeStore, PASSES } from '../graph/node-store';
import { Registry, type Binding, type Clash, type Load } from './registry';
import { likelihoodOf, likelihoodOfSite, type Scenario } from './scenario';
import { Trace } from './trace';

/** An order of the command line and of imports. */
export interface Order {
  readonly roots: readonly ModuleNode[];
  /** Imports moved to the front of their files; the rest stay as written. */
  readonly first?: ReadonlyMap<ModuleNode, readonly ImportSite[]>;
}

export type Failure =
  | { readonly kind: 'unresolved'; readonly binding: Binding }
  /** Each load of the file imports it again, until the compiler crashes. */
  | { readonly kind: 'endless'; readonly binding: Binding; readonly load: Load }
  | { readonly kind: 'clash'; readonly binding: Binding | undefined; readonly load: Load; readonly clash: Clash };

/** What the compiler does in one order. Unlike the compiler, it goes on after a failure. */
export interface Run {
  readonly trace: Trace;
  readonly loadCount: number;
  /** The bindings of the graph's suspect imports, in the order in which they happen. */
  readonly bindings: readonly Binding[];
  readonly failures: readonly Failure[];
  /** Whether a loaded file has an import that the run did not follow. */
  readonly hasSkipped: boolean;
}

/**
 * Follows the compiler's passes: top-level imports depth first, then aggregates, then the bodies of compiled modules.
 * `record` gets every binding. Without it, the run's trace lacks those that merely find a loaded regular module.
 */
export function* replay(graph: ImportGraph, order: Order, scenario: Scenario, record?: Trace): Work<Run> {
  const trace = record ?? new Trace(graph.store);
  const loader = new Loader(graph.store, order, scenario, trace, record !== undefined);
  const { loads } = loader;
  for (const { id } of order.roots) loader.loadRoot(id);
  yield* loader.follow(PASSES.module, order.roots.length, () => true);
  yield* loader.follow(PASSES.member, order.roots.length, () => true);
  for (const isForAll of scenario.follows === 'certain' ? [false] : [false, true]) {
    const hasWork = (load: number): boolean =>
      graph.store.mayImportInBody(trace.loadNode.get(load)) && (isForAll || trace.loadIsCompiled.get(load) === 1);
    yield* loader.follow(PASSES.body, Infinity, hasWork);
  }
  const { bindings, failures, unbound } = loader;
  return { trace, loadCount: loads.length, bindings, failures, hasSkipped: unbound > 0 };
}

const STEPS_PER_YIELD = 20_000;
const MAX_LOADS_OF_ONE_FILE = 8;

/** Nodes, imports, loads and bindings go by their numbers here. Only those of suspect files pass the registry. */
class Loader {
  readonly loads = new IntList();
  readonly bindings: Binding[] = [];
  readonly failures: Failure[] = [];
  /** How many imports of the loaded files have not been followed. */
  unbound = 0;
  private readonly registry = new Registry();
  private readonly reloads = new Map<ModuleNode, number>();
  /** By node: one more than its load, if its name is regular. */
  private readonly regularLoads: Int32Array;
  private readonly isReordered: Uint8Array;
  private readonly reordered = new Map<number, number[]>();
  /** The trace may hold the loads of earlier runs. The next two lists are by load, counted from this one. */
  private readonly firstLoad: number;
  /** How many passes have started on it. */
  private readonly passes = new IntList();
  /** Each import of each load has a slot. A load's slots end where the next one's start. */
  private readonly firstSlot = new IntList();
  /** One more than the load that it is bound to. */
  private readonly slotTarget = new IntList();

  constructor(
    private readonly store: NodeStore,
    private readonly order: Order,
    private readonly scenario: Scenario,
    private readonly trace: Trace,
    private readonly recordsAll: boolean,
  ) {
    this.regularLoads = new Int32Array(store.nodes.length);
    this.firstLoad = trace.loadNode.length;
    this.firstSlot.push(0);
    this.isReordered = new Uint8Array(store.nodes.length);
    for (const [node, first] of order.first ?? []) {
      this.isReordered[node.id] = 1;
      this.reordered.set(
        node.id,
        [...new Set([...first, ...node.sites])].map(({ id }) => id),
      );
    }
  }

  loadRoot(node: number): void {
    const id = this.start(node, NONE, true);
    this.keep(id);
    this.regularLoads[node] = id + 1;
    if (!this.store.isSuspect(node)) return;
    const load = this.trace.load(id);
    const clash = this.registry.register(load);
    if (clash) this.failures.push({ kind: 'clash', binding: undefined, load, clash });
  }

  /**
   * Runs a pass on those of the first `count` loads that `isDue`; the list may grow meanwhile. It goes depth first with a
   * stack of its own, since import chains can be longer than the call stack.
   */
  *follow(pass: number, count: number, isDue: (load: number) => boolean): Work<void> {
    const stack = new IntList();
    let steps = 0;
    for (let index = 0; index < Math.min(count, this.loads.length) && this.unbound > 0; index++) {
      if (isDue(this.loads.get(index))) pushFrame(stack, this.loads.get(index), pass, NONE);
      while (stack.length > 0 && this.unbound > 0) {
        this.step(stack);
        if (++steps % STEPS_PER_YIELD === 0) yield;
      }
    }
  }

  /** Goes on with the top frame until it ends or an import leads to more work. */
  private step(stack: IntList): void {
    let slot = stack.pop();
    const frame = stack.pop();
    const pass = frame & 3;
    const load = frame >> 2;
    const own = load - this.firstLoad;
    if (slot === NONE) {
      if (this.passes.get(own) >= pass) return;
      this.passes.set(own, pass);
      slot = this.firstSlot.get(own);
    }
    const node = this.trace.loadNode.get(load);
    const reordered = this.isReordered[node] ? this.reordered.get(node) : undefined;
    for (const end = this.firstSlot.get(own + 1); slot < end; slot++) {
      const position = slot - this.firstSlot.get(own);
      const site = reordered ? reordered[position] : this.store.firstSite.get(node) + position;
      if (this.store.sitePass.get(site) === pass) this.slotTarget.set(slot, this.bind(load, site) + 1);
      const target = this.slotTarget.get(slot) - 1;
      const done = target === NONE ? PASSES.body : this.passes.get(target - this.firstLoad);
      if (done >= Math.min(pass, PASSES.member)) continue;
      pushFrame(stack, load, pass, slot + 1);
      if (pass !== PASSES.module) pushFrame(stack, target, PASSES.member, NONE);
      if (done < PASSES.module) pushFrame(stack, target, PASSES.module, NONE);
      return;
    }
  }

  private bind(importer: number, site: number): number {
    const { store, trace } = this;
    const likelihood = likelihoodOfSite(store, site, trace.loadIsCompiled.get(importer) === 1, this.scenario);
    if (!likelihood) return NONE;
    this.unbound--;
    const node = store.siteTarget.get(site);
    const isRegular = node !== NONE && !store.isSuspect(node);
    if (isRegular && !this.recordsAll && this.regularLoads[node] > 0) return this.regularLoads[node] - 1;
    const binding = trace.addBinding(site, importer, likelihood === 'certain' && trace.isCertain(importer));
    const target = isRegular ? this.regularTarget(binding, node) : (this.suspectTarget(binding)?.id ?? NONE);
    trace.bindingTarget.set(binding, target);
    return target;
  }

  private regularTarget(binding: number, node: number): number {
    if (this.regularLoads[node] === 0) {
      const load = this.start(node, binding, this.store.isIncluded(node));
      this.keep(load);
      this.regularLoads[node] = load + 1;
    }
    return this.regularLoads[node] - 1;
  }

  private suspectTarget(id: number): Load | undefined {
    const binding = this.trace.binding(id);
    this.bindings.push(binding);
    const known = this.registry.moduleNamed(binding.site.name);
    if (known) return known;
    const slot = this.registry.open(binding);
    if (slot.entry?.load) return slot.entry.load;
    const { target: node, name } = binding.site;
    if (!node) return void this.failures.push({ kind: 'unresolved', binding });

    const isCompiled = isIncluded(this.store.table.build, loadedNameOf(node, name), node.path);
    const load = this.trace.load(this.start(node.id, id, isCompiled));
    let clash = this.registry.register(load);
    if (slot.entry?.kind === 'package' && !node.isPackageFile) {
      clash ??= { kind: 'package', name, plain: load, cause: slot.entry.cause };
    }
    if (slot.stop && this.losesItsSymbols(slot.stop.plain)) clash ??= { kind: 'package', ...slot.stop, cause: binding };
    if (clash) this.failures.push({ kind: 'clash', binding, load, clash });
    if (clash?.kind === 'taken' && clash.other.node === node) return clash.other;
    if ((clash || (slot.entry && load.name !== name)) && this.isRunaway(binding, load, clash)) {
      this.passes.set(load.id - this.firstLoad, PASSES.body);
      return load;
    }
    slot.alias(load);
    this.keep(load.id);
    return load;
  }

  /** A root that serves as a package before its own first pass ends up with no symbols, and any use of one fails. */
  private losesItsSymbols({ id, node }: Load): boolean {
    const counts = (site: ImportSite): boolean => likelihoodOf(site, true, this.scenario) !== undefined;
    const isUsed = (site: ImportSite): boolean => counts(site) && this.order.roots.includes(site.file);
    return (
      this.passes.get(id - this.firstLoad) === 0 &&
      (node.sites.some((site) => site.context.phase === 'module' && counts(site)) || node.importers.some(isUsed))
    );
  }

  /** A load that leaves its import's name unbound is repeated by the next such import. Tells when to stop following them. */
  private isRunaway(binding: Binding, load: Load, clash: Clash | undefined): boolean {
    const count = (this.reloads.get(load.node) ?? 0) + 1;
    this.reloads.set(load.node, count);
    if (count === 1) return false;
    if (clash || count > MAX_LOADS_OF_ONE_FILE) return true;
    for (let earlier = binding.importer.via; earlier; earlier = earlier.importer.via) {
      if (earlier.site !== binding.site) continue;
      this.failures.push({ kind: 'endless', binding, load });
      return true;
    }
    return false;
  }

  private start(node: number, via: number, isCompiled: boolean): number {
    this.firstSlot.push(this.slotTarget.extend(this.store.endSite.get(node) - this.store.firstSite.get(node)));
    this.passes.push(0);
    return this.trace.addLoad(node, via, isCompiled);
  }

  private keep(load: number): void {
    const own = load - this.firstLoad;
    this.unbound += this.firstSlot.get(own + 1) - this.firstSlot.get(own);
    this.loads.push(load);
    this.trace.keep(load);
  }
}

/** `slot` is where the pass goes on in that load, or `NONE` if it has not started. A pass fits in two bits. */
function pushFrame(stack: IntList, load: number, pass: number, slot: number): void {
  stack.push((load << 2) | pass);
  stack.push(slot);
}
