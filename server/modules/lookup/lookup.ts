import { realPathOf } from '../../files/disk';
import type { FileStore } from '../../files/file-store';
import { baseName, joinPath, parentOf, resolvePath } from '../../files/paths';
import type { Build } from '../../project/build';
import { isNameWithin } from '../../syntax/dotted-names';
import type { SearchPlace } from './search-places';

/** One path that the compiler tries for an import. */
export interface LookupCandidate {
  readonly path: string;
  readonly place: SearchPlace;
  readonly exists: boolean;
  /** The archive that hides this file's whole folder, so that the compiler never looks at it. */
  readonly hiddenBy: string | undefined;
}

export interface Search {
  readonly files: FileStore;
  readonly build: Build;
  readonly places: readonly SearchPlace[];
}

/** The real path of the file that the compiler loads for a name that it does not know yet. */
export function findModule(search: Search, name: string): string | undefined {
  for (const candidate of candidatesFor(search, name, true)) {
    if (!candidate.hiddenBy) return search.files.realPath(candidate.path);
  }
  if (process.platform !== 'darwin' && process.platform !== 'win32') return undefined;
  // These file systems usually ignore letter case, which a folder's listing does not show.
  const tried = [...candidatesFor(search, name, false)].filter((candidate) => !candidate.hiddenBy);
  return tried.map((candidate) => realPathOf(candidate.path)).find((path) => path !== undefined);
}

/** Every path that could hold the module, in the compiler's order. */
export function* candidatesFor(search: Search, name: string, existingOnly: boolean): Generator<LookupCandidate, void> {
  const { files, build } = search;
  const bound = search.places.filter((place) => place.binding && isNameWithin(place.binding, name));
  const places = bound.length > 0 ? bound : search.places.filter((place) => !place.binding);
  const alias = bound.length > 0 ? undefined : aliasedPath(build, name);
  const relative = alias ?? name.replaceAll('.', '/');
  for (const endings of passesOf(build.frontend)) {
    for (const place of places) {
      const stems = place.binding ? boundStems(files, place, relative) : stemsIn(place, relative, alias !== undefined);
      for (const { stem, hiddenBy, only } of stems) {
        const entries = files.list(parentOf(stem));
        if (!entries && existingOnly) continue;
        const base = baseName(stem);
        const inner = entries?.has(base) ? files.list(stem) : undefined;
        for (const ending of endings) {
          const isPackage = ending[0] === '/';
          if (only === (isPackage ? 'file' : 'package')) continue;
          const exists = (isPackage ? inner?.get(ending.slice(1)) : entries?.get(base + ending)) === 'file';
          if (exists || !existingOnly) yield { path: stem + ending, place, exists, hiddenBy };
        }
      }
    }
  }
}

/** A candidate's path without its ending. */
interface Stem {
  readonly stem: string;
  readonly hiddenBy?: string;
  readonly only?: 'file' | 'package';
}

const D_FILES = ['.di', '.d'];
const PACKAGE_FILES = ['/package.di', '/package.d'];
const PASSES_FROM_112 = [[...D_FILES, ...PACKAGE_FILES, '.i', '.h', '.c']];
const PASSES_FROM_102 = [
  [...D_FILES, ...PACKAGE_FILES],
  ['.i', '.c'],
];
const PASSES_OF_100 = [[...D_FILES, '.i', '.c', ...PACKAGE_FILES]];

/** Each pass tries its endings in every place before the next pass starts. */
function passesOf(frontend: number): readonly (readonly string[])[] {
  return frontend >= 112 ? PASSES_FROM_112 : frontend >= 102 ? PASSES_FROM_102 : PASSES_OF_100;
}

/** The longest `-mv` wins, then the last. The compiler replaces an extension in the result with its own. */
function aliasedPath(build: Build, name: string): string | undefined {
  if (build.aliases.length === 0 || (build.frontend <= 100 && !name.includes('.'))) return undefined;
  const matching = build.aliases.filter((alias) => isNameWithin(alias.name, name));
  if (matching.length === 0) return undefined;
  const best = matching.reduce((winner, alias) => (alias.name.length >= winner.name.length ? alias : winner));
  const path = best.path.replace(/[\\/]$/, '') + name.slice(best.name.length).replaceAll('.', '/');
  return path.replace(/(?<=[^./\\])\.[^./\\]*$/, '');
}

function stemsIn(place: SearchPlace, relative: string, isAliased: boolean): Stem[] {
  const stem = isAliased ? resolvePath(place.path, relative) : joinPath(place.path, relative);
  if (place.archives.length === 0) return [{ stem }];
  const [top] = relative.split('/', 1);
  const hiddenBy = place.archives.find((archive) => archive.folders.has(top))?.path;
  const holders = place.archives.filter((archive) => top === relative || archive.folders.has(top));
  const members = holders.map((archive) => ({ stem: joinPath(archive.path, relative) }));
  // `pkg.d` lies beside the hidden folder, not in it.
  if (top === relative && hiddenBy) return [{ stem, only: 'file' }, ...members, { stem, hiddenBy, only: 'package' }];
  return hiddenBy ? [...members, { stem, hiddenBy }] : [{ stem }, ...members];
}

/** A bound folder is the package's own folder. An archive may also hold it under its full path, as `create` packs it. */
function boundStems(files: FileStore, place: SearchPlace, relative: string): Stem[] {
  const packagePath = place.binding?.replaceAll('.', '/') ?? '';
  const rest = relative.slice(packagePath.length);
  const nestings = files.kindOf(place.path) === 'file' ? [packagePath, baseName(packagePath)] : [];
  const folder =
    nestings.map((nesting) => joinPath(place.path, nesting)).find((path) => files.list(path)) ?? place.path;
  return rest === '' ? [{ stem: joinPath(folder, 'package'), only: 'file' }] : [{ stem: folder + rest }];
}
