// Implicit conversions, and whether two types are one.
import { both, not, truthFrom, type Truth } from '../../conditions/truth';
import type { Expression } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { typeOfMeaning, evaluate } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { typesBehind } from '../lookup/members';
import { UNKNOWN, type DType, type Meaning, type TypeOfKind, type Value } from '../model';
import { fieldsOf } from '../overloads/named-arguments';
import { argumentsOfInstance, instanceOf } from '../templates/deduction';
import { qualified, hasQualifier } from './qualifiers';
import { integerSizeOf, isArray, isBasic, isCharacter, isClass, isFloating, isFullyKnown, isUnsigned } from './types';
import { isComplex, keyOf, typeNamedBy, valueOfType, VOID } from './types';

/** How well an argument suits a parameter, in the compiler's grades. The higher, the better. */
export const MatchLevel = { none: 0, converted: 1, unknown: 1.5, qualified: 2, exact: 3 } as const;

export function matchLevelOf(value: Meaning, target: DType): number {
  if (value.kind !== 'value' || target.kind === 'unknown') return MatchLevel.unknown;
  const direct = directLevel(value, target);
  if (direct !== MatchLevel.none || (value.type.kind !== 'aggregate' && value.type.kind !== 'enum')) return direct;
  // An interface has the members of `Object`, but does not convert to it.
  const isInterface = (type: DType): boolean => type.kind === 'aggregate' && type.node.keyword === 'interface';
  const levels = typesBehind(value.type, true)
    .slice(1)
    .filter((type) => !isInterface(value.type) || !isClass(type) || isInterface(type))
    .map((type) => directLevel({ ...value, type }, target));
  if (levels.some((level) => level !== MatchLevel.none && level !== MatchLevel.unknown)) return MatchLevel.converted;
  return levels.includes(MatchLevel.unknown) ? MatchLevel.unknown : MatchLevel.none;
}

export function truthOfLevel(level: number): Truth {
  return level === MatchLevel.unknown ? 'maybe' : truthFrom(level !== MatchLevel.none);
}

export function sameType(left: DType, right: DType): Truth {
  if (left.kind === 'unknown' || right.kind === 'unknown') return 'maybe';
  return left.qualifier === right.qualifier ? sameShape(left, right, sameType) : 'no';
}

function directLevel(value: Value, target: DType): number {
  const { type, form } = value;
  if (type.kind === 'unknown') return MatchLevel.unknown;
  if (type.kind === 'function' && target.kind === 'function') return functionLevel(type, target);
  if (isBasic(type, 'null'))
    return isBasic(target, 'null') ? MatchLevel.exact : isNullable(target) ? MatchLevel.converted : MatchLevel.none;
  const same = sameShape(type, target, sameUnqualified);
  if (same === 'maybe') return MatchLevel.unknown;
  if (same === 'yes') {
    if (sameType(type, target) === 'yes') return MatchLevel.exact;
    if (keepsQualifiers(type, target)) return mayCopy(type, target) ? MatchLevel.qualified : MatchLevel.unknown;
    if (form === 'literal')
      return isArray(type) && isCharacter(type.element) && type.element.qualifier
        ? MatchLevel.none
        : MatchLevel.qualified;
    return form === 'lvalue' ? MatchLevel.none : MatchLevel.converted;
  }
  if (type.kind === 'basic') return target.kind === 'basic' ? arithmeticLevel(value, target) : MatchLevel.none;
  if (type.kind === 'function' && target.kind === 'pointer' && isBasic(target.element, 'void'))
    return MatchLevel.unknown;
  if (type.kind === 'pointer')
    return target.kind === 'pointer' ? viewLevel(type.element, target.element) : MatchLevel.none;
  if (type.kind === 'associativeArray') {
    const isBuilt = target.kind === 'associativeArray' && form === 'literal';
    return isBuilt
      ? Math.min(literalPartLevel(type.key, target.key), literalPartLevel(type.element, target.element))
      : MatchLevel.none;
  }
  return isArray(type) && 'element' in target ? arrayLevel(value, type.element, target) : MatchLevel.none;
}

