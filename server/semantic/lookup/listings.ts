// All the names that a lookup could find in a scope, for completion and for finding what to import.
import type { Work } from '../../files/work';
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Description } from '../../syntax/declarations/description';
import type { NameFilter } from '../../syntax/declarations/rows';
import type { ImportedModule } from '../../syntax/tree/nodes';
import { typeOfMeaning } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { expansionsIn } from '../mixins/expand';
import { fileOf } from '../mixins/expansion';
import { holdsPlaceholder } from '../mixins/partial-text';
import type { DSymbol, Scope } from '../model';
import { mixinScopes } from '../scopes/mixins';
import { shownTypeText } from '../types/type-text';
import { describeSymbol, followImport, indexExporters, listExports } from './export-listings';
import { isAccessible, visitExporters } from './exports';
import { entriesIn, importsOf, scopesAround, scopesOpenedBy } from './lookup';
import { isMember } from './members';

export interface VisibleName {
  readonly overloads: readonly Description[];
  /** How many scopes lie between it and the place of use. */
  readonly depth: number;
  readonly isImported: boolean;
}

/**
 * The names that a word at the offset finds. With `form` set to `ufcs`, those that it finds behind a dot: what the
 * module declares, and what any scope imports.
 */
export function* listVisibleNames(
  innermost: Scope,
  offset: number,
  filter: NameFilter,
  form: 'plain' | 'ufcs',
): Work<Map<string, VisibleName>> {
  const found = new Map<string, VisibleName>();
  const isWanted: NameFilter = (name) => filter(name) && !found.has(name);
  const scopes = scopesAround(innermost, offset);
  for (const [depth, [scope, at]] of scopes.entries()) {
    for (const opened of form === 'plain' ? scopesOpenedBy(scope) : [scope]) {
      const symbols = symbolsIn(opened, opened === scope ? at : Infinity, isWanted).filter((symbol) =>
        opened === scope
          ? form === 'plain' || !scope.parent || symbol.node.kind === 'importBinding'
          : isMember(symbol) && isAccessible(symbol, scope),
      );
      for (const [name, overloads] of yield* describeByName(symbols))
        found.set(name, { overloads, depth, isImported: false });
    }
  }
  for (const [depth, [scope, at]] of scopes.entries()) {
    for (const [name, overloads] of yield* listExports(importsOf(scope, at, 'active'), scope, isWanted)) {
      found.set(name, { overloads, depth, isImported: true });
    }
  }
  return found;
}

/** Indexes what the scopes import, a file at a time. The first lookup would read it all without a pause. */
export function* indexImports(innermost: Scope): Work<void> {
  for (const [scope] of scopesAround(innermost, 0)) {
    const modules = declarationsOf(scope).imports.map(({ node }) => node.name.text);
    yield* indexExporters(modules, scope);
  }
}

/** The modules whose whole name may stand before a symbol. */
export function listQualifyingModules(from: Scope): { name: string; path: string }[] {
  const names = importsAround(from).flatMap(({ alias, name }) => (alias ? [] : name.text));
  const sources = [fileOf(from.source)];
  visitExporters([...names, 'object'], from, 'any', (source) => sources.push(source) > 0);
  return sources.map((source) => ({ name: from.resolver.table.nameOf(source), path: source.path }));
}

/** The imports that declare a name for their module: all but the selective ones. */
export function importsAround(from: Scope): ImportedModule[] {
  const entries = scopesAround(from, 0).flatMap(([scope]) => [...declarationsOf(scope).names.values()].flat());
  return entries.flatMap(({ node }) => (node.kind === 'importedModule' ? node : []));
}

/** What the scope declares before the offset, or has mixed in. */
export function symbolsIn(scope: Scope, offset: number, filter: NameFilter): DSymbol[] {
  const names = [...declarationsOf(scope).names.keys()].filter(filter);
  const own = names.flatMap((name) => entriesIn(scope, name, offset, 'active'));
  const inside = (mixin: Scope): DSymbol[] => scope.resolver.bounded([], () => symbolsIn(mixin, Infinity, filter));
  for (const expansion of expansionsIn(scope, offset, 'active', () => true))
    own.push(...inside(expansion.scope).filter(({ name }) => !holdsPlaceholder(name.text)));
  const mixed = mixinScopes(scope, offset).flatMap(inside);
  const taken = new Set(own.map(({ name }) => name.text));
  return own.concat(mixed.filter(({ name }) => !taken.has(name.text)));
}

/** Constructors and their like are left out. A variable without a written type gets the inferred one while that is cheap. */
export function* describeByName(symbols: readonly DSymbol[]): Work<Map<string, Description[]>> {
  const found = new Map<string, Description[]>();
  for (const symbol of symbols) {
    const { node, scope } = symbol;
    if (node.kind === 'function' && node.role !== 'function') continue;
    let description = describeSymbol(symbol);
    const isInferred = (node.kind === 'variable' || node.kind === 'parameter') && description.detail === '';
    if (isInferred && scope.resolver.totalSteps < MAX_STEPS_FOR_DETAILS) {
      description = { ...description, detail: shownTypeText(typeOfMeaning(meaningOfSymbol(symbol))) ?? '' };
    }
    const overloads = found.get(description.name) ?? [];
    for (const each of yield* followImport(description, scope)) overloads.push(each);
    found.set(description.name, overloads);
  }
  return found;
}

const MAX_STEPS_FOR_DETAILS = 500;
