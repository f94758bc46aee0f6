import { CONTRACT_VERSIONS, type CompilerKind } from '../conditions/predefined-versions';
import type { FileStore } from '../files/file-store';
import { baseName, isWindowsPath, resolvePath } from '../files/paths';
import { isNameWithin } from '../syntax/dotted-names';
import type { Build, ImportPath, Owner } from './build';
import { splitWords } from './command-words';
import { mirrorOf } from './mirrors';

export interface FlagSource {
  /** What relative paths start from. */
  readonly folder: string;
  readonly origin: string;
  readonly owner: Owner;
}

export interface AppliedFlags {
  readonly build: Build;
  /** The words that are no flags, as absolute paths; object files and libraries are left out. */
  readonly inputs: readonly string[];
  /** The compiler that the first word or a flag's spelling names. */
  readonly compiler: CompilerKind | undefined;
  /** One sentence for each flag that cannot be used. */
  readonly faults: readonly string[];
}

/** Adds a compiler's arguments, in the spelling of DMD, LDC or GDC, to a build. Flags that do not bear on modules are skipped. */
export function applyFlags(files: FileStore, base: Build, words: readonly string[], source: FlagSource): AppliedFlags {
  const state: State = { files, source, build: { ...base }, inputs: [], faults: [], compiler: undefined };
  const queue = expandResponseFiles(state, words, []);
  state.build.importBindings ||= queue.includes('--import-bindings');
  state.compiler = compilerNamed(queue[0] ?? '');
  const isCommand = state.compiler && files.kindOf(resolvePath(source.folder, queue[0])) !== 'folder';
  for (let index = isCommand ? 1 : 0; index < queue.length; index++) {
    const word = queue[index];
    const flag = word.replace(/^--/, '-');
    if (!word.startsWith('-')) {
      if (!LINKER_INPUTS.test(word)) state.inputs.push(resolvePath(source.folder, word));
    } else if (flag === '-run') {
      queue.length = Math.min(queue.length, index + 2);
    } else if (takesNextWord(flag, queue[index + 1])) {
      applyFlag(state, flag, queue[++index]);
    } else {
      const [, name, value] = /^(-I|-J|-isystem)=?(.*)$/s.exec(flag) ?? /^([^=]*)(?:=(.*))?$/s.exec(flag) ?? [];
      applyFlag(state, name ?? flag, value);
    }
  }
  return { build: state.build, inputs: state.inputs, compiler: state.compiler, faults: state.faults };
}

/** The N of `2.N`, `2.N.P` or `N`. */
export function parseFrontend(text: string): number | undefined {
  const minor = /^v?(?:2\.)?(\d{2,3})(?:\.\d+)?$/.exec(text)?.[1];
  return minor === undefined ? undefined : Number(minor);
}

/** The compiler that a program's path names, as in `/usr/bin/x86_64-linux-gnu-gdc-12`. */
export function compilerNamed(program: string): CompilerKind | undefined {
  const name = /(?:^|-)(r?dmd|ldc2?|ldmd2?|gdc|gdmd)(?:-[\d.]+)?(?:\.exe)?$/.exec(
    baseName(program.replaceAll('\\', '/')),
  )?.[1];
  return name === undefined ? undefined : name[0] === 'l' ? 'ldc' : name[0] === 'g' ? 'gdc' : 'dmd';
}

interface State {
  readonly files: FileStore;
  readonly source: FlagSource;
  readonly build: { -readonly [Key in keyof Build]: Build[Key] };
  readonly inputs: string[];
  readonly faults: string[];
  compiler: CompilerKind | undefined;
}

const LINKER_INPUTS = /\.(?:o|obj|a|lib|so(?:\.\d+)*|dylib|dll|def|res|exe|map|json|ddoc|dd|bc|ll|s|cpp|cc)$/i;
const DOTTED_NAME = /^[\p{L}_][\p{L}\d_]*(?:\.[\p{L}_][\p{L}\d_]*)*$/u;
const FLAGS_WITH_A_WORD = new Set(
  `-I -isystem -d-version -mv -mtriple -frontend -J -L -o -of -od -x -MF -MT -MQ -B -Xcc -Xlinker -Xf -Hd -Hf -Dd -Df
   -conf -march -mcpu -mattr -linker -gcc -defaultlib -cache -iprefix -imultilib`.split(/\s+/),
);
const VERSION_OF_FLAG = new Map([
  ['-betterC', 'D_BetterC'],
  ['-fno-druntime', 'D_BetterC'],
  ['-cov', 'D_Coverage'],
  ['-D', 'D_Ddoc'],
  ['-fdoc', 'D_Ddoc'],
  ['-fPIC', 'D_PIC'],
  ['-noboundscheck', 'D_NoBoundsChecks'],
]);

function takesNextWord(flag: string, next: string | undefined): boolean {
  return FLAGS_WITH_A_WORD.has(flag) && next !== undefined && !(flag === '-I' && next.startsWith('-'));
}

