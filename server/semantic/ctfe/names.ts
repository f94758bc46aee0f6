// What names and members are while code runs.
import type { Identifier, MemberAccess, Name } from '../../syntax/tree/nodes';
import { likeliest, type Answer } from '../answer';
import { evaluate } from '../expressions/evaluate';
import { meaningOfSymbols } from '../expressions/meanings';
import { isVirtual } from '../lookup/inheritance';
import { lookUpFree } from '../lookup/lookup';
import { typeOfScope, ownMembers, typesBehind } from '../lookup/members';
import { memberOf, namedBy, templatesNamedBy } from '../lookup/names';
import { UNKNOWN, type DSymbol, type Meaning, type Scope } from '../model';
import { isField } from '../overloads/named-arguments';
import { isTemplated } from '../scopes/scopes';
import { isClass, typeNamedBy, valueOfType } from '../types/types';
import { aggregateOf, datumOfConstant, datumOfSymbol, withConstant } from './constants';
import { variable, type Datum, type Operand, type Place } from './data';
import { force, operandOf } from './expressions';
import { giveUp, placeOfVariable, type Frame } from './frame';
import { boolOf } from './integers';
import { propertyOfData, propertyOfMeaning } from './properties';

export function namedOperand(
  node: Identifier | MemberAccess,
  scope: Scope,
  frame: Frame,
  isInstantiated: boolean,
): Operand {
  if (node.kind === 'member' && node.object) {
    const { object, name } = node;
    // These do not run what stands before them.
    if (UNEVALUATED.has(name.text)) {
      const holder = evaluate(object, scope);
      // The compiler spells an expression as it is written, and not its value.
      if (name.text === 'stringof' && holder.kind === 'value' && object.kind === 'parenthesized') giveUp();
      const isManifest = holder.kind === 'value' && holder.form !== 'lvalue' && holder.symbol;
      const property = propertyOfMeaning(isManifest ? withConstant(holder) : holder, name.text, scope, frame);
      if (property) return property;
    }
    return memberOperand(operandOf(object, scope, frame), name, scope, frame, isInstantiated);
  }
  if (node.kind === 'identifier' && node.text === '__ctfe') return boolOf(frame.outer !== undefined || giveUp());
  if (isInstantiated) return { kind: 'symbolic', meaning: templatesNamedBy(node, scope) };
  const symbols = frame.run.symbolsOf(node, scope, () => trusted(namedBy(node, scope, false).answer(), frame));
  return (symbols.length === 1 && operandOfSymbol(symbols[0], frame)) || operandOfMeaning(evaluate(node, scope), frame);
}

export function operandOfMeaning(meaning: Meaning, frame: Frame): Operand {
  if (meaning.kind === 'unknown' || meaning.kind === 'invalid') giveUp();
  if (meaning.kind !== 'value') return { kind: 'symbolic', meaning };
  if (meaning.constant !== undefined) return datumOfConstant(meaning, frame);
  const { symbol, type } = meaning;
  if (symbol) return operandOfSymbol(symbol, frame) ?? giveUp();
  return type.kind === 'function' && type.node.kind === 'lambda' && meaning.form === 'literal'
    ? { kind: 'closure', type, frame }
    : giveUp();
}

