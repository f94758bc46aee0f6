import { SharedWork, type Work } from '../../../files/work';
import type { Analysis } from '../../../modules/loader/analysis';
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
