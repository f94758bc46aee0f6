import type { VersionSet } from '../../conditions/version-set';
import { stemOf } from '../../files/paths';
import type { Owner } from '../../project/build';
import { lastComponentOf } from '../../syntax/dotted-names';
import type { CodeContext, Scan } from '../../syntax/scan/scan';
import { addTo } from '../../text/lists';
import type { ImportList } from '../lookup/imports';
import type { ModuleTable } from '../lookup/module-table';
import { NONE } from './int-list';
import type { NodeStore } from './node-store';

export interface ModuleNode {
  /** Its number in the `NodeStore`. It depends on past edits, so no result may depend on it. */
  readonly id: number;
  readonly path: string;
  readonly owner: Owner;
  readonly declared: string | undefined;
  readonly deprecation: string | undefined;
  readonly isPackageFile: boolean;
  /** Why the file cannot be read. */
  readonly fault: string | undefined;
  readonly hasMain: boolean;
  /** Undefined where `sites` are not read. Its positions may be those of an older text. */
  readonly scan: Scan | undefined;
  /** Empty for a module of the standard library, unless something makes its imports matter. */
  readonly sites: readonly ImportSite[];
  /** The imports whose lookup finds this file, and those that name it as a root. */
  readonly importers: readonly ImportSite[];
  /** The build's identifiers with those that the module sets for itself. */
  versionsUnder(build: VersionSet): VersionSet;
}

export interface ImportSite {
  /** Its number in the `NodeStore`. */
  readonly id: number;
  readonly file: ModuleNode;
  /** The list of the file's scan that has it. */
  readonly list: ImportList;
  /** Into that list; -1 for the implicit import of `object`. */
  readonly index: number;
  readonly name: string;
  readonly context: CodeContext;
  /** The root of that name, else the file that lookup finds: the binding when no misnamed file interferes. */
  readonly target: ModuleNode | undefined;
}

/** A map whose entries are made when they are asked for. */
export interface LazyMap<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  values(): Iterable<Value>;
}

/**
 * Every file that any branch of the build could load, with its imports. It holds until the imports of one of them
 * change. All its lists are in breadth-first order from the roots and loose files.
 */
export class ImportGraph {
  readonly table: ModuleTable;
  /** By path. */
  readonly nodes: LazyMap<string, ModuleNode>;
  /** The first root of each name. */
  readonly rootsByName: ReadonlyMap<string, ModuleNode>;
  readonly roots: readonly ModuleNode[];
  /**
   * The files that may have a fault or take part in one, and maybe a few more. Any other file is readable and not
   * deprecated, is the only one of its name, lies where that name says, and is imported by no other name.
   */
  readonly suspects: ModuleNode[] = [];
  /** The imports that find a suspect or nothing. */
  readonly suspectSites: ImportSite[] = [];
  /** By name: the imports that find nothing. */
  readonly unfoundImports = new Map<string, ImportSite[]>();
  /** By node number: its place in the order, from 1. It is 0 for a file that the build no longer reaches. */
  private readonly ranks: Int32Array;
  /** The numbers of the imports of node `n` are in `importerIds`, from `importerStarts[n]` up to the next node's start. */
  private readonly importerStarts: Int32Array;
  private readonly importerIds: Int32Array;
  private readonly importers = new Map<ModuleNode, readonly ImportSite[]>();

  /** The store must be up to date. */
  constructor(readonly store: NodeStore) {
    const { nodes, sites, byPath, firstSite, endSite, siteTarget } = store;
    this.table = store.table;
    this.rootsByName = store.rootsByName;
    this.roots = [...store.roots];
    const ranks = (this.ranks = new Int32Array(nodes.length));
    const starts = (this.importerStarts = new Int32Array(nodes.length + 1));
    const order = new Int32Array(nodes.length);
    let count = 0;
    // The roots and loose files have the lowest numbers.
    while (count < store.inputNodeCount) {
      order[count] = count;
      ranks[count] = ++count;
    }
    for (let index = 0; index < count; index++) {
      const id = order[index];
      if (store.isSuspect(id)) this.suspects.push(nodes[id]);
      for (let site = firstSite.get(id); site < endSite.get(id); site++) {
        const target = siteTarget.get(site);
        if (target === NONE || store.isSuspect(target)) this.suspectSites.push(sites[site]);
        if (target === NONE) continue;
        starts[target]++;
        if (ranks[target] > 0) continue;
        order[count] = target;
        ranks[target] = ++count;
      }
    }
    // A counting sort by target, filled from the back.
    for (let id = 1; id <= nodes.length; id++) starts[id] += starts[id - 1];
    this.importerIds = new Int32Array(starts[nodes.length]);
    for (let index = count - 1; index >= 0; index--) {
      for (let site = endSite.get(order[index]) - 1; site >= firstSite.get(order[index]); site--) {
        if (siteTarget.get(site) !== NONE) this.importerIds[--starts[siteTarget.get(site)]] = site;
      }
    }
    for (const site of this.suspectSites) {
      if (!site.target) addTo(this.unfoundImports, site.name, site);
    }
    const get = (path: string): ModuleNode | undefined => {
      const node = byPath.get(path);
      return node && ranks[node.id] > 0 ? node : undefined;
    };
    this.nodes = {
      get,
      has: (path) => get(path) !== undefined,
      values: () => Array.from(order.subarray(0, count), (id) => nodes[id]),
    };
    store.graph = this;
  }

  /** Those of the nodes that the graph has, in its order. */
  inOrder(nodes: Iterable<ModuleNode>): ModuleNode[] {
    const { ranks } = this;
    return [...nodes].filter(({ id }) => ranks[id] > 0).sort((a, b) => ranks[a.id] - ranks[b.id]);
  }

  importersOf(node: ModuleNode): readonly ImportSite[] {
    const known = this.importers.get(node);
    if (known) return known;
    const sites: ImportSite[] = [];
    this.forEachImporter(node.id, (site) => sites.push(this.store.sites[site]));
    this.importers.set(node, sites);
    return sites;
  }

  /** `importersOf` by numbers. */
  forEachImporter(node: number, visit: (site: number) => unknown): void {
    for (let at = this.importerStarts[node]; at < this.importerStarts[node + 1]; at++) visit(this.importerIds[at]);
  }
}

export function rootNameOf(node: ModuleNode): string {
  return node.declared ?? stemOf(node.path);
}

/** The name that the compiler gives a file that it loads for an import. */
export function loadedNameOf(node: ModuleNode, importedName: string): string {
  return node.declared ?? lastComponentOf(importedName);
}
