import { contenders, likeliest, meaningOfSymbol, overloadsOf, targetOf } from '../../semantic';
import type { DSymbol, Resolution, Scope } from '../../semantic';
import type { Node } from '../../syntax/tree/nodes';
import { callOf } from '../references/constructors';

/** The function that the word at the end of the path most likely calls or hands on. For a type, its constructor. */
export function calleeAt(path: readonly Node[], scope: Scope, symbols: readonly DSymbol[]): DSymbol | undefined {
  const symbol = symbols.at(0);
  if (!symbol || isFunction(symbol)) return symbol;
  const call = callOf(path);
  const called = call && contenders(overloadsOf(call, scope)).at(0)?.symbol;
  if (called && isFunction(called)) return called;
  const target = symbol.node.kind === 'alias' ? meaningOfSymbol(symbol) : undefined;
  return target?.kind === 'overloads' ? target.symbols.find(isFunction) : undefined;
}

/** `calleeAt` for a use; undefined for a declaration, and where the word is only named. */
export function calleeOfUse(path: readonly Node[], scope: Scope, use: Resolution | undefined): DSymbol | undefined {
  return use && !use.isDeclaration && mayCall(path) ? calleeAt(path, scope, likeliest(use.chosen())) : undefined;
}

/** False in an import, and for the target of an alias declaration. */
export function mayCall(path: readonly Node[]): boolean {
  const holder = path.findLast(({ kind }) => !['name', 'identifier', 'member', 'instance'].includes(kind));
  return holder?.kind !== 'alias' && !path.some(({ kind }) => kind === 'import');
}

function isFunction(symbol: DSymbol): boolean {
  const { role } = targetOf(symbol);
  return role === 'function' || role === 'method';
}
