import type { SourceFile } from '../../files/source-file';
import type { Scope } from '../../semantic';
import { docCommentsOf } from '../../syntax/ddoc/comments';
import { declarationsOf, eponymousMembersOf } from '../../syntax/declarations/declarations';
import type { Node } from '../../syntax/tree/nodes';
import type { Suggestion } from './suggestion';

/**
 * Tells the names that are there for the compiler or for a library itself: the functions and templates of `object` that
 * have no documentation, and the standard library's names with a leading underscore. Of those, one such as `_exit` is
 * shown once the underscore is typed. Inside the standard library nothing is hidden.
 */
export function internalsFor({ resolver, source }: Scope, word: string): (suggestion: Suggestion) => boolean {
  const { table } = resolver;
  const runtime = resolver.importedModule('object', source);
  if (table.ownerOf(source.path) === 'stdlib') return () => false;
  return ({ name, kind, origin }) => {
    if (!origin) return false;
    if (name.startsWith('_'))
      return (word === '' || /^_(?:_|d_|aa)/.test(name)) && table.ownerOf(origin.path) === 'stdlib';
    if (origin.path !== runtime?.path || (kind !== 'function' && kind !== 'template')) return false;
    let names = undocumented.get(runtime);
    if (!names) undocumented.set(runtime, (names = new Map()));
    if (!names.has(name)) {
      const tree = resolver.treeOf(runtime);
      const isDocumented = (node: Node): boolean => docCommentsOf(runtime.text, tree, node).length > 0;
      const entries = declarationsOf({ node: tree, role: 'body' }).names.get(name);
      names.set(name, entries?.every(({ node }) => ![node, ...eponymousMembersOf(node)].some(isDocumented)) ?? false);
    }
    return names.get(name) ?? false;
  };
}

/** For each version of `object`, by name. */
const undocumented = new WeakMap<SourceFile, Map<string, boolean>>();
