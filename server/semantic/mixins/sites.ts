// The string mixins of a file with their texts, and the names in those.
import type { SourceFile } from '../../files/source-file';
import type { Node } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { iterationsOf } from '../expressions/iteration';
import type { Scope } from '../model';
import { namesIn, type NameInTree } from '../pass/names-in';
import type { Resolver } from '../resolver';
import { scopeEntering } from '../scopes/scopes';
import { expand, expandPartly } from './expand';
import { Expansion, isStringMixin, placeOf, type Place, type StringMixin } from './expansion';

export interface MixinSite {
  readonly node: StringMixin;
  /** From the module to the `mixin`, through the trees of the expansions that it stands in. */
  readonly path: readonly Node[];
  /** Where the `mixin` stands. */
  readonly scope: Scope;
  /** Undefined if nothing of its text is known. */
  readonly expansion: Expansion | undefined;
  /** The names in its text, or those that are spelled like the word. */
  readonly names: (word?: string) => Generator<NameInTree & { readonly place: Place }, void>;
}

/**
 * Each string mixin that reaches into the span: once for each iteration of a loop that is unrolled, and followed by the
 * mixins in its text. Each starts a new question to the resolver.
 */
export function* mixinsIn(resolver: Resolver, source: SourceFile, within?: Span): Generator<MixinSite, void> {
  const root = resolver.moduleScope(source);
  for (const path of pathsOfMixins(root, within)) yield* withNested(path, 1, root, { left: MAX_SITES });
}

/** The mixin at the end of a path from the module, once for each iteration. */
export function mixinsAt(resolver: Resolver, source: SourceFile, path: readonly Node[]): Generator<MixinSite, void> {
  return sitesAlong(path, 1, resolver.moduleScope(source));
}

/** The mixin at the end of the path as it reads in that scope, followed by the mixins in its text. */
export function mixinsFrom(path: readonly Node[], scope: Scope): Generator<MixinSite, void> {
  return withNested(path, path.length, scope, { left: MAX_SITES });
}

function* withNested(
  path: readonly Node[],
  index: number,
  outer: Scope,
  budget: { left: number },
): Generator<MixinSite, void> {
  for (const site of sitesAlong(path, index, outer)) {
    // A site without a text tells the caller that not all was seen.
    if (--budget.left < 0) return yield siteOf(site.node, path, site.scope, undefined);
    yield site;
    const inside = site.expansion && scopeEntering(site.scope, [...path, site.expansion.tree], path.length);
    if (!inside) continue;
    for (const inner of pathsOfMixins(inside)) yield* withNested([...path, ...inner], path.length + 1, inside, budget);
  }
}

/** `outer` is the scope of the node before `first`. */
function* sitesAlong(path: readonly Node[], first: number, outer: Scope): Generator<MixinSite, void> {
  let scope = outer;
  for (let index = first; index < path.length; index++) {
    const loop = path[index - 1];
    if ((loop.kind === 'foreach' || loop.kind === 'staticForeach') && path[index].start >= loop.iterated.end) {
      scope.resolver.begin();
      const iterations = iterationsOf(loop, scope) ?? [];
      for (const iteration of iterations) yield* sitesAlong(path, index + 1, iteration);
      if (iterations.length > 0) return;
    }
    scope = scopeEntering(scope, path, index);
  }
  const node = path[path.length - 1];
  scope.resolver.begin();
  if (isStringMixin(node)) yield siteOf(node, path, scope, expand(node, scope) ?? expandPartly(node, scope));
}

function siteOf(node: StringMixin, path: readonly Node[], scope: Scope, inside: Scope | undefined): MixinSite {
  function* names(word?: string): ReturnType<MixinSite['names']> {
    if (!inside) return;
    for (const name of namesIn(scope.resolver, inside.source, { word }, { path, scope: inside }))
      yield { ...name, place: placeOf(inside.source, name.path[name.path.length - 1]) };
  }
  return { node, path, scope, expansion: inside?.source instanceof Expansion ? inside.source : undefined, names };
}

/** From the root of a module or an expansion. A function body without the word `mixin` is not parsed. */
export function pathsOfMixins({ node: root, source: { text } }: Scope, within: Span = root): Node[][] {
  const paths: Node[][] = [];
  let next = text.indexOf('mixin');
  walk(root, (node, ancestors) => {
    if (next >= 0 && next < node.start) next = text.indexOf('mixin', node.start);
    if (next < 0 || next >= node.end || node.end <= within.start || node.start >= within.end) return false;
    if (isStringMixin(node)) paths.push([...ancestors, node]);
    return true;
  });
  return paths;
}

/** For one mixin of a file, with its iterations and all that is nested in it. */
const MAX_SITES = 2000;
