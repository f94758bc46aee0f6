import { baseName, isDSource, isWithin, SCRATCH_FOLDER, stemOf } from '../../../files/paths';
import type { Work } from '../../../files/work';
import { rootNameOf, type ImportGraph, type ImportSite, type ModuleNode } from '../../../modules/graph/import-graph';
import { isIncluded } from '../../../modules/graph/include-patterns';
import type { Analysis } from '../../../modules/loader/analysis';
import { expectedNameOf, pathForName } from '../../../modules/lookup/expected-name';
import { moduleStemOf } from '../../../modules/lookup/names';
import { scanOf } from '../../../syntax/scan/scan';
import {
  declarationPlace,
  importNote,
  isUnimportedProgram,
  MAX_RELATED,
  shown,
  type Finding,
  type Remedy,
} from './finding';
import { blameImportPaths } from './misplaced-import-paths';

/** `module-name-mismatch` and `module-declaration-missing`. */
export function* checkDeclarations(analysis: Analysis): Work<Finding[]> {
  const findings = new Map<ModuleNode, Finding>();
  for (const node of analysis.graph.suspects) {
    const isUsed = analysis.loads.has(node) || node.importers.some((site) => analysis.bindings.has(site));
    if (!isUsed || node.owner !== 'project' || node.fault || !isDSource(node.path)) continue;
    const finding =
      node.declared === undefined ? checkMissing(analysis, node) : checkMismatch(analysis, node, node.declared);
    if (finding) findings.set(node, finding);
    yield;
  }
  return blameImportPaths(analysis.graph.table, findings);
}

/** The name that a file should have in place of its own, if they differ. A program that nothing imports may have any. */
export function correctNameOf({ graph }: Analysis, node: ModuleNode): string | undefined {
  const current = rootNameOf(node);
  if (isUnimportedProgram(node)) return undefined;
  const importedAs = node.importers.map((site) => site.name);
  const expected = expectedNameOf(graph.table, node.path, current, importedAs);
  return expected === current || IMPLICIT_IMPORTS.has(expected) || mayMixInMain(graph, node) ? undefined : expected;
}

/** The compiler loads these files by itself, and knows what they declare. */
const IMPLICIT_IMPORTS = new Set<string | undefined>(['object', '__importc_builtins']);

/** Whether the file may be a program whose `main` comes from a mixin. A copy of another module is none. */
function mayMixInMain({ table, roots }: ImportGraph, node: ModuleNode): boolean {
  if (node.importers.length > 0 || !node.declared || node.declared.includes('.') || table.find(node.declared))
    return false;
  const source = table.files.source(node.path);
  const hasMixin = source !== undefined && scanOf(source).hasModuleMixin;
  return hasMixin && !(table.isRoot(node.path) && roots.some((root) => root.hasMain));
}

function checkMismatch(analysis: Analysis, node: ModuleNode, declared: string): Finding | undefined {
  const expected = correctNameOf(analysis, node);
  if (expected === undefined) return undefined;
  const { table } = analysis.graph;
  const byPath = node.importers.filter((site) => site.name !== declared);
  const byDeclaration = importsNaming(analysis, declared);
  const rival = table.find(declared);
  if (isReportedAsCopy(analysis, node)) return undefined;
  const destination = rival === undefined ? pathForName(table, node.path, declared) : undefined;

  let consequence = '';
  if (rival !== undefined) {
    consequence = ` \`${declared}\` is the name of ${shown(analysis, rival)}.`;
  } else if (byDeclaration.length > 0) {
    consequence = ` \`import ${declared}\` works only if this file is compiled together with the importer.`;
  } else if (byPath.length > 0) {
    consequence = ` \`import ${byPath[0].name}\` works only if this file is compiled separately from the importer.`;
  }
  const remedies: Remedy[] = [
    { kind: 'declare', path: node.path, name: expected, isSure: isSafeToDeclare(analysis, node, expected) },
  ];
  if (destination) remedies.push({ kind: 'move', path: node.path, to: destination, isSure: false });
  const move = destination && `the file to ${shown(analysis, destination)}`;
  let advice = `Declare \`module ${expected};\`${move ? ` or move ${move}` : ''}.`;
  // A new name alone would break the imports that work today.
  if (rival === undefined && byDeclaration.length > 0) {
    const rename = `\`module ${expected};\` and change every \`import ${declared}\``;
    advice = move ? `Move ${move}, or declare ${rename}.` : `Declare ${rename}.`;
  }
  return {
    code: 'module-name-mismatch',
    severity: 'warning',
    place: declarationPlace(node),
    message: `This file declares \`${declared}\`, but its path makes it \`${expected}\`.${consequence} ${advice}`,
    related: [...byPath, ...(rival === undefined ? byDeclaration : [])].slice(0, MAX_RELATED).map(importNote),
    remedies,
  };
}

