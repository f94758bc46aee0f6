// What a declared name stands for.
import { declarationsOf } from '../../syntax/declarations/declarations';
import type * as tree from '../../syntax/tree/nodes';
import { valueOfSymbol } from '../ctfe/constants';
import { integerOf } from '../ctfe/integers';
import { reachedVia } from '../lookup/exports';
import { distinct } from '../lookup/lookup';
import { UNKNOWN, UNKNOWN_ITEMS, type DSymbol, type DType, type Meaning, type Scope } from '../model';
import { meaningOfMixin } from '../scopes/mixins';
import { bodyScope, enclosing, isTemplated } from '../scopes/scopes';
import { meaningAfter } from '../templates/alias-assignment';
import { sameUnqualified } from '../types/conversions';
import { qualified, qualifierAmong } from '../types/qualifiers';
import { isFullyKnown } from '../types/types';
import { INT, isUnknownItems, keyOf, keyOfType, meaningOfType, typeNamedBy, valueOfType } from '../types/types';
import { evaluate, remembered, typeOfMeaning, valueOf, writtenType } from './evaluate';
import { boundByIs } from './is-expressions';
import { loopVariable, unpacked } from './iteration';
import { inferredParameter } from './lambdas';
import { returnedBy } from './returns';

/** Of the symbols that one lookup gave. Where undecided branches declare different things, it is unknown. */
export function meaningOfSymbols(symbols: readonly DSymbol[]): Meaning {
  if (symbols.length === 0) return UNKNOWN;
  if (symbols.length === 1) return meaningOfSymbol(symbols[0]);
  if (symbols.some(({ node }) => isOverloadable(node))) {
    if (!symbols.some(isConditionalAliasOfValue)) return { kind: 'overloads', symbols: distinct(symbols) };
    // As in `forward`, one branch names a variable and another a property that gives it.
    const values = symbols.map((symbol) => valueOf(meaningOfSymbol(symbol)));
    return valueOfType(typeOfMeaning(commonMeaning(values, symbols[0].scope)));
  }
  const meanings = symbols.slice(0, MAX_ALTERNATIVES).map(meaningOfSymbol);
  if (meanings.some(({ kind }) => kind === 'overloads')) return { kind: 'overloads', symbols };
  return symbols[0].isConditional ? commonMeaning(meanings, symbols[0].scope) : meanings[0];
}

function isConditionalAliasOfValue(symbol: DSymbol): boolean {
  const isAlias = symbol.isConditional && symbol.node.kind === 'alias' && !isTemplated(symbol.node);
  const meaning = isAlias ? meaningOfDeclaration(symbol) : UNKNOWN;
  return meaning.kind === 'value' && meaning.type.kind !== 'function';
}

/** Of what the branches of an undecided `static if` declare. */
function commonMeaning(alternatives: readonly Meaning[], { resolver }: Scope): Meaning {
  const [first] = alternatives;
  if (alternatives.every((each) => keyOf(each) === keyOf(first))) return first;
  const list = resolver.followsGuesses ? likeliestSequence(alternatives) : undefined;
  if (list) return list;
  const keys = new Set(alternatives.map((each) => keyOfType(typeOfMeaning(each))));
  if (keys.size === 1) return valueOfType(typeOfMeaning(first));
  // A guess is after the members, which do not depend on a qualifier or on whether a value is stored.
  const known = resolver.followsGuesses ? alternatives.filter(({ kind }) => kind === 'value' || kind === 'type') : [];
  const type = typeOfMeaning(known.at(0) ?? UNKNOWN);
  const isAlike = known.every(
    (each) => each.kind === known[0].kind && sameUnqualified(typeOfMeaning(each), type) === 'yes',
  );
  if (!isAlike || type.kind === 'unknown' || type.kind === 'basic') return UNKNOWN;
  return known[0].kind === 'type' ? known[0] : valueOfType(type);
}

