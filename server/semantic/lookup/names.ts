// What `a` and `a.b` name.
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Expression, Identifier, MemberAccess } from '../../syntax/tree/nodes';
import { evaluate, typeOf, typeOfMeaning, valueOf } from '../expressions/evaluate';
import { meaningOfSymbols } from '../expressions/meanings';
import { INVALID, UNKNOWN, type DSymbol, type Meaning, type Scope } from '../model';
import { tupleField } from '../phobos/standard-traits';
import { enclosing, isTemplated } from '../scopes/scopes';
import { instantiate, truthOfFit } from '../templates/templates';
import { fitOf } from '../types/conversions';
import { propertyOf } from '../types/properties';
import { qualified, STRING } from '../types/types';
import { isAccessible, moduleSymbol } from './exports';
import { declaredIn, lookUp, lookUpFree, scopesAround } from './lookup';
import { isClosed, ownMembers, typeOfScope } from './members';

export interface Named {
  /** Empty for what has no declaration, such as a built-in property or a package. */
  readonly symbols: readonly DSymbol[];
  readonly meaning: () => Meaning;
  /** The symbols are free functions, although the type before the dot may have such a member out of sight. */
  readonly isGuess?: boolean;
}

/** With `isInstantiated`, the name is followed by `!`, so inside a template it means the template and not the instance. */
export function namedBy(node: Identifier | MemberAccess, scope: Scope, isInstantiated: boolean): Named {
  if (node.kind === 'identifier') return namedInScope(node.text, scope, node.start, isInstantiated);
  if (!node.object) {
    const module = enclosing(scope, ({ parent }) => !parent) ?? scope;
    return namedInScope(node.name.text, module, node.start, isInstantiated);
  }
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
  if (accessible.length > 0) return asMembers(accessible, holder);
  const property = propertyOf(holder, name, scope) ?? tupleField(holder, name);
  if (property) return nameless(property);

  const type = typeOfMeaning(holder);
  const isOpaque = holder.kind !== 'namespace' && !isClosed(type);
  const free = holder.kind === 'type' || holder.kind === 'namespace' ? [] : freeFunctions(name, scope, offset);
  if (free.length > 0 && (!isOpaque || isLikelyFree(name, free, isInstantiated) || isMadeFor(holder, free))) {
    const receiver = holder.kind === 'invalid' ? UNKNOWN : holder;
    return { symbols: free, isGuess: isOpaque, meaning: () => ({ kind: 'overloads', symbols: free, receiver }) };
  }
  if (members.length > 0) return asMembers(members, holder);
  const dispatch = ownMembers(holder, 'opDispatch', scope, 'active');
  if (dispatch.length > 0) {
    const word: Meaning = { kind: 'value', type: STRING, constant: name };
    return nameless(instantiate({ kind: 'overloads', symbols: dispatch }, [word]));
  }
  const isLacking = !isOpaque && (holder.kind === 'value' || holder.kind === 'type');
  return { symbols: ownMembers(holder, name, scope, 'any'), meaning: () => (isLacking ? INVALID : UNKNOWN) };
}

function namedInScope(name: string, scope: Scope, offset: number, isInstantiated: boolean): Named {
  let symbols = lookUp(name, scope, offset);
  if (symbols.length === 0) {
    const isImplicit = name === 'object' || scope.resolver.table.nameOf(scope.source).split('.')[0] === name;
    return isImplicit ? namedModule(name, scope) : nameless(UNKNOWN);
  }
  const [{ node, scope: home }] = symbols;
  if (node.kind === 'importedModule' && !node.alias) return namedModule(name, scope);
  const isEponymous = home.node.kind === 'template' && home.role === 'body' && home.node.name.text === name;
  if (isInstantiated && isEponymous && !symbols.some((symbol) => isTemplated(symbol.node)) && home.parent?.parent) {
    symbols = declaredIn(home.parent.parent, name, Infinity, 'active');
  }
  if (!isInstantiated && symbols.some((symbol) => symbol.node.kind === 'aggregate' && isTemplated(symbol.node))) {
    const inside = enclosing(scope, (each) => each.role === 'body' && symbols.some(({ node }) => node === each.node));
    if (inside?.node.kind === 'aggregate') {
      return { symbols: symbols.filter(({ node }) => node === inside.node), meaning: () => typeOfScope(inside) };
    }
  }
  return { symbols, meaning: () => meaningOfSymbols(symbols) };
}

