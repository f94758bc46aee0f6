import type { CompilerKind, VersionOptions } from '../conditions/predefined-versions';
import { baseName, displayPath } from '../files/paths';
import type { Span } from '../text/span';

/** Only the project's own files are diagnosed and edited. */
export type Owner = 'project' | 'dependency' | 'stdlib';

export interface ImportPath {
  /** The real path of a folder or an archive. */
  readonly path: string;
  readonly owner: Owner;
  /** Where it came from, for people: `command line`, `dub.json`, `inferred from module declarations`. */
  readonly origin: string;
  /** Guessed from module declarations, which may be the very ones that are wrong. */
  readonly isInferred?: boolean;
  /** For `-Ia.b=path`: the package that it alone serves. */
  readonly binding?: string;
}

/** `-mv=name=path`. A relative path is searched along the import paths. */
export interface ModuleAlias {
  readonly name: string;
  readonly path: string;
}

/** A reason why an import that is not found may still build. */
export type Gap =
  | { readonly kind: 'stdlib' }
  /** A dependency is missing or a project file is broken, which has its own diagnostic. */
  | { readonly kind: 'reported' }
  /** That file (a Makefile, a recipe with commands) may add import paths or generate modules. */
  | { readonly kind: 'unread-build'; readonly file: string };

/** Where a compiler is installed. */
export interface CompilerProgram {
  readonly kind: CompilerKind;
  /** The real folder of the program, or where it would be. */
  readonly binaryFolder: string;
  /** The real path. A library may be installed without its compiler. */
  readonly program: string | undefined;
  /** The path that led to the program, links and all. Ask `mayRun` before running it. */
  readonly command: string | undefined;
  readonly foundBy: 'DC' | 'PATH' | 'dub' | 'install place';
}

/** A compiler with its standard library. */
export interface Installation extends CompilerProgram {
  readonly importPaths: readonly ImportPath[];
  readonly frontend: number;
}

/** What one run of a compiler is given, as far as modules are concerned. All paths are real paths. */
export interface Build extends VersionOptions {
  /** For people: `command line`, `app (configuration cli)`. */
  readonly label: string;
  /** For a dub package: the configuration that this build is of, and all that the package has. */
  readonly dub?: { readonly configuration: string; readonly configurations: readonly string[] };
  /** Where the compiler runs. It is searched like an import path, and messages show paths relative to it. */
  readonly workingFolder: string;
  /** In search order, the standard library included. */
  readonly importPaths: readonly ImportPath[];
  /** The folders of `-J`, where `import("file")` is looked for. */
  readonly stringImportPaths: readonly string[];
  /** The files on the compiler's command line, in order. */
  readonly roots: readonly string[];
  /** The project's files that no known command line names. Each is judged as if it were compiled on its own. */
  readonly looseFiles: readonly string[];
  /** Folders beyond the dependencies' import paths whose files are not the project's own. */
  readonly dependencyFolders: readonly string[];
  readonly aliases: readonly ModuleAlias[];
  /** The patterns of `-i`; empty for a bare `-i`, undefined without the flag. */
  readonly includePatterns: readonly string[] | undefined;
  /** Identifiers and levels; a bare `-debug` is `1`. */
  readonly debug: readonly string[];
  readonly readsArchives: boolean;
  /** Whether `-Ia.b=path` and `pragma(importpath)` count. */
  readonly importBindings: boolean;
  /** URL prefix to local folder or archive. */
  readonly mirrors: Readonly<Record<string, string>>;
  readonly gaps: readonly Gap[];
  /** The compiler that was found for this build. */
  readonly installation: Installation | undefined;
  /** The file of `-conf=`, or `none` if a flag turns the compiler's configuration off. Undefined for the usual search. */
  readonly configFile: { readonly path: string } | 'none' | undefined;
}

export type Severity = 'error' | 'warning' | 'hint';

export interface ProjectProblem {
  readonly code: 'project-invalid' | 'project-dependency-missing' | 'stdlib-missing' | 'file-unreadable';
  readonly severity: Severity;
  /** Undefined when no file is the cause; the problem then shows in the project's first source file. */
  readonly file: string | undefined;
  readonly span: Span;
  readonly message: string;
}

export interface Project {
  readonly folder: string;
  /** The builds that are diagnosed. A file in several is judged in the first. */
  readonly builds: readonly Build[];
  /** Further builds that only navigation uses, such as a package's other configurations. */
  readonly otherBuilds: readonly Build[];
  readonly problems: readonly ProjectProblem[];
  /** By diagnostic code. */
  readonly severities: Readonly<Record<string, Severity | 'off'>>;
  /** What becomes of a rename with doubts, in an editor that cannot ask about them. */
  readonly uncertainRename: 'refuse' | 'warn';
  /** Whether diagnostics are kept out of that file: by the `exclude` setting, or as a test fixture that is not open. */
  excludes(path: string): boolean;
  /** For a test fixture that only its being one keeps from diagnostics, the test folder around it. */
  testFolderHiding(path: string): string | undefined;
}

export const NEWEST_FRONTEND = 114;

/** As a root or as a loose file. */
export function holdsFile({ roots, looseFiles }: Build, path: string): boolean {
  return roots.includes(path) || looseFiles.includes(path);
}

/** A file as messages name it: from the working folder, which for a `.har` is the archive itself. */
export function pathInBuild({ workingFolder }: Build, path: string): string {
  return path === workingFolder ? baseName(path) : displayPath(workingFolder, path);
}

export function emptyBuild(label: string, workingFolder: string): Build {
  return {
    label,
    workingFolder,
    importPaths: [],
    stringImportPaths: [],
    roots: [],
    looseFiles: [],
    dependencyFolders: [],
    aliases: [],
    includePatterns: undefined,
    versions: [],
    removedVersions: [],
    debug: [],
    unittest: false,
    compiler: 'dmd',
    target: undefined,
    frontend: NEWEST_FRONTEND,
    readsArchives: true,
    importBindings: false,
    mirrors: {},
    gaps: [],
    switches: {},
    installation: undefined,
    configFile: undefined,
  };
}
