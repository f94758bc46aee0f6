import type { SourceFile } from '../../files/source-file';
import { likeliest, lookUp, outermost, pathsOfWord, scopeOfPath, type DSymbol, type Resolver } from '../../semantic';
import type { Scope } from '../../semantic';
import { firstComponentOf } from '../../syntax/dotted-names';
import type { Node } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import { packageFoldersOf } from '../navigation/module-reference';

/** The name of a module or package in an expression, a type or `package(…)`. */
export interface QualifiedName extends Span {
  readonly name: string;
  /** From the module to the name's first component. */
  readonly nodes: readonly Node[];
  /** The `package(…)` that it is the argument of. */
  readonly attribute: Span | undefined;
}

/** Those that start with `root`, in every branch. `isModule` tells of modules that the table does not find. */
export function qualifiedNames(
  resolver: Resolver,
  source: SourceFile,
  root: string,
  isModule: (name: string) => boolean,
): QualifiedName[] {
  return [...pathsOfWord(resolver, source, root)].flatMap(
    (nodes) => qualifiedNameAt(nodes, () => scopeOfPath(resolver, source, nodes), isModule) ?? [],
  );
}

/** The one that starts with the last of the nodes. */
export function qualifiedNameAt(
  nodes: readonly Node[],
  scopeOfWord: () => Scope,
  isModule: (name: string) => boolean,
): QualifiedName | undefined {
  const chain = chainFrom(nodes);
  if (!chain) return undefined;
  const { start } = nodes[nodes.length - 1];
  const { prefixes, holder } = chain;
  if (holder.kind === 'attribute' && holder.keyword === 'package')
    return { ...prefixes[prefixes.length - 1], start, nodes, attribute: holder };
  const scope = scopeOfWord();
  const { resolver, source } = outermost(scope);
  const { table } = resolver;
  const longest = prefixes.findLast(
    ({ name }) =>
      isModule(name) || resolver.importedModule(name, source) !== undefined || packageFoldersOf(table, name).length > 0,
  );
  if (!longest) return undefined;
  const root = prefixes[0].name;
  const symbol = symbolAt(scope, nodes, root);
  const isOwnPackage = firstComponentOf(table.nameOf(source)) === root;
  // An import that a mixin makes may be out of sight, but a dotted name that nothing else explains needs one.
  const isMeant = symbol
    ? isPackage(symbol) || (isOwnPackage && isImportedWhole(symbol, source))
    : isOwnPackage || longest.name !== root;
  return isMeant ? { ...longest, start, nodes, attribute: undefined } : undefined;
}

/** What `word` would name in the place of the last node, which has that scope. */
export function symbolAt(scope: Scope, nodes: readonly Node[], word: string): DSymbol | undefined {
  const last = nodes[nodes.length - 1];
  return likeliest(lookUp(word, last.kind === 'identifier' ? scope : outermost(scope), last.start)).at(0);
}

/** Whether it is the first component of an imported name. */
export function isPackage({ node }: DSymbol): boolean {
  return node.kind === 'importedModule' && !node.alias;
}

/** Whether `source` sees it only by importing all of a module, so that any name of its own hides it. */
export function isImportedWhole(symbol: DSymbol, source: SourceFile): boolean {
  const { scope } = symbol.via?.[0] ?? symbol;
  return scope.source !== source && !scope.parent;
}

const MAX_COMPONENTS = 32;

/** `a`, `a.b` and `a.b.c` for the `a` of `a.b.c` or `.a.b.c`, and the node around them. Undefined for any other word. */
function chainFrom(nodes: readonly Node[]): { prefixes: { name: string; end: number }[]; holder: Node } | undefined {
  const [parent, word] = nodes.slice(-2);
  const isAtModuleScope = word.kind === 'name' && parent.kind === 'member' && !parent.object;
  if (word.kind !== 'identifier' && !isAtModuleScope) return undefined;
  const prefixes = [{ name: word.text, end: word.end }];
  let depth = nodes.length - (isAtModuleScope ? 3 : 2);
  for (let node = nodes[depth]; node.kind === 'member' && prefixes.length < MAX_COMPONENTS; node = nodes[--depth]) {
    if (node.name.text)
      prefixes.push({ name: `${prefixes[prefixes.length - 1].name}.${node.name.text}`, end: node.end });
  }
  return { prefixes, holder: nodes[depth] };
}
