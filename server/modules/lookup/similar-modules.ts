import { distance } from 'fastest-levenshtein';
import { isCompilable, isDSource, joinPath, resolvePath, stemOf } from '../../files/paths';
import type { Work } from '../../files/work';
import { isIdentifier } from '../../syntax/tokens';
import { sortedByKey } from '../../text/lists';
import type { ModuleTable } from './module-table';

/**
 * The modules of the build whose names are within `limit` edits of that one, letter case aside: name to path, in name
 * order. Only the folders that could start such a name are listed, so the size of the libraries does not matter.
 */
export function* similarModules(table: ModuleTable, name: string, limit: number): Work<Map<string, string>> {
  const { files, build, places } = table;
  const wanted = name.toLowerCase();
  const isNear = (one: string, other: string): boolean =>
    Math.abs(one.length - other.length) <= limit && distance(one.toLowerCase(), other) <= limit;
  const mayStart = (prefix: string): boolean => {
    const longest = Math.min(wanted.length, prefix.length + limit);
    for (let length = Math.max(0, prefix.length - limit); length <= longest; length++) {
      if (isNear(prefix, wanted.slice(0, length))) return true;
    }
    return false;
  };
  const found = new Map<string, string>();
  const offer = (candidate: string): void => {
    const path = isNear(candidate, wanted) && !found.has(candidate) ? table.find(candidate) : undefined;
    if (path) found.set(candidate, path);
  };

  let steps = 0;
  for (const [declared, path] of build.roots.length > 0 ? yield* table.names.declaredIn(table) : []) {
    if (isNear(declared, wanted) && table.isRoot(path)) found.set(declared, path);
    if (++steps % 5000 === 0) yield;
  }
  const pending: { folder: string; prefix: string; hasC: boolean }[] = [];
  for (const { path, binding, archives, isWorkingFolder } of places) {
    for (const folder of [path, ...archives.map((archive) => archive.path)]) {
      pending.push({ folder, prefix: binding ? `${binding}.` : '', hasC: !isWorkingFolder });
    }
    if (binding) offer(binding);
  }
  for (const alias of build.aliases) {
    offer(alias.name);
    const prefix = `${alias.name}.`;
    const folders = mayStart(prefix) ? new Set(places.map(({ path }) => resolvePath(path, alias.path))) : [];
    for (const folder of folders) pending.push({ folder, prefix, hasC: false });
  }
  for (const { folder, prefix, hasC } of pending) {
    for (const [entry, kind] of files.list(folder) ?? []) {
      const isModule = kind === 'folder' || (hasC ? isCompilable : isDSource)(entry);
      const last = kind === 'folder' ? entry : stemOf(entry);
      if (++steps % 5000 === 0) yield;
      if (!isModule || !isIdentifier(last)) continue;
      offer(prefix + last);
      if (kind === 'folder' && mayStart(`${prefix}${last}.`))
        pending.push({ folder: joinPath(folder, entry), prefix: `${prefix}${last}.`, hasC });
    }
    yield;
  }
  return new Map(sortedByKey(found));
}