/** A template that sorts or cleans a list has one branch that gives it as it is, and others that go round again. */
function likeliestSequence(alternatives: readonly Meaning[]): Meaning | undefined {
  const known = alternatives.filter((each) => isFullyKnown(each));
  const keys = new Set(known.map((each) => (each.kind === 'sequence' ? each.items.map(keyOf).sort().join() : '')));
  return keys.size === 1 && !keys.has('') ? known[0] : undefined;
}

export function meaningOfSymbol(symbol: DSymbol): Meaning {
  return isOverloadable(symbol.node) ? { kind: 'overloads', symbols: [symbol] } : meaningOfDeclaration(symbol);
}

/** For a template, `symbol.scope` must be an instance of it. */
export function meaningOfDeclaration(symbol: DSymbol): Meaning {
  const { node, scope } = symbol;
  switch (node.kind) {
    case 'aggregate':
      return meaningOfType({ kind: 'aggregate', node, scope: bodyScope(scope, node) });
    case 'enum':
      return meaningOfType({ kind: 'enum', node, scope: bodyScope(scope, node) });
    case 'module':
      return { kind: 'module', name: symbol.name.text };
    case 'importedModule':
      return { kind: 'module', name: node.alias ? node.name.text : symbol.name.text };
    case 'templateMixin':
      return meaningOfMixin(node, scope);
    case 'templateParameter':
      if (symbol.owner?.kind === 'is') return boundByIs(node, symbol.owner, scope);
      if (node.form === 'sequence') return sequenceOrUnknown(scope.bindings?.get(node));
      return scope.bindings?.get(node) ?? (node.type ? valueOfType(typeNamedBy(evaluate(node.type, scope))) : UNKNOWN);
    case 'alias':
      return aliased({ ...symbol, node });
    case 'variable':
      return remembered(node, scope, () => withSymbol(meaningOfVariable(node, scope), symbol));
    case 'parameter':
      return scope.bindings?.get(node) ?? remembered(node, scope, () => meaningOfParameter(node, scope));
    case 'enumMember':
      return remembered(node, scope, () => withSymbol(meaningOfEnumMember(node, symbol), symbol));
    default:
      return UNKNOWN;
  }
}

/** The type as written, with the qualifier among the storage classes. */
export function declaredType(type: DType, modifiers: tree.Modifiers): DType {
  return qualified(type, qualifierAmong(modifiers.storage));
}

function sequenceOrUnknown(bound: Meaning | undefined): Meaning {
  return !bound || bound.kind === 'unknown' ? UNKNOWN_ITEMS : bound;
}

/** A constant whose type cannot be inferred may still be worked out. */
function withSymbol(meaning: Meaning, { node, name, scope, owner }: DSymbol): Meaning {
  const symbol = { node, name, scope, owner };
  const known = meaning.kind === 'unknown' && !isUnknownItems(meaning) ? valueOfSymbol(symbol) : meaning;
  if (known.kind !== 'value') return known;
  const { type, constant, origins, form, isUnchecked } = known;
  return { kind: 'value', type, constant, origins, symbol, form, isUnchecked };
}

function isOverloadable(node: tree.Node): boolean {
  return node.kind === 'function' || isTemplated(node);
}

function aliased(symbol: DSymbol<tree.Alias>): Meaning {
  const { node, scope } = symbol;
  const assignments = declarationsOf(scope).aliasAssignments.filter(
    ({ node: { target } }) => target.kind === 'identifier' && target.text === node.name.text,
  );
  const target = assignments.length > 0 ? meaningAfter(assignments, node, scope) : evaluate(node.target, scope);
  if (target.kind === 'type') {
    const keywords = node.targetAttributes.map(({ keyword }) => keyword);
    return meaningOfType(qualified(declaredType(target.type, node.modifiers), qualifierAmong(keywords)));
  }
  if (target.kind !== 'overloads') return target;
  return { ...target, symbols: target.symbols.map((each) => reachedVia(symbol, each)) };
}