function arrayLevel({ type, form }: Value, element: DType, target: DType & { element: DType }): number {
  const wanted = target.element;
  const isString = form === 'literal' && isCharacter(element) && element.qualifier === 'immutable';
  if (target.kind === 'associativeArray')
    return form === 'literal' && isBasic(element, 'void') ? MatchLevel.converted : MatchLevel.none;
  if (isString && isCharacter(wanted))
    return wanted.qualifier || target.kind === 'staticArray' ? MatchLevel.converted : MatchLevel.none;
  if (target.kind === 'pointer') return MatchLevel.none;
  if (form === 'literal' && !isString) {
    if (isBasic(element, 'void') || isBasic(wanted, 'void')) return MatchLevel.converted;
    return literalPartLevel(element, wanted);
  }
  if (target.kind === 'staticArray')
    return type.kind === 'slice' && form !== 'lvalue' && sameUnqualified(element, wanted) !== 'no'
      ? MatchLevel.converted
      : MatchLevel.none;
  return viewLevel(element, wanted);
}

/** Of a pointer or a slice to one with other elements. */
function viewLevel(element: DType, wanted: DType): number {
  const same = isBasic(wanted, 'void') ? 'yes' : sameUnqualified(element, wanted);
  const isBase = isClass(element) && wanted.qualifier && matchLevelOf(valueOfType(element), wanted) !== MatchLevel.none;
  if (same === 'maybe') return MatchLevel.unknown;
  return isBase || (same === 'yes' && mayView(element, wanted)) ? MatchLevel.converted : MatchLevel.none;
}

/** The elements of a literal are taken to be small literals themselves. */
function literalPartLevel(type: DType, target: DType): number {
  const level = matchLevelOf({ kind: 'value', type, form: 'literal', constant: integerSizeOf(type) && 1 }, target);
  return level === MatchLevel.unknown ? level : Math.min(level, MatchLevel.converted);
}

function arithmeticLevel({ type, constant, form, symbol }: Value, target: DType): number {
  if (isComplex(type) && isComplex(target)) return MatchLevel.unknown;
  if (isFloating(target)) return isFloating(type) || integerSizeOf(type) ? MatchLevel.converted : MatchLevel.none;
  const [size, room] = [integerSizeOf(type), integerSizeOf(target)];
  if (!size || !room) return MatchLevel.none;
  if (isBasic(target, 'bool')) return constant === 0 || constant === 1 ? MatchLevel.converted : MatchLevel.none;
  if (room >= size) return MatchLevel.converted;
  // A `const` or `immutable` variable converts as the value that it starts with.
  const mayBeConstant = type.qualifier && symbol?.node.kind === 'variable' && symbol.node.initializer;
  if (typeof constant !== 'number') return form === 'lvalue' && !mayBeConstant ? MatchLevel.none : MatchLevel.unknown;
  const isSigned = !isUnsigned(target) && !isCharacter(target);
  const limit = 2 ** (8 * room - Number(isSigned));
  return constant < limit && constant >= (isSigned ? -limit : 0) ? MatchLevel.converted : MatchLevel.none;
}

function functionLevel(own: TypeOfKind<'function'>, target: TypeOfKind<'function'>): number {
  const [left, right] = [own, target].map(({ node, scope }) =>
    node.parameters.map(({ type }) => (type ? evaluate(type, scope) : undefined)),
  );
  if ([...left, ...right].some((meaning) => meaning && meaning.kind !== 'type')) return MatchLevel.unknown;
  const [gives, wants] = [own, target].map(returnsValue);
  if (left.length !== right.length || (gives !== 'maybe' && wants === not(gives))) return MatchLevel.none;
  const results = [own, target].map(
    ({ node, scope }) => node.returnType && typeNamedBy(evaluate(node.returnType, scope)),
  );
  const [given = UNKNOWN, wanted = UNKNOWN] = results;
  // Only a class, a pointer and the like can be covariant.
  if (given.kind === 'basic' && given.name !== 'null' && sameUnqualified(given, wanted) === 'no')
    return MatchLevel.none;
  const differs = left.some(
    (type, index) => type && sameUnqualified(typeNamedBy(type), typeNamedBy(right[index] ?? UNKNOWN)) === 'no',
  );
  return differs ? MatchLevel.none : gives === 'maybe' && wants !== 'maybe' ? MatchLevel.unknown : MatchLevel.exact;
}

