import { withSpecifications } from '../../conditions/condition';
import { versionsOf } from '../../conditions/predefined-versions';
import type { VersionSet } from '../../conditions/version-set';
import type { FileStore } from '../../files/file-store';
import { isDSource, isWithin, stemOf } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Build, ImportPath, Owner } from '../../project/build';
import { isCSource } from '../../syntax/c/module';
import { cDeclarationOf } from '../../syntax/scan/c-declaration';
import { declarationOf, knownScanOf, scanOf } from '../../syntax/scan/scan';
import { findModule, type Search } from './lookup';
import { listedFolderOf } from './module-list';
import { NameIndex } from './name-index';
import { pragmaPlaceOf, searchPlacesOf, type SearchPlace } from './search-places';

/**
 * The modules of one build, found on demand. It remembers lookups, so the workspace replaces it whenever a file
 * appears or vanishes or a declaration changes; edits to anything else leave it valid.
 */
export class ModuleTable implements Search {
  readonly places: readonly SearchPlace[];
  readonly versions: VersionSet;
  private readonly found = new Map<string, string | undefined>();
  private membership: Map<string, 'root' | 'loose'> | undefined;
  private declarers: Map<string, string> | undefined;

  /** `fallbacks` are the tables of the package's other configurations. Navigation turns to them; `find` never does. */
  constructor(
    readonly files: FileStore,
    readonly build: Build,
    private readonly fallbacks: () => readonly ModuleTable[] = () => [],
    readonly names = new NameIndex(files),
  ) {
    this.places = searchPlacesOf(files, build);
    this.versions = { version: versionsOf(build), debug: new Set(build.debug) };
  }

  /** The path that lookup gives a name. `importer` matters only for `pragma(importpath)`. */
  find(name: string, importer?: SourceFile): string | undefined {
    const search = this.searchFrom(importer);
    if (search !== this) return findModule(search, name);
    let path = this.found.get(name);
    if (path === undefined && !this.found.has(name)) this.found.set(name, (path = findModule(this, name)));
    return path;
  }

  /**
   * The module that an import of this name means, for navigation: a root of that name, else the file that lookup
   * finds, else a project file that declares the name, else what another configuration finds. It does not depend on the
   * order of imports.
   */
  resolve(name: string, importer?: SourceFile): SourceFile | undefined {
    const path = this.find(name, importer);
    const source = path === undefined ? undefined : this.files.source(path);
    const isSettled =
      source && this.nameOf(source) === name && (this.isRoot(source.path) || this.ownerOf(source.path) === 'stdlib');
    if (isSettled || (source && this.build.roots.length === 0)) return source;
    const declarer = this.declarerOf(name);
    if (declarer && (!source || this.isRoot(declarer))) return this.files.source(declarer);
    if (source) return source;
    const elsewhere = this.fallbacks().flatMap((table) => table.find(name) ?? []);
    return elsewhere.length > 0 ? this.files.source(elsewhere[0]) : undefined;
  }

  /** The name that a file has as a root. */
  nameOf(source: SourceFile): string {
    return (isDSource(source.path) ? declarationOf(source)?.name : this.cNameAt(source.path)) ?? stemOf(source.path);
  }

  /** The name that a C file declares with `__module`, which front ends know from 2.112. */
  cNameAt(path: string): string | undefined {
    const source = this.build.frontend >= 112 && isCSource(path) ? this.files.source(path) : undefined;
    return source && cDeclarationOf(source.text)?.name;
  }

  /** The `version` and `debug` identifiers that are on inside that module. */
  versionsIn(source: SourceFile): VersionSet {
    const mayAssign = knownScanOf(source) !== undefined || /\b(?:version|debug)\s*=/.test(source.text);
    return mayAssign ? withSpecifications(this.versions, scanOf(source).specifications) : this.versions;
  }

  isRoot(path: string): boolean {
    return this.roleOf(path) === 'root';
  }

  /** The deepest folder around a file decides. A member of a `.sar` is the project's only as a root. */
  ownerOf(path: string): Owner {
    const owner = this.ownerInBuild(path);
    if (owner !== 'project' || this.roleOf(path)) return owner;
    return this.fallbacks().some((table) => table.ownerInBuild(path) === 'dependency') ? 'dependency' : owner;
  }

  private ownerInBuild(path: string): Owner {
    const role = this.roleOf(path);
    if (role === 'loose') return 'project';
    let best: ImportPath = { path: '', owner: 'project', origin: '' };
    for (const place of this.places) {
      const isDeeper = place.path.length > best.path.length || (place.path === best.path && place.owner === 'project');
      if (isDeeper && isWithin(place.path, path)) best = place;
    }
    if (this.build.dependencyFolders.some((folder) => folder.length > best.path.length && isWithin(folder, path))) {
      return 'dependency';
    }
    if (role === 'root') return best.owner === 'stdlib' ? 'project' : best.owner;
    if (best.owner !== 'project') return best.owner;
    const isInOtherCheckout = best.path !== '' && !isWithin(listedFolderOf(this, best), path);
    return isInOtherCheckout || this.files.memberAt(path)?.archive.endsWith('.sar') ? 'dependency' : 'project';
  }

  /** The search that the imports of that file use. */
  searchFrom(importer: SourceFile | undefined): Search {
    const { files, build } = this;
    const pragmas = importer && build.importBindings ? scanOf(importer).importPathPragmas : undefined;
    if (!importer || !pragmas?.length) return this;
    const first = pragmas.flatMap(({ path }) => pragmaPlaceOf(files, build, importer.path, path) ?? []);
    return { files, build, places: [...first, ...this.places] };
  }

  private roleOf(path: string): 'root' | 'loose' | undefined {
    if (!this.membership) {
      this.membership = new Map();
      for (const file of this.build.looseFiles) this.membership.set(file, 'loose');
      for (const file of this.build.roots) this.membership.set(file, 'root');
    }
    return this.membership.get(path);
  }

  /** In a large build, there is no answer until the import graph has read the files anyway. */
  private declarerOf(name: string): string | undefined {
    if (!this.declarers) {
      const paths = [...this.build.roots, ...this.build.looseFiles];
      if (paths.length > MAX_FILES_READ_AT_ONCE && !this.files.hasRead(paths[paths.length - 1])) return undefined;
      this.declarers = new Map();
      for (const path of paths.reverse()) {
        const source = this.files.source(path);
        if (source) this.declarers.set(this.nameOf(source), path);
      }
    }
    return this.declarers.get(name);
  }
}

const MAX_FILES_READ_AT_ONCE = 1000;
