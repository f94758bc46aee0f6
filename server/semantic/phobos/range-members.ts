// The range traits of Phobos ask whether uses of members compile. Here the members are looked at instead, and a trait is
// left undecided where something speaks against one. A guess goes by their names alone.
import type { Truth } from '../../conditions/truth';
import { typeOfMeaning, valueOf } from '../expressions/evaluate';
import { hasMember } from '../expressions/is-expressions';
import { meaningOfSymbol, meaningOfSymbols } from '../expressions/meanings';
import { ownMembers } from '../lookup/members';
import type { DSymbol, DType, Meaning, Scope } from '../model';
import { fieldsOf } from '../overloads/named-arguments';
import { isTemplated, isInStandardLibrary } from '../scopes/scopes';
import { sameUnqualified } from '../types/conversions';
import { BOOL, isBasic, isClass, meaningOfType, sizeType } from '../types/types';

/** Whether the type has that member in a form that a range can use. */
export function hasRangeMember(type: DType, name: string): Truth {
  const truth = hasMember(type, name);
  return truth === 'yes' && mayBeUnusable(type, name) ? 'maybe' : truth;
}

/** What `range.name` gives; undefined if there is no such member. */
export function memberValue(type: DType, name: string): Meaning | undefined {
  const found = membersNamed(type, name);
  return found.length > 0 ? valueOf(meaningOfSymbols(found)) : undefined;
}

/** Whether a member outside the standard library is a template, whose body may not compile, or is disabled. */
export function mayNotCompile(type: DType, name: string): boolean {
  return membersNamed(type, name).some(
    (symbol) => isExamined(symbol) && (isTemplated(symbol.node) || isDisabled(symbol)),
  );
}

/** Whether it is a struct with a disabled postblit or constructor, or holds one. Versions of Phobos differ on ranges of those. */
export function mayBeUncopyable(type: DType): boolean {
  if (type.kind === 'staticArray') return mayBeUncopyable(type.element);
  if (type.kind !== 'aggregate' || isClass(type) || type.scope.resolver.followsGuesses) return false;
  const { scope } = type;
  const forbidsCopy = (symbol: DSymbol): boolean =>
    isDisabled(symbol) &&
    symbol.node.kind === 'function' &&
    (symbol.node.role === 'postblit' || symbol.node.parameters.length > 0);
  const result =
    uncopyable.get(scope) ??
    scope.resolver.bounded(
      true,
      () =>
        membersNamed(type, 'this').some(forbidsCopy) ||
        fieldsOf(type).some((field) => mayBeUncopyable(typeOfMeaning(meaningOfSymbol(field)))),
    );
  if (!scope.resolver.isCutShort) uncopyable.set(scope, result);
  return result;
}

/** It goes with the scope, and so with its resolver. */
const uncopyable = new WeakMap<Scope, boolean>();

function mayBeUnusable(range: DType, name: string): boolean {
  const member = membersNamed(range, name).find(isExamined);
  if (!member) return false;
  if (mayNotCompile(range, name)) return true;
  const value = name.startsWith('op') ? undefined : memberValue(range, name);
  if (value?.kind !== 'value') return value?.kind === 'invalid';
  const { type } = value;
  if (name === 'front' || name === 'back') return isBasic(type, 'void') || mayBeUncopyable(type);
  const wanted = name === 'empty' ? BOOL : name === 'length' ? sizeType(member.scope) : name === 'save' && range;
  return wanted && sameUnqualified(type, wanted) === 'no';
}

function membersNamed(type: DType, name: string): DSymbol[] {
  const holder = type.kind === 'pointer' ? type.element : type;
  return holder.kind === 'aggregate' ? ownMembers(meaningOfType(holder), name, holder.scope, 'active') : [];
}

function isExamined({ scope }: DSymbol): boolean {
  return !scope.resolver.followsGuesses && !isInStandardLibrary(scope);
}

function isDisabled({ node }: DSymbol): boolean {
  return 'modifiers' in node && node.modifiers.storage.includes('@disable');
}
