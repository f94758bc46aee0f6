import type { FileStore } from '../../files/file-store';
import { isDSource, parentOf } from '../../files/paths';
import { SourceFile } from '../../files/source-file';
import { SharedWork, type Work } from '../../files/work';
import { ModuleTable } from '../../modules/lookup/module-table';
import { NEWEST_FRONTEND, type Build, type Project, type ProjectProblem, type Severity } from '../../project/build';
import type { DiagnosticCode } from '../../project/diagnostic-codes';
import { scanOf } from '../../syntax/scan/scan';
import { addTo, areIdentical, compare } from '../../text/lists';
import { declarationLocation, membersInHost, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { unusedImportsCheck } from '../unused-imports/unused-imports';
import { checkReadable } from './checks/archives';
import { BuildChecks } from './checks/build-findings';
import type { Finding, Place, Remedy } from './checks/finding';
import { checkRuntimeModule } from './checks/runtime-module';
import { SyntaxCheck } from './checks/syntax';
import { UndefinedNamesCheck } from './checks/undefined-names';
import type { FileCheck } from './file-checks';
import type { NameCheckSetup } from './name-checks';
import { isSilenced } from './silencing';

export interface Diagnostic {
  readonly code: DiagnosticCode;
  readonly severity: Severity;
  readonly location: Location;
  readonly message: string;
  readonly related: readonly { readonly location: Location; readonly message: string }[];
  readonly remedies: readonly Remedy[];
}

/** The files that have diagnostics, each with its own by position. */
export type DiagnosticsByFile = ReadonlyMap<string, readonly Diagnostic[]>;

export interface CheckOptions {
  /** Leaves out the checks that resolve names. */
  readonly modulesOnly?: boolean;
  /** Checks unit tests only in a build that has `-unittest`. */
  readonly unitTestsAsBuilt?: boolean;
  /** In place of the usual checks of single files that resolve no names. */
  readonly fileChecks?: readonly FileCheck[];
  /** The files to resolve names in, if not all. */
  readonly isWanted?: (path: string) => boolean;
  /** Is told of each file before its names are resolved. */
  readonly onResolving?: (path: string) => void;
}

/** Every diagnostic of the workspace, by file and then by position, for a caller that asks once. */
export function* diagnose(workspace: Workspace, options?: CheckOptions): Work<Diagnostic[]> {
  const byFile = yield* new Diagnostics(workspace, options).update();
  return [...byFile.keys()].sort().flatMap((path) => byFile.get(path) ?? []);
}

/**
 * What an update brings up to date. With `open`, names are resolved only in open files, and the others keep what was
 * last found in them. With a list of documents, only the diagnostics of those and of their members are given.
 */
export type Extent = 'all' | 'open' | readonly string[];

/** The diagnostics of a workspace as it changes. An update repeats only the checks that the changes bear on. */
export class Diagnostics {
  /** Each file's list from the last update that covered it. */
  readonly last = new Map<string, readonly Diagnostic[]>();
  /** The updates of one revision of the workspace, by extent. */
  private pending = { revision: -1, byExtent: new Map<string, SharedWork<DiagnosticsByFile>>() };
  private readonly builds = new Map<ModuleTable, BuildChecks>();
  private readonly inputs = new Map<string, FileInputs>();
  private readonly fileChecks: readonly FileCheck[];
  private readonly names: NameCheckSetup | undefined;

  constructor(
    private readonly workspace: Workspace,
    { modulesOnly = false, unitTestsAsBuilt = false, fileChecks, isWanted, onResolving }: CheckOptions = {},
  ) {
    const syntax = new SyntaxCheck();
    this.fileChecks = fileChecks ?? [(table, source) => syntaxCheck(syntax, table, source), runtimeModuleCheck];
    this.names = modulesOnly
      ? undefined
      : {
          undefinedNames: new UndefinedNamesCheck(workspace, syntax),
          others: [unusedImportsCheck(syntax)],
          addsUnitTests: !unitTestsAsBuilt,
          isWanted,
          onResolving,
          latest: new Map(),
        };
  }

  /**
   * A file's list stays the same object until it changes, or the text of a file that it points into does. The work must
   * not go on after a change.
   */
  update(extent: Extent = 'all'): Work<DiagnosticsByFile> {
    const { revision } = this.workspace;
    if (this.pending.revision !== revision) this.pending = { revision, byExtent: new Map() };
    const { byExtent } = this.pending;
    const key = JSON.stringify(extent);
    const work = byExtent.get(key) ?? new SharedWork(this.compute(extent));
    byExtent.set(key, work);
    return work.wait();
  }

  /**
   * The diagnostics of those documents as far as they are quick to find. Names are resolved as in `NameChecks.preview`.
   * While a large folder is being read, there are only those and the syntax errors, from a guess at the build. A file
   * that is not checked yet shows its other errors before any name is resolved.
   */
  *preview(documents: readonly string[]): Work<DiagnosticsByFile> {
    const { workspace } = this;
    const guessed = new Map<string, Report[]>();
    for (const path of documents) {
      const project = workspace.guessedProjectOf(path);
      for (const build of project?.builds ?? []) {
        const checks = new BuildChecks(
          workspace,
          workspace.tableOf(build),
          this.fileChecks,
          this.names && { ...this.names, isGuessed: true },
        );
        const findings = yield* checks.ofFiles([path]);
        if (!this.namesCanWait(path, findings)) findings.push(...(yield* checks.previewOfNames(() => true, [path])));
        guessed.set(
          path,
          findings.flatMap((finding) => (finding.place.path === path ? { project, finding } : [])),
        );
      }
    }
    const only = withMembers(workspace.files, documents);
    const ofNames: NameFindings = (checks, isJudged, others) =>
      checks.previewOfNames(
        isJudged,
        only.filter((path) => !this.namesCanWait(path, others)),
      );
    return yield* this.listsOf(only, guessed.size > 0 ? guessed : yield* this.gather(only, ofNames));
  }

  private namesCanWait(path: string, others: readonly Finding[]): boolean {
    const isError = ({ place, severity }: Finding): boolean => place.path === path && severity === 'error';
    return !this.names?.latest.has(path) && others.some(isError);
  }

  private *compute(extent: Extent): Work<DiagnosticsByFile> {
    const { files } = this.workspace;
    const only = typeof extent === 'string' ? undefined : withMembers(files, extent);
    const resolved = extent === 'open' ? withMembers(files, files.openBuffers()) : only;
    const byPath = yield* this.gather(only, (checks, isJudged) => checks.ofNames(isJudged, resolved));
    const byFile = yield* this.listsOf(only ?? new Set([...byPath.keys(), ...this.inputs.keys()]), byPath);
    if (extent === 'all')
      for (const path of this.names?.latest.keys() ?? []) if (!files.kindOf(path)) this.names?.latest.delete(path);
    return byFile;
  }

  private *listsOf(paths: Iterable<string>, byPath: ReadonlyMap<string, Report[]>): Work<DiagnosticsByFile> {
    const byFile = new Map<string, readonly Diagnostic[]>();
    for (const path of paths) {
      const list = yield* this.listOf(path, byPath.get(path));
      if (list.length > 0) byFile.set(path, list);
    }
    return byFile;
  }

  private *listOf(path: string, reports: readonly Report[] = []): Work<readonly Diagnostic[]> {
    const { files } = this.workspace;
    const now = inputsOf(files, reports);
    const [before, known = []] = [this.inputs.get(path), this.last.get(path)];
    const hasSameTexts = before !== undefined && areIdentical(before.texts, now.texts);
    if (hasSameTexts && areIdentical(before.causes, now.causes)) return known;
    const fresh = yield* resolveAll(files, reports);
    const list = hasSameTexts && JSON.stringify(fresh) === JSON.stringify(known) ? known : fresh;
    if (reports.length > 0) this.inputs.set(path, now);
    else this.inputs.delete(path);
    if (list.length > 0) this.last.set(path, list);
    else this.last.delete(path);
    return list;
  }

  /** `only` are the files that matter. Undefined stands for all. */
  private *gather(only: readonly string[] | undefined, ofNames: NameFindings): Work<Map<string, Report[]>> {
    const { workspace } = this;
    const reports = new Map<string, Report[]>();
    const report = (project: Project | undefined, findings: readonly Finding[]): void => {
      for (const finding of findings) {
        const { path } = finding.place;
        addTo(reports, path, { project, finding });
      }
    };
    for (const path of workspace.namedArchives())
      report(undefined, checkReadable(workspace.files, path, parentOf(path)));
    const unused = new Set(this.builds.keys());
    for (const project of yield* workspace.projects()) {
      report(
        project,
        project.problems.map((problem) => findingFor(project, problem)),
      );
      const mayJudge = (path: string): boolean => {
        const home = workspace.homeOf(path);
        return !home || project.builds.includes(home);
      };
      for (const build of project.builds.filter((each) => !isExcluded(project, each))) {
        const table = workspace.tableOf(build);
        unused.delete(table);
        if (only && !only.some(mayJudge)) continue;
        const checks = this.builds.get(table) ?? new BuildChecks(workspace, table, this.fileChecks, this.names);
        this.builds.set(table, checks);
        // A file that several builds load is judged in its own.
        const isHome = (path: string): boolean => (workspace.homeOf(path) ?? build) === build;
        const isJudgedHere = ({ place: { path }, code }: Finding): boolean =>
          isHome(path) || (JOINT_FAULTS.has(code) && mayJudge(path));
        const others = [...(yield* checks.ofModules()).filter(isJudgedHere), ...(yield* checks.ofFiles(only))];
        report(project, others);
        report(project, yield* ofNames(checks, (path) => isHome(path) && !project.excludes(path), others));
      }
    }
    for (const table of unused) this.builds.delete(table);
    return reports;
  }
}

type NameFindings = (
  checks: BuildChecks,
  isJudged: (path: string) => boolean,
  others: readonly Finding[],
) => Work<Finding[]>;

interface Report {
  readonly project: Project | undefined;
  readonly finding: Finding;
}

/** All that one file's diagnostics are made from, to be compared by identity. */
interface FileInputs {
  readonly causes: readonly unknown[];
  readonly texts: readonly unknown[];
}

/** These arise from what one build loads together, so another build of the same project may show them. */
const JOINT_FAULTS: ReadonlySet<DiagnosticCode> = new Set<DiagnosticCode>([
  'import-order-dependent',
  'module-duplicate',
  'module-package-conflict',
  'module-constructor-cycle',
]);

function* syntaxCheck(
  syntax: SyntaxCheck,
  { files, build }: ModuleTable,
  source: SourceFile,
): Work<readonly Finding[]> {
  const findings = syntax.findingsIn(files, source);
  yield;
  // A compiler that is newer than the parser may know forms that it does not.
  return build.frontend > NEWEST_FRONTEND ? findings.map((finding) => ({ ...finding, severity: 'warning' })) : findings;
}

function* runtimeModuleCheck(table: ModuleTable, source: SourceFile): Work<readonly Finding[]> {
  yield;
  return checkRuntimeModule(table, source);
}

function withMembers(files: FileStore, documents: readonly string[]): string[] {
  return documents.flatMap((path) => [path, ...membersInHost(files, path).map((member) => member.path)]);
}

function isExcluded(project: Project, { roots, looseFiles }: Build): boolean {
  const excludes = (path: string): boolean => project.excludes(path);
  return roots.length + looseFiles.length > 0 && roots.every(excludes) && looseFiles.every(excludes);
}

function inputsOf(files: FileStore, reports: readonly Report[]): FileInputs {
  const causes: unknown[] = [];
  const paths = new Set<string>();
  for (const { project, finding } of reports) {
    causes.push(project, finding);
    for (const { place } of [finding, ...(finding.related ?? [])]) paths.add(place.path);
  }
  return { causes, texts: [...paths].map((path) => (isDSource(path) || files.hasRead(path)) && files.read(path)) };
}

/** Several builds may report one fault, each in its own words. */
function* resolveAll(files: FileStore, reports: readonly Report[]): Work<Diagnostic[]> {
  const diagnostics = new Map<string, Diagnostic>();
  for (const { project, finding } of reports) {
    yield;
    const diagnostic = resolve(files, project, finding);
    if (!diagnostic) continue;
    const { location, code, message } = diagnostic;
    const key = `${location.start} ${code} ${location.end > 0 && code !== 'import-unresolved' ? '' : message}`;
    if (!diagnostics.has(key)) diagnostics.set(key, diagnostic);
  }
  return [...diagnostics.values()].sort((a, b) => a.location.start - b.location.start || compare(a.code, b.code));
}

function findingFor(project: Project, { code, severity, file, span, message }: ProjectProblem): Finding {
  const [build] = project.builds;
  const path = file ?? build?.roots[0] ?? build?.looseFiles[0] ?? project.folder;
  return { code, severity, message, place: { kind: 'span', path, span } };
}

function resolve(files: FileStore, project: Project | undefined, finding: Finding): Diagnostic | undefined {
  const { code, message, place, related = [], remedies = [] } = finding;
  const severity = project?.severities[code] ?? finding.severity;
  if (severity === 'off' || project?.excludes(place.path)) return undefined;
  const location = locate(files, place);
  const source = isDSource(place.path) ? files.source(place.path) : undefined;
  if (source && isSilenced(source, location.start, code)) return undefined;
  const notes = related.map((note) => ({ location: locate(files, note.place), message: note.message }));
  return { code, severity, location, message, related: notes, remedies };
}

function locate(files: FileStore, place: Place): Location {
  const { path } = place;
  if (place.kind === 'declaration') return declarationLocation(files, path);
  if (place.kind === 'span') return { path, ...place.span };
  const source = files.source(path);
  const span = source && scanOf(source)[place.kind][place.index];
  return { path, start: span?.start ?? 0, end: span?.end ?? 0 };
}
