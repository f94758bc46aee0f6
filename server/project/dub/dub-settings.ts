import type { FileStore } from '../../files/file-store';
import { baseName, joinPath, parentOf, resolvePath, withSlashes } from '../../files/paths';
import type { DiscoveryOptions } from '../context';
import { isRecord, parseJson } from '../json-file';
import { fileIn, homeOf, isAbsolute, searchPathOf, writtenPath } from '../places';
import { expandVariables } from './variables';

/** What dub's `settings.json` files, a package's `dub.settings.json` and the environment say together. */
export interface DubSettings {
  /** The `packages` folders of the project, the user and the system, then the custom ones: dub's order. */
  readonly packageCaches: readonly string[];
  /** The compiler that somebody chose for dub, as a bare name or an absolute path. */
  readonly compiler: string | undefined;
  /** A name such as `x86`, or a target triple. */
  readonly architecture: string | undefined;
  /** Variables that recipes may use. */
  readonly environments: ReadonlyMap<string, string>;
}

export function dubSettings(files: FileStore, options: DiscoveryOptions, rootFolder: string): DubSettings {
  const { env, systemRoot = '/' } = options;
  const below = (folder: string | undefined, name: string): string[] =>
    folder ? [joinPath(resolvePath(rootFolder, folder), name)] : [];
  const read = (folders: readonly string[], name = 'settings.json'): Layer[] =>
    folders.map((folder) => parseJson(files.source(joinPath(folder, name))?.text ?? '').value).filter(isRecord);
  const homeIn = (layers: readonly Layer[]): string[] | undefined => {
    const named = env.DUB_HOME || below(env.DPATH, 'dub')[0];
    const set = expandVariables(textIn(layers, 'dubHome') ?? '', (name) => env[name]);
    return named || set ? [resolvePath(rootFolder, named || set)] : undefined;
  };

  const dubFolders = searchPathOf(env, process.platform)
    .flatMap((folder) => programsIn(files, resolvePath(rootFolder, folder), ['dub']))
    .slice(0, 1)
    .map((dub) => parentOf(files.realPath(dub)));
  const system = IS_WINDOWS ? below(env.ProgramData, 'dub') : below(systemRoot, 'var/lib/dub');
  const installed = dubFolders.flatMap((folder) => [
    resolvePath(folder, '../etc/dub'),
    ...(folder.startsWith('/usr/') ? below(systemRoot, 'etc/dub') : []),
  ]);
  const usualHome = IS_WINDOWS ? below(env.APPDATA, 'dub') : below(homeOf(env, rootFolder), '.dub');
  const shared = read([...system, ...installed]);
  const personal = [...shared, ...read(homeIn(shared) ?? usualHome)];
  const own = read([rootFolder], 'dub.settings.json');
  const layers = [...personal, ...own];

  const homes = homeIn(layers) ?? [...(IS_WINDOWS ? below(env.LOCALAPPDATA, 'dub') : []), ...usualHome];
  const custom = layers.toReversed().flatMap(({ customCachePaths: paths }) => (Array.isArray(paths) ? paths : []));
  // A project may say which compiler it wants, but not where the program is.
  const ownChoice = baseName(withSlashes(textIn(own, 'defaultCompiler') ?? ''));
  const named = (env.DC || ownChoice || textIn(personal, 'defaultCompiler') || '')
    .replace(/^\$DUB_BINARY_PATH/, () => dubFolders[0] ?? '')
    .replace(/^~[\\/].*/, (path) => writtenPath(env, rootFolder, path));
  const [besideDub] = dubFolders
    .filter((folder) => named !== '' || !SYSTEM_PROGRAMS.test(folder))
    .flatMap((folder) => programsIn(files, folder, named === '' ? COMPILERS : isAbsolute(named) ? [] : [named]));
  const variables = ['defaultEnvironments', 'defaultBuildEnvironments'].flatMap((key) =>
    Object.entries(layers.map((layer) => layer[key]).findLast(isRecord) ?? {}),
  );
  return {
    packageCaches: [
      ...[joinPath(rootFolder, '.dub'), ...homes, ...system].map((folder) => joinPath(folder, 'packages')),
      ...custom.flatMap((path) => (typeof path === 'string' ? resolvePath(rootFolder, path) : [])),
    ],
    compiler: besideDub ?? (named || undefined),
    architecture: textIn(layers, 'defaultArchitecture'),
    environments: new Map(variables.flatMap(([name, value]) => (typeof value === 'string' ? [[name, value]] : []))),
  };
}

type Layer = Readonly<Record<string, unknown>>;

const IS_WINDOWS = process.platform === 'win32';
/** Compilers that lie beside dub in such a folder did not come with it, so they are nobody's choice. */
const SYSTEM_PROGRAMS = /^(?:\/usr(?:\/local)?|\/opt\/local)?\/s?bin$/;
/** In the order in which dub looks for them beside itself. */
const COMPILERS = ['dmd', 'gdc', 'gdmd', 'ldc2', 'ldmd2'];

/** The last layer that sets it wins. */
function textIn(layers: readonly Layer[], key: string): string | undefined {
  return layers.map((layer) => layer[key]).findLast((value) => typeof value === 'string');
}

function programsIn(files: FileStore, folder: string, names: readonly string[]): string[] {
  return names.flatMap((name) => fileIn(files, folder, [IS_WINDOWS ? `${name}.exe` : name]) ?? []);
}
