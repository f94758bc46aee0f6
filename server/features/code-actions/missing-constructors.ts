import { basesOf, constructorsOf, isAccessible, isInterface, meaningOfType } from '../../semantic';
import type { ClassType, Method } from '../../semantic';
import type { FunctionDeclaration } from '../../syntax/tree/nodes';
import { holderOf } from '../implementations/implementations';

/** The constructors of the base class that a class must repeat, since it has none and the compiler cannot give it one. */
export function missingConstructorsOf(type: ClassType): Method[] {
  const base = basesOf(type).find((each) => !isInterface(each));
  if (base?.kind !== 'aggregate' || ownConstructorsOf(type).length > 0) return [];
  const usable = ownConstructorsOf(base).filter(
    (each) => isAccessible(each, type.scope) && !each.node.modifiers.storage.includes('@disable'),
  );
  if (usable.some(({ node }) => mayTakeNothing(node))) return [];
  return usable.filter(({ node, isConditional }) => !isConditional && canForward(node));
}

function ownConstructorsOf(type: ClassType): Method[] {
  return constructorsOf(meaningOfType(type), type.scope).filter(
    (each): each is Method => each.node.kind === 'function' && holderOf(each)?.node === type.node,
  );
}

function mayTakeNothing({ parameters, templateParameters }: FunctionDeclaration): boolean {
  const required = parameters.filter(({ defaultValue, isVariadic }) => !defaultValue && !isVariadic);
  return required.length <= (templateParameters?.some(({ form }) => form === 'sequence') ? 1 : 0);
}

function canForward({ parameters, templateParameters, modifiers }: FunctionDeclaration): boolean {
  return !templateParameters && !modifiers.isDeprecated && parameters.every(({ type }) => type);
}
