import type { Foreach, Parameter, StaticForeach } from '../../syntax/tree/nodes';
import { ownMembers, sequenceBehind, typesBehind } from '../lookup/members';
import { UNKNOWN, type DType, type Meaning, type Scope } from '../model';
import { callMember } from '../overloads/calls';
import { elementOfRange } from '../phobos/standard-traits';
import { commonType } from '../types/common-type';
import { isArray, sizeType, valueOfType } from '../types/types';
import { evaluate, typeOf, typeOfMeaning, valueOf } from './evaluate';
import { declaredType } from './meanings';

/** A `foreach` variable that has no type written. A loop over a sequence is read as its first round. */
export function loopVariable(loop: Foreach | StaticForeach, variable: Parameter, scope: Scope): Meaning {
  const { iterated, variables } = loop;
  if (iterated.kind === 'range')
    return valueOfType(commonType(typeOf(iterated.low, scope), typeOf(iterated.high, scope)));
  const source = valueOf(evaluate(iterated, scope));
  const isLast = variable === variables.at(-1);
  if (source.kind === 'sequence') return isLast ? (source.items.at(0) ?? UNKNOWN) : valueOfType(sizeType(scope));
  return valueOfType(typesOfLoop(source, variables.length, scope).at(variables.indexOf(variable)) ?? UNKNOWN);
}

function typesOfLoop(source: Meaning, count: number, scope: Scope): readonly DType[] {
  const iterated = typeOfMeaning(source);
  const appliers = iterated.kind === 'function' ? [iterated] : ownMembers(source, 'opApply', scope, 'active');
  for (const { node, scope: home } of appliers) {
    const written = 'parameters' in node ? node.parameters.at(0)?.type : undefined;
    const body = written ? typeOf(written, home) : UNKNOWN;
    if (body.kind !== 'function' || body.node.parameters.length !== count) continue;
    return body.node.parameters.map(({ type, modifiers }) =>
      type ? declaredType(typeOf(type, body.scope), modifiers) : UNKNOWN,
    );
  }
  const isRange = ownMembers(source, 'front', scope, 'active').length > 0;
  const whole = isRange
    ? undefined
    : (callMember(source, 'opSlice', undefined, [], scope) ?? callMember(source, 'opIndex', undefined, [], scope));
  const type = typeOfMeaning(whole ?? source);
  const container = isRange
    ? undefined
    : typesBehind(type, true).find((each) => isArray(each) || each.kind === 'associativeArray');
  if (container && 'element' in container) {
    return count === 1
      ? [container.element]
      : [container.kind === 'associativeArray' ? container.key : sizeType(scope), container.element];
  }
  const element = type.kind === 'aggregate' || isRange ? elementOfRange(type) : UNKNOWN;
  if (count === 1) return element.kind === 'basic' && element.name === 'void' ? [] : [element];
  return sequenceBehind(element)?.map(typeOfMeaning) ?? [];
}
