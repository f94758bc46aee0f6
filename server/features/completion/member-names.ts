// What may follow a dot, and in which order.
import type { Work } from '../../files/work';
import { listMembers, listModuleMembers, listProperties, listQualifyingModules, matchReceiver } from '../../semantic';
import type { Meaning, Scope, VisibleName } from '../../semantic';
import type { NameFilter } from '../../syntax/declarations/rows';
import { componentsBelow } from './module-names';
import { suggestionOf, wordSuggestions, type Suggestion } from './suggestion';

/** The declared and the built-in members. Behind a value, what belongs to the type comes later, and the other way round. */
export function* memberSuggestions(holder: Meaning, from: Scope, filter: NameFilter): Work<Suggestion[]> {
  const members = (yield* listMembers(holder, from, filter)).map(({ overloads, isInherited, isOfValue }) => {
    const isUnusual = holder.kind !== 'namespace' && isOfValue !== (holder.kind === 'value');
    const rank = isUnusual ? Rank.unusual : isInherited ? Rank.inherited : Rank.own;
    return suggestionOf(overloads, /^op[A-Z]/.test(overloads[0].name) ? Rank.rare : rank);
  });
  const properties = listProperties(holder).flatMap((name) =>
    wordSuggestions([name], 'property', REFLECTION.has(name) ? Rank.rare : Rank.property),
  );
  return members.concat(properties);
}

/** What an imported module offers, and the imported modules and packages inside a package. */
export function* moduleMemberSuggestions(name: string, from: Scope, filter: NameFilter): Work<Suggestion[]> {
  const members = (yield* listModuleMembers(name, from, filter)).map((overloads) => suggestionOf(overloads, Rank.own));
  return [...componentsBelow(`${name}.`, listQualifyingModules(from)), ...members];
}

/** The visible functions that the value can call like members. */
export function* ufcsSuggestions(
  receiver: Meaning,
  visible: readonly VisibleName[],
  from: Scope,
  offset: number,
): Work<Suggestion[]> {
  const functions = visible.flatMap(({ overloads }) => overloads);
  const matches = yield* matchReceiver(receiver, functions, from, offset);
  return visible.flatMap(({ overloads }) => {
    const specific = overloads.filter((each) => matches.get(each) === 'specific');
    const fitting = [...specific, ...overloads.filter((each) => matches.get(each) === 'general')];
    if (fitting.length === 0) return [];
    const isOwn = from.resolver.table.ownerOf(fitting[0].path) === 'project';
    return suggestionOf(fitting, (specific.length > 0 ? Rank.specific : Rank.general) + Number(!isOwn));
  });
}

/** The `specific` and `general` functions of other packages rank one lower than the project's. */
const Rank = { own: 1, inherited: 2, property: 3, specific: 4, unusual: 6, general: 7, rare: 9 } as const;
const REFLECTION = new Set(['init', 'sizeof', 'alignof', 'mangleof', 'stringof', 'offsetof', 'tupleof', 'classinfo']);
