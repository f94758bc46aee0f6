import { isWithin } from '../../../files/paths';
import { SharedWork, type Work } from '../../../files/work';
import type { Analysis } from '../../../modules/loader/analysis';
import type { ModuleTable } from '../../../modules/lookup/module-table';
import { forEachYielding } from '../../../project/slices';
import type { Workspace } from '../../../workspace/workspace';
import { FileCheckResults, type FileCheck } from '../file-checks';
import { NameChecks, type NameCheckSetup } from '../name-checks';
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
  private modules: { readonly analysis: Analysis; readonly work: SharedWork<readonly Finding[]> } | undefined;
  /** The last analysis whose files have all been handed to the checks of single files. */
  private listed: Analysis | undefined;
  private listing: { readonly analysis: Analysis; readonly work: SharedWork<void> } | undefined;
  private archives: readonly Finding[] | undefined;
  private readonly archiveCheck = new ArchiveCheck();
  private readonly files: readonly FileCheckResults[];
  private readonly names: NameChecks | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly table: ModuleTable,
    fileChecks: readonly FileCheck[],
    names: NameCheckSetup | undefined,
  ) {
    this.revision = workspace.revision;
    this.files = fileChecks.map((check) => new FileCheckResults(check));
    this.names = names && new NameChecks(table, names);
  }

  /** All that follows from the build's analysis. */
  *ofModules(): Work<readonly Finding[]> {
    const analysis = yield* this.workspace.analysisOf(this.table).wait();
    if (this.modules?.analysis !== analysis) this.modules = { analysis, work: new SharedWork(runChecks(analysis)) };
    return yield* this.modules.work.wait();
  }

  /** The faults of archives and of single files. `only` names the files to check now. */
  *ofFiles(only: readonly string[] | undefined): Work<Finding[]> {
    const analysis = yield* this.catchUp();
    const findings = [(this.archives ??= yield* this.archiveCheck.findingsIn(this.table))];
    for (const results of this.files) findings.push(yield* results.update(analysis, only));
    return findings.flat();
  }

  /** The same for the checks that resolve names, in the files that are `isJudged` in this build. */
  *ofNames(isJudged: (path: string) => boolean, only: readonly string[] | undefined): Work<Finding[]> {
    return this.names ? yield* this.names.update(yield* this.catchUp(), isJudged, only) : [];
  }

  /** The part of `ofNames` that is quick to find in those files. */
  *previewOfNames(isJudged: (path: string) => boolean, paths: readonly string[]): Work<Finding[]> {
    return this.names ? yield* this.names.preview(yield* this.catchUp(), isJudged, paths) : [];
  }

  /** Tells the checks of single files which files were edited, and which are new to the build. */
  private *catchUp(): Work<Analysis> {
    const { workspace, table, names } = this;
    const edited = workspace.editedSince(this.revision);
    for (const path of edited) {
      for (const results of this.files) results.noteEdit(path);
      if (table.places.some((place) => place.archives.length > 0 && isWithin(place.path, path)))
        this.archives = undefined;
    }
    names?.noteEdits(edited);
    this.revision = workspace.revision;
    const analysis = yield* workspace.analysisOf(table).wait();
    if (this.listing?.analysis !== analysis) this.listing = { analysis, work: new SharedWork(this.list(analysis)) };
    yield* this.listing.work.wait();
    return analysis;
  }

  private *list(analysis: Analysis): Work<void> {
    yield* forEachYielding(analysis.trace.nodesNotIn(this.listed?.trace), ({ owner, scan, path }) => {
      if (owner !== 'project' || !scan) return;
      for (const results of this.files) results.add(path);
      this.names?.add(path);
    });
    this.listed = analysis;
  }
}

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
