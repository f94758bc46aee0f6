// When one import does for a use all that another would.
import { conditionsAround } from '../../conditions/condition';
import type { SourceFile } from '../../files/source-file';
import type { Node } from '../../syntax/tree/nodes';
import { declarationsOf, mayBeMixedIn } from '../../syntax/declarations/declarations';
import type { ImportItem } from './import-items';
import { encloses, reaches, type AnyUse, type ImportUsage } from './import-usage';
import { holdsAt, type Position, type Use } from './written-code';

export interface StandIn {
  readonly item: ImportItem;
  /** The use never gets as far as the other import. */
  readonly hides: boolean;
}

/** One of `others` that leaves the use its meaning without the item, whichever further imports are removed. */
export function standInFor(
  usage: ImportUsage,
  item: ImportItem,
  use: AnyUse,
  others: readonly ImportItem[],
): StandIn | undefined {
  const mayHelp = (other: ImportItem): boolean =>
    use.form === 'unknown' || isSameImport(other, item) || usage.mayGive(other, use);
  const present = others.filter(
    (other) =>
      other !== item && encloses(other.holder, use.at.node) && mayHelp(other) && isSurelyInSight(other, item, use),
  );
  const twin = present.find((other) => other.holder === item.holder && isSameImport(other, item));
  if (twin) return { item: twin, hides: false };
  if (use.form === 'unknown') {
    const wider =
      use.cause === 'missing name' &&
      present.find((other) => other.holder === item.holder && includes(usage, other, item, usage.offerOf(item).first));
    return wider ? { item: wider, hides: false } : undefined;
  }
  const givers = present.filter((other) => usage.mayGive(other, use));
  const giver = givers.find((other) => hides(other, item, use) || givesTheSame(usage, other, item, use));
  return giver && { item: giver, hides: givers.some((other) => hides(other, item, use)) };
}

/**
 * Whether no mixin or `with` around the use has a say in its word, up to the scope of `outermost`. With `isDeclared`, no
 * declaration or base class either.
 */
export function isLeftToImports(usage: ImportUsage, use: Use, isDeclared: boolean, outermost?: Node): boolean {
  const scopes = usage.scopesAt(use.at);
  for (const [scope] of scopes ?? []) {
    const { node } = scope;
    const { names, mixins, stringMixins, aliasThis } = declarationsOf(scope);
    if (isDeclared && names.get(use.word)?.some(({ owner }) => owner?.kind !== 'import')) return false;
    if (node === outermost) break;
    if ([...mixins, ...stringMixins].some((mixin) => usage.mayBring(mixin.node, use.word))) return false;
    if (node.kind === 'guarded' && node.keyword === 'with') return false;
    if (
      isDeclared &&
      node.kind === 'aggregate' &&
      node.bases.length + aliasThis.length > 0 &&
      usage.mayInherit(use, scope)
    )
      return false;
  }
  return scopes !== undefined;
}

/** Names what the item gives for the word. Two items with equal origins give the same declarations. */
export function originOf(usage: ImportUsage, item: ImportItem, word: string, ...given: Position[]): string | undefined {
  const offer = usage.offerOf(item);
  if (item.form === 'name' && !item.binding) return offer.first?.path;
  return offer.originOf(item.binding?.name.text ?? word, usage.holdsElsewhere(item.at, ...given));
}

function isSurelyInSight(other: ImportItem, item: ImportItem, { at }: AnyUse): boolean {
  const isLoadedFirst =
    other.holder.kind === 'module' && !conditionsAround(other.at.condition).some(({ staticIf }) => staticIf);
  if (other.isInLoop) return false;
  if (!isLoadedFirst && other.at.node.start > at.node.start) return false;
  if (other.at.node.modifiers.isDeprecated || !holdsAt(other.at.condition, at, item.at)) return false;
  // A template that is mixed in leaves the imports around it behind.
  for (let around = at.parent; around && around.node !== other.holder; around = around.parent)
    if (mayBeMixedIn(around.node)) return false;
  return true;
}

function isSameImport(one: ImportItem, other: ImportItem): boolean {
  const isSameName = one.word === other.word && one.binding?.name.text === other.binding?.name.text;
  return isSameName && one.form === other.form && one.module.name.text === other.module.name.text;
}

/** A selective name hides all whole imports, and the selective names further out. */
function hides(other: ImportItem, item: ImportItem, use: Use): boolean {
  if (!other.binding || item.holder.kind === 'aggregate') return false;
  if (mayBeGlobal(use) && other.holder.kind !== 'module') return false;
  return item.form === 'whole' || (other.holder !== item.holder && encloses(item.holder, other.holder));
}

/** Whether the other import leads to the item's module in every configuration that compiles the item. */
function includes(usage: ImportUsage, other: ImportItem, item: ImportItem, module: SourceFile | undefined): boolean {
  return other.form === 'whole' && !!module && usage.offerOf(other).surelyHas(module, usage.holdsElsewhere(item.at));
}

function givesTheSame(usage: ImportUsage, other: ImportItem, item: ImportItem, use: Use): boolean {
  const isBeside = other.holder === item.holder;
  // Behind a dot, what an aggregate imports by name may be meant as its member.
  const mayBeMember = item.holder.kind === 'aggregate' && item.form === 'name' && use.form !== 'plain';
  if (!isBeside && (mayBeMember || (mayBeGlobal(use) && other.holder.kind !== 'module'))) return false;
  if (item.form !== 'name' && usage.declarersOf(item, use).length === 0) {
    const named = usage.namedModulesOf(item, use);
    return (
      named.length > 0 &&
      named.every((module) => includes(usage, other, item, module)) &&
      (isBeside || (encloses(other.holder, item.holder) && isPackageInSight(usage, use)))
    );
  }
  const origin = originOf(usage, item, use.word, use.at);
  const agrees = (each: ImportItem): boolean =>
    each.form !== 'static' && originOf(usage, each, use.word, use.at, item.at) === origin;
  if (origin === undefined || !agrees(other)) return false;
  if (isBeside && item.form === other.form) return true;
  // Whole imports have no say where a selective name is in sight.
  const rivals = usage.items.filter((each) => other.form === 'whole' || each.form === 'name');
  const mayGiveMore = (each: ImportItem): boolean =>
    each.form === 'whole' &&
    reaches(each, use.at) &&
    !usage.offerOf(each).isPlain &&
    each.module.name.text !== item.module.name.text;
  return (
    rivals.every((each) => (usage.mayGive(each, use) ? agrees(each) : !mayGiveMore(each))) &&
    (other.form === 'name' || usage.runtime.declarersOf(use.word).length === 0) &&
    isLeftToImports(usage, use, item.form === 'name', other.form === 'name' ? other.holder : undefined)
  );
}

/** Whether the first word of a module's full name can mean nothing but the package. */
function isPackageInSight(usage: ImportUsage, use: Use): boolean {
  return (
    use.form === 'plain' && !usage.items.some(({ word }) => word === use.word) && isLeftToImports(usage, use, true)
  );
}

/** `.name` skips the local imports. */
function mayBeGlobal({ form, at }: Use): boolean {
  const parent = at.parent?.node;
  return form === 'indirect' || (form === 'member' && parent?.kind === 'member' && !parent.object);
}
