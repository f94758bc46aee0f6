import { extensionOf, isDSource, joinPath } from '../../../files/paths';
import type { Work } from '../../../files/work';
import { rootNameOf, type ModuleNode } from '../../../modules/graph/import-graph';
import type { Analysis } from '../../../modules/loader/analysis';
import { isPackageFile, moduleStemOf } from '../../../modules/lookup/names';
import { lastComponentOf, packagesOf } from '../../../syntax/dotted-names';
import { declarationOf } from '../../../syntax/scan/scan';
import {
  declarationNote,
  declarationPlace,
  importNote,
  importPlace,
  isUnimportedProgram,
  ownImportBefore,
  ownImportOf,
} from './finding';
import { shown, type Finding, type Note, type Place } from './finding';

/** `module-package-conflict`. */
export function* checkPackageConflicts(analysis: Analysis): Work<Finding[]> {
  const findings = new Map<ModuleNode, Finding>();
  for (const failure of analysis.failures) {
    if (failure.kind !== 'clash' || failure.clash.kind !== 'package' || findings.has(failure.clash.plain.node))
      continue;
    const { name, plain, cause } = failure.clash;
    const [inner, note] =
      'site' in cause ? [cause.site.name, importNote(cause.site)] : [cause.name, declarationNote(analysis, cause.node)];
    const site = failure.binding ? ownImportBefore(failure.binding) : ownImportOf(plain.node);
    const place = plain.node.owner === 'project' || !site ? declarationPlace(plain.node) : importPlace(site);
    findings.set(plain.node, describe(analysis, { plain: plain.node, name, inner, note, place }, 'error'));
  }

  const members = new Map<string, ModuleNode>();
  for (const node of analysis.graph.suspects) {
    yield;
    if (node.declared === undefined || members.has(node.declared.slice(0, node.declared.lastIndexOf('.')))) continue;
    for (const name of packagesOf(node.declared)) members.set(name, node);
  }
  for (const { node: plain } of analysis.suspectLoads) {
    if (plain.owner !== 'project' || plain.isPackageFile || findings.has(plain) || !isDSource(plain.path)) continue;
    const name = rootNameOf(plain);
    const member = isUnimportedProgram(plain) ? undefined : (members.get(name) ?? memberOnDisk(analysis, plain, name));
    if (member?.declared) {
      const note = {
        place: declarationPlace(member),
        message: `${shown(analysis, member)} declares \`${member.declared}\``,
      };
      findings.set(
        plain,
        describe(analysis, { plain, name, inner: member.declared, note, place: declarationPlace(plain) }, 'warning'),
      );
    }
    yield;
  }
  return [...findings.values()];
}

interface Conflict {
  readonly plain: ModuleNode;
  readonly name: string;
  /** A name inside the package. */
  readonly inner: string;
  readonly note: Note;
  readonly place: Place;
}

function describe(
  analysis: Analysis,
  { plain, name, inner, note, place }: Conflict,
  severity: 'error' | 'warning',
): Finding {
  const stem = moduleStemOf(plain.path);
  const to = joinPath(stem, `package${extensionOf(plain.path)}`);
  const fitsPath =
    isDSource(plain.path) &&
    stem.endsWith(`/${lastComponentOf(name)}`) &&
    !plain.isPackageFile &&
    !analysis.graph.table.files.kindOf(to);
  const isMovable = fitsPath && plain.owner === 'project' && !analysis.graph.table.files.memberAt(plain.path);
  const renaming = isDSource(plain.path)
    ? 'Rename the module, or make it the package.d of that package.'
    : 'Rename the file.';
  return {
    code: 'module-package-conflict',
    severity,
    place,
    message:
      `\`${name}\` is the module in ${shown(analysis, plain)} and also the package of \`${inner}\`, so ` +
      `${severity === 'error' ? 'the build' : 'a build that loads both'} fails. ` +
      (fitsPath ? `Move the file to ${shown(analysis, to)}.` : renaming),
    related: [note, ...(place.path === plain.path ? [] : [declarationNote(analysis, plain)])],
    remedies: isMovable ? [{ kind: 'move', path: plain.path, to, isSure: true }] : [],
  };
}

/** A module of the package that the build does not load. */
function memberOnDisk(
  { graph }: Analysis,
  plain: ModuleNode,
  name: string,
): { path: string; declared: string } | undefined {
  const { files } = graph.table;
  const folder = moduleStemOf(plain.path);
  for (const entry of files.kindOf(folder) === 'folder' ? (files.list(folder)?.keys() ?? []) : []) {
    const path = joinPath(folder, entry);
    const source = isDSource(path) && !isPackageFile(path) ? files.source(path) : undefined;
    const declared = source && declarationOf(source)?.name;
    if (declared?.startsWith(`${name}.`)) return { path, declared };
  }
  return undefined;
}
