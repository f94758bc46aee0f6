// Which package on disk each dependency means, as dub would decide without the network.
import { resolvePath } from '../../files/paths';
import type { PackageStore, Stored } from './package-store';
import { familyOf, type Package, type Packages } from './packages';
import type { Dependency } from './recipe';
import type { Selection, Selections } from './selections';
import { parseRange } from './versions';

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
  private readonly pinned = new Map<string, Choice>();
  private readonly choices: Choices;
  private triesLeft = MAX_TRIES;

  constructor(
    private readonly packages: Packages,
    private readonly store: PackageStore,
    private readonly selections: Selections,
    root: Package,
  ) {
    const family = familyOf(root);
    const start: Choices = new Map([[family.name, { package: family, version: undefined }]]);
    const search = (isStrict: boolean): Choices | undefined =>
      this.search(requestsOf(root, false, undefined), new Map(start), new Set([root]), isStrict);
    let pins: number;
    do {
      pins = this.pinned.size;
      this.choices = search(true) ?? search(false) ?? start;
    } while (this.pinned.size > pins);
  }

  resolve(user: Package, dependency: Dependency): Resolved {
    const [family, subpackage] = fullName(user, dependency.name).split(':');
    const choice = this.choiceFor(user, family, this.choices);
    const found = choice && this.memberOf(choice.package, user, dependency);
    if (found) return { kind: 'found', package: found };
    if (dependency.use !== 'required' && !this.selections.chosen?.has(family)) return { kind: 'unused' };
    if (choice) return { kind: 'no-subpackage', family, subpackage };
    return { kind: 'missing', family, selection: this.selectionOf(user, dependency, family) };
  }

  /**
   * Depth first, the best version first. A strict search goes back when a choice fails a later range or needs a package
   * that is not there. When no such search succeeds, a lenient one keeps each first choice.
   */
  private search(
    first: Request | undefined,
    choices: Choices,
    seen: Set<Package>,
    isStrict: boolean,
  ): Choices | undefined {
    let next = first;
    while (next) {
      const request = next;
      const { user, dependency } = request;
      next = request.next;
      const [family] = fullName(user, dependency.name).split(':');
      if (!this.isWanted(dependency, family) && !choices.has(family)) continue;
      const selection = this.selectionOf(user, dependency, family);
      const mayFail = isStrict && dependency.use === 'required';
      if (selection.kind !== 'version') this.pin(family, selection, dependency);
      const choice = this.choiceFor(user, family, choices) ?? this.pinned.get(family);
      if (choice) {
        const fits = selection.kind !== 'version' || !choice.version || parseRange(selection.version)?.(choice.version);
        if (!fits && mayFail) return undefined;
        if (!choices.has(family)) choices.set(family, choice);
        const found = this.memberOf(choice.package, user, dependency);
        if (found && seen.size < seen.add(found).size) {
          next = requestsOf(found, request.hasAlternative || choice.version !== undefined, next);
        }
        continue;
      }
      const candidates = selection.kind === 'version' ? this.store.matching(family, selection.version) : [];
      if (isStrict && candidates.length > (mayFail ? 1 : 0)) {
        const found = this.tryEach(request, family, candidates, choices, seen);
        if (found || mayFail) return found;
        continue;
      }
      const only = candidates.length > 0 ? this.choiceOf(candidates[0]) : undefined;
      if (only) choices.set(family, only);
      if (only) next = request;
      else if (mayFail && request.hasAlternative) return undefined;
    }
    return choices;
  }

  private tryEach(
    request: Request,
    family: string,
    candidates: readonly Stored[],
    choices: Choices,
    seen: ReadonlySet<Package>,
  ): Choices | undefined {
    for (const candidate of candidates) {
      if (--this.triesLeft < 0) break;
      const choice = this.choiceOf(candidate);
      const found = choice && this.search(request, new Map(choices).set(family, choice), new Set(seen), true);
      if (found) return found;
    }
    return undefined;
  }

  private choiceOf({ folder, version }: Stored): Choice | undefined {
    const found = this.packages.inFolder(folder);
    return found && { package: found, version };
  }

  private choiceFor(user: Package, family: string, choices: Choices): Choice | undefined {
    const own = familyOf(user);
    return own.name === family ? { package: own, version: undefined } : choices.get(family);
  }

  private pin(family: string, selection: Selection, { name }: Dependency): void {
    if (this.pinned.has(family)) return;
    const folder = selection.kind === 'path' ? selection.folder : this.store.checkout(family, selection.version);
    const found = folder === undefined ? undefined : this.packages.inFolder(folder);
    // A subpackage's folder may be named as a package of its own.
    if (found) this.pinned.set(family, { package: name === family ? found : familyOf(found), version: undefined });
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
    if (path !== undefined) return { kind: 'path', folder: resolvePath(user.folder, path.replaceAll('\\', '/')) };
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
  return dependencies.toSorted((one, other) => {
    const [a, b] = [fullName(user, one.name), fullName(user, other.name)];
    return a < b ? -1 : Number(a > b);
  });
}

interface Choice {
  readonly package: Package;
  /** Undefined if it fits every range. */
  readonly version: string | undefined;
}

type Choices = Map<string, Choice>;

/** A dependency that is still to be met. The list is linked so that the branches of the search can share it. */
interface Request {
  readonly user: Package;
  readonly dependency: Dependency;
  /** Whether a choice of version led to it, so that another choice might avoid it. */
  readonly hasAlternative: boolean;
  readonly next: Request | undefined;
}

const MAX_TRIES = 500;

function requestsOf(user: Package, hasAlternative: boolean, rest: Request | undefined): Request | undefined {
  return allDependenciesOf(user).reduceRight((next, dependency) => ({ user, dependency, hasAlternative, next }), rest);
}
