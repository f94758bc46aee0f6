// Where compilers are installed.
import type { CompilerKind } from '../../conditions/predefined-versions';
import type { FileStore } from '../../files/file-store';
import { baseName, joinPath, parentOf, resolvePath } from '../../files/paths';
import type { CompilerProgram } from '../build';
import { foldersMatching, homeOf, isAbsolute, searchPathOf } from '../places';
import { compilerNamed } from './names';

/** The computer to search. */
export interface Machine {
  readonly env: NodeJS.ProcessEnv;
  readonly platform: NodeJS.Platform;
  /** The top of its file system: `/`, or the system drive. */
  readonly root: string;
  /** The compiler that dub chooses there, which takes the place of the variable `DC`. */
  readonly dubCompiler?: string;
}

export function thisMachine(env: NodeJS.ProcessEnv, root: string | undefined): Machine {
  const { platform } = process;
  return { env, platform, root: root ?? (platform === 'win32' ? `${env.SystemDrive ?? 'C:'}/` : '/') };
}

/** The compilers that `DC` and `PATH` name, then the usual install places. Each is looked for only when asked for. */
export function* candidatesOn(files: FileStore, machine: Machine): Generator<CompilerProgram> {
  const { env, platform, root } = machine;
  const ending = platform === 'win32' ? '.exe' : '';
  const candidateAt = (path: string, foundBy: CompilerProgram['foundBy']): CompilerProgram[] => {
    const kind = compilerNamed(path);
    const written = path.endsWith(ending) ? path : path + ending;
    if (!kind || files.kindOf(written) !== 'file') return [];
    const program = files.realPath(written);
    return [{ kind, binaryFolder: parentOf(program), program, command: written, foundBy }];
  };
  const searchPath = searchPathOf(env, platform).map((folder) => resolvePath(root, folder));

  const chosen = machine.dubCompiler ?? env.DC ?? '';
  const folders = isAbsolute(chosen) ? [root] : /^[^\\/]+$/.test(chosen) ? searchPath : [];
  for (const path of folders.map((folder) => resolvePath(folder, chosen)))
    yield* candidateAt(path, chosen === env.DC ? 'DC' : searchPath.includes(parentOf(path)) ? 'PATH' : 'dub');
  for (const folder of searchPath) {
    for (const name of Object.values(PROGRAMS)) yield* candidateAt(joinPath(folder, name), 'PATH');
  }
  for (const [base, pattern, kinds] of installPlaces(machine)) {
    for (const binaryFolder of foldersMatching(files, base, pattern)) {
      for (const kind of kinds) {
        const [installed] = candidateAt(joinPath(binaryFolder, PROGRAMS[kind]), 'install place');
        yield installed ?? { kind, binaryFolder, program: undefined, command: undefined, foundBy: 'install place' };
      }
    }
  }
}

/** Where that compiler looks for its configuration, in its own order. */
export function configPlaces(machine: Machine, candidate: CompilerProgram, workingFolder: string): string[] {
  const { kind, binaryFolder, program, command } = candidate;
  if (kind === 'gdc') return [];
  const home = homeOf(machine.env, machine.root);
  const prefixes = [parentOf(binaryFolder)];
  // Homebrew keeps the configuration outside the folder of the version.
  const brewed = /^(.*)\/Cellar\//.exec(binaryFolder)?.[1];
  if (brewed) prefixes.push(brewed);
  if (program) prefixes.push(joinPath(machine.root, 'usr/local'), machine.root);
  const personal = (folder: string | undefined): string[] => (program && folder ? [folder] : []);
  const shared = prefixes.map((prefix) => joinPath(prefix, 'etc'));
  const isWindows = machine.platform === 'win32';
  if (kind === 'dmd') {
    const name = isWindows ? 'sc.ini' : 'dmd.conf';
    const inEach = (folders: string[], file = name): string[] => folders.map((folder) => joinPath(folder, file));
    return [
      ...inEach([...personal(workingFolder), ...personal(home)]),
      ...(isWindows ? [] : inEach(personal(home), '.dmd.conf')),
      ...inEach([...personal(command && parentOf(command)), binaryFolder, ...shared]),
    ];
  }
  const folders = [
    ...personal(workingFolder),
    binaryFolder,
    ...personal(home && joinPath(home, '.ldc')),
    ...personal(isWindows ? home : undefined),
    ...shared.flatMap((folder) => [folder, joinPath(folder, 'ldc')]),
  ];
  return folders.map((folder) => joinPath(folder, 'ldc2.conf'));
}

/** The sets of import paths that packages and installers put around the program, for when no configuration says. */
export function* libraryLayouts(
  files: FileStore,
  { kind, binaryFolder, program }: CompilerProgram,
): Generator<string[]> {
  const version = kind === 'gdc' ? /-(\d+)[\d.]*(?:\.exe)?$/.exec(baseName(program ?? ''))?.[1] : undefined;
  const isOfVersion = (folder: string): number => Number(new RegExp(`/${version}[./]`).test(folder));
  for (const pattern of LAYOUTS[kind]) {
    const folders = foldersMatching(files, parentOf(binaryFolder), pattern);
    for (const folder of folders.sort((a, b) => isOfVersion(b) - isOfVersion(a))) {
      yield [folder];
      if (kind === 'dmd') yield [joinPath(folder, 'phobos'), joinPath(folder, 'druntime/import')];
    }
  }
}

const PROGRAMS = { dmd: 'dmd', ldc: 'ldc2', gdc: 'gdc' };
const LAYOUTS = {
  dmd: ['include/dmd', 'include/dlang/dmd', 'src', '../src', 'import'],
  ldc: ['import', 'include/dlang/ldc', 'lib/ldc/*/include/d', 'include/d/ldc', 'include/d'],
  gdc: ['lib/gcc/*/*/include/d', 'lib64/gcc/*/*/include/d', 'lib/gcc/*/gcc/*/*/include/d', 'include/dlang/gdc'],
};

type InstallPlace = readonly [base: string, binaryFolders: string, kinds: readonly CompilerKind[]];

function installPlaces({ env, platform, root }: Machine): InstallPlace[] {
  const home = homeOf(env, root);
  const every = ['dmd', 'ldc', 'gdc'] as const;
  const personal: InstallPlace[] = home
    ? [
        [home, 'dlang/dmd*/*/bin*', ['dmd']],
        [home, 'dlang/ldc*/bin', ['ldc']],
        [home, 'dlang/gdc*/bin', ['gdc']],
        [home, 'scoop/apps/dmd/current/windows/bin*', ['dmd']],
        [home, 'scoop/apps/ldc/current/bin', ['ldc']],
      ]
    : [];
  if (platform === 'win32') {
    const ldcFolders = ['D/ldc*/bin', 'ldc*/bin', 'tools/ldc*/bin', 'Program Files/LDC*/bin'];
    return [
      ...personal,
      [root, 'D/dmd2/windows/bin*', ['dmd']],
      ...ldcFolders.map((pattern): InstallPlace => [root, pattern, ['ldc']]),
    ];
  }
  const prefixes = ['opt/homebrew', 'home/linuxbrew/.linuxbrew', 'usr/local', 'opt/local', 'usr'];
  return [
    ...personal,
    [root, 'Library/D/dmd/bin', ['dmd']],
    [root, 'snap/dmd/current/bin', ['dmd']],
    [root, 'snap/ldc2/current/bin', ['ldc']],
    ...prefixes.map((prefix): InstallPlace => [root, `${prefix}/bin`, every]),
  ];
}
