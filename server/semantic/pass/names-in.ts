import type { SourceFile } from '../../files/source-file';
import type { Node } from '../../syntax/tree/nodes';
import { childrenOf } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import type { Scope } from '../model';
import { Resolver } from '../resolver';
import { scopeEntering } from '../scopes/scopes';

/** A name or an identifier. Both parts are valid only until the next one is taken. */
export interface NameInTree {
  /** From the module to the name. */
  readonly path: readonly Node[];
  readonly scope: () => Scope;
}

interface NameSelection {
  readonly word?: string;
  readonly within?: Span;
  /** Leaves out the last node of the path, with all inside it. It is not asked about the root. */
  readonly isSkipped?: (path: readonly Node[], scope: () => Scope) => boolean;
}

/** The selected names of a file in source order, but for those of modules in imports. A function body that holds none is not parsed. */
export function* namesIn(
  resolver: Resolver,
  source: SourceFile,
  { word, within, isSkipped }: NameSelection,
  /** For the text of a mixin: the path to the `mixin`, and the scope of the text. */
  mixedIn?: { readonly path: readonly Node[]; readonly scope: Scope },
): Generator<NameInTree, void> {
  const { text } = source;
  const [start, end] = [within?.start ?? 0, within?.end ?? Infinity];
  const nextFrom = (offset: number): number => (word === undefined ? offset : text.indexOf(word, offset));
  const path: Node[] = [...(mixedIn?.path ?? [])];
  /** Those of the first nodes of the path, as far as they were asked for. */
  const scopes: Scope[] = mixedIn ? Array<Scope>(path.length + 1).fill(mixedIn.scope) : [];
  const scope = (): Scope => {
    if (scopes.length === 0) scopes.push(resolver.moduleScope(source));
    while (scopes.length < path.length) scopes.push(scopeEntering(scopes[scopes.length - 1], path, scopes.length));
    return scopes[path.length - 1];
  };
  const name = { path, scope };
  const pending: (Node | undefined)[] = word === '' ? [] : [resolver.treeOf(source)];
  for (let next = nextFrom(start); pending.length > 0 && next >= 0 && next < end;) {
    const node = pending.pop();
    if (!node) {
      path.pop();
      if (scopes.length > path.length) scopes.pop();
      continue;
    }
    if (next < node.start) next = nextFrom(node.start);
    if (next < 0 || node.kind === 'moduleName' || next >= Math.min(node.end, end)) continue;
    path.push(node);
    pending.push(undefined);
    if (path.length > 1 && isSkipped?.(path, scope)) continue;
    if (node.kind !== 'name' && node.kind !== 'identifier') {
      for (const child of childrenOf(node).reverse()) pending.push(child);
    } else if (node.text === (word ?? node.text)) {
      yield name;
    }
  }
}
