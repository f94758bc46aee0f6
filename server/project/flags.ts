import type { CompilerKind } from '../conditions/predefined-versions';
import { mergeSwitches } from '../conditions/switches';
import type { FileStore } from '../files/file-store';
import { isWindowsPath, resolvePath } from '../files/paths';
import { isNameWithin } from '../syntax/dotted-names';
import type { Build, ImportPath, Owner } from './build';
import { splitWindowsWords } from './command-words';
import { compilerNamed, imitatesDmd } from './compiler/names';
import { mirrorOf, noMirrorMessage } from './mirrors';
import { writtenPath } from './places';
import { expandResponseFiles } from './response-files';
import { switchesOfFlag } from './switch-flags';

export interface FlagSource {
  /** What relative paths start from. */
  readonly folder: string;
  readonly origin: string;
  readonly owner: Owner;
  /** For `~` and `DFLAGS`. The default is this process's. */
  readonly env?: NodeJS.ProcessEnv;
  /** The compiler that gets the words, if the first of them does not say. It decides how response files are quoted. */
  readonly compiler?: CompilerKind;
}

/** A flag that cannot be used: it is wrong in itself, or names a URL that the settings must still give a mirror. */
export interface FlagFault {
  readonly kind: 'misuse' | 'no-mirror';
  readonly message: string;
}

export interface AppliedFlags {
  readonly build: Build;
  /** The words that are no flags, as absolute paths; object files and libraries are left out. */
  readonly inputs: readonly string[];
  /** The compiler that the first word or a flag's spelling names. */
  readonly compiler: CompilerKind | undefined;
  readonly faults: readonly FlagFault[];
}

/** Adds a compiler's arguments, in the spelling of DMD, LDC or GDC, to a build. Flags that do not change what compiles are skipped. */
export function applyFlags(files: FileStore, base: Build, words: readonly string[], source: FlagSource): AppliedFlags {
  const { folder, env = process.env } = source;
  const program = commandIn(files, folder, words);
  const reader = imitatesDmd(program) ? 'dmd' : (compilerNamed(program) ?? source.compiler);
  const given = imitatesDmd(program) ? [program, ...splitWindowsWords(env.DFLAGS ?? ''), ...words.slice(1)] : words;
  const { words: queue, faults } = expandResponseFiles(files, given, { compiler: reader, folder, env });
  const compiler = compilerNamed(commandIn(files, folder, queue));
  const state: State = { files, source, env, build: { ...base }, inputs: [], faults: [], compiler };
  for (const message of faults) misuse(state, message);
  state.build.importBindings ||= queue.includes('--import-bindings');
  for (let index = compiler ? 1 : 0; index < queue.length; index++) {
    const word = queue[index];
    const flag = word.replace(/^--/, '-');
    if (!word.startsWith('-')) {
      if (!LINKER_INPUTS.test(word)) state.inputs.push(resolvePath(source.folder, word));
    } else if (flag === '-run') {
      queue.length = Math.min(queue.length, index + 2);
    } else if (takesNextWord(flag, queue[index + 1])) {
      applyFlag(state, flag, queue[++index]);
    } else {
      const [, name, value] = /^(-I|-J|-isystem|-extI)=?(.*)$/s.exec(flag) ?? /^([^=]*)(?:=(.*))?$/s.exec(flag) ?? [];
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

interface State {
  readonly files: FileStore;
  readonly source: FlagSource;
  readonly env: NodeJS.ProcessEnv;
  readonly build: { -readonly [Key in keyof Build]: Build[Key] };
  readonly inputs: string[];
  readonly faults: FlagFault[];
  compiler: CompilerKind | undefined;
}

const LINKER_INPUTS = /\.(?:o|obj|a|lib|so(?:\.\d+)*|dylib|dll|def|res|exe|map|json|ddoc|dd|bc|ll|s|cpp|cc)$/i;
const DOTTED_NAME = /^[\p{L}_][\p{L}\d_]*(?:\.[\p{L}_][\p{L}\d_]*)*$/u;
const FLAGS_WITH_A_WORD = new Set(
  `-I -isystem -d-version -mv -mtriple -frontend -J -L -o -of -od -x -MF -MT -MQ -B -Xcc -Xlinker -Xf -Hd -Hf -Dd -Df
   -conf -march -mcpu -mattr -linker -gcc -defaultlib -cache -iprefix -imultilib -float-abi -relocation-model
   -boundscheck -checkaction -preview -revert -mabi`.split(/\s+/),
);
const ONLY_IN_LDC = /^-(?:d-version|d-debug|mtriple|mattr|float-abi|relocation-model)$/;
const ONLY_IN_GDC = /^-f(?:version|debug|unittest|module-file|release|no-druntime|preview|revert)$/;

/** The first word if it names a compiler, else the empty string. */
function commandIn(files: FileStore, folder: string, [first = '']: readonly string[]): string {
  const isProgram = !/^[-@]/.test(first) && compilerNamed(first) !== undefined;
  return isProgram && files.kindOf(resolvePath(folder, first)) !== 'folder' ? first : '';
}

function misuse(state: State, message: string): void {
  state.faults.push({ kind: 'misuse', message });
}

function takesNextWord(flag: string, next: string | undefined): boolean {
  return FLAGS_WITH_A_WORD.has(flag) && next !== undefined && !(flag === '-I' && next.startsWith('-'));
}

function applyFlag(state: State, name: string, value: string | undefined): void {
  const { build } = state;
  const list = value?.split(',').filter((item) => item !== '') ?? [];
  if (ONLY_IN_LDC.test(name)) state.compiler ??= 'ldc';
  if (ONLY_IN_GDC.test(name)) state.compiler ??= 'gdc';
  switch (name.replace(/^-(?:d-|f)(version|debug|unittest)$/, '-$1')) {
    case '-I':
    case '-isystem':
    case '-extI':
      return addImportPaths(state, value ?? '');
    case '-J':
      build.stringImportPaths = [...build.stringImportPaths, ...pathsIn(state, value ?? '')];
      return;
    case '-conf':
    case '-nostdinc':
      build.configFile = value ? { path: resolvePath(state.source.folder, value) } : 'none';
      return;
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
    case '-sar':
      if (value === undefined || value === 'on' || value === 'off') build.readsArchives = value !== 'off';
      else misuse(state, `-sar takes "on" or "off", not "${value}".`);
      return;
    case '-frontend': {
      const frontend = parseFrontend(value ?? '');
      if (frontend === undefined) misuse(state, `--frontend takes a version such as 2.111, not "${value ?? ''}".`);
      else build.frontend = frontend;
      return;
    }
    case '-mtriple':
    case '-target':
      build.target = value || undefined;
      return;
    default: {
      const switches = switchesOfFlag(name, value);
      if (switches) build.switches = mergeSwitches(build.switches, switches);
    }
  }
}

/** The real paths in a list. As in the compilers, `~/` is the home folder and double quotes protect a separator. */
function pathsIn({ files, source: { folder }, env }: State, list: string): string[] {
  const items = list.match(isWindowsPath(folder) ? /(?:"[^"]*"?|[^;"]+){1,64}/g : /(?:"[^"]*"?|[^:"]+){1,64}/g) ?? [];
  return items
    .map((item) => item.replaceAll('"', '').trim())
    .map((path) => files.realPath(path.startsWith('~/') ? writtenPath(env, folder, path) : resolvePath(folder, path)));
}

