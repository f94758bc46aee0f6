// Where a declaration is compiled: not at all under a condition that is off, and once for each `static foreach` iteration.
import type { InLoops } from '../../syntax/declarations/declarations';
import type { Expression, Node, StaticForeach } from '../../syntax/tree/nodes';
import { remembered } from '../expressions/evaluate';
import { iterationsOf } from '../expressions/iteration';
import type { Branches } from '../lookup/lookup';
import { UNKNOWN, type Meaning, type Scope } from '../model';
import { truthOfCondition } from './conditions';
import { bodyScope } from './scopes';

export interface Placement {
  readonly scope: Scope;
  /** It stands under a `static if` that cannot be decided, or in a branch that is off. */
  readonly isConditional: boolean;
}

/**
 * The scopes in which a member of `host` stands, as the code at the offset sees it. Where the iterations of a loop are
 * not known, or `unrolls` refuses it, the loop's own scope stands for them all.
 */
export function placementsOf(
  { condition, loops }: InLoops<Node>,
  host: Scope,
  offset: number,
  branches: Branches,
  unrolls: (loop: StaticForeach) => boolean = () => true,
): Placement[] {
  if (loops.length === 0) {
    const truth = truthOfCondition(condition, host, offset);
    return truth === 'no' && branches === 'active' ? [] : [{ scope: host, isConditional: truth !== 'yes' }];
  }
  const placements: Placement[] = [];
  /** `chain` holds the host, and a scope for each loop that has been entered. */
  const enter = (chain: readonly Scope[]): void => {
    const scopeOf = ({ start }: Expression): Scope | undefined => {
      const scope = chain.at(loops.filter((loop) => loop.start < start).length);
      return scope === host || scope?.bindings ? scope : undefined;
    };
    const truth = truthOfCondition(condition, host, offset, scopeOf);
    if (truth === 'no' && branches === 'active') return;
    const [scope, loop] = [chain[chain.length - 1], loops.at(chain.length - 1)];
    if (!loop) return void placements.push({ scope, isConditional: truth !== 'yes' });
    // What a loop declares has no bearing on what it iterates over.
    if (offset >= loop.start && offset <= loop.iterated.end) return;
    const isAffordable = branches === 'active' && placements.length < MAX_PLACEMENTS && unrolls(loop);
    const iterations = isAffordable ? unrolled(loop, scope) : undefined;
    for (const iteration of iterations ?? [bodyScope(scope, loop)]) enter([...chain, iteration]);
  };
  enter([host]);
  return placements;
}

function unrolled(loop: StaticForeach, outside: Scope): readonly Scope[] | undefined {
  if (outside.resolver.cycles.isWorkingOn(loop, outside)) return [];
  const work = (): Meaning => {
    const iterations = iterationsOf(loop, outside);
    if (!iterations) return UNKNOWN;
    return { kind: 'sequence', items: [...new Set(iterations)].map((scope) => ({ kind: 'namespace', scope })) };
  };
  const meaning = remembered(loop, outside, work);
  if (meaning.kind !== 'sequence') return undefined;
  return meaning.items.filter((item) => item.kind === 'namespace').map(({ scope }) => scope);
}

/** Past this, nested loops are not unrolled any further. */
const MAX_PLACEMENTS = 1000;
