// The members of types, values and template instances.
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { AliasThis } from '../../syntax/tree/nodes';
import { evaluate, remembered, typeOfMeaning, valueOf } from '../expressions/evaluate';
import { meaningOfSymbols } from '../expressions/meanings';
import { withLeastEffort, type Effort } from '../mixins/effort';
import { UNKNOWN, type DSymbol, type DType, type Meaning, type Scope, type TypeOfKind } from '../model';
import { truthOfCondition } from '../scopes/conditions';
import { isForeignClass } from '../scopes/linkage';
import { allMixinScopes } from '../scopes/mixins';
import { qualified } from '../types/qualifiers';
import { INT, isClass, meaningOfType, typeNamedBy } from '../types/types';
import { exportsNamed, type WholeImport } from './exports';
import { declaredOrMixedIn, type Branches } from './lookup';

/** The members of that name: its own, else its bases', else those that `alias this` leads to. */
export function ownMembers(holder: Meaning, name: string, from: Scope, branches: Branches, effort?: Effort): DSymbol[] {
  if (!effort) return withLeastEffort(from.resolver, (least) => ownMembers(holder, name, from, branches, least));
  if (holder.kind === 'module') return exportsNamed([{ module: holder.name }], name, from, branches, effort);
  for (const forwarding of [false, true]) {
    for (const scope of scopesOfMembers(holder, forwarding)) {
      const symbols = declaredOrMixedIn(scope, name, Infinity, branches, effort).filter(isMember);
      if (symbols.length > 0) return symbols;
      const imported = publicImportsOf(scope, branches);
      const passedOn = imported.length > 0 ? exportsNamed(imported, name, scope, branches, effort) : [];
      if (passedOn.length > 0) return passedOn;
    }
  }
  return [];
}

/** An aggregate's imports are not its members unless they are public. */
export function isMember(symbol: DSymbol): boolean {
  const { owner } = symbol.via?.[0] ?? symbol;
  return owner?.kind !== 'import' || owner.modifiers.visibility === 'public';
}

/** Where the members of a meaning are declared, nearest first. */
export function scopesOfMembers(holder: Meaning, followsAliasThis: boolean): Scope[] {
  if (holder.kind === 'namespace') return [holder.scope];
  const type = typeOfMeaning(holder);
  const types = typesBehind(type.kind === 'pointer' ? type.element : type, followsAliasThis);
  return types.filter((each) => each.kind === 'aggregate' || each.kind === 'enum').map(({ scope }) => scope);
}

/** The type, then all that it can stand in for: bases, the base of an enum, and if asked the targets of `alias this`. */
export function typesBehind(first: DType, followsAliasThis: boolean): DType[] {
  const types = [first];
  if (first.kind !== 'aggregate' && first.kind !== 'enum') return types;
  const add = (type: DType): void => {
    const isNew = !('scope' in type && types.some((known) => 'scope' in known && known.scope === type.scope));
    if (isNew && types.length < MAX_TYPES_BEHIND) types.push(qualified(type, first.qualifier));
  };
  const addBases = (type: DType): void => {
    for (const base of type.kind === 'aggregate' ? basesOf(type) : type.kind === 'enum' ? [baseOfEnum(type)] : []) {
      const count = types.length;
      add(base);
      if (types.length > count) addBases(base);
    }
  };
  addBases(first);
  for (let index = 0; followsAliasThis && index < types.length; index++) {
    const type = types[index];
    const target =
      type.kind === 'aggregate' && aliasThisIn(type.scope).length > 0 ? aliasThisOf(type.scope) : undefined;
    if (!target || target.kind === 'sequence') continue;
    const count = types.length;
    const forwarded = typeOfMeaning(target);
    add(forwarded);
    if (forwarded.kind === 'pointer') add(forwarded.element);
    types.slice(count).forEach(addBases);
  }
  return types;
}

/** The direct bases. `Object` comes last for a class that names no base class, and for an interface, if they are D's. */
export function basesOf(type: TypeOfKind<'aggregate'>): DType[] {
  const { node, scope } = type;
  const outside = scope.parent;
  if (!isClass(type) || !outside) return [];
  const bases = node.bases.flatMap((base) => {
    const meaning = evaluate(base, outside);
    return (meaning.kind === 'sequence' ? meaning.items : [meaning]).map(typeNamedBy);
  });
  const hasBaseClass = bases.some((base) => base.kind !== 'aggregate' || base.node.keyword === 'class');
  const needsRoot = !hasBaseClass && (node.keyword === 'class' || bases.length === 0) && node.name?.text !== 'Object';
  const root = needsRoot && !isForeignClass(type) ? runtimeType('Object', scope) : UNKNOWN;
  return root.kind === 'unknown' ? bases : [...bases, root];
}

/** A type that `object` declares. */
export function runtimeType(name: string, from: Scope): DType {
  return typeNamedBy(meaningOfSymbols(exportsNamed([{ module: 'object' }], name, from, 'active')));
}

export function baseOfEnum({ node, scope }: TypeOfKind<'enum'>): DType {
  const outside = scope.parent ?? scope;
  if (node.base) return typeNamedBy(evaluate(node.base, outside));
  const first = node.members.at(0)?.initializer;
  return first ? typeOfMeaning(evaluate(first, scope)) : INT;
}

/** What the `alias this` of an aggregate gives. Unknown if it has none, or an undecided `static if` tells which. */
export function aliasThisOf(members: Scope): Meaning {
  const candidates = aliasThisIn(members);
  if (candidates.length === 0) return UNKNOWN;
  const [{ node, scope }] = candidates;
  const first = remembered(node, scope, () => valueOf(evaluate(node.target, scope)));
  // A `Tuple` has two, and the second leads to the same sequence as the first.
  return candidates.length === 1 || first.kind === 'sequence' ? first : UNKNOWN;
}

/** The values that `alias this` spreads the type into, as it does a `Tuple`. */
export function sequenceBehind(type: DType): readonly Meaning[] | undefined {
  const targets = typesBehind(type, true).map((each) =>
    each.kind === 'aggregate' ? aliasThisOf(each.scope) : UNKNOWN,
  );
  return targets.find((target) => target.kind === 'sequence')?.items;
}

/** The type that has this scope for its members. */
export function typeOfScope(scope: Scope | undefined): Meaning {
  const node = scope?.node;
  return scope && node?.kind === 'aggregate' ? meaningOfType({ kind: 'aggregate', node, scope }) : UNKNOWN;
}

export function publicImportsOf(scope: Scope, branches: Branches): WholeImport[] {
  return declarationsOf(scope)
    .imports.filter(
      ({ node, condition }) =>
        node.modifiers.visibility === 'public' && (branches === 'any' || truthOfCondition(condition, scope) !== 'no'),
    )
    .map(({ node }) => ({ module: node.name.text }));
}

/** Those that may be compiled: the scope's own, else those that are mixed into it. */
export function aliasThisIn(scope: Scope): { node: AliasThis; scope: Scope; isConditional: boolean }[] {
  const own = declarationsOf(scope).aliasThis.filter(({ condition }) => truthOfCondition(condition, scope) !== 'no');
  if (own.length > 0)
    return own.map(({ node, condition }) => ({
      node,
      scope,
      isConditional: truthOfCondition(condition, scope) !== 'yes',
    }));
  return allMixinScopes(scope, Infinity, 'this', { expands: 'project', hasSkipped: false }).flatMap((mixin) =>
    scope.resolver.bounded([], () => aliasThisIn(mixin)),
  );
}

const MAX_TYPES_BEHIND = 64;
