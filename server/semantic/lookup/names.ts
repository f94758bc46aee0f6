// What `a` and `a.b` name.
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Expression, Identifier, MemberAccess } from '../../syntax/tree/nodes';
import { absent, found, likeliest, unknown, withSymbols, type Answer } from '../answer';
import { evaluate, typeOf, valueOf } from '../expressions/evaluate';
import { meaningOfSymbols } from '../expressions/meanings';
import { fileOf } from '../mixins/expansion';
import { INVALID, UNKNOWN, type DSymbol, type Meaning, type Scope } from '../model';
import { withSelf } from '../overloads/calls';
import { isField } from '../overloads/named-arguments';
import { rankCall } from '../overloads/overloads';
import { standsInForMember } from '../phobos/member-stand-ins';
import { enclosing, isTemplated, outermost } from '../scopes/scopes';
import { instantiate } from '../templates/templates';
import { matchLevelOf, truthOfLevel } from '../types/conversions';
import { isPropertyOfSomeType, propertyOf } from '../types/properties';
import { qualified } from '../types/qualifiers';
import { STRING } from '../types/types';
import { blindSpotOfHolder, mayBeCppNamespace } from './blind-spots';
import { isAccessible, moduleSymbol } from './exports';
import { qualifierOfImplicitHolder } from './implicit-holder';
import { declaredIn, isSurelyDeclared, lookUp, lookUpFree, scopesAround, type Branches } from './lookup';
import { ownMembers, typeOfScope } from './members';

export interface Named {
  /** With all overloads. */
  readonly answer: () => Answer;
  readonly meaning: () => Meaning;
  /** The guesses are free functions, and a member that is out of sight is the likelier meaning. */
  readonly isUnlikely?: boolean;
}

/** With `isInstantiated`, the name is followed by `!`, so inside a template it means the template and not the instance. */
export function namedBy(node: Identifier | MemberAccess, scope: Scope, isInstantiated: boolean): Named {
  if (node.kind === 'identifier') return namedInScope(node.text, scope, node.start, isInstantiated);
  if (!node.object) return namedInScope(node.name.text, outermost(scope), node.start, isInstantiated);
  return memberOf(evaluate(node.object, scope), node.name.text, scope, node.name.start, isInstantiated);
}

/** The meaning of what stands before a `!`. */
export function templatesNamedBy(node: Expression, scope: Scope): Meaning {
  const isName = node.kind === 'identifier' || node.kind === 'member';
  return isName ? namedBy(node, scope, true).meaning() : evaluate(node, scope);
}

/** `object.name`, written in that scope at that offset. */
export function memberOf(object: Meaning, name: string, scope: Scope, offset: number, isInstantiated = false): Named {
  if (object.kind === 'module') return memberOfModule(object.name, name, scope);
  const holder = valueOf(object);
  if (holder.kind === 'invalid' && (object.kind !== 'overloads' || object.receiver)) {
    return { ...memberOf(UNKNOWN, name, scope, offset, isInstantiated), meaning: () => INVALID };
  }
  const members = ownMembers(holder, name, scope, 'active');
  const accessible = members.filter((symbol) => isAccessible(symbol, scope));
  if (accessible.length > 0) {
    const rivals = freeRivalsOf(accessible, holder, scope, offset);
    const answer = rivals.length > 0 ? unknown('static if', [...accessible, ...rivals]) : found(accessible);
    return named(answer, scope, () => meaningOfMembers(accessible, holder));
  }
  const property = isInstantiated ? undefined : propertyOf(holder, name, scope);
  if (property) return named(found([]), scope, () => property);

  const blindSpot = blindSpotOfHolder(holder, scope);
  const free =
    holder.kind === 'type' || holder.kind === 'namespace' ? absent<DSymbol>() : lookUpFree(name, scope, offset);
  const functions = likeliest(free);
  const isLikely = (): boolean => isLikelyFree(name, functions) || isMadeFor(holder, functions);
  if (functions.length > 0 && (!blindSpot || isLikely())) {
    const receiver = holder.kind === 'invalid' ? UNKNOWN : holder;
    const answer = blindSpot ? unknown(blindSpot, functions) : free;
    return named(answer, scope, () => ({ kind: 'overloads', symbols: functions, receiver }));
  }

  const reason = blindSpot ?? (free.kind === 'unknown' ? free.reason : undefined);
  const notFound = (guesses: readonly DSymbol[]): Answer => (reason ? unknown(reason, guesses) : absent(guesses));
  if (members.length > 0) return named(notFound(members), scope, () => meaningOfMembers(members, holder));
  const switchedOff = ownMembers(holder, name, scope, 'any');
  const meaning = (): Meaning => {
    const dispatch = ownMembers(holder, 'opDispatch', scope, 'active');
    const word: Meaning = { kind: 'value', type: STRING, constant: name };
    if (dispatch.length > 0 && (functions.length === 0 || scope.resolver.followsGuesses))
      return instantiate({ kind: 'overloads', symbols: dispatch }, [word]);
    const isLacking = !(scope.resolver.followsGuesses ? blindSpot : reason);
    return isLacking && (holder.kind === 'value' || holder.kind === 'type') ? INVALID : UNKNOWN;
  };
  if (switchedOff.length === 0 && functions.length > 0)
    return { answer: () => notFound(functions), meaning, isUnlikely: true };
  return { answer: () => (isCompilersOwn(name) ? found([]) : notFound(switchedOff)), meaning };
}

