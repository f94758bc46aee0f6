// Which package on disk each dependency means, as dub would decide without the network.
import { resolvePath, withSlashes } from '../../files/paths';
import { compare } from '../../text/lists';
import type { PackageStore, Stored } from './package-store';
import { familyOf, type Package, type Packages } from './packages';
import type { Dependency } from './recipe';
import type { Selection, Selections } from './selections';

export type Resolved =
  | { readonly kind: 'found'; readonly package: Package }
  /** Optional, and not asked for. */
  | { readonly kind: 'unused' }
  | { readonly kind: 'missing'; readonly family: string; readonly selection: Selection }
  | { readonly kind: 'no-subpackage'; readonly family: string; readonly subpackage: string };

/**
 * Chooses one version of each package for all configurations of the root together. A family is a package with its
 * subpackages, which share that choice.
 */
export class Resolver {
  /** By family. A path or a repository wins over every range, also over one that was met earlier. */
  private readonly pinned = new Map<string, Package>();
  /** By family, those that some configuration uses. */
  private readonly chosen = new Map<string, Package>();
  /** A strict search goes back when a choice leads to a conflict. If it fails, a lenient one keeps each first choice. */
  private isStrict = true;
  private triesLeft = MAX_TRIES;

  constructor(
    private readonly packages: Packages,
    private readonly store: PackageStore,
    private readonly selections: Selections,
    root: Package,
  ) {
    const family = familyOf(root);
    this.pinned.set(family.name, family);
    const search = (isStrict: boolean): Search | undefined => {
      [this.isStrict, this.triesLeft] = [isStrict, MAX_TRIES];
      return this.enter(root, { open: new Map(), chosen: new Map(), seen: new Set() }, false);
    };
    let found: Search | undefined;
    for (let pins = 0; pins < this.pinned.size;) {
      pins = this.pinned.size;
      found = search(true) ?? search(false);
    }
    this.keepWanted(root, new Map([...(found?.chosen ?? []), ...this.pinned]));
  }

  resolve(user: Package, dependency: Dependency): Resolved {
    const [family, subpackage] = fullName(user, dependency.name).split(':');
    const choice = familyOf(user).name === family ? familyOf(user) : this.chosen.get(family);
    const found = choice && this.memberOf(choice, user, dependency);
    if (found) return { kind: 'found', package: found };
    if (dependency.use !== 'required' && !this.selections.chosen?.has(family)) return { kind: 'unused' };
    if (choice) return { kind: 'no-subpackage', family, subpackage };
    return { kind: 'missing', family, selection: this.selectionOf(user, dependency, family) };
  }

  /**
   * dub's search: a package first narrows the versions of all its dependencies, optional ones too, and then takes each
   * in turn, depth first. `hasAlternative` tells whether a choice of version led here, which another might avoid.
   */
  private enter(user: Package, search: Search, hasAlternative: boolean): Search | undefined {
    if (search.seen.has(user)) return search;
    search.seen.add(user);
    const dependencies = allDependenciesOf(user);
    const fits = dependencies.every((dependency) => this.narrow(user, dependency, search, hasAlternative));
    return fits ? this.takeEach(user, dependencies, search, hasAlternative) : undefined;
  }

  /** False for a conflict. A package that is simply not there is none, unless another choice might do without it. */
  private narrow(user: Package, dependency: Dependency, { open }: Search, hasAlternative: boolean): boolean {
    const [family] = fullName(user, dependency.name).split(':');
    if (family === familyOf(user).name) return true;
    const selection = this.selectionOf(user, dependency, family);
    if (selection.kind !== 'version') this.pin(family, selection, dependency);
    if (this.pinned.has(family)) return true;
    const stored = selection.kind === 'version' ? this.store.matching(family, selection.version) : [];
    const left = open.get(family)?.filter(({ folder }) => stored.some((each) => each.folder === folder)) ?? stored;
    const isTolerated = !this.isStrict || (stored.length === 0 && !hasAlternative);
    if (left.length === 0 && isTolerated) return true;
    open.set(family, left);
    return left.length > 0 || dependency.use !== 'required';
  }

