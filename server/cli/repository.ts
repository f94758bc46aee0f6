import { isWithin, joinPath, parentOf, resolvePath } from '../files/paths';
import { isTaken } from '../files/disk';
import type { Inputs } from './inputs';

/** The folder from which a code host counts the paths of what is checked. Outside any repository, the working folder. */
export function repositoryRoot({ workspace: { files }, workingFolder, folders, roots }: Inputs): string {
  const subject = [...folders, ...roots][0];
  const { GITHUB_WORKSPACE } = process.env;
  const checkout = GITHUB_WORKSPACE ? files.realPath(resolvePath(workingFolder, GITHUB_WORKSPACE)) : undefined;
  const candidates = [
    // A workflow's own checkout comes before a submodule in it. Without git, it is unpacked and has no `.git`.
    checkout !== undefined && isRepository(checkout) ? checkout : undefined,
    repositoryAround(workingFolder),
    repositoryAround(subject),
    checkout,
  ];
  return candidates.find((folder) => folder !== undefined && isWithin(folder, subject)) ?? workingFolder;
}

function repositoryAround(path: string): string | undefined {
  if (isRepository(path)) return path;
  return parentOf(path) === path ? undefined : repositoryAround(parentOf(path));
}

/** In a worktree or a submodule, `.git` is a file. */
function isRepository(folder: string): boolean {
  return isTaken(joinPath(folder, '.git'));
}
