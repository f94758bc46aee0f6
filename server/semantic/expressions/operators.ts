import { both, either, not, truthFrom, type Truth } from '../../conditions/truth';
import type { Binary, Ternary, Unary } from '../../syntax/tree/nodes';
import { integerOfConstant, meaningOfDatum } from '../ctfe/constants';
import type { Integer } from '../ctfe/data';
import { binaryOnIntegers, unaryOnInteger } from '../ctfe/integers';
import { typesBehind } from '../lookup/members';
import { INVALID, UNKNOWN, type Constant, type DType, type Meaning, type Scope } from '../model';
import { callMember, rankMember } from '../overloads/calls';
import { rankCall } from '../overloads/overloads';
import { arithmeticType, commonTypeOf, promoted } from '../types/common-type';
import { MatchLevel, matchLevelOf, sameType, sameUnqualified } from '../types/conversions';
import { unqualified } from '../types/qualifiers';
import {
  isCharacter,
  stringConstant,
  BOOL,
  derived,
  differenceType,
  integerSizeOf,
  isArray,
  isBasic,
  isClass,
} from '../types/types';
import { valueOfType, VOID } from '../types/types';
import { evaluate, typeOfMeaning, valueOf } from './evaluate';
import { hasMember } from './is-expressions';
import { meaningOfTruth, truthOfMeaning } from './truth';

export function meaningOfUnary({ operator, operand }: Unary, scope: Scope): Meaning {
  const meaning = evaluate(operand, scope);
  if (operator === '&' && meaning.kind === 'overloads') return addressOfFunction(meaning);
  const value = valueOf(meaning);
  if (value.kind === 'invalid') return value;
  if (operator === '!') return meaningOfTruth(not(truthOfMeaning(value)));
  if (value.kind !== 'value') return UNKNOWN;
  if (operator === '&') return valueOfType(derived('pointer', value.type), 'rvalue');
  const overloaded = callMember(value, 'opUnary', [stringConstant(operator)], [], scope);
  if (overloaded) return overloaded;
  const type = operandType(value.type);
  if (operator === '++' || operator === '--') return valueOfType(value.type.kind === 'aggregate' ? type : value.type);
  if (operator === '*')
    return type.kind === 'pointer' ? valueOfType(type.element, 'lvalue') : type.kind === 'function' ? value : UNKNOWN;
  const integer = integerOfConstant(value);
  const constant = constantIn(integer && unaryOnInteger(operator, integer));
  const keepsEnum = value.type.kind === 'enum' && promoted(type) === type;
  if (type.kind === 'aggregate' || type.kind === 'unknown') return UNKNOWN;
  return { kind: 'value', type: keepsEnum ? value.type : promoted(type), constant };
}

export function meaningOfBinary(node: Binary, scope: Scope): Meaning {
  const { operator } = node;
  if (operator === ',') return evaluate(node.right, scope);
  const left = valueOf(evaluate(node.left, scope));
  if (operator === '&&' || operator === '||') {
    const first = truthOfMeaning(left);
    if (first === (operator === '&&' ? 'no' : 'yes')) return meaningOfTruth(first);
    const second = valueOf(evaluate(node.right, scope));
    if (isBasic(typeOfMeaning(second), 'void')) return valueOfType(VOID);
    return meaningOfTruth((operator === '&&' ? both : either)(first, truthOfMeaning(second)));
  }
  const isComparison = COMPARISONS.has(operator);
  const right = valueOf(evaluate(node.right, scope));
  if (!isComparison && operator.endsWith('='))
    return mayCallToAssign(node, left, scope) ? UNKNOWN : assigned(left, operator === '=' ? right : UNKNOWN);
  const constant = fold(operator, left, right);
  if (left.kind === 'invalid' || right.kind === 'invalid') return INVALID;
  if (isComparison) {
    const isOverloaded = hasComparison(operator, left, right, scope);
    const truth = isOverloaded
      ? 'yes'
      : operator === '!in'
        ? 'maybe'
        : mayCompare(typeOfMeaning(left), typeOfMeaning(right), scope);
    return truth === 'no' ? INVALID : { kind: 'value', type: BOOL, constant, isUnchecked: truth === 'maybe' };
  }
  const overloaded =
    callMember(left, 'opBinary', [stringConstant(operator)], [right], scope) ??
    callMember(right, 'opBinaryRight', [stringConstant(operator)], [left], scope);
  if (overloaded) return overloaded;
  const type =
    operator === '~'
      ? typeOfConcatenation(left, right)
      : typeOfOperation(operator, typeOfMeaning(left), typeOfMeaning(right), scope);
  const isLiteral = [left, right].every((side) => side.kind === 'value' && side.form === 'literal');
  return type.kind === 'unknown'
    ? UNKNOWN
    : { kind: 'value', type, constant, form: isLiteral ? 'literal' : 'rvalue', isUnchecked: type.kind !== 'basic' };
}