/** Told by syntax alone for a lambda, whose parameter types may depend on the outcome. */
function returnsValue({ node, scope }: TypeOfKind<'function'>): Truth {
  if (node.returnType) return not(sameType(typeNamedBy(evaluate(node.returnType, scope)), VOID));
  const body = node.kind === 'functionType' ? undefined : node.body;
  if (body?.kind !== 'block') return body && isSurelyValue(body) ? 'yes' : 'maybe';
  const returns: (Expression | undefined)[] = [];
  walk(body, (inner) => {
    if (inner.kind === 'jump' && inner.keyword === 'return') returns.push(inner.value);
    return inner.kind !== 'lambda' && inner.kind !== 'function';
  });
  if (returns.some((value) => value && isSurelyValue(value))) return 'yes';
  const last = body.statements.at(-1);
  const mayNotEnd =
    last?.kind === 'jump' || (last?.kind === 'expressionStatement' && last.expression.kind === 'intrinsic');
  return returns.some(Boolean) || mayNotEnd ? 'maybe' : 'no';
}

function isSurelyValue(node: Expression): boolean {
  return node.kind === 'binary'
    ? !/^(?:,|&&|\|\||[^=!<>]*=)$/.test(node.operator)
    : node.kind === 'literal' || node.kind === 'identifier';
}

export function sameUnqualified(left: DType, right: DType): Truth {
  return sameShape(left, right, sameUnqualified);
}

function sameShape(left: DType, right: DType, sameParts: (left: DType, right: DType) => Truth): Truth {
  if (left.kind === 'unknown' || right.kind === 'unknown') return 'maybe';
  if (left.kind !== right.kind) return 'no';
  if (left.kind === 'basic') return truthFrom(isBasic(right, left.name));
  if ('element' in left && 'element' in right) {
    let truth = sameParts(left.element, right.element);
    if (left.kind === 'associativeArray' && right.kind === 'associativeArray')
      truth = both(truth, sameUnqualified(left.key, right.key));
    if (left.kind !== 'staticArray' || right.kind !== 'staticArray') return truth;
    return both(
      truth,
      left.length === undefined || right.length === undefined ? 'maybe' : truthFrom(left.length === right.length),
    );
  }
  if (!('scope' in left && 'scope' in right)) return 'no';
  if (left.node === right.node && left.scope === right.scope) return 'yes';
  if (left.kind === 'function') return 'maybe';
  return left.node !== right.node || differInArguments(left, right) ? 'no' : 'maybe';
}

function differInArguments(left: DType, right: DType): boolean {
  const [first, second] = [left, right].map(instanceOf).map((scope) => (scope ? argumentsOfInstance(scope) : []));
  return first.some((meaning, index) => {
    const other = second.at(index);
    return other && isFullyKnown(meaning) && isFullyKnown(other) && keyOf(meaning) !== keyOf(other);
  });
}

/** Whether a copy of the value may have the target's qualifiers. Only what it refers to matters. */
function keepsQualifiers(type: DType, target: DType): boolean {
  if (!('element' in type && 'element' in target)) return !isClass(type) || mayView(type, target);
  return type.kind === 'staticArray'
    ? keepsQualifiers(type.element, target.element)
    : mayView(type.element, target.element);
}

function mayView(data: DType, view: DType): boolean {
  if (hasQualifier(view.qualifier, 'const') || hasQualifier(view.qualifier, 'inout'))
    return (
      data.qualifier === 'immutable' ||
      hasQualifier(data.qualifier, 'shared') === hasQualifier(view.qualifier, 'shared')
    );
  return (
    data.qualifier === view.qualifier &&
    (!('element' in data && 'element' in view) || sameType(data.element, view.element) !== 'no')
  );
}

/** Whether a copy of a struct surely may have those qualifiers: its fields must not refer to what may not. */
function mayCopy(type: DType, target: DType): boolean {
  if (type.kind !== 'aggregate' || isClass(type) || mayView(type, target) || type.scope.resolver.followsGuesses)
    return true;
  return type.scope.resolver.bounded(false, () =>
    fieldsOf(type).every((field) => {
      const own = typeOfMeaning(meaningOfSymbol(field));
      const [from, to] = [qualified(own, type.qualifier), qualified(own, target.qualifier)];
      return keepsQualifiers(from, to) && mayCopy(from, to);
    }),
  );
}

function isNullable(type: DType): boolean {
  return isClass(type) || type.kind === 'function' || ('element' in type && type.kind !== 'staticArray');
}
