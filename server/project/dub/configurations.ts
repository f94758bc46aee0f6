import { emptyBlock, type Package } from './packages';
import { matchesPlatform, type Platform } from './platform';
import { valueIn, type Block } from './recipe';
import { allDependenciesOf, fullName, type Resolver } from './resolver';

/**
 * One configuration for each package, as dub picks them: it drops each that some user or dependency of the package
 * cannot agree with, then keeps the first that is left, from the root down. The dependencies of all configurations have
 * a say. Where dub would give up, a package keeps the configurations that it had last.
 */
export function chooseConfigurations(
  resolver: Resolver,
  platform: Platform,
  root: Package,
  ofRoot: Block | undefined,
): Map<Package, Block> {
  const uses = usesFrom(resolver, root);
  const suitable = new Map([...uses.keys()].map((each) => [each, suitableConfigurations(each, platform)]));
  const open = new Map(suitable).set(root, ofRoot ? [ofRoot] : (suitable.get(root) ?? []));
  const accepts = (user: Package, own: Block, used: Package, theirs: Block): boolean => {
    const wanted = subConfigurationOf(user, own, used);
    if (wanted !== undefined) return theirs.name === wanted;
    const isProgram = (each: Block): boolean => targetTypeOf(used, each) === 'executable';
    return !isProgram(theirs) || (suitable.get(used) ?? []).every(isProgram);
  };
  const keep = (owner: Package, test: (configuration: Block) => boolean): boolean => {
    const before = open.get(owner) ?? [];
    const after = before.length > 1 ? before.filter(test) : before;
    const isNarrower = after.length > 0 && after.length < before.length;
    if (isNarrower) open.set(owner, after);
    return isNarrower;
  };
  const narrow = (user: Package, used: Package): boolean =>
    keep(used, (theirs) => (open.get(user) ?? []).some((own) => accepts(user, own, used, theirs))) ||
    keep(user, (own) => (open.get(used) ?? []).some((theirs) => accepts(user, own, used, theirs)));
  const settle = (): void => {
    for (let changed = true; changed;) {
      changed = false;
      for (const [user, all] of uses) for (const used of all) changed = narrow(user, used) || changed;
    }
  };
  settle();
  for (const owner of uses.keys()) {
    const first = open.get(owner)?.[0];
    if (keep(owner, (each) => each === first)) settle();
  }
  return new Map([...open].map(([owner, [first]]) => [owner, first]));
}

export function targetTypeOf({ recipe }: Package, configuration: Block): string {
  return valueIn(configuration, 'targetType') ?? valueIn(recipe, 'targetType') ?? 'library';
}

/** The packages that each one uses in any configuration. The keys are in dub's order: depth first, by name. */
function usesFrom(resolver: Resolver, root: Package): Map<Package, Package[]> {
  const uses = new Map<Package, Package[]>();
  const pending = [root];
  for (let user = pending.pop(); user; user = pending.pop()) {
    if (uses.has(user)) continue;
    const used: Package[] = [];
    for (const dependency of allDependenciesOf(user)) {
      const resolved = resolver.resolve(user, dependency);
      if (resolved.kind === 'found') used.push(resolved.package);
    }
    uses.set(user, used);
    pending.push(...used.toReversed());
  }
  return uses;
}

/** With none for the platform, dub uses the top level of the recipe alone. */
function suitableConfigurations({ recipe }: Package, platform: Platform): Block[] {
  const suitable = recipe.configurations.filter(({ settings }) => {
    const platforms = settings.flatMap(({ name, values }) => (name === 'platforms' ? values : []));
    return platforms.length === 0 || platforms.some((suffix) => matchesPlatform(platform, suffix));
  });
  return suitable.length > 0 ? suitable : [emptyBlock('')];
}

/** What the user's configuration says wins over its top level. */
function subConfigurationOf(user: Package, configuration: Block, used: Package): string | undefined {
  const wishes = [...configuration.subConfigurations, ...user.recipe.subConfigurations];
  return wishes.find(([name]) => fullName(user, name) === used.name)?.[1];
}
