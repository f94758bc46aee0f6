import type { FileStore } from '../../files/file-store';
import { baseName, joinPath, resolvePath } from '../../files/paths';
import { isRecord, parseJson } from '../json-file';
import { maxSatisfying } from '../lazy-libraries';
import { homeOf, subfoldersOf } from '../places';
import { recipeIn, type Packages } from './packages';
import { valueIn } from './recipe';

/** The packages that dub has fetched or been told of, as seen from one root package. */
export class PackageStore {
  private readonly caches: readonly string[];
  private registered: Stored[] | undefined;

  constructor(
    private readonly files: FileStore,
    private readonly packages: Packages,
    private readonly env: NodeJS.ProcessEnv,
    private readonly rootFolder: string,
  ) {
    this.caches = packageCaches(env, rootFolder);
  }

  /** The folder of the best version that fits `wanted`: a version, a range, a branch or a commit. */
  find(name: string, wanted: string): string | undefined {
    if (!/^[\w-][\w.-]*$/.test(name)) return undefined;
    const registered = (this.registered ??= this.readRegistered()).filter((each) => each.name === name);
    const stored = [...registered, ...this.caches.flatMap((cache) => this.fetched(cache, name))];
    const versions = stored.flatMap(({ version }) => version ?? []);
    const best = bestVersion(versions, wanted.trim());
    // A working copy takes its version from git tags, which are not read. It is there to be used.
    const workingCopy = registered.find(({ version }) => version === undefined);
    return (stored.find(({ version }) => best !== undefined && version === best) ?? workingCopy)?.folder;
  }

  private fetched(cache: string, name: string): Stored[] {
    const own = joinPath(cache, name);
    const newLayout = subfoldersOf(this.files, own).map((folder) => [baseName(folder), folder]);
    const oldLayout = subfoldersOf(this.files, cache)
      .filter((folder) => folder.startsWith(`${own}-`))
      .map((folder) => [folder.slice(own.length + 1), folder]);
    return [...newLayout, ...oldLayout].flatMap(([version, outer]) => {
      const folder = joinPath(outer, name);
      return recipeIn(this.files, folder) ? { name, version, folder } : [];
    });
  }

  /** What `dub add-local`, `dub add-path` and `DUBPATH` name. */
  private readRegistered(): Stored[] {
    const separator = process.platform === 'win32' ? ';' : ':';
    const searched = (this.env.DUBPATH ?? '').split(separator).filter((path) => path !== '');
    const entries = this.caches.flatMap((cache) => {
      const { value } = parseJson(this.files.source(joinPath(cache, 'local-packages.json'))?.text ?? '');
      return Array.isArray(value) ? value.filter(isRecord) : [];
    });
    return [...entries, ...searched.map((path) => ({ name: '*', path, version: undefined }))].flatMap((entry) => {
      if (typeof entry.path !== 'string') return [];
      const path = resolvePath(this.rootFolder, entry.path);
      return (entry.name === '*' ? subfoldersOf(this.files, path) : [path]).flatMap((folder) => {
        const found = this.packages.inFolder(folder);
        if (!found) return [];
        const version = typeof entry.version === 'string' ? entry.version : valueIn(found.recipe, 'version');
        return { name: found.name, version, folder };
      });
    });
  }
}

/** The `packages` folders of the project, the user and the system, in dub's order. */
export function packageCaches(env: NodeJS.ProcessEnv, rootFolder: string): string[] {
  return [joinPath(rootFolder, '.dub'), ...dubFolders(env, rootFolder)].map((each) => joinPath(each, 'packages'));
}

interface Stored {
  readonly name: string;
  readonly version: string | undefined;
  readonly folder: string;
}

function dubFolders(env: NodeJS.ProcessEnv, base: string): string[] {
  const below = (folder: string | undefined, name: string): string[] =>
    folder ? [joinPath(resolvePath(base, folder), name)] : [];
  const isWindows = process.platform === 'win32';
  const usual = isWindows
    ? [...below(env.LOCALAPPDATA, 'dub'), ...below(env.APPDATA, 'dub')]
    : below(homeOf(env, base), '.dub');
  const user = env.DUB_HOME ? [resolvePath(base, env.DUB_HOME)] : env.DPATH ? below(env.DPATH, 'dub') : usual;
  return [...user, ...(isWindows ? below(env.ProgramData, 'dub') : ['/var/lib/dub'])];
}

/** Releases come before pre-releases, and those before branches. */
function bestVersion(versions: readonly string[], wanted: string): string | undefined {
  // In a folder's name, a branch may have lost its `~`, and `+` has become `_`.
  const spelling = (version: string): string => version.replace(/^(?:~(?!>)|==\s*)/, '').replaceAll('+', '_');
  const exact = versions.find((version) => spelling(version) === spelling(wanted));
  if (exact !== undefined || versions.length === 0 || !/^[~^<>*]/.test(wanted)) return exact;
  const range = wanted.replace(/^~>\s*(\d+)\.(\d+)$/, '>=$1.$2.0 $1.x').replace(/^~>/, '~');
  const numbers = versions.map((version) => version.replace('_', '+'));
  const best = maxSatisfying()(numbers, range) ?? maxSatisfying()(numbers, range, { includePrerelease: true });
  if (best !== null) return versions[numbers.indexOf(best)];
  return wanted === '*' || wanted === '>=0.0.0' ? versions[0] : undefined;
}
