// All the names that may follow a dot, but for UFCS.
import type { Work } from '../../files/work';
import type { Description } from '../../syntax/declarations/description';
import type { NameFilter } from '../../syntax/declarations/rows';
import type { Node } from '../../syntax/tree/nodes';
import { typeOfMeaning } from '../expressions/evaluate';
import type { DSymbol, Meaning, Scope } from '../model';
import { fieldsOf, initializedType } from '../overloads/named-arguments';
import { bodyScope, templateScope } from '../scopes/scopes';
import { propertyNamesOf } from '../types/properties';
import { describeSymbol, listExports } from './export-listings';
import { isAccessible } from './exports';
import { describeByName, importsAround, listQualifyingModules, symbolsIn } from './listings';
import { scopesAround } from './lookup';
import { isMember, scopesOfMembers, typeOfScope, typesBehind } from './members';

export interface ListedMember {
  readonly overloads: readonly Description[];
  /** It comes from a base, or through `alias this`. */
  readonly isInherited: boolean;
  /** It belongs to each value of the type, and not to the type. */
  readonly isOfValue: boolean;
}

/** The declared members that `from` may use of a value, a type, a template instance or a named mixin. */
export function* listMembers(holder: Meaning, from: Scope, filter: NameFilter): Work<ListedMember[]> {
  const members: ListedMember[] = [];
  const hidden = new Set<string>();
  for (const [index, scope] of scopesOfMembers(holder, true).entries()) {
    const declared = symbolsIn(scope, Infinity, (name) => filter(name) && !hidden.has(name)).filter(
      (symbol) => isMember(symbol) && isAccessible(symbol, from),
    );
    for (const { name } of declared) hidden.add(name.text);
    const usable = declared.filter((symbol) => isUsable(symbol, holder, from));
    const ofValue = new Set(usable.filter(isOfValue).map(({ name }) => name.text));
    for (const [name, overloads] of yield* describeByName(usable)) {
      members.push({ overloads, isInherited: index > 0, isOfValue: ofValue.has(name) });
    }
  }
  return members;
}

/** The built-in members. */
export function listProperties(holder: Meaning): string[] {
  if (holder.kind === 'sequence') return ['length', 'stringof'];
  if (holder.kind === 'namespace') return [];
  const types = typesBehind(typeOfMeaning(holder), true);
  const names = types.flatMap((type) => [
    ...propertyNamesOf(type),
    ...(type.kind === 'associativeArray' ? ['remove'] : []),
  ]);
  const mayBeField = holder.kind === 'value' && holder.form === 'lvalue';
  return [...new Set(names)].filter((name) => mayBeField || name !== 'offsetof');
}

/** What may follow the name of a module; nothing unless it is imported. */
export function* listModuleMembers(module: string, from: Scope, filter: NameFilter): Work<Description[][]> {
  const isImported =
    importsAround(from).some(({ name }) => name.text === module) ||
    listQualifyingModules(from).some(({ name }) => name === module);
  return isImported ? [...(yield* listExports([module], from, filter)).values()] : [];
}

/** The fields that the struct initializer at the end of the path may name. */
export function listInitializerFields(path: readonly Node[], from: Scope): Description[] {
  const type = initializedType(path, from);
  const fields = type.kind === 'aggregate' ? fieldsOf(type) : [];
  return fields.filter((field) => isAccessible(field, from)).map(describeSymbol);
}

/** The fields of an aggregate, or the members of an enum, in order. Of a template's undecided branches, the first counts. */
export function listParts({ node, scope }: DSymbol): DSymbol[] {
  if (node.kind === 'enum') return symbolsIn(bodyScope(scope, node), Infinity, () => true);
  if (node.kind !== 'aggregate') return [];
  const fields = fieldsOf({ kind: 'aggregate', node, scope: bodyScope(templateScope(scope, node), node) });
  return fields.filter(({ name }, index) => index === 0 || fields[index - 1].name.text !== name.text);
}

function isUsable({ node, scope }: DSymbol, holder: Meaning, from: Scope): boolean {
  if (node.kind === 'enumMember' && scope.node.kind === 'enum') return holder.kind !== 'value';
  const modifiers = 'modifiers' in node ? node.modifiers : undefined;
  if (modifiers?.storage.includes('@disable')) return false;
  if (modifiers?.visibility !== 'protected' || scope.source.path === from.source.path) return true;
  const inherited = scopesAround(from, 0).flatMap(([each]) => scopesOfMembers(typeOfScope(each), false));
  return scopesAround(scope, 0).some(([around]) => inherited.some((base) => base.node === around.node));
}

function isOfValue({ node }: DSymbol): boolean {
  return (
    (node.kind === 'variable' || node.kind === 'function') &&
    !node.modifiers.storage.some((word) => word === 'static' || word === 'enum' || word === '__gshared')
  );
}
