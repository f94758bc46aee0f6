import { isWithin } from '../../../files/paths';
import { SharedWork, type Work } from '../../../files/work';
import type { Analysis } from '../../../modules/loader/analysis';
import { ModuleTable } from '../../../modules/lookup/module-table';
import { Workspace } from '../../../workspace/workspace';
import { FileCheckResults, type FileCheck } from '../file-checks';
import { ArchiveCheck } from './archives';
import { checkConstructorCycles } from './constructor-cycles';
import { checkDeclarations } from './declarations';
import { checkDeprecatedImports } from './deprecated-imports';
import { checkDuplicates } from './duplicates';
import type { Finding } from './finding';
import { checkImportNames } from './import-names';
import { checkImportOrder } from './import-order';
import { checkPackageConflicts } from './package-conflicts';
import { checkShadowedFiles } from './shadowed-files';
import { checkUnreadableFiles } from './unreadable-files';
import { checkUnresolvedImports } from './unresolved-imports';

/** The findings of one build. They live as long as its table, but for those that an edit bears on. */
export class BuildChecks {
  private revision: number;
  private archives: readonly Finding[] | undefined;
  private readonly archiveCheck = new ArchiveCheck();
  private readonly files: readonly FileCheckResults[];

  constructor(
    private readonly workspace: Workspace,
    private readonly table: ModuleTable,
    fileChecks: readonly FileCheck[],
  ) {
    this.revision = workspace.revision;
    this.files = fileChecks.map((check) => new FileCheckResults(check));
  }

  /** All that follows from the build's analysis. */
  *ofModules(): Work<readonly Finding[]> {
    return yield* findingsOf(yield* this.workspace.analysisOf(this.table).wait());
  }

  /** The faults of archives and of single files. `only` names the files to check now. */
  *ofFiles(only: readonly string[] | undefined): Work<Finding[]> {
    const { workspace, table } = this;
    for (const path of workspace.editedSince(this.revision)) {
      for (const results of this.files) results.noteEdit(path);
      if (table.places.some((place) => place.archives.length > 0 && isWithin(place.path, path)))
        this.archives = undefined;
    }
    this.revision = workspace.revision;
    const analysis = yield* workspace.analysisOf(table).wait();
    const findings = [(this.archives ??= yield* this.archiveCheck.findingsIn(table))];
    for (const results of this.files) findings.push(yield* results.update(analysis, only));
    return findings.flat();
  }
}

/** All that follows from one analysis. The result lives as long as the analysis. */
export function findingsOf(analysis: Analysis): Work<readonly Finding[]> {
  let work = known.get(analysis);
  if (!work) known.set(analysis, (work = new SharedWork(runChecks(analysis))));
  return work.wait();
}

const known = new WeakMap<Analysis, SharedWork<readonly Finding[]>>();

function* runChecks(analysis: Analysis): Work<readonly Finding[]> {
  return [
    yield* checkDeclarations(analysis),
    yield* checkImportNames(analysis),
    yield* checkUnresolvedImports(analysis),
    yield* checkImportOrder(analysis),
    yield* checkDuplicates(analysis),
    yield* checkPackageConflicts(analysis),
    yield* checkShadowedFiles(analysis),
    yield* checkDeprecatedImports(analysis),
    yield* checkConstructorCycles(analysis),
    checkUnreadableFiles(analysis),
  ].flat();
}
