import type { Work } from '../../files/work';
import { importsOf } from '../../modules/lookup/imports';
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Program } from './program';

/** Which files can get at what some modules declare. */
export class Importers {
  private readonly importers: Set<string>;
  private readonly nonImporters = new Set<string>();

  constructor(
    private readonly program: Program,
    private readonly targets: readonly string[],
  ) {
    this.importers = new Set(targets);
  }

  /** Whether the file is one of the targets, or a chain of imports of any kind leads from it to one. */
  *includes(path: string): Work<boolean> {
    const { program } = this;
    const table = program.workspace.tableFor(path);
    const visited = new Set([path]);
    for (const each of visited) {
      if (this.importers.has(each)) return Boolean(this.importers.add(path));
      const source = this.nonImporters.has(each) ? undefined : program.workspace.files.source(each);
      for (const { name } of source ? importsOf(table, source) : []) {
        const imported = table.resolve(name, source)?.path;
        if (imported && table.ownerOf(imported) !== 'stdlib') visited.add(imported);
      }
      yield;
    }
    for (const each of visited) this.nonImporters.add(each);
    return false;
  }

  /** Whether some build may compile the file together with a target, so that a template in it may get their types. */
  isBuiltWith(path: string): boolean {
    const holds = (table: ModuleTable, file: string): boolean => {
      const source = table.files.source(file);
      const isCompiled = this.program.workspace.tableFor(file) === table || table.isRoot(file);
      return isCompiled || (source !== undefined && table.resolve(table.nameOf(source)) === source);
    };
    return this.program.tables.some((table) => holds(table, path) && this.targets.some((each) => holds(table, each)));
  }
}
