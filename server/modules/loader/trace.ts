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
  private readonly loadVia = new IntList();
  private readonly loadRoot = new IntList();
  private readonly bindingSite = new IntList();
  private readonly bindingImporter = new IntList();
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
    const known = this.loadObjects.get(id);
    if (known) return known;
    const { nodes, sites } = this.store;
    const [node, via] = [nodes[this.loadNode.get(id)], this.loadVia.get(id)];
    const viaOf = (): Binding | undefined => (via === NONE ? undefined : this.binding(via));
    const load: Load = {
      id,
      node,
      name: via === NONE ? rootNameOf(node) : loadedNameOf(node, sites[this.bindingSite.get(via)].name),
      root: nodes[this.loadRoot.get(id)],
      isCompiled: this.loadIsCompiled.get(id) === 1,
      get via() {
        return viaOf();
      },
    };
    this.loadObjects.set(id, load);
    return load;
  }

  binding(id: number): Binding {
    const known = this.bindingObjects.get(id);
    if (known) return known;
    const targetOf = (): Load | undefined =>
      this.bindingTarget.get(id) === NONE ? undefined : this.load(this.bindingTarget.get(id));
    const binding: Binding = {
      site: this.store.sites[this.bindingSite.get(id)],
      importer: this.load(this.bindingImporter.get(id)),
      isCertain: this.bindingIsCertain.get(id) === 1,
      get target() {
        return targetOf();
      },
    };
    this.bindingObjects.set(id, binding);
    return binding;
  }
}