  private takeEach(
    user: Package,
    dependencies: readonly Dependency[],
    start: Search,
    hasAlternative: boolean,
  ): Search | undefined {
    let search: Search | undefined = start;
    for (const [index, dependency] of dependencies.entries()) {
      const [family] = fullName(user, dependency.name).split(':');
      const fixed = family === familyOf(user).name ? familyOf(user) : this.pinned.get(family);
      const versions: readonly Stored[] = (fixed ? undefined : search.open.get(family)) ?? [];
      const take = (version: Stored | undefined, within: Search): Search | undefined => {
        const choice = version ? this.packages.inFolder(version.folder) : fixed;
        if (version && choice) within.chosen.set(family, choice);
        if (version) within.open.set(family, [version]);
        const member = choice && this.memberOf(choice, user, dependency);
        return member ? this.enter(member, within, hasAlternative || version !== undefined) : within;
      };
      const isRequired = dependency.use === 'required';
      if (!this.isStrict || versions.length <= Number(isRequired)) {
        search = take(versions.at(0), search);
        if (!search) return undefined;
        continue;
      }
      for (const version of versions) {
        if (--this.triesLeft < 0) return undefined;
        const { open, chosen, seen }: Search = search;
        const taken = take(version, { open: new Map(open), chosen: new Map(chosen), seen: new Set(seen) });
        const found = taken && this.takeEach(user, dependencies.slice(index + 1), taken, hasAlternative);
        if (found) return found;
      }
      if (isRequired) return undefined;
    }
    return search;
  }

  /** Leaves out the families that only optional dependencies lead to, unless they are selected or on by default. */
  private keepWanted(root: Package, choices: ReadonlyMap<string, Package>): void {
    this.chosen.set(familyOf(root).name, familyOf(root));
    const users = new Set([root]);
    // The set grows while it is read.
    for (const user of users) {
      for (const dependency of allDependenciesOf(user)) {
        const [family] = fullName(user, dependency.name).split(':');
        const choice = choices.get(family);
        if (choice && this.isWanted(dependency, family)) this.chosen.set(family, choice);
        const resolved = this.resolve(user, dependency);
        if (resolved.kind === 'found') users.add(resolved.package);
      }
    }
  }

  private pin(family: string, selection: Selection, { name }: Dependency): void {
    if (this.pinned.has(family)) return;
    const folder = selection.kind === 'path' ? selection.folder : this.store.checkout(family, selection.version);
    const found = folder === undefined ? undefined : this.packages.inFolder(folder);
    // A subpackage's folder may be named as a package of its own.
    if (found) this.pinned.set(family, name === family ? found : familyOf(found));
  }

  private memberOf(family: Package, user: Package, dependency: Dependency): Package | undefined {
    const [name, subpackage] = fullName(user, dependency.name).split(':');
    if (subpackage === undefined) return family;
    const listed = this.packages.subpackagesOf(family).find(({ recipe }) => recipe.name === subpackage);
    if (listed) return listed;
    const selection = this.selectionOf(user, dependency, name);
    const atPath = selection.kind === 'path' ? this.packages.inFolder(selection.folder) : undefined;
    return atPath?.recipe.name === subpackage ? atPath : undefined;
  }

  private isWanted({ use }: Dependency, family: string): boolean {
    return use === 'required' || (this.selections.chosen?.has(family) ?? use === 'default');
  }

  private selectionOf(user: Package, { path, repository, version }: Dependency, family: string): Selection {
    const selected = this.selections.chosen?.get(family);
    if (selected) return selected;
    if (path !== undefined) return { kind: 'path', folder: resolvePath(user.folder, withSlashes(path)) };
    return { kind: repository ? 'commit' : 'version', version };
  }
}

/** `:part` stands for a subpackage of the user's own family. */
export function fullName(user: Package, written: string): string {
  return written.startsWith(':') ? familyOf(user).name + written : written;
}

/** Those of the top level and of all configurations, by name. */
export function allDependenciesOf(user: Package): Dependency[] {
  const { recipe } = user;
  return sortedByName(
    user,
    [recipe, ...recipe.configurations].flatMap(({ dependencies }) => dependencies),
  );
}

export function sortedByName(user: Package, dependencies: readonly Dependency[]): Dependency[] {
  return dependencies.toSorted((one, other) => compare(fullName(user, one.name), fullName(user, other.name)));
}

/** One branch of the search. Both maps are by family. */
interface Search {
  /** The versions that fit all ranges so far, the best first. */
  readonly open: Map<string, readonly Stored[]>;
  readonly chosen: Map<string, Package>;
  readonly seen: Set<Package>;
}

const MAX_TRIES = 500;
