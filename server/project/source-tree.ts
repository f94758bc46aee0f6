import type { Ignore } from 'ignore';
import type { EntryKind } from '../files/disk';
import type { FileStore } from '../files/file-store';
import { baseName, extensionOf, isDSource, joinPath, parentOf, pathBelow } from '../files/paths';
import { walk } from '../files/walk';
import type { Work } from '../files/work';
import type { ProjectProblem } from './build';
import { isDubScript, RECIPE_FILES } from './dub/packages';
import type { PathTest } from './globs';
import { ignore } from './lazy-libraries';
import { ancestorsOf } from './places';
import { FILE_START } from './problems';
import { SETTINGS_FILE } from './settings';
import { forEachYielding } from './slices';

export interface SourceTree {
  /** The `.d` and `.di` files, none of which has been read, and dub scripts with no ending. All are real paths. */
  readonly sources: readonly string[];
  /** Recipes, settings files and build scripts. */
  readonly projectFiles: readonly string[];
  readonly problems: readonly ProjectProblem[];
}

/** All that discovery cares for below a folder, less dot-folders and what `.gitignore` or `excludes` leaves out. */
export function* readSourceTree(files: FileStore, folder: string, excludes: PathTest): Work<SourceTree> {
  const ignored = new IgnoreRules(files, folder);
  const folders = [folder];
  const found = yield* walk(files, folder, (name, kind, relativePath) => {
    const isKnownByName = isDSource(name) || isProjectFile(name);
    const isWanted = kind === 'folder' ? name !== 'node_modules' : isKnownByName || extensionOf(name) === '';
    if (!isWanted || name.startsWith('.')) return false;
    const path = joinPath(folder, relativePath);
    if (name !== SETTINGS_FILE && (excludes(path) || ignored.covers(path, kind))) return false;
    if (kind === 'folder') folders.push(path);
    return true;
  });
  const sources: string[] = [];
  const projectFiles: string[] = [];
  yield* forEachYielding(found, ({ path, relativePath }) => {
    // `build.d` is both.
    if (isDSource(relativePath) || isDubScript(files, path)) sources.push(path);
    if (isProjectFile(baseName(relativePath))) projectFiles.push(path);
  });
  return { sources, projectFiles, problems: folders.flatMap((path) => faultsOfFolder(files, path)) };
}

/** A file that may tell the compiler more than can be read without running it. */
function isBuildScript(name: string): boolean {
  return /^(?:(?:GNU)?[mM]akefile(?:\.\w+)?|.+\.mak?|.+\.mk|meson\.build|CMakeLists\.txt|build\.ninja|SConstruct|BUILD(?:\.bazel)?|xmake\.lua|premake\d?\.lua|reggaefile\.d|[jJ]ustfile|.+\.(?:visual)?dproj|(?:build|make|compile)[\w-]*\.(?:sh|bat|cmd|ps1|py)|build\.d)$/.test(
    name,
  );
}

export function isProjectFile(name: string): boolean {
  return name === SETTINGS_FILE || RECIPE_FILES.includes(name) || isBuildScript(name);
}

function faultsOfFolder(files: FileStore, folder: string): ProjectProblem[] {
  const reason = files.memberAt(folder) ? undefined : files.faultOfFolder(files.realPath(folder));
  if (reason === undefined) return [];
  const message = `The folder ${folder} cannot be read: ${reason}. Its files are not checked.`;
  return [{ code: 'file-unreadable', severity: 'warning', file: undefined, span: FILE_START, message }];
}

interface IgnoreFile {
  readonly folder: string;
  readonly rules: Ignore;
}

/** The `.gitignore` files from the top of the repository down. Those that ignore the opened folder itself do not count. */
class IgnoreRules {
  private readonly byFolder = new Map<string, readonly IgnoreFile[]>();

  constructor(
    private readonly files: FileStore,
    top: string,
  ) {
    const upwards = ancestorsOf(top);
    const repository = upwards.findIndex((folder) => files.kindOf(joinPath(folder, '.git')));
    const outer = upwards
      .slice(1, repository + 1)
      .flatMap((folder) => this.read(folder))
      .filter(({ folder, rules }) => !test(rules, `${pathBelow(folder, top)}/`)?.ignored);
    this.byFolder.set(top, [...this.read(top), ...outer]);
  }

  covers(path: string, kind: EntryKind): boolean {
    for (const { folder, rules } of this.inForceAt(parentOf(path))) {
      const verdict = test(rules, pathBelow(folder, path) + (kind === 'folder' ? '/' : ''));
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  }

  /** Innermost first. */
  private inForceAt(folder: string): readonly IgnoreFile[] {
    let known = this.byFolder.get(folder);
    if (!known) this.byFolder.set(folder, (known = [...this.read(folder), ...this.inForceAt(parentOf(folder))]));
    return known;
  }

  private read(folder: string): IgnoreFile[] {
    const path = joinPath(this.files.realPath(folder), '.gitignore');
    const source = this.files.kindOf(path) && this.files.source(path);
    // C projects ignore `*.d` for the sake of make's dependency files, which are told from D by their contents.
    const lines = source ? source.text.split(/[\r\n]+/).filter((line) => line.trim() !== '*.d') : [];
    return lines.length > 0 ? [{ folder, rules: ignore()({ ignorecase: false }).add(lines) }] : [];
  }
}

/** Undefined if a pattern or the path is one that the library refuses. */
function test(rules: Ignore, relativePath: string): ReturnType<Ignore['test']> | undefined {
  try {
    return rules.test(relativePath);
  } catch {
    return undefined;
  }
}
