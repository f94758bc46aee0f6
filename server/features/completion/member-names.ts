// What may follow a dot.
import type { Work } from '../../files/work';
import { fieldsOf, initializedType, isAccessible, membersOf, propertyNamesOf, scopesAround } from '../../semantic';
import { scopesOfMembers, typeOfMeaning, typeOfScope, typesBehind, visitExporters, type DSymbol } from '../../semantic';
import type { Meaning, NameFilter, Scope } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { ImportedModule, Node } from '../../syntax/tree/nodes';
import { exportsOf } from './catalog';
import { candidateOf, describeSymbol, modifiersOf, wordCandidates, type Candidate } from './declared';
import { componentsBelow } from './module-names';
import { describeByName } from './scope-names';

/** The declared and the built-in members of a value, a type or a template instance. */
export function* memberCandidates(holder: Meaning, from: Scope, filter: NameFilter): Work<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const [name, symbols] of membersOf(holder, from, filter)) {
    const usable = symbols.filter((symbol) => isUsable(symbol, holder, from));
    const overloads = (yield* describeByName(usable)).get(name);
    if (overloads) candidates.push(candidateOf(overloads, rankOfMember(usable[0], holder)));
  }
  const properties = propertiesOf(holder);
  return candidates.concat(
    wordCandidates(
      properties.filter((name) => !REFLECTION.has(name)),
      'property',
      Rank.property,
    ),
    wordCandidates(
      properties.filter((name) => REFLECTION.has(name)),
      'property',
      Rank.rare,
    ),
  );
}

/** The fields that the struct initializer at the end of the path may name. */
export function fieldCandidates(path: readonly Node[], from: Scope): Candidate[] {
  const type = initializedType(path, from);
  const fields = type.kind === 'aggregate' ? fieldsOf(type).filter((field) => isAccessible(field, from)) : [];
  return fields.map((field) => candidateOf([describeSymbol(field)], 0));
}

/** What an imported module offers, and the imported modules and packages inside a package. */
export function* moduleMemberCandidates(name: string, from: Scope, filter: NameFilter): Work<Candidate[]> {
  const modules = qualifyingModules(from);
  const isImported =
    modules.some((module) => module.name === name) || importsAround(from).some((each) => each.name.text === name);
  const exports = isImported ? [...(yield* exportsOf([name], from, filter)).values()] : [];
  return [...componentsBelow(`${name}.`, modules), ...exports.map((overloads) => candidateOf(overloads, Rank.own))];
}

/** The modules whose whole name may stand before a symbol. */
export function qualifyingModules(from: Scope): { name: string; path: string }[] {
  const names = importsAround(from).flatMap(({ alias, name }) => (alias ? [] : name.text));
  const sources = [from.source];
  visitExporters([...names, 'object'], from, 'any', (source) => sources.push(source) > 0);
  return sources.map((source) => ({ name: from.resolver.table.nameOf(source), path: source.path }));
}

/** Those that declare a name for the module: all but the selective ones. */
function importsAround(from: Scope): ImportedModule[] {
  const entries = scopesAround(from, 0).flatMap(([scope]) => [...declarationsOf(scope).names.values()].flat());
  return entries.flatMap(({ node }) => (node.kind === 'importedModule' ? node : []));
}

function isUsable({ node, scope }: DSymbol, holder: Meaning, from: Scope): boolean {
  if (node.kind === 'enumMember' && scope.node.kind === 'enum') return holder.kind !== 'value';
  const modifiers = modifiersOf(node);
  if (modifiers?.storage.includes('@disable')) return false;
  if (modifiers?.visibility !== 'protected' || scope.source === from.source) return true;
  const inherited = scopesAround(from, 0).flatMap(([each]) => scopesOfMembers(typeOfScope(each), false));
  return scopesAround(scope, 0).some(([home]) => inherited.some((base) => base.node === home.node));
}

/** Behind a value, what belongs to the type comes later, and the other way round. */
function rankOfMember({ node, name, scope }: DSymbol, holder: Meaning): number {
  if (/^op[A-Z]/.test(name.text)) return Rank.rare;
  const isOfValue =
    (node.kind === 'variable' || node.kind === 'function') &&
    !node.modifiers.storage.some((word) => word === 'static' || word === 'enum' || word === '__gshared');
  if (holder.kind !== 'namespace' && isOfValue !== (holder.kind === 'value')) return Rank.unusual;
  const [own] = scopesOfMembers(holder, false);
  return scopesAround(scope, 0).some(([each]) => each === own) ? Rank.own : Rank.inherited;
}

function propertiesOf(holder: Meaning): string[] {
  if (holder.kind === 'sequence') return ['length', 'stringof'];
  if (holder.kind === 'namespace') return [];
  const types = typesBehind(typeOfMeaning(holder), true);
  const names = types.flatMap((type) => [...propertyNamesOf(type), ...(type.kind === 'map' ? ['remove'] : [])]);
  const mayBeField = holder.kind === 'value' && holder.form === 'lvalue';
  return [...new Set(names)].filter((name) => mayBeField || name !== 'offsetof');
}

/** The order behind a dot. `fitting` and `generic` functions of other packages rank one lower than the project's. */
export const Rank = { own: 1, inherited: 2, property: 3, fitting: 4, unusual: 6, generic: 7, rare: 9 } as const;
const REFLECTION = new Set(['init', 'sizeof', 'alignof', 'mangleof', 'stringof', 'offsetof', 'tupleof', 'classinfo']);
