import { isArchivePath, isDSource, isWithin } from '../files/paths';
import { walk } from '../files/walk';
import type { Work } from '../files/work';
import { holdsFile, type Build } from './build';
import type { Discovery, ProjectParts } from './context';
import { globTest, isGlob } from './globs';
import { isForeign } from './inference/foreign-files';
import type { Home } from './other-files';
import { holdsEverything, writtenPath } from './places';
import { invalid } from './problems';
import { settingOf } from './settings';

/** Makes roots of the files that the settings name, in the build that held the first of them. */
export function* withRootsSetting(context: Discovery, home: Home, parts: ProjectParts): Work<ProjectParts> {
  const { files, settings, options, flagInputs } = context;
  const { value = [], layer = settings[0] } = settingOf(settings, 'roots') ?? {};
  const problems = [...parts.problems];
  const roots = new Set<string>();
  for (const [index, written] of (layer.folder === home.folder ? value : []).entries()) {
    const path = writtenPath(options.env, layer.folder, written);
    const isPattern = isGlob(written) && !files.kindOf(path);
    const found = isPattern
      ? home.sources.filter(globTest(layer.folder, [path])).filter((file) => !isForeign(files, file))
      : yield* sourcesAt(context, path);
    for (const file of found) roots.add(file);
    if (found.length > 0) continue;
    const message = `The setting "roots" names ${written}, but there is no such source file.`;
    problems.push(invalid(layer.file, { span: layer.spanAt(['roots', index]), message }, 'warning'));
  }
  for (const path of settingOf(settings, 'flags')?.layer.folder === home.folder ? flagInputs : []) {
    if (files.kindOf(path) === 'file') for (const file of yield* sourcesAt(context, path)) roots.add(file);
  }
  const [first] = roots;
  if (first === undefined) return { ...parts, problems };

  const host = parts.builds.find((build) => holdsFile(build, first)) ?? parts.builds[0];
  const outside = [...roots].filter((path) => !isWithin(home.folder, path));
  const without = (build: Build): Build => ({
    ...build,
    looseFiles: build.looseFiles.filter((path) => !roots.has(path)),
  });
  const joint: Build = {
    ...without(host),
    label: host.roots.length > 0 ? host.label : 'the setting "roots"',
    roots: [...new Set([...roots, ...host.roots])],
    dependencyFolders: [...host.dependencyFolders, ...outside],
  };
  return { ...parts, builds: [joint, ...parts.builds.filter((build) => build !== host).map(without)], problems };
}

/** A folder or an archive stands for the D files in it. */
function* sourcesAt({ files, options }: Discovery, path: string): Work<string[]> {
  if (holdsEverything(options.env, path)) return [];
  if (files.kindOf(path) === 'file' && !isArchivePath(path)) return [files.realPath(path)];
  const found = yield* walk(files, path, (name, kind) => name[0] !== '.' && (kind === 'folder' || isDSource(name)));
  return found.map((file) => file.path);
}