function applyFlag(state: State, name: string, value: string | undefined): void {
  const { build } = state;
  const list = value?.split(',').filter((item) => item !== '') ?? [];
  if (/^-d-(?:version|debug)$/.test(name)) state.compiler ??= 'ldc';
  if (/^-f(?:version|debug|unittest|module-file)$/.test(name)) state.compiler ??= 'gdc';
  switch (name.replace(/^-(?:d-|f)(version|debug|unittest|release)$/, '-$1')) {
    case '-I':
    case '-isystem':
      return addImportPaths(state, value ?? '');
    case '-J': {
      const { files, source } = state;
      const paths = (value ?? '').split(isWindowsPath(source.folder) ? ';' : ':').filter((path) => path !== '');
      const added = paths.map((path) => files.realPath(resolvePath(source.folder, path)));
      build.stringImportPaths = [...build.stringImportPaths, ...added];
      return;
    }
    case '-mv':
    case '-fmodule-file':
      return addAlias(state, name, value ?? '');
    case '-i':
    case '-finclude-imports':
      build.includePatterns = [...(build.includePatterns ?? []), ...list];
      return;
    case '-version':
      build.versions = [...build.versions, ...list];
      return;
    case '-debug':
      build.debug = [...build.debug, ...(value === undefined ? ['1'] : list)];
      return;
    case '-unittest':
      build.unittest = value !== 'false' && value !== '0';
      return;
    case '-release':
      build.removedVersions = [...build.removedVersions, ...CONTRACT_VERSIONS];
      return;
    case '-sar':
      if (value === undefined || value === 'on' || value === 'off') build.readsArchives = value !== 'off';
      else state.faults.push(`-sar takes "on" or "off", not "${value}".`);
      return;
    case '-frontend': {
      const frontend = parseFrontend(value ?? '');
      if (frontend === undefined) state.faults.push(`--frontend takes a version such as 2.111, not "${value ?? ''}".`);
      else build.frontend = frontend;
      return;
    }
    case '-mtriple':
    case '-target':
    case '-os':
    case '-m32':
    case '-m64':
      build.target = [build.target, value ?? name.slice(1)].filter(Boolean).join('-');
      return;
    default: {
      const version = VERSION_OF_FLAG.get(name);
      if (version) build.versions = [...build.versions, version];
    }
  }
}

function addImportPaths(state: State, value: string): void {
  const { build, source, files } = state;
  const [, name, bound] = /^([^=]+)=(.+)$/.exec(value) ?? [];
  const binding = build.importBindings && name !== undefined && DOTTED_NAME.test(name) ? name : undefined;
  const rival = binding && build.importPaths.find((other) => other.binding && overlaps(other.binding, binding));
  if (rival)
    return void state.faults.push(`The import paths bound to ${rival.binding} and ${binding} overlap. Keep one.`);

  const written = binding ? bound : value;
  const isUrl = build.importBindings && /^[a-z]{2,}:\/\//.test(written);
  const mirror = isUrl ? mirrorOf(build, written) : undefined;
  if (isUrl && !mirror) {
    build.gaps = [...build.gaps, { kind: 'reported' }];
    return void state.faults.push(
      `${written} is never downloaded. Map it to a local folder or archive in the setting "mirrors".`,
    );
  }
  const paths = mirror
    ? [mirror]
    : written.split(isWindowsPath(source.folder) ? ';' : ':').filter((path) => path !== '');
  const added = paths.map((path): ImportPath => {
    const place = {
      path: files.realPath(resolvePath(source.folder, path)),
      owner: source.owner,
      origin: source.origin,
    };
    return binding ? { ...place, binding } : place;
  });
  build.importPaths = [...build.importPaths, ...added];
}

function overlaps(one: string, other: string): boolean {
  return isNameWithin(other, one) || isNameWithin(one, other);
}

function addAlias(state: State, flag: string, value: string): void {
  const [, name, path] = /^([^=]+)=(.+)$/.exec(value) ?? [];
  if (name === undefined) state.faults.push(`${flag} takes package.module=path, not "${value}".`);
  else state.build.aliases = [...state.build.aliases, { name, path }];
}

/** Each response file is read once, which ends loops and bounds the work. */
function expandResponseFiles(state: State, words: readonly string[], seen: string[]): string[] {
  return words.flatMap((word) => {
    if (!word.startsWith('@')) return word === '' ? [] : [word];
    const path = state.files.realPath(resolvePath(state.source.folder, word.slice(1)));
    if (seen.includes(path)) return [];
    seen.push(path);
    const file = state.files.read(path);
    if (file.kind === 'source') return expandResponseFiles(state, splitWords(file.text), seen);
    state.faults.push(`The response file ${word.slice(1)} cannot be read: ${file.reason}.`);
    return [];
  });
}
