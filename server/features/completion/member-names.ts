// What may follow a dot.
import type { Work } from '../../files/work';
import { listMembers, listModuleMembers, listProperties, listQualifyingModules, matchReceiver } from '../../semantic';
import type { Meaning, Scope, VisibleName } from '../../semantic';
import type { NameFilter } from '../../syntax/declarations/rows';
import { componentsBelow, ownersIn } from './module-names';
import type { Signals } from './signals';
import { suggestionOf, wordSuggestions, type Suggestion } from './suggestion';

/** The declared and the built-in members. Behind a value, what belongs to the type comes later, and the other way round. */
export function* memberSuggestions(holder: Meaning, from: Scope, filter: NameFilter): Work<Suggestion[]> {
  const members = (yield* listMembers(holder, from, filter)).map(({ overloads, isInherited, isOfValue }) => {
    const isUnusual = holder.kind !== 'namespace' && isOfValue !== (holder.kind === 'value');
    const signal = isUnusual ? 'otherSide' : isInherited ? 'inheritedMember' : 'ownMember';
    return suggestionOf(overloads, { [/^op[A-Z]/.test(overloads[0].name) ? 'operator' : signal]: 1 });
  });
  const properties = wordSuggestions(listProperties(holder), 'property', 0).map((each) => ({
    ...each,
    signals: REFLECTION.has(each.name) ? { reflection: 1 } : { property: 1 },
  }));
  return [...members, ...properties];
}

/** What an imported module offers, and the imported modules and packages inside a package. */
export function* moduleMemberSuggestions(name: string, from: Scope, filter: NameFilter): Work<Suggestion[]> {
  const members = (yield* listModuleMembers(name, from, filter)).map((overloads) =>
    suggestionOf(overloads, { ownMember: 1 }),
  );
  const below = componentsBelow(`${name}.`, listQualifyingModules(from));
  return [...below.map((each) => ({ ...each, signals: { ownMember: 1 } })), ...members];
}

/** The visible functions that the value can call like members. */
export function* ufcsSuggestions(
  receiver: Meaning,
  names: ReadonlyMap<string, VisibleName>,
  from: Scope,
  offset: number,
  isEveryName: boolean,
): Work<Suggestion[]> {
  const visible = [...names.values()];
  const functions = visible.flatMap(({ overloads }) => overloads);
  const matches = yield* matchReceiver(receiver, functions, from, offset, isEveryName ? names : undefined);
  const ownerOf = ownersIn(from.resolver.table);
  return visible.flatMap(({ overloads }) => {
    const specific = overloads.filter((each) => matches.get(each) === 'specific');
    const fitting = [...specific, ...overloads.filter((each) => matches.get(each) === 'general')];
    if (fitting.length === 0) return [];
    const isOwn = ownerOf(fitting[0].path) === 'project';
    const signals: Signals = specific.length > 0 ? { specificFunction: 1 } : { generalFunction: 1 };
    return suggestionOf(fitting, isOwn ? { ...signals, projectFunction: 1 } : signals);
  });
}

const REFLECTION = new Set(['init', 'sizeof', 'alignof', 'mangleof', 'stringof', 'offsetof', 'tupleof', 'classinfo']);
