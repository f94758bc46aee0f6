import type { FileStore } from '../files/file-store';
import { isWithin, joinPath, resolvePath } from '../files/paths';
import { ancestorsOf } from './places';

export interface Submodule {
  readonly folder: string;
  /** The `.gitmodules` file that lists it. */
  readonly gitmodules: string;
}

/** The git submodule that would hold that path, if it is not checked out. */
export function absentSubmoduleAround(files: FileStore, path: string): Submodule | undefined {
  return ancestorsOf(path)
    .slice(1)
    .flatMap((above) => absentSubmodules(files, above))
    .find(({ folder }) => isWithin(folder, path));
}

/** Those of the `.gitmodules` in that folder. Git leaves an empty folder for each, and an exported tree may have none. */
export function absentSubmodules(files: FileStore, repository: string): Submodule[] {
  const gitmodules = joinPath(repository, '.gitmodules');
  const text = files.kindOf(gitmodules) === 'file' ? (files.source(gitmodules)?.text ?? '') : '';
  return [...text.matchAll(/^[ \t]*path[ \t]*=[ \t]*(?:"(.*)"|([^#;\r\n]+))/gim)]
    .map(([, quoted, bare]) => ({ folder: resolvePath(repository, quoted ?? bare.trim()), gitmodules }))
    .filter(({ folder }) => !files.list(folder)?.size);
}
