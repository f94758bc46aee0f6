import { isDSource } from '../../../files/paths';
import type { Work } from '../../../files/work';
import type { Analysis } from '../../../modules/loader/analysis';
import type { Failure } from '../../../modules/loader/loader';
import type { Binding, Load } from '../../../modules/loader/registry';
import { pathNamesOf } from '../../../modules/lookup/names';
import { isSafeToDeclare } from './declarations';
import { declarationNote, importNote, importPlace, ownImportBefore, shown, type Finding, type Remedy } from './finding';

/** `import-name-mismatch`. */
export function* checkImportNames(analysis: Analysis): Work<Finding[]> {
  const findings: Finding[] = [];
  const rejected = new Set<Binding['site']>();
  for (const failure of analysis.failures) {
    if (failure.kind === 'unresolved' || !failure.binding || failure.load.name === failure.binding.site.name) continue;
    if (rejected.has(failure.binding.site)) continue;
    rejected.add(failure.binding.site);
    findings.push(describe(analysis, failure.binding, failure.load, 'error', reasonFor(analysis, failure)));
  }
  for (const binding of analysis.suspectBindings) {
    yield;
    const { site, target } = binding;
    if (!target || target.name === site.name || site.file.owner !== 'project' || rejected.has(site)) continue;
    // The implicit import of `object` is reported once, on the file that it finds.
    if (site.index < 0) continue;
    const isTopLevelPackage = target.node.declared === undefined && !site.name.includes('.');
    // A C file cannot say what package it is in.
    if (!isDSource(target.node.path) || target.node.fault || isTopLevelPackage) continue;
    const consequence =
      'This builds only while the two files are compiled separately, and fails when they are compiled together.';
    findings.push(describe(analysis, binding, target, 'warning', consequence));
  }
  return findings;
}

function reasonFor(analysis: Analysis, failure: Exclude<Failure, { kind: 'unresolved' }>): string {
  if (failure.kind === 'endless')
    return 'The name stays unbound, so the compiler loads the file again and again until it crashes.';
  const { clash, load } = failure;
  if (clash.kind === 'package')
    return `The build fails, because \`${clash.name}\` is then both a module and a package.`;
  if (clash.other.node !== load.node)
    return `The build fails, because ${shown(analysis, clash.other.node)} has that name already.`;
  return clash.other.via
    ? `The build fails, because \`import ${clash.other.via.site.name}\` has loaded that file already.`
    : 'The build fails when the files are compiled together; the import works only if they are compiled separately.';
}

function describe(
  analysis: Analysis,
  binding: Binding,
  load: Load,
  severity: 'error' | 'warning',
  consequence: string,
): Finding {
  const { site } = binding;
  const { node, name } = load;
  const own = ownImportBefore(binding);
  const { table, rootsByName } = analysis.graph;
  const remedies: Remedy[] = [];
  // Where the name lacks only its package, the import path that finds the file under it may be a wrong guess.
  const lacksPackage = node.owner === 'project' && site.name.endsWith(`.${name}`);
  // One fix serves all the imports of the file.
  const firstUse = load.via?.site ?? node.importers[0];
  const isImportable = (rootsByName.get(name)?.path ?? table.find(name)) === node.path;
  // A file that others import by the name that it has is not the one to change.
  const isGuessed =
    lacksPackage && !pathNamesOf(table, node.path).some((each) => each.name === name && !each.place.isInferred);
  const isNameInUse = isImportable && !isGuessed && node.importers.some((each) => each.name === name);
  const mayDeclare = node.owner === 'project' && isDSource(node.path) && !isNameInUse;
  if (mayDeclare)
    remedies.push({
      kind: 'declare',
      path: node.path,
      name: site.name,
      isSure: lacksPackage && site === firstUse && isSafeToDeclare(analysis, node, site.name),
    });
  if (isImportable && own === site)
    remedies.push({ kind: 'import', name, isSure: !lacksPackage && table.find(name) === node.path });

  const undeclared = isDSource(node.path) ? 'has no module declaration' : 'is a C file';
  const naming = node.declared === undefined ? `${undeclared} and so is named \`${name}\`` : `declares \`${name}\``;
  const declare = `Make that file declare \`module ${site.name};\``;
  let advice = `${declare}${isImportable ? ` or import \`${name}\`` : ''}.`;
  if (isImportable && !mayDeclare) advice = `Import \`${name}\`.`;
  else if (!isDSource(node.path))
    advice = `Put its folder on the import path and import \`${name}\`, or rename the file.`;
  const where = own === site ? '' : ` in ${shown(analysis, site.file)}`;
  return {
    code: 'import-name-mismatch',
    severity,
    place: importPlace(own),
    message: `\`import ${site.name}\`${where} loads ${shown(analysis, node)}, which ${naming}. ${consequence} ${advice}`,
    related: [declarationNote(analysis, node), ...(own === site ? [] : [importNote(site)])],
    remedies,
  };
}
