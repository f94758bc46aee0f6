import { conditionsAround, truthOf, type Condition } from '../../conditions/condition';
import { truthFrom, type Truth } from '../../conditions/truth';
import type { VersionSet } from '../../conditions/version-set';
import type { ImportSite, ModuleNode } from '../graph/import-graph';
import { NodeStore, PASSES } from '../graph/node-store';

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
  readonly versions: VersionSet;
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
    const versions = site.file.versionsUnder(scenario.versions);
    const truth = truthOf(condition, versions);
    const takesBranch = ({ name }: Condition): Truth => truthFrom(!elseBranches?.has(branchKey(site.file, name)));
    if (truth === 'no' || (elseBranches && truthOf(condition, versions, takesBranch) === 'no')) return undefined;
    if (truth === 'maybe') likelihood = 'possible';
    if (!isCompiled && conditionsAround(condition).some(({ kind }) => kind === 'unittest')) return undefined;
  }
  if (phase === 'body' && !isCompiled) likelihood = isSpeculative || isInferred ? 'possible' : 'remote';
  return RANKS[likelihood] <= RANKS[scenario.follows] ? likelihood : undefined;
}

/** `likelihoodOf` by number, which is quick for an import that is always followed. */
export function likelihoodOfSite(
  store: NodeStore,
  site: number,
  isCompiled: boolean,
  scenario: Scenario,
): Likelihood | undefined {
  const isPlain = store.siteIsGuarded.get(site) === 0 && (isCompiled || store.sitePass.get(site) !== PASSES.body);
  return isPlain ? 'certain' : likelihoodOf(store.sites[site], isCompiled, scenario);
}

export function branchKey(node: ModuleNode, staticIf: string): string {
  return `${staticIf} ${node.path}`;
}

const RANKS: Record<Likelihood, number> = { certain: 0, possible: 1, remote: 2 };
