import { conditionsAround, truthOf, withAssignments, type Switches } from '../../conditions/conditions';
import type { ImportSite, ModuleNode } from '../graph/import-graph';

/**
 * How sure it is that the compiler follows an import of a module that it has loaded. `possible`: under `static if`, in
 * a template, or in a function with an inferred type. `remote`: in a plain function of a module that is not compiled,
 * which only compile-time evaluation or inlining analyses.
 */
export type Likelihood = 'certain' | 'possible' | 'remote';

/** One assumption about which imports count. */
export interface Scenario {
  /** The least likely imports that are followed. */
  readonly follows: Likelihood;
  readonly switches: Switches;
  /** The `static if`s that take their `else` branch, as from `branchKey`. If undefined, both branches count. */
  readonly elseBranches?: ReadonlySet<string>;
  /** What it switches on beyond the build, as written in D: `version (Fast)`. */
  readonly assumes: readonly string[];
}

/** Undefined if the scenario does not follow that import. */
export function likelihoodOf(site: ImportSite, isCompiled: boolean, scenario: Scenario): Likelihood | undefined {
  const { phase, condition, isSpeculative, isInferred } = site.context;
  let likelihood: Likelihood = isSpeculative ? 'possible' : 'certain';
  if (condition) {
    const { elseBranches } = scenario;
    const branch = elseBranches && ((name: string): boolean => !elseBranches.has(branchKey(site.file, name)));
    const truth = truthOf(condition, switchesIn(site.file, scenario), branch);
    if (truth === 'no') return undefined;
    if (truth === 'maybe') likelihood = 'possible';
    if (!isCompiled && conditionsAround(condition).some(({ kind }) => kind === 'unittest')) return undefined;
  }
  if (phase === 'body' && !isCompiled) likelihood = isSpeculative || isInferred ? 'possible' : 'remote';
  return RANKS[likelihood] <= RANKS[scenario.follows] ? likelihood : undefined;
}

export function switchesIn(node: ModuleNode, scenario: Scenario): Switches {
  if (node.assignments.length === 0) return scenario.switches;
  let byNode = assigned.get(scenario);
  if (!byNode) assigned.set(scenario, (byNode = new Map<ModuleNode, Switches>()));
  let switches = byNode.get(node);
  if (!switches) byNode.set(node, (switches = withAssignments(scenario.switches, node.assignments)));
  return switches;
}

export function branchKey(node: ModuleNode, staticIf: string): string {
  return `${staticIf} ${node.path}`;
}

const RANKS: Record<Likelihood, number> = { certain: 0, possible: 1, remote: 2 };
const assigned = new WeakMap<Scenario, Map<ModuleNode, Switches>>();
