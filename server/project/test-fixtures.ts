import type { FileStore } from '../files/file-store';
import { baseName, isDSource, isWithin, joinPath, parentOf, pathBelow } from '../files/paths';
import { lastComponentOf, packageOf } from '../syntax/dotted-names';
import { declarationOf } from '../syntax/scan/scan';
import { ancestorsOf } from './places';

/** What discovery knows of a tree. */
export interface TreeFacts {
  /** The folder of the outermost project, and the one that the user opened or named, which may lie further in. */
  readonly top: string;
  readonly opened: string;
  /** The folders with a dub recipe, and those with any build file. */
  readonly packages: ReadonlySet<string>;
  readonly scripted: ReadonlySet<string>;
}

/**
 * Tells the inputs of a project's tests from its code. They are often wrong on purpose, so they get diagnostics only
 * while they are open or when their folder is named.
 */
export class TestFixtures {
  private readonly byFolder = new Map<string, string | undefined>();

  constructor(
    private readonly files: FileStore,
    private readonly tree: TreeFacts,
  ) {}

  /** Whether a project is a sample that a test builds. A recipe directly in `tests` is the test suite's own. */
  isSample(projectFolder: string): boolean {
    const around = this.testFolderAround(projectFolder);
    return around !== undefined && (around !== projectFolder || FIXTURE_FOLDER.test(baseName(around)));
  }

  /**
   * For a file that no known build compiles. One directly in `tests` may be compiled by a Makefile or the like, and one
   * on a build's import path in `tests` is a helper that the build loads.
   */
  isFixture(path: string, importPaths: readonly string[]): boolean {
    const { opened, packages } = this.tree;
    const around = this.testFolderAround(parentOf(path));
    if (around === undefined || (isWithin(around, opened) && isWithin(opened, path))) return false;
    if (importPaths.some((each) => isWithin(around, each) && isHelperIn(each, path))) return false;
    const name = baseName(around);
    return around !== parentOf(path) || FIXTURE_FOLDER.test(name) || this.hasAbove(packages, around);
  }

  /** Whether the user looks at a sample project: it is named, or one of its files is open. */
  isInView(projectFolder: string): boolean {
    const around = this.testFolderAround(projectFolder) ?? projectFolder;
    const { opened } = this.tree;
    if (isWithin(around, opened) && isWithin(opened, projectFolder)) return true;
    for (const path of this.files.openBuffers()) if (isWithin(projectFolder, path)) return true;
    return false;
  }

  /** The outermost one below the top. Without a build file above it, `tests` may be all that there is. */
  testFolderAround(folder: string): string | undefined {
    if (folder === this.tree.top || !isWithin(this.tree.top, folder)) return undefined;
    if (!this.byFolder.has(folder)) {
      const name = baseName(folder);
      const isTestFolder =
        FIXTURE_FOLDER.test(name) || (TEST_FOLDER.test(name) && this.hasAbove(this.tree.scripted, folder));
      this.byFolder.set(
        folder,
        this.testFolderAround(parentOf(folder)) ??
          (isTestFolder && !this.holdsPackage(parentOf(folder)) ? folder : undefined),
      );
    }
    return this.byFolder.get(folder);
  }

  /** Whether the files there declare the folder as their package, which makes `shop/fixtures` part of `shop`. */
  private holdsPackage(folder: string): boolean {
    const names = folder === this.tree.top ? [] : [...(this.files.list(folder)?.keys() ?? [])].filter(isDSource);
    return names.slice(0, MAX_FILES_ASKED).some((name) => {
      const source = this.files.source(joinPath(folder, name));
      const declared = (source && declarationOf(source)?.name) ?? '';
      return lastComponentOf(name.startsWith('package.') ? declared : packageOf(declared)) === baseName(folder);
    });
  }

  private hasAbove(folders: ReadonlySet<string>, folder: string): boolean {
    return ancestorsOf(parentOf(folder)).some((above) => folders.has(above));
  }
}

function isHelperIn(importPath: string, path: string): boolean {
  const folders = pathBelow(importPath, path)?.split('/').slice(0, -1);
  return folders !== undefined && !folders.some((name) => FIXTURE_FOLDER.test(name));
}

const MAX_FILES_ASKED = 8;
const TEST_FOLDER = /^(?:\w+[-_])?(?:tests?|test[-_]?suite)$/i;
const FIXTURE_FOLDER = /^(?:(?:test[-_]?)?fixtures?|test[-_]?(?:data|files|cases|inputs?)|fail_compilation)$/i;
