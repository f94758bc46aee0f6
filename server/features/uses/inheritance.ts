// Which methods override or implement each other.
import { declaredOrMixedIn } from '../../symbols/lookup';
import { typesBehind } from '../../symbols/members';
import type { DSymbol, DType, Scope } from '../../symbols/model';
import { enclosing } from '../../symbols/scopes';
import { isClass } from '../../symbols/types';
import type { FunctionDeclaration, Node } from '../../syntax/tree/nodes';

export interface Inherited {
  /** The members of that name in all bases. */
  readonly members: readonly DSymbol[];
  /** Those that the declaration overrides or implements. */
  readonly overridden: readonly DSymbol[];
  /** It may override a method that is out of sight. */
  readonly hasUnknownBase: boolean;
}

/** What the bases have under the name of a declaration in that scope. */
export function inheritedBy(node: Node, word: string, scope: Scope): Inherited {
  const host = enclosing(scope, (each) => each.node.kind !== 'staticForeach' && !isMixedIn(each));
  const bases = host ? basesAround(host) : [];
  const members = bases.flatMap((base) => membersNamed(base, word));
  if (!isVirtual(node)) return { members, overridden: [], hasUnknownBase: false };
  const isOverride = node.modifiers.storage.includes('override');
  const virtuals = bases
    .filter((base) => isOverride || isInterface(base))
    .flatMap((base) => membersNamed(base, word))
    .filter((member) => isVirtual(member.node));
  const alike = virtuals.filter((member) => takesAsMany(member.node, node));
  const overridden = alike.length > 0 || !isOverride ? alike : virtuals;
  const isOutOfSight = bases.some(({ kind }) => kind === 'unknown') || isOverride;
  return { members, overridden, hasUnknownBase: overridden.length === 0 && isOutOfSight };
}

function basesAround(scope: Scope): DType[] {
  const { node, role } = scope;
  if (node.kind !== 'aggregate' || role !== 'body') return [];
  const type: DType = { kind: 'aggregate', node, scope };
  return isClass(type) ? typesBehind(type, false).slice(1) : [];
}

function membersNamed(type: DType, word: string): DSymbol[] {
  return type.kind === 'aggregate' ? declaredOrMixedIn(type.scope, word, Infinity, 'any') : [];
}

function isMixedIn(scope: Scope): boolean {
  return scope.site !== undefined || (scope.node.kind === 'template' && scope.parent?.site !== undefined);
}

function isInterface(type: DType): boolean {
  return type.kind === 'aggregate' && type.node.keyword === 'interface';
}

function isVirtual(node: Node): node is FunctionDeclaration {
  if (node.kind !== 'function' || node.templateParameters) return false;
  return node.modifiers.visibility !== 'private' && !node.modifiers.storage.includes('static');
}

function takesAsMany(one: Node, other: Node): boolean {
  return one.kind === 'function' && other.kind === 'function' && one.parameters.length === other.parameters.length;
}
