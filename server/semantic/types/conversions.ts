// Implicit conversions, and whether two types are one.
import { both, not, truthFrom, type Truth } from '../../conditions/truth';
import type { Expression } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { evaluate } from '../expressions/evaluate';
import { typesBehind } from '../lookup/members';
import { UNKNOWN, type DType, type Meaning, type TypeOfKind, type Value } from '../model';
import { argumentsOfInstance, instanceOf } from '../templates/deduction';
import { INT, integerSizeOf, isArray, isBasic, isCharacter, isClass, isFloating, isFullyKnown } from './types';
import { isUnsigned, keyOf, qualified, typeNamedBy, unqualified, valueOfType, VOID } from './types';

/** How well an argument suits a parameter, in the compiler's grades. The higher, the better. */
export const Fit = { none: 0, converted: 1, unknown: 1.5, qualified: 2, exact: 3 } as const;

export function fitOf(value: Meaning, target: DType): number {
  if (value.kind !== 'value' || target.kind === 'unknown') return Fit.unknown;
  const direct = directFit(value, target);
  if (direct !== Fit.none || (value.type.kind !== 'aggregate' && value.type.kind !== 'enum')) return direct;
  const fits = typesBehind(value.type, true)
    .slice(1)
    .map((type) => directFit({ ...value, type }, target));
  if (fits.some((fit) => fit !== Fit.none && fit !== Fit.unknown)) return Fit.converted;
  return fits.includes(Fit.unknown) ? Fit.unknown : Fit.none;
}

export function sameType(left: DType, right: DType): Truth {
  if (left.kind === 'unknown' || right.kind === 'unknown') return 'maybe';
  return left.qualifier === right.qualifier ? sameShape(left, right, sameType) : 'no';
}

/** The type that both convert to, as in an array literal. */
export function commonType(left: DType, right: DType): DType {
  if (left.kind === 'unknown' || right.kind === 'unknown') return UNKNOWN;
  if (sameType(left, right) !== 'no') return left;
  if (sameType(unqualified(left), unqualified(right)) !== 'no') return unqualified(left);
  const [leftRank, rightRank] = [left, right].map(arithmeticRank);
  if (leftRank && rightRank) {
    const wider = unqualified(leftRank >= rightRank ? left : right);
    return isCharacter(left) && isCharacter(right) ? wider : promoted(wider);
  }
  const converts = (from: DType, to: DType): boolean => fitOf(valueOfType(from, 'lvalue'), to) !== Fit.none;
  if (isArray(left) && isBasic(left.element, 'void') && isArray(right)) return right;
  if (converts(right, left)) return left;
  if (converts(left, right)) return right;
  if (isArray(left) && isArray(right))
    return {
      kind: 'slice',
      element: qualified(commonType(left.element, right.element), left.element.qualifier && 'const'),
    };
  return (isClass(left) && typesBehind(left, false).find((base) => converts(right, base))) || UNKNOWN;
}

/** Arithmetic works on nothing smaller than `int`. */
export function promoted(type: DType): DType {
  return (integerSizeOf(type) ?? 4) < 4 ? INT : unqualified(type);
}

function directFit(value: Value, target: DType): number {
  const { type, form } = value;
  if (type.kind === 'unknown') return Fit.unknown;
  if (type.kind === 'function' && target.kind === 'function') return functionFit(type, target);
  if (isBasic(type, 'null')) return isBasic(target, 'null') ? Fit.exact : isNullable(target) ? Fit.converted : Fit.none;
  const same = sameShape(type, target, sameUnqualified);
  if (same === 'maybe') return Fit.unknown;
  if (same === 'yes') {
    if (sameType(type, target) === 'yes') return Fit.exact;
    if (keepsQualifiers(type, target)) return Fit.qualified;
    if (form === 'literal')
      return isArray(type) && isCharacter(type.element) && type.element.qualifier ? Fit.none : Fit.qualified;
    return form === 'lvalue' ? Fit.none : Fit.converted;
  }
  if (type.kind === 'basic') return target.kind === 'basic' ? arithmeticFit(value, target) : Fit.none;
  if (type.kind === 'pointer')
    return target.kind === 'pointer' && isBasic(target.element, 'void') ? Fit.converted : Fit.none;
  if (type.kind === 'map') {
    const isBuilt = target.kind === 'map' && form === 'literal';
    return isBuilt
      ? Math.min(literalPartFit(type.key, target.key), literalPartFit(type.element, target.element))
      : Fit.none;
  }
  return isArray(type) && 'element' in target ? arrayFit(value, type.element, target) : Fit.none;
}

