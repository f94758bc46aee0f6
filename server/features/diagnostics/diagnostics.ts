import type { FileStore } from '../../files/file-store';
import { isDSource, parentOf } from '../../files/paths';
import type { Work } from '../../files/work';
import type { Analysis } from '../../modules/loader/analysis';
import { NEWEST_FRONTEND, type Project, type ProjectProblem, type Severity } from '../../project/build';
import type { DiagnosticCode } from '../../project/diagnostic-codes';
import { scanOf } from '../../syntax/scan/scan';
import { declarationLocation, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { checkArchives, checkReadable } from './checks/archives';
import { findingsOf } from './checks/build-findings';
import type { Finding, Place, Remedy } from './checks/finding';
import { checkSyntax } from './checks/syntax';
import { isSilenced } from './silencing';

export interface Diagnostic {
  readonly code: DiagnosticCode;
  readonly severity: Severity;
  readonly location: Location;
  readonly message: string;
  readonly related: readonly { readonly location: Location; readonly message: string }[];
  readonly remedies: readonly Remedy[];
}

/** Every diagnostic of the workspace, by file and then by position. */
export function* diagnose(workspace: Workspace): Work<Diagnostic[]> {
  const { files } = workspace;
  const diagnostics = new Map<string, Diagnostic>();
  function* report(project: Project | undefined, findings: readonly Finding[]): Work<void> {
    for (const finding of findings) {
      yield;
      const diagnostic = resolve(files, project, finding);
      if (!diagnostic) continue;
      const { location, code, message } = diagnostic;
      const key = [
        location.path,
        location.start,
        code,
        location.end > 0 && code !== 'import-unresolved' ? '' : message,
      ].join('\n');
      if (!diagnostics.has(key)) diagnostics.set(key, diagnostic);
    }
  }

  for (const path of workspace.namedArchives()) yield* report(undefined, checkReadable(files, path, parentOf(path)));
  const projects = yield* workspace.projects();
  for (const project of projects) {
    yield* report(
      project,
      project.problems.map((problem) => findingFor(project, problem)),
    );
    for (const build of project.builds) {
      const table = workspace.tableOf(build);
      const analysis = yield* workspace.analysisOf(table).wait();
      // A file that several builds load is judged in its own.
      const isJudgedHere = ({ place, code }: Finding): boolean => {
        const home = workspace.homeOf(place.path);
        return !home || home === build || (JOINT_FAULTS.has(code) && project.builds.includes(home));
      };
      yield* report(project, (yield* findingsOf(analysis)).filter(isJudgedHere));
      yield* report(project, yield* checkArchives(table));
      yield* report(project, yield* syntaxFindings(analysis));
    }
  }
  return [...diagnostics.values()].sort(byLocation);
}

/** These arise from what one build loads together, so another build of the same project may show them. */
const JOINT_FAULTS: ReadonlySet<DiagnosticCode> = new Set<DiagnosticCode>([
  'import-order-dependent',
  'module-duplicate',
  'module-package-conflict',
  'module-constructor-cycle',
]);

function* syntaxFindings({ graph, loads }: Analysis): Work<Finding[]> {
  const findings: Finding[] = [];
  for (const { path, owner } of loads.keys()) {
    const source = owner === 'project' && isDSource(path) ? graph.table.files.source(path) : undefined;
    if (source) findings.push(...checkSyntax(graph.table.files, source));
    yield;
  }
  // A compiler that is newer than the parser may know forms that it does not.
  const isNewer = graph.table.build.frontend > NEWEST_FRONTEND;
  return isNewer ? findings.map((finding) => ({ ...finding, severity: 'warning' })) : findings;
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

function byLocation({ location: one, code }: Diagnostic, { location: other, code: otherCode }: Diagnostic): number {
  if (one.path !== other.path) return one.path < other.path ? -1 : 1;
  return one.start - other.start || (code < otherCode ? -1 : Number(code > otherCode));
}
