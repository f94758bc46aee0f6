import { fixFor } from '../features/code-actions/quick-fixes';
import type { Diagnostic } from '../features/diagnostics/diagnostics';
import { changeOf, merged, type Change, type TextEdit } from '../features/edits/edit';
import { hostedChange } from '../features/edits/hosted-change';
import { unusedImportRemovals } from '../features/unused-imports/removal';
import { finish } from '../files/work';
import { addTo } from '../text/lists';
import { counted } from '../text/shortened';
import { Workspace } from '../workspace/workspace';
import { DraftStore, withChange, type Draft } from './fix-draft';
import { Obstacles } from './fix-obstacles';
import type { Inputs } from './inputs';

export interface Fixed {
  readonly draft: Draft;
  /** One line for each fix. */
  readonly notes: readonly string[];
  /** One line for each sure fix that the file system stands against, with the reason. */
  readonly obstructed: readonly string[];
  /** The inputs as they are with the draft in place, and what is still wrong with them. */
  readonly inputs: Inputs;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Drafts the fixes that are sure, round after round, since one may bring another to light. Then come the unused imports
 * among what `diagnoseAll` finds, if that is given. It writes nothing.
 */
export function draftFixes(
  first: Inputs,
  flags: readonly string[],
  diagnoseModules: Diagnose,
  diagnoseAll?: Diagnose,
): Fixed {
  const obstacles = new Obstacles(first);
  const afterRounds = (start: State, diagnose: Diagnose, fixesFor: typeof sureFixes): Fixed => {
    for (let [state, round] = [start, 0]; ; round++) {
      const diagnostics = diagnose(state.inputs);
      const { fixes, obstructed } = fixesFor(state, diagnostics, obstacles);
      const next = round < MAX_ROUNDS ? withHarmless(state, fixes, flags) : undefined;
      if (!next) return { ...state, diagnostics, obstructed };
      state = next;
    }
  };
  const fixed = afterRounds({ inputs: first, draft: new Map(), notes: [] }, diagnoseModules, sureFixes);
  if (!diagnoseAll) return fixed;
  const tidied = afterRounds(fixed, diagnoseAll, importRemovals);
  return { ...tidied, obstructed: [...fixed.obstructed, ...tidied.obstructed] };
}

type Diagnose = (inputs: Inputs) => Diagnostic[];

type State = Omit<Fixed, 'diagnostics' | 'obstructed'>;

interface Fix {
  readonly note: string;
  readonly change: Change;
}

/** All the fixes or, if they make a working build fail, some that do not. Undefined if there are none. */
function withHarmless(state: State, fixes: readonly Fix[], flags: readonly string[]): State | undefined {
  if (fixes.length === 0) return undefined;
  const draft = withChange(state.draft, merged(fixes.map(({ change }) => change)));
  const { workingFolder, folders, roots } = state.inputs;
  const workspace = new Workspace(new DraftStore(draft), {
    env: process.env,
    workingFolder,
    flags,
    clientSettings: undefined,
  });
  workspace.setInputs(folders, roots);
  const [before, after] = [state.inputs.workspace, workspace].map(verdictsOf);
  if ([...after].every(([build, fails]) => !fails || before.get(build) !== false)) {
    return { inputs: { ...state.inputs, workspace }, draft, notes: [...state.notes, ...fixes.map(({ note }) => note)] };
  }
  const half = fixes.length >> 1;
  if (half === 0) return undefined;
  return withHarmless(state, fixes.slice(0, half), flags) ?? withHarmless(state, fixes.slice(half), flags);
}

/** Whether each build fails to load its modules. */
function verdictsOf(workspace: Workspace): Map<string, boolean> {
  const builds = finish(workspace.projects()).flatMap((project) => project.builds);
  return new Map(
    builds.map((build) => [
      `${build.workingFolder} ${build.label}`,
      finish(workspace.analysisOf(workspace.tableOf(build)).wait()).failures.length > 0,
    ]),
  );
}

const MAX_ROUNDS = 50;

/** One fix for each file. */
function importRemovals(
  { inputs: { workspace, show }, draft }: State,
  diagnostics: readonly Diagnostic[],
  obstacles: Obstacles,
): { fixes: Fix[]; obstructed: string[] } {
  const fixes: Fix[] = [];
  const obstructed: string[] = [];
  for (const [path, { count, edits }] of unusedImportRemovals(workspace.files, diagnostics)) {
    const change = hostedChange(workspace, changeOf(edits));
    if (change.kind === 'refusal' || change.edits.length === 0) continue;
    const note = `${show(path)}: Remove ${counted(count, 'unused import')}`;
    const obstacle = obstacles.against(change, draft);
    if (obstacle) obstructed.push(`${note}, since ${obstacle}`);
    else fixes.push({ note, change });
  }
  return { fixes, obstructed };
}

/** A fix that touches the same text as an earlier one waits for the next round. */
function sureFixes(
  { inputs: { workspace, roots, show }, draft }: State,
  diagnostics: readonly Diagnostic[],
  obstacles: Obstacles,
): { fixes: Fix[]; obstructed: string[] } {
  // By change, since a misnamed file and each import of it ask for the same one.
  const obstructed = new Map<string, string>();
  const fixes: Fix[] = [];
  const taken = new Map<string, TextEdit[]>();
  const moved = new Set<string>();
  for (const diagnostic of diagnostics) {
    const remedy = diagnostic.remedies.find(({ isSure }) => isSure);
    const action = remedy && finish(fixFor(workspace, diagnostic, remedy));
    const change = action?.isPreferred && action.effect.kind === 'change' && hostedChange(workspace, action.effect);
    if (!change || change.kind === 'refusal' || change.edits.length + change.moves.length === 0) continue;
    // The command line that names a file is the user's build, and would no longer find it.
    if (change.moves.some(({ from }) => roots.includes(from) || moved.has(from))) continue;
    const note = `${show(diagnostic.location.path)}: ${action.title}`;
    const obstacle = obstacles.against(change, draft);
    if (obstacle) {
      obstructed.set(JSON.stringify([change.edits, change.moves]), `${note}, since ${obstacle}`);
      continue;
    }
    const collides = ({ path, start, end }: TextEdit): boolean =>
      taken.get(path)?.some((other) => other.start <= end && start <= other.end) === true;
    if (change.edits.some(collides)) continue;
    for (const edit of change.edits) addTo(taken, edit.path, edit);
    for (const { from } of change.moves) moved.add(from);
    fixes.push({ note, change });
  }
  return { fixes, obstructed: [...obstructed.values()] };
}
