import { baseName, extensionOf, pathBelow, resolvePath } from '../../files/paths';
import { isIdentifier } from '../../syntax/tokens';
import type { Search } from './lookup';
import type { SearchPlace } from './search-places';

/** A name under which lookup tries a file. */
export interface PathName {
  readonly name: string;
  readonly place: SearchPlace;
  /** Given by `-mv`. */
  readonly isAlias: boolean;
}

/** The names that the search places and aliases give a file, whether or not it wins them. Aliases first, then the shortest. */
export function pathNamesOf({ build, places }: Search, path: string): PathName[] {
  const aliased: PathName[] = [];
  const plain: PathName[] = [];
  const stem = moduleStemOf(path);
  for (const place of places) {
    const homes = [place.path, ...place.archives.map((archive) => archive.path)];
    for (const alias of place.binding ? [] : build.aliases) {
      if (!stem.includes(baseName(moduleStemOf(alias.path.replace(/[\\/.]+$/, ''))))) continue;
      for (const home of homes) {
        const target = resolvePath(home, alias.path);
        const name = moduleStemOf(target) === stem ? alias.name : nameBelow(target, stem, alias.name);
        if (name) aliased.push({ name, place, isAlias: true });
      }
    }
    for (const home of homes) {
      const name = place.binding && home === stem ? place.binding : nameBelow(home, stem, place.binding);
      if (name) plain.push({ name, place, isAlias: false });
    }
  }
  const rank = ({ name, place }: PathName): number => (place.isWorkingFolder ? 1e6 : 0) + name.length;
  return [...aliased, ...plain.sort((a, b) => rank(a) - rank(b))];
}

/** The folder that would have to be an import path for lookup to find the file under that name. */
export function importPathFor(path: string, name: string): string | undefined {
  const tail = `/${name.replaceAll('.', '/')}`;
  const stem = moduleStemOf(path);
  return stem.endsWith(tail) ? stem.slice(0, -tail.length) : undefined;
}

/** The path without its extension, and without `/package`. */
export function moduleStemOf(path: string): string {
  const stem = path.slice(0, path.length - extensionOf(path).length);
  return isPackageFile(path) ? stem.slice(0, -'/package'.length) : stem;
}

export function isPackageFile(path: string): boolean {
  return path.endsWith('/package.d') || path.endsWith('/package.di');
}

export function isStdlibName(name: string): boolean {
  return /^(?:std|core|etc|object|ldc|gcc)(?:\.|$)/.test(name);
}

function nameBelow(folder: string, stem: string, prefix: string | undefined): string | undefined {
  const components = pathBelow(folder, stem)?.split('/');
  if (!components?.every(isIdentifier)) return undefined;
  return prefix ? `${prefix}.${components.join('.')}` : components.join('.');
}
