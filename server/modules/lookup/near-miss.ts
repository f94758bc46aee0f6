import { isDSource, joinPath, parentOf } from '../../files/paths';
import type { Work } from '../../files/work';
import { lastComponentOf } from '../../syntax/dotted-names';
import { typoCount } from '../../text/typos';
import { candidatesFor } from './lookup';
import type { ModuleTable } from './module-table';
import { formerNameOf, historyOf } from './moved-modules';
import { similarModules } from './similar-modules';

/** Why an import that finds no file may have been expected to work. */
export type NearMiss =
  | { readonly kind: 'hidden'; readonly path: string; readonly archive: string }
  | { readonly kind: 'declared'; readonly path: string }
  | { readonly kind: 'case' | 'spelling'; readonly path: string; readonly name: string; readonly isOnlyMatch: boolean }
  | { readonly kind: 'folder'; readonly path: string }
  /** The standard library had it once. */
  | { readonly kind: 'removed'; readonly successor: string | undefined; readonly isInUndead: boolean }
  /** The installed standard library is older than the name, and has the module under its former one. */
  | { readonly kind: 'newer'; readonly name: string };

/** `importer` is the file with the import, whose own folder the compiler does not search. */
export function* nearMissOf(table: ModuleTable, name: string, importer?: string): Work<NearMiss | undefined> {
  const { files } = table;
  const candidates = [...candidatesFor(table, name, false)];
  const hidden = candidates.find((candidate) => candidate.exists);
  if (hidden?.hiddenBy) return { kind: 'hidden', path: hidden.path, archive: hidden.hiddenBy };

  const beside = importer && joinPath(parentOf(importer), `${name.replaceAll('.', '/')}.d`);
  const neighbour = beside && files.kindOf(beside) ? files.source(beside) : undefined;
  const declarer =
    neighbour && table.nameOf(neighbour) === name ? neighbour.path : yield* table.names.declarerOf(table, name);
  if (declarer) return { kind: 'declared', path: declarer };

  const history = historyOf(name);
  const successor = history?.successors.find((each) => table.find(each));
  if (successor || history?.isInUndead) return { kind: 'removed', successor, isInUndead: history?.isInUndead ?? false };
  const former = formerNameOf(name);
  if (former && table.find(former)) return { kind: 'newer', name: former };

  const length = lastComponentOf(name).length;
  let limit = length < 3 ? 0 : length < 5 ? 1 : 2;
  // A swap of two letters is one slip, but two edits.
  const similar = yield* similarModules(table, name, limit === 0 ? 0 : 2);
  const modules = [...similar].map(([each, path]) => ({ name: each, path }));
  const alike = modules.filter((each) => each.name.toLowerCase() === name.toLowerCase());
  if (alike.length > 0) return { kind: 'case', ...alike[0], isOnlyMatch: alike.length === 1 };

  const folders = candidates
    .filter(({ path, hiddenBy }) => !hiddenBy && path.endsWith('/package.d'))
    .map(({ path }) => parentOf(path));
  const folder = folders.find((path) => [...(files.list(path)?.keys() ?? [])].some(isDSource));
  if (folder) return { kind: 'folder', path: folder };

  let closest: typeof modules = [];
  for (const each of modules) {
    const gap = each.path === importer ? Infinity : typoCount(name, each.name);
    if (gap > limit) continue;
    if (gap < limit) closest = [];
    closest.push(each);
    limit = gap;
  }
  return closest.length > 0 ? { kind: 'spelling', ...closest[0], isOnlyMatch: closest.length === 1 } : undefined;
}
