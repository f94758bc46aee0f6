import nodePath from 'node:path';
import type { FileStore } from '../../files/file-store';
import { extensionOf, isCompilable, isWithin, joinPath, parentOf, pathBelow } from '../../files/paths';
import { resolvePath, withSlashes } from '../../files/paths';
import { walk, type WalkedFile } from '../../files/walk';
import type { Work } from '../../files/work';
import { isGlob } from '../globs';
import { holdsEverything } from '../places';
import { forEachYielding } from '../slices';
import { globMatcher } from './glob-match';
import type { Target } from './graph';
import type { Block } from './recipe';
import { blocksOf, type Entry, type TargetSettings } from './target-settings';

export interface TargetFiles {
  /** Real paths, sorted. */
  readonly present: string[];
  /** The named files that do not exist. */
  readonly absent: Entry[];
}

/** Lists the files that dub hands to the compiler. The builds of one package share it, and so each walk of a folder. */
export class SourceFiles {
  private readonly listings = new Map<string, WalkedFile[]>();

  constructor(
    private readonly files: FileStore,
    private readonly env: NodeJS.ProcessEnv,
    private readonly rootFolder: string,
  ) {}

  /**
   * The top level adds files and then excludes some, and after it the configuration does. Exclusions see paths as they
   * are written, before variables and the globs of `sourceFiles` are expanded.
   */
  *of(target: Target, settings: TargetSettings): Work<TargetFiles> {
    const { folder } = target.package;
    const listed = new Map<string, string | Entry>();
    for (const block of blocksOf(target)) {
      for (const entry of settings.entries([block], 'mainSourceFile')) {
        listed.set(nodePath.posix.normalize(withSlashes(entry.value)), entry);
      }
      yield* this.addFolders(folder, block, settings, listed);
      for (const entry of settings.entries([block], 'sourceFiles')) listed.set(withSlashes(entry.value), entry);
      const patterns = settings.entries([block], 'excludedSourceFiles').map(({ value }) => withSlashes(value));
      for (const pattern of patterns) listed.delete(pattern);
      const tests = patterns.filter(isGlob).map(globMatcher);
      if (tests.length > 0) {
        yield* forEachYielding(listed.keys(), (path) => tests.some((test) => test(path)) && listed.delete(path));
      }
    }
    const present = new Set<string>();
    const absent: Entry[] = [];
    for (const each of listed.values()) {
      const found = typeof each === 'string' ? [each] : yield* this.named(target, settings, each.value);
      for (const file of found) present.add(file);
      const isMissing =
        typeof each !== 'string' && found.length === 0 && !isGlob(each.value) && isCompilable(each.value);
      if (isMissing) absent.push(each);
    }
    for (const main of this.spareMainOf(target, settings)) present.delete(main);
    return { present: [...present].sort(), absent };
  }

  /** The `mainSourceFile` of a target that is no program, which dub leaves out of it. */
  spareMainOf(target: Target, settings: TargetSettings): string[] {
    const main = target.type === 'executable' ? [] : settings.paths(target, 'mainSourceFile').slice(-1);
    return main.filter((path) => this.files.kindOf(path) === 'file');
  }

  /** The files that one value of `sourceFiles` names, less libraries and object files. */
  *named(target: Target, settings: TargetSettings, written: string): Work<string[]> {
    const { folder, file, isSingleFile } = target.package;
    if (isSingleFile && written === file) return [file];
    const path = settings.pathOf(target, written);
    if (this.files.kindOf(path) === 'file') return isCompilable(path) ? [path] : [];
    if (!isGlob(written)) return [];
    let base = parentOf(path);
    while (base !== folder && base !== parentOf(base) && isGlob(base) && !this.files.kindOf(base))
      base = parentOf(base);
    const isMatch = globMatcher(pathBelow(base, path) ?? path);
    return (yield* this.filesBelow(base)).filter((each) => isMatch(each.relativePath)).map((each) => each.path);
  }

  /** dub expands no variables in the names of source folders. */
  private *addFolders(base: string, block: Block, settings: TargetSettings, listed: Map<string, unknown>): Work<void> {
    for (const [name, endings] of SOURCE_FOLDERS) {
      for (const { value } of settings.entries([block], name)) {
        const folder = resolvePath(base, withSlashes(value));
        const prefix = nodePath.posix.relative(base, folder);
        yield* forEachYielding(yield* this.filesBelow(folder), ({ path, relativePath }) => {
          if (!endings.includes(extensionOf(relativePath))) return;
          listed.set(prefix ? joinPath(prefix, relativePath) : relativePath, path);
        });
      }
    }
  }

  private *filesBelow(folder: string): Work<WalkedFile[]> {
    if (holdsEverything(this.env, this.files.realPath(folder)) && !isWithin(this.rootFolder, folder)) return [];
    let listing = this.listings.get(folder);
    if (!listing) {
      listing = yield* walk(
        this.files,
        folder,
        (name, kind) => name[0] !== '.' && (kind === 'folder' || isCompilable(name)),
      );
      this.listings.set(folder, listing);
    }
    return listing;
  }
}

const SOURCE_FOLDERS: readonly (readonly ['sourcePaths' | 'cSourcePaths', readonly string[]])[] = [
  ['sourcePaths', ['.d']],
  ['cSourcePaths', ['.c', '.i']],
];