function meaningOfVariable(node: tree.Variable, scope: Scope): Meaning {
  const { type, initializer, modifiers } = node;
  const isManifest = modifiers.storage.includes('enum');
  if (node.unpackedAt && !type)
    return valueOfType(declaredType(typeOfMeaning(unpacked(node, scope)), modifiers), 'lvalue');
  const written = type && evaluate(type, scope);
  if (written?.kind === 'sequence') return valuesOf(written.items);
  if (written && isUnknownItems(written)) return written;
  const mayBeConstant = isManifest && (!written || typeNamedBy(written).kind !== 'aggregate');
  const initial = initializer && (!written || mayBeConstant) ? valueOf(evaluate(initializer, scope)) : UNKNOWN;
  if (!written && initial.kind === 'sequence') return initial;
  const own = declaredType(type ? writtenType(type, scope) : typeOfMeaning(initial), modifiers);
  if (own.kind === 'unknown' || !isManifest) return valueOfType(own, 'lvalue');
  const { constant, origins } = initial.kind === 'value' ? initial : { constant: undefined, origins: undefined };
  const isLiteral = !written && initial.kind === 'value' && initial.form === 'literal';
  return { kind: 'value', type: own, constant, origins, form: isLiteral ? 'literal' : 'rvalue' };
}

function meaningOfParameter(node: tree.Parameter, scope: Scope): Meaning {
  const written = node.type && evaluate(node.type, scope.parent ?? scope);
  if (written?.kind === 'sequence') return valuesOf(written.items);
  if (written && isUnknownItems(written)) return written;
  const meaning = node.type
    ? valueOfType(writtenType(node.type, scope.parent ?? scope))
    : untypedParameter(node, scope);
  if (meaning.kind !== 'value' || meaning.constant !== undefined) return meaning;
  return valueOfType(declaredType(meaning.type, node.modifiers), 'lvalue');
}

function untypedParameter(parameter: tree.Parameter, scope: Scope): Meaning {
  const { node, parent } = scope;
  if (!parent) return UNKNOWN;
  if (node.kind === 'foreach' || node.kind === 'staticForeach') return loopVariable(node, parameter, parent);
  if (node.kind === 'lambda') return inferredParameter(node, parameter, parent);
  const owner = enclosing(scope, (each) => each.node.kind === 'function');
  return owner?.node.kind === 'function' && owner.parent ? returnedBy(owner.node, owner.parent) : UNKNOWN;
}

function meaningOfEnumMember(node: tree.EnumMember, { owner, scope }: DSymbol): Meaning {
  if (owner?.kind !== 'enum') return UNKNOWN;
  const index = owner.members.indexOf(node);
  const counted = owner.members.findLastIndex((member, at) => at <= index && member.initializer !== undefined);
  const initializer = counted < 0 ? undefined : owner.members[counted].initializer;
  const initial: Meaning = initializer
    ? valueOf(evaluate(initializer, scope))
    : { kind: 'value', type: INT, constant: 0 };
  const first = initial.kind === 'value' ? initial.constant : undefined;
  const given =
    typeof first === 'number' ? first + index - Math.max(counted, 0) : counted === index ? first : undefined;
  const written = node.type ?? owner.base;
  const base = typeOfMeaning(written ? evaluate(written, scope) : initial);
  const type: DType = owner.name ? { kind: 'enum', node: owner, scope } : base;
  // The base type may hold the number as another one, as `uint` does `-1`.
  const held = written && typeof given === 'number' && Number.isInteger(given) && integerOf(base, BigInt(given));
  const constant = held && Number(held.value) !== given ? undefined : given;
  return type.kind === 'unknown' ? UNKNOWN : { kind: 'value', type, constant, form: 'rvalue' };
}

function valuesOf(types: readonly Meaning[]): Meaning {
  return { kind: 'sequence', items: types.map((item) => valueOfType(typeNamedBy(item), 'lvalue')) };
}

const MAX_ALTERNATIVES = 8;
