// The functions that `value.` can call like members.
import type { Truth } from '../../conditions/truth';
import { acceptsReceiver, entriesIn, isClosed, typeOfMeaning, type Meaning, type NameFilter } from '../../semantic';
import type { Scope } from '../../semantic';
import { candidateOf, type Candidate, type Declared } from './declared';
import type { Importable } from './importable';
import { Rank } from './member-names';
import type { VisibleName } from './scope-names';
import { RANGE, receiverTest, type ReceiverTest, type Shape } from './shapes';

/** Those made for the value's type come before those that take anything. `visible` holds all names, wanted or not. */
export function freeCandidates(receiver: Meaning, visible: VisibleNames, from: Scope, filter: NameFilter): Candidate[] {
  const test = testAmong(receiver, visible);
  const judge = exactJudge(receiver, from);
  const candidates: Candidate[] = [];
  for (const [name, { overloads }] of visible) {
    if (!filter(name)) continue;
    const sure = overloads.filter(({ receivers }) => test(receivers) === 'yes');
    const possible = overloads.filter((each) => test(each.receivers) === 'maybe' && judge(each) !== 'no');
    const fitting = [...sure, ...possible];
    if (fitting.length === 0) continue;
    const isOwn = from.resolver.table.ownerOf(fitting[0].path) === 'project';
    candidates.push(candidateOf(fitting, (sure.length > 0 ? Rank.fitting : Rank.generic) + Number(!isOwn)));
  }
  return candidates;
}

/**
 * Those that could take the value, the sure ones first. Where the value's members are not all known, the name is more
 * likely one of them, unless it has template arguments or belongs to a function on ranges.
 */
export function callableOn(
  receiver: Meaning,
  visible: VisibleNames,
  found: readonly Importable[],
  isInstantiated: boolean,
): Importable[] {
  const test = testAmong(receiver, visible);
  const takesAny = isInstantiated || isClosed(typeOfMeaning(receiver));
  const truthOf = ({ overloads }: Importable): Truth => {
    const shapes = overloads.flatMap(({ receivers }) => receivers);
    const truth = test(shapes);
    return truth === 'maybe' && !takesAny && !shapes.includes(RANGE) ? 'no' : truth;
  };
  return ['yes', 'maybe'].flatMap((truth) => found.filter((each) => truthOf(each) === truth));
}

type VisibleNames = ReadonlyMap<string, VisibleName>;

function testAmong(receiver: Meaning, visible: VisibleNames): ReceiverTest {
  const aliasOf = (name: string): readonly Shape[] | undefined => visible.get(name)?.overloads[0].aliased;
  return receiverTest(typeOfMeaning(receiver), aliasOf);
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

const MAX_JUDGING_STEPS = 2000;
const MAX_JUDGED_CHARACTERS = 500_000;
