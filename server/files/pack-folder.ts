import fs from 'node:fs';
import nodePath from 'node:path';
import { writeAtomically } from './atomic-write';
import { namingFailure } from './failure-cause';
import { isExactPath, nativePathOf } from './native-path';
import { isCompilable } from './paths';
import { encodeArchive, formatByEnding, withArchive, type Entry } from './whole-archive';

export interface PackedFile extends Entry {
  readonly path: string;
}

/**
 * The files below `folder` that `accept` takes, each named `prefix` plus its path there. Dot-files and links are
 * left out. An unreadable folder throws, since an archive that lacks files would hide them from the compiler.
 */
export function packFolder(
  folder: string,
  prefix: string,
  accept: (name: string) => boolean = isCompilable,
): PackedFile[] {
  const entries: PackedFile[] = [];
  const pending = [''];
  for (let below = pending.pop(); below !== undefined; below = pending.pop()) {
    const parent = nodePath.join(folder, below);
    for (const child of namingFailure(parent, () =>
      fs.readdirSync(nativePathOf(parent).path, { withFileTypes: true }),
    )) {
      if (child.name.startsWith('.')) continue;
      const [name, path] = [prefix + below + child.name, nodePath.join(parent, child.name)];
      if (child.isDirectory()) pending.push(`${below}${child.name}/`);
      if (!child.isFile() || !accept(name)) continue;
      if (!isExactPath(path)) throw new Error(`${path}: its name is not valid UTF-8, as that of a member must be`);
      const { size } = namingFailure(path, () => fs.statSync(path));
      const read = (): Buffer => namingFailure(path, () => fs.readFileSync(path));
      entries.push({ name, isFolder: false, size, read, path });
    }
  }
  return entries;
}

/**
 * Repacks each top-level package of the archive from the folder of that name beside it. It removes no member, since the
 * archive may hold the only copy. `kept` names the source files that the folder of a repacked package lacks.
 */
export function rebuildArchive(archivePath: string): { kept: string[] } {
  const { bytes, kept } = withArchive(archivePath, (members) => {
    const held = new Set(members.map(({ name }) => name));
    const fresh = [...new Set(members.map(topPackageOf))].flatMap((name) => {
      const folder = nodePath.join(nodePath.dirname(archivePath), name);
      if (name === '' || !fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
      return packFolder(folder, `${name}/`, (member) => isCompilable(member) || held.has(member));
    });
    const repacked = new Set(fresh.filter(({ name }) => isCompilable(name)).map(topPackageOf));
    const entries = new Map([...members, ...fresh].map((entry) => [entry.name, entry]));
    const format = formatByEnding(archivePath) ?? 'sar';
    return {
      bytes: namingFailure(archivePath, () => encodeArchive([...entries.values()], format)).bytes,
      kept: members
        .filter((member) => entries.get(member.name) === member && repacked.has(topPackageOf(member)))
        .map(({ name }) => name)
        .filter(isCompilable),
    };
  });
  namingFailure(archivePath, () => writeAtomically(archivePath, bytes));
  return { kept };
}

/** Empty for a member at the top level. */
function topPackageOf({ name }: Entry): string {
  return name.slice(0, Math.max(0, name.indexOf('/')));
}
