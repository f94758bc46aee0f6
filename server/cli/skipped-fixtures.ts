import { isWithin } from '../files/paths';
import { finish } from '../files/work';
import { counted, shortList } from '../text/shortened';
import type { Inputs } from './inputs';
import { printNote } from './output';

/** Says which files `check` took for test fixtures, since a real test may be among them. */
export function noteSkippedFixtures({ workspace, folders, show }: Inputs): void {
  const skipped = new Map<string, string>();
  const checked = new Set<string>();
  for (const project of finish(workspace.projects())) {
    for (const path of project.builds.flatMap(({ roots, looseFiles }) => [...roots, ...looseFiles])) {
      const testFolder = project.testFolderHiding(path);
      if (testFolder === undefined) checked.add(path);
      else if (folders.some((folder) => isWithin(folder, path))) skipped.set(path, testFolder);
    }
  }
  for (const path of checked) skipped.delete(path);
  if (skipped.size === 0) return;
  const names = [...new Set(skipped.values())].sort().map(show);
  printNote(
    `Not checked: ${counted(skipped.size, 'test file')} that the build does not compile, in ` +
      `${shortList(names, MAX_FOLDERS_NAMED)}. To include such files, name their folder too, or set ` +
      '"checkFixtures": true in dmodls.json.',
  );
}

const MAX_FOLDERS_NAMED = 3;
