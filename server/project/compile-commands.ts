import type { FileStore } from '../files/file-store';
import { displayPath, isDSource, isWithin, parentOf, resolvePath } from '../files/paths';
import type { Work } from '../files/work';
import type { Build, ImportPath } from './build';
import { splitWords } from './command-words';
import type { Discovery, ProjectParts } from './context';
import { applyFlags } from './flags';
import { separatePrograms } from './inference/infer-builds';
import { moduleAt, type Module } from './inference/sites';
import { isRecord, parseJson } from './json-file';
import { fileIn, subfoldersOf } from './places';
import { FILE_START, invalid, unreadable } from './problems';
import { FILES_PER_SLICE, forEachYielding } from './slices';

export const COMPILE_COMMANDS_FILE = 'compile_commands.json';

/** In the folder, in one directly below it, or in one below `build` or `out`. Ignored folders count. */
export function findCompileCommands(files: FileStore, folder: string): string | undefined {
  const below = subfoldersOf(files, folder);
  const usual = below.filter((path) => /\/[._]?(?:build|out)[^/]*$/.test(path));
  const others = below.length > MAX_FOLDERS_PROBED ? [] : below.filter((path) => !/\/\.[^/]*$/.test(path));
  const deeper = usual.flatMap((path) => subfoldersOf(files, path).slice(0, MAX_FOLDERS_PROBED));
  // A subfolder with a build description of its own is another project.
  const buildFolders = [...usual, ...others, ...deeper].filter((path) => !hasGenerator(files, path));
  for (const place of new Set([folder, ...buildFolders])) {
    const file = fileIn(files, place, [COMPILE_COMMANDS_FILE]);
    if (file) return files.realPath(file);
  }
  return undefined;
}

/** Whether the folder has the input of a tool that writes compile commands. */
export function hasGenerator(files: FileStore, folder: string): boolean {
  return fileIn(files, folder, ['meson.build', 'CMakeLists.txt']) !== undefined;
}

/** One build for each command that compiles several D files, and one for all single files that share their flags. */
export function* compileCommandsProject(context: Discovery, folder: string, file: string): Work<ProjectParts> {
  const { files } = context;
  const source = files.read(file);
  if (source.kind === 'unreadable') return { builds: [], otherBuilds: [], problems: [unreadable(source, 'warning')] };
  const entries = entriesOf(source.text);
  if (!entries) {
    const fault = parseJson(source.text).fault ?? { span: FILE_START, message: 'This must be a list of commands.' };
    return { builds: [], otherBuilds: [], problems: [invalid(file, fault)] };
  }
  const groups = new Map<string, { build: Build; isJoint: boolean; inputs: Set<string> }>();
  const origin = displayPath(folder, file);
  for (const [index, entry] of entries.entries()) {
    if (index % 16 === 15) yield;
    const command = commandOf(entry, parentOf(file));
    if (!command) continue;
    const workingFolder = files.realPath(command.folder);
    const start = { ...context.base, label: origin, workingFolder };
    const flagSource = { folder: workingFolder, origin, owner: 'project', env: context.options.env } as const;
    const applied = applyFlags(files, start, command.words, flagSource);
    const inputs = new Set([...applied.inputs, command.file].filter(isDSource).map((path) => files.realPath(path)));
    const key = JSON.stringify([applied.build, inputs.size > 1 ? [...inputs] : []]);
    const build = context.forCompiler(applied.build, applied.compiler);
    const group = groups.get(key) ?? { build, isJoint: inputs.size > 1, inputs };
    groups.set(key, group);
    for (const input of inputs) group.inputs.add(input);
  }
  const builds: Build[] = [];
  for (const { build, isJoint, inputs } of groups.values()) {
    const present = [...inputs].filter((path) => files.kindOf(path) === 'file');
    const own = present.filter((path) => isWithin(folder, path));
    if (own.length === 0) continue;
    const importPaths = build.importPaths.map((entry): ImportPath =>
      isWithin(folder, entry.path) ? entry : { ...entry, owner: 'dependency' },
    );
    // An input that is not there is one that the build has yet to generate.
    const gaps = present.length < inputs.size ? [...build.gaps, { kind: 'unread-build', file } as const] : build.gaps;
    const shared = { ...build, importPaths, gaps };
    if (isJoint) {
      builds.push({ ...shared, roots: present, dependencyFolders: present.filter((path) => !isWithin(folder, path)) });
      continue;
    }
    const modules: Module[] = [];
    yield* forEachYielding(own, (path) => modules.push(moduleAt(files, path)), FILES_PER_SLICE);
    for (const looseFiles of yield* separatePrograms(modules)) builds.push({ ...shared, looseFiles });
  }
  return { builds, otherBuilds: [], problems: [] };
}

const MAX_FOLDERS_PROBED = 64;

/** The built-in parser is much faster on a large file, and the tolerant one is needed only to place a fault. */
function entriesOf(text: string): unknown[] | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined for a command that compiles no D. */
function commandOf(entry: unknown, base: string): { folder: string; file: string; words: string[] } | undefined {
  if (!isRecord(entry) || typeof entry.file !== 'string' || !isDSource(entry.file)) return undefined;
  const folder = resolvePath(base, typeof entry.directory === 'string' ? entry.directory : '.');
  const words = Array.isArray(entry.arguments)
    ? entry.arguments.filter((word) => typeof word === 'string')
    : splitWords(typeof entry.command === 'string' ? entry.command : '');
  return {
    folder,
    file: resolvePath(folder, entry.file),
    words: /ccache$/.test(words[0] ?? '') ? words.slice(1) : words,
  };
}
