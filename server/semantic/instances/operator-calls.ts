// The calls of `opBinary`, `opEquals`, constructors and their like that are not written with their name.
import type { Binary, Expression, Node } from '../../syntax/tree/nodes';
import { evaluate, evaluateArguments, typeOf, typeOfMeaning, valueOf } from '../expressions/evaluate';
import type { Meaning, Scope } from '../model';
import { overloadsOf, rankMember } from '../overloads/calls';
import { STRING, valueOfType } from '../types/types';
import { instancesCalled, instancesMadeBy, type Made } from './made';

/** Whether syntax alone lets the node call the member. */
export function mayCallOperator(name: string, node: Node): boolean {
  if (name === 'opCall' || name === 'opDispatch') return node.kind === (name === 'opCall' ? 'call' : 'member');
  return rewritingsOf(node).some((each) => each.name === name);
}

/** The instances of the members of that name that the end of the path calls. */
export function operatorInstances(name: string, path: readonly Node[], scope: Scope): Made[] {
  const [parent, node] = path.slice(-2);
  if (node.kind === 'call') return instancesCalled(overloadsOf(node, scope));
  if (node.kind === 'member') return instancesMadeBy(node, parent, scope);
  return rewritingsOf(node)
    .filter((each) => each.name === name)
    .flatMap(({ object, templateArgument, values }) => {
      const holder = node.kind === 'variable' ? valueOfType(typeOf(object, scope)) : valueOf(evaluate(object, scope));
      if (typeOfMeaning(holder).kind !== 'aggregate') return [];
      const given: Meaning | undefined =
        typeof templateArgument === 'string'
          ? { kind: 'value', type: STRING, constant: templateArgument, form: 'literal' }
          : templateArgument && evaluate(templateArgument, scope);
      const meanings = evaluateArguments(values, scope).map(valueOf);
      return instancesCalled(rankMember(holder, name, given && [given], meanings, scope) ?? []);
    });
}

/** `object.name!templateArgument(values)`. */
interface Rewriting {
  readonly name: string;
  readonly object: Expression;
  readonly templateArgument?: string | Expression;
  readonly values: readonly Expression[];
}

function rewritingsOf(node: Node): Rewriting[] {
  switch (node.kind) {
    case 'binary':
      return rewritingsOfBinary(node);
    case 'unary':
      return [{ name: 'opUnary', object: node.operand, templateArgument: node.operator, values: [] }];
    case 'index':
      return [
        { name: 'opIndex', object: node.object, values: node.arguments },
        ...(node.arguments.every(({ kind }) => kind === 'range')
          ? [{ name: 'opSlice', object: node.object, values: node.arguments.flatMap(boundsOf) }]
          : []),
      ];
    case 'foreach':
      return ['opSlice', 'opIndex'].map((name) => ({ name, object: node.iterated, values: [] }));
    case 'cast':
      return node.type ? [{ name: 'opCast', object: node.operand, templateArgument: node.type, values: [] }] : [];
    case 'variable':
      return node.type && node.initializer ? [{ name: 'this', object: node.type, values: [node.initializer] }] : [];
    default:
      return [];
  }
}

function boundsOf(range: Expression): Expression[] {
  return range.kind === 'range' ? [range.low, range.high] : [];
}

function rewritingsOfBinary({ operator, left, right }: Binary): Rewriting[] {
  const eitherWay = (name: string, reversed = name, templateArgument?: string): Rewriting[] => [
    { name, object: left, templateArgument, values: [right] },
    { name: reversed, object: right, templateArgument, values: [left] },
  ];
  if (operator === '==' || operator === '!=') return eitherWay('opEquals');
  if (['<', '<=', '>', '>='].includes(operator)) return eitherWay('opCmp');
  if (!operator.endsWith('=')) return eitherWay('opBinary', 'opBinaryRight', operator === '!in' ? 'in' : operator);
  const templateArgument = operator.slice(0, -1) || undefined;
  const kind = templateArgument ? 'OpAssign' : 'Assign';
  const whole = { name: `op${kind}`, object: left, templateArgument, values: [right] };
  return left.kind === 'index'
    ? [whole, { name: `opIndex${kind}`, object: left.object, templateArgument, values: [right, ...left.arguments] }]
    : [whole];
}