export function meaningOfTernary(node: Ternary, scope: Scope): Meaning {
  const truth = truthOfMeaning(valueOf(evaluate(node.condition, scope)));
  const [then, otherwise] = [node.then, node.otherwise].map((branch) => valueOf(evaluate(branch, scope)));
  const common = commonTypeOf(tellingAmong([then, otherwise], scope));
  const isAlike =
    scope.resolver.followsGuesses && sameUnqualified(typeOfMeaning(then), typeOfMeaning(otherwise)) === 'yes';
  const type = common.kind === 'unknown' && isAlike ? typeOfMeaning(then) : common;
  const chosen = truth === 'yes' ? then : truth === 'no' ? otherwise : UNKNOWN;
  if (type.kind === 'unknown') return UNKNOWN;
  return { kind: 'value', type, constant: chosen.kind === 'value' ? chosen.constant : undefined };
}

/** The values that a common type is taken from. A guess leaves out those that are not known. */
export function tellingAmong(values: readonly Meaning[], { resolver }: Scope): readonly Meaning[] {
  return resolver.followsGuesses ? values.filter(({ kind }) => kind === 'value') : values;
}

/** A setter, `opAssign` or one of their like may give any type. */
function mayCallToAssign({ operator, left }: Binary, target: Meaning, scope: Scope): boolean {
  const type = typeOfMeaning(target);
  if (type.kind === 'aggregate' && (operator !== '=' || !isClass(type))) return true;
  return left.kind === 'index'
    ? typeOfMeaning(valueOf(evaluate(left.object, scope))).kind === 'aggregate'
    : target.kind === 'value' && evaluate(left, scope).kind === 'overloads';
}

function assigned(target: Meaning, value: Meaning): Meaning {
  if (target.kind !== 'value') return target.kind === 'invalid' ? target : UNKNOWN;
  const { type } = target;
  const level = type.kind === 'basic' || type.kind === 'pointer' ? matchLevelOf(value, type) : MatchLevel.unknown;
  return level === MatchLevel.none
    ? INVALID
    : { kind: 'value', type, isUnchecked: level === MatchLevel.unknown || !!type.qualifier };
}

/** Whether an `opEquals` or `opCmp` that is no template surely takes the operands. */
function hasComparison(operator: string, left: Meaning, right: Meaning, scope: Scope): boolean {
  const name = operator === '==' || operator === '!=' ? 'opEquals' : /^[<>]/.test(operator) && 'opCmp';
  const best = name ? rankMember(left, name, undefined, [right], scope)?.at(0) : undefined;
  const node = best?.truth === 'yes' && best.level > MatchLevel.converted ? best.callable?.node : undefined;
  return node?.kind === 'function' && !node.templateParameters && !node.modifiers.storage.includes('@disable');
}

function mayCompare(ownLeft: DType, ownRight: DType, scope: Scope): Truth {
  const [left, right] = [ownLeft, ownRight].map(operandType);
  if (left.kind === 'unknown' || right.kind === 'unknown') return 'maybe';
  if (isArray(left) && isArray(right))
    return isBasic(left.element, 'void') || isBasic(right.element, 'void')
      ? 'yes'
      : scope.resolver.bounded('maybe', () => mayCompare(left.element, right.element, scope));
  const isOverloaded = (type: DType): boolean =>
    type.kind === 'aggregate' && ['opEquals', 'opCmp'].some((name) => hasMember(type, name) !== 'no');
  if (isOverloaded(ownLeft) || isOverloaded(ownRight)) return isClass(left) && isClass(right) ? 'yes' : 'maybe';
  if (isBasic(left, 'null') || isBasic(right, 'null') || (isClass(left) && isClass(right))) return 'maybe';
  if (left.kind === 'aggregate' || right.kind === 'aggregate') return sameType(unqualified(left), unqualified(right));
  if (left.kind === 'associativeArray' && right.kind === left.kind) return either(sameType(left, right), 'maybe');
  return truthFrom(left.kind === right.kind);
}

