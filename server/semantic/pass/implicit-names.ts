import { declarationsOf } from '../../syntax/declarations/declarations';
import type { MemberAccess, Node } from '../../syntax/tree/nodes';
import { likeliest } from '../answer';
import { evaluate, typeOfMeaning, valueOf } from '../expressions/evaluate';
import { isTemplateLambda } from '../instances/places';
import { hasCppNamespace } from '../lookup/blind-spots';
import { isAccessible, visitExporters } from '../lookup/exports';
import { lookUp } from '../lookup/lookup';
import { ownMembers, scopesOfMembers, sequenceBehind, typeOfScope, typesBehind } from '../lookup/members';
import type { DSymbol, Scope } from '../model';
import { enclosing } from '../scopes/scopes';
import { mayHaveProperty } from '../types/properties';

/** Whether the compiler may accept the word at the end of the path, though lookup gave only those hidden declarations. */
export function mayBeAccepted(path: readonly Node[], scope: Scope, hidden: readonly DSymbol[]): boolean {
  const [parent, word] = [path[path.length - 2], path[path.length - 1]];
  // Traits see private members.
  if (hidden.length > 0 && path.some(({ kind }) => kind === 'traits')) return true;
  if (word.kind === 'identifier') return UNNAMED_PARAMETER.test(word.text) || isForwardedByBase(word.text, scope);
  if (parent.kind === 'member') return mayBeImplicitMember(parent, path, scope);
  const module = path.findLast((each) => each.kind === 'importedModule')?.name.text;
  return parent.kind === 'importBinding' && module !== undefined && mayOfferNamespace(module, parent.name.text, scope);
}

const UNNAMED_PARAMETER = /^_param_\d+$/;

/** Through the `alias this` of a base class. */
function isForwardedByBase(name: string, from: Scope): boolean {
  const has = (scope: Scope): boolean =>
    scope.role === 'body' &&
    ownMembers(typeOfScope(scope), name, from, 'active').some((each) => isAccessible(each, from));
  return enclosing(from, has) !== undefined;
}

function mayOfferNamespace(module: string, name: string, from: Scope): boolean {
  let isOffered = false;
  visitExporters([module], from, 'active', (source) => !(isOffered ||= hasCppNamespace(source, name)));
  return isOffered;
}

function mayBeImplicitMember({ object, name }: MemberAccess, path: readonly Node[], scope: Scope): boolean {
  if (!object) return false;
  const holder = valueOf(evaluate(object, scope));
  if (holder.kind === 'sequence' || path.some(isListOfHandlers)) return true;
  if (holder.kind === 'module') return mayOfferNamespace(holder.name, name.text, scope);
  const type = typeOfMeaning(holder);
  if (name.text === 'length' && sequenceBehind(type)) return true;
  // An aggregate's imports are private members.
  const hasImport = (each: Scope): boolean =>
    each.source.path === scope.source.path && declarationsOf(each).names.get(name.text)?.[0].owner?.kind === 'import';
  if (scopesOfMembers(holder, true).some(hasImport)) return true;
  // The compiler gives `typeid` a subclass that depends on the operand.
  if (type.kind === 'aggregate' && type.node.name?.text.startsWith('TypeInfo')) return true;
  // The compiler generates one for a struct that needs it.
  if (name.text === 'opAssign') return true;
  // `value.Enum` converts the value.
  if (holder.kind === 'value' && likeliest(lookUp(name.text, scope, name.start)).at(0)?.node.kind === 'enum')
    return true;
  // `object.Base.method` names a base class.
  return typesBehind(type.kind === 'pointer' ? type.element : type, true).some(
    (each) => mayHaveProperty(each, name.text) || (each.kind === 'aggregate' && each.node.name?.text === name.text),
  );
}

/** A template such as `match` tries each of its lambdas on each type, and passes over those that do not compile. */
function isListOfHandlers(node: Node, index: number, path: readonly Node[]): boolean {
  const inner = path.at(index + 1);
  return node.kind === 'instance' && node.arguments.length > 1 && inner !== undefined && isTemplateLambda(inner);
}
