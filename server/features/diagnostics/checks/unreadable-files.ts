import type { Analysis } from '../../../modules/loader/analysis';
import { importPlace, ownImportOf, shown, startPlace, type Finding } from './finding';

/** `file-unreadable`, for modules and import paths. */
export function checkUnreadableFiles(analysis: Analysis): Finding[] {
  const { table } = analysis.graph;
  const findings: Finding[] = [];
  for (const { node, via } of analysis.suspectLoads) {
    if (node.fault === undefined) continue;
    const site = node.owner === 'project' ? undefined : ownImportOf(node);
    const isNeeded = via ? via.isCertain : table.isRoot(node.path) || node.importers.length > 0;
    const file = table.files.read(node.path);
    const isTooLarge = file.kind === 'unreadable' && file.isTooLarge;
    findings.push({
      code: 'file-unreadable',
      // The compiler has no limit on size.
      severity: isNeeded && !isTooLarge ? 'error' : 'warning',
      place: site ? importPlace(site) : startPlace(node.path),
      message: `${shown(analysis, node)} cannot be read: ${node.fault}.`,
    });
  }
  for (const { path } of table.places) {
    const fault = table.files.faultOfFolder(path);
    const message = `The folder ${shown(analysis, path)} cannot be read: ${fault}.`;
    if (fault) findings.push({ code: 'file-unreadable', severity: 'warning', place: startPlace(path), message });
  }
  return findings;
}
