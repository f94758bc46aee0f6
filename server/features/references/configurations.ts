// The other ways in which a file may be compiled. A word that means one thing here and another there ties the two.
import { conditionsAround, type Condition, type Specification } from '../../conditions/condition';
import { isSet } from '../../conditions/version-set';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { ModuleTable } from '../../modules/lookup/module-table';
import { resolvePath, Resolver, scopeOfPath, type Placement } from '../../semantic';
import { pathAt } from '../../syntax/tree/traversal';
import { Program } from './program';

export interface Configuration {
  readonly table: ModuleTable;
  /** The `version` and `debug` identifiers that are switched over. */
  readonly flipped?: readonly Pick<Specification, 'kind' | 'name'>[];
}

/** The other builds that compile the file together with further ones of `holders`, the files that have the word. */
export function otherBuildsOf(program: Program, source: SourceFile, holders: readonly SourceFile[]): Configuration[] {
  const own = program.workspace.tableFor(source.path);
  const byExtraRoots = new Map<string, Configuration>();
  for (const table of program.tables) {
    if (table === own || !table.isRoot(source.path)) continue;
    const extra = holders.flatMap(({ path }, index) => (table.isRoot(path) && !own.isRoot(path) ? index : []));
    if (extra.length > 0) byExtraRoots.set(extra.join(), { table });
  }
  return [...byExtraRoots.values()];
}

/**
 * The file's own build with one identifier switched over, for each that the project tests on the way to the words at the
 * offsets, and with all those switched that a nested branch needs.
 */
export function* flippedBuildsOf(
  program: Program,
  source: SourceFile,
  offsets: readonly number[],
): Work<Configuration[]> {
  const table = program.workspace.tableFor(source.path);
  const builds = new Map<string, Configuration>();
  const seen = new Set<Condition>();
  const onCondition = (innermost: Condition, { path }: SourceFile): void => {
    if (seen.has(innermost)) return;
    seen.add(innermost);
    const tests = (program.ownerOf(path) === 'project' ? conditionsAround(innermost) : []).flatMap(
      ({ kind, name, holds }) =>
        (kind === 'version' || kind === 'debug') && !FIXED.includes(name) ? { kind, name, holds } : [],
    );
    const unmet = tests.filter(({ kind, name, holds }) => isSet(table.versions, kind, name) !== holds);
    for (const flipped of [...tests.map((test) => [test]), ...(unmet.length > 1 ? [unmet] : [])])
      builds.set(flipped.map(({ kind, name }) => `${kind} ${name}`).join(), { table, flipped });
  };
  const resolver = new Resolver(table, { replacements: program.replacements, onCondition });
  const tree = resolver.treeOf(source);
  for (const offset of offsets) yield void resolvePath(resolver, source, pathAt(tree, offset));
  return [...builds.values()].slice(0, MAX_IDENTIFIERS);
}

/** The word at an offset, with the scope that it has in that configuration. */
export function placementsUnder(
  program: Program,
  source: SourceFile,
  { table, flipped }: Configuration,
): (offset: number) => Pick<Placement, 'path' | 'scope'> {
  const resolver = new Resolver(table, { replacements: program.replacements });
  const { versions } = table;
  const changed = flipped?.reduce(
    (outer, { kind, name }) => resolver.assuming(outer, kind, name, !isSet(versions, kind, name)),
    versions,
  );
  return (offset) => {
    const path = pathAt(resolver.treeOf(source), offset);
    return { path, scope: scopeOfPath(resolver, source, path, changed) };
  };
}

const MAX_IDENTIFIERS = 24;
const FIXED = ['none', 'all', 'unittest'];
