import type { SourceFile } from '../../files/source-file';
import { recipeCommentOf } from '../../syntax/scan/recipe-comment';
import type { Span } from '../../text/span';
import type { Fault } from '../problems';
import { parseJsonRecipe } from './json-tags';
import { parseSdl, type Tag } from './sdl';
import { parseRange } from './versions';

/** The settings that bear on modules. */
export type SettingName = keyof typeof SETTINGS;

export interface Setting {
  readonly name: SettingName;
  /** A suffix such as `linux-x86_64-ldc`; empty for all. */
  readonly platform: string;
  readonly values: readonly string[];
  readonly span: Span;
}

export interface Dependency {
  /** As written: `kit`, `kit:part` or `:part`. */
  readonly name: string;
  readonly span: Span;
  /** A version range, a branch, or a commit of `repository`. */
  readonly version: string;
  readonly path: string | undefined;
  readonly repository: string | undefined;
  readonly use: 'required' | 'default' | 'optional';
}

/** The top level of a recipe, or a configuration. */
export interface Block {
  readonly name: string;
  readonly settings: readonly Setting[];
  readonly dependencies: readonly Dependency[];
  /** The configuration that each dependency is to use. */
  readonly subConfigurations: ReadonlyMap<string, string>;
}

export interface Recipe extends Block {
  readonly configurations: readonly Block[];
  readonly buildTypes: readonly Block[];
  /** The compilers that `toolchainRequirements` says "no" to: `dmd`, `ldc` or `gdc`. */
  readonly refusedCompilers: readonly string[];
  readonly inlineSubpackages: readonly Recipe[];
  readonly subpackageFolders: readonly { readonly path: string; readonly span: Span }[];
}

export interface ParsedRecipe {
  readonly recipe: Recipe;
  readonly faults: readonly Fault[];
}

/** Reads `dub.json`, `dub.sdl` or the comment that heads a single-file package, as far as it is well formed. */
export function parseRecipe(source: SourceFile): ParsedRecipe {
  const comment = isRecipeFile(source.path) ? undefined : recipeCommentOf(source.text);
  const format = comment?.format ?? (source.path.endsWith('.json') ? 'json' : 'sdl');
  const { start, end } = comment?.body ?? { start: 0, end: source.text.length };
  // Blanks keep the offsets true.
  const text = ' '.repeat(start) + source.text.slice(start, end);
  const document = format === 'json' ? parseJsonRecipe(text, SETTINGS) : parseSdl(text);
  const faults: Fault[] = [];
  const recipe = recipeOf(document.tags, faults, true);
  return { recipe, faults: document.faults.length > 0 ? document.faults : faults };
}

export function isRecipeFile(path: string): boolean {
  return /\.(?:json|sdl)$/.test(path);
}

export function isSingleFilePackage({ text, path }: SourceFile): boolean {
  return !isRecipeFile(path) && !path.endsWith('.di') && recipeCommentOf(text) !== undefined;
}

/** The last value of a setting that takes one. */
export function valueIn({ settings }: Block, name: SettingName): string | undefined {
  return settings.findLast((setting) => setting.name === name)?.values[0];
}

const SETTINGS = {
  name: 'string',
  version: 'string',
  targetType: 'string',
  mainSourceFile: 'string',
  platforms: 'list',
  sourcePaths: 'list',
  importPaths: 'list',
  cSourcePaths: 'list',
  stringImportPaths: 'list',
  sourceFiles: 'list',
  excludedSourceFiles: 'list',
  injectSourceFiles: 'list',
  versions: 'list',
  debugVersions: 'list',
  dflags: 'list',
  buildOptions: 'list',
  buildRequirements: 'list',
  environments: 'pairs',
  buildEnvironments: 'pairs',
  preGenerateCommands: 'list',
  preBuildCommands: 'list',
} as const;
const TARGET_TYPES = 'autodetect none executable library sourceLibrary staticLibrary dynamicLibrary object'.split(' ');

function recipeOf(tags: readonly Tag[], faults: Fault[], mayNest: boolean): Recipe {
  const subpackages = mayNest ? tags.filter(({ name }) => name === 'subPackage') : [];
  const blocksOf = (kind: string): Block[] =>
    tags
      .filter((tag) => tag.name === kind && hasValues(tag, 1, 'a name', faults))
      .map(({ children, values }) => ({ ...blockOf(children, faults), name: values[0] }));
  const requirements = tags.flatMap(({ name, attributes }) =>
    name === 'toolchainRequirements' ? [...attributes] : [],
  );
  return {
    ...blockOf(tags, faults),
    configurations: blocksOf('configuration'),
    buildTypes: blocksOf('buildType'),
    refusedCompilers: requirements.flatMap(([tool, range]) => (range === 'no' ? tool : [])),
    inlineSubpackages: subpackages.flatMap((tag) =>
      tag.values.length > 0 ? [] : recipeOf(tag.children, faults, false),
    ),
    subpackageFolders: subpackages.flatMap(({ values, span }) => values.slice(0, 1).map((path) => ({ path, span }))),
  };
}

function blockOf(tags: readonly Tag[], faults: Fault[]): Block {
  const dependencies: Dependency[] = [];
  const subConfigurations = new Map<string, string>();
  for (const tag of tags) {
    if (tag.name === 'dependency' && hasValues(tag, 1, 'the name of a package', faults)) {
      dependencies.push(dependencyOf(tag, faults));
    } else if (tag.name === 'subConfiguration' && hasValues(tag, 2, 'a package and a configuration', faults)) {
      subConfigurations.set(tag.values[0], tag.values[1]);
    }
  }
  const settings = settingsOf(tags, faults);
  return {
    name: settings.find(({ name }) => name === 'name')?.values[0] ?? '',
    settings,
    dependencies,
    subConfigurations,
  };
}

function settingsOf(tags: readonly Tag[], faults: Fault[]): Setting[] {
  return tags.flatMap((tag) => {
    const { values, span, attributes } = tag;
    const name = tag.name as SettingName;
    if (!Object.hasOwn(SETTINGS, name)) return [];
    if (SETTINGS[name] === 'string' && !hasValues(tag, 1, 'one string', faults)) return [];
    if (SETTINGS[name] === 'pairs' && values.length % 2 === 1 && !hasValues(tag, 2, 'a name and a value', faults))
      return [];
    if (name === 'targetType' && !TARGET_TYPES.includes(values[0])) {
      faults.push({ span, message: `"${values[0]}" is no target type. Use one of: ${TARGET_TYPES.join(', ')}.` });
      return [];
    }
    return { name, values, span, platform: attributes.get('platform') ?? '' };
  });
}

function dependencyOf({ values, span, attributes }: Tag, faults: Fault[]): Dependency {
  const version = attributes.get('version') ?? '*';
  if (!attributes.has('path') && !attributes.has('repository') && !parseRange(version)) {
    const message = `"${version}" is no version range. Use a form such as "~>1.2", ">=1.2.0 <2.0.0", "1.2.3" or "~main".`;
    faults.push({ span, message });
  }
  const isOn = (name: string): boolean => attributes.get(name) === 'true' || attributes.get(name) === 'on';
  return {
    name: values[0],
    span,
    version: attributes.has('repository') || parseRange(version) ? version : '*',
    path: attributes.get('path'),
    repository: attributes.get('repository'),
    use: !isOn('optional') ? 'required' : isOn('default') ? 'default' : 'optional',
  };
}

function hasValues({ name, values, span }: Tag, count: number, what: string, faults: Fault[]): boolean {
  if (values.length !== count) faults.push({ span, message: `"${name}" needs ${what}.` });
  return values.length === count;
}
