import type { InLoops } from '../../syntax/declarations/declarations';
import type { Alias, AliasAssignment } from '../../syntax/tree/nodes';
import { evaluate, remembered } from '../expressions/evaluate';
import { UNKNOWN_ITEMS, type Meaning, type Scope } from '../model';
import { placementsOf } from '../scopes/placements';

/**
 * What an alias stands for after `name = value;` has been applied in each place and each `static foreach` iteration. The
 * language lets nothing but those assignments read it earlier.
 */
export function meaningAfter(assignments: readonly InLoops<AliasAssignment>[], alias: Alias, scope: Scope): Meaning {
  return remembered(alias, scope, () => {
    const compiled = assignments
      .map((entry) => ({ ...entry, placements: placementsOf(entry, scope, Infinity, 'active') }))
      .filter(({ placements }) => placements.length > 0);
    const loops = compiled.flatMap(({ loops }) => loops.slice(0, 1));
    // Two assignments in one loop take turns, which the order of their placements does not tell.
    if (new Set(loops).size < loops.length) return UNKNOWN_ITEMS;
    let meaning = evaluate(alias.target, scope);
    for (const { node, placements } of compiled) {
      for (const { scope: inside, isConditional } of placements) {
        if (isConditional || !isUnrolled(inside, scope)) return UNKNOWN_ITEMS;
        (scope.meanings ??= new Map()).set(alias, meaning);
        meaning = evaluate(node.value, inside);
      }
    }
    return meaning;
  });
}

function isUnrolled(innermost: Scope, host: Scope): boolean {
  let scope: Scope | undefined = innermost;
  while (scope !== host && scope?.bindings) scope = scope.parent;
  return scope === host;
}
