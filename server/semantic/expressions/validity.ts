// Whether an expression compiles, as `is(typeof(…))` and `__traits(compiles, …)` ask.
import { both, type Truth } from '../../conditions/truth';
import type { Expression } from '../../syntax/tree/nodes';
import { baseOfEnum } from '../lookup/members';
import type { Meaning, Scope } from '../model';
import { overloadsOf } from '../overloads/calls';
import { rankCall, type Match } from '../overloads/overloads';
import { needsLvalue } from '../overloads/parameters';
import { bodyScope, enclosing, isInStandardLibrary } from '../scopes/scopes';
import { MatchLevel } from '../types/conversions';
import { integerSizeOf, isBasic } from '../types/types';
import { evaluate, typeOf, typeOfMeaning, valueOf } from './evaluate';
import { hasMember } from './is-expressions';
import { isWellFormed } from './well-formed';

export function validityOf(node: Expression, scope: Scope): Truth {
  const inner = node.kind === 'intrinsic' && node.keyword === 'typeof' ? (node.arguments.at(0) ?? node) : node;
  if (inner.kind === 'lambda') {
    const { body } = inner;
    const inside = bodyScope(scope, inner);
    if (inner.parameters.some(({ type }) => !type)) return 'yes';
    if (body.kind !== 'block') {
      const truth = scope.resolver.bounded('maybe', () => validityOf(body, inside));
      // What `@safe`, `pure` and the like forbid is not checked.
      const head = scope.source.text.slice(inner.start, body.start);
      return /@|\b(?:pure|nothrow)\b/.test(head) ? both(truth, 'maybe') : truth;
    }
    const block = bodyScope(inside, body);
    const fails = body.statements.some((statement) => {
      const value =
        statement.kind === 'expressionStatement'
          ? statement.expression
          : statement.kind === 'variable'
            ? statement.initializer
            : undefined;
      return value && valueOf(evaluate(value, block)).kind === 'invalid';
    });
    return fails ? 'no' : 'maybe';
  }
  const meaning = evaluate(inner, scope);
  const value = meaning.kind === 'overloads' && !meaning.receiver ? meaning : valueOf(meaning);
  if (value.kind === 'invalid' || isAddressOfResult(inner, scope)) return 'no';
  const isUnchecked =
    value.kind === 'unknown' || (value.kind === 'value' && value.isUnchecked) || UNCHECKED.includes(inner.kind);
  if (isUnchecked) return 'maybe';
  // A constraint of the standard library that is in doubt would leave nearly every call of it unknown.
  if (scope.resolver.followsGuesses || isInStandardLibrary(scope)) return 'yes';
  const isRun = inner === node && value.kind === 'value' && value.constant === undefined;
  return isChecked(inner, scope) && !(isRun && isRestricted(scope)) ? 'yes' : 'maybe';
}

/** Whether a function around forbids something, or lacks a `this` or an outer frame. None of that is checked. */
function isRestricted(scope: Scope): boolean {
  const restricts = ({ node }: Scope): boolean =>
    node.kind === 'function' && node.modifiers.storage.some((each) => RESTRICTIONS.includes(each));
  return enclosing(scope, restricts) !== undefined;
}

/**
 * Inference gives the type that an expression has if it compiles, and never compiles the body of a template. These are
 * the forms for which having a type is proof enough.
 */
