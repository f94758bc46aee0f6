import { isDSource } from '../../../files/paths';
import type { Work } from '../../../files/work';
import type { ModuleNode } from '../../../modules/graph/import-graph';
import type { Analysis } from '../../../modules/loader/analysis';
import type { Load } from '../../../modules/loader/registry';
import { pathNamesOf } from '../../../modules/lookup/names';
import { correctNameOf, isReportedAsCopy, isSafeToDeclare } from './declarations';
import {
  declarationNote,
  declarationPlace,
  importPlace,
  isUnimportedProgram,
  ownImportBefore,
  ownImportOf,
  shown,
} from './finding';
import type { Finding, Remedy } from './finding';

/** `module-duplicate`. */
export function* checkDuplicates(analysis: Analysis): Work<Finding[]> {
  const findings: Finding[] = [];
  const reported = new Set<ModuleNode>();
  for (const failure of analysis.failures) {
    if (failure.kind !== 'clash' || failure.clash.kind !== 'taken') continue;
    const { load, clash } = failure;
    if (clash.other.node === load.node || reported.has(load.node)) continue;
    reported.add(load.node).add(clash.other.node);
    findings.push(loadedTogether(analysis, load, clash.other, clash.name));
  }

  const { table, suspects } = analysis.graph;
  const declarers = new Map<string, ModuleNode>();
  for (const node of suspects) {
    yield;
    const name = node.declared;
    if (name === undefined || isUnimportedProgram(node)) continue;
    const first = declarers.get(name);
    if (!first) declarers.set(name, node);
    if (!first || (reported.has(node) && reported.has(first))) continue;
    // Where both lie where their name says, one hides the other, which is another check's business.
    const misplaced = [node, first].filter(
      (each) => !pathNamesOf(table, each.path).some((given) => given.name === name),
    );
    const areRoots = table.isRoot(node.path) && table.isRoot(first.path);
    const copy = [...misplaced, ...(misplaced.length > 0 || areRoots ? [node, first] : [])].find(
      (each) => each.owner === 'project',
    );
    if (!copy) continue;
    const other = copy === node ? first : node;
    const consequence = areRoots
      ? 'One build loads both: the later one gets the name, or code generation fails.'
      : 'A build that loads both fails.';
    findings.push({
      code: 'module-duplicate',
      severity: areRoots ? 'error' : 'warning',
      place: declarationPlace(copy),
      message: `${shown(analysis, other)} also declares \`${name}\`. ${consequence} Rename one of them.`,
      related: [declarationNote(analysis, other)],
      remedies: renamings(analysis, [copy, other]),
    });
  }
  return findings;
}

function loadedTogether(analysis: Analysis, load: Load, other: Load, name: string): Finding {
  const owned = [load.node, other.node].filter((node) => node.owner === 'project');
  const [copy, ...alsoWrong] = owned.filter((node) => isDSource(node.path) && correctNameOf(analysis, node));
  const own: ModuleNode | undefined = copy ?? owned[0];
  let advice = 'Rename one of them.';
  if (alsoWrong.length > 0) advice = 'Give each file the name that its path implies.';
  else if (copy) advice = `Declare \`module ${correctNameOf(analysis, copy)};\` in ${shown(analysis, copy)}.`;
  const site = load.via ? ownImportBefore(load.via) : ownImportOf(load.node);
  return {
    code: 'module-duplicate',
    severity: 'error',
    place: own || !site ? declarationPlace(own ?? load.node) : importPlace(site),
    message:
      `${shown(analysis, other.node)} and ${shown(analysis, load.node)} both have the name \`${name}\`, ` +
      `and one build loads both, so it fails. ${advice}`,
    related: [other.node, load.node].filter((node) => node !== own).map((node) => declarationNote(analysis, node)),
    remedies: renamings(analysis, [load.node, other.node]),
  };
}

function renamings(analysis: Analysis, nodes: readonly ModuleNode[]): Remedy[] {
  return nodes.flatMap((node): Remedy[] => {
    const name = node.owner === 'project' && isDSource(node.path) ? correctNameOf(analysis, node) : undefined;
    if (!name) return [];
    const isSure = isReportedAsCopy(analysis, node) && isSafeToDeclare(analysis, node, name);
    return [{ kind: 'declare', path: node.path, name, isSure }];
  });
}
