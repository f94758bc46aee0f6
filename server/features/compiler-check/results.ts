import type { FileStore } from '../../files/file-store';
import type { Work } from '../../files/work';
import type { Project } from '../../project/build';
import { addTo, areIdentical } from '../../text/lists';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import type { Diagnostic, DiagnosticsByFile } from '../diagnostics/diagnostics';
import { isSilenced } from '../diagnostics/silencing';
import type { Compilation } from './compilations';
import type { Mark } from './marks';
import type { CompilerMessage } from './placement';
import { ShownFaults } from './repeats';

/** The messages of each compilation's last run. They follow the edits that were made since. */
export class CompilerResults {
  /** By the compilation's key. */
  private readonly runs = new Map<string, { readonly folder: string; messages: readonly CompilerMessage[] }>();
  /** By path, from the last `addTo`. An entry is dropped when one of its `inputs` is another object. */
  private lists = new Map<string, { readonly inputs: readonly unknown[]; readonly list: readonly Diagnostic[] }>();
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly workspace: Workspace) {}

  /** The listener is called when the messages of a run come or go. */
  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Those of the compilations that have messages. */
  keys(): string[] {
    return [...this.runs.keys()];
  }

  set({ key, project }: Compilation, messages: readonly CompilerMessage[]): void {
    if (messages.length === 0) return this.delete(key);
    this.runs.set(key, { folder: project.folder, messages });
    for (const listener of this.listeners) listener();
  }

  delete(key: string): void {
    if (this.runs.delete(key)) for (const listener of this.listeners) listener();
  }

  /**
   * Our diagnostics with the compiler's. A message that repeats one of ours is dropped for good: otherwise it would
   * appear when an edit elsewhere, such as a new import, mends the fault.
   */
  *addTo(ours: DiagnosticsByFile): Work<DiagnosticsByFile> {
    if (this.runs.size === 0) return ours;
    const { files } = this.workspace;
    const projects = yield* this.workspace.projects();
    const shown = new ShownFaults(files, ours);
    const byFile = new Map<string, Entry[]>();
    for (const run of this.runs.values()) {
      const project = projects.find(({ folder }) => folder === run.folder);
      if (!project) continue;
      run.messages = run.messages.filter((message) => !shown.include(message));
      for (const message of run.messages) {
        const { path } = message.mark.text;
        addTo(byFile, path, { project, message });
      }
    }
    const [all, before] = [new Map(ours), this.lists];
    this.lists = new Map();
    for (const [path, entries] of byFile) {
      const inputs = [ours.get(path), ...entries.flatMap((entry) => inputsOf(files, entry))];
      const known = before.get(path);
      const list =
        known && areIdentical(known.inputs, inputs) ? known.list : merged(files, ours.get(path) ?? [], entries);
      this.lists.set(path, { inputs, list });
      if (list.length > 0) all.set(path, list);
    }
    return all;
  }
}

interface Entry {
  readonly project: Project;
  readonly message: CompilerMessage;
}

function inputsOf(files: FileStore, { project, message }: Entry): unknown[] {
  return [project, message, ...[message, ...message.notes].map(({ mark }) => files.read(mark.text.path))];
}

/** Several compilations may load one file, and each report its fault. */
function merged(files: FileStore, ours: readonly Diagnostic[], entries: readonly Entry[]): Diagnostic[] {
  const added = entries.flatMap((entry) => diagnosticOf(files, entry) ?? []);
  const distinct = new Map(added.map((each) => [`${each.location.start} ${each.message}`, each]));
  return [...ours, ...distinct.values()].sort((one, other) => one.location.start - other.location.start);
}

function diagnosticOf(files: FileStore, { project, message }: Entry): Diagnostic | undefined {
  const { mark, origin, notes } = message;
  const severity = project.severities.compiler ?? message.severity;
  const [source, location] = [files.source(mark.text.path), locationOf(files, mark)];
  if (severity === 'off' || !source || !location || (origin && !locationOf(files, origin))) return undefined;
  if (project.excludes(location.path) || isSilenced(source, location.start, 'compiler')) return undefined;
  const related = notes.flatMap((note) => {
    const place = locationOf(files, note.mark);
    return place ? { location: place, message: note.text } : [];
  });
  return { code: 'compiler', severity, location, message: message.text, related, remedies: [] };
}

function locationOf(files: FileStore, mark: Mark): Location | undefined {
  const source = files.source(mark.text.path);
  const span = source && mark.text.moved(mark, source.text);
  return span && { path: mark.text.path, ...span };
}
