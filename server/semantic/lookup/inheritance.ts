// Which methods override or implement each other.
import type { Aggregate, FunctionDeclaration, Node } from '../../syntax/tree/nodes';
import { absent, found, unknown, type Answer } from '../answer';
import type { DSymbol, DType, Scope } from '../model';
import { bodyScope, enclosing, templateScope } from '../scopes/scopes';
import { isClass } from '../types/types';
import { declaredOrMixedIn } from './lookup';
import { typesBehind } from './members';

/** The methods that a declaration in that scope overrides or implements. */
export function overriddenBy(node: Node, scope: Scope): Answer {
  if (!isVirtual(node)) return absent();
  const bases = basesAround(scope);
  const isOverride = node.modifiers.storage.includes('override');
  const virtuals = virtualsIn(
    bases.filter((base) => isOverride || isInterface(base)),
    node.name.text,
  );
  const alike = virtuals.filter((member) => takesAsMany(member.node, node));
  const overridden = alike.length > 0 || !isOverride ? alike : virtuals;
  if (overridden.length > 0) return found(overridden);
  return isOverride || bases.some(({ kind }) => kind === 'unknown') ? unknown('unknown type') : absent();
}

/** What all bases of the class around a scope declare under the name, in any branch. */
export function inheritedMembers(name: string, scope: Scope): DSymbol[] {
  return basesAround(scope).flatMap((base) => membersNamed(base, name));
}

/**
 * Each method of that name which a class's interfaces ask for, followed by the inherited methods that may implement it.
 * It errs towards more, in any branch and for any interface, since a rename must miss none.
 */
export function inheritedImplementationsIn(type: Aggregate, outside: Scope, name: string): DSymbol[][] {
  const bases = basesAround(bodyScope(templateScope(outside, type), type));
  const inherited = virtualsIn(
    bases.filter((base) => !isInterface(base)),
    name,
  );
  return virtualsIn(bases.filter(isInterface), name).map((required) => [
    required,
    ...inherited.filter(({ node }) => takesAsMany(node, required.node)),
  ]);
}

/** The bases of the class whose members the scope holds, be they mixed in. */
function basesAround(inner: Scope): DType[] {
  const isMixedIn = ({ node, site, parent }: Scope): boolean =>
    site !== undefined || (node.kind === 'template' && parent?.site !== undefined);
  const scope = enclosing(inner, (each) => each.node.kind !== 'staticForeach' && !isMixedIn(each));
  if (scope?.node.kind !== 'aggregate' || scope.role !== 'body') return [];
  const type: DType = { kind: 'aggregate', node: scope.node, scope };
  return isClass(type) ? typesBehind(type, false).slice(1) : [];
}

function virtualsIn(types: readonly DType[], name: string): DSymbol[] {
  return types.flatMap((type) => membersNamed(type, name)).filter(({ node }) => isVirtual(node));
}

function membersNamed(type: DType, name: string): DSymbol[] {
  return type.kind === 'aggregate' ? declaredOrMixedIn(type.scope, name, Infinity, 'any') : [];
}

export function isInterface(type: DType): boolean {
  return type.kind === 'aggregate' && type.node.keyword === 'interface';
}

export function isVirtual(node: Node): node is FunctionDeclaration {
  if (node.kind !== 'function' || node.templateParameters) return false;
  return node.modifiers.visibility !== 'private' && !node.modifiers.storage.includes('static');
}

function takesAsMany(one: Node, other: Node): boolean {
  return one.kind === 'function' && other.kind === 'function' && one.parameters.length === other.parameters.length;
}
