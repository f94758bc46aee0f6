// A build's files and search paths as a released compiler needs them, which reads no archive and binds no import path.
import { cacheFolder } from '../../files/cache-folder';
import type { FileStore } from '../../files/file-store';
import { copyOfArchive } from '../../files/member-copies';
import { extensionOf, isArchivePath, joinPath, resolvePath, withSlashes } from '../../files/paths';
import type { ImportGraph, ModuleNode } from '../../modules/graph/import-graph';
import { findModule } from '../../modules/lookup/lookup';
import type { SearchPlace } from '../../modules/lookup/search-places';
import type { Build, ModuleAlias } from '../../project/build';
import { flagsOf, isPortableWord } from '../../project/compiler/spelling';

export interface ArgumentRequest {
  /** Where the compiler runs, and so looks for modules unasked. Undefined for an empty folder. */
  readonly runFolder: string | undefined;
  /** The import paths that the compiler adds by itself. */
  readonly impliedPaths: readonly string[];
  readonly configFile: Build['configFile'];
  /** Those whose imports count. */
  readonly modules: Iterable<ModuleNode>;
  readonly sources: readonly string[];
}

export type Arguments =
  | { readonly kind: 'words'; readonly words: readonly string[] }
  /** The reason is a clause with no full stop. */
  | { readonly kind: 'impossible'; readonly reason: string };

/** The flags, and then the sources, with which each import binds as the graph says. Archives are unpacked on the way. */
export function compilerArguments(graph: ImportGraph, request: ArgumentRequest): Arguments {
  const { files, build } = graph.table;
  const places = graph.table.places
    .filter(({ binding, isWorkingFolder, path }) => !binding && !(isWorkingFolder && path === request.runFolder))
    .flatMap((place) => pathsFor(files, place));
  const importPaths = [...new Set(places)].filter((path) => files.list(path) && !request.impliedPaths.includes(path));
  const pins = pinsFor(graph, [...importPaths, ...request.impliedPaths], request);
  if ('reason' in pins) return pins;

  const unpacked = new Map<string, string>();
  const onDisk = (path: string): string => {
    const archive = isArchivePath(path) && files.kindOf(path) === 'file' ? path : files.memberAt(path)?.archive;
    const state = archive === undefined ? undefined : files.archive(archive);
    if (state?.kind !== 'archive') return path;
    const copy = unpacked.get(state.path) ?? copyOfArchive(state);
    unpacked.set(state.path, copy);
    return copy + path.slice(state.path.length);
  };
  let search, sources;
  try {
    search = {
      importPaths: importPaths.map(onDisk),
      stringImportPaths: build.stringImportPaths.map(onDisk),
      aliases: [...build.aliases, ...pins].map(({ name, path }) => {
        const written = withSlashes(path);
        const whole = resolvePath(build.workingFolder, written);
        return { name, path: files.memberAt(whole) ? onDisk(whole) : written };
      }),
    };
    sources = request.sources.map(onDisk);
  } catch (error) {
    return { kind: 'impossible', reason: (error as Error).message.replace(/\.$/, '') };
  }
  // To a released compiler, `pragma(importpath)` is an error.
  const switches = build.importBindings ? { ...build.switches, ignoresUnknownPragmas: true } : build.switches;
  const words = [...flagsOf({ ...build, switches, configFile: request.configFile }, search), ...sources];
  const separator = process.platform === 'win32' ? ';' : ':';
  const unfit =
    words.find((word) => !isPortableWord(word)) ??
    [...search.importPaths, ...search.stringImportPaths].find((path) => path.includes(separator));
  if (unfit === undefined) return { kind: 'words', words };
  return { kind: 'impossible', reason: `a compiler would misread the characters in ${unfit}` };
}

/** An archive comes before the folder that it lies in only if it hides something there. */
function pathsFor(files: FileStore, { path, archives }: SearchPlace): string[] {
  const entries = [...(archives.length > 0 ? (files.list(path) ?? []) : [])];
  const hides = entries.some(([name, kind]) => kind === 'folder' && archives.some(({ folders }) => folders.has(name)));
  const inside = archives.map((archive) => archive.path);
  return hides ? [...inside, path] : [path, ...inside];
}

/** An alias for each imported name that the installed compiler would otherwise bind differently with those paths. */
function pinsFor(
  graph: ImportGraph,
  importPaths: readonly string[],
  { runFolder, modules }: ArgumentRequest,
): ModuleAlias[] | Extract<Arguments, { kind: 'impossible' }> {
  const { files, build } = graph.table;
  const wanted = new Map<string, string | undefined>();
  for (const { sites } of modules) {
    for (const { name, target } of sites)
      if (!graph.rootsByName.has(name)) wanted.set(name, wanted.get(name) ?? target?.path);
  }
  const frontend = build.installation?.frontend ?? build.frontend;
  const own = runFolder === undefined ? [] : [runFolder];
  const places = (frontend >= 112 ? [...importPaths, ...own] : [...own, ...importPaths]).map(plainPlace);
  const pins: ModuleAlias[] = [];
  let aliased: Build = { ...build, frontend };
  // An alias also moves the modules below its name, so those are looked at after it.
  for (const name of [...wanted.keys()].sort()) {
    const path = wanted.get(name);
    const bindsRight = (): boolean => findModule({ files, build: aliased, places }, name) === path;
    if (bindsRight()) continue;
    pins.push({ name, path: path === undefined ? joinPath(cacheFolder('nothing'), 'here') : aliasPathOf(path) });
    aliased = { ...aliased, aliases: [...build.aliases, ...pins] };
    if (!bindsRight() && path !== undefined)
      return { kind: 'impossible', reason: `no flag makes front end 2.${frontend} take ${path} for \`${name}\`` };
  }
  return pins;
}

function aliasPathOf(path: string): string {
  return path.slice(0, path.length - extensionOf(path).length).replace(/\/package$/, '');
}

function plainPlace(path: string): SearchPlace {
  return { path, owner: 'project', origin: '', isWorkingFolder: false, archives: [], brokenArchives: [] };
}
