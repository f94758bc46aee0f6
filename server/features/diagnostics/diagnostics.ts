import type { FileStore } from '../../files/file-store';
import { isDSource, parentOf } from '../../files/paths';
import { SourceFile } from '../../files/source-file';
import { SharedWork, type Work } from '../../files/work';
import { ModuleTable } from '../../modules/lookup/module-table';
import { NEWEST_FRONTEND, type Build, type Project, type ProjectProblem, type Severity } from '../../project/build';
import type { DiagnosticCode } from '../../project/diagnostic-codes';
import { scanOf } from '../../syntax/scan/scan';
import { declarationLocation, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { checkReadable } from './checks/archives';
import { BuildChecks } from './checks/build-findings';
import type { Finding, Place, Remedy } from './checks/finding';
import { checkRuntimeModule } from './checks/runtime-module';
import { SyntaxCheck } from './checks/syntax';
import type { FileCheck } from './file-checks';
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

/** The checks of single files that need no name resolution. With these alone, only modules are checked. */
function moduleFileChecks(): readonly FileCheck[] {
  const syntax = new SyntaxCheck();
  return [(table, source) => syntaxCheck(syntax, table, source), runtimeModuleCheck];
}

/** Every diagnostic of the workspace, by file and then by position, for a caller that asks once. */
export function* diagnose(workspace: Workspace, fileChecks = moduleFileChecks()): Work<Diagnostic[]> {
  const byFile = yield* new Diagnostics(workspace, fileChecks).update();
  return [...byFile.keys()].sort().flatMap((path) => byFile.get(path) ?? []);
}

/** The diagnostics of a workspace as it changes. An update repeats only the checks that the changes bear on. */
export class Diagnostics {
  /** The result of the last update that came to its end. */
  last: DiagnosticsByFile = new Map();
  private pending: { readonly key: string; readonly work: SharedWork<DiagnosticsByFile> } | undefined;
  private readonly builds = new Map<ModuleTable, BuildChecks>();
  private inputs = new Map<string, FileInputs>();

  constructor(
    private readonly workspace: Workspace,
    private readonly fileChecks = moduleFileChecks(),
  ) {}

  /**
   * A file's list stays the same object until it changes, or the text of a file that it points into does. With `open`,
   * the checks of single files leave closed files for a later update. The work must not go on after a change.
   */
  update(files: 'open' | 'all' = 'all'): Work<DiagnosticsByFile> {
    const key = `${files} ${this.workspace.revision}`;
    if (this.pending?.key !== key) this.pending = { key, work: new SharedWork(this.compute(files)) };
    return this.pending.work.wait();
  }

  private *compute(which: 'open' | 'all'): Work<DiagnosticsByFile> {
    const { files } = this.workspace;
    const byFile = new Map<string, readonly Diagnostic[]>();
    const inputs = new Map<string, FileInputs>();
    for (const [path, reports] of yield* this.gather(which === 'open' ? files.openBuffers() : undefined)) {
      const now = inputsOf(files, reports);
      const [before, known = []] = [this.inputs.get(path), this.last.get(path)];
      const hasSameTexts = before !== undefined && areIdentical(before.texts, now.texts);
      const list = hasSameTexts && areIdentical(before.causes, now.causes) ? known : yield* resolveAll(files, reports);
      inputs.set(path, now);
      if (list.length > 0)
        byFile.set(
          path,
          hasSameTexts && (list === known || JSON.stringify(list) === JSON.stringify(known)) ? known : list,
        );
    }
    this.inputs = inputs;
    return (this.last = byFile);
  }

  private *gather(only: readonly string[] | undefined): Work<Map<string, Report[]>> {
    const { workspace } = this;
    const reports = new Map<string, Report[]>();
    const report = (project: Project | undefined, findings: readonly Finding[]): void => {
      for (const finding of findings) {
        const { path } = finding.place;
        if (!reports.get(path)?.push({ project, finding })) reports.set(path, [{ project, finding }]);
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
      for (const build of project.builds.filter((each) => !isExcluded(project, each))) {
        const table = workspace.tableOf(build);
        const checks = this.builds.get(table) ?? new BuildChecks(workspace, table, this.fileChecks);
        this.builds.set(table, checks);
        unused.delete(table);
        // A file that several builds load is judged in its own.
        const isJudgedHere = ({ place, code }: Finding): boolean => {
          const home = workspace.homeOf(place.path);
          return !home || home === build || (JOINT_FAULTS.has(code) && project.builds.includes(home));
        };
        report(project, (yield* checks.ofModules()).filter(isJudgedHere));
        report(project, yield* checks.ofFiles(only));
      }
    }
    for (const table of unused) this.builds.delete(table);
    return reports;
  }
}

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

function areIdentical(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((item, index) => item === other[index]);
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
  return [...diagnostics.values()].sort(
    (a, b) => a.location.start - b.location.start || (a.code < b.code ? -1 : Number(a.code > b.code)),
  );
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
