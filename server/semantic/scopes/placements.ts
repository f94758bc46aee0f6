// Where a declaration is compiled: not at all under a condition that is off, and once for each `static foreach` iteration.
import type { InLoops } from '../../syntax/declarations/declarations';
import type { Expression, Node, StaticForeach } from '../../syntax/tree/nodes';
import { iterationsOf } from '../expressions/iteration';
import type { Branches } from '../lookup/lookup';
import type { Scope } from '../model';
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
  const known = outside.unrolled?.get(loop);
  if (known) return known === 'pending' ? [] : known === 'unknown' ? undefined : known;
  const { resolver } = outside;
  outside.unrolled ??= new Map();
  outside.unrolled.set(loop, 'pending');
  const iterations = resolver.bounded(undefined, () => iterationsOf(loop, outside));
  const scopes = iterations && [...new Set(iterations)];
  if (resolver.isCutShort) outside.unrolled.delete(loop);
  else outside.unrolled.set(loop, scopes ?? 'unknown');
  return scopes;
}

/** Past this, nested loops are not unrolled any further. */
const MAX_PLACEMENTS = 1000;