function addressOfFunction(functions: Meaning & { kind: 'overloads' }): Meaning {
  const match = functions.symbols.length === 1 ? rankCall(functions, []).at(0) : undefined;
  return match?.callable ? valueOfType({ kind: 'function', ...match.callable }, 'rvalue') : UNKNOWN;
}

function typeOfOperation(operator: Binary['operator'], ownLeft: DType, ownRight: DType, scope: Scope): DType {
  const [left, right] = [ownLeft, ownRight].map(operandType);
  if (operator === 'in') return right.kind === 'associativeArray' ? derived('pointer', right.element) : UNKNOWN;
  if (left.kind === 'unknown' || right.kind === 'unknown') return UNKNOWN;
  if (left.kind === 'pointer') return right.kind === 'pointer' ? differenceType(scope) : left;
  if (left.kind !== 'basic' || right.kind !== 'basic') return right.kind === 'pointer' ? right : UNKNOWN;
  if (operator === '<<' || operator === '>>' || operator === '>>>')
    return ownLeft.kind === 'enum' && promoted(left) === left ? unqualified(ownLeft) : promoted(left);
  const isSameEnum = ownLeft.kind === 'enum' && ownRight.kind === 'enum' && ownLeft.node === ownRight.node;
  if (isSameEnum && integerSizeOf(left)) return unqualified(ownLeft);
  const isBitwise = operator === '&' || operator === '|' || operator === '^';
  if (isBitwise && isBasic(left, 'bool') && isBasic(right, 'bool')) return BOOL;
  // An operation that the compiler may fold or rewrite keeps the qualifiers of its operands in ways that differ.
  if (left.qualifier && right.qualifier)
    return sameType(left, right) === 'yes' && operator !== '^^'
      ? (integerSizeOf(left) ?? 4) < 4
        ? UNKNOWN
        : left
      : UNKNOWN;
  return arithmeticType(left, right);
}

function typeOfConcatenation(leftValue: Meaning, rightValue: Meaning): DType {
  const [left, right] = [leftValue, rightValue].map((value) => operandType(typeOfMeaning(value)));
  if (left.kind === 'unknown' || right.kind === 'unknown') return UNKNOWN;
  const holds = (array: DType, item: DType): boolean =>
    isArray(array) && (!isArray(item) || sameUnqualified(array.element, item) !== 'no');
  const array = holds(left, right) ? left : holds(right, left) ? right : undefined;
  // An array literal takes on the type of what is joined to it.
  const [whole, item] = array === left ? [leftValue, right] : [rightValue, left];
  const isLiteral = whole.kind === 'value' && whole.form === 'literal';
  if (
    array &&
    isArray(array) &&
    isLiteral &&
    !isCharacter(array.element) &&
    sameUnqualified(array.element, item) === 'no'
  )
    return UNKNOWN;
  if (array && isArray(array)) return isBasic(array.element, 'void') ? UNKNOWN : derived('slice', array.element);
  if (!isArray(left) || !isArray(right) || sameUnqualified(left.element, right.element) === 'no') return UNKNOWN;
  if (sameType(left.element, right.element) !== 'no') return derived('slice', left.element);
  // The result is a copy, which may be mutable if its elements refer to nothing.
  return left.element.kind === 'basic' ? derived('slice', unqualified(left.element)) : UNKNOWN;
}

/** The built-in type that an enum or `alias this` leads to. */
function operandType(type: DType): DType {
  return typesBehind(type, true).find(({ kind }) => kind !== 'aggregate' && kind !== 'enum') ?? type;
}

/** Integers are folded at once, since their values tell what they convert to. */
function fold(operator: string, left: Meaning, right: Meaning): Constant | undefined {
  const [first, second] = [integerOfConstant(left), integerOfConstant(right)];
  if (first && second) return constantIn(binaryOnIntegers(operator, first, second));
  const texts = [left, right].map((side) => side.kind === 'value' && side.constant);
  const areStrings = texts.every((each) => typeof each === 'string');
  return areStrings && (operator === '==' || operator === '!=')
    ? (texts[0] === texts[1]) === (operator === '==')
    : undefined;
}

function constantIn(integer: Integer | undefined): Constant | undefined {
  const value = meaningOfDatum(integer);
  return value.kind === 'value' ? value.constant : undefined;
}

const COMPARISONS = new Set<string>(['==', '!=', '<', '<=', '>', '>=', 'is', '!is', '!in']);
