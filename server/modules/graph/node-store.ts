import { withSpecifications } from '../../conditions/condition';
import type { VersionSet } from '../../conditions/version-set';
import { extensionOf, isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Owner } from '../../project/build';
import { lastComponentOf } from '../../syntax/dotted-names';
import { declarationOf, scanOf, type CodeContext, type Phase, type Scan } from '../../syntax/scan/scan';
import { ImportReader, type ImportList, type ListedImport } from '../lookup/imports';
import { candidatesFor } from '../lookup/lookup';
import type { ModuleTable } from '../lookup/module-table';
import { isPackageFile, isStdlibName, moduleStemOf } from '../lookup/names';
import { loadedNameOf, rootNameOf, type ImportGraph, type ImportSite, type ModuleNode } from './import-graph';
import { isIncluded } from './include-patterns';
import { IntList, NONE } from './int-list';
import { NameTree } from './name-tree';

export const PASSES: Record<Phase, number> = { module: 1, member: 2, body: 3 };

/**
 * Every file that the imports of one build have led to, each read once and again after an edit. Files and imports are
 * numbered, and what a walk over the whole build needs of them is kept in lists by number.
 */
export class NodeStore {
  readonly nodes: StoredNode[] = [];
  readonly byPath = new Map<string, StoredNode>();
  /** A node's imports have the numbers from `firstSite` up to `endSite`. */
  readonly firstSite = new IntList();
  readonly endSite = new IntList();

  readonly sites: ImportSite[] = [];
  readonly siteFile = new IntList();
  readonly siteTarget = new IntList();
  readonly sitePass = new IntList();
  /** 1 under a condition or in a template, else 0. */
  readonly siteIsGuarded = new IntList();

  readonly roots = new Set<ModuleNode>();
  readonly looseFiles = new Set<ModuleNode>();
  readonly rootsByName = new Map<string, ModuleNode>();
  readonly programs: ModuleNode[] = [];
  /** The nodes that bear on the order of module constructors. */
  readonly constructing = new Set<ModuleNode>();
  /** The nodes outside the standard library that have one of its names. */
  readonly namedLikeLibrary: ModuleNode[] = [];
  /** The latest graph over these nodes, which knows their importers. */
  graph: ImportGraph | undefined;

  /** How many nodes are roots or loose files. */
  inputNodeCount = 0;
  private readonly nodeFlags = new IntList();
  private inputCount = 0;
  private readonly unread = new Set<StoredNode>();
  private readonly names = new NameTree((id) => this.flag(id, IS_SUSPECT));
  /** Replaced when an edit outdates it. The nodes that it has served are then read again. */
  private reader: ImportReader;
  private readonly servedByReader = new Set<StoredNode>();

  /** Without `readsLibrary`, the standard library's own imports and the implicit one of `object` are left out. */
  constructor(
    readonly table: ModuleTable,
    private readonly readsLibrary: boolean,
  ) {
    this.reader = this.newReader();
  }

  /** See `ImportGraph.suspects`. Every file with an irregular name is one. */
  isSuspect(node: number): boolean {
    return (this.nodeFlags.get(node) & IS_SUSPECT) !== 0;
  }

  /** Whether `-i` compiles the file under its own name. */
  isIncluded(node: number): boolean {
    return (this.nodeFlags.get(node) & IS_INCLUDED) !== 0;
  }

  mayImportInBody(node: number): boolean {
    return (this.nodeFlags.get(node) & HAS_IMPORT_IN_BODY) !== 0;
  }

  /** Whether the store has that file. */
  noteEdit(path: string): boolean {
    const node = this.byPath.get(path);
    if (!node) return false;
    this.unread.add(node);
    if (this.reader.isOutdatedBy(path)) {
      this.reader = this.newReader();
      for (const served of this.servedByReader) this.unread.add(served);
    }
    return true;
  }

