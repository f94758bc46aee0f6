import { truthOf } from '../../conditions/condition';
import type { Work } from '../../files/work';
import type { CodeContext } from '../../syntax/scan/scan';
import type { Analysis } from '../loader/analysis';
import type { Binding } from '../loader/registry';
import { versionsIn, type Scenario } from '../loader/scenario';
import type { ModuleNode } from './import-graph';

/** The runtime orders shared and thread-local constructors separately, and aborts on a cycle within either kind. */
export interface ConstructorCycle {
  readonly isShared: boolean;
  /** Starts in a module with a constructor, passes another, and returns. */
  readonly imports: readonly Binding[];
  /** For each module of the tangle that has one, the index of its first constructor or destructor of that kind. */
  readonly constructors: ReadonlyMap<ModuleNode, number>;
}

/** One cycle for each module that takes part, up to a few per tangle. The project's own modules come first. */
export function* findConstructorCycles(analysis: Analysis): Work<ConstructorCycle[]> {
  const { versions } = analysis.graph.table;
  const nodes = [...analysis.loads.keys()];
  const owners = nodes.filter((node) => node.constructors.length > 0);
  if (owners.length < 2 || !versions.version.has('D_ModuleInfo') || nodes.some((node) => node.toleratesCycles))
    return [];

  // Every module is compiled somewhere before the program links, so its function bodies count.
  const scenario: Scenario = { follows: 'certain', versions, assumes: [] };
  const counts = (node: ModuleNode, { isSpeculative, condition }: CodeContext): boolean =>
    !isSpeculative && truthOf(condition, versionsIn(node, scenario)) === 'yes';
  const edgesOf = (node: ModuleNode): Edge[] =>
    node.sites.flatMap((site) => {
      const binding = analysis.bindings.get(site);
      return binding?.target && counts(node, site.context) ? [{ binding, to: binding.target.node }] : [];
    });

  const cycles: ConstructorCycle[] = [];
  for (const tangle of yield* tanglesFrom(owners, edgesOf)) {
    for (const isShared of [true, false]) {
      const constructors = new Map<ModuleNode, number>();
      for (const node of tangle) {
        const index = node.constructors.findIndex(
          (each) => each.isShared === isShared && !each.isStandalone && counts(node, each.context),
        );
        if (index >= 0) constructors.set(node, index);
      }
      if (constructors.size < 2) continue;
      const own = [...constructors.keys()].filter((node) => node.owner === 'project');
      for (const start of own.length > 0 ? own.slice(0, MAX_CYCLES_PER_TANGLE) : [...constructors.keys()].slice(0, 1)) {
        const out = yield* pathFrom(start, (node) => node !== start && constructors.has(node), edgesOf, tangle);
        const back = yield* pathFrom(out[out.length - 1].to, (node) => node === start, edgesOf, tangle);
        cycles.push({ isShared, constructors, imports: [...out, ...back].map((edge) => edge.binding) });
      }
    }
  }
  return cycles;
}

interface Edge {
  readonly binding: Binding;
  readonly to: ModuleNode;
}

const MAX_CYCLES_PER_TANGLE = 10;

/** The strongly connected components of two modules or more, by Tarjan's method with a stack of its own. */
function* tanglesFrom(starts: readonly ModuleNode[], edgesOf: (node: ModuleNode) => Edge[]): Work<Set<ModuleNode>[]> {
  const tangles: Set<ModuleNode>[] = [];
  const pending: ModuleNode[] = [];
  /** A pending module's position; Infinity once its component is complete. */
  const positions = new Map<ModuleNode, number>();
  const stack: { position: number; low: number; edges: Edge[] }[] = [];
  const enter = (node: ModuleNode): void => {
    positions.set(node, pending.length);
    stack.push({ position: pending.length, low: pending.length, edges: edgesOf(node) });
    pending.push(node);
  };
  for (const start of starts) {
    if (!positions.has(start)) enter(start);
    for (let frame; (frame = stack.at(-1));) {
      const edge = frame.edges.pop();
      const known = edge && positions.get(edge.to);
      if (edge) {
        if (known === undefined) enter(edge.to);
        else frame.low = Math.min(frame.low, known);
        continue;
      }
      stack.pop();
      if (frame.low < frame.position) {
        stack[stack.length - 1].low = Math.min(stack[stack.length - 1].low, frame.low);
      } else {
        const members = pending.splice(frame.position);
        for (const member of members) positions.set(member, Infinity);
        if (members.length > 1) tangles.push(new Set(members));
      }
      yield;
    }
  }
  return tangles;
}

function* pathFrom(
  start: ModuleNode,
  isGoal: (node: ModuleNode) => boolean,
  edgesOf: (node: ModuleNode) => Edge[],
  within: ReadonlySet<ModuleNode>,
): Work<Edge[]> {
  const arrivals = new Map<ModuleNode, Edge | undefined>([[start, undefined]]);
  for (const node of arrivals.keys()) {
    if (isGoal(node)) {
      const path: Edge[] = [];
      for (let edge = arrivals.get(node); edge; edge = arrivals.get(edge.binding.site.file)) path.push(edge);
      return path.reverse();
    }
    for (const edge of edgesOf(node)) if (!arrivals.has(edge.to) && within.has(edge.to)) arrivals.set(edge.to, edge);
    yield;
  }
  return [];
}
