import type { CompilerKind } from '../conditions/predefined-versions';
import { mergeSwitches } from '../conditions/switches';
import type { FileStore } from '../files/file-store';
import { isWithin, parentOf, pathBelow } from '../files/paths';
import { emptyBuild, NEWEST_FRONTEND, type Build, type ImportPath, type Project, type ProjectProblem } from './build';
import { configPlaces, thisMachine, type Machine } from './compiler/candidates';
import { configuredBuild } from './compiler/configuration';
import { findCompiler, type CompilerSearch } from './compiler/installation';
import { compilerOfRuntime, holdsPhobos, holdsRuntime } from './compiler/library';
import { compilerNamed } from './compiler/names';
import { applyFlags, parseFrontend, type AppliedFlags } from './flags';
import { exclusionTest, type PathTest } from './globs';
import { writtenPath } from './places';
import { FILE_START, firstSightings, invalid } from './problems';
import { originOf, readClientSettings, readSettingsFile, settingOf, type Settings } from './settings';

export interface DiscoveryOptions {
  readonly env: NodeJS.ProcessEnv;
  readonly workingFolder: string;
  /** Compiler flags without inputs, relative to `workingFolder`. They add to what discovery finds. */
  readonly flags: readonly string[];
  /** As the client sent them, or undefined. Relative paths start at the workspace folder. */
  readonly clientSettings: unknown;
  /** The folder below which the usual install places of compilers lie. The default is the top of the file system. */
  readonly systemRoot?: string;
  /** All workspace folders, or all folders that the command line names. No program in their projects is run. */
  readonly openFolders?: readonly string[];
}

/** The parts of a project that depend on its kind. */
export type ProjectParts = Pick<Project, 'builds' | 'otherBuilds' | 'problems'>;

/** What the projects under one settings file share: the settings, the flags and the installed compiler. */
export class Discovery {
  readonly settings: Settings;
  /** What settings and flags alone say. Every build starts from it, and ends in `complete`. */
  readonly base: Build;
  /** The files that the setting `flags` names. */
  readonly flagInputs: readonly string[];
  readonly excludes: PathTest;
  /** What the setting `stdlibPaths` names. */
  readonly configuredLibrary: readonly ImportPath[];
  /** What `mayRun` must know to keep the programs of the projects at hand from running. */
  readonly openFolders: readonly string[];
  private readonly machine: Machine;
  private readonly problems: ProjectProblem[];
  /** By the kind and the program that were asked for. */
  private readonly searches = new Map<string, CompilerSearch>();
  /** By what `configuredBuild` was given. */
  private readonly configurations = new Map<string, Build>();
  private readonly preferredCompiler: CompilerKind | undefined;
  private readonly chosenFrontend: number | undefined;

  /** `folder` is the workspace folder. An import path in it, or one that holds one of `roots`, is the project's own. */
  constructor(
    readonly files: FileStore,
    readonly options: DiscoveryOptions,
    readonly folder: string,
    settingsFile: string | undefined,
    roots: readonly string[] = [],
  ) {
    this.machine = thisMachine(options.env, options.systemRoot);
    this.openFolders = [
      ...new Set([folder, options.workingFolder, ...(options.openFolders ?? []), ...roots.map(parentOf)]),
    ];
    const client = readClientSettings(options.clientSettings, folder);
    this.settings = settingsFile ? [client, readSettingsFile(files, settingsFile)] : [client];
    this.problems = this.settings.flatMap((layer) => layer.problems);
    const exclude = settingOf(this.settings, 'exclude');
    this.excludes = exclusionTest(exclude?.layer.folder ?? folder, exclude?.value ?? []);
    this.configuredLibrary = this.pathsOfSetting('stdlibPaths');

    const { build, inputs, compiler } = this.applySettingsAndFlags();
    const isOwn = (path: string): boolean =>
      this.settings.some((layer) => isWithin(layer.folder, path)) || roots.some((root) => isWithin(path, root));
    this.flagInputs = inputs;
    this.preferredCompiler = compiler;
    this.chosenFrontend = build.frontend === UNSET ? undefined : build.frontend;
    const importPaths = build.importPaths.map((entry): ImportPath => {
      return { ...entry, owner: isOwn(entry.path) ? 'project' : 'dependency' };
    });
    this.base = this.forCompiler({ ...build, importPaths }, compiler);
  }

