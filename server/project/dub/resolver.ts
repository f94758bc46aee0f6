import { displayPath, isDSource, resolvePath } from '../../files/paths';
import type { Span } from '../../text/span';
import type { Gap, ProjectProblem } from '../build';
import type { Discovery } from '../context';
import { PackageStore } from './package-store';
import type { Package, Packages } from './packages';
import { matchesPlatform, type Platform } from './platform';
import { valueIn, type Block, type Dependency, type Setting } from './recipe';
import { selectionsOf, type Selection, type Selections } from './selections';

/** A package in one of its configurations. */
export interface Target {
  readonly package: Package;
  readonly configuration: Block;
  readonly type: string;
  /** What the packages that use it add to its settings. */
  readonly added: Setting[];
  readonly dependencies: Target[];
}

export interface Graph {
  /** The root comes first. */
  readonly targets: readonly Target[];
  readonly problems: readonly ProjectProblem[];
  readonly gaps: readonly Gap[];
}

/** Finds the dependencies of one root package on disk, as dub would without the network. */
export class Resolver {
  private readonly selections: Selections;
  private readonly store: PackageStore;

  constructor(
    private readonly context: Discovery,
    private readonly packages: Packages,
    private readonly root: Package,
    private readonly platform: Platform,
  ) {
    const { files, options } = context;
    this.selections = isDSource(root.file) ? { chosen: undefined, problems: [] } : selectionsOf(files, root);
    this.store = new PackageStore(files, packages, options.env, (root.parent ?? root).folder);
  }

  /** The first that suits the platform. A dependency is never built as a program if it can be a library. */
  defaultConfiguration(owner: Package): Block {
    const { configurations } = owner.recipe;
    const suitable = configurations.filter(({ settings }) => {
      const platforms = settings.flatMap(({ name, values }) => (name === 'platforms' ? values : []));
      return platforms.length === 0 || platforms.some((suffix) => matchesPlatform(this.platform, suffix));
    });
    const usable = suitable.find((each) => owner === this.root || typeOf(owner, each) !== 'executable');
    return usable ?? suitable[0] ?? configurations[0];
  }

  resolve(configuration: Block): Graph {
    // A package may be asked for in a certain configuration after it was reached in its default one.
    const requested = new Map<string, string>();
    for (;;) {
      const known = requested.size;
      const graph = this.traverse(configuration, requested);
      if (requested.size === known) return graph;
    }
  }

  private traverse(configuration: Block, requested: Map<string, string>): Graph {
    const { root } = this;
    const visits = new Map<Package, Visit>([[root, { target: targetOf(root, configuration), blame: undefined }]]);
    const family = root.parent ?? root;
    const families = new Map([[family.name, family]]);
    const missing = new Map<string, ProjectProblem>();
    const problems = [...root.problems, ...this.selections.problems];
    // The map grows while it is read, which makes this a breadth-first search.
    for (const [user, { target, blame }] of visits) {
      for (const { dependency, wanted } of dependenciesOf(target)) {
        const name = fullName(user, dependency.name);
        const [familyName] = name.split(':');
        if (!this.isUsed(dependency, familyName, families)) continue;
        const place =
          blame && !this.context.isInWorkspace(user.file) ? blame : { file: user.file, span: dependency.span };
        const found = this.locate(user, dependency, families);
        if (typeof found === 'string') {
          if (dependency.use !== 'required' && !this.selections.chosen?.has(familyName)) continue;
          if (!missing.has(familyName)) missing.set(familyName, warning('project-dependency-missing', place, found));
          continue;
        }
        if (wanted !== undefined && !requested.has(name)) requested.set(name, wanted);
        let visit = visits.get(found);
        if (!visit) {
          const chosen = found.recipe.configurations.find((each) => each.name === requested.get(name));
          visits.set(
            found,
            (visit = { target: targetOf(found, chosen ?? this.defaultConfiguration(found)), blame: place }),
          );
          problems.push(...this.faultsOf(found, place));
        }
        visit.target.added.push(...dependency.settings);
        target.dependencies.push(visit.target);
      }
    }
    const isBroken = missing.size > 0 || problems.some(({ severity }) => severity === 'error');
    const isPartial = [...visits.keys()].some((each) => each.problems.length > 0);
    return {
      targets: [...visits.values()].map(({ target }) => target),
      problems: [...problems, ...missing.values()],
      gaps: isBroken || isPartial ? [{ kind: 'reported' }] : [],
    };
  }

