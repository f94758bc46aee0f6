import type { FileStore } from '../../files/file-store';
import type { Archive } from '../../files/open-archive';
import { isArchivePath, joinPath, parentOf, resolvePath } from '../../files/paths';
import type { Build, ImportPath } from '../../project/build';
import { mirrorOf } from '../../project/mirrors';

/** A folder or archive that lookup searches. */
export interface SearchPlace extends ImportPath {
  /** Searched only because the compiler runs there. */
  readonly isWorkingFolder: boolean;
  /** The readable archives directly inside, in name order. */
  readonly archives: readonly Archive[];
  /** The archives here that cannot be read. */
  readonly brokenArchives: readonly string[];
}

/** In search order. */
export function searchPlacesOf(files: FileStore, build: Build): SearchPlace[] {
  const listed = new Map<string, ImportPath>();
  for (const importPath of build.importPaths) {
    const key = `${importPath.binding ?? ''}=${importPath.path}`;
    if (!listed.has(key)) listed.set(key, importPath);
  }
  const places = [...listed.values()].map((importPath) => placeOf(files, build, importPath));
  const working: SearchPlace = {
    path: build.workingFolder,
    owner: 'project',
    origin: 'working folder',
    isWorkingFolder: true,
    archives: [],
    brokenArchives: [],
  };
  return build.frontend >= 112 ? [...places, working] : [working, ...places];
}

/** The place that `pragma(importpath, written)` names in that file. Undefined for a URL that has no mirror. */
export function pragmaPlaceOf(files: FileStore, build: Build, file: string, written: string): SearchPlace | undefined {
  const [, binding, target] = /^(?:([\p{L}\d_.]+)=)?(.*)$/su.exec(written) ?? [];
  const candidates = /^[a-z]{2,}:\/\//.test(target)
    ? [mirrorOf(build, target)]
    : [build.workingFolder, parentOf(file)].map((folder) => resolvePath(folder, target));
  const path = candidates.find((candidate) => candidate && files.kindOf(candidate)) ?? candidates[0];
  if (path === undefined) return undefined;
  return placeOf(files, build, {
    path: files.realPath(path),
    owner: 'dependency',
    origin: 'pragma(importpath)',
    binding,
  });
}

function placeOf(files: FileStore, build: Build, importPath: ImportPath): SearchPlace {
  const { path } = importPath;
  const isArchive = isArchivePath(path) && files.kindOf(path) === 'file';
  const entries = isArchive || !build.readsArchives || files.memberAt(path) ? [] : [...(files.list(path) ?? [])];
  const inside = entries.filter(([name, kind]) => kind === 'file' && name.endsWith('.sar'));
  const paths = isArchive ? [path] : inside.map(([name]) => joinPath(path, name));
  return {
    ...importPath,
    isWorkingFolder: false,
    archives: isArchive ? [] : paths.map((each) => files.archive(each)).filter((archive) => archive.kind === 'archive'),
    brokenArchives: paths.filter((each) => files.archive(each).kind === 'invalid'),
  };
}