function arrayFit({ type, form }: Value, element: DType, target: DType & { element: DType }): number {
  const wanted = target.element;
  const isString = form === 'literal' && isCharacter(element) && element.qualifier === 'immutable';
  if (target.kind === 'map') return form === 'literal' && isBasic(element, 'void') ? Fit.converted : Fit.none;
  if (isString && isCharacter(wanted))
    return wanted.qualifier || target.kind === 'staticArray' ? Fit.converted : Fit.none;
  if (target.kind === 'pointer') return Fit.none;
  if (form === 'literal' && !isString) {
    if (isBasic(element, 'void') || isBasic(wanted, 'void')) return Fit.converted;
    return literalPartFit(element, wanted);
  }
  if (target.kind === 'staticArray')
    return type.kind === 'slice' && form !== 'lvalue' && sameUnqualified(element, wanted) !== 'no'
      ? Fit.converted
      : Fit.none;
  const same = isBasic(wanted, 'void') ? 'yes' : sameUnqualified(element, wanted);
  const isBase = isClass(element) && wanted.qualifier && fitOf(valueOfType(element), wanted) !== Fit.none;
  if (same === 'maybe') return Fit.unknown;
  return isBase || (same === 'yes' && mayView(element, wanted)) ? Fit.converted : Fit.none;
}

/** The elements of a literal are taken to be small literals themselves. */
function literalPartFit(type: DType, target: DType): number {
  const fit = fitOf({ kind: 'value', type, form: 'literal', constant: integerSizeOf(type) && 1 }, target);
  return fit === Fit.unknown ? fit : Math.min(fit, Fit.converted);
}

function arithmeticFit({ type, constant, form }: Value, target: DType): number {
  if (isFloating(target)) return arithmeticRank(type) ? Fit.converted : Fit.none;
  const [size, room] = [integerSizeOf(type), integerSizeOf(target)];
  if (!size || !room) return Fit.none;
  if (isBasic(target, 'bool')) return constant === 0 || constant === 1 ? Fit.converted : Fit.none;
  if (room >= size) return Fit.converted;
  if (typeof constant !== 'number') return form === 'lvalue' ? Fit.none : Fit.unknown;
  const isSigned = !isUnsigned(target) && !isCharacter(target);
  const limit = 2 ** (8 * room - Number(isSigned));
  return constant < limit && constant >= (isSigned ? -limit : 0) ? Fit.converted : Fit.none;
}

function functionFit(own: TypeOfKind<'function'>, target: TypeOfKind<'function'>): number {
  const [left, right] = [own, target].map(({ node, scope }) =>
    node.parameters.map(({ type }) => (type ? evaluate(type, scope) : undefined)),
  );
  if ([...left, ...right].some((meaning) => meaning && meaning.kind !== 'type')) return Fit.unknown;
  const [gives, wants] = [own, target].map(returnsValue);
  if (left.length !== right.length || (gives !== 'maybe' && wants === not(gives))) return Fit.none;
  const differs = left.some(
    (type, index) => type && sameUnqualified(typeNamedBy(type), typeNamedBy(right[index] ?? UNKNOWN)) === 'no',
  );
  return differs ? Fit.none : gives === 'maybe' && wants !== 'maybe' ? Fit.unknown : Fit.exact;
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

function sameUnqualified(left: DType, right: DType): Truth {
  return sameShape(left, right, sameUnqualified);
}

function sameShape(left: DType, right: DType, sameParts: (left: DType, right: DType) => Truth): Truth {
  if (left.kind === 'unknown' || right.kind === 'unknown') return 'maybe';
  if (left.kind !== right.kind) return 'no';
  if (left.kind === 'basic') return truthFrom(isBasic(right, left.name));
  if ('element' in left && 'element' in right) {
    let truth = sameParts(left.element, right.element);
    if (left.kind === 'map' && right.kind === 'map') truth = both(truth, sameUnqualified(left.key, right.key));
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
  if (view.qualifier === 'const' || view.qualifier === 'inout') return true;
  return (
    data.qualifier === view.qualifier &&
    (!('element' in data && 'element' in view) || mayView(data.element, view.element))
  );
}

function isNullable(type: DType): boolean {
  return isClass(type) || type.kind === 'function' || ('element' in type && type.kind !== 'staticArray');
}

function arithmeticRank(type: DType): number | undefined {
  if (type.kind !== 'basic') return undefined;
  if (isFloating(type)) return 100 + ['float', 'double', 'real'].indexOf(type.name);
  const size = integerSizeOf(type);
  return size && 2 * size + Number(isUnsigned(type));
}