/** The functions that `receiver.name` may call if an undecided `static if` leaves the members out. A guess does without. */
function freeRivalsOf(
  members: readonly DSymbol[],
  receiver: Meaning,
  scope: Scope,
  offset: number,
): readonly DSymbol[] {
  const [{ name, scope: declaring }] = members;
  if (receiver.kind !== 'value' || scope.resolver.followsGuesses) return [];
  if (isSurelyDeclared(members, declaring, name.text, declaring.source === scope.source ? offset : Infinity)) return [];
  const symbols = likeliest(lookUpFree(name.text, scope, offset));
  const matches = symbols.length > 0 ? rankCall({ kind: 'overloads', symbols, receiver, isPartial: true }, []) : [];
  return matches.some(({ truth }) => truth !== 'no') ? symbols : [];
}

function namedInScope(name: string, scope: Scope, offset: number, isInstantiated: boolean): Named {
  let answer = lookUp(name, scope, offset);
  let symbols = likeliest(answer);
  if (symbols.length === 0) {
    const isOwnPackage = name === 'object' || scope.resolver.table.nameOf(fileOf(scope.source)).split('.')[0] === name;
    if (isOwnPackage) return namedModule(name, scope);
    if (isCompilersOwn(name)) return named(found([]), scope, () => UNKNOWN);
    const isNamespace = (): boolean => answer.kind === 'absent' && mayBeCppNamespace(name, scope, offset);
    return { answer: () => (isNamespace() ? unknown('C++ namespace') : answer), meaning: () => UNKNOWN };
  }
  const [{ node, scope: declaring }] = symbols;
  if (node.kind === 'importedModule' && !node.alias) return namedModule(name, scope);
  const isEponymous =
    declaring.node.kind === 'template' && declaring.role === 'body' && declaring.node.name.text === name;
  if (
    isInstantiated &&
    isEponymous &&
    !symbols.some((symbol) => symbol.scope === declaring && isTemplated(symbol.node)) &&
    declaring.parent?.parent
  ) {
    symbols = declaredIn(declaring.parent.parent, name, Infinity, 'active');
    if (symbols.length > 0) answer = found(symbols);
  }
  if (!isInstantiated && symbols.some((symbol) => symbol.node.kind === 'aggregate' && isTemplated(symbol.node))) {
    const inside = enclosing(scope, (each) => each.role === 'body' && symbols.some(({ node }) => node === each.node));
    if (inside?.node.kind === 'aggregate') {
      const own = symbols.filter(({ node }) => node === inside.node);
      return named(withSymbols(answer, own), scope, () => typeOfScope(inside));
    }
  }
  return named(withSymbols(answer, symbols), scope, () => {
    const meaning = meaningOfSymbols(symbols);
    if (meaning.kind !== 'value' || meaning.form !== 'lvalue') return meaning;
    const qualifier = qualifierOfImplicitHolder(symbols[0], scope);
    return qualifier ? { ...meaning, type: qualified(meaning.type, qualifier) } : meaning;
  });
}

