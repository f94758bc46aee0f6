import { isDSource } from '../../../files/paths';
import type { Work } from '../../../files/work';
import { rootNameOf } from '../../../modules/graph/import-graph';
import type { Analysis } from '../../../modules/loader/analysis';
import { candidatesFor } from '../../../modules/lookup/lookup';
import type { ModuleTable } from '../../../modules/lookup/module-table';
import { lastComponentOf } from '../../../syntax/dotted-names';
import { scanOf } from '../../../syntax/scan/scan';
import { declarationPlace, shown, type Finding } from './finding';

/** `module-shadowed`, for files. Archives that hide each other are checked with the archives. */
export function* checkShadowedFiles(analysis: Analysis): Work<Finding[]> {
  const { table } = analysis.graph;
  const findings = new Map<string, Finding>();
  const names = new Set<string>();
  for (const { node } of analysis.suspectLoads) {
    const name = node.declared ?? node.importers[0]?.name ?? rootNameOf(node);
    if (names.has(name)) continue;
    names.add(name);
    const candidates = [...candidatesFor(table, name, true)];
    // The working folder may offer again a file that an archive hides on an import path.
    const visible = candidates.filter(({ path }) => !candidates.some((other) => other.hiddenBy && other.path === path));
    const [winner, ...losers] =
      visible.length > 1 ? new Set(visible.map(({ path }) => table.files.realPath(path))) : [];
    for (const loser of losers.filter((path) => isLost(table, name, winner, path))) {
      findings.set(loser, {
        code: 'module-shadowed',
        severity: 'warning',
        place: declarationPlace({ path: loser }),
        message: `\`import ${name}\` never finds ${shown(analysis, loser)}, because ${shown(analysis, winner)} comes first. Remove or rename one of them.`,
        related: [{ place: declarationPlace({ path: winner }), message: 'This file wins' }],
      });
    }
    yield;
  }
  return [...findings.values()];
}

function isLost(table: ModuleTable, name: string, winner: string, loser: string): boolean {
  const isInterface = winner.endsWith('.di') && loser.endsWith('.d');
  if (!isDSource(loser) || isInterface || table.isRoot(loser) || table.ownerOf(loser) !== 'project') return false;
  const source = table.files.source(loser);
  return (
    source !== undefined &&
    [name, lastComponentOf(name), 'package'].includes(table.nameOf(source)) &&
    !scanOf(source).hasMain
  );
}
