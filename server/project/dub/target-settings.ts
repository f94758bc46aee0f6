import type { FileStore } from '../../files/file-store';
import { extensionOf, isWithin, joinPath, parentOf, resolvePath } from '../../files/paths';
import { walk } from '../../files/walk';
import type { Work } from '../../files/work';
import type { Span } from '../../text/span';
import { globTest, isGlob } from '../globs';
import { holdsEverything } from '../places';
import { eachOf } from '../slices';
import { matchesPlatform, type Platform } from './platform';
import type { Setting, SettingName } from './recipe';
import type { Target } from './resolver';

/** Reads the settings of the targets of one build: for its platform, and with dub's variables expanded. */
export class TargetSettings {
  constructor(
    private readonly files: FileStore,
    private readonly env: NodeJS.ProcessEnv,
    private readonly targets: readonly Target[],
    private readonly platform: Platform,
    /** The source files below each folder, shared between builds. */
    private readonly listings: Map<string, string[]>,
  ) {}

  values(target: Target, name: SettingName): string[] {
    return this.entries(target, name).map(({ value }) => value);
  }

  paths(target: Target, name: SettingName): string[] {
    return this.values(target, name).map((value) => this.pathOf(target, value));
  }

  /** The paths that the recipe gives that setting anywhere: in any configuration, and for any platform. */
  pathsAnywhere(target: Target, name: SettingName): string[] {
    const { recipe } = target.package;
    return [recipe, ...recipe.configurations]
      .flatMap(({ settings }) => settings.flatMap((setting) => (setting.name === name ? setting.values : [])))
      .map((value) => this.pathOf(target, this.expand(target, value)));
  }

  /** The files that dub would hand to the compiler for this target alone, and the named ones that do not exist. */
  *sources(target: Target): Work<{ present: string[]; absent: Entry[] }> {
    const { folder, recipe } = target.package;
    const found = new Set<string>();
    for (const [name, endings] of SOURCE_FOLDERS) {
      for (const path of this.paths(target, name)) {
        yield* eachOf(yield* this.filesBelow(path), (file) => endings.includes(extensionOf(file)) && found.add(file));
      }
    }
    const main = this.entries(target, 'mainSourceFile').slice(-1);
    const named = new Set<string>();
    const absent: Entry[] = [];
    for (const entry of [...main, ...this.entries(target, 'sourceFiles')]) {
      const path = this.pathOf(target, entry.value);
      const isThere = this.files.kindOf(path) === 'file';
      if (!isThere && !isGlob(entry.value) && COMPILED.test(path)) absent.push(entry);
      for (const file of isThere ? [path] : yield* this.matches(folder, entry.value)) {
        if (COMPILED.test(file)) named.add(file);
      }
    }
    for (const { settings } of recipe.configurations) {
      const others = settings.flatMap(({ name, values }) => (name === 'mainSourceFile' ? values : []));
      for (const other of others) found.delete(this.pathOf(target, this.expand(target, other)));
    }
    for (const file of named) found.add(file);
    if (target.type !== 'executable') for (const { value } of main) found.delete(this.pathOf(target, value));

    const patterns = this.paths(target, 'excludedSourceFiles');
    const isExcluded = globTest(folder, patterns.filter(isGlob), true);
    for (const pattern of patterns) found.delete(pattern);
    const present: string[] = [];
    yield* eachOf(found, (file) => isExcluded(file) || present.push(file));
    return { present: present.sort(), absent };
  }

  private entries(target: Target, name: SettingName): Entry[] {
    const applies = (setting: Setting): boolean =>
      setting.name === name && matchesPlatform(this.platform, setting.platform);
    return [...target.package.recipe.settings, ...target.configuration.settings, ...target.added]
      .filter(applies)
      .flatMap(({ values, span }) => values.map((value) => ({ value: this.expand(target, value), span })));
  }

  private pathOf(target: Target, value: string): string {
    const path = resolvePath(target.package.folder, value.replaceAll('\\', '/'));
    return /[*?{]/.test(value) ? path : this.files.realPath(path);
  }

  private *matches(base: string, written: string): Work<string[]> {
    if (!isGlob(written)) return [];
    const pattern = resolvePath(base, written.replaceAll('\\', '/'));
    let folder = parentOf(pattern);
    while (folder !== base && folder !== parentOf(folder) && isGlob(folder) && !this.files.kindOf(folder)) {
      folder = parentOf(folder);
    }
    const real = this.files.realPath(folder);
    const isMatch = globTest(real, [joinPath(real, pattern.slice(folder.length + 1))], true);
    return (yield* this.filesBelow(real)).filter(isMatch);
  }

  private *filesBelow(folder: string): Work<string[]> {
    if (holdsEverything(this.env, folder) && !isWithin(this.targets[0].package.folder, folder)) return [];
    let listing = this.listings.get(folder);
    if (!listing) {
      const found = yield* walk(
        this.files,
        folder,
        (name, kind) => name[0] !== '.' && (kind === 'folder' || COMPILED.test(name)),
      );
      this.listings.set(folder, (listing = found.map(({ path }) => path)));
    }
    return listing;
  }

  /** A variable that is not known stays as written. */
  private expand(target: Target, value: string): string {
    return value.replace(/\$(?:\$|(\w+)|\{(\w+)\})/g, (written, bare?: string, braced?: string) => {
      const name = bare ?? braced;
      return name === undefined ? '$' : (this.variable(target, name) ?? written);
    });
  }

  private variable(target: Target, name: string): string | undefined {
    const { systems, architecture } = this.platform;
    const known = new Map([
      ['PACKAGE_DIR', target.package.folder],
      ['ROOT_PACKAGE_DIR', this.targets[0].package.folder],
      ['ARCH', architecture],
      ['PLATFORM', systems.at(-1)],
      ['PLATFORM_POSIX', systems[0]],
      ['BUILD_TYPE', 'debug'],
    ]);
    const isNamed = (other: Target): boolean =>
      `${other.package.name.toUpperCase().replaceAll('-', '_')}_PACKAGE_DIR` === name;
    const value = known.get(name) ?? this.targets.find(isNamed)?.package.folder ?? this.env[name];
    return typeof value === 'string' ? value : undefined;
  }
}

export interface Entry {
  readonly value: string;
  readonly span: Span;
}

const COMPILED = /\.(?:di?|c|i)$/;
const SOURCE_FOLDERS: readonly (readonly [SettingName, readonly string[]])[] = [
  ['sourcePaths', ['.d']],
  ['cSourcePaths', ['.c', '.i']],
];
