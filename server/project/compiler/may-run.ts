// The one rule for starting a program: what came with a project is never run, however the search came upon it.
import { readlinkSync } from 'node:fs';
import type { FileStore } from '../../files/file-store';
import { isDSource, isWithin, joinPath, parentOf, pathBelow, resolvePath } from '../../files/paths';
import { ancestorsOf, holdsEverything, isAbsolute, searchPathOf } from '../places';

export interface Surroundings {
  readonly env: NodeJS.ProcessEnv;
  /** The working folder, every workspace folder, and the folders of the files at hand. */
  readonly openFolders: readonly string[];
}

export type Permission =
  /** Run it with this `env`, whose `PATH` cannot lead a wrapper script back into a project. */
  | { readonly kind: 'allowed'; readonly env: NodeJS.ProcessEnv }
  /** The reason completes "It is not run, because". */
  | { readonly kind: 'refused'; readonly reason: string };

/** `command` is the path as `PATH` or `DC` led to it, with its links not yet followed. */
export function mayRun(files: FileStore, command: string, { env, openFolders }: Surroundings): Permission {
  if (!isAbsolute(command)) return { kind: 'refused', reason: 'its path is relative' };
  const folders = [...new Set(openFolders.flatMap((folder) => [folder, files.realPath(folder)]))];
  const tops = folders.flatMap((folder) => projectTop(files, env, folder) ?? []);
  const ownerOf = (path: string): string | undefined => {
    for (const step of stepsTo(path)) {
      const owner =
        tops.find((top) => isWithin(top, step)) ??
        // npm and npx put this folder of every package above the working folder on `PATH`.
        /^(.*)\/node_modules\/\.bin(?:\/|$)/.exec(step)?.[1] ??
        checkoutBelow(files, folders, step);
      if (owner !== undefined) return owner;
    }
    return undefined;
  };
  const owner = ownerOf(command);
  if (owner !== undefined) return { kind: 'refused', reason: `it belongs to the project in ${owner}` };

  const isWindows = process.platform === 'win32';
  const searched = searchPathOf(env, process.platform).filter((folder) => ownerOf(folder) === undefined);
  const others = Object.entries(env).filter(([name]) => (isWindows ? name.toUpperCase() : name) !== 'PATH');
  // An empty `PATH` would mean the working folder.
  const PATH = searched.join(isWindows ? ';' : ':') || parentOf(command);
  return { kind: 'allowed', env: { ...Object.fromEntries(others), PATH } };
}

const CHECKOUT_MARKS = ['.git', '.hg', '.svn', '.jj', 'dub.json', 'dub.sdl', 'dmodls.json'];
const BUILD_MARKS = ['Makefile', 'makefile', 'GNUmakefile', 'meson.build', 'CMakeLists.txt', 'compile_commands.json'];
const MAX_LINKS = 40;

/** The outermost folder that may have come with this one. The home folder, and those above it, are the user's own. */
function projectTop(files: FileStore, env: NodeJS.ProcessEnv, folder: string): string | undefined {
  return ancestorsOf(folder)
    .filter((above) => !holdsEverything(env, above) && !holdsEverything(env, files.realPath(above)))
    .findLast((above) => above === folder || isMarked(files, above) || looksUnpacked(files, above, folder));
}

function isMarked(files: FileStore, folder: string): boolean {
  return [...CHECKOUT_MARKS, ...BUILD_MARKS].some((name) => files.kindOf(joinPath(folder, name)) !== undefined);
}

/** A project with no build file shows by its sources. `/usr` and `/tmp` do not count, whatever they hold. */
function looksUnpacked(files: FileStore, above: string, folder: string): boolean {
  if (parentOf(above) === parentOf(parentOf(above))) return false;
  const isSourceBelow = /^(?:src|source|import|tests?|examples?)(?:\/|$)/.test(pathBelow(above, folder) ?? '');
  return isSourceBelow || [...(files.list(above) ?? [])].some(([name, kind]) => kind === 'file' && isDSource(name));
}

/** With the home folder open, the projects are the checkouts in it. Version managers keep theirs in dot-folders. */
function checkoutBelow(files: FileStore, openFolders: readonly string[], path: string): string | undefined {
  const isOpen = (above: string): boolean =>
    openFolders.some((folder) => /^(?!.*(?:^|\/)\.)./.test(pathBelow(folder, above) ?? ''));
  return ancestorsOf(path).find((above) => isOpen(above) && isMarked(files, above));
}

/** Each link that the system passes on its way to the path, and where it ends. Whoever holds one chooses the end. */
function stepsTo(path: string): string[] {
  const steps: string[] = [];
  const partsOf = (written: string): string[] => written.split(process.platform === 'win32' ? /[\\/]/ : '/').reverse();
  const pending = partsOf(path);
  let place = resolvePath(path, '/');
  for (let part = pending.pop(); part !== undefined && steps.length < MAX_LINKS; part = pending.pop()) {
    const next = resolvePath(place, /^[A-Za-z]:$/.test(part) ? `${part}/` : part);
    const target = linkTarget(next);
    if (target === undefined) {
      place = next;
      continue;
    }
    steps.push(next);
    pending.push(...partsOf(target));
    if (isAbsolute(target)) place = resolvePath(place, '/');
  }
  return [...steps, place];
}

function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}
