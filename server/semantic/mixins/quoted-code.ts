// From a place inside a string literal to the code that a mixin makes of it.
import type { SourceFile } from '../../files/source-file';
import type { Literal, Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { mixinTextOf } from '../ctfe/mixin-text';
import type { Scope } from '../model';
import type { Resolver } from '../resolver';
import { scopeEntering } from '../scopes/scopes';
import { scopeOfText } from './expand';
import { Expansion, isStringMixin, type StringMixin } from './expansion';
import { withoutFormatSpecifiers } from './partial-text';
import { mixinsIn, type MixinSite } from './sites';

export interface QuotedCode {
  /** From the module of the `mixin`, through its expansion, to the innermost node at the place. */
  readonly path: readonly Node[];
  readonly scope: Scope;
  /** The place, in `scope.source`. */
  readonly offset: number;
}

/**
 * The code at an offset inside the literal, as the first mixin that is found to compile it reads it. `otherFiles` are
 * searched if the literal's own file has none. It starts a new question to the resolver.
 */
export function quotedCodeAt(
  resolver: Resolver,
  source: SourceFile,
  literal: Literal,
  offset: number,
  otherFiles: () => Iterable<SourceFile>,
): QuotedCode | undefined {
  let first: MixinSite | undefined;
  let triesLeft = MAX_TRIED_MIXINS;
  for (const [file, mixin] of mixinsFedBy(resolver, source, offset, otherFiles)) {
    for (const site of mixinsIn(resolver, file, mixin)) {
      first ??= site;
      const code = site.expansion && codeAt(site, site.expansion, source, offset);
      if (code) return code;
    }
    if (--triesLeft === 0) break;
  }
  // The generator cannot be run, or leaves the literal out. A token string is then read as if it were all the text.
  const text = first && literal.text.startsWith('q{') && mixinTextOf([literal], resolver.moduleScope(source));
  const alone = first && text && scopeOfText(first.node, first.scope, withoutFormatSpecifiers(text), true).source;
  return first && alone instanceof Expansion ? codeAt(first, alone, source, offset) : undefined;
}

/** Undefined too if the place is inside a string again. */
function codeAt(site: MixinSite, expansion: Expansion, file: SourceFile, place: number): QuotedCode | undefined {
  const offset = offsetIn(expansion, file, place);
  if (offset === undefined) return undefined;
  const path = [...site.path, ...pathAt(expansion.tree, offset)];
  const last = path[path.length - 1];
  if (last.kind === 'literal' && last.form === 'string') return undefined;
  let { scope } = site;
  scope.resolver.begin();
  for (let index = site.path.length; index < path.length; index++) scope = scopeEntering(scope, path, index);
  return { path, scope, offset };
}

/** The first offset of a source to which that place of a real file was copied. */
function offsetIn(source: SourceFile, file: SourceFile, place: number): number | undefined {
  if (!(source instanceof Expansion)) return source === file ? place : undefined;
  const inOrigins = new Map<SourceFile, number | undefined>();
  for (const { start, end, source: origin, offset } of source.origins) {
    if (!inOrigins.has(origin)) inOrigins.set(origin, offsetIn(origin, file, place));
    const at = inOrigins.get(origin);
    if (at !== undefined && at >= offset && at <= offset + end - start) return start + at - offset;
  }
  return undefined;
}

/** The mixins that hold the place, or name a declaration that holds it or names one that does. The nearest come first. */
function* mixinsFedBy(
  resolver: Resolver,
  home: SourceFile,
  offset: number,
  otherFiles: () => Iterable<SourceFile>,
): Generator<[SourceFile, StringMixin], void> {
  const carriers = new Set<string>();
  const seen = new Set<Node>();
  function* follow(source: SourceFile, offsets: number[]): Generator<[SourceFile, StringMixin], void> {
    for (let index = 0; index < Math.min(offsets.length, MAX_FOLLOWED_USES); index++) {
      const path = pathAt(resolver.treeOf(source), offsets[index]);
      const mixin = path.find(isStringMixin);
      if (mixin && !seen.has(mixin) && seen.add(mixin)) yield [source, mixin];
      for (const name of mixin ? [] : carriersOn(path)) {
        if (carriers.size < MAX_CARRIERS && !carriers.has(name) && carriers.add(name))
          offsets.push(...usesOf(name, source));
      }
    }
  }
  yield* follow(home, [offset]);
  for (const source of carriers.size > 0 ? otherFiles() : []) {
    if (source === home || !source.text.includes('mixin')) continue;
    yield* follow(
      source,
      [...carriers].flatMap((name) => usesOf(name, source)),
    );
  }
}

/** The names of the declarations on the path that can hand a string on, innermost first. */
function carriersOn(path: readonly Node[]): string[] {
  return path.toReversed().flatMap((node) => {
    const isFunction = node.kind === 'function' && node.role === 'function';
    const isCarrier = isFunction || node.kind === 'variable' || node.kind === 'template' || node.kind === 'enumMember';
    return isCarrier && node.name.text !== '' ? node.name.text : [];
  });
}

function usesOf(word: string, { text }: SourceFile): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0 && offsets.length < MAX_FOLLOWED_USES; at = text.indexOf(word, at + 1))
    if (!/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length))) offsets.push(at);
  return offsets;
}

const MAX_TRIED_MIXINS = 20;
const MAX_CARRIERS = 20;
const MAX_FOLLOWED_USES = 200;