function memberOfModule(module: string, name: string, scope: Scope): Named {
  const inner = `${module}.${name}`;
  if (isImportedPackage(inner, scope) || scope.resolver.table.find(inner, scope.source))
    return namedModule(inner, scope);
  const holder: Meaning = { kind: 'module', name: module };
  const exported = (branches: Branches): DSymbol[] =>
    ownMembers(holder, name, scope, branches).filter(({ node }) => node.kind !== 'importedModule' || node.alias);
  const symbols = exported('active');
  if (symbols.length > 0) return named(found(symbols), scope, () => meaningOfSymbols(symbols));
  const property = propertyOf(holder, name, scope);
  if (property) return named(found([]), scope, () => property);
  // A package that is no module may hold further packages, which any module of the build may have made known.
  const [reason, guesses] = [blindSpotOfHolder(holder, scope), exported('any')];
  if (reason && guesses.length === 0) return { ...namedModule(inner, scope), answer: () => unknown(reason) };
  return named(reason ? unknown(reason, guesses) : absent(guesses), scope, () => meaningOfSymbols(guesses));
}

function isImportedPackage(name: string, innermost: Scope): boolean {
  const root = name.slice(0, name.indexOf('.'));
  return scopesAround(innermost, 0).some(([scope]) =>
    declarationsOf(scope)
      .names.get(root)
      ?.some(({ node }) => node.kind === 'importedModule' && `${node.name.text}.`.startsWith(`${name}.`)),
  );
}

function namedModule(name: string, scope: Scope): Named {
  if (name.length > MAX_MODULE_NAME_LENGTH) return named(unknown('budget'), scope, () => UNKNOWN);
  return {
    // Most uses only pass through a package, and need not parse it.
    answer: () => {
      const source = scope.resolver.importedModule(name, scope.source);
      return found(source ? [moduleSymbol(source, scope)] : []);
    },
    meaning: () => ({ kind: 'module', name }),
  };
}

/** A guess has no meaning, unless the resolver follows guesses. */
function named(answer: Answer, { resolver }: Scope, meaning: () => Meaning): Named {
  return {
    answer: () => answer,
    meaning: answer.kind === 'found' || resolver.followsGuesses ? meaning : () => UNKNOWN,
  };
}

function meaningOfMembers(symbols: readonly DSymbol[], holder: Meaning): Meaning {
  const member = meaningOfSymbols(symbols);
  if (holder.kind !== 'value') return member;
  const self = holder.type.kind === 'pointer' ? holder.type.element : holder.type;
  if (member.kind === 'overloads') return withSelf(member, self);
  const isStatic = symbols.some(({ node }) => node.kind === 'variable' && !isField(node));

  return member.kind === 'value' && member.form === 'lvalue' && !isStatic
    ? { ...member, type: qualified(member.type, self.qualifier) }
    : member;
}

/** The compiler declares `__ctfe`, `__ctor`, `_argptr` and more, and reserves the names with two underscores. */
function isCompilersOwn(name: string): boolean {
  return name.startsWith('__') || name === '_arguments' || name === '_argptr';
}

/** A template, or a function imported by name, is taken to be meant, unless it is named like what types have themselves. */
function isLikelyFree(name: string, symbols: readonly DSymbol[]): boolean {
  const isFree = ({ node, via }: DSymbol): boolean => isTemplated(node) || via !== undefined;
  return !isPropertyOfSomeType(name) && !symbols.some(standsInForMember) && symbols.some(isFree);
}

/** Whether one of the functions names the receiver's type, or a base of it, as its first parameter. */
function isMadeFor(receiver: Meaning, symbols: readonly DSymbol[]): boolean {
  return symbols.some(({ node, scope }) => {
    const written = node.kind === 'function' && !node.templateParameters ? node.parameters.at(0)?.type : undefined;
    return written !== undefined && truthOfLevel(matchLevelOf(receiver, typeOf(written, scope))) === 'yes';
  });
}

const MAX_MODULE_NAME_LENGTH = 250;
