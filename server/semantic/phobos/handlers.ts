// `match` of std.sumtype and `visit` of std.variant choose a handler for each type by code that string mixins write.
// Their documented rule stands here.
import type { Node, TemplateInstance } from '../../syntax/tree/nodes';
import { evaluateArguments, typeOfMeaning } from '../expressions/evaluate';
import type { Followed } from '../instances/alias-arguments';
import type { Made } from '../instances/made';
import { typesBehind } from '../lookup/members';
import { templatesNamedBy } from '../lookup/names';
import type { DType, Meaning, Scope } from '../model';
import { argumentsOf } from '../overloads/calls';
import { rankCall, type Argument } from '../overloads/overloads';
import { argumentsOfInstance, instanceOf } from '../templates/deduction';
import { qualified } from '../types/qualifiers';
import { typeNamedBy, valueOfType } from '../types/types';

/** The instances of the handler at the end of the path: one for each type that no other takes. Undefined if it is none. */
export function handlerInstances(handler: Node, path: readonly Node[], scope: Scope): Followed | undefined {
  const [call, instance] = path.slice(-3);
  const module = path.length > 3 && instance.kind === 'instance' ? moduleOfMatch(instance, scope) : undefined;
  if (module === undefined || instance.kind !== 'instance' || instance.template === path.at(-1)) return undefined;
  const callee = templatesNamedBy(instance.template, scope);
  const values = call.kind === 'call' && call.callee === instance ? argumentsOf(call.arguments, scope) : [];
  const receiver = callee.kind === 'overloads' && callee.receiver ? [callee.receiver] : [];
  const choices = [...receiver, ...values.map(({ meaning }) => meaning)].map((each) =>
    typesHeldBy(typeOfMeaning(each)),
  );
  const count = choices.reduce((product, types) => product * types.length, 1);
  if (count === 0 || count > MAX_CASES || choices.length === 0) return { instances: [], isComplete: false };

  const handlers = evaluateArguments(instance.arguments, scope);
  // `match` takes the first that fits, and `visit` prefers one that names the type.
  const ordered =
    module === 'std.variant' ? handlers.toSorted((one, other) => +isUntyped(one) - +isUntyped(other)) : handlers;
  const instances = combinations(choices).flatMap((types): Made[] => {
    const given = types.map((type): Argument => ({ meaning: valueOfType(type, 'lvalue') }));
    for (const each of ordered) {
      const match = rankCall(each, given).at(0);
      if (!match || match.truth === 'no') continue;
      const inside = match.callable?.inside;
      const result = inside ? match.result() : undefined;
      const isCompiled = result?.kind !== 'invalid';
      if (inside?.node === handler)
        return isCompiled || scope.resolver.followsGuesses
          ? [{ scope: inside, truth: isCompiled ? 'maybe' : 'no' }]
          : [];
      if (match.truth === 'yes' && (!result || (result.kind === 'value' && !result.isUnchecked))) return [];
    }
    return [];
  });
  return { instances, isComplete: true };
}

function moduleOfMatch({ template }: TemplateInstance, scope: Scope): string | undefined {
  const module = MATCHES.get(template.kind === 'member' ? template.name.text : template.text);
  const templates = module === undefined ? undefined : templatesNamedBy(template, scope);
  const isOwn = (each: Scope): boolean => each.resolver.table.nameOf(each.source) === module;
  return templates?.kind === 'overloads' && templates.symbols.some((each) => isOwn(each.scope)) ? module : undefined;
}

/** Of a `SumType` or an `Algebraic`. Empty unless all are known. */
function typesHeldBy(holder: DType): DType[] {
  const instance = typesBehind(holder, true)
    .map(instanceOf)
    .find((each) => each && 'name' in each.node && HOLDERS.includes(each.node.name?.text ?? ''));
  const types = instance ? argumentsOfInstance(instance).filter(({ kind }) => kind !== 'value') : [];
  return types.every(({ kind }) => kind === 'type')
    ? types.map((each) => qualified(typeNamedBy(each), holder.qualifier))
    : [];
}

function combinations(choices: readonly DType[][]): DType[][] {
  return choices.reduce<DType[][]>(
    (lists, types) => lists.flatMap((list) => types.map((type) => [...list, type])),
    [[]],
  );
}

function isUntyped(handler: Meaning): boolean {
  const type = typeOfMeaning(handler);
  return type.kind === 'function' && type.node.parameters.some((parameter) => !parameter.type);
}

const MATCHES = new Map([
  ['match', 'std.sumtype'],
  ['tryMatch', 'std.sumtype'],
  ['visit', 'std.variant'],
  ['tryVisit', 'std.variant'],
]);
const HOLDERS = ['SumType', 'VariantN'];
const MAX_CASES = 256;