  /** Reads what is new or edited. A later call goes on where an abandoned one stopped. */
  *update(): Work<void> {
    const { roots, looseFiles } = this.table.build;
    while (this.inputCount < roots.length + looseFiles.length) {
      const index = this.inputCount++;
      const isRoot = index < roots.length;
      const node = this.nodeAt(isRoot ? roots[index] : looseFiles[index - roots.length]);
      (isRoot ? this.roots : this.looseFiles).add(node);
      if (isRoot && !this.rootsByName.has(rootNameOf(node))) this.rootsByName.set(rootNameOf(node), node);
      // Scanning now, while the text is at hand, saves reading it twice.
      const source = node.owner !== 'stdlib' && this.sourceOf(node);
      if (source && scanOf(source).hasMain && !isRoot) this.programs.push(node);
      this.inputNodeCount = this.nodes.length;
      yield;
    }
    for (const node of this.unread) {
      this.unread.delete(node);
      this.readImports(node);
      yield;
    }
  }

  private nodeAt(path: string): StoredNode {
    const known = this.byPath.get(path);
    if (known) return known;
    const node = new StoredNode(this, this.nodes.length, path);
    const name = rootNameOf(node);
    this.nodes.push(node);
    this.byPath.set(path, node);
    this.unread.add(node);
    this.nodeFlags.push(isIncluded(this.table.build, name, path) ? IS_INCLUDED : 0);
    this.firstSite.push(0);
    this.endSite.push(0);
    if (isInItsPlace(this.table, node)) this.names.addFile(name, node.id, node.isPackageFile);
    else this.suspect(node);
    if (isStdlibName(name) && !this.isLibrary(node)) this.namedLikeLibrary.push(node);
    return node;
  }

  private sourceOf({ path }: ModuleNode): SourceFile | undefined {
    return isDText(path) ? this.table.files.source(path) : undefined;
  }

  private readImports(node: StoredNode): void {
    const source = this.sourceOf(node);
    if (!source) return;
    node.deprecation = declarationOf(source)?.deprecation;
    if (node.deprecation !== undefined) this.suspect(node);
    if (this.isLibrary(node) && !this.readsLibrary) return;
    const scan = scanOf(source);
    node.take(scan);
    if (scan.importPathPragmas.length > 0) this.suspect(node);
    if (scan.constructors.length + scan.mixins.length > 0 || scan.toleratesCycles) this.constructing.add(node);

    const targetOf = (name: string): string | undefined => this.targetOf(name, source);
    const first = this.sites.length;
    const runtime = this.readsLibrary && (this.roots.has(node) || this.looseFiles.has(node)) && targetOf('object');
    if (runtime) this.addSite(node, 'imports', -1, 'object', IMPLICIT, runtime);
    if (scan.quotedImports.length === 0) {
      scan.imports.forEach(({ name, context }, at) => this.addSite(node, 'imports', at, name, context, targetOf(name)));
    } else {
      this.servedByReader.add(node);
      for (const each of this.reader.list(source)) this.addListed(node, each, targetOf(each.name));
    }
    node.sites = this.sites.slice(first);
    this.firstSite.set(node.id, first);
    this.endSite.set(node.id, this.sites.length);
  }

  private newReader(): ImportReader {
    return new ImportReader(this.table, (name, importer) => this.targetOf(name, importer));
  }

  private targetOf(name: string, importer: SourceFile): string | undefined {
    return this.rootsByName.get(name)?.path ?? this.table.find(name, importer);
  }

  /**
   * A string that may never be mixed in must cause no finding. So it counts only if it finds a module that declares that
   * name, and it may use a deprecated one.
   */
  private addListed(
    file: ModuleNode,
    { form, list, index, name, context }: ListedImport,
    path: string | undefined,
  ): void {
    if (form !== 'string') return this.addSite(file, list, index, name, context, path);
    const target = path !== undefined && isDSource(path) ? this.table.files.source(path) : undefined;
    if (target && declarationOf(target)?.name === name)
      this.addSite(file, list, index, name, { ...context, isDeprecated: true }, path);
  }

