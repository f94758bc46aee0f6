import type { Work } from '../../files/work';
import type { ModuleConstructor } from '../../syntax/scan/scan';
import { addTo } from '../../text/lists';
import type { Analysis } from '../loader/analysis';
import type { Binding } from '../loader/registry';
import type { ModuleNode } from './import-graph';
import { IntList, NONE } from './int-list';
import { isCompiled, mixedInto } from './template-mixins';

/** The runtime orders shared and thread-local constructors separately, and aborts on a cycle within either kind. */
export interface ConstructorCycle {
  readonly isShared: boolean;
  /** Starts in a module with a constructor, passes another, and returns. A mixin may have added the import. */
  readonly steps: readonly { readonly module: ModuleNode; readonly binding: Binding }[];
  /** The first constructor or destructor of that kind in each module of the strongly connected component. */
  readonly constructors: ReadonlyMap<ModuleNode, ConstructorPlace>;
}

/** In the module's scan: the constructor itself, or the mixin that adds it. */
export interface ConstructorPlace {
  readonly kind: 'constructors' | 'mixins';
  readonly index: number;
}

/** One cycle for each module that takes part, up to a few in each component. The project's own modules come first. */
export function* findConstructorCycles(analysis: Analysis): Work<ConstructorCycle[]> {
  const { graph, trace } = analysis;
  const nodes = graph.inOrder(graph.store.constructing).filter((node) => analysis.loads.has(node));
  const hasAny = nodes.some(({ scan }) => scan?.constructors.length);
  if (!hasAny || !graph.table.versions.version.has('D_ModuleInfo') || nodes.some(({ scan }) => scan?.toleratesCycles))
    return [];

  const imports = new RuntimeImports(analysis);
  const kinds = [true, false].map((isShared) => ({ isShared, owners: new Map<ModuleNode, ConstructorPlace>() }));
  const note = (node: ModuleNode, { isShared, isStandalone }: ModuleConstructor, place: ConstructorPlace): void => {
    const { owners } = kinds[isShared ? 0 : 1];
    if (!isStandalone && !owners.has(node)) owners.set(node, place);
  };
  for (const node of nodes) {
    node.scan?.constructors.forEach((each, index) => {
      if (isCompiled(analysis, node, each.context)) note(node, each, { kind: 'constructors', index });
    });
    for (const { index, constructors, sites } of mixedInto(analysis, node)) {
      for (const each of constructors) note(node, each, { kind: 'mixins', index });
      for (const site of sites) imports.addMixedIn(node.id, site.id);
    }
    yield;
  }
  const starts = kinds.flatMap(({ owners }) => (owners.size > 1 ? [...owners.keys()] : []));
  const components = yield* imports.componentsFrom(starts.map(({ id }) => id));

  const cycles: ConstructorCycle[] = [];
  for (const { isShared, owners } of kinds) {
    const byComponent = new Map<number, Map<ModuleNode, ConstructorPlace>>();
    for (const [node, place] of owners.size > 1 ? owners : []) {
      const component = components[node.id];
      byComponent.set(
        component,
        (byComponent.get(component) ?? new Map<ModuleNode, ConstructorPlace>()).set(node, place),
      );
    }
    for (const constructors of [...byComponent.values()].filter(({ size }) => size > 1)) {
      const members = [...constructors.keys()];
      const own = members.filter((node) => node.owner === 'project').slice(0, MAX_CYCLES_PER_COMPONENT);
      for (const { id } of own.length > 0 ? own : [members[0]]) {
        const others = new Set(members.flatMap((node) => (node.id === id ? [] : node.id)));
        const out = imports.pathFrom(id, others, components);
        const back = imports.pathFrom(imports.targetOf(out[out.length - 1].site), new Set([id]), components);
        const steps = [...out, ...back].map(({ from, site }) => ({
          module: graph.store.nodes[from],
          binding: trace.binding(trace.bindingOf(site)),
        }));
        cycles.push({ isShared, constructors, steps });
        yield;
      }
    }
  }
  return cycles;
}