export function memberOperand(given: Operand, name: Name, scope: Scope, frame: Frame, isInstantiated = false): Operand {
  if (given.kind === 'symbolic' && given.meaning.kind !== 'overloads' && given.meaning.kind !== 'value') {
    const named = memberOf(given.meaning, name.text, scope, name.start, isInstantiated);
    const symbols = trusted(named.answer(), frame);
    if (symbols.length > 0 && named.meaning().kind === 'overloads' && given.meaning.kind === 'sequence') giveUp();
    // `Base.f()` would be taken for a call that may be overridden.
    if (symbols.some(mayBeOverridden)) giveUp();
    return (
      (symbols.length === 0 && propertyOfMeaning(given.meaning, name.text, scope, frame)) ||
      (symbols.length === 1 && operandOfSymbol(symbols[0], frame)) ||
      operandOfMeaning(named.meaning(), frame)
    );
  }
  let object = placeOf(given, frame);
  let datum = object.get();
  if (datum.kind === 'pointer') datum = (object = datum.target).get();
  if (datum.kind === 'instance' && datum.fields.has(name.text)) return fieldOf(object, name.text);
  const property = propertyOfData(object, name.text, scope, frame);
  if (property) return property;
  const type = (datum.kind === 'instance' && datum.dynamicType) || datum.type;
  const hasMembers = (type.kind === 'aggregate' && datum.kind === 'instance') || type.kind === 'enum';
  if (hasMembers) frame.run.spend(OPERATIONS_PER_LOOKUP);
  const members = hasMembers ? ownMembers(valueOfType(type), name.text, scope, 'active') : [];
  if (members.length > 0) {
    // What `alias this` leads to is not followed.
    if (type.kind === 'aggregate' && !members.every((each) => isMemberOf(datum, each))) giveUp();
    const declared = type === datum.type ? members : ownMembers(valueOfType(datum.type), name.text, scope, 'active');
    if (declared.at(0)?.node !== members[0].node && !declared.every(mayBeOverridden)) giveUp();
    const meaning = meaningOfSymbols(members);
    if (meaning.kind === 'overloads') return { kind: 'symbolic', meaning: { ...meaning, self: type }, object };
    return operandOfMeaning(meaning, { ...frame, self: object });
  }
  const symbols = frame.run.symbolsOf(name, scope, () => trusted(lookUpFree(name.text, scope, name.start), frame));
  if (symbols.length === 0) giveUp();
  return {
    kind: 'symbolic',
    meaning: { kind: 'overloads', symbols, receiver: UNKNOWN },
    object: given.kind === 'place' ? object : datum,
  };
}

/** A value that is no variable gets a temporary one. */
export function placeOf(operand: Operand, frame: Frame): Place {
  return operand.kind === 'place' ? operand : variable(force(operand, frame));
}

export function fieldOf(object: Place, name: string): Place {
  const fields = (): Map<string, Datum> => {
    const datum = object.get();
    return datum.kind === 'instance' ? datum.fields : giveUp();
  };
  const get = (): Datum => fields().get(name) ?? giveUp();
  return { kind: 'place', type: get().type, get, set: (datum) => void fields().set(name, datum) };
}

/** Whether the aggregate of the value, or one of its bases, declares the symbol. */
export function isMemberOf(datum: Datum, { scope }: DSymbol): boolean {
  const owner = aggregateOf(scope);
  const type = (datum.kind === 'instance' && datum.dynamicType) || datum.type;
  return typesBehind(type, false).some((each) => each.kind === 'aggregate' && each.scope === owner);
}

/** Whether it is a method that a derived class can override. */
export function mayBeOverridden({ node, scope }: DSymbol): boolean {
  return (
    isVirtual(node) && node.modifiers.visibility !== 'package' && isClass(typeNamedBy(typeOfScope(aggregateOf(scope))))
  );
}

/** Undefined if it is no variable, or one that the compiler binds. */
function operandOfSymbol(symbol: DSymbol, frame: Frame): Operand | undefined {
  const { node, name, scope } = symbol;
  if (node.kind === 'enumMember') return datumOfSymbol(symbol, frame);
  if (node.kind !== 'parameter' && (node.kind !== 'variable' || (isTemplated(node) && scope.node !== node)))
    return undefined;
  const place = placeOfVariable(node, frame);
  if (place || node.kind === 'parameter') return place;
  if (isField(node) && aggregateOf(scope))
    return frame.self && isMemberOf(frame.self.get(), symbol) ? fieldOf(frame.self, name.text) : giveUp();
  if (node.initializer?.kind === 'lambda' && node.modifiers.storage.includes('enum'))
    return operandOf(node.initializer, scope, frame);
  // `enum all = AliasSeq!(1, 2)` has a meaning and no single value.
  const isSequence = node.initializer?.kind === 'traits' || node.initializer?.kind === 'instance';
  return isSequence && meaningOfSymbols([symbol]).kind === 'sequence' ? undefined : datumOfSymbol(symbol, frame);
}

function trusted(answer: Answer, { run }: Frame): readonly DSymbol[] {
  return answer.kind === 'found' || run.resolver.followsGuesses || run.isGuessing ? likeliest(answer) : giveUp();
}

const OPERATIONS_PER_LOOKUP = 8;
const UNEVALUATED = new Set(['stringof', 'sizeof', 'alignof', 'init']);
