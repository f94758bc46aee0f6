import { isCSource, parseCModule } from './c/module';
import { parseModule } from './parser/module';
import type { Text } from './scan/scan';
import type { Module } from './tree/nodes';

/** One version of a file. */
export interface FileText extends Text {
  readonly path: string;
  /** A text that is no file brings its own tree, and stays out of the cache. */
  readonly tree?: Module;
}

/**
 * The syntax tree of a file, from the one cache of them. It keeps one version of each path, and drops the trees that
 * were used least recently once their texts pass a budget together.
 */
export function treeOf(source: FileText): Module {
  if (source.tree) return source.tree;
  const known = trees.get(source.path);
  if (known) forget(source.path, known.tree);
  const tree = known?.source === source ? known.tree : parseFile(source);
  heldCharacters += weightOf(tree);
  for (const [path, oldest] of trees) {
    if (heldCharacters <= CHARACTER_BUDGET) break;
    forget(path, oldest.tree);
  }
  trees.set(source.path, { source, tree });
  return tree;
}

export function hasTree(source: FileText): boolean {
  return trees.get(source.path)?.source === source;
}

/** A new tree, which stays out of the cache. */
export function parseFile({ path, text }: FileText): Module {
  return isCSource(path) ? parseCModule(text) : parseModule(text);
}

function forget(path: string, tree: Module): void {
  trees.delete(path);
  heldCharacters -= weightOf(tree);
}

function weightOf(tree: Module): number {
  return tree.end + OVERHEAD_CHARACTERS;
}

const CHARACTER_BUDGET = 4_000_000;
const OVERHEAD_CHARACTERS = 1000;
const trees = new Map<string, { readonly source: FileText; readonly tree: Module }>();
let heldCharacters = 0;
