// Whether an expression compiles, as `is(typeof(…))` and `__traits(compiles, …)` ask.
import { both, type Truth } from '../../conditions/truth';
import type { Expression } from '../../syntax/tree/nodes';
import type { Scope } from '../model';
import { overloadsOf } from '../overloads/calls';
import { rankCall, type Match } from '../overloads/overloads';
import { needsLvalue } from '../overloads/parameters';
import { bodyScope } from '../scopes/scopes';
import { MatchLevel } from '../types/conversions';
import { integerSizeOf } from '../types/types';
import { evaluate, typeOf, valueOf } from './evaluate';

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
  const { resolver, source } = scope;
  const mayAssume = resolver.followsGuesses || resolver.table.ownerOf(source.path) === 'stdlib';
  return mayAssume || isChecked(inner, scope) ? 'yes' : 'maybe';
}

/**
 * Inference gives the type that an expression has if it compiles, and never compiles the body of a template. These are
 * the forms for which having a type is proof enough.
 */
function isChecked(node: Expression, scope: Scope): boolean {
  const inner = (part: Expression): boolean =>
    evaluate(part, scope).kind === 'type' || scope.resolver.bounded(false, () => isChecked(part, scope));
  const meaning = evaluate(node, scope);
  switch (node.kind) {
    case 'identifier':
    case 'keyword':
    case 'literal':
      return true;
    case 'parenthesized':
      return inner(node.inner);
    case 'member':
      if (node.object && !inner(node.object)) return false;
      return meaning.kind !== 'overloads' || !meaning.receiver || isPlainCall(rankCall(meaning, []));
    case 'call': {
      const { callee, arguments: values } = node;
      const object = callee.kind === 'member' ? callee.object : undefined;
      const isOnValue = object
        ? evaluate(object, scope).kind !== 'type' && inner(object)
        : callee.kind === 'identifier';
      const isFunction = evaluate(callee, scope).kind === 'overloads';
      return isOnValue && isFunction && values.every(inner) && isPlainCall(overloadsOf(node, scope));
    }
    case 'binary':
      return (
        /^(?:[-+*&|^<>]|[=!<>]=|&&|\|\|)$/.test(node.operator) &&
        [node.left, node.right].every((side) => inner(side) && integerSizeOf(typeOf(side, scope)))
      );
    case 'instance':
      return meaning.kind === 'sequence';
    case 'traits':
      return meaning.kind !== 'overloads' || !meaning.receiver;
    default:
      return meaning.kind === 'type';
  }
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

/** Whether a function that is no template takes the arguments by value, without a conversion. */
function isPlainCall(ranked: readonly Match[]): boolean {
  const best = ranked.at(0);
  const node = best?.truth === 'yes' && best.level >= MatchLevel.qualified ? best.callable?.node : undefined;
  return (
    node?.kind === 'function' &&
    node === best?.symbol?.node &&
    !node.templateParameters &&
    !node.modifiers.storage.includes('@disable') &&
    !node.parameters.some(({ modifiers }) => needsLvalue(modifiers)) &&
    best.types.every(({ kind }) => kind !== 'function')
  );
}

const UNCHECKED = ['unary', 'cast', 'new', 'ternary'];
