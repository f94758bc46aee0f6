// What can be learnt about a place by looking upwards, with no walk.
import type { FileStore } from '../files/file-store';
import { joinPath, parentOf } from '../files/paths';
import { COMPILE_COMMANDS_FILE, findCompileCommands, hasGenerator } from './compile-commands';
import { RECIPE_FILES } from './dub/packages';
import { isSourceFolder } from './inference/sites';
import { ancestorsOf, fileIn, holdsEverything } from './places';
import { SETTINGS_FILE } from './settings';

/** The nearest folder, this one included, that has a recipe, a settings file or compile commands. */
export function enclosingProjectFolder(files: FileStore, folder: string): string | undefined {
  return projectAncestors(files, folder).find(
    (above) =>
      fileIn(files, above, [SETTINGS_FILE, ...RECIPE_FILES]) ??
      (hasGenerator(files, above) ? findCompileCommands(files, above) : fileIn(files, above, USUAL_COMMANDS)),
  );
}

/** Whether the folder is the top of a repository, or has a recipe or settings file. */
export function isProjectFolder(files: FileStore, folder: string): boolean {
  return ['.git', SETTINGS_FILE, ...RECIPE_FILES].some((name) => files.kindOf(joinPath(folder, name)));
}

export function settingsFileFor(files: FileStore, folder: string): string | undefined {
  return ancestorsOf(folder)
    .map((above) => joinPath(above, SETTINGS_FILE))
    .find((file) => files.kindOf(file) === 'file');
}

/** A build script in this folder or above it in the same repository. */
export function buildScriptAbove(files: FileStore, folder: string): string | undefined {
  const upwards = projectAncestors(files, folder);
  const isInRepository = files.kindOf(joinPath(upwards[upwards.length - 1], '.git')) !== undefined;
  const places = isInRepository ? upwards : isSourceFolder(folder) ? [folder, parentOf(folder)] : [folder];
  return places.flatMap(
    (place) => fileIn(files, place, ['Makefile', 'makefile', 'meson.build', 'CMakeLists.txt']) ?? [],
  )[0];
}

/** A folder such as the home folder or `/tmp` holds too much to walk for the sake of one file. */
export function isHomeOrAbove(env: NodeJS.ProcessEnv, folder: string): boolean {
  return parentOf(folder) === parentOf(parentOf(folder)) || holdsEverything(env, folder);
}

/** A project does not reach into a repository that is checked out below it. */
function projectAncestors(files: FileStore, folder: string): string[] {
  const upwards = ancestorsOf(folder);
  const repository = upwards.findIndex((above) => files.kindOf(joinPath(above, '.git')));
  return repository < 0 ? upwards : upwards.slice(0, repository + 1);
}

const USUAL_COMMANDS = [COMPILE_COMMANDS_FILE, `build/${COMPILE_COMMANDS_FILE}`];
