import type { DSymbol } from '../model';

/**
 * Whether it is a function like `front`, `put` or `dup`, which gives built-in types a member that other types declare
 * themselves.
 */
export function standsInForMember({ scope }: DSymbol): boolean {
  const module = scope.resolver.table.nameOf(scope.source);
  return module === 'object' || module === 'std.range.primitives';
}
