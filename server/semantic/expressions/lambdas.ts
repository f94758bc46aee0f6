// The types of a lambda's parameters where none are written.
import type { Call, FunctionLiteral, Node, Parameter, TemplateInstance } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { templatesNamedBy } from '../lookup/names';
import { UNKNOWN, type DType, type Meaning, type Scope } from '../model';
import { argumentsOf, overloadsOf } from '../overloads/calls';
import { elementOfRange } from '../phobos/standard-traits';
import { isBasic, valueOfType } from '../types/types';
import { typeOf, typeOfMeaning } from './evaluate';

/** From the delegate type that the lambda is given to, or from the range that a Phobos algorithm applies it to. */
export function inferredParameter(lambda: FunctionLiteral, parameter: Parameter, scope: Scope): Meaning {
  const path = pathAt(scope.resolver.treeOf(scope.source), parameter.start);
  const at = path.lastIndexOf(lambda);
  if (at < 2) return UNKNOWN;
  const [grandparent, parent] = path.slice(at - 2, at);
  const position = lambda.parameters.indexOf(parameter);
  if (parent.kind === 'instance') {
    const call = grandparent.kind === 'call' && grandparent.callee === parent ? grandparent : undefined;
    return valueOfType(elementGivenBy(parent, call, position, scope));
  }
  const expected = expectedType(lambda, parent, scope);
  const written = expected.kind === 'function' ? expected.node.parameters.at(position)?.type : undefined;
  return written && expected.kind === 'function' ? valueOfType(typeOf(written, expected.scope)) : UNKNOWN;
}

function expectedType(lambda: FunctionLiteral, parent: Node, scope: Scope): DType {
  if (parent.kind === 'variable') return parent.type ? typeOf(parent.type, scope) : UNKNOWN;
  if (parent.kind === 'binary' && parent.operator === '=') return typeOf(parent.left, scope);
  if (parent.kind !== 'call' && parent.kind !== 'new') return UNKNOWN;
  const position = parent.arguments.indexOf(lambda);
  const best = position < 0 ? undefined : overloadsOf(parent, scope).at(0);
  return (best?.truth !== 'no' && best?.types.at(position - parent.arguments.length)) || UNKNOWN;
}

function elementGivenBy(instance: TemplateInstance, call: Call | undefined, position: number, scope: Scope): DType {
  const templates = templatesNamedBy(instance.template, scope);
  if (templates.kind !== 'overloads') return UNKNOWN;
  const [{ name, scope: home }] = templates.symbols;
  if (!/^std\.(?:algorithm|range|array|parallelism)\b/.test(scope.resolver.table.nameOf(home.source))) return UNKNOWN;
  const values = argumentsOf(call?.arguments ?? [], scope).map(({ meaning }) => meaning);
  const [first = UNKNOWN, second] = templates.receiver ? [templates.receiver, ...values] : values;
  if (name.text === 'reduce' && second) return position === 0 ? typeOfMeaning(first) : elementOf(second);
  if (/^(?:fold|cumulativeFold)$/.test(name.text) && second && position === 0) return typeOfMeaning(second);
  if (name.text === 'each' && instance.arguments.some((each) => each.kind === 'lambda' && each.parameters.length > 1))
    return UNKNOWN;
  if (position === 0 || !second || /fold$/i.test(name.text)) return elementOf(first);
  const other = elementOf(second);
  return other.kind === 'unknown' ? typeOfMeaning(second) : other;
}

function elementOf(range: Meaning): DType {
  const element = elementOfRange(typeOfMeaning(range));
  return isBasic(element, 'void') ? UNKNOWN : element;
}
