// What an expression or a type stands for. Code is run only for what the language needs at compile time.
import type * as tree from '../../syntax/tree/nodes';
import { constantOf } from '../ctfe/constants';
import { runtimeType } from '../lookup/members';
import { namedBy, templatesNamedBy } from '../lookup/names';
import { meaningOfMixinExpression } from '../mixins/expand';
import { INVALID, UNKNOWN, UNKNOWN_ITEMS, type DType, type Meaning, type Overloads, type Scope } from '../model';
import type { Subject } from '../model';
import { meaningOfCall, resultOfCall } from '../overloads/calls';
import { bodyScope, enclosing } from '../scopes/scopes';
import { instantiate } from '../templates/templates';
import { qualified, qualifierAmong, unqualified } from '../types/qualifiers';
import * as types from '../types/types';
import { meaningOfDollar, meaningOfIndex } from './indexing';
import { meaningOfIs, meaningOfTraits } from './is-expressions';
import { meaningOfArray, meaningOfKeyword, meaningOfLiteral } from './literals';
import { meaningOfSymbol } from './meanings';
import { meaningOfBinary, meaningOfTernary, meaningOfUnary } from './operators';
import { returnedBy } from './returns';

export function evaluate(node: tree.Expression, scope: Scope): Meaning {
  const known = scope.resolver.cycles.known(node, scope);
  if (known) return known;
  // A chain is as deep as it is long, so it is worked through from its start.
  let length = 0;
  for (let link = startOf(node); link && !scope.meanings?.has(link); link = startOf(link)) length++;
  if (length > LONGEST_RECURSIVE_CHAIN) {
    const chain: tree.Expression[] = [];
    for (let link = startOf(node); link && chain.length < length; link = startOf(link)) chain.push(link);
    for (const link of chain.reverse()) remembered(link, scope, () => compute(link, scope));
  }
  return remembered(node, scope, () => compute(node, scope));
}

/** The type of an expression, where a function without parentheses is called; for a type, that type. */
export function typeOf(node: tree.Expression, scope: Scope): DType {
  return typeOfMeaning(evaluate(node, scope));
}

/** A type where only a type can stand. Of `T[]` it is then known that it is an array, whatever `T` is. */
export function writtenType(node: tree.Type, scope: Scope): DType {
  const type = types.typeNamedBy(evaluate(node, scope));
  if (type.kind !== 'unknown') return type;
  if (node.kind === 'pointerType') return types.derived('pointer', UNKNOWN);
  if (node.kind === 'qualifiedType')
    return qualified(
      scope.resolver.bounded(type, () => writtenType(node.type, scope)),
      node.qualifier,
    );
  if (node.kind !== 'index') return type;
  const key = node.arguments.length === 0 ? undefined : types.typeNamedBy(evaluate(node.arguments[0], scope));
  return !key
    ? types.derived('slice', UNKNOWN)
    : key.kind === 'unknown'
      ? type
      : { kind: 'associativeArray', key, element: UNKNOWN };
}

export function typeOfMeaning(meaning: Meaning): DType {
  const value = valueOf(meaning);
  return value.kind === 'value' || value.kind === 'type' ? value.type : UNKNOWN;
}

/** Calls a function that stands without parentheses. Every other meaning stays as it is. */
export function valueOf(meaning: Meaning): Meaning {
  if (meaning.kind !== 'overloads') return meaning;
  let value = implicitCalls.get(meaning);
  if (value) return value;
  implicitCalls.set(meaning, UNKNOWN);
  try {
    const result = resultOfCall(meaning, [], true);
    return (value = result.kind === 'overloads' ? UNKNOWN : result);
  } finally {
    if (value && !meaning.symbols[0].scope.resolver.isCutShort) implicitCalls.set(meaning, value);
    else implicitCalls.delete(meaning);
  }
}

