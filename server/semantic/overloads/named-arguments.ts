// The names in `f(name: value)` and `{ name: value }`.
import type { Node, StructInitializer, Variable } from '../../syntax/tree/nodes';
import { absent, found, unknown, type Answer } from '../answer';
import { evaluate, typeOf, typeOfMeaning } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { blindSpotOfType } from '../lookup/blind-spots';
import { symbolsIn } from '../lookup/listings';
import { ownMembers } from '../lookup/members';
import { UNKNOWN, type DSymbol, type DType, type Scope } from '../model';
import { bodyScope } from '../scopes/scopes';
import { meaningOfType, typeNamedBy } from '../types/types';
import { overloadsOf } from './calls';
import { contenders } from './overloads';

/** A parameter or a field. `path` ends in the call or the struct initializer. */
export function resolveArgumentName(name: string, path: readonly Node[], scope: Scope): Answer {
  const holder = path[path.length - 1];
  if (holder.kind !== 'call' && holder.kind !== 'new') {
    return fieldNamed(initializedType(path, scope), name, scope);
  }
  const ranked = overloadsOf(holder, scope);
  for (const { callable } of ranked) {
    const node = callable?.node.parameters.find((parameter) => parameter.name?.text === name);
    if (!callable || !node?.name) continue;
    const symbol = { node, name: node.name, scope: bodyScope(callable.scope, callable.node) };
    return contenders(ranked).length === 1 ? found([symbol]) : unknown('overload', [symbol]);
  }
  const built = evaluate(holder.kind === 'new' ? holder.type : holder.callee, scope);
  if (ranked.length > 0) return ranked.every(({ callable }) => callable) ? absent() : unknown('unknown type');
  return fieldNamed(typeNamedBy(built), name, scope);
}

function fieldNamed(type: DType, name: string, scope: Scope): Answer {
  const members = ownMembers(meaningOfType(type), name, scope, 'active');
  const blindSpot = members.length > 0 ? undefined : blindSpotOfType(type);
  return members.length > 0 ? found(members) : blindSpot ? unknown(blindSpot) : absent();
}

/** The type that the initializer at the end of the path builds. */
export function initializedType(path: readonly Node[], scope: Scope): DType {
  const at = path.findLastIndex(({ kind }) => kind === 'variable');
  const variable = path.at(at);
  let type = variable?.kind === 'variable' && variable.type ? typeOf(variable.type, scope) : UNKNOWN;
  path.slice(at + 1, -1).forEach((node, index) => {
    if (node.kind === 'array') type = 'element' in type ? type.element : UNKNOWN;
    if (node.kind !== 'structInitializer') return;
    const field = fieldOf(type, node, path[at + index + 2]);
    type = field ? typeOfMeaning(meaningOfSymbol(field)) : UNKNOWN;
  });
  return type;
}

/** The variables that each value of the type holds, in order. */
export function fieldsOf(type: DType): DSymbol[] {
  const members = type.kind === 'aggregate' ? symbolsIn(type.scope, Infinity, () => true) : [];
  return members.filter(({ node }) => node.kind === 'variable' && isField(node));
}

/** Whether each value of the aggregate around holds the variable. */
export function isField({ modifiers }: Variable): boolean {
  return !modifiers.storage.some((word) => NO_FIELD.includes(word));
}

/** An element without a name is for the field behind that of the element before it. */
function fieldOf(type: DType, initializer: StructInitializer, element: Node): DSymbol | undefined {
  const fields = fieldsOf(type);
  let position = -1;
  for (const each of initializer.elements) {
    position =
      each.kind === 'namedArgument' ? fields.findIndex(({ name }) => name.text === each.name.text) : position + 1;
    if (position < 0) return undefined;
    if (each === element) break;
  }
  return fields.at(position);
}

const NO_FIELD = ['static', 'enum', '__gshared'];
