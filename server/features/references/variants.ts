// The other ways in which a file may be compiled. A word that means one thing here and another there ties the two.
import { versionsImpliedBy } from '../../conditions/predefined-versions';
import type { SourceFile } from '../../files/source-file';
import { ModuleTable } from '../../modules/lookup/module-table';
import { detach } from '../../syntax/scan/statements';
import type { Corpus } from './corpus';

export class Variants {
  private readonly flipped = new Map<ModuleTable, Map<string, ModuleTable>>();
  private readonly extras = new Map<ModuleTable, Map<ModuleTable, string>>();

  /** `holders` are the files that have the word. */
  constructor(
    private readonly corpus: Corpus,
    private readonly holders: readonly SourceFile[],
  ) {}

  /**
   * The configurations that compile the file with further files that have the word, and its own build with each
   * `version` or `debug` identifier switched over that the `consulted` files test.
   */
  of(source: SourceFile, own: ModuleTable, consulted: Iterable<SourceFile>): ModuleTable[] {
    const configurations = new Map<string, ModuleTable>();
    for (const table of this.corpus.tables) {
      const extra = table !== own && table.isRoot(source.path) && this.extraRootsOf(table, own);
      if (extra) configurations.set(extra, table);
    }
    const testers = [...consulted].filter(({ path }) => this.corpus.ownerOf(path) === 'project');
    const conditions = [...new Set(testers.flatMap(conditionsOf))].slice(0, MAX_CONDITIONS);
    return [...configurations.values(), ...conditions.map((condition) => this.withFlipped(own, condition))];
  }

  private extraRootsOf(table: ModuleTable, own: ModuleTable): string {
    return remembered(this.extras, own, table, () => {
      const isExtra = ({ path }: SourceFile): boolean => table.isRoot(path) && !own.isRoot(path);
      return this.holders.flatMap((holder, index) => (isExtra(holder) ? index : [])).join();
    });
  }

  private withFlipped(own: ModuleTable, condition: string): ModuleTable {
    return remembered(this.flipped, own, condition, () => {
      const { build, versions: set, files } = own;
      const [kind, name] = condition.split(' ');
      if (kind === 'debug') {
        const debug = set.debug.has(name) ? build.debug.filter((each) => each !== name) : [...build.debug, name];
        return new ModuleTable(files, { ...build, debug });
      }
      const changes = set.version.has(name) ? new Map([[name, false]]) : versionsImpliedBy(name);
      const versions = [...build.versions, ...changes.keys()];
      const removedVersions = [...build.removedVersions, ...changes.keys()].filter((each) => !changes.get(each));
      return new ModuleTable(files, { ...build, versions, removedVersions });
    });
  }
}

const MAX_CONDITIONS = 24;
const conditions = new WeakMap<SourceFile, string[]>();

/** As `version Windows` or `debug 1`. */
function conditionsOf(source: SourceFile): string[] {
  let found = conditions.get(source);
  if (!found) {
    const tests = [...source.text.matchAll(/\b(?:(version|debug)\s*\(\s*(\w+)\s*\)|debug\b(?=\s*[{\w]))/g)];
    const texts = tests.map(([, kind = 'debug', name = '1']) => detach(`${kind} ${name}`));
    conditions.set(source, (found = [...new Set(texts)].filter((text) => !/ (?:none|all|unittest)$/.test(text))));
  }
  return found;
}

function remembered<Key, Value>(
  cache: Map<ModuleTable, Map<Key, Value>>,
  table: ModuleTable,
  key: Key,
  work: () => Value,
): Value {
  const values = cache.get(table) ?? new Map<Key, Value>();
  const value = values.get(key) ?? work();
  cache.set(table, values.set(key, value));
  return value;
}
