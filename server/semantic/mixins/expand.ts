// From a string mixin to the scope of its text.
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { MixinForm } from '../../syntax/parser/mixins';
import type { Intrinsic } from '../../syntax/tree/nodes';
import { mixinTextOf, type MixinText } from '../ctfe/mixin-text';
import { evaluate, remembered } from '../expressions/evaluate';
import type { Branches } from '../lookup/lookup';
import { UNKNOWN, type Meaning, type Scope } from '../model';
import { placementsOf, type Placement } from '../scopes/placements';
import { enclosing, expansionScope, isSequential } from '../scopes/scopes';
import { Expansion, isExpansionTree, isStringMixin, type StringMixin } from './expansion';
import { partialTextOf } from './partial-text';

/** The expansions of the wanted string mixins that stand among the declarations of a scope before the offset. */
export function expansionsIn(
  scope: Scope,
  offset: number,
  branches: Branches,
  isWanted: (mixin: StringMixin) => boolean,
): Placement[] {
  const expansions: Placement[] = [];
  if (declarationsOf(scope).stringMixins.length === 0) return expansions;
  for (const [mixin, { scope: site, isConditional }] of stringMixinsIn(scope, offset, branches, isWanted)) {
    // As in the compiler, the arguments of a mixin see only the mixins before it.
    if (isBeingExpanded(mixin, site)) break;
    const expansion = expand(mixin, site);
    if (expansion) expansions.push({ scope: expansion, isConditional });
  }
  return expansions;
}

/** Each of those mixins with the scope that it stands in: once for each iteration of a `static foreach` around it. */
export function* stringMixinsIn(
  scope: Scope,
  offset: number,
  branches: Branches,
  isWanted: (mixin: StringMixin) => boolean,
): Generator<[StringMixin, Placement], void> {
  for (const entry of declarationsOf(scope).stringMixins) {
    const { node } = entry;
    if (isSequential(scope) && offset < node.end) return;
    if (!isStringMixin(node) || !isWanted(node)) continue;
    for (const placement of placementsOf(entry, scope, offset, branches)) yield [node, placement];
  }
}

/** The scope of the text of a mixin at that site. Only a resolver that follows guesses is given a partial one. */
export function expand(mixin: StringMixin, site: Scope): Scope | undefined {
  if (isBeingExpanded(mixin, site) || depthOf(site) >= MAX_MIXIN_DEPTH) return undefined;
  const work = (): Meaning => {
    const text = mixinTextOf(mixin.arguments, site);
    const scope = text
      ? scopeOfText(mixin, site, text, false)
      : site.resolver.followsGuesses && expandPartly(mixin, site);
    return scope ? { kind: 'namespace', scope } : UNKNOWN;
  };
  const meaning = remembered(mixin.arguments, site, work, isWhole);
  return meaning.kind === 'namespace' ? meaning.scope : undefined;
}

function isWhole(meaning: Meaning): boolean {
  return meaning.kind === 'namespace' && meaning.scope.source instanceof Expansion && !meaning.scope.source.isPartial;
}

export function isBeingExpanded(mixin: StringMixin, site: Scope): boolean {
  return site.resolver.cycles.isWorkingOn(mixin.arguments, site);
}

/** What can be told of a mixin that `expand` fails on. */
export function expandPartly(mixin: StringMixin, site: Scope): Scope | undefined {
  const text = depthOf(site) < MAX_MIXIN_DEPTH ? partialTextOf(mixin.arguments, site) : undefined;
  return text && scopeOfText(mixin, site, text, true);
}

/** What `mixin(…)` stands for as an expression or a type. */
export function meaningOfMixinExpression(node: Intrinsic, site: Scope): Meaning {
  const scope = isStringMixin(node) ? expand(node, site) : undefined;
  const tree = scope && isExpansionTree(scope.node) ? scope.node : undefined;
  const member = tree?.isSound ? tree.members.at(0) : undefined;
  return scope && member?.kind === 'expressionStatement' ? evaluate(member.expression, scope) : UNKNOWN;
}

/** The scope that the mixin has if that is its text. */
export function scopeOfText(
  mixin: MixinWithTexts,
  site: Scope,
  text: MixinText,
  isPartial: boolean,
  form = formOf(mixin, site),
): Scope {
  const latest = mixin[LATEST] ?? [];
  let expansion = latest.find((each) => each.isPartial === isPartial && each.tree.form === form && isSame(each, text));
  if (!expansion) {
    expansion = new Expansion(site.source, mixin, form, text, isPartial);
    mixin[LATEST] = [expansion, ...latest.slice(0, KEPT_TEXTS - 1)];
  }
  return expansionScope(site, expansion.tree);
}

/** The last few texts hang on the node, and are dropped with its tree. They spare parsing an equal text again. */
type MixinWithTexts = StringMixin & { [LATEST]?: readonly Expansion[] };

function isSame(one: MixinText, other: MixinText): boolean {
  const isSameOrigin = ({ start, end, source, offset }: MixinText['origins'][number], index: number): boolean => {
    const origin = other.origins[index];
    return start === origin.start && end === origin.end && source === origin.source && offset === origin.offset;
  };
  return one.text === other.text && one.origins.length === other.origins.length && one.origins.every(isSameOrigin);
}

export function formOf(mixin: StringMixin, site: Scope): MixinForm {
  if (mixin.kind === 'intrinsic') return 'expression';
  const { node } = enclosing(site, (each) => each.node.kind !== 'staticForeach') ?? site;
  if (isExpansionTree(node)) return node.form;
  return node.kind === 'module' || node.kind === 'aggregate' || node.kind === 'template'
    ? 'declarations'
    : 'statements';
}

function depthOf({ source }: Scope): number {
  let depth = 0;
  for (let each = source; each instanceof Expansion; each = each.host) depth++;
  return depth;
}

/** How deep string mixins may stand inside each other. */
const MAX_MIXIN_DEPTH = 16;
const KEPT_TEXTS = 4;
const LATEST = Symbol('latest expansions');
