import { displayPath } from '../../files/paths';
import type { Span } from '../../text/span';
import type { ProjectProblem } from '../build';
import type { Discovery } from '../context';
import { absentSubmoduleAt, type Absence, type Place } from './absences';
import { targetTypeOf } from './configurations';
import { familyOf, type Package } from './packages';
import type { Block, Dependency } from './recipe';
import { fullName, sortedByName, type Resolved, type Resolver } from './resolver';

/** A package in one of its configurations. */
export interface Target {
  readonly package: Package;
  readonly configuration: Block;
  readonly type: string;
  /** By name. */
  readonly dependencies: Target[];
  /** The entry in one of the user's own recipes that leads to it. Undefined for the root. */
  readonly entry: Place | undefined;
}

export interface Graph {
  /** The root comes first, and the rest breadth first. */
  readonly targets: readonly Target[];
  /** The faults of the dependencies' recipes. */
  readonly problems: readonly ProjectProblem[];
  readonly absences: readonly Absence[];
}

/** The packages that the root uses when each is in that configuration. */
export function graphOf(
  context: Discovery,
  resolver: Resolver,
  root: Package,
  configurations: ReadonlyMap<Package, Block>,
): Graph {
  const targetOf = (owner: Package, entry: Place | undefined): Target => {
    const configuration = configurations.get(owner) ?? owner.recipe.configurations[0];
    return { package: owner, configuration, type: targetTypeOf(owner, configuration), dependencies: [], entry };
  };
  const targets = new Map([[root, targetOf(root, undefined)]]);
  const problems: ProjectProblem[] = [];
  const absences: Absence[] = [];
  // The map grows while it is read.
  for (const [user, target] of targets) {
    for (const dependency of dependenciesOf(target)) {
      const place = placeOf(context, target, dependency.span);
      const resolved = resolver.resolve(user, dependency);
      if (resolved.kind === 'unused') continue;
      if (resolved.kind !== 'found') {
        absences.push(absenceOf(context, root, user, resolved, place));
        continue;
      }
      let used = targets.get(resolved.package);
      if (!used) {
        targets.set(resolved.package, (used = targetOf(resolved.package, place)));
        problems.push(...faultsOf(context, resolved.package, place));
      }
      target.dependencies.push(used);
    }
  }
  return { targets: [...targets.values()], problems, absences };
}

/** Where to report on that span of a target's recipe: there, if the user works on it, else at the entry that leads to it. */
export function placeOf(context: Discovery, { package: { file }, entry }: Target, span: Span): Place {
  return entry && !context.isInWorkspace(file) ? entry : { file, span };
}

/** What the configuration says of a dependency wins over the top level. */
function dependenciesOf({ package: user, configuration }: Target): Dependency[] {
  const all = [...user.recipe.dependencies, ...configuration.dependencies];
  return sortedByName(user, [...new Map(all.map((each) => [fullName(user, each.name), each])).values()]);
}

function absenceOf(
  { files }: Discovery,
  root: Package,
  user: Package,
  resolved: Extract<Resolved, { family: string }>,
  place: Place,
): Absence {
  const { family } = resolved;
  if (resolved.kind === 'no-subpackage') {
    const [submodule] = familyOf(user).name === family ? familyOf(user).absences : [];
    const message = `The package ${family} has no subpackage "${resolved.subpackage}". Its imports are not checked.`;
    return submodule ?? { subject: `${family}:${resolved.subpackage}`, message, ...place };
  }
  const { selection } = resolved;
  if (selection.kind === 'path') {
    const folder = displayPath(user.folder, selection.folder);
    const message = `The dependency ${family} should be in ${folder}, which has no dub.json or dub.sdl. Correct the path.`;
    return (
      absentSubmoduleAt(files, user.folder, selection.folder, place) ?? { subject: selection.folder, message, ...place }
    );
  }
  const isExact = selection.kind === 'version' && /^\d[\w.+-]*$/.test(selection.version);
  const command = root.isSingleFile
    ? `dub build --single ${displayPath(root.folder, root.file)}`
    : 'dub upgrade --missing-only';
  const advice = `\`${command}\`${isExact ? ` or \`dub fetch ${family}@${selection.version}\`` : ''}`;
  const message = `The dependency ${family} ${selection.version} has not been fetched, so its imports are not checked. Run ${advice}.`;
  return { subject: family, message, ...place };
}

/** A recipe in the workspace shows its own fault; any other's shows where the user asks for the package. */
function faultsOf(context: Discovery, { name, file, problems }: Package, place: Place): ProjectProblem[] {
  const fault = problems.find(({ severity }) => severity === 'error');
  if (!fault) return [];
  if (context.isInWorkspace(file)) return [fault];
  const message = `The recipe of the dependency ${name}, ${file}, is broken. ${fault.message}`;
  return [{ code: 'project-invalid', severity: 'warning', ...place, message }];
}
