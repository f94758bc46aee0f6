// What may follow a dot.
import type { Work } from '../../files/work';
import { declarationsOf } from '../../symbols/declarations';
import { typeOfMeaning } from '../../symbols/evaluate';
import { acceptsReceiver, membersOf, type NameFilter } from '../../symbols/listings';
import { entriesIn, scopesAround } from '../../symbols/lookup';
import { scopesOfMembers, typeOfScope, typesBehind } from '../../symbols/members';
import type { DSymbol, Meaning, Scope, Truth } from '../../symbols/model';
import { propertyNamesOf } from '../../symbols/properties';
import { either } from '../../symbols/truth';
import { exportersOf, exportsOf } from './catalog';
import { candidateOf, modifiersOf, wordCandidates, type Candidate, type Declared } from './declared';
import { componentsBelow } from './module-names';
import { describeByName, type VisibleName } from './scope-names';
import { receiverTest, type ReceiverTest, type Shape } from './shapes';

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

/** What an imported module offers, and the imported modules and packages inside a package. */
export function* moduleMemberCandidates(name: string, from: Scope, filter: NameFilter): Work<Candidate[]> {
  const { table } = from.resolver;
  const imports = scopesAround(from, 0).flatMap(([scope]) =>
    [...declarationsOf(scope).names.values()]
      .flat()
      .flatMap(({ node }) => (node.kind === 'importedModule' ? node : [])),
  );
  const plain = imports.filter(({ alias }) => !alias).map((imported) => imported.name.text);
  const reached = [from.source, ...(yield* exportersOf(plain, from))];
  const modules = reached.map((source) => ({ name: table.nameOf(source), path: source.path }));
  const isImported = modules.some((module) => module.name === name) || imports.some((each) => each.name.text === name);
  const exports = isImported ? [...(yield* exportsOf([name], from, filter)).values()] : [];
  return [...componentsBelow(`${name}.`, modules), ...exports.map((overloads) => candidateOf(overloads, Rank.own))];
}

/** The test of shapes for a value, given all the names that are visible behind its dot. */
export function receiverTestAmong(receiver: Meaning, visible: ReadonlyMap<string, VisibleName>): ReceiverTest {
  const aliases = new Map<string, readonly Shape[]>();
  for (const [name, { overloads }] of visible) if (overloads[0].aliased) aliases.set(name, overloads[0].aliased);
  return receiverTest(typeOfMeaning(receiver), aliases);
}

/** The functions that take the value first. Those made for its type come before those that take anything. */
export function freeCandidates(
  names: readonly VisibleName[],
  test: ReceiverTest,
  receiver: Meaning,
  from: Scope,
): Candidate[] {
  const judge = exactJudge(receiver, from);
  return names.flatMap(({ overloads }) => {
    const truths = overloads.map((declared) => {
      const truth = test(declared.receivers);
      return truth === 'maybe' && judge(declared) === 'no' ? 'no' : truth;
    });
    const best = truths.reduce(either);
    if (best === 'no') return [];
    const fitting = [best, ...(best === 'yes' ? ['maybe'] : [])].flatMap((truth) =>
      overloads.filter((_, at) => truths[at] === truth),
    );
    const isOwn = from.resolver.table.ownerOf(fitting[0].path) === 'project';
    return candidateOf(fitting, (best === 'yes' ? Rank.fitting : Rank.generic) + (isOwn ? 0 : 1));
  });
}

/** Asks the resolver about the project's own functions, for as long as that is cheap. */
function exactJudge(receiver: Meaning, { resolver }: Scope): (declared: Declared) => Truth {
  const { table } = resolver;
  const stepLimit = resolver.totalSteps + MAX_JUDGING_STEPS;
  const parsed = new Set<string>();
  let characters = 0;
  return ({ name, path, offset }) => {
    const isAffordable = resolver.totalSteps < stepLimit && (parsed.has(path) || characters < MAX_JUDGED_CHARACTERS);
    const source = isAffordable && table.ownerOf(path) === 'project' ? table.files.source(path) : undefined;
    if (!source || receiver.kind !== 'value') return 'maybe';
    if (!parsed.has(path)) characters += source.text.length;
    parsed.add(path);
    const symbol = entriesIn(resolver.moduleScope(source), name, Infinity, 'active').find(
      (each) => each.name.start === offset,
    );
    return symbol && symbol.node.kind !== 'importBinding' ? acceptsReceiver(symbol, receiver) : 'maybe';
  };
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
  return [...new Set(names)];
}

const Rank = { own: 1, inherited: 2, property: 3, fitting: 4, unusual: 6, generic: 7, rare: 9 } as const;
const REFLECTION = new Set(['init', 'sizeof', 'alignof', 'mangleof', 'stringof', 'offsetof', 'tupleof', 'classinfo']);
const MAX_JUDGING_STEPS = 2000;
const MAX_JUDGED_CHARACTERS = 500_000;