const MAX_CYCLES_PER_COMPONENT = 10;
const STEPS_PER_YIELD = 20_000;

/**
 * The imports by which the runtime orders constructors, with nodes and imports by number. Every module is compiled
 * somewhere before the program links, so those in function bodies count.
 */
class RuntimeImports {
  private readonly mixedIn = new Map<number, number[]>();

  constructor(private readonly analysis: Analysis) {}

  addMixedIn(node: number, site: number): void {
    addTo(this.mixedIn, node, site);
  }

  targetOf(site: number): number {
    const { trace } = this.analysis;
    const binding = trace.bindingOf(site);
    const load = binding === NONE ? NONE : trace.bindingTarget.get(binding);
    return load === NONE ? NONE : trace.loadNode.get(load);
  }

  /** By node: a number that it shares with its strongly connected component. Tarjan's method, with a stack of its own. */
  *componentsFrom(starts: readonly number[]): Work<Int32Array> {
    const { length } = this.analysis.graph.store.nodes;
    const [components, positions, lows] = [0, 1, 2].map(() => new Int32Array(length));
    const [open, path, sites, firstSites] = [0, 1, 2, 3].map(() => new IntList());
    const enter = (node: number): void => {
      positions[node] = lows[node] = open.push(node) + 1;
      path.push(node);
      firstSites.push(sites.length);
      this.pushSitesOf(node, sites);
    };
    let steps = 0;
    for (const start of starts) {
      if (positions[start] === 0) enter(start);
      while (path.length > 0) {
        if (++steps % STEPS_PER_YIELD === 0) yield;
        const node = path.get(path.length - 1);
        if (sites.length > firstSites.get(path.length - 1)) {
          const target = this.targetOf(sites.pop());
          if (positions[target] === 0) enter(target);
          else if (components[target] === 0) lows[node] = Math.min(lows[node], positions[target]);
          continue;
        }
        path.pop();
        firstSites.pop();
        if (lows[node] === positions[node]) {
          while (open.length >= positions[node]) components[open.pop()] = node + 1;
        } else {
          const parent = path.get(path.length - 1);
          lows[parent] = Math.min(lows[parent], lows[node]);
        }
      }
    }
    return components;
  }

  /** The shortest path to one of the goals, which lie in the component of `start`. */
  pathFrom(start: number, goals: ReadonlySet<number>, components: Int32Array): { from: number; site: number }[] {
    /** By node: one more than the node that it was reached from, and the import that did it. */
    const [parents, arrivals] = [0, 1].map(() => new Int32Array(components.length));
    const [queue, sites] = [new IntList(), new IntList()];
    let node = start;
    parents[start] = start + 1;
    for (let at = 0; !goals.has(node); node = queue.get(at++)) {
      sites.length = 0;
      this.pushSitesOf(node, sites);
      for (let index = 0; index < sites.length; index++) {
        const target = this.targetOf(sites.get(index));
        if (parents[target] > 0 || components[target] !== components[start]) continue;
        parents[target] = node + 1;
        arrivals[target] = sites.get(index);
        queue.push(target);
      }
    }
    const path = [];
    for (; node !== start; node = parents[node] - 1) path.push({ from: parents[node] - 1, site: arrivals[node] });
    return path.reverse();
  }

  private pushSitesOf(node: number, list: IntList): void {
    const { nodes, sites, firstSite, endSite, siteIsGuarded } = this.analysis.graph.store;
    for (let site = firstSite.get(node); site < endSite.get(node); site++) {
      const counts = !siteIsGuarded.get(site) || isCompiled(this.analysis, nodes[node], sites[site].context);
      if (counts && this.targetOf(site) !== NONE) list.push(site);
    }
    for (const site of this.mixedIn.get(node) ?? []) if (this.targetOf(site) !== NONE) list.push(site);
  }
}
