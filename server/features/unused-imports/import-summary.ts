// What one import gives to its file, and what it costs the build.
import { truthOf } from '../../conditions/condition';
import { withIdentifier } from '../../conditions/version-set';
import { isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { isIncluded } from '../../modules/graph/include-patterns';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { resolvePath, Resolver } from '../../semantic';
import { scanOf, type DeclaredImport } from '../../syntax/scan/scan';
import { compareNames } from '../edits/import-edit';
import { ImportUsage } from './import-usage';
import { standInFor } from './stand-ins';
import { dottedNameFrom, pathTo } from './written-code';

export interface TakenNames {
  readonly certain: readonly string[];
  /** Behind a dot, where the type before it is not known well enough to rule a member out. */
  readonly possible: readonly string[];
  /** A mixin or a name that is not found may need more. */
  readonly isIncomplete: boolean;
}

/** For the import whose module's name starts at the offset. */
export function* namesTakenBy(table: ModuleTable, source: SourceFile, offset: number): Work<TakenNames> {
  const usage = yield* ImportUsage.of(new Resolver(table), source);
  const [certain, possible] = [new Set<string>(), new Set<string>()];
  let isIncomplete = false;
  for (const item of usage.items.filter(({ module }) => module.name.start === offset)) {
    for (const use of yield* usage.usesOf(item, (each) => !standInFor(usage, item, each, usage.items)?.hides)) {
      if (use.form === 'unknown') isIncomplete = true;
      if (use.form === 'unknown' || certain.has(use.word)) continue;
      const isQualified = item.form !== 'name' && usage.declarersOf(item, use).length === 0;
      const isFound = (): boolean => resolvePath(usage.resolver, source, pathTo(use.at))?.answer.kind === 'found';
      if (isQualified) certain.add(dottedNameFrom(use));
      else (use.form !== 'member' || isFound() ? certain : possible).add(use.word);
      yield;
    }
  }
  const doubtful = [...possible].filter((word) => !certain.has(word));
  return { certain: [...certain].sort(compareNames), possible: doubtful.sort(compareNames), isIncomplete };
}

/**
 * How many modules the build surely loads with that import and not without, the standard library's among them.
 * Undefined if it does not surely follow the import.
 */
export function* modulesOnlyBehind(
  table: ModuleTable,
  source: SourceFile,
  site: DeclaredImport,
): Work<number | undefined> {
  const { files, build } = table;
  const inputs = new Set([...build.roots, ...build.looseFiles]);
  const loaded = new Set<string>();
  let isFollowed = false;
  function* load(starts: Iterable<string>): Work<void> {
    const pending = new Set(starts);
    for (const path of pending) {
      const file = !loaded.has(path) && loaded.add(path) && isDSource(path) && files.source(path);
      if (!file) continue;
      const isCompiled = inputs.has(path) || isIncluded(build, table.nameOf(file), path);
      const { imports } = scanOf(file);
      const own = table.versionsIn(file);
      const versions = isCompiled ? own : withIdentifier(own, 'version', 'unittest', false);
      for (const each of imports) {
        const { phase, condition, isSpeculative } = each.context;
        if (isSpeculative || (phase === 'body' && !isCompiled) || truthOf(condition, versions) !== 'yes') continue;
        const target = each === site ? undefined : table.resolve(each.name, file);
        isFollowed ||= each === site;
        if (target) pending.add(target.path);
      }
      yield;
    }
  }
  yield* load([...inputs, table.find('object') ?? []].flat());
  const { size } = loaded;
  const target = isFollowed ? table.resolve(site.name, source) : undefined;
  if (target) yield* load([target.path]);
  return target && loaded.size - size;
}