function addImportPaths(state: State, value: string): void {
  const { build, source, files } = state;
  const [, name, bound] = /^([^=]+)=(.+)$/.exec(value) ?? [];
  const binding = build.importBindings && name !== undefined && DOTTED_NAME.test(name) ? name : undefined;
  const rival = binding && build.importPaths.find((other) => other.binding && overlaps(other.binding, binding));
  if (rival) return misuse(state, `The import paths bound to ${rival.binding} and ${binding} overlap. Keep one.`);

  const written = binding ? bound : value;
  const isUrl = build.importBindings && /^[a-z]{2,}:\/\//.test(written);
  const mirror = isUrl ? mirrorOf(build, written) : undefined;
  if (isUrl && !mirror) {
    build.gaps = [...build.gaps, { kind: 'reported' }];
    const message = noMirrorMessage(written);
    return void state.faults.push({ kind: 'no-mirror', message });
  }
  const paths = mirror ? [files.realPath(resolvePath(source.folder, mirror))] : pathsIn(state, written);
  const added = paths.map((path): ImportPath => {
    const place = { path, owner: source.owner, origin: source.origin };
    return binding ? { ...place, binding } : place;
  });
  build.importPaths = [...build.importPaths, ...added];
}

function overlaps(one: string, other: string): boolean {
  return isNameWithin(other, one) || isNameWithin(one, other);
}

function addAlias(state: State, flag: string, value: string): void {
  const [, name, path] = /^([^=]+)=(.+)$/.exec(value) ?? [];
  if (name === undefined) misuse(state, `${flag} takes package.module=path, not "${value}".`);
  else state.build.aliases = [...state.build.aliases, { name, path }];
}