/** Sequences are spread. Those of a template are worked out as constants; for others, pass `evaluate`. */
export function evaluateArguments(nodes: readonly tree.Expression[], scope: Scope, meaningOf = constantOf): Meaning[] {
  const meanings: Meaning[] = [];
  for (const node of nodes) {
    const meaning = meaningOf === constantOf ? asSymbol(node, constantOf(node, scope)) : meaningOf(node, scope);
    if (meaning.kind === 'sequence') for (const item of meaning.items) meanings.push(item);
    else meanings.push(meaning);
  }
  return meanings.length > MAX_ARGUMENTS ? [UNKNOWN_ITEMS] : meanings;
}

/** Works a node out once for each scope. To the work itself, the node is unknown, which ends every cycle. */
export function remembered(
  node: Subject,
  scope: Scope,
  work: () => Meaning,
  isSure?: (meaning: Meaning) => boolean,
): Meaning {
  const { cycles } = scope.resolver;
  return cycles.known(node, scope) ?? cycles.workOut(node, scope, work, isSure);
}

/** A template gets a field itself, which lacks the qualifier of the method or the object that it was named through. */
function asSymbol({ kind }: tree.Expression, meaning: Meaning): Meaning {
  if (meaning.kind !== 'value' || !meaning.type.qualifier || meaning.form !== 'lvalue') return meaning;
  const isNamed = kind === 'identifier' || kind === 'member';
  const declared = isNamed && meaning.symbol?.node.kind === 'variable' ? meaningOfSymbol(meaning.symbol) : UNKNOWN;
  return declared.kind === 'value' ? { ...meaning, type: declared.type } : meaning;
}

function startOf(node: tree.Expression): tree.Expression | undefined {
  if (node.kind === 'member' || node.kind === 'index') return node.object;
  if (node.kind === 'instance') return startOf(node.template);
  return node.kind === 'call' ? node.callee : node.kind === 'binary' ? node.left : undefined;
}

function compute(node: tree.Expression, scope: Scope): Meaning {
  switch (node.kind) {
    case 'identifier':
    case 'member':
      return namedBy(node, scope, false).meaning();
    case 'instance':
      return instantiate(templatesNamedBy(node.template, scope), evaluateArguments(node.arguments, scope));
    case 'index':
      return meaningOfIndex(node, scope);
    case 'call':
      return meaningOfCall(node, scope);
    case 'namedArgument':
      return evaluate(node.value, scope);
    case 'parenthesized':
      return evaluate(node.inner, scope);
    case 'keyword':
      return node.keyword === '$' ? meaningOfDollar(node, scope) : meaningOfKeyword(node, scope);
    case 'literal':
      return meaningOfLiteral(node, scope);
    case 'array':
      return meaningOfArray(node, scope);
    case 'lambda':
      return types.valueOfType({ kind: 'function', node, scope }, 'literal');
    case 'unary':
      return meaningOfUnary(node, scope);
    case 'binary':
      return meaningOfBinary(node, scope);
    case 'ternary':
      return meaningOfTernary(node, scope);
    case 'cast':
      return meaningOfCast(node, scope);
    case 'new':
      return meaningOfNew(node, scope);
    case 'newClass':
      return types.valueOfType({
        kind: 'aggregate',
        node: node.declaration,
        scope: bodyScope(scope, node.declaration),
      });
    case 'is':
      return meaningOfIs(node, scope);
    case 'traits':
      return meaningOfTraits(node, scope);
    case 'intrinsic':
      return meaningOfIntrinsic(node, scope);
    case 'basicType':
      return node.keyword.endsWith('cent') ? INVALID : types.meaningOfType(types.basic(node.keyword));
    case 'qualifiedType':
      return forEachItem(evaluate(node.type, scope), (item) =>
        types.meaningOfType(qualified(types.typeNamedBy(item), node.qualifier)),
      );
    case 'pointerType':
      return types.meaningOfType(types.derived('pointer', types.typeNamedBy(evaluate(node.type, scope))));
    case 'functionType':
      return types.meaningOfType({ kind: 'function', node, scope });
    default:
      return UNKNOWN;
  }
}

