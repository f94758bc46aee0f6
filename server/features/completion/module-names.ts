import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { expectedNameOf } from '../../modules/lookup/expected-name';
import { listModules, type ListedModule } from '../../modules/lookup/module-list';
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Owner } from '../../project/build';
import type { NameFilter } from '../../syntax/declarations/rows';
import { declarationOf } from '../../syntax/scan/scan';
import { isIdentifier } from '../../syntax/tokens';
import type { Suggestion } from './suggestion';

/** The next component of every module that the file can import. The project's come first, the standard library's last. */
export function* importSuggestions(
  table: ModuleTable,
  importer: SourceFile,
  qualifier: string,
  filter: NameFilter,
): Work<Suggestion[]> {
  const modules = (yield* listModules(table)).filter(({ path }) => path !== importer.path);
  const suggestions = componentsBelow(qualifier, modules).filter(({ name }) => filter(name));
  if (suggestions.length > MAX_MODULES_READ) return suggestions;
  const described: Suggestion[] = [];
  for (const suggestion of suggestions) {
    const source = suggestion.origin && table.files.source(suggestion.origin.path);
    described.push({ ...suggestion, isDeprecated: source && declarationOf(source)?.deprecation !== undefined });
    yield;
  }
  return described;
}

/** The rest of the name that the file's place gives it. */
export function declarationSuggestions(table: ModuleTable, source: SourceFile, qualifier: string): Suggestion[] {
  const expected = expectedNameOf(table, source.path, undefined);
  if (!expected?.startsWith(qualifier)) return [];
  return [{ name: expected.slice(qualifier.length), kind: 'module', detail: expected, rank: 0 }];
}

/** `qualifier` is empty, or the name of a package with a dot behind it. */
export function componentsBelow(
  qualifier: string,
  modules: readonly (Omit<ListedModule, 'owner'> & Partial<ListedModule>)[],
): Suggestion[] {
  const found = new Map<string, Suggestion>();
  for (const { name: whole, path, owner = 'project' } of modules) {
    if (!whole.startsWith(qualifier)) continue;
    const dot = whole.indexOf('.', qualifier.length);
    const name = whole.slice(qualifier.length, dot < 0 ? undefined : dot);
    if ((dot >= 0 && found.has(name)) || !isIdentifier(name)) continue;
    const suggestion: Suggestion = {
      name,
      kind: 'package',
      detail: qualifier + name,
      rank: OWNER_ORDER.indexOf(owner),
    };
    found.set(name, dot < 0 ? { ...suggestion, kind: 'module', origin: { path } } : suggestion);
  }
  return [...found.values()];
}

/** `ownerOf` for one list, whose many names come from few files. */
export function ownersIn(table: ModuleTable): (path: string) => Owner {
  const owners = new Map<string, Owner>();
  return (path) => {
    let owner = owners.get(path);
    if (!owner) owners.set(path, (owner = table.ownerOf(path)));
    return owner;
  };
}

export const OWNER_ORDER = ['project', 'dependency', 'stdlib'];
const MAX_MODULES_READ = 100;
