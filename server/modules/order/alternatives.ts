import { conditionsAround, keywordOf } from '../../conditions/condition';
import { isSet, withIdentifier } from '../../conditions/version-set';
import { ImportGraph, type ImportSite } from '../graph/import-graph';
import { PASSES } from '../graph/node-store';
import { branchKey, likelihoodOf, type Scenario } from '../loader/scenario';
import type { ConflictGroup } from './name-conflicts';

/**
 * The scenarios beyond the certain one in which the groups could go differently: one for each set of conditions that
 * guards an import on the way to them. Those that assume less come first.
 */
export function alternativeScenarios(graph: ImportGraph, groups: readonly ConflictGroup[]): Scenario[] {
  const { versions } = graph.table;
  const guarded = guardedSitesBefore(graph, groups);
  if (guarded.length === 0) return [];
  const base: Scenario = { follows: 'possible', versions, elseBranches: new Set(), assumes: [] };
  const blocked = guarded.filter((site) => !likelihoodOf(site, true, base));
  const single = blocked.map((site) => opening(base, site));
  const combined = blocked.reduce((scenario, site) => opening(scenario, site) ?? scenario, base);
  const distinct = new Map<string, Scenario>();
  for (const scenario of [base, ...single, combined]) {
    if (scenario) distinct.set([...scenario.assumes, ...(scenario.elseBranches ?? [])].join('\n'), scenario);
  }
  const scenarios = [...distinct.values()].sort((a, b) => a.assumes.length - b.assumes.length).slice(0, MAX_SCENARIOS);
  return [...scenarios, { ...base, follows: 'remote' }];
}

const MAX_SCENARIOS = 24;

function guardedSitesBefore(graph: ImportGraph, groups: readonly ConflictGroup[]): ImportSite[] {
  const { nodes, sites, siteFile, sitePass, siteIsGuarded } = graph.store;
  const guarded: ImportSite[] = [];
  const isReached = new Uint8Array(nodes.length);
  const reached: number[] = [];
  const visit = (site: number): void => {
    if (siteIsGuarded.get(site) || sitePass.get(site) === PASSES.body) guarded.push(sites[site]);
    const file = siteFile.get(site);
    if (!isReached[file]) reached.push(file);
    isReached[file] = 1;
  };
  for (const group of groups) for (const { id } of group.nameOf.keys()) visit(id);
  for (const file of reached) graph.forEachImporter(file, visit);
  return guarded;
}

/** The scenario, changed so that it follows that import. Undefined if no flag or branch can bring that about. */
function opening(scenario: Scenario, site: ImportSite): Scenario | undefined {
  let { versions } = scenario;
  const elseBranches = new Set(scenario.elseBranches);
  const assumes = [...scenario.assumes];
  for (const condition of conditionsAround(site.context.condition).reverse()) {
    const { kind, name, holds } = condition;
    if (kind === 'static-if') {
      if (!holds) elseBranches.add(branchKey(site.file, name));
      continue;
    }
    const keyword = keywordOf(condition);
    if (!holds || name === 'none' || isSet(site.file.versionsUnder(scenario.versions), keyword, name)) continue;
    assumes.push(name === 'unittest' ? name : kind === 'debug' && name === '1' ? 'debug' : `${keyword} (${name})`);
    versions = withIdentifier(versions, keyword, name, true);
  }
  const opened = { ...scenario, versions, elseBranches, assumes };
  return likelihoodOf(site, true, opened) ? opened : undefined;
}
