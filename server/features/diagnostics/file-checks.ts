import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Analysis } from '../../modules/loader/analysis';
import type { ModuleTable } from '../../modules/lookup/module-table';
import type { Finding } from './checks/finding';

/** A check of one of the project's D files. It adds to `reads` each other file whose text its result depends on. */
export type FileCheck = (table: ModuleTable, source: SourceFile, reads: Set<string>) => Work<readonly Finding[]>;

/** What one check finds in the files of one build. A result is dropped when its file, or one that it read, is edited. */
export class FileCheckResults {
  private readonly unchecked = new Set<string>();
  private readonly findings = new Map<string, readonly Finding[]>();
  /** By file: the files whose check read it. */
  private readonly readers = new Map<string, Set<string>>();

  constructor(private readonly check: FileCheck) {}

  add(path: string): void {
    this.unchecked.add(path);
  }

  noteEdit(path: string): void {
    for (const stale of [path, ...(this.readers.get(path) ?? [])]) this.unchecked.add(stale);
    this.readers.delete(path);
    this.findings.delete(path);
  }

  /** Checks the files that need it, or only those among `only`. A file that has to wait keeps its last findings. */
  *update(analysis: Analysis, only?: readonly string[]): Work<Finding[]> {
    const { table, nodes } = analysis.graph;
    const isLoaded = (path: string): boolean => {
      const node = nodes.get(path);
      return node?.owner === 'project' && node.scan !== undefined && analysis.loads.has(node);
    };
    for (const path of only ?? this.unchecked) {
      // A file that the build does not load now stays unchecked, in case an import brings it back.
      const source = this.unchecked.has(path) && isLoaded(path) ? table.files.source(path) : undefined;
      if (!source) continue;
      const reads = new Set<string>();
      const findings = yield* this.check(table, source, reads);
      for (const read of reads) this.readers.set(read, (this.readers.get(read) ?? new Set<string>()).add(path));
      if (findings.length > 0) this.findings.set(path, findings);
      else this.findings.delete(path);
      this.unchecked.delete(path);
      yield;
    }
    return [...this.findings].flatMap(([path, findings]) => (isLoaded(path) ? findings : []));
  }
}
