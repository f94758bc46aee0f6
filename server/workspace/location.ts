import type { FileStore } from '../files/file-store';
import { isDSource, joinPath } from '../files/paths';
import type { SourceFile } from '../files/source-file';
import { isCSource } from '../syntax/c/module';
import { declarationOf } from '../syntax/scan/scan';
import { compare } from '../text/lists';
import type { Span } from '../text/span';

export interface Location extends Span {
  readonly path: string;
}

/** Equal for the locations that start at one place. */
export function keyOfLocation({ path, start }: Omit<Location, 'end'>): string {
  return `${start} ${path}`;
}

/** One for each place at which some start, without any further fields. */
export function distinctLocations(locations: readonly Location[]): Location[] {
  const byKey = new Map(locations.map((each) => [keyOfLocation(each), each]));
  return [...byKey.values()].map(({ path, start, end }) => ({ path, start, end }));
}

/** By file, then by position. */
export function compareLocations(one: Location, other: Location): number {
  return compare(one.path, other.path) || one.start - other.start;
}

/** The name in a file's module declaration, or the start of the file if it has none. */
export function declarationLocation(files: FileStore, path: string): Location {
  const source = isDSource(path) ? files.source(path) : undefined;
  const { start, end } = (source && declarationOf(source)) ?? { start: 0, end: 0 };
  return { path, start, end };
}

/** A member of a `.har` is a stretch of that file's text, and people see it there. Other locations stay as they are. */
export function locationInHost(files: FileStore, location: Location): Location {
  const place = files.memberAt(location.path);
  const archive = place?.archive.endsWith('.har') ? files.archive(place.archive) : undefined;
  const member = place && archive?.kind === 'archive' ? archive.members.get(place.member) : undefined;
  if (!place || !member) return location;
  return { path: place.archive, start: member.offset + location.start, end: member.offset + location.end };
}

/** The members of a `.har`, each with its span in that file's text. Empty for any other file. */
export function membersInHost(files: FileStore, path: string): Location[] {
  const archive = path.endsWith('.har') ? files.archive(path) : undefined;
  if (archive?.kind !== 'archive') return [];
  return [...archive.members].map(([name, { offset, length }]) => ({
    path: joinPath(path, name),
    start: offset,
    end: offset + length,
  }));
}

/** The inverse of `locationInHost`, for a cursor. Undefined where there is no D. */
export function cursorInSource(
  files: FileStore,
  path: string,
  offset: number,
): { path: string; offset: number } | undefined {
  if (!path.endsWith('.har')) return isCSource(path) ? undefined : { path, offset };
  const member = membersInHost(files, path).find(({ start, end }) => start <= offset && offset <= end);
  return member && isDSource(member.path) ? { path: member.path, offset: offset - member.start } : undefined;
}

/** The D text of a document: itself, or the D members of a `.har`. */
export function sourcesIn(files: FileStore, document: string): SourceFile[] {
  const paths = document.endsWith('.har')
    ? membersInHost(files, document)
        .map(({ path }) => path)
        .filter(isDSource)
    : [document];
  return paths.flatMap((path) => (isCSource(path) ? [] : (files.source(path) ?? [])));
}
