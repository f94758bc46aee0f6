import type { FileStore } from '../files/file-store';
import { isWithin, joinPath, parentOf, resolvePath, withSlashes } from '../files/paths';
import { compare } from '../text/lists';

/** The folder itself, then each one above it. */
export function ancestorsOf(folder: string): string[] {
  const folders = [folder];
  for (let last = folder; parentOf(last) !== last;) folders.push((last = parentOf(last)));
  return folders;
}

/** The path of the first of those names that is a file in the folder. */
export function fileIn(files: FileStore, folder: string, names: readonly string[]): string | undefined {
  return names.map((name) => joinPath(folder, name)).find((path) => files.kindOf(path) === 'file');
}

export function subfoldersOf(files: FileStore, folder: string): string[] {
  return [...(files.list(folder) ?? [])].flatMap(([name, kind]) => (kind === 'folder' ? joinPath(folder, name) : []));
}

/** The folders that a relative pattern names, where a `*` ends a component. Higher version numbers come first. */
export function foldersMatching(files: FileStore, base: string, pattern: string): string[] {
  let folders = [base];
  for (const part of pattern.split('/')) {
    folders = folders.flatMap((folder) => {
      if (!part.endsWith('*')) return resolvePath(folder, part);
      const prefix = joinPath(folder, part.slice(0, -1));
      const matches = subfoldersOf(files, folder).filter((path) => path.startsWith(prefix));
      return matches.sort((a, b) => compareNaturally(b, a));
    });
  }
  return folders.filter((folder) => files.kindOf(folder) === 'folder');
}

/** Numbers compare by value. `Intl.Collator` would cost several milliseconds at start-up. */
export function compareNaturally(left: string, right: string): number {
  const [a, b] = [left, right].map((text) => text.replace(/\d+/g, (digits) => digits.padStart(10, '0')));
  return compare(a, b);
}

export function homeOf(env: NodeJS.ProcessEnv, base: string): string | undefined {
  const home = env.HOME || env.USERPROFILE;
  return home ? resolvePath(base, home) : undefined;
}

/** The top of a file system, the home folder, or one between them: no list of source files means all of that. */
export function holdsEverything(env: NodeJS.ProcessEnv, folder: string): boolean {
  const home = homeOf(env, folder);
  return parentOf(folder) === folder || (home !== undefined && isWithin(folder, home));
}

/** A path from settings or a recipe, where `~` is the home folder. */
export function writtenPath(env: NodeJS.ProcessEnv, base: string, written: string): string {
  const path = withSlashes(written);
  const home = /^~(?:\/|$)/.test(path) ? homeOf(env, base) : undefined;
  return home ? resolvePath(home, `.${path.slice(1)}`) : resolvePath(base, path);
}

/** Whether a path as it was written names the same place from every folder. */
export function isAbsolute(written: string): boolean {
  return /^(?:[A-Za-z]:)?[\\/]/.test(written);
}

/** The folders of `PATH`. A relative or empty entry is left out, since it would name a folder of the project. */
export function searchPathOf(env: NodeJS.ProcessEnv, platform: NodeJS.Platform): string[] {
  return (env.PATH ?? env.Path ?? '').split(platform === 'win32' ? ';' : ':').filter(isAbsolute);
}