  /** Whether the user works on that file, which a package fetched into a dot-folder does not count as. */
  isInWorkspace(path: string): boolean {
    const below = pathBelow(this.folder, path);
    return below !== undefined && !/(?:^|\/)\./.test(below);
  }

  /** `program` is the compiler that dub chooses, as a name or an absolute path. */
  compilerSearch(kind = this.preferredCompiler, program?: string): CompilerSearch {
    const key = `${kind} ${program}`;
    const machine = program ? { ...this.machine, dubCompiler: program } : this.machine;
    const search = this.searches.get(key) ?? findCompiler(this.files, machine, this.folder, kind, this.openFolders);
    this.searches.set(key, search);
    return search;
  }

  /** The build as the installed compiler of that kind would run it, or else another installed one. */
  forCompiler(build: Build, kind: CompilerKind | undefined, program?: string): Build {
    const { found } = this.compilerSearch(kind, program);
    const frontend = this.chosenFrontend ?? found?.frontend ?? NEWEST_FRONTEND;
    return { ...build, compiler: found?.kind ?? kind ?? 'dmd', installation: found, frontend };
  }

  /** `base` as that compiler runs it, unless the flags or settings name one. It is a name or an absolute path. */
  baseFor(program: string): Build {
    return this.preferredCompiler ? this.base : this.forCompiler(this.base, compilerNamed(program), program);
  }

  /** Adds what the compiler's configuration says and the standard library, and drops repeated import paths. */
  complete(build: Build): Build {
    const { files } = this;
    const configured = this.configurationOf(build);
    const given = [...build.importPaths, ...this.configuredLibrary];
    const isRuntime = ({ path }: ImportPath): boolean => holdsRuntime(files, path);
    const runtime = given.find(isRuntime);
    const isWhole = runtime !== undefined && given.some(({ path }) => holdsPhobos(files, path));
    // A configuration that was only come upon may name a library that is not built yet.
    const isSettled = build.configFile !== undefined || configured.importPaths.some(isRuntime);
    const supplied = [...configured.importPaths, ...(isSettled ? [] : (build.installation?.importPaths ?? []))];
    const installed = supplied
      .filter(({ owner }) => !isWhole || owner !== 'stdlib')
      .map((entry): ImportPath => {
        return entry.owner === 'dependency' && this.isInWorkspace(entry.path) ? { ...entry, owner: 'project' } : entry;
      });
    const library = new Map([...this.configuredLibrary, ...installed].map((entry) => [entry.path, entry]));
    const importPaths = new Map<string, ImportPath>();
    for (const entry of [...given, ...installed]) {
      const key = `${entry.binding ?? ''}=${entry.path}`;
      const isLibrary = entry.owner === 'dependency' && !entry.binding;
      if (!importPaths.has(key)) importPaths.set(key, (isLibrary && library.get(entry.path)) || entry);
    }
    const bringsRuntime = build.configFile !== undefined && (runtime || holdsRuntime(files, build.workingFolder));
    const hasLibrary = isWhole || bringsRuntime || supplied.some(isRuntime);
    return {
      ...build,
      compiler: (runtime && compilerOfRuntime(files, runtime.path)) ?? build.compiler,
      importPaths: [...importPaths.values()],
      stringImportPaths: [...new Set([...build.stringImportPaths, ...configured.stringImportPaths])],
      aliases: [...build.aliases, ...configured.aliases],
      includePatterns: build.includePatterns ?? configured.includePatterns,
      versions: [...new Set([...build.versions, ...configured.versions])],
      debug: [...new Set([...build.debug, ...configured.debug])],
      unittest: build.unittest || configured.unittest,
      target: build.target ?? configured.target,
      switches: mergeSwitches(configured.switches, build.switches),
      gaps: hasLibrary ? build.gaps : [...build.gaps, { kind: 'stdlib' }],
    };
  }

  project(folder: string, parts: ProjectParts): Project {
    const builds = parts.builds.map((build) => this.complete(build));
    const lacksLibrary = builds.some(
      ({ gaps, importPaths }) =>
        gaps.some(({ kind }) => kind === 'stdlib') && !importPaths.some(({ path }) => holdsPhobos(this.files, path)),
    );
    return {
      folder,
      builds,
      otherBuilds: parts.otherBuilds.map((build) => this.complete(build)),
      problems: [...this.problems, ...parts.problems, ...(lacksLibrary ? [NO_LIBRARY] : [])].filter(firstSightings()),
      severities: Object.assign({}, ...this.settings.map(({ values }) => values.severity).reverse()),
      uncertainRename: settingOf(this.settings, 'uncertainRename')?.value ?? 'refuse',
      excludes: this.excludes,
      testFolderHiding: () => undefined,
    };
  }

