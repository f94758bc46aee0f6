import type { Diagnostic } from '../features/diagnostics';
import { changeOf, type Change, type TextEdit } from '../features/edits/edit';
import { hostedChange } from '../features/edits/hosted-change';
import { fixFor } from '../features/quick-fixes';
import { finish } from '../files/work';
import { Workspace } from '../modules/workspace';
import { DraftStore, withChange, type Draft } from './fix-draft';
import type { Inputs } from './inputs';

export interface Fixed {
  readonly draft: Draft;
  /** One line for each fix. */
  readonly notes: readonly string[];
  /** The inputs as they are with the draft in place, and what is still wrong with them. */
  readonly inputs: Inputs;
  readonly diagnostics: readonly Diagnostic[];
}

/** Drafts the fixes that are sure, round after round, since one may bring another to light. It writes nothing. */
export function draftFixes(first: Inputs, flags: readonly string[], diagnose: (inputs: Inputs) => Diagnostic[]): Fixed {
  let [inputs, draft]: [Inputs, Draft] = [first, new Map()];
  const notes: string[] = [];
  for (let round = 0; ; round++) {
    const diagnostics = diagnose(inputs);
    const fixes = round < MAX_ROUNDS ? sureFixes(inputs, diagnostics) : [];
    if (fixes.length === 0) return { draft, notes, inputs, diagnostics };
    for (const { note } of fixes) notes.push(note);
    draft = withChange(
      draft,
      changeOf(
        fixes.flatMap(({ change }) => change.edits),
        { moves: fixes.flatMap(({ change }) => change.moves) },
      ),
    );
    const { workingFolder, folders, roots } = first;
    const workspace = new Workspace(new DraftStore(draft), {
      env: process.env,
      workingFolder,
      flags,
      clientSettings: undefined,
    });
    workspace.setInputs(folders, roots);
    inputs = { ...first, workspace };
  }
}

const MAX_ROUNDS = 50;

/** A fix that touches the same text as an earlier one waits for the next round. */
function sureFixes(
  { workspace, roots, show }: Inputs,
  diagnostics: readonly Diagnostic[],
): { note: string; change: Change }[] {
  const fixes: { note: string; change: Change }[] = [];
  const taken = new Map<string, TextEdit[]>();
  const moved = new Set<string>();
  for (const diagnostic of diagnostics) {
    const remedy = diagnostic.remedies.find(({ isSure }) => isSure);
    const action = remedy && finish(fixFor(workspace, diagnostic, remedy));
    const change = action?.isPreferred && action.effect.kind === 'change' && hostedChange(workspace, action.effect);
    if (!change || change.kind === 'refusal' || change.edits.length + change.moves.length === 0) continue;
    // The command line that names a file is the user's build, and would no longer find it.
    if (change.moves.some(({ from }) => roots.includes(from) || moved.has(from))) continue;
    const collides = ({ path, start, end }: TextEdit): boolean =>
      taken.get(path)?.some((other) => other.start <= end && start <= other.end) === true;
    if (change.edits.some(collides)) continue;
    for (const edit of change.edits) if (!taken.get(edit.path)?.push(edit)) taken.set(edit.path, [edit]);
    for (const { from } of change.moves) moved.add(from);
    fixes.push({ note: `${show(diagnostic.location.path)}: ${action.title}`, change });
  }
  return fixes;
}