/** A misnamed file that is compiled with its original, and that nothing else is wrong with, gets `module-duplicate` alone. */
export function isReportedAsCopy({ graph }: Analysis, node: ModuleNode): boolean {
  const { table, nodes } = graph;
  const original = node.declared === undefined ? undefined : nodes.get(table.find(node.declared) ?? '');
  if (!original || original === node || original.declared !== node.declared) return false;
  return (
    table.isRoot(node.path) && table.isRoot(original.path) && node.importers.every(({ name }) => name === node.declared)
  );
}

function checkMissing(analysis: Analysis, node: ModuleNode): Finding | undefined {
  const stem = stemOf(node.path);
  const isLoadedByPath = analysis.loads.get(node)?.via !== undefined;
  const isImpossible =
    !/^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(stem) && !isLoadedByPath && !isWithin(SCRATCH_FOLDER, node.path);
  const expected =
    correctNameOf(analysis, node) ??
    (isImpossible ? stem.replace(/\P{ID_Continue}/gu, '_').replace(/^(?=\d)/, '_') : undefined);
  // An import names a file after its last component, whatever -mv has called the file.
  if (expected === undefined || (isLoadedByPath && !node.isPackageFile && !expected.includes('.'))) return undefined;
  const cause = isImpossible
    ? `${baseName(node.path)} has no module declaration, and \`${stem}\` is no identifier, so the compiler rejects the file.`
    : `Without a module declaration this file is named \`${stem}\`, but its path makes it \`${expected}\`.`;
  const isStemImported = !isImpossible && node.importers.some((site) => site.name === stem);
  return {
    code: 'module-declaration-missing',
    severity: isImpossible ? 'error' : 'warning',
    place: declarationPlace(node),
    message: `${cause} Add \`module ${expected};\`${isStemImported ? ` and change every \`import ${stem}\`` : ''}.`,
    related: node.importers.slice(0, MAX_RELATED).map(importNote),
    remedies: [{ kind: 'declare', path: node.path, name: expected, isSure: isSafeToDeclare(analysis, node, expected) }],
  };
}

/** Whether the file can take that name with every import keeping its file, and no other cure is as likely. */
export function isSafeToDeclare(analysis: Analysis, node: ModuleNode, name: string): boolean {
  const { table, nodes, rootsByName } = analysis.graph;
  const current = rootNameOf(node);
  const holder = rootsByName.get(name)?.path ?? table.find(name) ?? node.path;
  if (moduleStemOf(holder) !== moduleStemOf(node.path)) return false;
  const isCompiledAs = (each: string): boolean => isIncluded(table.build, each, node.path);
  if (isCompiledAs(current) && !isCompiledAs(name) && !table.isRoot(node.path)) return false;
  const boundTo = (imported: string): ModuleNode[] =>
    (nodes.get(table.find(imported) ?? '')?.importers ?? [])
      .concat(importsNaming(analysis, imported))
      .flatMap((site) => (site.name === imported ? (analysis.bindings.get(site)?.target?.node ?? []) : []));
  if (boundTo(name).some((target) => target !== node)) return false;
  const rivalPath = table.find(current);
  // Imports of a declared name suggest as much that the file lies in the wrong place.
  if (rivalPath === undefined) return node.declared === undefined || importsNaming(analysis, current).length === 0;
  if (rivalPath === node.path) return boundTo(current).length === 0;
  // With swapped names, either the declarations or the files could change places.
  const rival = table.files.source(rivalPath);
  if (!rival || (node.declared !== undefined && table.nameOf(rival) !== current)) return false;
  const failsAlready = analysis.failures.some(
    (failure) =>
      failure.kind === 'clash' &&
      failure.clash.kind === 'taken' &&
      failure.clash.name === current &&
      failure.load.node !== failure.clash.other.node,
  );
  return failsAlready || !boundTo(current).includes(node);
}

/** The imports of a name that no file has by its path. */
function importsNaming({ graph }: Analysis, name: string): readonly ImportSite[] {
  const root = graph.rootsByName.get(name);
  return root ? root.importers.filter((site) => site.name === name) : (graph.unfoundImports.get(name) ?? []);
}