  private addSite(
    file: ModuleNode,
    list: ImportList,
    index: number,
    name: string,
    context: CodeContext,
    path: string | undefined,
  ): void {
    const target = path === undefined ? undefined : this.nodeAt(path);
    this.sites.push({ id: this.sites.length, file, list, index, name, context, target });
    this.siteFile.push(file.id);
    this.siteTarget.push(target?.id ?? NONE);
    this.sitePass.push(PASSES[context.phase]);
    this.siteIsGuarded.push(context.condition || context.isSpeculative ? 1 : 0);
    if (context.phase === 'body') this.flag(file.id, HAS_IMPORT_IN_BODY);
    if (!target) return this.names.addUnresolved(name);
    if (target.declared === name) return;
    const loadedName = loadedNameOf(target, name);
    // Where a package.d takes the imported name, the registry files the target beside it under its own last component.
    const refiled = name.replace(/[^.]*$/, lastComponentOf(loadedName));
    for (const each of [name, loadedName, refiled]) this.names.addIrregular(each);
  }

  private isLibrary({ id, owner }: ModuleNode): boolean {
    return owner === 'stdlib' && !this.isIncluded(id);
  }

  private suspect(node: ModuleNode): void {
    this.flag(node.id, IS_SUSPECT);
    this.names.addIrregular(rootNameOf(node));
  }

  private flag(id: number, flag: number): void {
    this.nodeFlags.set(id, this.nodeFlags.get(id) | flag);
  }
}

/** An edit that changes a read-only field replaces the whole store. */
class StoredNode implements ModuleNode {
  readonly owner: Owner;
  readonly declared: string | undefined;
  readonly isPackageFile: boolean;
  readonly fault: string | undefined;
  deprecation: string | undefined = undefined;
  sites: readonly ImportSite[] = NO_SITES;
  scan: Scan | undefined = undefined;
  private versions: { readonly build: VersionSet; readonly own: VersionSet } | undefined = undefined;

  constructor(
    private readonly store: NodeStore,
    readonly id: number,
    readonly path: string,
  ) {
    const file = isDText(path) ? store.table.files.read(path) : undefined;
    const source = file?.kind === 'source' ? file : undefined;
    this.owner = store.table.ownerOf(path);
    this.declared = source ? declarationOf(source)?.name : store.table.cNameAt(path);
    this.isPackageFile = isPackageFile(path);
    this.fault = file?.kind === 'unreadable' ? file.reason : undefined;
  }

  get hasMain(): boolean {
    return this.owner !== 'stdlib' && this.scan?.hasMain === true;
  }

  get importers(): readonly ImportSite[] {
    return this.store.graph?.importersOf(this) ?? NO_SITES;
  }

  versionsUnder(build: VersionSet): VersionSet {
    if (!this.scan?.specifications.length) return build;
    if (this.versions?.build !== build)
      this.versions = { build, own: withSpecifications(build, this.scan.specifications) };
    return this.versions.own;
  }

  take(scan: Scan): void {
    this.scan = scan;
    this.versions = undefined;
  }
}

/** The bits of `nodeFlags`. */
const IS_SUSPECT = 1;
const IS_INCLUDED = 2;
const HAS_IMPORT_IN_BODY = 4;

const NO_SITES: readonly ImportSite[] = [];
const IMPLICIT: CodeContext = {
  phase: 'module',
  condition: undefined,
  isSpeculative: false,
  isInferred: false,
  isDeprecated: true,
};

/** A root with no ending is a dub script. */
function isDText(path: string): boolean {
  return isDSource(path) || extensionOf(path) === '';
}

/** Whether it is the only file that lookup could find under its declared name, with no folder of that name beside it. */
function isInItsPlace(table: ModuleTable, { path, declared, isPackageFile }: ModuleNode): boolean {
  if (declared === undefined || table.find(declared) !== path) return false;
  for (const candidate of candidatesFor(table, declared, true)) {
    if (candidate.path !== path && table.files.realPath(candidate.path) !== path) return false;
  }
  return isPackageFile || table.files.kindOf(moduleStemOf(path)) !== 'folder';
}