function meaningOfCast(node: tree.Cast, scope: Scope): Meaning {
  if (node.type) return types.valueOfType(writtenType(node.type, scope));
  const written = scope.source.text.slice(node.start, node.operand.start);
  const qualifier = qualifierAmong(written.split(/\W+/));
  return types.valueOfType(qualified(unqualified(typeOf(node.operand, scope)), qualifier));
}

function meaningOfNew(node: tree.New, scope: Scope): Meaning {
  if (node.type.kind === 'index' && node.type.arguments.length === 1 && node.open < 0) {
    const element = types.typeNamedBy(evaluate(node.type.object, scope));
    const isKeyed = evaluate(node.type.arguments[0], scope).kind === 'type';
    if (!isKeyed) return types.valueOfType(types.derived('slice', element));
  }
  const type = types.typeNamedBy(evaluate(node.type, scope));
  const isReference =
    types.isClass(type) || type.kind === 'slice' || type.kind === 'associativeArray' || type.kind === 'unknown';
  return types.valueOfType(isReference ? type : types.derived('pointer', type), 'rvalue');
}

function meaningOfIntrinsic(node: tree.Intrinsic, scope: Scope): Meaning {
  const operand = node.arguments.at(0);
  if (!operand) return UNKNOWN;
  switch (node.keyword) {
    case 'typeof':
      return meaningOfTypeof(operand, scope);
    case 'typeid': {
      const type = typeOf(operand, scope);
      const isStruct = type.kind === 'aggregate' && !types.isClass(type);
      const isClass = type.kind === 'aggregate' && type.node.keyword === 'class';
      // Other types, and qualified ones, have further classes that derive from `TypeInfo`.
      if (!scope.resolver.followsGuesses && (type.qualifier || !(isClass || isStruct))) return UNKNOWN;
      return types.valueOfType(
        runtimeType(isClass ? 'TypeInfo_Class' : isStruct ? 'TypeInfo_Struct' : 'TypeInfo', scope),
      );
    }
    case 'import':
      return types.valueOfType(types.STRING, 'literal');
    case 'mixin':
      return meaningOfMixinExpression(node, scope);
    case '__rvalue':
      return types.valueOfType(typeOf(operand, scope), 'rvalue');
    default:
      return UNKNOWN;
  }
}

function meaningOfTypeof(operand: tree.Expression, scope: Scope): Meaning {
  if (operand.kind === 'keyword' && operand.keyword === 'return') {
    const { node, parent } =
      enclosing(scope, ({ node }) => node.kind === 'function' || node.kind === 'lambda') ?? scope;
    const isCallable = parent && (node.kind === 'function' || node.kind === 'lambda');
    return isCallable ? types.meaningOfType(typeOfMeaning(returnedBy(node, parent))) : UNKNOWN;
  }
  const meaning = evaluate(operand, scope);
  if (
    meaning.kind === 'unknown' &&
    operand.kind === 'identifier' &&
    namedBy(operand, scope, false).answer().kind === 'absent'
  )
    return scope.resolver.isCutShort ? UNKNOWN : INVALID;
  const first = meaning.kind === 'overloads' && !meaning.receiver ? meaning.symbols[0] : undefined;
  if (first && !(first.node.kind === 'function' && first.node.modifiers.storage.includes('@property'))) {
    const isPlain = first.node.kind === 'function' && !first.node.templateParameters;
    return isPlain ? types.meaningOfType({ kind: 'function', node: first.node, scope: first.scope }) : UNKNOWN;
  }
  const value = valueOf(meaning);
  if (value.kind === 'invalid' || value.kind === 'type') return INVALID;
  return forEachItem(value, (item) => types.meaningOfType(typeOfMeaning(item)));
}

/** Applies what is written around a meaning to it, or to each item if it is a sequence. */
function forEachItem(meaning: Meaning, apply: (item: Meaning) => Meaning): Meaning {
  if (meaning.kind === 'sequence') return { kind: 'sequence', items: meaning.items.map(apply) };
  return types.isUnknownItems(meaning) ? meaning : apply(meaning);
}

const LONGEST_RECURSIVE_CHAIN = 12;
const MAX_ARGUMENTS = 256;
const implicitCalls = new WeakMap<Overloads, Meaning>();