  private isUsed({ use }: Dependency, familyName: string, families: ReadonlyMap<string, Package>): boolean {
    const { chosen } = this.selections;
    if (use === 'required' || families.has(familyName)) return true;
    return chosen ? chosen.has(familyName) : use === 'default';
  }

  /** The package, or else a message that says what to do. */
  private locate(user: Package, dependency: Dependency, families: Map<string, Package>): Package | string {
    const name = fullName(user, dependency.name);
    const [familyName] = name.split(':');
    const own = user.parent ?? user;
    let family = familyName === own.name ? own : families.get(familyName);
    const selection = this.selections.chosen?.get(familyName) ?? selectionIn(user, dependency);
    const inFolder = selection.kind === 'path' ? this.packages.inFolder(selection.folder) : undefined;
    if (!family) {
      const folder = selection.kind === 'path' ? undefined : this.store.find(familyName, selection.version);
      const found = folder === undefined ? inFolder : this.packages.inFolder(folder);
      if (!found) return this.adviceOn(familyName, selection);
      // A subpackage's folder may be named as a package of its own.
      if (name === familyName) family = found;
      else family = found.parent ?? found;
      families.set(familyName, family);
    }
    if (name === familyName) return family;
    const part = name.slice(familyName.length);
    const subpackage = this.packages.subpackagesOf(family).find((each) => each.name === family.name + part);
    if (subpackage) return subpackage;
    if (inFolder && `:${inFolder.recipe.name}` === part) return inFolder;
    return `The package ${familyName} has no subpackage "${part.slice(1)}". Its imports are not checked.`;
  }

  private adviceOn(name: string, selection: Selection): string {
    if (selection.kind === 'path') {
      const folder = displayPath(this.root.folder, selection.folder);
      return `The dependency ${name} should be in ${folder}, which has no dub.json or dub.sdl. Correct the path, or run \`git submodule update --init\` if it is a submodule.`;
    }
    const isExact = selection.kind === 'version' && /^\d[\w.+-]*$/.test(selection.version);
    const single = isDSource(this.root.file) ? ` --single ${displayPath(this.root.folder, this.root.file)}` : '';
    const command = single ? `dub build${single}` : 'dub upgrade --missing-only';
    const advice = `\`${command}\`${isExact ? ` or \`dub fetch ${name}@${selection.version}\`` : ''}`;
    return `The dependency ${name} ${selection.version} has not been fetched, so its imports are not checked. Run ${advice}.`;
  }

  /** A recipe in the workspace shows its own fault; any other's shows where the user asks for the package. */
  private faultsOf({ name, file, problems }: Package, place: Place): ProjectProblem[] {
    const fault = problems.find(({ severity }) => severity === 'error');
    if (!fault) return [];
    if (this.context.isInWorkspace(file)) return [fault];
    return [
      warning('project-invalid', place, `The recipe of the dependency ${name}, ${file}, is broken. ${fault.message}`),
    ];
  }
}

interface Place {
  readonly file: string;
  readonly span: Span;
}

interface Visit {
  readonly target: Target;
  /** The entry in one of the user's own recipes that leads to it. */
  readonly blame: Place | undefined;
}

function warning(code: ProjectProblem['code'], place: Place, message: string): ProjectProblem {
  return { code, severity: 'warning', ...place, message };
}

function targetOf(owner: Package, configuration: Block): Target {
  return { package: owner, configuration, type: typeOf(owner, configuration), added: [], dependencies: [] };
}

/** With the configuration that each is asked for. What the target's configuration says wins over the top level. */
function dependenciesOf(target: Target): { dependency: Dependency; wanted: string | undefined }[] {
  const blocks = [target.package.recipe, target.configuration];
  const nameOf = (written: string): string => fullName(target.package, written);
  const wishes = new Map(
    blocks.flatMap((each) => [...each.subConfigurations].map(([name, wish]) => [nameOf(name), wish])),
  );
  const byName = new Map(blocks.flatMap((each) => each.dependencies.map((one) => [nameOf(one.name), one])));
  return [...byName].map(([name, dependency]) => ({ dependency, wanted: wishes.get(name) }));
}

function typeOf({ recipe }: Package, configuration: Block): string {
  return valueIn(configuration, 'targetType') ?? valueIn(recipe, 'targetType') ?? 'library';
}

function fullName(user: Package, written: string): string {
  return written.startsWith(':') ? (user.parent ?? user).name + written : written;
}

function selectionIn(user: Package, { path, repository, version }: Dependency): Selection {
  if (path !== undefined) return { kind: 'path', folder: resolvePath(user.folder, path.replaceAll('\\', '/')) };
  return { kind: repository ? 'commit' : 'version', version };
}
