// From a place inside a string literal to the code that a mixin makes of it.
import type { SourceFile } from '../../files/source-file';
import { conditionsOfBranches } from '../../syntax/declarations/declarations';
import { parseMixin } from '../../syntax/parser/mixins';
import type { EnumMember, FunctionDeclaration, Literal, Node, Variable } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { mixinTextOf } from '../ctfe/mixin-text';
import type { Scope } from '../model';
import type { Resolver } from '../resolver';
import { truthOfCondition } from '../scopes/conditions';
import { enclosing, scopeAlong, scopeEntering } from '../scopes/scopes';
import { formOf, scopeOfText } from './expand';
import { Expansion, isExpansionTree, isStringMixin, type StringMixin } from './expansion';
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
 * The code at an offset inside the literal, as each mixin that is found to compile it reads it. `otherFiles` are
 * searched if the literal's own file has none. Each starts a new question to the resolver.
 */
export function* quotedCodeAt(
  resolver: Resolver,
  source: SourceFile,
  literal: Literal,
  offset: number,
  otherFiles: () => Iterable<SourceFile>,
): Generator<QuotedCode, void> {
  let isCompiled = false;
  let first: MixinSite | undefined;
  let switchedOff: QuotedCode | undefined;
  let triesLeft = MAX_TRIED_MIXINS;
  for (const [file, mixin] of mixinsFedBy(resolver, source, offset, otherFiles)) {
    for (const site of mixinsIn(resolver, file, mixin)) {
      first ??= site;
      const code = site.expansion && codeAt(site, site.expansion, source, offset);
      if (!code || isSwitchedOff(code)) {
        switchedOff ??= code;
        continue;
      }
      isCompiled = true;
      yield code;
      break;
    }
    if (--triesLeft === 0) break;
  }
  if (isCompiled) return;
  if (switchedOff) resolver.begin();
  const alone = !switchedOff && first && literal.text.startsWith('q{') && asWholeText(literal, source, first);
  const code = first && alone instanceof Expansion ? codeAt(first, alone, source, offset) : switchedOff;
  if (code) yield code;
}

/** Where the generator cannot be run or leaves a token string out, that is read as if it were all the text. */
function asWholeText(literal: Literal, source: SourceFile, { node, scope }: MixinSite): SourceFile | undefined {
  const written = mixinTextOf([literal], scope.resolver.moduleScope(source));
  const text = written && withoutFormatSpecifiers(written);
  const isStatements = text && !parseMixin(text.text, formOf(node, scope)).isSound;
  return text && scopeOfText(node, scope, text, true, isStatements ? 'statements' : undefined).source;
}

/** Whether a `static if` in the text of the mixin leaves the code out. */
function isSwitchedOff({ path, scope }: QuotedCode): boolean {
  const root = path.findLastIndex(isExpansionTree);
  const outermost = enclosing(scope, ({ node }) => node === path[root]);
  return path.some((node, index) => {
    const branch = path.at(index + 1);
    if (!outermost || index < root || node.kind !== 'conditional' || branch?.kind !== 'conditionalBranch') return false;
    const condition = conditionsOfBranches(node, undefined)[node.branches.indexOf(branch)];
    return truthOfCondition(condition, scopeAlong(outermost, path.slice(root, index + 1))) === 'no';
  });
}

/** Undefined too if the place is inside a string again. */
export function codeAt(site: MixinSite, expansion: Expansion, file: SourceFile, place: number): QuotedCode | undefined {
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
  const followed = new Set<Node>();
  const exported = new Set<string>();
  let isFed = false;
  function* follow(source: SourceFile, offsets: number[]): Generator<[SourceFile, StringMixin], void> {
    for (let index = 0; index < Math.min(offsets.length, MAX_FOLLOWED_USES); index++) {
      const path = pathAt(resolver.treeOf(source), offsets[index]);
      const carrier = path.find(isStringMixin) ?? path.findLast(isCarrier);
      if (!carrier || followed.has(carrier) || followed.size >= MAX_CARRIERS) continue;
      followed.add(carrier);
      if (isStringMixin(carrier)) {
        isFed = true;
        yield [source, carrier];
        continue;
      }
      const around = path.slice(0, path.indexOf(carrier));
      const block = around.findLast(({ kind }) => kind === 'block');
      for (const { name } of [carrier, ...around.filter((node) => node.kind === 'template')]) {
        offsets.push(...usesOf(name.text, source, block));
        if (!block) exported.add(name.text);
      }
    }
  }
  yield* follow(home, [offset]);
  for (const source of exported.size > 0 && !isFed ? otherFiles() : []) {
    if (source === home || !source.text.includes('mixin')) continue;
    yield* follow(
      source,
      [...exported].flatMap((name) => usesOf(name, source)),
    );
  }
}

/** Whether it is a declaration that can hand a string on. */
function isCarrier(node: Node): node is Variable | EnumMember | FunctionDeclaration {
  if (node.kind !== 'function') return node.kind === 'variable' || node.kind === 'enumMember';
  const { role, returnType } = node;
  const isOtherType =
    returnType?.kind === 'basicType' || (returnType?.kind === 'identifier' && returnType.text !== 'string');
  return role === 'function' && !isOtherType;
}

function usesOf(word: string, { text }: SourceFile, { start, end }: Span = { start: 0, end: text.length }): number[] {
  const offsets: number[] = [];
  for (let at = word ? text.indexOf(word, start) : -1; at >= 0 && at < end; at = text.indexOf(word, at + 1)) {
    const isWord = !/\w/.test(text.charAt(at - 1) + text.charAt(at + word.length));
    if (isWord && offsets.push(at) === MAX_FOLLOWED_USES) break;
  }
  return offsets;
}

const MAX_TRIED_MIXINS = 20;
const MAX_CARRIERS = 50;
const MAX_FOLLOWED_USES = 200;
