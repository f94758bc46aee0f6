// When one import does for a use all that another would.
import { declarationsOf } from '../../syntax/declarations/declarations';
import { docCommentsOf } from '../../syntax/ddoc/comments';
import { mayBeMixedIn, type ImportItem } from './import-items';
import { encloses, type AnyUse, type ImportUsage } from './import-usage';
import { holdsAt, pathTo, type Use } from './written-code';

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
  const present = others.filter((other) => other !== item && isSurelyInSight(other, item, use));
  const twin = present.find((other) => other.holder === item.holder && isSameImport(other, item));
  if (twin || use.form === 'unknown') return twin && { item: twin, hides: false };
  const givers = present.filter((other) => usage.mayGive(other, use));
  if (givers.length === 0) return undefined;
  const hider = givers.find((other) => hides(other, item, use));
  if (hider) return { item: hider, hides: true };
  const equal = givers.find((other) => givesTheSame(usage, other, item, use));
  return equal && !isInExample(usage, item, equal) ? { item: equal, hides: false } : undefined;
}

/** Whether a name that is imported at that position can mean nothing but what the imports around it give. */
export function isLeftToImports(usage: ImportUsage, use: Use, isDeclared: boolean): boolean {
  return (
    usage.scopesAt(use.at)?.every(([scope]) => {
      const { node } = scope;
      const { names, mixins, stringMixins, aliasThis } = declarationsOf(scope);
      const opensMore = (node.kind === 'aggregate' && node.bases.length > 0) || aliasThis.length > 0;
      const hasRival = names.get(use.word)?.some(({ owner }) => owner?.kind !== 'import') === true;
      const isWith = node.kind === 'guarded' && node.keyword === 'with';
      return mixins.length + stringMixins.length === 0 && !isWith && !(isDeclared && (opensMore || hasRival));
    }) === true
  );
}

/** The file and name of the one declaration, or set of overloads, that the item gives for the word. */
export function originOf(usage: ImportUsage, item: ImportItem, word: string): string | undefined {
  const offer = usage.offerOf(item);
  if (item.form === 'name' && !item.binding) return offer.first?.path;
  const name = item.binding?.name.text ?? word;
  const declarers = offer.declarersOf(name);
  // Which of several it is does not matter between imports of one module.
  const origin = declarers.length === 1 && offer.certain.has(declarers[0]) ? declarers[0] : offer.first;
  return origin && offer.isComplete ? `${origin.path} ${name}` : undefined;
}

function isSurelyInSight(other: ImportItem, item: ImportItem, { at }: AnyUse): boolean {
  if (other.isInLoop || !encloses(other.holder, at.node) || other.at.node.start > at.node.start) return false;
  if (other.at.node.modifiers.isDeprecated || !holdsAt(other.at.condition, at, item.at)) return false;
  // A template that is mixed in leaves the imports around it behind.
  for (let around = at.parent; around && around.node !== other.holder; around = around.parent)
    if (mayBeMixedIn(around.node)) return false;
  return true;
}

function isSameImport(one: ImportItem, other: ImportItem): boolean {
  const [name, otherName] = [one, other].map(({ module, binding }) => `${module.name.text} ${binding?.name.text}`);
  return one.form === other.form && one.word === other.word && name === otherName;
}

/** A selective name hides all whole imports, and the selective names further out. `.name` skips the local ones. */
function hides(other: ImportItem, item: ImportItem, { form, at }: Use): boolean {
  if (!other.binding || item.holder.kind === 'aggregate') return false;
  const parent = at.parent?.node;
  const mayBeGlobal = form === 'indirect' || (parent?.kind === 'member' && !(parent.object && other.holder.kind === 'block'));
  if (mayBeGlobal && other.holder.kind !== 'module') return false;
  return item.form === 'whole' || (other.holder !== item.holder && encloses(item.holder, other.holder));
}

function givesTheSame(usage: ImportUsage, other: ImportItem, item: ImportItem, use: Use): boolean {
  const isBeside = other.holder === item.holder;
  const parent = use.at.parent?.node;
  const mayBeGlobal = use.form === 'indirect' || (parent?.kind === 'member' && !parent.object);
  if (!isBeside && (item.holder.kind === 'aggregate' || (mayBeGlobal && other.holder.kind !== 'module'))) return false;
  if (item.form !== 'name' && usage.declarersOf(item, use).length === 0) {
    const named = usage.namedModulesOf(item, use);
    const { certain } = usage.offerOf(other);
    return isBeside && other.form === 'whole' && named.length > 0 && named.every((source) => certain.has(source));
  }
  const origin = originOf(usage, item, use.word);
  const agrees = (each: ImportItem): boolean => each.form !== 'static' && originOf(usage, each, use.word) === origin;
  if (origin === undefined || !agrees(other)) return false;
  if (isBeside && item.form === 'whole' && other.form === 'whole') return true;
  return (
    usage.items.every((each) => !usage.mayGive(each, use) || agrees(each)) &&
    usage.items.every((each) => each.form !== 'whole' || !encloses(each.reach, use.at.node) || usage.offerOf(each).isPlain || each.module.name.text === item.module.name.text) &&
    usage.runtime.declarersOf(use.word).length === 0 &&
    isLeftToImports(usage, use, item.form === 'name')
  );
}

/** A documented unit test is shown on its own, so it must not lean on an import outside. */
function isInExample({ source, resolver }: ImportUsage, item: ImportItem, standIn: ImportItem): boolean {
  const test = pathTo(item.at).findLast((node) => node.kind === 'specialBlock' && node.keyword === 'unittest');
  return test !== undefined && !encloses(test, standIn.at.node) && docCommentsOf(source.text, resolver.treeOf(source), test).length > 0;
}
