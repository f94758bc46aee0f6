import type { FileStore } from '../../files/file-store';
import { baseName, isDSource, joinPath, parentOf, resolvePath, stemOf } from '../../files/paths';
import { SourceFile } from '../../files/source-file';
import type { ProjectProblem } from '../build';
import { ancestorsOf, fileIn } from '../places';
import { FILE_START, invalid, unreadable } from '../problems';
import { parseRecipe, valueIn, type Block, type Recipe, type Setting, type SettingName } from './recipe';

export const RECIPE_FILES = ['dub.json', 'dub.sdl'];

export interface Package {
  /** With its parent's, as in `kit:part`. */
  readonly name: string;
  readonly folder: string;
  /** The file that holds its recipe. */
  readonly file: string;
  /** With the source folders and configurations that dub assumes. */
  readonly recipe: Recipe;
  readonly parent: Package | undefined;
  readonly problems: readonly ProjectProblem[];
}

/** Reads each package once, for the length of one discovery. */
export class Packages {
  private readonly byFile = new Map<string, Package>();
  private readonly children = new Map<Package, Package[]>();

  constructor(private readonly files: FileStore) {}

  /** The package whose recipe lies in that folder, as a subpackage if a recipe above lists it. */
  inFolder(written: string): Package | undefined {
    const folder = this.files.realPath(written);
    const file = recipeIn(this.files, folder);
    if (!file) return undefined;
    for (const above of ancestorsOf(folder).slice(1)) {
      const outer = recipeIn(this.files, above);
      const parent = outer === undefined ? undefined : this.inFile(outer);
      const lists = parent?.recipe.subpackageFolders.some(({ path }) => this.folderOf(parent, path) === folder);
      const listed = parent && lists && this.subpackagesOf(parent).find((each) => each.file === file);
      if (listed) return listed;
    }
    return this.inFile(file);
  }

  /** `file` is a recipe or a single-file package. */
  inFile(file: string): Package {
    let known = this.byFile.get(file);
    if (!known) this.byFile.set(file, (known = this.read(file, undefined)));
    return known;
  }

  subpackagesOf(parent: Package): Package[] {
    let known = this.children.get(parent);
    if (known) return known;
    known = parent.recipe.inlineSubpackages.map((recipe) => this.packageOf(recipe, parent.file, parent, []));
    for (const { path } of parent.recipe.subpackageFolders) {
      const file = recipeIn(this.files, this.folderOf(parent, path));
      if (file) known.push(this.read(file, parent));
    }
    this.children.set(parent, known);
    return known;
  }

  private folderOf({ folder }: Pick<Package, 'folder'>, path: string): string {
    return this.files.realPath(resolvePath(folder, path.replaceAll('\\', '/')));
  }

  private read(file: string, parent: Package | undefined): Package {
    const source = this.files.read(file);
    const { recipe, faults } = parseRecipe(source.kind === 'source' ? source : new SourceFile('empty.sdl', ''));
    const problems = source.kind === 'source' ? faults.map((fault) => invalid(file, fault)) : [unreadable(source)];
    for (const { path, span } of recipe.subpackageFolders) {
      if (recipeIn(this.files, this.folderOf({ folder: parentOf(file) }, path))) continue;
      problems.push(
        invalid(file, { span, message: `The subpackage folder ${path} has no dub.json or dub.sdl.` }, 'warning'),
      );
    }
    return this.packageOf(recipe, file, parent, problems);
  }

  private packageOf(written: Recipe, file: string, parent: Package | undefined, problems: ProjectProblem[]): Package {
    const folder = parentOf(file);
    const name = written.name || (isDSource(file) ? stemOf(file) : baseName(folder));
    const recipe =
      isDSource(file) && !parent ? asSingleFile(written, file) : this.withDefaults({ ...written, name }, folder);
    return { name: parent ? `${parent.name}:${name}` : name, folder, file, recipe, parent, problems };
  }

  private withDefaults(recipe: Recipe, folder: string): Recipe {
    const isSet = (name: SettingName): boolean => recipe.settings.some((each) => each.name === name && !each.platform);
    const usual = ['source', 'src'].filter((name) => this.files.kindOf(joinPath(folder, name)) === 'folder');
    const assumed = (['sourcePaths', 'importPaths'] as const).filter((name) => !isSet(name));
    const settings = [...recipe.settings, ...assumed.map((name) => setting(name, usual))];
    if (recipe.configurations.length > 0) return { ...recipe, settings };

    const main = settings
      .flatMap(({ name, platform, values }) => (name === 'sourcePaths' && !platform ? values : []))
      .reverse()
      .flatMap((path) =>
        ['app.d', 'main.d', `${recipe.name}/main.d`, `${recipe.name}/app.d`].map((each) => `${path}/${each}`),
      )
      .filter((path) => this.files.kindOf(resolvePath(folder, path)) === 'file')
      .slice(0, 1);
    const type = valueIn(recipe, 'targetType') ?? 'autodetect';
    const ownMain = valueIn(recipe, 'mainSourceFile') !== undefined && type === 'executable';
    const application = block('application', [
      setting('targetType', ['executable']),
      ...(ownMain || main.length === 0 ? [] : [setting('mainSourceFile', main)]),
    ]);
    if (type === 'executable') return { ...recipe, settings, configurations: [application] };
    const hasApplication = type === 'autodetect' && main.length > 0;
    return { ...recipe, settings, configurations: [...(hasApplication ? [application] : []), block('library', [])] };
  }
}

export function recipeIn(files: FileStore, folder: string): string | undefined {
  return fileIn(files, folder, RECIPE_FILES);
}

function asSingleFile(recipe: Recipe, file: string): Recipe {
  const settings = [
    ...recipe.settings,
    setting('targetType', ['executable']),
    setting('mainSourceFile', [baseName(file)]),
  ];
  const configurations = recipe.configurations.length > 0 ? recipe.configurations : [block('application', [])];
  return { ...recipe, settings, configurations };
}

function setting(name: SettingName, values: readonly string[]): Setting {
  return { name, values, platform: '', span: FILE_START };
}

function block(name: string, settings: readonly Setting[]): Block {
  return { name, settings, dependencies: [], subConfigurations: new Map() };
}
