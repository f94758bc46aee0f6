import type { FileStore } from '../../files/file-store';
import { baseName, joinPath, resolvePath } from '../../files/paths';
import { isRecord, parseJson } from '../json-file';
import { subfoldersOf } from '../places';
import { versionFromGit } from './git-version';
import { recipeIn, type Packages } from './packages';
import { valueIn } from './recipe';
import { byPreference, compareVersions, isSemver, parseRange } from './versions';

/** One version of a package on disk. */
export interface Stored {
  /** Undefined for a working copy whose git history cannot be read. It then fits any range. */
  readonly version: string | undefined;
  readonly folder: string;
}

/** The packages that dub has fetched or been told of, as seen from one root package. */
export class PackageStore {
  private readonly byName = new Map<string, readonly Stored[]>();

  constructor(
    private readonly files: FileStore,
    private readonly packages: Packages,
    private readonly env: NodeJS.ProcessEnv,
    private readonly rootFolder: string,
    private readonly caches: readonly string[],
  ) {}

  /** Those that fit a version, a range or a branch, in the order in which dub tries them. */
  matching(name: string, range: string): Stored[] {
    if (!PACKAGE_NAME.test(name)) return [];
    let all = this.byName.get(name);
    if (!all) this.byName.set(name, (all = this.versionsOf(name)));
    const fits = parseRange(range) ?? (() => false);
    const found = all.filter(({ version }) => version === undefined || fits(version));
    // A branch with a slash in its name lies deeper than a listing of the versions goes.
    const folder = found.length === 0 && /^~.+\//.test(range) ? this.checkout(name, range) : undefined;
    return folder === undefined ? found : [{ version: range, folder }];
  }

  /** The folder into which dub has cloned that commit or `~branch`. */
  checkout(name: string, reference: string): string | undefined {
    if (!PACKAGE_NAME.test(name) || reference.split(/[\\/]/).includes('..')) return undefined;
    const bare = reference.replace(/^~/, '');
    return this.caches
      .flatMap((cache) =>
        [`/${reference}`, `/${bare}`, `-${bare}`].map((rest) => resolvePath(cache, `${name}${rest}/${name}`)),
      )
      .find((folder) => recipeIn(this.files, folder));
  }

  private versionsOf(name: string): Stored[] {
    const searched = (this.env.DUBPATH ?? '').split(process.platform === 'win32' ? ';' : ':').filter(Boolean);
    const found = [
      ...searched.flatMap((path) => this.workingCopies(resolvePath(this.rootFolder, path), name)),
      ...this.caches.flatMap((cache) => [...this.registered(cache, name), ...this.fetched(cache, name)]),
    ];
    const known = found.flatMap(({ version, folder }) => (version === undefined ? [] : { version, folder }));
    // The sort is stable, so of equal versions the one in the earliest place stays.
    const distinct = known
      .sort((a, b) => byPreference(a.version, b.version))
      .filter(({ version }, index) => index === 0 || compareVersions(version, known[index - 1].version) !== 0);
    return [
      ...distinct.map(({ version, folder }) => ({
        version,
        folder: this.overrideOf(name, version, distinct) ?? folder,
      })),
      ...found.filter(({ version }) => version === undefined),
    ];
  }

  /** In `name/version/name`, or in `name-version/name` as before dub 1.31. */
  private fetched(cache: string, name: string): Stored[] {
    const own = joinPath(cache, name);
    const newLayout = subfoldersOf(this.files, own).map((folder) => [baseName(folder), folder]);
    const oldLayout = subfoldersOf(this.files, cache)
      .filter((folder) => folder.startsWith(`${own}-`))
      .map((folder) => [folder.slice(own.length + 1), folder]);
    return [...newLayout, ...oldLayout].flatMap(([written, outer]) => {
      const folder = joinPath(outer, name);
      // In a folder's name, `+` may have become `_`, and a branch may have lost its `~`.
      const number = written.replace('_', '+');
      const version = isSemver(number) ? number : written.replace(/^~?/, '~');
      return recipeIn(this.files, folder) ? { version, folder } : [];
    });
  }

  /** What `dub add-local` names, then what lies in the folders of `dub add-path`. */
  private registered(cache: string, name: string): Stored[] {
    const entries = this.entriesOf(cache, 'local-packages.json').flatMap(({ name, path, version }) =>
      typeof path === 'string' ? { name, path: resolvePath(this.rootFolder, path), version } : [],
    );
    const added = entries.filter((entry) => entry.name !== '*' && this.packages.inFolder(entry.path)?.name === name);
    return [
      ...added.map(({ path, version }) => ({
        version: typeof version === 'string' ? version : undefined,
        folder: path,
      })),
      ...entries.flatMap((entry) => (entry.name === '*' ? this.workingCopies(entry.path, name) : [])),
    ];
  }

  private workingCopies(searched: string, name: string): Stored[] {
    return subfoldersOf(this.files, searched).flatMap((folder) => {
      const found = this.packages.inFolder(folder);
      if (found?.name !== name) return [];
      return { version: valueIn(found.recipe, 'version') ?? versionFromGit(this.files, found.folder), folder };
    });
  }

  /** The folder that `dub add-override` puts in the place of that version. */
  private overrideOf(name: string, version: string, stored: readonly Stored[]): string | undefined {
    const { targetPath, targetVersion } =
      this.caches
        .flatMap((cache) => this.entriesOf(cache, 'local-overrides.json'))
        .find((entry) => entry.name === name && parseRange(String(entry.version))?.(version)) ?? {};
    if (typeof targetPath === 'string') return resolvePath(this.rootFolder, targetPath);
    return stored.find((each) => each.version === targetVersion)?.folder;
  }

  private entriesOf(cache: string, file: string): Record<string, unknown>[] {
    const { value } = parseJson(this.files.source(joinPath(cache, file))?.text ?? '');
    return Array.isArray(value) ? value.filter(isRecord) : [];
  }
}

const PACKAGE_NAME = /^[\w-][\w.-]*$/;
