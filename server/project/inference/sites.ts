import type { FileStore } from '../../files/file-store';
import { baseName, isWithin, parentOf, stemOf } from '../../files/paths';
import type { Work } from '../../files/work';
import { lastComponentOf, packageOf } from '../../syntax/dotted-names';
import { declarationOf, scanOf } from '../../syntax/scan/scan';
import { FILES_PER_SLICE, forEachYielding } from '../slices';
import { isForeign } from './foreign-files';

export interface Module {
  readonly path: string;
  /** The declared name, or else the stem. */
  readonly name: string;
  /** Only a file outside any package counts as a program. */
  readonly isProgram: boolean;
}

/** A folder that module names start from, and the files that are named from it. */
export interface Site {
  readonly folder: string;
  /** Empty for an import path. Otherwise the package that the folder holds although it has another name. */
  readonly prefix: string;
  readonly modules: Module[];
}

export interface Evidence {
  /** No file lies outside it. */
  readonly top: string;
  /** Import paths that are known, not inferred. */
  readonly given: ReadonlySet<string>;
  /** How many files must agree before a folder is believed to hold a package of another name. */
  readonly quorum: number;
}

/**
 * Decides by majority which package each folder holds, and groups the files by the folder that their names start from.
 * A folder hears the declarations of its files, of the packages below it, and a little of the package above it.
 */
export function* findSites(files: FileStore, paths: readonly string[], evidence: Evidence): Work<Site[]> {
  const folders = new Map<string, Folder>();
  const hear = (path: string): unknown =>
    isForeign(files, path) || vote(files, folderAt(folders, parentOf(path), evidence.top), path);
  yield* forEachYielding(paths, hear, FILES_PER_SLICE);
  // A folder is always made after its parent.
  const downwards = [...folders.values()];
  for (const { path, parent, votes } of downwards.toReversed()) {
    for (const [name, count] of votes) {
      if (parent && lastComponentOf(name) === baseName(path)) addVotes(parent, packageOf(name), count);
    }
  }
  const sites = new Map<string, Site>();
  for (const [index, folder] of downwards.entries()) {
    decide(folder, evidence);
    if (index % 256 === 255) yield;
    if (folder.modules.length === 0) continue;
    const start = startOf(folder.path, folder.held ?? '');
    const key = `${start.prefix}=${start.folder}`;
    const site = sites.get(key) ?? { ...start, modules: [] };
    sites.set(key, site);
    for (const module of folder.modules) site.modules.push(module);
  }
  return [...sites.values()];
}

export function moduleAt(files: FileStore, path: string): Module {
  const source = files.source(path);
  const declared = source && declarationOf(source)?.name;
  const isProgram = source !== undefined && !declared?.includes('.') && scanOf(source).hasMain;
  return { path, name: declared ?? stemOf(path), isProgram };
}

/** The usual names of a folder that module names start from. */
export function isSourceFolder(path: string): boolean {
  return /\/(?:source|src|import)$/.test(path);
}

interface Folder {
  readonly path: string;
  readonly parent: Folder | undefined;
  readonly modules: Module[];
  /** By package name; the empty name is the top level. */
  readonly votes: Map<string, number>;
  /** The package that it was decided to hold. */
  held?: string;
  /** Whether it lies in a known import path. */
  isBound?: boolean;
}

/** A file with no declaration says little, since the declaration is easily forgotten. */
const UNDECLARED_VOTE = 0.25;
/** Enough to outvote one file, and not two. */
const PARENT_VOTE = 1.5;
/** Settles a tie for the name that agrees with the folder's. */
const AGREEMENT_VOTE = 0.1;

function folderAt(folders: Map<string, Folder>, path: string, top: string): Folder {
  let folder = folders.get(path);
  if (!folder) {
    const parent = path !== top && isWithin(top, path) ? folderAt(folders, parentOf(path), top) : undefined;
    folders.set(path, (folder = { path, parent, modules: [], votes: new Map() }));
  }
  return folder;
}

function vote(files: FileStore, folder: Folder, path: string): void {
  const module = moduleAt(files, path);
  const source = files.source(path);
  folder.modules.push(module);
  if (module.isProgram || !source) return;
  if (!declarationOf(source)) return addVotes(folder, '', UNDECLARED_VOTE);
  const stem = stemOf(path);
  const held = stem === 'package' ? module.name : packageOf(module.name);
  // A name that agrees with the path in nothing is no evidence.
  const agrees =
    held === '' ||
    stem === 'package' ||
    stem === lastComponentOf(module.name) ||
    lastComponentOf(held) === baseName(folder.path);
  if (agrees) addVotes(folder, held, 1);
}

function addVotes({ votes }: Folder, name: string, count: number): void {
  votes.set(name, (votes.get(name) ?? 0) + count);
}

function decide(folder: Folder, { top, given, quorum }: Evidence): void {
  const { path, parent } = folder;
  const name = baseName(path);
  const above = /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? parent?.held : undefined;
  const inherited = above === undefined ? undefined : above === '' ? name : `${above}.${name}`;
  // The project's own folder is often an import path for a part of its files only.
  if (given.has(path) || (parent?.isBound && inherited !== undefined)) {
    folder.held = given.has(path) ? '' : inherited;
    folder.isBound = path !== top;
    return;
  }
  if (parent && inherited !== undefined && !folder.modules.some(({ isProgram }) => isProgram)) {
    const isBelowStart = isSourceFolder(parent.path) || (given.has(parent.path) && !isSourceFolder(path));
    const isInPackage = above === '' ? isBelowStart : lastComponentOf(above ?? '') === baseName(parent.path);
    if (isInPackage || folder.votes.has(inherited))
      addVotes(folder, inherited, isInPackage ? PARENT_VOTE : AGREEMENT_VOTE);
  }
  let most = 0;
  for (const [held, count] of folder.votes) {
    const agrees = startOf(path, held).prefix === '';
    if (!agrees && held !== inherited && count < quorum) continue;
    const score = count + (agrees ? AGREEMENT_VOTE : 0) * (held === '' ? 0.5 : 1);
    if (score > most) [most, folder.held] = [score, held];
  }
}

/** Climbs for as long as the folders are named like the packages. */
function startOf(path: string, held: string): Pick<Site, 'folder' | 'prefix'> {
  let [folder, prefix] = [path, held];
  while (prefix !== '' && lastComponentOf(prefix) === baseName(folder))
    [folder, prefix] = [parentOf(folder), packageOf(prefix)];
  return { folder, prefix };
}
