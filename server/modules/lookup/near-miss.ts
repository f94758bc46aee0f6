import { distance } from 'fastest-levenshtein';
import { isDSource, joinPath, parentOf } from '../../files/paths';
import type { Work } from '../../files/work';
import { lastComponentOf } from '../../syntax/dotted-names';
import { declarationOf } from '../../syntax/scan/scan';
import { candidatesFor } from './lookup';
import { filesOnSearchPath, listModules, type ListedModule } from './module-list';
import type { ModuleTable } from './module-table';

/** Why an import that finds no file may have been expected to work. */
export type NearMiss =
  | { readonly kind: 'hidden'; readonly path: string; readonly archive: string }
  | { readonly kind: 'declared'; readonly path: string }
  | { readonly kind: 'case' | 'spelling'; readonly path: string; readonly name: string; readonly isOnlyMatch: boolean }
  | { readonly kind: 'folder'; readonly path: string };

/** `importer` is the file with the import, whose own folder the compiler does not search. */
export function* nearMissOf(table: ModuleTable, name: string, importer?: string): Work<NearMiss | undefined> {
  const { files } = table;
  const candidates = [...candidatesFor(table, name, false)];
  const hidden = candidates.find((candidate) => candidate.exists);
  if (hidden?.hiddenBy) return { kind: 'hidden', path: hidden.path, archive: hidden.hiddenBy };

  const beside = importer && joinPath(parentOf(importer), `${name.replaceAll('.', '/')}.d`);
  const neighbour = beside && files.kindOf(beside) ? files.source(beside) : undefined;
  const declarer =
    neighbour && table.nameOf(neighbour) === name ? neighbour.path : (yield* declarersOf(table)).get(name);
  if (declarer) return { kind: 'declared', path: declarer };

  const modules = yield* listModules(table);
  const lower = name.toLowerCase();
  const alike = modules.filter((each) => each.name.length === name.length && each.name.toLowerCase() === lower);
  if (alike.length > 0) return { kind: 'case', ...alike[0], isOnlyMatch: alike.length === 1 };

  const folders = candidates
    .filter(({ path, hiddenBy }) => !hiddenBy && path.endsWith('/package.d'))
    .map(({ path }) => parentOf(path));
  const folder = folders.find((path) => [...(files.list(path)?.keys() ?? [])].some(isDSource));
  if (folder) return { kind: 'folder', path: folder };

  const length = lastComponentOf(name).length;
  let limit = length < 3 ? 0 : length < 5 ? 1 : 2;
  let closest: ListedModule[] = [];
  for (const [position, each] of modules.entries()) {
    if (position % 5000 === 0) yield;
    const gap =
      Math.abs(each.name.length - name.length) > limit || each.path === importer
        ? Infinity
        : typoCount(name, each.name);
    if (gap > limit) continue;
    if (gap < limit) closest = [];
    closest.push(each);
    limit = gap;
  }
  return closest.length > 0 ? { kind: 'spelling', ...closest[0], isOnlyMatch: closest.length === 1 } : undefined;
}

/** Two neighbouring letters in the wrong order are one slip. */
function typoCount(typed: string, name: string): number {
  const count = distance(typed, name);
  if (count !== 2 || typed.length !== name.length) return count;
  const at = [...typed].findIndex((letter, index) => letter !== name[index]);
  return typed[at] === name[at + 1] && typed[at + 1] === name[at] ? 1 : 2;
}

/** By the name that each file outside the standard library declares. Lives as long as the table. */
function* declarersOf(table: ModuleTable): Work<ReadonlyMap<string, string>> {
  const known = declarers.get(table);
  if (known) return known;
  const found = new Map<string, string>();
  for (const path of yield* filesOnSearchPath(table)) {
    const source = isDSource(path) && table.ownerOf(path) !== 'stdlib' ? table.files.source(path) : undefined;
    const name = source && declarationOf(source)?.name;
    if (name && !found.has(name)) found.set(name, path);
    yield;
  }
  declarers.set(table, found);
  return found;
}

const declarers = new WeakMap<ModuleTable, ReadonlyMap<string, string>>();
