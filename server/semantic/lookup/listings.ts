// Enumerations of names, for completion and for finding what to import.
import { either, type Truth } from '../../conditions/truth';
import type { SourceFile } from '../../files/source-file';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { summaryOf } from '../../syntax/declarations/module-summary';
import { valueOf } from '../expressions/evaluate';
import type { DSymbol, Meaning, Scope } from '../model';
import { rankCall } from '../overloads/overloads';
import { mixinScopes } from '../scopes/mixins';
import { isAccessible, visitExporters } from './exports';
import { entriesIn } from './lookup';
import { isMember, scopesOfMembers } from './members';

/** Tells which names are wanted. A module that declares none of them need not be parsed again. */
export type NameFilter = (name: string) => boolean;

/**
 * The members that `from` may use of a value, type, module, template instance or named mixin: inherited ones and those
 * behind `alias this` too. `propertyNamesOf` has the built-in ones, and `listModules` the modules of a package.
 */
export function membersOf(holder: Meaning, from: Scope, filter: NameFilter = () => true): Map<string, DSymbol[]> {
  const found = new Map<string, DSymbol[]>();
  if (holder.kind === 'module') addUnlessHidden(found, exportsOfAll([holder.name], from, filter));
  for (const scope of scopesOfMembers(valueOf(holder), true)) {
    const symbols = symbolsIn(scope, Infinity, filter).filter(
      (symbol) => isMember(symbol) && isAccessible(symbol, from),
    );
    addUnlessHidden(
      found,
      symbols.filter(({ node }) => node.kind !== 'function' || node.role === 'function'),
    );
  }
  return found;
}

/** What a module itself declares or imports by name, as far as `from` may use it. Public imports are left out. */
export function ownExportsOf(source: SourceFile, from: Scope, filter: NameFilter = () => true): DSymbol[] {
  const { names, hasTemplateMixin } = summaryOf(source);
  if (!hasTemplateMixin && ![...names].some(filter)) return [];
  return symbolsIn(from.resolver.moduleScope(source), Infinity, filter).filter((symbol) => isAccessible(symbol, from));
}

/** Whether `receiver.f(…)` can call the symbol with some further arguments. It starts a new question to the resolver. */
export function acceptsReceiver(symbol: DSymbol, receiver: Meaning): Truth {
  symbol.scope.resolver.begin();
  const matches = rankCall({ kind: 'overloads', symbols: [symbol], receiver: valueOf(receiver), isPartial: true }, []);
  return matches
    .filter(({ callable }) => callable?.node.parameters.length)
    .map(({ truth }) => truth)
    .reduce(either, 'no');
}

function exportsOfAll(modules: readonly string[], from: Scope, filter: NameFilter): DSymbol[] {
  const found: DSymbol[][] = [];
  visitExporters(modules, from, 'active', (source) => found.push(ownExportsOf(source, from, filter)) > 0);
  return found.flat();
}

/** What the scope declares before the offset, or has mixed in. */
export function symbolsIn(scope: Scope, offset: number, filter: NameFilter): DSymbol[] {
  const names = [...declarationsOf(scope).names.keys()].filter(filter);
  const own = names.flatMap((name) => entriesIn(scope, name, offset, 'active'));
  const mixed = mixinScopes(scope, offset).flatMap((mixin) =>
    scope.resolver.bounded([], () => symbolsIn(mixin, Infinity, filter)),
  );
  const taken = new Set(own.map(({ name }) => name.text));
  return own.concat(mixed.filter(({ name }) => !taken.has(name.text)));
}

function addUnlessHidden(found: Map<string, DSymbol[]>, symbols: readonly DSymbol[]): void {
  const added = new Map<string, DSymbol[]>();
  for (const symbol of symbols) {
    const name = symbol.name.text;
    if (!found.has(name)) found.set(name, added.set(name, []).get(name) ?? []);
    added.get(name)?.push(symbol);
  }
}
