// The first component of a module's name is a symbol too: in that module, and wherever its import is seen.
import type { Work } from '../../files/work';
import { likeliest, lookUp, pathsOfWord, scopeOfPath } from '../../semantic';
import { firstComponentOf } from '../../syntax/dotted-names';
import { isImportedWhole, isPackage } from '../move-modules/qualified-names';
import { obstacle, type Obstacle, type Plan } from './plan';

/** A use that finds the symbol through an import, and would find a module or package of the new name before or beside it. */
export function* moduleClash({ search, mentions }: Plan, newName: string): Work<Obstacle | undefined> {
  const { program, word } = search;
  const imported = mentions.filter(({ path, meant }) =>
    meant.some((each) => each.place === 'module' && each.path !== path),
  );
  for (const file of new Set(imported.map(({ path }) => path))) {
    const source = program.source(file);
    if (!source) continue;
    const resolver = program.resolverFor(file);
    const isOwnName = firstComponentOf(resolver.table.nameOf(source)) === newName;
    const byStart = new Map(imported.flatMap((each) => (each.path === file ? [[each.start, each] as const] : [])));
    for (const path of pathsOfWord(resolver, source, word)) {
      const { start, kind } = path[path.length - 1];
      const use = byStart.get(start);
      if (!use) continue;
      const scope = scopeOfPath(resolver, source, path);
      const isHidden = (isOwnName && kind === 'identifier') || likeliest(lookUp(newName, scope, start)).some(isPackage);
      if (isHidden && likeliest(lookUp(word, scope, start)).some((symbol) => isImportedWhole(symbol, source)))
        return obstacle(`at @, \`${newName}\` is the name of a module or package`, use);
      yield;
    }
  }
  return undefined;
}
