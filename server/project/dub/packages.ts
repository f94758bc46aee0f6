import { readPart } from '../../files/disk';
import type { FileStore } from '../../files/file-store';
import { baseName, extensionOf, joinPath, parentOf, resolvePath, stemOf, withSlashes } from '../../files/paths';
import { SourceFile } from '../../files/source-file';
import type { ProjectProblem } from '../build';
import { ancestorsOf, fileIn } from '../places';
import { FILE_START, invalid, unreadable } from '../problems';
import { Absences, absentSubmoduleAt, type Absence } from './absences';
import {
  isRecipeFile,
  isSingleFilePackage,
  parseRecipe,
  valueIn,
  type Block,
  type Recipe,
  type Setting,
  type SettingName,
} from './recipe';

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
  /** Whether its recipe is a comment in its only source file. */
  readonly isSingleFile: boolean;
  readonly problems: readonly ProjectProblem[];
  /** The git submodules that should hold subpackages. */
  readonly absences: readonly Absence[];
}

/** Reads each package once, for the length of one discovery. */
export class Packages {
  readonly absences = new Absences();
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
    known = parent.recipe.inlineSubpackages.map((recipe) => this.packageOf(recipe, parent.file, parent));
    for (const { path } of parent.recipe.subpackageFolders) {
      const file = recipeIn(this.files, this.folderOf(parent, path));
      if (file) known.push(this.read(file, parent));
    }
    this.children.set(parent, known);
    return known;
  }

  private folderOf({ folder }: Pick<Package, 'folder'>, path: string): string {
    return this.files.realPath(resolvePath(folder, withSlashes(path)));
  }

  private read(file: string, parent: Package | undefined): Package {
    const source = this.files.read(file);
    const { recipe, faults } = parseRecipe(source.kind === 'source' ? source : new SourceFile('empty.sdl', ''));
    const problems = source.kind === 'source' ? faults.map((fault) => invalid(file, fault)) : [unreadable(source)];
    const absences: Absence[] = [];
    for (const { path, span } of recipe.subpackageFolders) {
      if (recipeIn(this.files, this.folderOf({ folder: parentOf(file) }, path))) continue;
      const submodule = absentSubmoduleAt(this.files, parentOf(file), path, { file, span });
      const message = `The subpackage folder ${path} has no dub.json or dub.sdl.`;
      if (submodule) absences.push(submodule);
      else problems.push(invalid(file, { span, message }, 'warning'));
    }
    return { ...this.packageOf(recipe, file, parent), problems, absences };
  }

  private packageOf(written: Recipe, file: string, parent: Package | undefined): Package {
    const folder = parentOf(file);
    const isSingleFile = !isRecipeFile(file) && !parent;
    const name = written.name || (isSingleFile ? stemOf(file) : baseName(folder));
    const named = { ...written, name };
    const recipe = withoutOtherMains(this.withDefaults(isSingleFile ? asSingleFile(named, file) : named, folder));
    const fullName = parent ? `${parent.name}:${name}` : name;
    return { name: fullName, folder, file, recipe, parent, isSingleFile, problems: [], absences: [] };
  }

  private withDefaults(recipe: Recipe, folder: string): Recipe {
    const isSet = (name: SettingName): boolean => recipe.settings.some((each) => each.name === name && !each.platform);
    const usual = ['source', 'src'].filter((name) => this.files.kindOf(joinPath(folder, name)) === 'folder');
    const assumed = (['sourcePaths', 'importPaths'] as const).filter((name) => !isSet(name));
    const settings = [...recipe.settings, ...assumed.map((name) => setting(name, usual))];
    if (!isSet('stringImportPaths') && this.files.kindOf(joinPath(folder, 'views'))) {
      settings.push(setting('stringImportPaths', ['views']));
    }
    if (recipe.configurations.length > 0) return { ...recipe, settings };

    const main = settings
      .flatMap(({ name, platform, values }) => (name === 'sourcePaths' && !platform ? values : []))
      .reverse()
      .flatMap((path) =>
        ['app.d', 'main.d', `${recipe.name}/main.d`, `${recipe.name}/app.d`].map(
          (each) => `${path.replace(/[\\/]$/, '')}/${each}`,
        ),
      )
      .filter((path) => this.files.kindOf(resolvePath(folder, path)) === 'file')
      .slice(0, 1);
    const type = valueIn(recipe, 'targetType') ?? 'autodetect';
    const ownMain = valueIn(recipe, 'mainSourceFile') !== undefined && type === 'executable';
    const application = {
      ...emptyBlock('application'),
      settings: [
        setting('targetType', ['executable']),
        ...(ownMain || main.length === 0 ? [] : [setting('mainSourceFile', main)]),
      ],
    };
    if (type === 'executable') return { ...recipe, settings, configurations: [application] };
    const hasApplication = type === 'autodetect' && main.length > 0;
    return { ...recipe, settings, configurations: [...(hasApplication ? [application] : []), emptyBlock('library')] };
  }
}

export function recipeIn(files: FileStore, folder: string): string | undefined {
  return fileIn(files, folder, RECIPE_FILES);
}

/** The package itself, or the one that it is a subpackage of. */
export function familyOf(member: Package): Package {
  return member.parent ?? member;
}

/** Whether that is a single-file package with no ending to its name. Of other files, only the first bytes are read. */
export function isDubScript(files: FileStore, path: string): boolean {
  if (extensionOf(path) !== '' || files.kindOf(path) !== 'file') return false;
  const start = readPart(path, 0, 128);
  const source = 'value' in start && /^#!.*\bdub\b/.test(start.value.toString('latin1')) && files.source(path);
  return !!source && isSingleFilePackage(source);
}

export function emptyBlock(name: string): Block {
  return { name, settings: [], dependencies: [], subConfigurations: new Map() };
}

function asSingleFile(recipe: Recipe, file: string): Recipe {
  const settings = [
    ...recipe.settings,
    setting('sourcePaths', []),
    setting('importPaths', []),
    setting('targetType', ['executable']),
    setting('mainSourceFile', [file]),
  ];
  return { ...recipe, settings };
}

/** Each configuration excludes the main files of the others, unless it lists them. */
function withoutOtherMains(recipe: Recipe): Recipe {
  const mains = recipe.configurations.flatMap((each) => valueIn(each, 'mainSourceFile') ?? []);
  const configurations = recipe.configurations.map((configuration) => {
    const own = configuration.settings.flatMap(({ name, values }) =>
      name === 'sourceFiles' || name === 'mainSourceFile' ? values : [],
    );
    const others = setting(
      'excludedSourceFiles',
      mains.filter((main) => !own.includes(main)),
    );
    return { ...configuration, settings: [...configuration.settings, others] };
  });
  return { ...recipe, configurations };
}

function setting(name: SettingName, values: readonly string[]): Setting {
  return { name, values, platform: '', span: FILE_START };
}
