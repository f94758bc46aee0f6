import type { FileStore } from '../../files/file-store';
import { resolvePath, withSlashes } from '../../files/paths';
import type { Span } from '../../text/span';
import { isGlob } from '../globs';
import type { Target } from './graph';
import { matchesPlatform, type Platform } from './platform';
import type { Block, SettingName } from './recipe';
import { expandVariables } from './variables';

/** One value of a setting, as written. */
export interface Entry {
  readonly value: string;
  readonly span: Span;
}

/** Reads the settings of the targets of one build: for its platform, and with dub's variables expanded. */
export class TargetSettings {
  /** dub's default, unless `DFLAGS` takes its place. */
  readonly buildType: 'debug' | '$DFLAGS';
  private environments: Map<Target, Map<string, string>> | undefined;

  constructor(
    private readonly files: FileStore,
    private readonly env: NodeJS.ProcessEnv,
    /** The variables of dub's settings, which recipes override and which override `env`. */
    private readonly defaults: ReadonlyMap<string, string>,
    private readonly targets: readonly Target[],
    private readonly platform: Platform,
  ) {
    this.buildType = env.DFLAGS === undefined ? 'debug' : '$DFLAGS';
  }

  values(target: Target, name: SettingName, blocks = blocksOf(target)): string[] {
    return this.entries(blocks, name).map(({ value }) => this.expand(target, value));
  }

  paths(target: Target, name: SettingName, blocks = blocksOf(target)): string[] {
    return this.entries(blocks, name).map(({ value }) => this.pathOf(target, value));
  }

  /** The paths that the recipe gives that setting anywhere: in any configuration, and for any platform. */
  pathsAnywhere(target: Target, name: SettingName): string[] {
    const { recipe } = target.package;
    return [recipe, ...recipe.configurations]
      .flatMap(({ settings }) => settings.flatMap((setting) => (setting.name === name ? setting.values : [])))
      .map((value) => this.pathOf(target, value));
  }

  entries(blocks: readonly Block[], name: SettingName): Entry[] {
    return blocks
      .flatMap(({ settings }) => settings)
      .filter((setting) => setting.name === name && matchesPlatform(this.platform, setting.platform))
      .flatMap(({ values, span }) => values.map((value) => ({ value, span })));
  }

  pathOf(target: Target, written: string): string {
    const path = resolvePath(target.package.folder, withSlashes(this.expand(target, written)));
    return isGlob(written) && !this.files.kindOf(path) ? path : this.files.realPath(path);
  }

  expand(target: Target, value: string): string {
    return expandVariables(
      value,
      (name) =>
        this.builtIn(target, name) ?? this.environmentOf(target).get(name) ?? this.defaults.get(name) ?? this.env[name],
    );
  }

  private builtIn(target: Target, name: string): string | undefined {
    const { systems, architectures } = this.platform;
    switch (name) {
      case 'PACKAGE_DIR':
        return target.package.folder;
      case 'ROOT_PACKAGE_DIR':
        return this.targets[0].package.folder;
      case 'ARCH':
        return architectures[0];
      case 'PLATFORM':
        return systems.find((system) => system !== 'posix') ?? systems[0];
      case 'PLATFORM_POSIX':
        return systems.includes('posix') ? 'posix' : systems[0];
      case 'BUILD_TYPE':
        return this.buildType;
    }
    const isNamed = (other: Target): boolean =>
      `${other.package.name.toUpperCase().replaceAll('-', '_')}_PACKAGE_DIR` === name;
    return this.targets.find(isNamed)?.package.folder;
  }

  /** A package shares its `environments` with its direct dependencies, and sees theirs. The user's value wins. */
  private environmentOf(target: Target): ReadonlyMap<string, string> {
    if (!this.environments) {
      const shared = (this.environments = new Map(this.targets.map((each) => [each, this.ownEnvironment(each)])));
      for (const user of depthFirst(this.targets[0])) {
        for (const used of user.dependencies) {
          for (const [name, value] of this.ownEnvironment(user)) shared.get(used)?.set(name, value);
          for (const [name, value] of shared.get(used) ?? []) shared.get(user)?.set(name, value);
        }
      }
    }
    const written = [...(this.environments.get(target) ?? [])];
    const valueOf = (name: string): string | undefined => this.builtIn(target, name) ?? this.env[name];
    return new Map(written.map(([name, value]) => [name, expandVariables(value, valueOf)]));
  }

  /** For these settings alone, the top level wins over the configuration. */
  private ownEnvironment(target: Target): Map<string, string> {
    const blocks = blocksOf(target).toReversed();
    const words = (['environments', 'buildEnvironments'] as const).flatMap((name) => this.entries(blocks, name));
    return new Map(words.flatMap(({ value }, index) => (index % 2 === 1 ? [[words[index - 1].value, value]] : [])));
  }
}

function depthFirst(root: Target): Set<Target> {
  const order = new Set<Target>();
  const pending = [root];
  for (let target = pending.pop(); target; target = pending.pop()) {
    if (order.size < order.add(target).size) pending.push(...target.dependencies.toReversed());
  }
  return order;
}

/** The top level of the target's recipe, then its configuration. */
export function blocksOf({ package: { recipe }, configuration }: Target): readonly Block[] {
  return [recipe, configuration];
}
