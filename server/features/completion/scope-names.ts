import type { Work } from '../../files/work';
import { importsOf, isAccessible, isMember, meaningOfSymbol, scopesAround, scopesOpenedBy } from '../../semantic';
import { symbolsIn, typeOfMeaning, typeText, type DSymbol, type NameFilter, type Scope } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { bindingOf, boundBy, exportersOf, exportsOf } from './catalog';
import { describeSymbol, type Declared } from './declared';

export interface VisibleName {
  readonly overloads: readonly Declared[];
  /** How many scopes lie between it and the cursor. */
  readonly depth: number;
  readonly isImported: boolean;
}

/**
 * The names that a word at the offset finds. With `reach` set to `free`, those that it finds behind a dot: what the
 * module declares, and what any scope imports.
 */
export function* visibleNames(
  innermost: Scope,
  offset: number,
  filter: NameFilter,
  reach: 'all' | 'free',
): Work<Map<string, VisibleName>> {
  const found = new Map<string, VisibleName>();
  const isWanted: NameFilter = (name) => filter(name) && !found.has(name);
  const scopes = scopesAround(innermost, offset);
  for (const [depth, [scope, at]] of scopes.entries()) {
    for (const opened of reach === 'all' ? scopesOpenedBy(scope) : [scope]) {
      const symbols = symbolsIn(opened, opened === scope ? at : Infinity, isWanted).filter((symbol) =>
        opened === scope
          ? reach === 'all' || !scope.parent || symbol.node.kind === 'importBinding'
          : isMember(symbol) && isAccessible(symbol, scope),
      );
      for (const [name, overloads] of yield* describeByName(symbols))
        found.set(name, { overloads, depth, isImported: false });
    }
  }
  for (const [depth, [scope, at]] of scopes.entries()) {
    for (const [name, overloads] of yield* exportsOf(importsOf(scope, at, 'active'), scope, isWanted)) {
      found.set(name, { overloads, depth, isImported: true });
    }
  }
  return found;
}

/** Reads what the scopes import, a file at a time. The resolver would do the same in one go at its first lookup. */
export function* readImports(innermost: Scope): Work<void> {
  for (const [scope] of scopesAround(innermost, 0)) {
    yield* exportersOf(
      declarationsOf(scope).imports.map(({ node }) => node.name.text),
      scope,
    );
  }
}

/** Constructors and their like are left out. A variable without a written type gets the inferred one while that is cheap. */
export function* describeByName(symbols: readonly DSymbol[]): Work<Map<string, Declared[]>> {
  const found = new Map<string, Declared[]>();
  for (const symbol of symbols) {
    const { node, scope } = symbol;
    if (node.kind === 'function' && node.role !== 'function') continue;
    let declared = describeSymbol(symbol);
    const isInferred = (node.kind === 'variable' || node.kind === 'parameter') && declared.detail === '';
    if (isInferred && scope.resolver.totalSteps < MAX_STEPS_FOR_DETAILS) {
      declared = { ...declared, detail: typeText(typeOfMeaning(meaningOfSymbol(symbol))) ?? '' };
    }
    const binding = bindingOf(symbol);
    const overloads = found.get(declared.name) ?? [];
    for (const each of binding ? yield* boundBy(declared, binding, scope) : [declared]) overloads.push(each);
    found.set(declared.name, overloads);
  }
  return found;
}

const MAX_STEPS_FOR_DETAILS = 500;
