import { conditionsAround, familyOf } from '../../conditions/condition';
import { isSet, withIdentifier, type VersionSet } from '../../conditions/version-set';
import type { Work } from '../../files/work';
import type { ImportSite, ModuleNode } from '../graph/import-graph';
import { branchKey, likelihoodOf, versionsIn, type Scenario } from '../loader/scenario';
import type { ConflictGroup } from './name-conflicts';

/**
 * The scenarios beyond the certain one in which the contests could go differently: one for each set of conditions that
 * guards an import on the way to them. Those that assume less come first.
 */
export function* alternativeScenarios(contests: readonly ConflictGroup[], versions: VersionSet): Work<Scenario[]> {
  const guarded = yield* guardedSitesBefore(contests);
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

function* guardedSitesBefore(contests: readonly ConflictGroup[]): Work<ImportSite[]> {
  const guarded: ImportSite[] = [];
  const reached = new Set<ModuleNode>();
  const visit = (site: ImportSite): void => {
    const { condition, isSpeculative, phase } = site.context;
    if (condition || isSpeculative || phase === 'body') guarded.push(site);
    reached.add(site.file);
  };
  for (const contest of contests) for (const site of contest.claimOf.keys()) visit(site);
  for (const { importers } of reached) yield void importers.forEach(visit);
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
    const family = familyOf(condition);
    if (!holds || name === 'none' || isSet(versionsIn(site.file, scenario), family, name)) continue;
    assumes.push(name === 'unittest' ? name : kind === 'debug' && name === '1' ? 'debug' : `${family} (${name})`);
    versions = withIdentifier(versions, family, name, true);
  }
  const opened = { ...scenario, versions, elseBranches, assumes };
  return likelihoodOf(site, true, opened) ? opened : undefined;
}