function memberOfModule(module: string, name: string, scope: Scope): Named {
  const inner = `${module}.${name}`;
  if (isImportedPackage(inner, scope) || scope.resolver.table.find(inner, scope.source))
    return namedModule(inner, scope);
  for (const reach of ['active', 'any'] as const) {
    const found = ownMembers({ kind: 'module', name: module }, name, scope, reach);
    const symbols = found.filter(({ node }) => node.kind !== 'importedModule' || node.alias);
    if (symbols.length > 0) return { symbols, meaning: () => meaningOfSymbols(symbols) };
  }
  return namedModule(inner, scope);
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
  if (name.length > MAX_MODULE_NAME_LENGTH) return nameless(UNKNOWN);
  return {
    // Most uses only pass through a package, and need not parse it.
    get symbols(): DSymbol[] {
      const source = scope.resolver.importedModule(name, scope.source);
      return source ? [moduleSymbol(scope.resolver, source)] : [];
    },
    meaning: () => ({ kind: 'module', name }),
  };
}

function asMembers(symbols: readonly DSymbol[], holder: Meaning): Named {
  const meaning = (): Meaning => {
    const member = meaningOfSymbols(symbols);
    if (holder.kind !== 'value') return member;
    const self = holder.type.kind === 'pointer' ? holder.type.element : holder.type;
    if (member.kind === 'overloads') return { ...member, self };
    const isField = member.kind === 'value' && member.form === 'lvalue';
    return isField ? { ...member, type: qualified(member.type, self.qualifier) } : member;
  };
  return { symbols, meaning };
}

function freeFunctions(name: string, scope: Scope, offset: number): DSymbol[] {
  const active = lookUpFree(name, scope, offset, 'active');
  const found = active.length > 0 ? active : lookUpFree(name, scope, offset, 'any');
  return found.filter(({ node }) => node.kind !== 'enumMember' && node.kind !== 'enum');
}

/** A template, or a function imported by name, is taken to be meant, unless types commonly have such a member. */
function isLikelyFree(name: string, symbols: readonly DSymbol[], isInstantiated: boolean): boolean {
  return (
    (!COMMON_MEMBERS.has(name) || (isInstantiated && name !== 'get')) &&
    symbols.some(({ node, via }) => isTemplated(node) || via !== undefined)
  );
}

/** Whether one of the functions names the receiver's type, or a base of it, as its first parameter. */
function isMadeFor(receiver: Meaning, symbols: readonly DSymbol[]): boolean {
  return symbols.some(({ node, scope }) => {
    const written = node.kind === 'function' && !node.templateParameters ? node.parameters.at(0)?.type : undefined;
    return written !== undefined && truthOfFit(fitOf(receiver, typeOf(written, scope))) === 'yes';
  });
}

function nameless(meaning: Meaning): Named {
  return { symbols: [], meaning: () => meaning };
}

const MAX_MODULE_NAME_LENGTH = 250;

// prettier-ignore
const COMMON_MEMBERS = new Set([
  'front', 'back', 'empty', 'save', 'popFront', 'popBack', 'moveFront', 'moveBack', 'moveAt', 'put', 'length', 'get',
  'clear', 'dup', 'idup', 'keys', 'values', 'remove', 'reserve', 'capacity', 'toString', 'min', 'max', 'insert',
  'write', 'read', 'destroy', 'count', 'text', 'require', 'update', 'rehash', 'byKey', 'byValue', 'byKeyValue',
]);
