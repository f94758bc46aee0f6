import { loadedNameOf, rootNameOf, type ImportSite, type LazyMap, type ModuleNode } from '../graph/import-graph';
import { IntList, NONE } from '../graph/int-list';
import type { NodeStore } from '../graph/node-store';
import type { Binding, Load } from './registry';

/**
 * The loads and bindings of one or more runs of the compiler, by number. They become objects only when asked for. Where
 * a file or an import has several, the first stands for it.
 */
export class Trace {
  readonly loadNode = new IntList();
  readonly loadIsCompiled = new IntList();
  readonly bindingIsCertain = new IntList();
  readonly bindingTarget = new IntList();
  readonly loadVia = new IntList();
  readonly loadRoot = new IntList();
  readonly bindingSite = new IntList();
  readonly bindingImporter = new IntList();
  /** By node and by import: one more than the number of what stands for it, so that a new array says `NONE`. */
  private readonly firstLoads: Int32Array;
  private readonly firstBindings: Int32Array;
  private readonly loadedNodes = new IntList();
  private readonly loadObjects = new Map<number, Load>();
  private readonly bindingObjects = new Map<number, Binding>();

  constructor(readonly store: NodeStore) {
    this.firstLoads = new Int32Array(store.nodes.length);
    this.firstBindings = new Int32Array(store.sites.length);
  }

  /** In the order of loading. */
  readonly loads: LazyMap<ModuleNode, Load> & Iterable<[ModuleNode, Load]> & { keys(): ModuleNode[] } = {
    get: ({ id }) => (this.loadOf(id) >= 0 ? this.load(this.loadOf(id)) : undefined),
    has: ({ id }) => this.loadOf(id) >= 0,
    keys: () => this.loadedNodes.map((id) => this.store.nodes[id]),
    values: () => this.loadedNodes.map((id) => this.load(this.loadOf(id))),
    [Symbol.iterator]: () => [...this.loads.values()].map((load): [ModuleNode, Load] => [load.node, load]).values(),
  };

  readonly bindings: LazyMap<ImportSite, Binding> = {
    get: ({ id }) => (this.bindingOf(id) >= 0 ? this.binding(this.bindingOf(id)) : undefined),
    has: ({ id }) => this.bindingOf(id) >= 0,
    values: () => this.bindingSite.map((site, id) => (this.bindingOf(site) === id ? [this.binding(id)] : [])).flat(),
  };

  /** The loaded files that an earlier trace of the build lacks. */
  nodesNotIn(earlier: Trace | undefined): ModuleNode[] {
    if (earlier?.store !== this.store) return this.loads.keys();
    const nodes: ModuleNode[] = [];
    for (let index = 0; earlier !== this && index < this.loadedNodes.length; index++) {
      const node = this.loadedNodes.get(index);
      if (!earlier.firstLoads[node]) nodes.push(this.store.nodes[node]);
    }
    return nodes;
  }

  loadOf(node: number): number {
    return this.firstLoads[node] - 1;
  }

  bindingOf(site: number): number {
    return this.firstBindings[site] - 1;
  }

  /** Whether the build is sure to get to that load. */
  isCertain(load: number): boolean {
    const via = this.loadVia.get(load);
    return via === NONE || this.bindingIsCertain.get(via) === 1;
  }

  /** It stands for its file only after `keep`. */
  addLoad(node: number, via: number, isCompiled: boolean): number {
    this.loadVia.push(via);
    this.loadRoot.push(via === NONE ? node : this.loadRoot.get(this.bindingImporter.get(via)));
    this.loadIsCompiled.push(isCompiled ? 1 : 0);
    return this.loadNode.push(node);
  }

  keep(load: number): void {
    const node = this.loadNode.get(load);
    if (this.loadOf(node) !== NONE) return;
    this.firstLoads[node] = load + 1;
    this.loadedNodes.push(node);
  }

  /** Its target is yet to be set. */
  addBinding(site: number, importer: number, isCertain: boolean, replaces = false): number {
    this.bindingImporter.push(importer);
    this.bindingIsCertain.push(isCertain ? 1 : 0);
    this.bindingTarget.push(NONE);
    const id = this.bindingSite.push(site);
    if (replaces || this.bindingOf(site) === NONE) this.firstBindings[site] = id + 1;
    return id;
  }

  /** Takes in a binding of another trace. */
  adopt(binding: Binding): void {
    const id = this.addBinding(binding.site.id, NONE, binding.isCertain);
    this.bindingObjects.set(id, binding);
    if (binding.target) this.bindingTarget.set(id, this.addLoad(binding.target.node.id, NONE, false));
  }

  load(id: number): Load {
    let load = this.loadObjects.get(id);
    if (!load) this.loadObjects.set(id, (load = new TracedLoad(this, id)));
    return load;
  }

  binding(id: number): Binding {
    let binding = this.bindingObjects.get(id);
    if (!binding) this.bindingObjects.set(id, (binding = new TracedBinding(this, id)));
    return binding;
  }
}

class TracedLoad implements Load {
  readonly node: ModuleNode;
  readonly root: ModuleNode;
  readonly isCompiled: boolean;

  constructor(
    private readonly trace: Trace,
    readonly id: number,
  ) {
    this.node = trace.store.nodes[trace.loadNode.get(id)];
    this.root = trace.store.nodes[trace.loadRoot.get(id)];
    this.isCompiled = trace.loadIsCompiled.get(id) === 1;
  }

  get name(): string {
    const { via, node } = this;
    return via ? loadedNameOf(node, via.site.name) : rootNameOf(node);
  }

  get via(): Binding | undefined {
    const via = this.trace.loadVia.get(this.id);
    return via === NONE ? undefined : this.trace.binding(via);
  }
}

class TracedBinding implements Binding {
  readonly site: ImportSite;
  readonly isCertain: boolean;

  constructor(
    private readonly trace: Trace,
    private readonly id: number,
  ) {
    this.site = trace.store.sites[trace.bindingSite.get(id)];
    this.isCertain = trace.bindingIsCertain.get(id) === 1;
  }

  get importer(): Load {
    return this.trace.load(this.trace.bindingImporter.get(this.id));
  }

  get target(): Load | undefined {
    const target = this.trace.bindingTarget.get(this.id);
    return target === NONE ? undefined : this.trace.load(target);
  }
}
