import type { Specification } from '../../conditions/condition';
import { isDSource, stemOf } from '../../files/paths';
import type { Work } from '../../files/work';
import type { Owner } from '../../project/build';
import { lastComponentOf } from '../../syntax/dotted-names';
import { declarationOf, scanOf, type CodeContext, type ModuleConstructor } from '../../syntax/scan/scan';
import type { ModuleTable } from '../lookup/module-table';
import { isPackageFile, isStdlibName } from '../lookup/names';
import { isIncluded } from './include-patterns';

/** Every file that any branch of the build could load, with its imports. It holds no positions, so it outlives most edits. */
export interface ImportGraph {
  readonly table: ModuleTable;
  readonly nodes: ReadonlyMap<string, ModuleNode>;
  readonly roots: readonly ModuleNode[];
  readonly looseFiles: readonly ModuleNode[];
  /** The first root of each name. */
  readonly rootsByName: ReadonlyMap<string, ModuleNode>;
}

export interface ModuleNode {
  readonly path: string;
  readonly owner: Owner;
  readonly declared: string | undefined;
  readonly deprecation: string | undefined;
  readonly isPackageFile: boolean;
  /** Why the file cannot be read. */
  readonly fault: string | undefined;
  hasMain: boolean;
  declaresAggregate: boolean;
  toleratesCycles: boolean;
  /** Empty for a module of the standard library, unless something makes its imports matter. */
  sites: readonly ImportSite[];
  specifications: readonly Specification[];
  constructors: readonly Omit<ModuleConstructor, 'start' | 'end'>[];
  /** The imports whose lookup finds this file, and those that name it as a root. */
  readonly importers: ImportSite[];
}

export interface ImportSite {
  readonly file: ModuleNode;
  /** Into the imports of the file's scan; -1 for the implicit import of `object`. */
  readonly index: number;
  readonly name: string;
  readonly context: CodeContext;
  /** The root of that name, else the file that lookup finds: the binding when no misnamed file interferes. */
  readonly target: ModuleNode | undefined;
}

/** Adds each file that it reads to `consulted`. */
export function* buildImportGraph(table: ModuleTable, consulted: Set<string>): Work<ImportGraph> {
  const { build, files } = table;
  const nodes = new Map<string, ModuleNode>();
  const rootsByName = new Map<string, ModuleNode>();
  const nodeAt = (path: string): ModuleNode => {
    let node = nodes.get(path);
    if (!node) nodes.set(path, (node = readNode(table, path)));
    consulted.add(path);
    return node;
  };
  const siteIn = (file: ModuleNode, index: number, name: string, context: CodeContext): ImportSite => {
    const importer = build.importBindings ? files.source(file.path) : undefined;
    const path = rootsByName.get(name)?.path ?? table.find(name, importer);
    const site = { file, index, name, context, target: path === undefined ? undefined : nodeAt(path) };
    site.target?.importers.push(site);
    return site;
  };
  const readImports = (node: ModuleNode): void => {
    const source = isDSource(node.path) ? files.source(node.path) : undefined;
    if (!source) return;
    const { imports, specifications, constructors, hasMain, declaresAggregate, toleratesCycles } = scanOf(source);
    node.sites = imports.map(({ name, context }, index) => siteIn(node, index, name, context));
    Object.assign(node, { specifications, constructors, hasMain, declaresAggregate, toleratesCycles });
  };

  for (const path of [...build.roots, ...build.looseFiles]) {
    const node = nodeAt(path);
    if (table.isRoot(path) && !rootsByName.has(rootNameOf(node))) rootsByName.set(rootNameOf(node), node);
    yield;
  }
  const [roots, looseFiles] = [build.roots, build.looseFiles].map((paths) => [...new Set(paths)].map(nodeAt));
  const runtime = table.find('object');
  // The standard library's own imports matter only when the project takes one of its names.
  let intrudes = runtime !== undefined && table.ownerOf(runtime) === 'project';
  const library = new Set<ModuleNode>();
  for (const node of nodes.values()) {
    if (node.owner === 'stdlib' && !isIncluded(build, rootNameOf(node), node.path)) {
      library.add(node);
      continue;
    }
    readImports(node);
    intrudes ||= intrudesOnLibrary(node);
    yield;
  }
  if (intrudes) {
    const known = new Set(nodes.values());
    for (const node of runtime === undefined ? [] : [...roots, ...looseFiles]) {
      node.sites = [siteIn(node, -1, 'object', IMPLICIT), ...node.sites];
    }
    for (const node of nodes.values()) if (library.has(node) || !known.has(node)) yield void readImports(node);
  }
  return { table, nodes, roots, looseFiles, rootsByName };
}

export function rootNameOf(node: ModuleNode): string {
  return node.declared ?? stemOf(node.path);
}

/** The name that the compiler gives a file that it loads for an import. */
export function loadedNameOf(node: ModuleNode, importedName: string): string {
  return node.declared ?? lastComponentOf(importedName);
}

const NONE: readonly never[] = [];
const IMPLICIT: CodeContext = {
  phase: 'module',
  condition: undefined,
  isSpeculative: false,
  isInferred: false,
  isDeprecated: true,
};

function readNode(table: ModuleTable, path: string): ModuleNode {
  const file = isDSource(path) ? table.files.read(path) : undefined;
  const owner = table.ownerOf(path);
  // Scanning now, while the text is at hand, saves reading it twice.
  const declaration =
    file?.kind !== 'source' ? undefined : owner === 'stdlib' ? declarationOf(file) : scanOf(file).declaration;
  return {
    path,
    owner,
    declared: declaration?.name,
    deprecation: declaration?.deprecation,
    isPackageFile: isPackageFile(path),
    fault: file?.kind === 'unreadable' ? file.reason : undefined,
    hasMain: false,
    declaresAggregate: false,
    toleratesCycles: false,
    sites: NONE,
    specifications: NONE,
    constructors: NONE,
    importers: [],
  };
}

function intrudesOnLibrary(node: ModuleNode): boolean {
  const name = rootNameOf(node);
  if (!isStdlibName(name)) return false;
  return (
    (!name.includes('.') && name !== 'object' && !node.isPackageFile) ||
    node.importers.some((site) => site.name !== name)
  );
}
