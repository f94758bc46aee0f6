import type { FileStore } from '../../../files/file-store';
import type { Archive } from '../../../files/open-archive';
import { baseName, displayPath, isCompilable, isWithin, joinPath, parentOf } from '../../../files/paths';
import type { SourceFile, Unreadable } from '../../../files/source-file';
import { walk } from '../../../files/walk';
import type { Work } from '../../../files/work';
import type { ModuleTable } from '../../../modules/lookup/module-table';
import { shortList } from '../../../text/shortened';
import { startPlace, type Finding } from './finding';

/** `archive-invalid`, `archive-stale`, and `module-shadowed` for archives that hold the same member. */
export class ArchiveCheck {
  /** By the file on disk: the member that it was last compared with. Both objects are replaced when their text changes. */
  private readonly comparisons = new WeakMap<Contents, { member: Contents; isSame: boolean }>();

  *findingsIn(table: ModuleTable): Work<Finding[]> {
    const { files, build } = table;
    const findings: Finding[] = [];
    for (const place of table.places) {
      for (const path of place.brokenArchives) findings.push(...checkReadable(files, path, build.workingFolder));
      if (place.owner !== 'project') continue;
      for (const [position, archive] of place.archives.entries()) {
        findings.push(...clashes(archive, place.archives.slice(0, position)));
        findings.push(...(yield* staleness(table, archive, (file, member) => this.isSame(file, member))));
      }
    }
    return findings;
  }

  private isSame(file: Contents, member: Contents): boolean {
    let known = this.comparisons.get(file);
    if (known?.member !== member) this.comparisons.set(file, (known = { member, isSame: hasSameText(file, member) }));
    return known.isSame;
  }
}

type Contents = SourceFile | Unreadable;

export function checkReadable(files: FileStore, path: string, workingFolder: string): Finding[] {
  const archive = files.archive(path);
  if (archive.kind !== 'invalid') return [];
  const place = { kind: 'span', path, span: { start: archive.offset, end: archive.offset } } as const;
  const message = `The archive ${displayPath(workingFolder, path)} cannot be read: ${archive.reason}.`;
  return [{ code: 'archive-invalid', severity: 'error', place, message }];
}

function clashes(archive: Archive, earlier: readonly Archive[]): Finding[] {
  return earlier.flatMap((winner): Finding[] => {
    const shared = [...archive.members.keys()].filter((name) => winner.members.has(name));
    if (shared.length === 0) return [];
    const message =
      `${baseName(archive.path)} and ${baseName(winner.path)} both hold ${shortList(shared, MAX_MEMBERS_NAMED)}. The compiler takes whichever ` +
      `archive the folder lists first; dmodls takes ${baseName(winner.path)}. Remove one of them.`;
    const related = [{ place: startPlace(winner.path), message: 'The other archive' }];
    return [{ code: 'module-shadowed', severity: 'warning', place: startPlace(archive.path), message, related }];
  });
}

function* staleness(
  { files, build, places }: ModuleTable,
  archive: Archive,
  isSame: typeof hasSameText,
): Work<Finding[]> {
  const home = parentOf(archive.path);
  const siblings = places.flatMap((place) => (place.path === home ? place.archives : []));
  const differences: { name: string; how: string }[] = [];
  for (const [top, kind] of archive.folders.get('') ?? []) {
    const folder = joinPath(home, top);
    if (kind !== 'folder' || files.kindOf(folder) !== 'folder') continue;
    const found = yield* walk(
      files,
      folder,
      (name, entry) => !name.startsWith('.') && (entry === 'folder' || isCompilable(name)),
    );
    // Packing skips links.
    const unlinked = found.filter(({ path, relativePath }) => path.endsWith(`/${relativePath}`));
    const onDisk = new Map(unlinked.map(({ path, relativePath }) => [`${top}/${relativePath}`, path]));
    for (const [name, path] of onDisk) {
      if (!archive.members.has(name)) {
        if (!siblings.some((other) => other.members.has(name)))
          differences.push({ name, how: 'is only in the folder' });
      } else if (!isSame(files.read(path), files.read(joinPath(archive.path, name)))) {
        differences.push({ name, how: 'differs' });
      }
      yield;
    }
    for (const name of onDisk.size > 0 ? archive.members.keys() : []) {
      if (isWithin(top, name) && isCompilable(name) && !onDisk.has(name))
        differences.push({ name, how: 'is only in the archive' });
    }
  }
  if (differences.length === 0) return [];
  const shownArchive = displayPath(build.workingFolder, archive.path);
  // An editor cannot show a diagnostic inside a binary file, so it stands in a file that the archive hides.
  const hidden = differences.map(({ name }) => joinPath(home, name)).filter((path) => files.kindOf(path));
  // A rebuild adds and updates members, but removes none.
  const isCuredByRebuild = hidden.length > 0;
  const folder = displayPath(build.workingFolder, joinPath(home, differences[0].name.split('/', 1)[0]));
  const listing = shortList(
    differences.map(({ name, how }) => `${name} ${how}`),
    MAX_MEMBERS_NAMED,
  );
  const advice = isCuredByRebuild
    ? 'Rebuild the archive, or remove it.'
    : `Extract what the folder lacks, or drop it with \`dmodls archive create ${folder}\`.`;
  return (hidden.length > 0 ? hidden.slice(0, MAX_STALE_FILES_MARKED) : [archive.path]).map((path) => ({
    code: 'archive-stale',
    severity: 'warning',
    place: startPlace(path),
    message:
      `The compiler reads ${shownArchive} in place of the folder beside it, but they no longer agree: ` +
      `${listing}. ${advice}`,
    related: path === archive.path ? [] : [{ place: startPlace(archive.path), message: 'The archive' }],
    remedies: isCuredByRebuild ? [{ kind: 'rebuild', archive: archive.path, isSure: false }] : [],
  }));
}

const MAX_STALE_FILES_MARKED = 20;

function hasSameText(file: Contents, member: Contents): boolean {
  if (file.kind !== 'source' || member.kind !== 'source') return file.kind === member.kind;
  // Editors may hand over a buffer with other line endings than the file has.
  const plain = ({ text }: SourceFile): string => text.replace(/\r\n?/g, '\n').trim();
  return file.text === member.text || plain(file) === plain(member);
}

const MAX_MEMBERS_NAMED = 3;