function isChecked(node: Expression, scope: Scope): boolean {
  const inner = (part: Expression): boolean =>
    scope.resolver.bounded(false, () =>
      (evaluate(part, scope).kind === 'type' ? isWellFormed : isChecked)(part, scope),
    );
  const isOperand = (part: Expression): boolean => inner(part) && !mayNeedThis(part, scope);
  const meaning = evaluate(node, scope);
  switch (node.kind) {
    case 'identifier':
    case 'keyword':
    case 'literal':
      return true;
    case 'parenthesized':
      return inner(node.inner);
    case 'member':
      if (node.object && (!inner(node.object) || mayLack(evaluate(node.object, scope), node.name.text))) return false;
      return meaning.kind !== 'overloads' || !meaning.receiver || isPlainCall(rankCall(meaning, []));
    case 'call': {
      const { callee, arguments: values } = node;
      const object = callee.kind === 'member' ? callee.object : undefined;
      const isOnValue = object
        ? evaluate(object, scope).kind !== 'type' && inner(object)
        : callee.kind === 'identifier';
      const isFunction = evaluate(callee, scope).kind === 'overloads';
      return isOnValue && isFunction && values.every(isOperand) && isPlainCall(overloadsOf(node, scope));
    }
    case 'binary':
      return (
        /^(?:[-+*&|^<>]|[=!<>]=|&&|\|\|)$/.test(node.operator) &&
        [node.left, node.right].every((side) => isOperand(side) && integerSizeOf(typeOf(side, scope)))
      );
    case 'instance':
      return meaning.kind === 'sequence' && isWellFormed(node, scope);
    case 'traits':
      return (
        (meaning.kind !== 'overloads' || !meaning.receiver) && node.arguments.every((each) => isWellFormed(each, scope))
      );
    default:
      return meaning.kind === 'type' && isWellFormed(node, scope);
  }
}

/** Lookup errs on the side of more members, and gives all types of one kind the same properties. */
function mayLack(holder: Meaning, name: string): boolean {
  const type = typeOfMeaning(holder);
  if (name === 'offsetof' || type.kind === 'function' || isBasic(type, 'void')) return true;
  if (type.kind !== 'aggregate' && type.kind !== 'enum')
    return holder.kind === 'type' && (name === 'ptr' || (name === 'length' && type.kind !== 'staticArray'));
  const isOpaque = type.scope.source.text[type.node.end - 1] === ';';
  if (type.kind === 'enum') return isOpaque || (/^(?:min|max)$/.test(name) && baseOfEnum(type).kind !== 'basic');
  return isOpaque || (type.node.keyword === 'interface' && hasMember(type, name) !== 'yes');
}

/** A field can be named through its type, but has no value there. */
function mayNeedThis(node: Expression, scope: Scope): boolean {
  const value = valueOf(evaluate(node, scope));
  const isThroughType = node.kind === 'member' && node.object && evaluate(node.object, scope).kind === 'type';
  return !!isThroughType && value.kind === 'value' && value.form === 'lvalue' && value.constant === undefined;
}

/** Whether it is `&f(…)` for a function that returns by value, which is how libraries ask whether one returns by `ref`. */
function isAddressOfResult(node: Expression, scope: Scope): boolean {
  if (node.kind !== 'unary' || node.operator !== '&') return false;
  const call = node.operand.kind === 'parenthesized' ? node.operand.inner : node.operand;
  const matches = call.kind === 'call' ? overloadsOf(call, scope) : [];
  const returnsValue = ({ callable }: Match): boolean =>
    callable?.node.kind === 'function' &&
    callable.node.role === 'function' &&
    !callable.node.modifiers.storage.includes('ref');
  return matches.length > 0 && matches.every(returnsValue);
}

/** Whether a function that is no template takes the arguments by value, without a conversion, and no other does as well. */
function isPlainCall(ranked: readonly Match[]): boolean {
  const best = ranked.at(0);
  const node = best?.truth === 'yes' && best.level >= MatchLevel.qualified ? best.callable?.node : undefined;
  return (
    node?.kind === 'function' &&
    node === best?.symbol?.node &&
    !node.templateParameters &&
    ranked.every((other) => other === best || other.truth === 'no' || other.level < best.level) &&
    !node.modifiers.storage.includes('@disable') &&
    !node.parameters.some(({ modifiers }) => needsLvalue(modifiers)) &&
    best.types.every(({ kind }) => kind !== 'function')
  );
}

const UNCHECKED = ['unary', 'cast', 'new', 'ternary'];
const RESTRICTIONS = ['@safe', '@nogc', 'pure', 'nothrow', 'static'];
