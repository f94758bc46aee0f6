// What calls give.
import type { Call, Expression, New } from '../../syntax/tree/nodes';
import { evaluate, valueOf } from '../expressions/evaluate';
import { typeOfThis } from '../expressions/literals';
import { meaningOfSymbols } from '../expressions/meanings';
import { ownMembers } from '../lookup/members';
import { INVALID, UNKNOWN, type DSymbol, type DType, type Meaning, type Scope } from '../model';
import { instantiate } from '../templates/templates';
import { keyOf, valueOfType } from '../types/types';
import { contenders, rankCall, type Argument, type Match } from './overloads';

/**
 * The functions, constructors or `opCall`s that a call may mean, best first; those that cannot take the arguments come
 * last. An argument that is not typed yet fits any parameter.
 */
export function overloadsOf(node: Call | New, scope: Scope): Match[] {
  const values = argumentsOf(node.arguments, scope);
  const target = node.kind === 'new' ? node.type : node.callee;
  const callee = calleeOf(target, scope);
  const isConstructorCall = target.kind === 'keyword' && callee.kind === 'value';
  if (callee.kind !== 'type' && !isConstructorCall) return rankCall(callee, values);
  const constructors = constructorsOf(callee, scope);
  const symbols = constructors.length > 0 ? constructors : ownMembers(callee, 'opCall', scope, 'active');
  return symbols.length > 0 ? rankCall({ kind: 'overloads', symbols }, values) : [];
}

export function meaningOfCall(node: Call, scope: Scope): Meaning {
  const callee = calleeOf(node.callee, scope);
  if (callee.kind === 'unknown' || callee.kind === 'invalid') return callee;
  if (node.arguments.some((argument) => evaluate(argument, scope).kind === 'invalid')) return INVALID;
  if (callee.kind !== 'type') return resultOfCall(callee, argumentsOf(node.arguments, scope), false);
  const { type } = callee;
  if (constructorsOf(callee, scope).length > 0 || ownMembers(callee, 'opCall', scope, 'active').length === 0)
    return valueOfType(type, 'rvalue');
  const result = resultOf(overloadsOf(node, scope));
  return result.kind === 'invalid' ? valueOfType(type, 'rvalue') : result;
}

/** `isImplicit` tells that there are no parentheses, so that only a function is called. */
export function resultOfCall(callee: Meaning, values: readonly Argument[], isImplicit: boolean): Meaning {
  const matches = rankCall(callee, values);
  if (matches.length === 0) return UNKNOWN;
  const isFree = callee.kind === 'overloads' && callee.receiver !== undefined;
  if (isImplicit && !isFree && matches[0].callable?.node.kind !== 'function') return UNKNOWN;
  const result = resultOf(matches);
  if (result.kind !== 'invalid' || isImplicit || callee.kind !== 'overloads') return result;
  const property = valueOf(callee);
  const isCallable =
    property.kind === 'value' && (property.type.kind === 'function' || property.type.kind === 'aggregate');
  return isCallable ? resultOf(rankCall(property, values)) : result;
}

/** What `object.name!(templateArguments)(values)` gives; undefined if no such member takes them. */
export function callMember(
  object: Meaning,
  name: string,
  templateArguments: readonly Meaning[] | undefined,
  values: readonly Meaning[],
  scope: Scope,
): Meaning | undefined {
  const matches = rankMember(object, name, templateArguments, values, scope);
  const result = matches && resultOf(matches);
  return result?.kind === 'invalid' ? undefined : result;
}

/** The overloads for that call, best first; undefined if there is no such member. */
export function rankMember(
  object: Meaning,
  name: string,
  templateArguments: readonly Meaning[] | undefined,
  values: readonly Meaning[],
  scope: Scope,
): Match[] | undefined {
  if (object.kind !== 'value' || object.type.kind !== 'aggregate') return undefined;
  const symbols = ownMembers(object, name, scope, 'active');
  if (symbols.length === 0) return undefined;
  const members = withSelf(meaningOfSymbols(symbols), object.type);
  const callee = templateArguments ? instantiate(members, templateArguments) : members;
  return rankCall(
    callee,
    values.map((meaning) => ({ meaning })),
  );
}

/** Sequences are spread. */
export function argumentsOf(nodes: readonly Expression[], scope: Scope): Argument[] {
  const values: Argument[] = [];
  for (const node of nodes) {
    const meaning = valueOf(evaluate(node, scope));
    if (meaning.kind === 'sequence') {
      for (const item of meaning.items) values.push({ meaning: item });
      continue;
    }
    const name = node.kind === 'namedArgument' ? node.name.text : undefined;
    const mayBeSequence =
      meaning.kind === 'unknown' && ['identifier', 'member', 'index', 'instance'].includes(node.kind);
    values.push({ meaning: meaning.kind === 'value' ? meaning : UNKNOWN, name, mayBeSequence });
  }
  return values;
}

/** A member function that is called by its bare name is called on `this`. */
export function calleeOf(node: Expression, scope: Scope): Meaning {
  const callee = evaluate(node, scope);
  return node.kind === 'identifier' && callee.kind === 'overloads' ? withSelf(callee, typeOfThis(scope)) : callee;
}

/** Without postblits and static constructors, which have the same name. */
export function constructorsOf(holder: Meaning, scope: Scope): DSymbol[] {
  return ownMembers(holder, 'this', scope, 'active').filter(
    ({ node }) =>
      node.kind !== 'function' || (node.role === 'constructor' && !node.modifiers.storage.includes('static')),
  );
}

/** The fields are spelled out, because V8 is slow at a spread that adds some. */
export function withSelf(members: Meaning, self: DType | undefined): Meaning {
  if (members.kind !== 'overloads') return members;
  const { symbols, templateArguments, receiver, isPartial } = members;
  return { kind: 'overloads', symbols, templateArguments, receiver, self, isPartial };
}

/** Where several overloads may be meant, the result is known only if they agree on it. A guess asks for less. */
function resultOf(matches: readonly Match[]): Meaning {
  if (matches.length === 0) return UNKNOWN;
  if (matches[0].truth === 'no') return INVALID;
  const rivals = contenders(matches);
  const isGuess = (rivals[0].symbol ?? rivals[0].callable)?.scope.resolver.followsGuesses;
  if (rivals.length > MAX_CONTENDERS && !isGuess) return UNKNOWN;
  const results = rivals.slice(0, MAX_CONTENDERS).map((match) => match.result());
  const [first] = results;
  const isAgreed = results.every(
    (each) =>
      each === first ||
      keyOf(each) === keyOf(first) ||
      (isGuess && (each.kind === 'unknown' || isSameAggregate(each, first))),
  );
  if (!isAgreed || (first.kind === 'invalid' && results.length > 1)) return UNKNOWN;
  return first.kind === 'value' && matches[0].truth === 'maybe' ? { ...first, isUnchecked: true } : first;
}

function isSameAggregate(left: Meaning, right: Meaning): boolean {
  if (left.kind !== 'value' || right.kind !== 'value') return false;
  return left.type.kind === 'aggregate' && right.type.kind === 'aggregate' && left.type.node === right.type.node;
}

const MAX_CONTENDERS = 6;
