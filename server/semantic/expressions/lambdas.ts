// The types of a lambda's parameters where none are written.
import type { FunctionLiteral, Node, Parameter } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { instancesFrom } from '../instances/alias-arguments';
import { UNKNOWN, type DType, type Meaning, type Scope } from '../model';
import { overloadsOf } from '../overloads/calls';
import { unqualified } from '../types/qualifiers';
import { keyOfType, valueOfType } from '../types/types';
import { typeOf, typeOfMeaning } from './evaluate';

/** From the delegate type that the lambda is given to, or from the calls of it in a template, if they all agree. */
export function inferredParameter(lambda: FunctionLiteral, parameter: Parameter, scope: Scope): Meaning {
  const whole = pathAt(scope.resolver.treeOf(scope.source), parameter.start);
  const path = whole.slice(0, whole.lastIndexOf(lambda) + 1);
  if (path.length < 3) return UNKNOWN;
  const expected = expectedType(lambda, path[path.length - 2], scope);
  if (expected.kind === 'function') {
    const written = expected.node.parameters.at(lambda.parameters.indexOf(parameter))?.type;
    return written ? valueOfType(typeOf(written, expected.scope)) : UNKNOWN;
  }
  const { instances, isComplete } = instancesFrom(lambda, path, scope);
  const { followsGuesses } = scope.resolver;
  const called = instances.filter(({ truth }) => truth !== 'no');
  const types = (called.length > 0 ? called : instances)
    .map((each) => typeOfMeaning(each.scope.bindings?.get(parameter) ?? UNKNOWN))
    .filter(({ kind }) => kind !== 'unknown' || !followsGuesses);
  const isAgreed = new Set(types.map((type) => keyOfType(unqualified(type)))).size === 1;
  return isAgreed && (isComplete || followsGuesses) ? valueOfType(types[0]) : UNKNOWN;
}

/** The type that a lambda is converted to where it stands. */
export function expectedType(lambda: FunctionLiteral, parent: Node, scope: Scope): DType {
  if (parent.kind === 'variable') return parent.type ? typeOf(parent.type, scope) : UNKNOWN;
  if (parent.kind === 'binary' && (parent.operator === '=' || parent.operator === '~=')) {
    const target = typeOf(parent.left, scope);
    return parent.operator === '~=' && target.kind === 'slice' ? target.element : target;
  }
  if (parent.kind === 'cast') return parent.type ? typeOf(parent.type, scope) : UNKNOWN;
  if (parent.kind !== 'call' && parent.kind !== 'new') return UNKNOWN;
  const position = parent.arguments.indexOf(lambda);
  const viable = position < 0 ? [] : overloadsOf(parent, scope).filter(({ truth }) => truth !== 'no');
  const [best = UNKNOWN, ...others] = viable.map(
    ({ types }) => types.at(position - parent.arguments.length) ?? UNKNOWN,
  );
  // The compiler takes the overload under which the body compiles, which is not tried.
  const isRival = (other: DType): boolean => other.kind === 'function' && parametersKey(other) !== parametersKey(best);
  return !scope.resolver.followsGuesses && others.some(isRival) ? UNKNOWN : best;
}

function parametersKey(type: DType): string {
  if (type.kind !== 'function') return '';
  return type.node.parameters.map((each) => each.type && keyOfType(unqualified(typeOf(each.type, type.scope)))).join();
}