  /** Like the compilers, it reads the first configuration file that there is, and no other. */
  private configurationOf(build: Build): Build {
    const { files, machine } = this;
    const { installation, configFile, workingFolder, target, switches } = build;
    const usual = installation ? configPlaces(machine, installation, workingFolder) : [];
    const places = configFile === 'none' ? [] : configFile ? [configFile.path, ...usual] : usual;
    const config = places.find((path) => files.kindOf(path));
    const compiler = installation ?? { kind: build.compiler, binaryFolder: workingFolder, program: undefined };
    const key = JSON.stringify([compiler.program, compiler.kind, config, workingFolder, target, switches]);
    const configured = this.configurations.get(key) ?? configuredBuild(files, machine, compiler, config, build);
    this.configurations.set(key, configured);
    return configured;
  }

  private applySettingsAndFlags(): Omit<AppliedFlags, 'faults'> {
    const { files, settings, options } = this;
    const mirrors = settings
      .toReversed()
      .flatMap(({ values, folder }) =>
        Object.entries(values.mirrors ?? {}).map(([url, path]) => [url, writtenPath(options.env, folder, path)]),
      );
    const start: Build = {
      ...emptyBuild('', this.folder),
      versions: settingOf(settings, 'versions')?.value ?? [],
      frontend: parseFrontend(settingOf(settings, 'frontend')?.value ?? '') ?? UNSET,
      importBindings: settingOf(settings, 'importBindings')?.value || options.flags.includes('--import-bindings'),
      mirrors: Object.fromEntries(mirrors),
      importPaths: this.pathsOfSetting('importPaths'),
      gaps: settings.some(({ file, problems }) => file && problems.some(({ severity }) => severity === 'error'))
        ? [{ kind: 'reported' }]
        : [],
    };
    const { value = [], layer = settings[0] } = settingOf(settings, 'flags') ?? {};
    const { env } = options;
    const set = applyFlags(files, start, value, {
      folder: layer.folder,
      origin: originOf(layer),
      owner: 'project',
      env,
    });
    const commandLine = { folder: options.workingFolder, origin: 'command line', owner: 'project', env } as const;
    const typed = applyFlags(files, set.build, options.flags, commandLine);
    this.problems.push(
      ...set.faults.map(({ message }) => invalid(layer.file, { span: layer.spanAt(['flags']), message })),
      ...typed.faults.map(({ message }) => invalid(undefined, { span: FILE_START, message })),
    );
    const earlier = set.build.importPaths;
    const importPaths = [...typed.build.importPaths.slice(earlier.length), ...earlier];
    return { build: { ...typed.build, importPaths }, inputs: set.inputs, compiler: typed.compiler ?? set.compiler };
  }

  private pathsOfSetting(key: 'importPaths' | 'stdlibPaths'): ImportPath[] {
    const { value = [], layer = this.settings[0] } = settingOf(this.settings, key) ?? {};
    return value.map((written, index) => {
      const path = this.files.realPath(writtenPath(this.options.env, layer.folder, written));
      // The editor's import paths may be meant for another of its workspace folders.
      if (!this.files.kindOf(path) && (layer.file || key === 'stdlibPaths')) {
        const message = `The setting "${key}" names ${written}, which does not exist.`;
        this.problems.push(invalid(layer.file, { span: layer.spanAt([key, index]), message }, 'warning'));
      }
      return { path, owner: key === 'stdlibPaths' ? 'stdlib' : 'project', origin: originOf(layer) };
    });
  }
}

const UNSET = 0;
const NO_LIBRARY: ProjectProblem = {
  code: 'stdlib-missing',
  severity: 'warning',
  file: undefined,
  span: FILE_START,
  message:
    'No D standard library was found, so its imports are not checked and no undefined name is reported. ' +
    'Install DMD, LDC or GDC, or name the library\'s folders in the setting "stdlibPaths". ' +
    '`dmodls doctor` shows where it was looked for.',
};
