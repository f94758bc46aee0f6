// What the compiler compares when it decides whether one method takes the place of another.
import { both, truthFrom, type Truth } from '../../conditions/truth';
import type { FunctionDeclaration, Parameter } from '../../syntax/tree/nodes';
import { evaluate } from '../expressions/evaluate';
import { declaredType } from '../expressions/meanings';
import type { DSymbol, DType, Qualifier, Scope, TypeOfKind } from '../model';
import { enclosing } from '../scopes/scopes';
import { matchLevelOf, sameType, sameUnqualified, truthOfLevel } from '../types/conversions';
import { hasQualifier, qualifierAmong } from '../types/qualifiers';
import { typeNamedBy, valueOfType } from '../types/types';
import { isVirtual } from './inheritance';
import { symbolsIn } from './listings';
import { declaredOrMixedIn } from './lookup';

export type ClassType = TypeOfKind<'aggregate'>;
export type Method = DSymbol<FunctionDeclaration>;

/** The virtual methods that a class or an interface declares itself. Given a name, those of every branch. */
export function methodsOf({ scope }: ClassType, name?: string): Method[] {
  const members = name ? declaredOrMixedIn(scope, name, Infinity, 'any') : symbolsIn(scope, Infinity, () => true);
  return members.filter(
    (member): member is Method => isVirtual(member.node) && member.node.role === 'function' && !member.via,
  );
}

/**
 * Whether the method overrides or implements the other, given that its class derives from the other's. It may take
 * `const(char)[]` for `string`, unless the `same` parameters are asked for.
 */
export function takesPlaceOf(method: Method, base: Method, parameters: 'same' | 'wider' = 'wider'): Truth {
  if (method.name.text !== base.name.text) return 'no';
  const [own, wanted] = [qualifierOfMethod(method), qualifierOfMethod(base)];
  const isWider = hasQualifier(own, 'const') || hasQualifier(own, 'inout');
  const isShared = hasQualifier(own, 'shared') === hasQualifier(wanted, 'shared');
  // An `override` takes on the `const` of what it overrides.
  const isImplied = own === undefined && wanted === 'const' && method.node.modifiers.storage.includes('override');
  if (own !== wanted && !(isWider && isShared) && !isImplied) return 'no';
  const [given, asked] = [slotsOf(method), slotsOf(base)];
  if (given.length !== asked.length) {
    const mayBeSequence = [...given, ...asked].some(({ type }) => type.kind === 'unknown');
    return mayBeSequence ? 'maybe' : 'no';
  }
  const compare = parameters === 'same' ? sameType : takesAllOf;
  return given
    .map((slot, index) => both(isPassedAlike(slot, asked[index]), compare(slot.type, asked[index].type)))
    .reduce(both, 'yes');
}

/** With that of a `shared class` and its like. */
export function qualifierOfMethod({ node, scope }: Method): Qualifier | undefined {
  const holder = enclosing(scope, (each) => each.node.kind === 'aggregate')?.node;
  return qualifierAmong([...node.modifiers.storage, ...(holder?.kind === 'aggregate' ? holder.modifiers.storage : [])]);
}

interface Slot {
  readonly parameter: Parameter;
  readonly type: DType;
}

function slotsOf({ node, scope }: Method): Slot[] {
  return node.parameters.flatMap((parameter) => typesOf(parameter, scope).map((type) => ({ parameter, type })));
}

function typesOf({ type, modifiers }: Parameter, scope: Scope): DType[] {
  if (!type) return [{ kind: 'basic', name: 'void' }];
  const meaning = evaluate(type, scope);
  const items = meaning.kind === 'sequence' ? meaning.items : [meaning];
  return items.map((item) => declaredType(typeNamedBy(item), modifiers));
}

function isPassedAlike(own: Slot, base: Slot): Truth {
  const passing = ({ modifiers: { storage }, isVariadic }: Parameter): string =>
    [isVariadic, ...storage.filter((word) => word === 'ref' || word === 'out' || word === 'lazy')].join();
  return truthFrom(passing(own.parameter) === passing(base.parameter));
}

/** The compiler lets only these kinds of type differ: `const int` is no match for `int`. */
function takesAllOf(own: DType, base: DType): Truth {
  if (own.kind === base.kind && (own.kind === 'slice' || own.kind === 'pointer'))
    return truthOfLevel(matchLevelOf(valueOfType(base, 'lvalue'), own));
  return own.kind === 'aggregate' && own.qualifier === 'const' && !hasQualifier(base.qualifier, 'shared')
    ? sameUnqualified(own, base)
    : sameType(own, base);
}
